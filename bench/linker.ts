// The linker beside GNU ld, on 100 and 1,000 objects of a thousand lines each, shaped like a compiler's output.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { assemble } from "../src/asm/assemble.js";
import { encodeUtf8 } from "../src/base/text.js";
import { formatCount } from "../src/base/units.js";
import { readElf } from "../src/elf/read.js";
import { DEFAULT_SCRIPT_TEXT } from "../src/link/script/default-script.js";
import { type BenchOptions, ERC32, isInstalled, peakMemory, printTable, sideBySide } from "./measure.js";

const GNU_LD = "sparc64-linux-gnu-ld";
const ROUTINES = 20;
const SCRIPT = "bench.ld";

/** Fifty lines: a routine in its own section, which calls other objects and uses a string and a variable. */
function routine(unit: number, number: number, units: number): string {
  const name = `routine_${unit}_${number}`;
  const call = (step: number): string => {
    const callee = `routine_${(unit + step * step) % units}_${(number + step - 1) % (ROUTINES - 2)}`;
    return `ld [%l0 + %lo(count_${unit})], %o1\nadd %o1, ${step}, %o1\nsll %o1, 2, %o2\nxor %o2, %i0, %o2\ncmp %o2, %i1\nbe 1f\nnop\ncall ${callee}\nor %l1, %lo(.L${number}), %o0`;
  };
  return `.section .rodata.str1.8,"aMS",@progbits,1
    .align 8
    .L${number}: .asciz "${number % 2 ? `${name}: out of range` : `check ${number} failed`}"
    .section .text.${name},"ax"
    .align 4
    .global ${name}
    .type ${name}, #function
    ${name}: save %sp, -96, %sp
    sethi %hi(count_${unit}), %l0
    sethi %hi(.L${number}), %l1
    ${[1, 2, 3, 4].map(call).join("\n")}
    1: st %o0, [%l0 + %lo(count_${unit})]
    ret
    restore
    .size ${name}, . - ${name}\n`;
}

function writeObjects(folder: string, units: number): string[] {
  return Array.from({ length: units }, (_, unit) => {
    const routines = Array.from({ length: ROUTINES }, (_, number) => routine(unit, number, units));
    const source = `${routines.join("")}.data\n.align 4\n.global count_${unit}\ncount_${unit}: .word 1\n`;
    const { object } = assemble({ name: `unit${unit}.s`, bytes: encodeUtf8(source) }, { debug: true });
    if (!object) throw new Error("the benchmark's source does not assemble");
    writeFileSync(join(folder, `unit${unit}.o`), object);
    return `unit${unit}.o`;
  });
}

function checkSameImages(folder: string): void {
  const [ours, theirs] = ["ours.elf", "gnu.elf"].map(
    (name) => readElf(readFileSync(join(folder, name)), name).sections,
  );
  for (const { name, data } of theirs) {
    const own = ours.find((section) => section.name === name);
    if (!own || Buffer.compare(own.data, data) !== 0) throw new Error(`${name} differs from GNU ld's`);
  }
}

export function run({ folder }: BenchOptions): void {
  const hasGnu = isInstalled(GNU_LD);
  writeFileSync(join(folder, SCRIPT), DEFAULT_SCRIPT_TEXT);
  const rows = [["objects", "erc32 ld", "GNU ld", "ratio", "memory", "GNU's"]];
  for (const units of [100, 1000]) {
    const args = ["-T", SCRIPT, "-e", "routine_0_0", "--gc-sections", ...writeObjects(folder, units)];
    const ours = [...ERC32, "ld", ...args, "-o", "ours.elf"];
    const gnu = [GNU_LD, "-m", "elf32_sparc", ...args, "-o", "gnu.elf"];
    const [own, peer] = sideBySide(hasGnu ? [ours, gnu] : [ours], folder, 5).map(({ seconds }) => seconds);
    if (hasGnu) checkSameImages(folder);
    const compared = hasGnu ? [`${peer.toFixed(3)} s`, (own / peer).toFixed(2)] : ["-", "-"];
    rows.push([
      formatCount(units),
      `${own.toFixed(3)} s`,
      ...compared,
      peakMemory(ours, folder),
      hasGnu ? peakMemory(gnu, folder) : "-",
    ]);
  }
  printTable(rows);
}
