import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/bundle-once.ts"],
    // Generous: no test measures time, and a loaded machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The stages keep no global state, so test files can share a worker and its loaded modules.
    isolate: false,
  },
});
