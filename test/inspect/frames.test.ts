import { describe, expect, it } from "vitest";
import { boundOf } from "./support.js";

const main = (body: string) => `fn main; ${body}; end main\n`;
const bytes = (source: string) => boundOf(source).worstCase;
const obstacles = (source: string) => boundOf(source).unknowns.map(({ kind }) => kind);
const SIZES = "plain small, 104; plain large, 400\n";

describe("frames", () => {
  it.each([
    ["a leaf takes nothing", "retl; nop", 0],
    ["a window's frame", "frame 120; leave", 120],
    ["a frame too large for the instruction", "set -20000, %g1; save %sp, %g1, %sp; leave", 20000],
    ["a frame made in two steps", "frame 4096; add %sp, -1000, %sp; leave", 5096],
    ["a leaf that moves %sp", "sub %sp, 80, %sp; retl; add %sp, 80, %sp", 80],
    ["a store below %sp", "st %g0, [%sp - 24]; retl; nop", 24],
    ["%sp rounded down", "frame 96; and %sp, -64, %sp; leave", 96 + 56],
    ["an allocation on one path", "frame 96; tst %i0; be 1f; nop; sub %sp, 32, %sp; 1: do small; leave", 232],
    ["windows opened to flush them", "frame 96; frame 96; restore; leave", 192],
    ["the deeper of two calls", "frame 96; do large; do small; leave", 496],
    ["a call of the next instruction", "frame 96; call .+8; nop; leave", 96],
    [
      "a return address kept on the stack",
      "sub %sp, 96, %sp; st %o7, [%sp + 64]; do small; ld [%sp + 64], %o7; retl; add %sp, 96, %sp",
      200,
    ],
    [
      "a return address kept in a register that the callee leaves alone",
      "mov %o7, %g4; do small; jmp %g4 + 8; nop",
      104,
    ],
  ])("%s", (_, body, expected) => expect(bytes(main(body) + SIZES)).toBe(expected));

  it("gives the chain with each frame's bytes and line", () => {
    const { chain } = boundOf(
      `${main("frame 96\n do middle; leave")} fn middle; frame 112; do large; leave; end middle; ${SIZES}`,
    );
    expect(chain.map((frame) => [frame.function, frame.bytes])).toEqual([
      ["main", 96],
      ["middle", 112],
      ["large", 400],
    ]);
    expect(chain[1].line).toBeGreaterThan(Number(chain[0].line));
  });

  it("follows a chain deeper than JavaScript's stack", () => {
    const links = Array.from(
      { length: 4000 },
      (_, n) => `.type f${n}, #function; f${n}: save %sp, -96, %sp; call f${n + 1}; nop; ret; restore`,
    );
    expect(bytes(`${main("ba,a f0")}${links.join("\n")}\nf4000: retl; nop`)).toBe(4000 * 96);
  });
});

