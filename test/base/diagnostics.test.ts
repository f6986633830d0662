import { expect, it } from "vitest";
import { error } from "../../src/base/diagnostics.js";
import { renderDiagnostic } from "../../src/base/render-diagnostic.js";
import { nearest } from "../../src/base/suggest.js";

it("shows the place, the line, a caret, notes and help", () => {
  const span = { file: "a.s", line: 3, column: 2, length: 4, lineText: "\tmvoe 1, %o0" };
  const notes = [{ message: "included from here", span: { file: "b.s", line: 1 } }];
  expect(
    renderDiagnostic(error("no such instruction", { span, notes, help: "try 'mov'" })).split("\n"),
  ).toEqual([
    "a.s:3:2: error: no such instruction",
    "    3 | \tmvoe 1, %o0",
    "      | \t^~~~",
    "b.s:1: note: included from here",
    "help: try 'mov'",
  ]);
});

it("shows only the part of a long line that is around the caret", () => {
  const lineText = `${"a".repeat(5000)}X${"b".repeat(5000)}`;
  const [, line, caret] = renderDiagnostic(
    error("bad", { span: { file: "a", line: 1, column: 5001, lineText } }),
  ).split("\n");
  expect(line.length).toBeLessThan(200);
  expect(line[caret.indexOf("^")]).toBe("X");
});

it("suggests near misses only", () => {
  const names = ["mov", "restore", "rts_clock"];
  expect(["mvo", "restroe", "RTS_CLOCK", "add"].map((name) => nearest(name, names))).toEqual([
    ...names,
    undefined,
  ]);
});
