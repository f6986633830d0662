// From a place in the text being read back to what the user wrote.
import type { Note, SourceSpan } from "../../base/diagnostics.js";
import type { LineOrigin } from "../preprocessor/options.js";
import {
  type Expansion,
  type FileSource,
  parentOf,
  type Place,
  type Source,
  type SourceFile,
} from "./source.js";

/** Of a long chain of macro calls, this many are shown from each end. */
const CHAIN_ENDS = 4;

interface FileLine {
  file: string;
  line: number;
}

/** `# 12 "start.S"`, as a C preprocessor writes: the next line is line 12 of that file. */
interface LineMarker extends FileLine {
  index: number;
}

interface LineIndex {
  starts: number[];
  markers: LineMarker[];
  markedLines: number[];
}

const lineIndexes = new WeakMap<SourceFile, LineIndex>();
const pieceStarts = new WeakMap<Expansion, number[]>();

/** The index of the last of the sorted numbers that is at most `value`; -1 if there is none. */
function lastAtMost(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function indexLines(file: SourceFile): LineIndex {
  const known = lineIndexes.get(file);
  if (known) return known;
  const starts = [0];
  for (let at = 0; (at = file.original.indexOf("\n", at) + 1) > 0;) starts.push(at);
  const markers = [...file.text.matchAll(/^#[ \t]*(?:line[ \t]+)?(\d+)[ \t]+"([^"\n]*)"/gm)].map((match) => {
    const index = lastAtMost(starts, match.index) + 1;
    const name = match[2].replace(/\\(.)/g, "$1");
    return name === "" ? { index, file: file.name, line: index + 1 } : { index, file: name, line: +match[1] };
  });
  const index = { starts, markers, markedLines: markers.map((marker) => marker.index) };
  lineIndexes.set(file, index);
  return index;
}

/** Counted from 0 in the text as read, whatever the preprocessor or a line marker calls it. */
export function physicalLine(file: SourceFile, offset: number): number {
  return lastAtMost(indexLines(file).starts, offset);
}

export function physicalLineCount(file: SourceFile): number {
  return indexLines(file).starts.length - 1;
}

export function physicalLineText(file: SourceFile, index: number): string {
  const { starts } = indexLines(file);
  return file.original.slice(starts[index], starts[index + 1] - 1);
}

export function logicalLine(file: SourceFile, index: number): FileLine {
  const origin = file.origins?.[index];
  if (origin) return { file: origin.inclusion.file, line: origin.line };
  const { markers, markedLines } = indexLines(file);
  if (markers.length === 0 || index < markedLines[0]) return { file: file.name, line: index + 1 };
  const marker = markers[lastAtMost(markedLines, index)];
  return { file: marker.file, line: marker.line + index - marker.index };
}

/** The stretch of the body that made the text at a place in an expansion. */
function placeInBody(expansion: Expansion, start: number, end: number): Place {
  const { pieces, values, body } = expansion;
  let starts = pieceStarts.get(expansion);
  if (!starts) {
    let next = 0;
    starts = pieces.map(({ content }) => {
      const own = next;
      next += (typeof content === "string" ? content : values[content]).length;
      return own;
    });
    pieceStarts.set(expansion, starts);
  }
  const [first, last] = [lastAtMost(starts, start), lastAtMost(starts, Math.max(start, end - 1))];
  const within = (index: number, offset: number, otherwise: number): number =>
    typeof pieces[index].content === "string" ? pieces[index].start + offset - starts[index] : otherwise;
  return {
    source: body,
    start: within(first, start, pieces[first].start),
    end: within(last, end, pieces[last].end),
  };
}

/** Where the text at a place stands in a file: for a macro, in its definition. */
function placeInFile(place: Place): Place & { source: FileSource } {
  let { source, start, end } = place;
  while (source.kind !== "file") ({ source, start, end } = placeInBody(source, start, end));
  return { source, start, end };
}

/** The line that debuggers show for a place. As in GNU as, all of a macro belongs to the line that called it. */
export function debugLine(place: Place): FileLine {
  let { source, start } = place;
  while (source.kind !== "file") {
    ({ source, start } = source.kind === "macro" ? source.calledAt : placeInBody(source, start, start));
  }
  return logicalLine(source.file, physicalLine(source.file, start));
}

export function isLatin1(place: Place): boolean {
  const { source, start } = placeInFile(place);
  return source.file.origins?.[physicalLine(source.file, start)].inclusion.latin1 ?? source.file.latin1;
}

function lineAround(text: string, offset: number): string {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  return text.slice(start, text.indexOf("\n", offset));
}

/** Moves a span from a line that C macros changed to the line as written: to the same word if it is there. */
function spanAsWritten(span: Required<SourceSpan>, written: string): SourceSpan {
  const { lineText, column, length } = span;
  let shared = 0;
  while (shared < written.length && written[shared] === lineText[shared]) shared++;
  if (column - 1 + length <= shared) return { ...span, lineText: written };
  const found = written.indexOf(lineText.slice(column - 1, column - 1 + length), shared);
  if (found >= 0) return { ...span, lineText: written, column: found + 1 };
  const changed = Math.max(Math.min(shared, column - 1), written.search(/\S/));
  return { ...span, lineText: written, column: changed + 1, length: 1 };
}

interface Site {
  span: SourceSpan;
  source: FileSource;
  origin?: LineOrigin;
}

function siteOf(place: Place): Site {
  const { source, start, end } = placeInFile(place);
  const index = Math.min(physicalLine(source.file, start), physicalLineCount(source.file) - 1);
  const lineText = physicalLineText(source.file, index);
  const column = start - indexLines(source.file).starts[index] + 1;
  const length = Math.max(1, Math.min(end - start, lineText.length - column + 1));
  const span = { ...logicalLine(source.file, index), column, length, lineText };
  const origin = source.file.origins?.[index];
  return { source, origin, span: origin?.expansion ? spanAsWritten(span, origin.expansion.lineText) : span };
}

export function spanOf(place: Place): SourceSpan {
  return siteOf(place).span;
}

function includeNotes({ origin, source }: Site): Note[] {
  const notes: Note[] = [];
  for (let from = origin?.inclusion.includedAt; from; from = from.inclusion.includedAt) {
    notes.push({ message: "included from here", span: { file: from.inclusion.file, line: from.line } });
  }
  if (!source.includedAt) return notes;
  return [...notes, { message: "included from here", span: spanOf(source.includedAt) }];
}

/** The macro calls and includes that led to a place, innermost first. */
function chainOf(place: Place): Note[] {
  const macros = siteOf(place).origin?.expansion?.macros ?? [];
  const notes: Note[] = macros.map(({ name, file, line }) => ({
    message: `the line uses '${name}', defined here`,
    span: { file, line },
  }));
  for (let at: Place | undefined = place; at;) {
    const source: Source = at.source;
    if (source.kind === "file") notes.push(...includeNotes(siteOf(at)));
    else {
      const message =
        source.kind === "macro" ? `in macro '${source.name}', called here` : `in this ${source.name}`;
      notes.push({ message, span: spanOf(source.calledAt) });
    }
    at = parentOf(source);
  }
  if (notes.length <= 2 * CHAIN_ENDS + 1) return notes;
  const skipped = { message: `… and ${notes.length - 2 * CHAIN_ENDS} more levels` };
  return [...notes.slice(0, CHAIN_ENDS), skipped, ...notes.slice(-CHAIN_ENDS)];
}

/** Generated lines can be of any length. */
const LONGEST_EXPANDED_LINE = 200;

/** What a diagnostic shows of a place: its line, what macros made of the line, and how it was reached. */
export function describePlace(place: Place): { span: SourceSpan; details: string[]; notes: Note[] } {
  const { span, origin } = siteOf(place);
  const squeeze = (text: string): string => text.slice(0, LONGEST_EXPANDED_LINE).replace(/\s+/g, " ").trim();
  const read = squeeze(lineAround(place.source.text, Math.min(place.start, place.source.text.length - 1)));
  const expanded = place.source.kind !== "file" || origin?.expansion !== undefined;
  const differs = expanded && !squeeze(span.lineText ?? "").startsWith(read);
  return { span, details: differs ? [`expands to: ${read}`] : [], notes: chainOf(place) };
}
