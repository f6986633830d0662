#!/usr/bin/env node
require("./launch.js").launch(["ld", ...process.argv.slice(2)]);
