import { describe, expect, it } from "vitest";
import { RAM_BASE } from "../../../src/board/memory-map.js";
import { BUS_FAULT } from "../../../src/sim/cpu/bus.js";
import { UNCORRECTABLE, checkByte, correct } from "../../../src/sim/mec/edac.js";
import { Register } from "../../../src/sim/mec/registers.js";
import { ENGINES, Rig, boot, program } from "../board.js";

const WORDS = [0, 0xffffffff, 0x12345678, 0x80000001];
const BITS = Array.from({ length: 40 }, (_, bit) => bit);
const AT = RAM_BASE + 0x100;
const [PARITY, EDAC] = [1 << 13, 1 << 14];

function read(word: number, bits: number[]) {
  const flips = (from: number, to: number) =>
    bits.reduce((mask, bit) => (bit >= from && bit < to ? mask | (1 << (bit - from)) : mask), 0);
  return correct(word ^ flips(0, 32), checkByte(word) ^ flips(32, 40));
}

describe("the code", () => {
  it("has the check bytes that ESA's model stores", () => {
    expect([checkByte(0), checkByte(2), checkByte(0x01000000)]).toEqual([0x94, 0x51, 0x07]);
  });

  it("corrects any one of the forty bits", () => {
    for (const word of WORDS) expect(BITS.map((bit) => read(word, [bit]))).toEqual(BITS.map(() => word));
  });

  it("detects any two", () => {
    const pairs = BITS.flatMap((first) => BITS.slice(first + 1).map((second) => [first, second]));
    expect(pairs.filter((pair) => read(0x12345678, pair) !== UNCORRECTABLE)).toEqual([]);
  });
});

function upset(config: number, bits: number[], address = AT, rig = new Rig()) {
  rig.set(Register.MemoryConfig, config);
  rig.machine.poke(address, 0x11223344);
  rig.machine.schedule({ kind: "flip", address, bits });
  rig.wait(1);
  return rig;
}

describe("a flipped bit", () => {
  it("goes unnoticed with neither parity nor EDAC", () => {
    const rig = upset(0, [0]);
    expect([rig.load(AT), rig.pending]).toEqual([0x11223345, []]);
  });

  it("is corrected in what is read, with an interrupt, but not in memory", () => {
    const rig = upset(EDAC, [31]);
    expect([rig.load(AT, 1), rig.pending, rig.machine.peek(AT)]).toEqual([0x11, [6], 0x91223344]);
    expect([rig.get(Register.FaultStatus), rig.get(Register.FailingAddress)]).toEqual([0x1778, AT]);
  });

  it("is scrubbed by writing the word", () => {
    const rig = upset(EDAC, [3]);
    rig.store(AT, 7);
    expect([rig.load(AT), rig.pending]).toEqual([7, []]);
  });

  it("is corrected by the read inside a byte store", () => {
    const rig = upset(EDAC, [3]);
    rig.store(AT, 0xaa, 1);
    expect([rig.machine.peek(AT), rig.pending]).toEqual([0xaa223344, [6]]);
  });

  it("is a parity error with parity alone", () => {
    const rig = upset(PARITY, [3]);
    expect([rig.load(AT), rig.get(Register.FaultStatus)]).toEqual([BUS_FAULT, 0x100c]);
  });

  it("is gone when flipped again", () => {
    const rig = upset(EDAC, [3]);
    rig.machine.schedule({ kind: "flip", address: AT, bits: [3] });
    rig.wait(1);
    expect([rig.load(AT), rig.pending]).toEqual([0x11223344, []]);
  });

  it.each([
    [8, 0x11223345],
    [40, 0x11223344],
  ] as const)("in a PROM of %i bits reads as %i", (promWidth, value) => {
    expect(upset(0, [0], 0x100, new Rig({ board: { promWidth } })).load(0x100)).toBe(value);
  });

  it("is corrected in exchange memory that has EDAC", () => {
    expect(upset(3 << 28, [0], 0x01f00010).load(0x01f00010)).toBe(0x11223344);
  });
});

it("refuses a word with two flipped bits, which parity alone lets through", () => {
  const rig = upset(EDAC, [0, 1]);
  expect([rig.load(AT), rig.get(Register.FaultStatus), rig.get(Register.FailingAddress)]).toEqual([
    BUS_FAULT,
    0x103c,
    AT,
  ]);
  expect(upset(PARITY, [0, 1]).load(AT)).toBe(0x11223347);
});

describe.each(ENGINES)("an upset in a running loop, on the %s,", (engine) => {
  const LOOP = program(`
	put 0x10, 0x4000
	set 50000, %l0
	.balign 64
1:	deccc %l0
	bne 1b
	 inc %l1
	exit %l1`);

  it.each([
    [[0], { reason: "halted", status: 50000 & 0xff }],
    [[0, 1], { reason: "crashed", firstTrap: { type: 1, pc: RAM_BASE + 72 } }],
  ])("of bits %j ends as %j", (bits, stop) => {
    const machine = boot(LOOP, { engine });
    machine.schedule({ kind: "flip", address: RAM_BASE + 72, bits }, 140_000);
    expect(machine.run()).toMatchObject(stop);
  });
});
