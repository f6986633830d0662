import { DiagnosticError, error } from "../../base/diagnostics.js";
import { type NamedBytes, dirName, joinPath } from "../../base/files.js";
import { type DecodedText, decodeText } from "../../base/text.js";
import { formatCount, formatSize } from "../../base/units.js";
import { FatalError } from "./expand.js";
import { MAX_INCLUDES, MAX_INCLUDE_DEPTH, MAX_TEXT_SIZE } from "./limits.js";
import { LineReader, type LogicalLine, spanIn } from "./lines.js";
import type { PreprocessOptions } from "./options.js";

/** What follows #include. */
export interface HeaderName {
  name: string;
  angled: boolean;
  /** For #include_next: search on from the folder that gave the current file. */
  next?: boolean;
}

interface OpenFile {
  reader: LineReader;
  /** Where it really is; #line can give its inclusion another name. */
  path: string;
  /** The index of the include path that gave it; -1 if none did. */
  pathIndex: number;
}

/** The files being read, innermost last. */
export class IncludeStack {
  readonly open: OpenFile[] = [];
  readonly decoded = new Map<string, DecodedText>();
  /** Of the files that said `#pragma once`. By content, since one file can have many paths. */
  private readonly onceOnly = new Set<string>();
  private count = 0;
  private size = 0;

  constructor(
    source: NamedBytes,
    private readonly options: PreprocessOptions,
  ) {
    this.push(decodeText(source.bytes), source.name, -1);
  }

  get current(): OpenFile {
    return this.open[this.open.length - 1];
  }

  markOnce(): void {
    this.onceOnly.add(this.decoded.get(this.current.path)?.text ?? "");
  }

  find(header: HeaderName, beside = dirName(this.current.path)): Omit<OpenFile, "reader"> | undefined {
    const folders = [beside, ...(this.options.includePaths ?? [])];
    const first = header.next ? this.current.pathIndex + 2 : Number(header.angled);
    for (let at = first; at < folders.length; at++) {
      const path = joinPath(folders[at], header.name);
      if (this.options.files.exists(path)) return { path, pathIndex: at - 1 };
    }
    return undefined;
  }

  include(header: HeaderName, line: LogicalLine, beside?: string): void {
    const refuse = (message: string, help?: string): never => {
      throw new FatalError([error(message, { span: spanIn(line), help })]);
    };
    const { path, pathIndex } =
      this.find(header, beside) ?? refuse(`cannot find '${header.name}'`, "name its folder with -I");
    if (this.open.length > MAX_INCLUDE_DEPTH) {
      refuse(`#include is nested more than ${MAX_INCLUDE_DEPTH} deep`, "does a header include itself?");
    }
    if (++this.count > MAX_INCLUDES) refuse(`more than ${formatCount(MAX_INCLUDES)} files are included`);
    let content = this.decoded.get(path);
    try {
      content ??= decodeText(this.options.files.read(path));
    } catch (thrown) {
      if (thrown instanceof DiagnosticError) refuse(thrown.message);
      throw thrown;
    }
    this.decoded.set(path, content);
    if (this.onceOnly.has(content.text)) return;
    this.size += content.text.length;
    if (this.size > MAX_TEXT_SIZE)
      refuse(`the included files come to more than ${formatSize(MAX_TEXT_SIZE)}`);
    this.push(content, path, pathIndex, line);
  }

  private push(
    { text, encoding }: DecodedText,
    path: string,
    pathIndex: number,
    includedAt?: LogicalLine,
  ): void {
    const reader = new LineReader(text, { file: path, latin1: encoding === "latin1", includedAt });
    this.open.push({ reader, path, pathIndex });
  }
}
