import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { makeBoard } from "../../src/board/board.js";
import { makeProm } from "../../src/build/prom.js";
import { diskFiles } from "../../src/cli/host.js";
import { load } from "../../src/index.js";
import { writeFlat } from "../../src/loader/flat-formats.js";
import { erc32 } from "../support/cli.js";
import { ROOT, scratchFolder } from "../support/files.js";

const RAM = 0x02000000;
const SMALL = { ramSize: 256 * 1024, promSize: 128 * 1024 };
// wr %g0, 0x80, %psr; three nops; ta 0
const HALT = { address: RAM, bytes: Buffer.from("8188208001000000010000000100000091d02000", "hex") };

function prom(segments, settings = {}, options = {}) {
  const board = makeBoard({ ...SMALL, ...settings });
  const sources = { folder: `${ROOT}rts-sources/boot`, files: diskFiles };
  return makeProm(
    { segments: [HALT, ...segments], entry: RAM },
    { name: "app", board, edac: true, ...sources, ...options },
  );
}

const noise = (length, seed = 1) =>
  Uint8Array.from(fc.sample(fc.integer(), { seed, numRuns: length, unbiased: true }));

it.each([8, 40])("boots the demo from a PROM %i bits wide, with nothing for --strict to report", (width) => {
  const cwd = scratchFolder();
  erc32(["build", `${ROOT}examples/demo/demo.s`, "--ram", "512K", "-o", "demo.elf"], { cwd });
  erc32(["prom", "demo.elf", "--prom-width", String(width), "--prom-ws", "2", "-o", "demo.hex"], { cwd });
  const { stdout } = erc32(["run", "demo.elf"], { cwd });
  expect(stdout).toContain("mission complete");
  expect(erc32(["run", "--strict", "demo.hex"], { cwd })).toEqual({ status: 0, stdout, stderr: "" });
  expect(load(readFileSync(`${cwd}/demo.hex`)).machine.board).toMatchObject({
    ramSize: 1 << 19,
    promWidth: width,
  });
});

it("unpacks any bytes at any address", () => {
  const run = fc.tuple(
    fc.uint8Array({ minLength: 1, maxLength: 200, size: "max" }),
    fc.integer({ min: 1, max: 40 }),
  );
  const blocks = fc.sample(fc.array(run, { minLength: 1, maxLength: 3 }), { seed: 9, numRuns: 12 });
  let address = RAM + 101;
  const segments = [...blocks, [[noise(300), 2]], [[Uint8Array.of(7), 1000]]].map((runs) => {
    const bytes = Buffer.concat(runs.flatMap(([part, times]) => Array(times).fill(part)));
    return { address: (address += bytes.length + 2) - bytes.length, bytes };
  });
  const { machine } = load(prom(segments).elf);
  expect(machine.run().reason).toBe("halted");
  for (const { address, bytes } of segments)
    expect(bytes.every((byte, at) => machine.peek(address + at, 1) === byte)).toBe(true);
});

it("sets the MEC up from the board", () => {
  const settings = { ramReadWaitStates: 1, ramWriteWaitStates: 2, promWaitStates: 3 };
  const { machine } = load(prom([], settings, { baud: 19200 }).elf);
  machine.run();
  const [control, memory, waitStates] = [0, 0x10, 0x18].map((offset) => machine.peek(0x01f80000 + offset));
  // 20 MHz / (32 * 33) is 18,939 baud.
  expect([control >>> 24, (control >> 19) & 15, control & 1, memory, waitStates]).toEqual([
    32, 1, 1, 0x6000, 0x449,
  ]);
});

it("does not start an application that is damaged in the PROM", () => {
  const { contents, elf } = prom([{ address: RAM + 64, bytes: noise(100) }]);
  const damaged = writeFlat(contents, "binary");
  damaged[damaged.length - 20] ^= 4;
  const stop = load(damaged).machine.run();
  expect([stop.reason, stop.trap.pc]).toEqual(["crashed", load(elf).symbols.get("boot_payload_damaged")]);
});

it("fails if the PROM is too small, but not if compression makes room", () => {
  const large = (bytes) => () => prom([{ address: RAM + 64, bytes }]);
  expect(large(noise(140_000))).toThrow(/needs 14\d,\d+ bytes of PROM, but the board has 131,072/);
  expect(large(new Uint8Array(140_000))().contents.segments[0].bytes.length).toBeLessThan(5000);
});

it("refuses an application outside the board's RAM", () => {
  expect(() => prom([{ address: RAM + SMALL.ramSize, bytes: Uint8Array.of(1) }])).toThrow(
    "not inside the board's 256K",
  );
});

it("refuses a baud rate that the clock cannot give", () => {
  expect(() => prom([], {}, { baud: 115200 })).toThrow("cannot run at 115,200 baud; the nearest is 125,000");
});
