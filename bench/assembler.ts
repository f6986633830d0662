// erc32 as beside GNU as, on generated sources of three kinds, at two sizes.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatCount } from "../src/base/units.js";
import { readElf } from "../src/elf/read.js";
import { type BenchOptions, ERC32, isInstalled, peakMemory, printTable, sideBySide } from "./measure.js";

const GNU_AS = "sparc64-linux-gnu-as";
const SIZES = [100_000, 1_000_000];

/** What a compiler writes for a routine, with its data. */
const compiled = (n: number): string => `\t.section\t".text"
\t.align 4
\t.global routine_${n}
\t.type\troutine_${n}, #function
routine_${n}:
\tsave\t%sp, -${96 + (n % 64) * 8}, %sp
\tsethi\t%hi(table_${n}), %g1
\tor\t%g1, %lo(table_${n}), %l0
\tmov\t0, %l1
.L${n}a:
\tld\t[%l0+%l1], %o0
\tldub\t[%i0+${n % 4000}], %g2
\tsll\t%g2, ${n % 31}, %g2
\tadd\t%o0, %g2, %o1
\tcmp\t%o1, ${n % 1000}
\tble,a\t.L${n}b
\t st\t%o1, [%fp-8]
\tcall\troutine_${n >> 1}, 0
\t xor\t%o0, %i1, %o0
\tldd\t[%fp-16], %f8
\tfmuld\t%f8, %f10, %f12
\tstd\t%f12, [%i2]
.L${n}b:
\tadd\t%l1, 4, %l1
\tandcc\t%l1, 0x3c, %g0
\tbne\t.L${n}a
\t srl\t%i1, 1, %i1
\tjmp\t%i7+8
\t restore\t%o0, 0, %o0
\t.size\troutine_${n}, .-routine_${n}
\t.section\t".data"
table_${n}:
\t.long\t${n * 7919}
\t.long\t.L${n}b
\t.asciz\t"routine ${n}"
\t.align 4
`;

const PRELUDE = `\t.equ\tFRAME, 96
\t.equ\tMEC, 0x01f80000
\t.macro\tset_bits register, mask, scratch=%g1
\tld\t[%g5 + \\register], \\scratch
\tor\t\\scratch, \\mask, \\scratch
\tst\t\\scratch, [%g5 + \\register]
\t.endm
`;

/** What a person writes: comments, named constants, expressions, numbered labels and a macro. */
const handWritten = (n: number): string => `
! Polls unit ${n} until it is ready.
! Clobbers %g1 and %g5.
\t.equ\tUNIT_${n}, ${n % 32} * 4 + 0x40
poll_${n}:
\tsave\t%sp, -(FRAME + ${n % 16} * 8), %sp
\tset\tMEC, %g5\t\t! the registers
\tset\t${n * 40503}, %l2
1:\tld\t[%g5 + UNIT_${n}], %l0
\tbtst\t1 << ${n % 12}, %l0\t! ready?
\tbne\t2f
\t deccc\t%l2
\tbne\t1b
\t nop
\tcall\tpoll_${n >> 1}
\t mov\t'a' + ${n % 26}, %o0
2:\tset_bits UNIT_${n}, 0x10
\tstb\t%l0, [%i0]\t\t/* the status */
\tret
\t restore
`;

/** With a unit of the compiler's own, so that neither assembler adds one. */
const DEBUG_PRELUDE = '\t.file 1 "big.c"\n\t.section\t.debug_info\n\t.uaword\t0\n';

/** The same compiler's output with -g. */
function withDebugInformation(n: number): string {
  let view = n * 100;
  const located = compiled(n).replace(
    /^\t(?=sethi|ld|cmp|call|add|jmp)/gm,
    () => `\t.loc 1 ${n * 9 + (++view % 100)} ${view % 40} view .LVU${view}\n\t`,
  );
  const framed = located
    .replace(/^\tsave.*\n/m, "\t.cfi_startproc\n$&\t.cfi_window_save\n\t.cfi_def_cfa_register 30\n")
    .replace("\t.size", "\t.cfi_endproc\n$&");
  return `${framed}\t.section\t.debug_loclists,"",@progbits
\t.uleb128 .LVU${view}
\t.byte\t0x4
\t.uleb128 .L${n}b-.L${n}a
\t.uaword\troutine_${n}
`;
}

const KINDS = [
  { name: "compiler output", prelude: "", unit: compiled },
  { name: "compiler output, -g", prelude: DEBUG_PRELUDE, unit: withDebugInformation },
  { name: "hand-written", prelude: PRELUDE, unit: handWritten },
];

function generate({ prelude, unit }: (typeof KINDS)[number], lines: number): string {
  const count = Math.ceil(lines / (unit(0).split("\n").length - 1));
  return prelude + Array.from({ length: count }, (_, n) => unit(n)).join("");
}

function checkSameBytes(folder: string): void {
  const [ours, theirs] = ["ours.o", "gnu.o"].map((name) =>
    Buffer.concat(readElf(readFileSync(join(folder, name)), name).sections.map(({ data }) => data)),
  );
  if (!ours.equals(theirs)) throw new Error("the two assemblers gave different bytes");
}

export function run({ folder }: BenchOptions): void {
  const ours = [...ERC32, "as", "source.s", "-o", "ours.o"];
  const gnu = [GNU_AS, "-32", "-Av7", "source.s", "-o", "gnu.o"];
  const hasGnu = isInstalled(GNU_AS);
  const rows = [["source", "lines", "erc32 as", "GNU as", "ratio", "our memory"]];
  for (const kind of KINDS) {
    for (const lines of SIZES) {
      writeFileSync(join(folder, "source.s"), generate(kind, lines));
      const [our, their] = sideBySide(hasGnu ? [ours, gnu] : [ours], folder).map(({ seconds }) => seconds);
      if (hasGnu) checkSameBytes(folder);
      const peer = hasGnu ? [`${their.toFixed(2)} s`, (our / their).toFixed(1)] : ["-", "-"];
      rows.push([kind.name, formatCount(lines), `${our.toFixed(2)} s`, ...peer, peakMemory(ours, folder)]);
    }
  }
  printTable(rows);
}
