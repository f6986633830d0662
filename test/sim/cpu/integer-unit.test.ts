import { describe, expect, it } from "vitest";
import { TRAP } from "../../../src/isa/traps.js";
import { prepare, run } from "./program.js";
import { CLOCK_PORT } from "./rig.js";

const psr = (value: number) => `set ${value}, %g1; wr %g1, %psr; nop; nop; nop;`;
const USER = psr(0x1020);
const TRAPS_OFF = psr(0x1080);
const NO_FPU = psr(0xa0);

describe("traps", () => {
  it.each([
    ["umul is illegal", ".word 0xa4548012", TRAP.illegal_instruction],
    ["an alternate space with a constant is illegal", ".word 0xe4842000", TRAP.illegal_instruction],
    ["a window that does not exist is illegal", "wr %g0, 0xa8, %psr", TRAP.illegal_instruction],
    ["a coprocessor operation finds none", ".word 0x81b00000", TRAP.cp_disabled],
    ["a coprocessor branch finds none", ".word 0x01c00002", TRAP.cp_disabled],
    ["an FP branch needs the FPU", `${NO_FPU} fba .+8`, TRAP.fp_disabled],
    ["a jump must be aligned", "jmp %g7 + 2", TRAP.mem_address_not_aligned],
    ["a double must be aligned to 8", "ldd [%g7 + 4], %o0", TRAP.mem_address_not_aligned],
    ["a store to PROM is refused", "st %g0, [%g0]", TRAP.data_access_exception],
    ["a software trap takes 7 bits", "mov 0x181, %o0; ta %o0 + 2", 0x83],
    ["tagged arithmetic checks the tags", "taddcctv %g0, 1, %o0", TRAP.tag_overflow],
    ["tagged arithmetic checks for overflow", "set 0x80000000, %o0; tsubcctv %o0, 4, %o0", TRAP.tag_overflow],
    ["save checks the window", "wr %g0, 0x80, %wim; nop; nop; nop; save", TRAP.window_overflow],
    ["restore checks the window", "wr %g0, 2, %wim; nop; nop; nop; restore", TRAP.window_underflow],
  ])("%s", (_, body, trap) => expect(run(body).traps).toEqual([trap]));

  it.each([
    ["illegal before privileged", `${USER} .word 0x81cc2000`, TRAP.illegal_instruction],
    [
      "privileged before not aligned",
      `${USER} add %g7, 1, %o0; lda [%o0] 11, %o1`,
      TRAP.privileged_instruction,
    ],
    ["privileged before FPU disabled", `${psr(0x20)} std %fq, [%g7]`, TRAP.privileged_instruction],
    ["FPU disabled before not aligned", `${NO_FPU} ld [%g7 + 1], %f0`, TRAP.fp_disabled],
    ["no coprocessor before not aligned", ".word 0xc181e001", TRAP.cp_disabled],
    [
      "not aligned before a deferred FP trap",
      ".word 0x91a00864; st %f0, [%g7 + 1]",
      TRAP.mem_address_not_aligned,
    ],
    ["a deferred FP trap before a refused access", ".word 0x91a00864; st %f0, [%g0]", TRAP.fp_exception],
    ["not aligned before a refused access", "st %g0, [%g0 + 2]", TRAP.mem_address_not_aligned],
  ])("priority: %s", (_, body, trap) => expect(run(body).traps).toEqual([trap]));

  it("leaves the destination and the codes alone", () => {
    const { get, state } = run("mov 5, %o0; cmp %g0, 0; taddcctv %g0, 1, %o0; ld [%g7 + 1], %o0");
    expect([get("o0"), state.icc]).toEqual([5, 4]);
  });

  it("saves pc and npc of a delay slot in the next window, and enters supervisor mode", () => {
    const { processor, state, symbols, traps, get } = prepare(`${USER} ba end; slot: ta 1`);
    while (traps.length === 0) processor.step();
    expect([get("l1"), get("l2"), state.pc]).toEqual([symbols.slot, symbols.end, symbols.table + 0x810]);
    expect([state.psr & 0xff, state.tbr]).toEqual([0x87, state.pc]);
  });

  it("returns to user mode", () => expect(run(`${USER} ta 1`).state.psr & 0xa0).toBe(0x20));

  it("takes a fetch from nowhere as an instruction access exception", () => {
    const { processor, traps } = prepare("set 0x40000000, %o0; jmp %o0; nop");
    for (let step = 0; step < 4; step++) processor.step();
    expect([traps, processor.lastTrap?.pc]).toEqual([[TRAP.instruction_access_exception], 0x40000000]);
  });
});

