// What bundled.ts bundles.
export { assembleUnit } from "../../../src/build/assemble-unit.js";
export { runtimeLibrary } from "../../../src/build/runtime-library.js";
export { ExecutionCounter } from "../../../src/debug/execution-counter.js";
export { readElf } from "../../../src/elf/read.js";
export { SymbolIndex } from "../../../src/elf/symbol-index.js";
export { coverageOf, mergeCoverage } from "../../../src/inspect/run/coverage.js";
export { link } from "../../../src/link/link.js";
export { Machine } from "../../../src/sim/machine.js";
export { tryBuild } from "../../support/build.js";
