import { delimiter, join } from "node:path";
import { type Command, Option } from "commander";
import fs from "fs-extra";
import { fail } from "../../base/diagnostics.js";
import { diskFiles, packagePath } from "../host.js";
import { addExamples } from "../options.js";
import { writeTogether } from "../output-files.js";
import { stderr } from "../terminal.js";

const LANGUAGES = ["asm", "c", "ada"];

/** The Makefile calls `erc32`, which is not on the path in a checkout, nor once npx has ended. */
function makeCommand(): string {
  const folders = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.includes("node_modules"));
  if (folders.some((folder) => diskFiles.exists(join(folder, "erc32")))) return "make run";
  const path = packagePath("bin/erc32.js");
  return `make run ERC32=${/^[\w./-]+$/.test(path) ? path : `'"${path}"'`}`;
}

function start(folder: string, { language }: { language: string }): void {
  const files = ["common", language].flatMap((part) => {
    const templates = packagePath(`templates/${part}`);
    // npm leaves files named .gitignore out of a package.
    const target = (name: string): string => join(folder, name === "gitignore" ? ".gitignore" : name);
    return fs.readdirSync(templates).map((name) => ({ from: join(templates, name), to: target(name) }));
  });
  const wanted = files.filter(({ to }) => !(to.endsWith(".gitignore") && fs.existsSync(to)));
  const taken = wanted.find(({ to }) => fs.existsSync(to));
  if (taken)
    fail(`'${taken.to}' already exists, so nothing was written`, { help: "name a new or empty folder" });
  // All or nothing: half a project would stop the next attempt.
  writeTogether(wanted.map(({ from, to }) => ({ path: to, data: diskFiles.read(from) })));
  stderr.lines([
    ...wanted.map(({ to }) => `wrote ${to}`),
    `\`${makeCommand()}\` in that folder builds and simulates it`,
  ]);
}

export function define(command: Command): void {
  command
    .argument("<folder>", "made if it does not exist")
    .addOption(
      new Option("-l, --language <name>", "the project's language").choices(LANGUAGES).default("asm"),
    )
    .action(start);
  addExamples(command, "erc32 init blinky", "erc32 init flight --language ada");
}
