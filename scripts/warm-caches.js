// Runs the commands that people run most, and keeps the code that V8 compiled for each: see bin/launch.js.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const WARM = `
  const [launcher, ...args] = process.argv.slice(1);
  const { launch, cachePath } = require(launcher);
  const script = launch(args);
  process.on("exit", () => require("node:fs").writeFileSync(cachePath(args[0]), script.createCachedData()));
`;

const cwd = mkdtempSync(join(tmpdir(), "erc32-warm-"));
try {
  const source = resolve("templates/asm/main.s");
  for (const args of [
    ["build", source, "-o", "main.elf"],
    ["run", "main.elf"],
    ["as", "-I", resolve("rts-sources/include"), source, "-o", "main.o"],
    ["ld", "-r", "main.o", "-o", "linked.o"],
  ]) {
    execFileSync(process.execPath, ["-e", WARM, resolve("bin/launch.js"), ...args], { cwd, stdio: "pipe" });
  }
} finally {
  rmSync(cwd, { recursive: true });
}
