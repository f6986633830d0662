// Runs the command from source, without bundling: `npx tsx src/cli/main.ts ARGS`.
import manifest from "../../package.json" with { type: "json" };
import { runProgram } from "./program.js";

await runProgram(process.argv.slice(2), manifest.version);
