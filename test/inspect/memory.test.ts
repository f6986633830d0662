import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { DEFAULT_BOARD } from "../../src/board/board.js";
import { readElf } from "../../src/elf/read.js";
import { footprint, measureSizes, piecesOf } from "../../src/inspect/footprint.js";
import { memoryMap } from "../../src/inspect/memory/map.js";
import { compareSizes } from "../../src/inspect/memory/sizes.js";
import { explainSymbol } from "../../src/inspect/memory/why.js";
import { analyseStacks } from "../../src/inspect/stack/analyse.js";
import { buildImage } from "../support/build.js";
import { scratchFolder } from "../support/files.js";
import { binutil, describeWith, gcc, gnuLd } from "../support/peers.js";
import { system } from "./support.js";

const SOURCE = `
  task sensor, priority=10, stack=1000, body=sense
  protected box, ceiling=243, barrier=variable, entry=take
  attach 3, object=box, handler=take, stack=1024
  plain take, 96
  fn sense; frame 96; do divide; forever; end sense
  fn divide; set table, %o1; ba,a .udiv; end divide
  .section .rodata; .type table, #object; table: .skip 41; .size table, 41`;

const imageOf = (source: string, options = {}) => readElf(buildImage(system(source), options), "a");
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

describe("an image of ours", () => {
  const image = imageOf(SOURCE);
  const sizes = measureSizes(image);
  const sectionSize = (...names: string[]) =>
    sum(image.sections.filter(({ name }) => names.includes(name)).map(({ size }) => size));

  it("has a footprint of its code and data", () => {
    expect(sizes.footprint).toBe(sectionSize(".text", ".rodata", ".data", ".bss"));
    expect([sizes.stacks, sizes.trapTable]).toEqual([sectionSize(".stacks"), 4096]);
  });

  it("keeps its footprint when it is stripped, but has no stack bounds", () => {
    const stripped = { ...image, symbols: [] };
    expect(footprint(stripped)).toBe(sizes.footprint);
    expect(analyseStacks(stripped).stacks.map(({ worstCase }) => worstCase)).toEqual([null, null, null]);
  });

  it("does not count guard zones in the footprint", () => {
    const extended = measureSizes(imageOf(SOURCE, { profile: "extended" }));
    expect(extended.stacks).toBe(sizes.stacks + 3 * 1024);
  });

  it("has every byte in each breakdown once", () => {
    const totals = [sizes.origins, sizes.sections, sizes.files].map((rows) =>
      sum(rows.map(({ total }) => total)),
    );
    expect([...totals, sum(sizes.symbols.map(({ size }) => size))]).toEqual(Array(4).fill(sizes.total));
  });

  it("gives each symbol its file, purpose and origin", () => {
    const named = (name: string) => sizes.symbols.find((symbol) => symbol.name === name);
    expect(named("table")).toMatchObject({
      size: 41,
      file: "a.s",
      content: "constants",
      origin: "application",
    });
    expect(named("rts_switch")).toMatchObject({ content: "code", origin: "runtime" });
    expect(named("(stack of sensor)")).toMatchObject({ size: 1000, content: "stacks" });
  });

  it("is compared with another, symbol by symbol", () => {
    const difference = compareSizes(sizes, measureSizes(imageOf(SOURCE.replaceAll("41", "105"))));
    expect(difference.footprint.change).toBe(64);
    expect(difference.symbols).toEqual([{ name: "table", old: 41, new: 105, change: 64 }]);
  });

  it("has its tasks, objects and interrupts in the map", () => {
    expect(memoryMap(image, DEFAULT_BOARD, piecesOf(image))).toMatchObject({
      profile: "ravenscar",
      regions: [{ origin: 0x02000000, length: 4 << 20 }],
      tasks: [{ name: "sensor", priority: 10, body: "sense", stack: { size: 1000 } }, { name: "main" }],
      protectedObjects: [{ name: "box", ceiling: 243, barrier: "variable", entry: "take" }],
      interrupts: [{ level: 3, handler: "take", object: "box", stack: { size: 1024 } }],
    });
  });

  it("says why a symbol is there, down to the routine that refers to it", () => {
    const { chain } = explainSymbol(image, ".udiv");
    expect(chain[0].reason).toMatch(/entry|keep/);
    expect(chain.slice(-2)).toMatchObject([
      { symbol: "divide", file: "a.s" },
      { symbol: ".udiv", reason: "reference" },
    ]);
  });

  it("suggests a near miss", () => {
    expect(() => explainSymbol(image, "tabel")).toThrow(
      expect.objectContaining({ diagnostics: [expect.objectContaining({ help: "did you mean 'table'?" })] }),
    );
  });
});

describeWith(["gcc", "binutils"], "an image from GCC and GNU ld", () => {
  it("shows what can be known", () => {
    const folder = scratchFolder({
      "a.c": `int counter = 1, zeros[100];
        __attribute__((noinline)) static int helper(int n) { volatile char bytes[400]; return bytes[n] + zeros[n]; }
        int main(void) { return helper(counter) + 1; }`,
      "a.ld": `MEMORY { rom : ORIGIN = 0, LENGTH = 64K  ram : ORIGIN = 0x02000000, LENGTH = 64K }
        SECTIONS { .text : { *(.text*) } > rom  .data : { *(.data) } > ram AT> rom  .bss : { *(.bss) } > ram }`,
    });
    gcc(["-O2", "-g", "-c", "a.c"], folder);
    gnuLd(["-T", "a.ld", "-e", "main", "a.o", "-o", "a.elf"], folder);
    const image = readElf(new Uint8Array(readFileSync(join(folder, "a.elf"))), "a.elf");
    const [text, data, , all] = binutil("size", ["a.elf"], folder)
      .split("\n")[1]
      .trim()
      .split(/\s+/)
      .map(Number);
    expect(footprint(image)).toBe(all);
    const { regions, sections } = memoryMap(image, DEFAULT_BOARD, piecesOf(image));
    expect(regions.map(({ used }) => used)).toEqual([text + data, 404]);
    expect(sections.find(({ name }) => name === ".data")).toMatchObject({
      address: 0x02000000,
      loadAddress: text,
    });
    expect(measureSizes(image).symbols.find(({ name }) => name === "helper")?.file).toMatch(/a\.c$/);
    expect(explainSymbol(image, "zeros").chain.map(({ symbol }) => symbol)).toEqual([
      "main",
      "helper",
      "zeros",
    ]);
    const [main] = analyseStacks(image).stacks;
    expect([main.size, main.chain.map((frame) => frame.function)]).toEqual([null, ["main", "helper"]]);
    expect(main.worstCase).toBeGreaterThan(496);
  });
});
