// Random programs that never end, with loops, calls, windows, traps and whatever else is hard to translate.
import * as make from "../cpu/random-instructions.js";
import { CLOCK_PORT, RAM_END, type Random } from "../cpu/rig.js";

const PROCEDURES = 6;
const BLOCKS = 8;

const spill = (move: (register: string, place: string) => string) =>
  ["l0", "l2", "l4", "l6", "i0", "i2", "i4", "i6"]
    .map((name, index) => move(`%${name}`, `[%sp + ${8 * index}]`))
    .join("\n");

function vector(type: number) {
  if (type === 0) return "ba,a start; nop; nop; nop";
  if (type === 5 || type === 6)
    return `rd %wim, %l3; ba,a ${type === 5 ? "overflow" : "underflow"}; nop; nop`;
  if (type === 4) return "rd %psr, %l0; ba enable_fpu; sethi %hi(0x1000), %l3; nop";
  if (type === 8) return "st %fsr, [%g7]; ba empty_queue; ld [%g7], %l0; nop";
  // Interrupts stir the data, so that the program takes new paths.
  if (type > 0x10 && type < 0x20) return "rd %psr, %l0; ba stir; ld [%g6], %l3; nop";
  return "jmp %l2; rett %l2 + 4; nop; nop";
}

const HANDLERS = `
overflow: mov %g1, %l7; srl %l3, 1, %g1; sll %l3, 7, %l4; or %l4, %g1, %g1
  save; wr %g1, %wim; nop; nop; nop
  ${spill((register, place) => `std ${register}, ${place}`)}
  restore; mov %l7, %g1
  jmp %l1; rett %l2
underflow: sll %l3, 1, %l4; srl %l3, 7, %l5; wr %l5, %l4, %wim; nop; nop; nop
  restore; restore
  ${spill((register, place) => `ldd ${place}, ${register}`)}
  save; save
  jmp %l1; rett %l2
enable_fpu: wr %l0, %l3, %psr; nop; nop; nop
  jmp %l1; rett %l2
empty_queue: std %fq, [%g7 + 8]
  jmp %l1; rett %l2
stir: xorcc %g1, %l3, %g1; add %g2, %l3, %g2; st %l3, [%g7 + 16]
  wr %l0, %psr; nop; nop; nop
  jmp %l1; rett %l2`;

export interface Mix {
  floats?: boolean;
  /** Few loads and stores, so that results can stay out of memory across branches. */
  arithmetic?: boolean;
  /** Traps, ports, changes to the PSR and FSR. */
  system?: boolean;
  waitStates?: boolean;
  rewrites?: boolean;
}

