// Runs the benchmark suites: `make bench`. docs/figures.md has the results and the method.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { BenchOptions } from "./measure.js";

const SUITES = ["start-up", "simulator", "debugging", "kernel", "assembler", "linker"];

const { values, positionals } = parseArgs({ options: { sis: { type: "string" } }, allowPositionals: true });
const unknown = positionals.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`there is no suite '${unknown}'; there are: ${SUITES.join(", ")}`);
  process.exit(2);
}

console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0]?.model}`);
for (const name of positionals.length > 0 ? positionals : SUITES) {
  const folder = mkdtempSync(join(tmpdir(), "erc32-bench-"));
  try {
    console.log(`\n== ${name}`);
    const suite = (await import(`./${name}.js`)) as { run(options: BenchOptions): void | Promise<void> };
    await suite.run({ folder, sis: values.sis });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
