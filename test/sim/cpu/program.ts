import { assembleAt, rig } from "./rig.js";

const NAMES = ["g", "o", "l", "i"].flatMap((bank) => [0, 1, 2, 3, 4, 5, 6, 7].map((n) => bank + n));

/** Loads `body` on the interpreter, with traps on and every handler skipping the instruction that trapped. */
export function prepare(body: string) {
  const image = assembleAt(`
    table: ba start; nop; nop; nop
    .rept 255; jmp %l2; rett %l2 + 4; nop; nop; .endr
    start: set table, %g1; wr %g1, %tbr; set data, %g7; set 0x10a0, %g1; wr %g1, %psr; clr %g1; nop; nop
    body: ${body}
    end: ba end; nop
    .balign 8; data: .word 0x81020304, 0x05060708; .skip 56\n`);
  const { processor, accesses } = rig(image, { engine: "interpreter" });
  const { symbols } = image;
  const traps: number[] = [];
  processor.hooks.onTrap((type) => traps.push(type));
  while (processor.state.pc !== symbols.body) processor.step();
  const start = processor.cycles;
  processor.hooks.probe(symbols.end, () => processor.stop());
  return {
    ...{ processor, accesses, symbols, traps, state: processor.state },
    get: (name: string) => processor.state.register(NAMES.indexOf(name)) >>> 0,
    data: (offset = 0) => processor.memory.load(symbols.data + offset),
    cycles: () => processor.cycles - start,
    finish: () => processor.run(processor.cycles + 10_000),
  };
}

export function run(body: string) {
  const program = prepare(body);
  program.finish();
  return program;
}