describe("transfers of control", () => {
  it.each([
    ["a tail call with restore", "frame 200; call large; restore", 400],
    ["a leaf's tail call", "mov %o7, %g1; call large; mov %g1, %o7", 400],
    ["a tail call by a branch", "tst %o0; be large; nop; retl; nop", 400],
    [
      "the delay slot of an annulled branch that is taken",
      "tst %o0; be,a 1f; sub %sp, 64, %sp; retl; nop; 1: retl; add %sp, 64, %sp",
      64,
    ],
    ["no delay slot after ba,a", "ba,a 1f; sub %sp, 64, %sp; 1: retl; nop", 0],
    ["both ways of a floating-point branch", "frame 96; fbe 1f; nop; leave; 1: do large; leave", 496],
    [
      "a branch that a constant decides",
      "frame 96; mov 3, %l0; cmp %l0, 5; bl 1f; nop; do large; 1: leave",
      96,
    ],
    [
      "a signed branch on a negative constant",
      "frame 96; mov -3, %l0; cmp %l0, 5; bge 1f; nop; do large; 1: leave",
      496,
    ],
    [
      "a call in a late round of a loop",
      "frame 96; clr %l0; 1: cmp %l0, 900; bne 2f; inc %l0; do large; 2: ba,a 1b",
      496,
    ],
    [
      "a trap, which may change the outs",
      "frame 96; clr %o0; ta 9; tst %o0; be 1f; nop; do large; 1: leave",
      496,
    ],
  ])("%s", (_, body, expected) => expect(bytes(main(body) + SIZES)).toBe(expected));

  it("goes on after the unimp of a structure return", () => {
    const callee = "fn structure; frame 104; jmp %i7 + 12; restore; end structure\n";
    expect(bytes(main("frame 96; call structure; nop; unimp 16; do large; leave") + callee + SIZES)).toBe(
      496,
    );
  });

  it("does not run into the next function after a last call", () => {
    expect(bytes(`${main("frame 96; call small; nop; nop")} plain next, 800; ${SIZES}`)).toBe(200);
  });

  it("does run into a routine that shares the frame", () => {
    expect(bytes(`${main("frame 96; call small; nop")} fn rest; do large; leave; end rest; ${SIZES}`)).toBe(
      496,
    );
  });

  it("does not go on after a routine that cannot return", () => {
    expect(bytes(`${main("frame 96; do stop; do large; leave")} fn stop; forever; end stop; ${SIZES}`)).toBe(
      96,
    );
  });

  it("finds no recursion in a cycle of tail calls", () => {
    const pair =
      "fn ping; frame 96; call pong; restore; end ping; fn pong; tst %o0; be large; nop; ba,a ping; end pong\n";
    expect(bytes(main("frame 96; call ping; nop; leave") + pair + SIZES)).toBe(496);
  });

  it("forgets a variable whose address has been passed on", () => {
    const body =
      "frame 104; st %g0, [%fp - 8]; call small; sub %fp, 8, %o0; ld [%fp - 8], %l0; tst %l0; be 1f; nop; do large; 1: leave";
    expect(bytes(main(body) + SIZES)).toBe(504);
  });

  it.each([
    ["a leaf", "retl; st %o0, [%sp + 96]"],
    ["a routine with a window", "frame 96; add %fp, 96, %l0; st %i0, [%l0]; leave"],
    ["the callee of a callee", "frame 96; call 1f; restore; 1: retl; st %o0, [%sp + 96]"],
  ])("forgets a variable in which %s leaves a result", (_, callee) => {
    const body =
      "frame 104; st %g0, [%sp + 96]; do put, 1; ld [%sp + 96], %l0; tst %l0; be 1f; nop; do large; 1: leave";
    expect(bytes(`${main(body)}${SIZES} put: ${callee}`)).toBe(504);
  });

  it("forgets a variable when a part of it is stored", () => {
    const body =
      "frame 104; st %g0, [%fp - 8]; stb %i0, [%fp - 5]; ld [%fp - 8], %l0; tst %l0; be 1f; nop; do large; 1: leave";
    expect(bytes(main(body) + SIZES)).toBe(504);
  });
});

