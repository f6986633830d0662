// Bundles the command, the library and the report page's browser code into dist/.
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
