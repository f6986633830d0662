import fc from "fast-check";
import { expect, it } from "vitest";
import { type Diagnostic, collecting } from "../../../src/base/diagnostics.js";
import { memoryFiles } from "../../../src/base/files.js";
import { readScenario } from "../../../src/sim/world/scenario.js";
import { utf8 } from "../../support/files.js";

const read = (text: string | Uint8Array) =>
  readScenario(
    { name: "tests/s.txt", bytes: typeof text === "string" ? utf8(text) : text },
    {
      clockHz: 1e6,
      files: memoryFiles({ "tests/two words.bin": "AB" }),
      addressOf: (name) => (name === "table" ? 0x02000100 : undefined),
      hasMemory: (address) => address >= 0x02000000 && address < 0x02040000,
    },
  );

function errorsOf(text: string) {
  const diagnostics: Diagnostic[] = [];
  collecting(diagnostics, () => read(text));
  return diagnostics;
}

it.each([
  ["interrupt 3", { kind: "interrupt", level: 3 }],
  ["PIN 4 Low", { kind: "pin", pin: 4, high: false }],
  [
    'input a "é#\\n\\xff" 0x7e 3 # comment',
    { kind: "input", uart: "A", bytes: [0xc3, 0xa9, 35, 10, 255, 0x7e, 3] },
  ],
  ['input B file "two words.bin" 0', { kind: "input", uart: "B", bytes: [65, 66, 0] }],
  ["line-error B parity", { kind: "line-error", uart: "B", error: "parity" }],
  ["flip table + 8 bits 0, 39", { kind: "flip", address: 0x02000108, bits: [0, 39] }],
  ["flip 0x02000000 bit 5", { kind: "flip", address: 0x02000000, bits: [5] }],
  ["error iu-comparison", { kind: "error", error: "iu-comparison" }],
  ["reset", { kind: "reset" }],
])("reads %s", (action, stimulus) => {
  expect(read(`at 1.5 ms ${action}`)).toEqual([{ cycle: 1500, stimulus }]);
});

it("orders absolute, relative and repeated times", () => {
  const text = "version 1\n\nat 1s every 10ms times 2 reset\nafter 7 cycles reset\nat 2us reset";
  expect(read(text).map(({ cycle }) => cycle)).toEqual([2, 1_000_000, 1_010_000, 1_010_007]);
});

it("reads a file the same however it was saved", () => {
  const text = '# naïve\r\nat 5µs input A "é"';
  const saved = [`\ufeff${text}`, Buffer.from(`\ufeff${text}`, "utf16le"), Buffer.from(text, "latin1")];
  expect(saved.map(read)).toEqual(Array(3).fill(read(text.replace("\r", ""))));
});

it.each([
  ["10ms reset", 1, "expected 'at' or 'after'"],
  ["at 10 reset", 4, "10"],
  ["at 1ms interupt 3", 8, "not an action"],
  ["at 1ms interrupt 16", 18, "from 1 to 15"],
  ["at 1ms interrupt", 17, "expected an interrupt level"],
  ["at 1ms reset now", 14, "unexpected 'now'"],
  ['at 1ms input A "open', 16, "no closing quote"],
  ['at 1ms input A "\\q"', 16, "not an escape"],
  ["at 1ms input A 256", 16, "the most is 255"],
  ["at 1ms input A file gone.bin", 21, "gone.bin"],
  ["at 1ms flip tabel bit 0", 13, "no symbol 'tabel'"],
  ["at 1ms flip table+2 bit 0", 19, "not the address of a word"],
  ["at 1ms flip 0x3000000 bit 0", 13, "no memory"],
  ["at 1ms flip table bits 1 1", 26, "twice"],
  ["at 1ms every 0s times 2 reset", 14, "at least one cycle"],
  ["at 0s every 1us times 4000000000 reset", 34, "at most 1,000,000 events"],
  ['at 0s every 1us times 999999 input A "0123456789"', 38, "at most 8M of input"],
  ["version 2", 9, "version 2"],
])("refuses %s at column %i", (line, column, message) => {
  expect(errorsOf(`# first\n${line}`)).toMatchObject([
    { message: expect.stringContaining(message), span: { line: 2, column } },
  ]);
});

it("reports every bad line in one go", () => {
  expect(errorsOf("at\nat 1s reset\nafter").map(({ span }) => span?.line)).toEqual([1, 3]);
});

it("meets any jumble of its words with stimuli or diagnostics", () => {
  const words =
    'at after every times 1ms 0 9e99s input A "x \\ " file flip table + , bits constructor version #'.split(
      " ",
    );
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...words), { maxLength: 8 }), fc.boolean(), (line, prefixed) =>
      errorsOf(`${prefixed ? "at 1ms " : ""}${line.join(" ")}`).every(({ span }) => span?.line === 1),
    ),
    { seed: 4, numRuns: 400 },
  );
});
