// Starts the bundled command. CommonJS, because the ES module loader alone takes a third of Node's start-up.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const FOLDER = join(__dirname, "../dist/cli");
const BUNDLE = join(FOLDER, "erc32.js");

/** Where V8's compiled code for one command is kept. V8 ignores what another version of it wrote. */
const cachePath = (command) => join(FOLDER, `${/^[a-z]+$/.test(command) ? command : "other"}.cache`);

function readIfPresent(path, encoding) {
  try {
    return readFileSync(path, encoding);
  } catch {
    return undefined;
  }
}

function launch(args) {
  const source = readIfPresent(BUNDLE, "utf8");
  if (source === undefined) {
    console.error("error: erc32 has not been built yet\nhelp: run 'make build' in its checkout");
    process.exit(1);
  }
  const script = new Script(source, {
    filename: BUNDLE,
    cachedData: readIfPresent(cachePath(args[0] ?? "")),
  });
  const bundle = {};
  script.runInThisContext()(require, bundle, BUNDLE);
  bundle.exports.runProgram(args, require("../package.json").version);
  return script;
}

module.exports = { launch, cachePath };
