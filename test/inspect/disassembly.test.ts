import { expect, it } from "vitest";
import { assemble } from "../../src/asm/assemble.js";
import { PLAIN } from "../../src/base/style.js";
import { DEFAULT_BOARD } from "../../src/board/board.js";
import { readElf } from "../../src/elf/read.js";
import { allCode, codeOf, disassemblyLines } from "../../src/inspect/disassembly.js";
import { utf8 } from "../support/files.js";
import { bareImage, present } from "./support.js";

const image = bareImage(
  "fn main\n1: unknown %o0\ninc %o0\nfdivd %f0, %f2, %f4\nba 1b\nclr %o1\nend main\nplain other, 96",
);
const listing = (options = {}, file = image, ranges = codeOf(file, "main")) =>
  [...disassemblyLines(file, ranges, { board: DEFAULT_BOARD, synthetic: true, ...options }, PLAIN)].join(
    "\n",
  );

it("shows labels, synthetic instructions, targets, addresses and cycles", () => {
  expect(
    listing()
      .replace(/^[\da-f]{8} {2}[\da-f]{8} +/gm, "")
      .split("\n")
      .slice(2),
  ).toEqual([
    "main:",
    "1  sethi   %hi(0x2000000), %o0",
    expect.stringMatching(/^2 {2}ld +\[%o0 \+ \d+\], %o0 +! variable$/),
    "2  inc     %o0",
    "1+35  fdivd   %f0, %f2, %f4",
    expect.stringMatching(/^1 {2}ba +main +! 0x02000000$/),
    "1   clr    %o1",
  ]);
});

it("counts the board's wait states", () => {
  expect(listing({ board: { ...DEFAULT_BOARD, ramReadWaitStates: 1 } })).toMatch(/ 4 {2}ld /);
});

it("can show the real instructions", () =>
  expect(listing({ synthetic: false })).toContain("add     %o0, 1, %o0"));

it("shows each source line once, without its control characters", () => {
  const lines = listing({ source: (_: string, line: number) => `line ${line}\x1b[2J` }).match(
    /^! a\.s:(\d+) {2}line \1.*/gm,
  );
  expect(lines).toHaveLength(5);
  expect(lines?.join()).not.toContain("\x1b");
});

it("shows an object's relocations, and bytes that are no instruction", () => {
  const { object } = assemble(
    { name: "a.s", bytes: utf8("call far + 8\nnop\n.word 0xffffffff\n.byte 7\n") },
    {},
  );
  const file = readElf(present(object), "a.o");
  expect(listing({}, file, allCode(file))).toMatch(
    /call +far\+0x8 +! R_SPARC_WDISP30 far\+0x8\n.*nop\n.*\.word +0xffffffff\n.*\.byte +0x07/,
  );
});
