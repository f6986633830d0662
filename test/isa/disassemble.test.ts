import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { decode, isFpop } from "../../src/isa/decode.js";
import { disassemble, disassembleLine } from "../../src/isa/disassemble.js";
import { INSTRUCTIONS } from "../../src/isa/instructions.js";
import { OPERANDS } from "../../src/isa/operands.js";
import { scratchFolder } from "../support/files.js";
import { binutil, describeWith, gnuAs } from "../support/peers.js";

it("decodes each instruction of the table to itself", () => {
  for (const instruction of Object.values(INSTRUCTIONS)) expect(decode(instruction.opcode)).toBe(instruction);
});

it("knows no V8 instruction", () => {
  const [umul, fsmuld] = [0xa4548012, 0x85a00d21];
  expect([decode(umul), decode(fsmuld)]).toEqual([undefined, undefined]);
  expect([isFpop(umul), isFpop(fsmuld)]).toEqual([false, true]);
  expect(disassembleLine(umul, 0)).toBe(".word 0xa4548012");
});

it.each([
  [0x01000000, "nop"],
  [0x81c3e008, "retl"],
  [0x9de3bfa0, "save %sp, -96, %sp"],
  [0xd007bffc, "ld [%fp - 4], %o0"],
  [0x03008000, "sethi %hi(0x2000000), %g1"],
  [0x32bfffff, "bne,a 0x000000fc"],
  [0x91d02000, "ta 0"],
])("shows %i as %s", (word, line) => {
  expect(disassembleLine(word, 0x100)).toBe(line);
});

describeWith(["binutils"], "against GNU as", () => {
  // GNU spells coprocessor operations in its own way, and refuses what is misaligned or no trap number.
  function gnuTakes(word) {
    const instruction = decode(word);
    if (!instruction || instruction.category === "cpop") return false;
    return instruction.operands.every((name) => {
      const operand = OPERANDS[name];
      return operand.type !== "register" || (word >>> operand.shifts[0]) % operand.span === 0;
    });
  }

  it.each([true, false])("assembles our disassembly back to the same words (synthetic: %s)", (synthetic) => {
    // Masks clear whole fields, so that synthetic forms come up.
    const fields = fc.subarray([31 << 25, 31 << 14, 1 << 13, 0x1fe0, 0x1fe0, 31, 1]);
    const noise = fc
      .tuple(fc.integer(), fields)
      .map(([bits, masks]) => bits & masks.reduce((a, b) => a | b, 0));
    const word = fc.tuple(fc.constantFrom(...Object.values(INSTRUCTIONS)), noise);
    const words = fc
      .sample(word, { seed: 7, numRuns: 20_000 })
      .map(([{ opcode }, bits]) => (opcode | bits) >>> 0)
      .filter(gnuTakes);
    const label = (target) => `. + ${target | 0}`;
    const lines = words.map((each) => disassembleLine(each, 0, { synthetic, label }));
    // The nops keep GNU from adding its own between a compare and a branch.
    const folder = scratchFolder({ "all.s": `${lines.join("\nnop\n")}\n` });
    // GNU counts the quad operations as V8.
    gnuAs(["-Av8", "-W", "all.s", "-o", "all.o"], folder);
    binutil("objcopy", ["-O", "binary", "-j", ".text", "all.o", "all.bin"], folder);
    const bytes = readFileSync(`${folder}/all.bin`);
    expect([...new Set(lines.filter((_, at) => bytes.readUInt32BE(at * 8) !== words[at]))]).toEqual([]);
    const shown = new Set(words.filter((w) => disassemble(w, 0).mnemonic !== ".word").map((w) => decode(w)));
    expect(shown.size).toBe(Object.keys(INSTRUCTIONS).length - 2);
  });
});
