#!/usr/bin/env node
require("../dist/cli/erc32.cjs");
