import { existsSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { ERC32, runProgram } from "../support/cli.js";
import { ROOT, scratchFolder } from "../support/files.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

/** "..." stands for any text within a line, and alone on a line for any lines. Spacing may differ. */
function patternOf(shown) {
  const literal = (text) =>
    text
      .trim()
      .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
      .replace(/ +/g, " +");
  const line = (text) =>
    text === "..." ? "(?:.*\\n)*?" : ` *${text.split("...").map(literal).join(".*")}\\n`;
  const lines = shown.split("\n").slice(0, -1);
  return new RegExp(`^${lines.map(line).join("")}${lines.at(-1)?.endsWith("...") ? "[^]*" : ""}$`);
}

/** Does what a reader would: saves each block introduced as `NAME`:, and types each command of a console block. */
function follow(page) {
  const [cwd, bin] = [scratchFolder(), scratchFolder()];
  symlinkSync(ERC32, join(bin, "erc32"));
  symlinkSync(join(ROOT, "examples"), join(cwd, "examples"));
  const env = { PATH: `${bin}:${process.env.PATH}`, MAKEFLAGS: "" };
  let typed = 0;
  for (const [, name, language, body] of read(page).matchAll(
    /(?:as\s`([\w.]+)`:\n\n)?```(\w+)\n([^]*?)```/g,
  )) {
    if (name) writeFileSync(join(cwd, name), body);
    if (language !== "console") continue;
    for (const [, command, shown] of body.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const { status, stdout } = runProgram("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env });
      expect(stdout, command).toMatch(patternOf(shown));
      expect(status, command).toBe(/(^|: )error: /m.test(shown) ? 1 : 0);
      typed++;
    }
  }
  return typed;
}

it.each(["README.md", "docs/tutorial.md"])("the commands in %s print what it shows", (page) => {
  expect(follow(page)).toBeGreaterThan(1);
});

it("make demo builds, inspects and runs the demo", () => {
  // -o: the bundle is fresh, and other tests are running it.
  const { status, stdout } = runProgram("make", ["-s", "-o", "build", "demo"], { cwd: ROOT });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/Region[^]*footprint[^]*mission complete/)]);
});

it.each(PAGES)("the links in %s lead somewhere", (page) => {
  const anchors = (path) =>
    read(path)
      .match(/^#+ .*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const broken = [
    ...read(page)
      .replace(/```[^]*?```|`.*?`/g, "")
      .matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g),
  ].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchors(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

it("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});
