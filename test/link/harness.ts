import { expect } from "vitest";
import { assemble } from "../../src/asm/assemble.js";
import { readWord } from "../../src/base/bytes.js";
import { memoryFiles } from "../../src/base/files.js";
import { renderDiagnostic } from "../../src/base/render-diagnostic.js";
import { writeArchive } from "../../src/elf/archive.js";
import { findSection, loadAddressOf } from "../../src/elf/model.js";
import { readElf } from "../../src/elf/read.js";
import { SymbolIndex } from "../../src/elf/symbol-index.js";
import { link } from "../../src/link/link.js";
import type { LinkInput, LinkOptions } from "../../src/link/options.js";
import { utf8 } from "../support/files.js";

export const RAM = 0x02000000;

export function object(name: string, source: string, debug = false) {
  const { object: bytes, diagnostics } = assemble(
    { name: name.replace(/\.o$/, ".s"), bytes: utf8(`${source}\n`) },
    { debug },
  );
  if (!bytes) throw new Error(diagnostics.map((diagnostic) => renderDiagnostic(diagnostic)).join("\n"));
  return { name, bytes };
}

export const archive = (name: string, members: Record<string, string>) => ({
  name,
  bytes: writeArchive(Object.entries(members).map(([member, source]) => object(member, source))),
});

/** A global label. */
export const def = (name: string) => `.global ${name}; ${name}:`;

type Options = Omit<Partial<LinkOptions>, "script" | "files"> & {
  script?: string;
  files?: Record<string, string | Uint8Array>;
};

/** Strings are sources, which become a.o, b.o and so on. */
export function tryLink(inputs: (string | LinkInput)[], { script, files, ...options }: Options = {}) {
  const result = link({
    ...options,
    inputs: inputs.map((input, index) =>
      typeof input === "string" ? object(`${"abcdefgh"[index]}.o`, input) : input,
    ),
    script: script === undefined ? undefined : { name: "test.ld", bytes: utf8(script) },
    files: memoryFiles(files),
  });
  return {
    ...result,
    messages: result.diagnostics.map((diagnostic) => renderDiagnostic(diagnostic)).join("\n"),
  };
}

/** The messages of a link that must fail. */
export function failure(inputs: (string | LinkInput)[], options?: Options) {
  const { image, messages } = tryLink(inputs, options);
  expect(image).toBeUndefined();
  return messages;
}

/** A link that must succeed without a word, and ways to look into its image. */
export function linked(inputs: (string | LinkInput)[], options?: Options) {
  const result = tryLink(inputs, options);
  expect(result.messages).toBe("");
  const elf = readElf(result.image ?? new Uint8Array(), "image");
  const symbols = new SymbolIndex(elf);
  const section = (name: string) => findSection(elf, name) ?? expect.fail(`there is no section ${name}`);
  return {
    ...result,
    elf,
    section,
    address: (name: string) => symbols.addressOf(name),
    loadAddress: (name: string) => loadAddressOf(elf, elf.sections.indexOf(section(name))),
    names: elf.sections.map(({ name }) => name),
    hex: (name: string) => Buffer.from(section(name).data).toString("hex"),
    text: (name: string) => Buffer.from(section(name).data).toString("latin1"),
    words: (name: string) =>
      Array.from({ length: section(name).size / 4 }, (_, index) => readWord(section(name).data, 4 * index)),
  };
}

/** Links with a script that has only these statements in SECTIONS. */
export const laidOut = (statements: string, inputs: (string | LinkInput)[], options?: Options) =>
  linked(inputs, { script: `SECTIONS { ${statements} }`, ...options });