describe("tables and pointers", () => {
  const table = (directives: string) => `${SIZES} .section .rodata; .balign 4; ${directives}`;
  const index = "sll %i0, 2, %i0; set table, %g1; ld [%g1 + %i0], %g1";
  const callThrough = main(`frame 96; ${index}; call %g1; nop; leave`);

  it("follows a jump table as far as its index is checked", () => {
    const body = `frame 96; cmp %i0, 1; bgu 1f; nop; ${index}; jmp %g1; nop; 1: leave; 2: do small; leave; 3: do large; leave`;
    expect(bytes(main(body) + table("table: .word 1b, 2b, 3b"))).toBe(200);
  });

  it("follows all of a table whose index is not checked", () => {
    expect(bytes(callThrough + table("table: .word small, 0, large"))).toBe(496);
  });

  it("follows a table past a label of one of its entries", () => {
    expect(bytes(callThrough + table("table: .word small; second: .word large"))).toBe(496);
  });

  it.each([
    ["of a local routine without a type", "table: .word small; second: .word local"],
    ["that is null", "table: .word small; second: .word 0; third: .word large"],
    ["that is a record", "table: .word 1, small; second: .word 2, large"],
  ])("follows a table past a labelled entry %s", (_, entries) => {
    expect(bytes(`${callThrough} local: ba,a large; ${table(entries)}`)).toBe(496);
  });

  it("does not take the table at %hi for the one at %hi + %lo", () => {
    const body =
      "frame 96; sll %i0, 2, %i0; sethi %hi(table), %g1; add %g1, %i0, %g1; ld [%g1 + %lo(table)], %g1; call %g1; nop; leave";
    const tables = ".balign 1024; first: .word small; gap: .word 7; table: .word small, large";
    expect(bytes(main(body) + table(tables))).toBe(496);
  });

  it("follows a jump table to a case that lies past its routine's size", () => {
    const body = `frame 96; ${index.replace("table", ".Lcases")}; jmp %g1; nop; 1: leave`;
    expect(bytes(`${main(body)} nop; 2: do large; leave; ${table(".Lcases: .word 1b, 2b")}`)).toBe(496);
  });

  it("does not take a lone pointer for the table after it, which is counted from 1", () => {
    const object = (name: string, words: string) =>
      `.type ${name}, #object; ${name}: .word ${words}; .size ${name}, . - ${name};`;
    const source = callThrough.replace("set table", "set table - 4");
    expect(
      obstacles(source + table(`${object("lone", "small")} ${object("table", "small, large")}`)),
    ).toEqual(["indirect-call"]);
  });

  it("stops at the end of a table that has a size", () => {
    expect(
      bytes(
        callThrough + table(".type table, #object; table: .word small, small; .size table, 8; .word large"),
      ),
    ).toBe(200);
  });

  it("does not trust a table in writable memory", () => {
    expect(obstacles(`${callThrough}${SIZES} .data; table: .word small`)).toEqual(["indirect-call"]);
  });

  it("does not trust variables that are kept among the code", () => {
    const body =
      "frame 96; set flag, %l0; ld [%l0], %l1; tst %l1; be 1f; ld [%l0 + 4], %g1; call %g1; nop; 1: leave";
    expect(obstacles(`${main(body)}${SIZES} flag: .word 0; hook: .word small`)).toEqual(["indirect-call"]);
  });

  it("follows a pointer that walks a table", () => {
    const body =
      "frame 96; set table, %l0; set table + 8, %l1; 1: ld [%l0], %g1; call %g1; inc 4, %l0; cmp %l0, %l1; bne 1b; nop; leave";
    expect(bytes(main(body) + table("table: .word small, large"))).toBe(496);
  });

  it("follows a pointer that is one of two", () => {
    const body = "frame 96; set small, %g1; tst %i0; be 1f; nop; set large, %g1; 1: call %g1; nop; leave";
    expect(bytes(main(body) + SIZES)).toBe(496);
  });

  it("follows a pointer that is passed as an argument, for each caller", () => {
    const rest =
      "fn apply; frame 96; call %i0; nop; leave; end apply; fn nested; frame 96; do apply, small; leave; end nested\n";
    expect(bytes(main("frame 96; do apply, nested; leave") + rest + SIZES)).toBe(4 * 96 + 104);
  });
});

