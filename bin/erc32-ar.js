#!/usr/bin/env node
require("./launch.js").launch(["ar", ...process.argv.slice(2)]);
