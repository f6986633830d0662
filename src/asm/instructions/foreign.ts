// What later SPARC versions have and the ERC32 lacks, with what to use instead.

interface Explanation {
  message: string;
  help: string;
}

type Entry = readonly [names: RegExp, version: string, instead: string];

const CONDITIONS = "(a|n|ne|nz|e|z|g|le|ge|l|gu|leu|cc|geu|cs|lu|pos|neg|vc|vs|u|ug|ul|lg|ue|uge|ule|o)";
const whole = (names: string): RegExp => new RegExp(`^(${names})$`);

const INSTRUCTIONS: readonly Entry[] = [
  [/^umul(cc)?$/, "V8", "call .umul, which multiplies %o0 by %o1, or step with mulscc"],
  [/^smul(cc)?$/, "V8", "call .mul, which multiplies %o0 by %o1, or step with mulscc"],
  [/^udiv(cc)?$/, "V8", "call .udiv, which divides %o0 by %o1; .urem gives the remainder"],
  [/^sdiv(cc)?$/, "V8", "call .div, which divides %o0 by %o1; .rem gives the remainder"],
  [/^stbar$/, "V8", "leave it out: the ERC32 performs stores in order"],
  [/^fsmuld$/, "V8", "convert both operands with fstod, then use fmuld"],
  [/^fdmulq$/, "V8", "use fmuld: the FPU has no quad precision"],
  [/^[us]mac$|^pwr$/, "V8 (LEON)", "call .mul or .umul and add; write %psr with wr"],
  [/^cas[axl]*$/, "V9", "use ldstub or swap, or mask interrupts around a load and a store"],
  [/^membar$/, "V9", "leave it out: the ERC32 performs loads and stores in order"],
  [/^mulx$/, "V9", "call .mul or .umul; for 64 bits, __muldi3"],
  [/^[us]divx$/, "V9", "call .div or .udiv; for 64 bits, __divdi3 or __udivdi3"],
  [/^(ldx|stx)a?$|^clrx$/, "V9", "use ldd or std with an even register pair"],
  [/^(ld[su]w|st[su]?w)a?$|^clruw$|^signx$/, "V9", "registers have 32 bits: use ld and st"],
  [/^(ldq|stq)a?$/, "V9", "use two ldd or std"],
  [/^s(ll|rl|ra)x$/, "V9", "registers have 32 bits: use sll, srl or sra"],
  [/^(add|sub)c(cc)?$/, "V9", "its V7 name has x for c: addx, addxcc, subx or subxcc"],
  [/^set(x|[su]w)$/, "V9", "use set"],
  [/^br(n?z|[lg]e?z)$/, "V9", "use tst and an ordinary branch"],
  [whole(`f?mov[sdq]?${CONDITIONS}|f?movr[sdq]?(n?[ez]|[lg]e?z)`), "V9", "branch around a mov or fmovs"],
  [/^f(mov|neg|abs)[dq]$/, "V9", "use fmovs, fnegs or fabss on the first register, and fmovs on the rest"],
  [/^f[sdq]tox$|^fxto[sdq]$/, "V9", "for 64-bit integers, call __fixdfdi or __floatdidf"],
  [/^flushw$/, "V9", "use 'ta 3', whose handler flushes the windows"],
  [/^return$/, "V9", "use ret, with restore in its delay slot"],
  [/^(done|retry|saved|restored)$/, "V9", "return from a trap with jmp and rett"],
  [/^(rd|wr)h?pr$/, "V9", "use rd and wr on %psr, %wim or %tbr"],
  [/^illtrap$/, "V9", "its V7 name is unimp"],
  [/^popc$/, "V9", "call __popcountsi2"],
  [/^i?prefetcha?$/, "V9", "leave it out: the ERC32 has no cache"],
];

const REGISTERS: readonly Entry[] = [
  [/^%asr\d+$/, "V8", "its only state registers are %y, %psr, %wim and %tbr"],
  [/^%[ix]cc$|^%fcc[0-3]$/, "V9", "there is one set of condition codes for each unit, and it is not named"],
  [/^%f(3[2-9]|[45]\d|6[0-3])$/, "V9", "its floating-point registers are %f0 to %f31"],
  [
    /^%(asi|ccr|fprs|s?tick|pc|tn?pc|tstate|tt|tba|pstate|tl|pil|cwp|cansave|canrestore|cleanwin|otherwin|wstate|ver|gsr)$/,
    "V9",
    "its only state registers are %y, %psr, %wim and %tbr",
  ],
];

function explain(entries: readonly Entry[], name: string, what: string): Explanation | undefined {
  const entry = entries.find(([names]) => names.test(name));
  if (!entry) return undefined;
  const [, version, instead] = entry;
  return {
    message: `'${name}' is a SPARC ${version} ${what}, which the ERC32 (V7) lacks`,
    help: `${instead}; for compiled code, use -m32 -mcpu=v7`,
  };
}

export const explainForeign = (mnemonic: string): Explanation | undefined =>
  explain(INSTRUCTIONS, mnemonic, "instruction");

export const explainForeignRegister = (name: string): Explanation | undefined =>
  explain(REGISTERS, name, "register");
