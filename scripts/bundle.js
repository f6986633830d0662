// Bundles the command, the library and the report page's browser code into dist/.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const common = { outdir: "dist", bundle: true, logLevel: "error" };

const forNode = { ...common, platform: "node", target: "node20" };

// Compiled code is valid only for the bundle that it came from, and V8 checks no more than the length.
rmSync("dist/cli", { recursive: true, force: true });

const [command] = await Promise.all([
  build({
    ...forNode,
    entryPoints: { "cli/erc32": "src/cli/program.ts" },
    format: "cjs",
    metafile: true,
    minifyWhitespace: true,
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "bundleUrl" },
    // One function, which bin/launch.js calls.
    banner: {
      js: '(function(require,module,path){"use strict";const bundleUrl=require("node:url").pathToFileURL(path).href;',
    },
    footer: { js: "})" },
  }),
  build({
    ...forNode,
    entryPoints: { "library/index": "src/index.ts" },
    format: "esm",
    // fs-extra is CommonJS.
    banner: { js: 'import{createRequire}from"node:module";const require=createRequire(import.meta.url);' },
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

/** The bundles hold other people's code, and their licences ask for their notices to go with it. */
function licencesOf(inputs) {
  const packages = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  return [...packages].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    // A package without a licence file has its notice at the end of its README.
    const text = readFileSync(`${folder}/${file ?? "README.md"}`, "utf8");
    return `==== ${name} ${version} (${license})\n\n${file ? text : text.slice(text.search(/^#+ licen[cs]e/im))}\n`;
  });
}

writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licencesOf(Object.keys(command.metafile.inputs)).join("\n"));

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