export function randomProgram(random: Random, mix: Mix) {
  const { pick, below } = random;
  const register = () => pick(make.REGISTERS);
  const oddity = () =>
    pick([
      ...[
        `t${pick(make.CONDITIONS)} ${pick(["3", "%g1 + 1"])}`,
        "unimp 0",
        `taddcctv ${register()}, 4, ${register()}`,
      ],
      ...[
        `ld [%g6], ${register()}`,
        `ld [%g7 + 2], ${register()}`,
        `ld [${register()}], %o1`,
        `ldd [%g0 + 64], %o2`,
      ],
      ...[
        `ldub [%g0 + 77], ${register()}`,
        `st %g1, [%g6 + 8]`,
        `rd %psr, ${register()}`,
        `rd %tbr, ${register()}`,
      ],
      ...[`lda [%g7] 11, ${register()}`, "iflush %g7", ".word 0x81b00000"],
    ]);
  const simple = (): string => {
    const choice = below(100);
    if (mix.system && choice < 6) return oddity();
    if (mix.floats && choice < 45) return make.floating(random);
    return choice < (mix.arithmetic ? 99 : 75) ? make.arithmetic(random) : make.access(random);
  };
  const setFsr = () =>
    `set ${pick([0, 0, 0x20, 0x20, 1 << 30, 0x0d000020, 0x0f800000])}, %g4; st %g4, [%g7]; ld [%g7], %fsr`;
  const statement = (): string => {
    const choice = below(100);
    if (choice >= 85) {
      const arm = () => Array.from({ length: below(3) }, () => make.arithmetic(random)).join("; ");
      const branch = `b${pick(make.CONDITIONS)}${pick(["", ",a"])} 3f; ${make.arithmetic(random)}`;
      return `${branch}; ${arm()}; ${pick(["", "ba,a 4f"])}\n3: ${arm()}\n4: nop`;
    }
    if (mix.floats && choice < 2) return setFsr();
    if (mix.system && choice < 5) return `rd %psr, %g4; wr %g4, ${pick([0xf00, 0x500, 0x40])}, %psr`;
    if (mix.system && choice < 6) return "rd %psr, %g4; sethi %hi(0x1000), %g5; wr %g4, %g5, %psr";
    if (mix.system && choice < 7) return `mov ${below(30)}, %g4; st %g4, [%g6 + 12]`;
    if (mix.waitStates && choice < 8) return `and %g1, ${pick([1, 4, 0x2f])}, %g4; st %g4, [%g6 + 4]`;
    if (mix.rewrites && choice < 10) {
      const change = `and ${register()}, ${pick([1, 7])}, %g5; ld [%g4], %o4; xor %o4, %g5, %o4; st %o4, [%g4]`;
      return `set ${pick(["1f", "patched"])}, %g4; ${change}\n1: add %g2, 8, %g2`;
    }
    return simple();
  };

  const procedure = (index: number) => {
    const leaf = index >= PROCEDURES - 2;
    const blocks = leaf ? 1 + below(3) : BLOCKS;
    const label = (block: number) => `p${index}_${block}`;
    const ending = (block: number) => {
      const ahead = () => label(block + 1 + below(blocks - block));
      const annul = pick(["", ",a"]);
      const callee = `p${index + 1 + below(PROCEDURES - index - 1 || 1)}`;
      const choice = below(leaf ? 6 : 14);
      if (choice < 3 || (mix.arithmetic && below(2)))
        return `b${pick(make.CONDITIONS)}${annul} ${ahead()}; ${simple()}`;
      if (choice < 4 && mix.floats) return `fb${pick(make.FLOAT_CONDITIONS)}${annul} ${ahead()}; ${simple()}`;
      // Any edge back is taken three times in four at most, so that every loop ends.
      if (choice < 7) {
        const counter = `[%g7 + ${256 + 4 * (BLOCKS * index + block)}]`;
        const back = label(below(block + 1));
        return `ld ${counter}, %g4; inc %g4; st %g4, ${counter}; btst ${pick([1, 3])}, %g4; bne${annul} ${back}; ${simple()}`;
      }
      if (choice < 9) return `call ${callee}; ${simple()}`;
      if (choice < 10) return `set ${callee}, %g4; call %g4; ${simple()}`;
      if (choice < 11) return `call recurse; and ${register()}, 15, %o4`;
      if (choice < 13) {
        const table = Array.from({ length: 8 }, ahead).join(", ");
        return `and ${register()}, 28, %g4; set 2f, %g5; ld [%g5 + %g4], %g4; jmp %g4; ${simple()}\n2: .word ${table}`;
      }
      return `ba ${ahead()}; b${pick(make.CONDITIONS)}${annul} ${ahead()}`;
    };
    const body = Array.from({ length: blocks }, (_, block) => [
      `${label(block)}: nop`,
      ...Array.from({ length: below(7) }, statement),
      ending(block),
    ]);
    const leave = leaf
      ? `retl; ${simple()}`
      : pick([`ret; restore ${register()}, 1, %o0`, `call p${PROCEDURES - 1}; restore`]);
    return [
      `p${index}: ${leaf ? "" : "save %sp, -96, %sp"}`,
      ...body.flat(),
      `${label(blocks)}: nop; ${leave}`,
    ];
  };

  return [
    "table:",
    ...Array.from({ length: 256 }, (_, type) => vector(type)),
    HANDLERS,
    `start: set table, %g1; wr %g1, %tbr; wr %g0, 2, %wim; set ${RAM_END - 96}, %sp`,
    `set data, %g7; set ${CLOCK_PORT}, %g6; set 0x10a0, %g1; wr %g1, %psr`,
    "main: call p0; nop; call p1; nop",
    "patched: add %g3, 8, %g3; ba,a main",
    "recurse: save %sp, -96, %sp; subcc %i4, 1, %o4; bneg 1f; add %i0, %i4, %o0; call recurse; nop",
    "1: ret; restore %o0, 1, %o0",
    ...Array.from({ length: PROCEDURES }, (_, index) => procedure(index)).flat(),
    ".balign 8; data:",
    ...make.data(random),
    `.skip ${4 * BLOCKS * PROCEDURES}\n`,
  ].join("\n");
}
