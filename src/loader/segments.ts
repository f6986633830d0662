import { ByteWriter } from "../base/bytes.js";
import { type SourceSpan, fail } from "../base/diagnostics.js";
import { hex } from "../base/units.js";
import type { Segment } from "../board/program.js";

/** Bytes for an address, and where in the file they came from. */
export interface Piece extends Segment {
  span: SourceSpan;
}

export const endOf = ({ address, bytes }: Segment): number => address + bytes.length;

/** Sorts pieces and joins those that touch. Two for one address are an error. */
export function joinPieces(pieces: Piece[]): Segment[] {
  const runs: { address: number; writer: ByteWriter }[] = [];
  let end = -1;
  for (const piece of pieces.filter(({ bytes }) => bytes.length > 0).sort((a, b) => a.address - b.address)) {
    const { address, span } = piece;
    if (address < end) fail(`address ${hex(address)} is given contents twice`, { span });
    if (address > end) runs.push({ address, writer: new ByteWriter() });
    runs[runs.length - 1].writer.bytes(piece.bytes);
    end = endOf(piece);
    if (end > 2 ** 32) fail(`the data at ${hex(address)} runs past the end of the address space`, { span });
  }
  return runs.map(({ address, writer }) => ({ address, bytes: writer.finish() }));
}
