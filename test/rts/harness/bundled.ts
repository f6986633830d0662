// Vitest turns every imported name into a property look-up, which makes the tools several times slower. The tests of
// the run time, C and Ada build and run hundreds of images, so they use the tools as a bundle.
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
  // The host finds the package's files from its own place.
  define: { "import.meta.url": JSON.stringify(new URL("../../../src/cli/host.ts", import.meta.url)) },
});

const load = runInThisContext(
  `(require) => {"use strict";${outputFiles[0].text}; return tools;}`,
  "tools.js",
);

export const tools: typeof Tools = load(createRequire(import.meta.url));
