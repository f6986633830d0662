import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { assemble } from "../../src/asm/assemble.js";
import type { AssembleOptions } from "../../src/asm/options.js";
import { renderDiagnostic } from "../../src/base/render-diagnostic.js";
import { findSection } from "../../src/elf/model.js";
import { readElf } from "../../src/elf/read.js";
import { scratchFolder, utf8 } from "../support/files.js";
import { gnuAs } from "../support/peers.js";
import { describeObject } from "./describe-object.js";

export const run = (source: string | Uint8Array, options?: AssembleOptions, name = "test.s") =>
  assemble({ name, bytes: typeof source === "string" ? utf8(source) : source }, options);

/** Every diagnostic, as the command would print it. */
export const messages = (...args: Parameters<typeof run>) =>
  run(...args)
    .diagnostics.map((diagnostic) => renderDiagnostic(diagnostic))
    .join("\n");

export function objectOf(...args: Parameters<typeof run>) {
  const { object, diagnostics } = run(...args);
  if (!object) throw new Error(diagnostics.map((diagnostic) => renderDiagnostic(diagnostic)).join("\n"));
  return object;
}

export const elfOf = (...args: Parameters<typeof run>) => readElf(objectOf(...args), "test.o");

/** The bytes of .text, in hexadecimal. */
export const hexOf = (...args: Parameters<typeof run>) =>
  Buffer.from(findSection(elfOf(...args), ".text")?.data ?? []).toString("hex");

export function gnuObject(source: string, flags: string[] = []) {
  const folder = scratchFolder({ "test.s": `${source}\n` });
  gnuAs([...flags, "test.s", "-o", "test.o"], folder);
  return new Uint8Array(readFileSync(join(folder, "test.o")));
}

/** Sections, bytes, relocations, symbols and groups. Only the first differences are shown. */
export function expectSameObject(ours: Uint8Array, theirs: Uint8Array) {
  const [a, b] = [describeObject(ours), describeObject(theirs)];
  const first = a.findIndex((line, index) => line !== b[index]);
  const from = first < 0 ? a.length : first;
  expect(a.slice(from, from + 8)).toEqual(b.slice(from, from + 8));
}

export function expectSameAsGnu(source: string, options?: AssembleOptions, flags?: string[]) {
  expectSameObject(objectOf(source, options), gnuObject(source, flags));
}
