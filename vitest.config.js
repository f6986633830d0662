import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "erc32-toolchain": fileURLToPath(new URL("src/index.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts", "examples/**/*.test.ts"],
    globalSetup: ["test/support/bundle-once.ts"],
    // Generous: no test measures time, and a loaded machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The stages keep no global state, so test files can share a worker and its loaded modules.
    isolate: false,
    maxWorkers: "100%",
  },
});
