// Bundles the command, the library and the report page's browser code into dist/.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const common = { outdir: "dist", bundle: true, logLevel: "error" };

await Promise.all([
  build({
    ...common,
    entryPoints: { "cli/erc32": "src/cli/main.ts" },
    outExtension: { ".js": ".cjs" },
    platform: "node",
    target: "node20",
    format: "cjs",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: '"use strict";const bundleUrl=require("node:url").pathToFileURL(__filename).href;' },
  }),
  build({
    ...common,
    entryPoints: {
      "report/page": "src/inspect/report/page/main.ts",
      "report/style": "src/inspect/report/page/style.css",
    },
    platform: "browser",
    target: "es2022",
    format: "iife",
    minify: true,
  }),
]);

/** Runs `make` unless nothing under `inputs` has changed since it last filled `folder`. */
function refresh(folder, inputs, make) {
  const hash = createHash("sha256");
  for (const input of inputs) {
    const names = readdirSync(input, { recursive: true }).filter((name) => /\.(ts|s|inc)$/i.test(name));
    for (const name of names.sort()) hash.update(name).update(readFileSync(`${input}/${name}`));
  }
  const [path, stamp] = [`${folder}/.stamp`, hash.digest("hex")];
  if (existsSync(path) && readFileSync(path, "utf8") === stamp) return;
  rmSync(folder, { recursive: true, force: true });
  make();
  writeFileSync(path, stamp);
}

refresh("dist/runtime", ["rts-sources", "src/asm", "src/elf", "src/isa", "src/rts"], () =>
  execFileSync(process.execPath, ["--import", "tsx", "scripts/prebuild-runtime.ts"], { stdio: "inherit" }),
);