describe("what has no bound", () => {
  it.each([
    ["recursion", "frame 96; do main; leave"],
    ["indirect-call", "frame 96; unknown %g1; call %g1; nop; leave"],
    ["indirect-jump", "frame 96; unknown %g1; jmp %g1; nop"],
    ["variable-frame", "frame 96; sub %sp, %i0, %sp; leave"],
    ["variable-frame", "frame 96; 1: sub %sp, 8, %sp; deccc %i0; bne 1b; nop; leave"],
    ["stack-pointer", "unknown %sp; retl; nop"],
    ["window", "restore; retl; nop"],
    ["window", "1: frame 96; ba,a 1b"],
    ["not-code", "frame 96; call variable; nop; leave"],
    ["delay-slot", "retl; ba,a main"],
  ])("%s: %s", (kind, body) => {
    expect(boundOf(main(body))).toMatchObject({ worstCase: null, unknowns: [{ kind, function: "main" }] });
  });

  it("does not unroll recursion on a constant", () => {
    const down = "fn down; frame 96; subcc %i0, 1, %o0; be 1f; nop; call down; nop; 1: leave; end down";
    expect(obstacles(main("frame 96; do down, 3; leave") + down)).toEqual(["recursion"]);
  });

  it("names the routines of a cycle, and the way to it", () => {
    const pair = "fn a; frame 96; do b; leave; end a; fn b; frame 96; do a; leave; end b";
    expect(boundOf(main("frame 96; do a; leave") + pair).unknowns).toMatchObject([
      { message: "'a' is recursive, through 'b'", path: ["main", "a"] },
    ]);
  });
});

describe("annotations", () => {
  const indirect = "unknown %g1; call %g1; nop";

  it("stack_calls names the targets", () => {
    expect(bytes(main(`frame 96; stack_calls small, large; ${indirect}; leave`) + SIZES)).toBe(496);
  });

  it("stack_calls covers one call only", () => {
    expect(obstacles(main(`frame 96; stack_calls small; ${indirect}; ${indirect}; leave`) + SIZES)).toEqual([
      "indirect-call",
    ]);
  });

  it("stack_calls must be on every path to the call", () => {
    const body = `frame 96; tst %i0; be 1f; nop; stack_calls small; nop; 1: ${indirect}; leave`;
    expect(obstacles(main(body) + SIZES)).toEqual(["indirect-call"]);
  });

  it("stack_variable adds to the frame and to its calls, with room for alignment", () => {
    expect(bytes(main("frame 96; stack_variable 100; sub %sp, %i0, %sp; do small; leave") + SIZES)).toBe(
      96 + 104 + 16 + 104,
    );
  });

  it("stack_variable stands for one allocation, as another may have been inlined", () => {
    const twice = (note: string) =>
      main(`frame 96; stack_variable 8; sub %sp, %i0, %sp; ${note}; sub %sp, %i1, %sp; leave`);
    expect(obstacles(twice("nop"))).toEqual(["variable-frame"]);
    expect(bytes(twice("stack_variable 400"))).toBe(96 + 8 + 400 + 2 * 16);
  });

  it("stack_recursion counts every call on the stack", () => {
    expect(bytes(`${main("frame 96; do main; do large; leave")}${SIZES} stack_recursion main, 10`)).toBe(
      960 + 400,
    );
  });

  it("stack_recursion on one routine bounds a cycle of two", () => {
    const other = "fn other; frame 200; do main; leave; end other; stack_recursion main, 3";
    expect(bytes(main("frame 96; do other; leave") + other)).toBe(3 * 296);
  });

  it("stack_recursion does not bound a cycle that goes around its routine", () => {
    const other =
      "fn other; frame 200; unknown %g1; tst %g1; be 1f; nop; do main; 1: do other; leave; end other; stack_recursion main, 3";
    expect(obstacles(main("frame 96; do other; leave") + other)).toEqual(["recursion"]);
  });

  it("stack_bound stands in for a routine's code", () => {
    const opaque = "fn opaque; unknown %sp; retl; nop; end opaque; stack_bound opaque, 640";
    expect(boundOf(main("frame 96; do opaque; leave") + opaque)).toMatchObject({
      worstCase: 736,
      chain: [{}, { kind: "stated" }],
    });
  });

  it("a newer record is refused", () => {
    const record = '.section .erc32.stack_bounds, "", @progbits; .word 0x20001, main, 0';
    expect(() => boundOf(main("retl; nop") + record)).toThrow(/version 2, but this release reads version 1/);
  });
});
