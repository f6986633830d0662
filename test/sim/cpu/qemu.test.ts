import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchFolder } from "../../support/files.js";
import { describeWith, gnuAs, gnuLd } from "../../support/peers.js";
import * as make from "./random-instructions.js";
import { type Random, assembleAt, rig, seeded } from "./rig.js";

const BLOCKS = 300;
/** The registers, Y, the codes, and the integer half of the data. */
const RECORD_WORDS = make.REGISTERS.length + 2 + 32;

function statement(random: Random): string {
  const simple = () => (random.below(3) ? make.arithmetic(random) : make.access(random));
  const choice = random.below(12);
  if (choice < 2)
    return `b${random.pick(make.CONDITIONS)}${random.pick(["", ",a"])} 1f; ${simple()}; ${simple()}; 1:`;
  if (choice > 2) return simple();
  // The new window's other registers hold leftovers, which differ from host to host.
  const [a, b] = [random.pick(make.REGISTERS), make.source(random)];
  return `save %sp, -96, %sp; add %i1, %i2, %l0; restore %l0, %i0, %o3; call 1f; add ${a}, ${b}, %o0; 1:`;
}

/** Random blocks, each of which appends the state that it leaves to `records`. */
function program(random: Random, ending: string) {
  const block = () => [
    ...make.REGISTERS.filter(() => random.below(3) === 0).map((name) => `set ${make.value(random)}, ${name}`),
    ...Array.from({ length: 12 }, () => statement(random)),
    "call record; nop",
  ];
  const copy = (offset: number) => `ld [%g7 + ${offset}], %g4; st %g4, [%g6]; add %g6, 4, %g6`;
  return [
    // QEMU starts in an invalid window.
    ".global _start; _start: save %sp, -96, %sp; set data, %g7; set records, %g6; wr %g0, %y; tst %g0",
    ...make.REGISTERS.map((name) => `clr ${name}`),
    ...Array.from({ length: BLOCKS }, block).flat(),
    ending,
    "record: rd %y, %g4; clr %g5",
    ...["neg", "e", "vs", "cs"].map((name, bit) => `b${name},a .+8; or %g5, ${8 >> bit}, %g5`),
    ...[...make.REGISTERS, "%g4", "%g5"].map((name) => `st ${name}, [%g6]; add %g6, 4, %g6`),
    ...Array.from({ length: 32 }, (_, index) => copy(4 * index)),
    "retl; nop",
    ".balign 4096; data:",
    ...make.data(random),
    `records: .skip ${4 * RECORD_WORDS * BLOCKS}\n`,
  ].join("\n");
}

describeWith(["binutils", "qemu"], "the integer unit against qemu-sparc", () => {
  it.each([1, 2, 3])("leaves the same state after each block of random program %i", (seed) => {
    const size = 4 * RECORD_WORDS * BLOCKS;
    const folder = scratchFolder();
    const write = `mov 1, %o0; set records, %o1; set ${size}, %o2; mov 4, %g1; ta 0x10; clr %o0; mov 1, %g1; ta 0x10`;
    writeFileSync(join(folder, "p.s"), program(seeded(seed), write));
    gnuAs(["p.s", "-o", "p.o"], folder);
    gnuLd(["-N", "p.o", "-o", "p"], folder);
    // QEMU 7 drops the carry of an addxcc or subxcc that follows a logical operation in one of its blocks.
    const env = { ...process.env, QEMU_SINGLESTEP: "1", QEMU_ONE_INSN_PER_TB: "1" };
    const { stdout } = spawnSync("qemu-sparc", ["p"], { cwd: folder, env });
    expect(stdout.length).toBe(size);

    const image = assembleAt(program(seeded(seed), "ta 0"));
    const { processor } = rig(image, { engine: "interpreter" });
    processor.run(1e6);
    for (let block = 0; block < BLOCKS; block++) {
      const offsets = Array.from({ length: RECORD_WORDS }, (_, word) => 4 * (block * RECORD_WORDS + word));
      const ours = offsets.map((offset) => processor.memory.load(image.symbols.records + offset));
      expect(ours, `block ${block}`).toEqual(offsets.map((offset) => stdout.readUInt32BE(offset)));
    }
  });
});
