#!/usr/bin/env node
require("./launch.js").launch(["as", ...process.argv.slice(2)]);