describe("error mode", () => {
  it("halts at the instruction, with the trap's type in the TBR", () => {
    const { processor, state, symbols } = run(`${TRAPS_OFF} here: ta 0`);
    expect(processor.errorTrap).toEqual({ type: 0x80, pc: symbols.here, npc: symbols.here + 4 });
    expect([state.pc, state.tbr & 0xff0, state.cwp]).toEqual([symbols.here, 0x800, 0]);
  });

  it("keeps the first trap when its handler raises a second", () => {
    const { processor, symbols } = run("set table + 0x70, %o0; st %g0, [%o0]; here: ld [%g7 + 1], %o0");
    expect(processor.lastTrap).toMatchObject({ type: TRAP.mem_address_not_aligned, pc: symbols.here });
    expect(processor.errorTrap).toMatchObject({ type: TRAP.illegal_instruction, pc: symbols.table + 0x70 });
  });

  it.each([
    ["in user mode", `${psr(0)} rett %g7`, TRAP.privileged_instruction],
    ["into an invalid window", `wr %g0, 2, %wim; ${TRAPS_OFF} rett %g7 + 1`, TRAP.window_underflow],
    ["to an odd address", `${TRAPS_OFF} rett %g7 + 1`, TRAP.mem_address_not_aligned],
  ])("follows a rett %s", (_, body, type) => expect(run(body).processor.errorTrap?.type).toBe(type));

  it("lasts until reset, which starts at 0 in supervisor mode", () => {
    const { processor, state, finish } = run(`${psr(0)} ta 0`);
    const { cycles } = processor;
    finish();
    expect(processor.cycles).toBe(cycles);
    processor.reset();
    expect([processor.errorTrap, state.pc, state.npc, state.psr & 0xa0]).toEqual([undefined, 0, 4, 0x80]);
  });
});

describe("interrupts", () => {
  const taken = (setUp: string, level: number) => {
    const { processor, symbols, traps } = prepare(`${setUp} here: nop`);
    while (processor.state.pc !== symbols.here) processor.step();
    processor.interruptLevel = level;
    processor.step();
    return traps;
  };
  it("takes one above the level in the PSR", () => expect(taken(psr(0x5a0), 6)).toEqual([0x16]));
  it("ignores one at that level", () => expect(taken(psr(0x5a0), 5)).toEqual([]));
  it("cannot mask level 15", () => expect(taken(psr(0xfa0), 15)).toEqual([0x1f]));
  it("ignores even level 15 with traps off", () => expect(taken(TRAPS_OFF, 15)).toEqual([]));
});

describe("user mode", () => {
  it.each([
    "rd %psr, %o0",
    "rd %wim, %o0",
    "rd %tbr, %o0",
    "wr %g0, %psr",
    "wr %g0, %wim",
    "wr %g0, %tbr",
    "sta %g0, [%g7] 10",
  ])("refuses %s", (instruction) =>
    expect(run(`${USER} ${instruction}`).traps).toEqual([TRAP.privileged_instruction]),
  );

  it("allows Y", () => expect(run(`${USER} wr %g0, 9, %y; nop; nop; nop; rd %y, %o0`).get("o0")).toBe(9));

  it("tells the bus the mode, which an alternate space overrides", () => {
    const { accesses } = run(
      `set ${CLOCK_PORT}, %o0; ld [%o0], %g0; lda [%o0] 10, %g0; lda [%o0] 11, %g0; ${USER} ld [%o0], %g0`,
    );
    expect(accesses.map((access) => access.at(-1))).toEqual(["1", "0", "1", "0"]);
  });
});

describe("couples of delayed transfers, as the data sheet's table has them", () => {
  it.each([
    ["a taken branch", "ba 60f", [40, 60, 64]],
    ["an untaken branch", "bn 60f", [40, 44]],
    ["an untaken branch that annuls", "bn,a 60f", [44]],
    ["a branch always that annuls", "ba,a 60f", [60, 64]],
  ])("ba, then %s", (_, second, order) => {
    const note = (value: number) => `${value}: or %g0, ${value}, %o0`;
    const { processor, finish, get } = prepare(`ba 40f; ${second}; unimp 0
      ${note(40)}; ${note(44)}; ba,a end; ${note(60)}; ${note(64)}`);
    const seen = new Set<number>();
    processor.hooks.onInstruction(() => get("o0") && seen.add(get("o0")));
    finish();
    expect([...seen]).toEqual(order);
  });
});

describe("registers", () => {
  it("ignores the low bit of an odd register pair", () => {
    const { get } = run(".word 0xea19e000");
    expect([get("l4"), get("l5")]).toEqual([0x81020304, 0x05060708]);
  });

  it("shares the outs of window 0 with the ins of window 7, and wraps after eight", () => {
    const { get, state } = run("mov 3, %o2; mov 4, %l0; save; mov %i2, %g2; .rept 7; save; .endr");
    expect([get("g2"), get("l0"), state.cwp]).toEqual([3, 4, 0]);
  });

  it("keeps the trap type when the TBR is written", () => {
    const { state, symbols } = run("ta 5; set table + 0xfff, %o0; wr %o0, %tbr");
    expect(state.tbr).toBe(symbols.table + 0x850);
  });
});
