#!/usr/bin/env node
const args = process.argv.slice(2);

// Answered before anything else loads: build scripts ask often.
if (args.length === 1 && args[0] === "--version") {
  require("node:fs").writeSync(1, `${require("../package.json").version}\n`);
} else {
  require("./launch.js").launch(args);
}
