import { writeSync } from "node:fs";
import manifest from "../../package.json" with { type: "json" };

const args = process.argv.slice(2);

// Answered before anything else loads: build scripts ask often.
if (args.length === 1 && args[0] === "--version") writeSync(1, `${manifest.version}\n`);
else void import("./program.js").then(({ runProgram }) => runProgram(args, manifest.version));
