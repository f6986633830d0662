// Vitest turns every imported name into a property look-up, which makes the tools several times slower. These tests
// build hundreds of images and run one of them tens of thousands of times, so they use the tools as a bundle.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { runInThisContext } from "node:vm";
import { buildSync } from "esbuild";
import type * as Tools from "./tools.js";

const { outputFiles } = buildSync({
  entryPoints: [fileURLToPath(new URL("tools.ts", import.meta.url))],
  bundle: true,
  write: false,
  platform: "node",
  format: "iife",
  globalName: "tools",
});

const load = runInThisContext(
  `(require) => {"use strict";${outputFiles[0].text}; return tools;}`,
  "tools.js",
);

export const tools: typeof Tools = load(createRequire(import.meta.url));
