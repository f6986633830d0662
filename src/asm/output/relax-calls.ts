// -relax: a `call` whose delay slot discards the return address is a tail call, and becomes a branch if its
// target is near.
import { readWord, writeWord } from "../../base/bytes.js";
import { encodeDisplacement } from "../../isa/encode.js";
import { CONDITION_ALWAYS, hasImmediate, op, op3, rd, rs1, rs2 } from "../../isa/fields.js";
import { INSTRUCTIONS } from "../../isa/instructions.js";
import { G0, O7 } from "../../isa/registers.js";
import { DISP22, fits } from "../fields.js";
import { NOP } from "../sections/layout.js";
import { addressOf, type Position } from "../sections/section.js";

const BRANCH_ALWAYS = INSTRUCTIONS.bicc.opcode | (CONDITION_ALWAYS << 25);

/** These bits of `op3` are clear for the additions, subtractions and logical operations. */
const NOT_PLAIN_ARITHMETIC = 0x28;

function discardsReturnAddress(slot: number): boolean {
  if (op(slot) !== 2 || rs1(slot) === O7 || (!hasImmediate(slot) && rs2(slot) === O7)) return false;
  return (
    op3(slot) === op3(INSTRUCTIONS.restore.opcode) ||
    ((op3(slot) & NOT_PLAIN_ARITHMETIC) === 0 && rd(slot) === O7)
  );
}

/** `or from, %g0, to` */
const copy = (from: number, to: number): number => (INSTRUCTIONS.or.opcode | (to << 25) | (from << 14)) >>> 0;

export function relaxCall(data: Uint8Array, call: Position, distance: number): void {
  const at = addressOf(call);
  if (call.offset + 8 > call.fragment.length || !fits(DISP22, distance)) return;
  const slot = readWord(data, at + 4);
  if (!discardsReturnAddress(slot)) return;
  writeWord(data, at, BRANCH_ALWAYS | encodeDisplacement(22, distance));
  // A branch leaves %o7 alone, so a slot that only restores it from a copy just made is idle.
  const holder = rs1(slot);
  if (
    call.offset >= 4 &&
    holder !== G0 &&
    slot === copy(holder, O7) &&
    readWord(data, at - 4) === copy(O7, holder)
  ) {
    writeWord(data, at + 4, NOP);
  }
}
