/** Translates loads and stores. They handle aligned, unmarked RAM or PROM, and give up on the rest. */
import { RAM_BASE } from "../../board/memory-map.js";
import { rd } from "../../isa/fields.js";
import { GUEST, marksOffset } from "../cpu/layout.js";
import { READ_MARKS } from "../cpu/memory.js";
import { opcodeOf } from "../cpu/opcodes.js";
import { readsProm } from "./discover.js";
import { requireFpu } from "./emit-float.js";
import { type Site, check, operands } from "./site.js";
import { type Code, f32, f64, i32, i64, long } from "./wasm.js";

interface Place {
  /** Of the start of RAM or PROM in the arena. */
  readonly start: number;
  readonly index: Code;
}

/** Emits the checks of an access, and says where its bytes are. */
function locate(site: Site, stores: boolean): Place {
  const { environment, word, registers } = site;
  const { size } = opcodeOf(word);
  const [base, extent] = readsProm(site.node)
    ? [0, environment.mappedProm]
    : [RAM_BASE, environment.mappedRam];
  const [a, b] = operands(site);
  // Words are in the host's order, so their parts are reversed. Either way the base drops out.
  const offset = registers.hold(
    "offset",
    size < 4 ? i32.xor(i32.add(a, b), base | (4 - size)) : i32.add(a, i32.sub(b, base)),
  );
  // Sizes are powers of two, so one test covers both the range and the alignment.
  check(site, i32.and(offset, -extent | (size - 1)));
  if (stores || environment.checksLoads) {
    const load = size === 8 ? i32.load16u : i32.load8u;
    const marks = load(marksOffset(environment.memory.ramSize) + base / 4, i32.shr(offset, 2));
    check(site, stores ? marks : i32.and(marks, READ_MARKS * 0x101));
  }
  return { start: GUEST + base, index: offset };
}

const swapHalves = (bits: Code): Code => i64.rotl(bits, long(32n));

export function emitLoad(site: Site): void {
  const { word, registers } = site;
  const { size, signed, usesFpu } = opcodeOf(word);
  if (usesFpu) requireFpu(site);
  const { start, index } = locate(site, false);
  if (usesFpu) {
    if (size === 8) registers.writeDouble(rd(word), f64.fromBits(swapHalves(i64.load(start, index))));
    else registers.writeSingle(rd(word), f32.load(start, index));
  } else if (size === 8) {
    registers.write(rd(word) & 30, i32.load(start, index));
    registers.write(rd(word) | 1, i32.load(start + 4, index));
  } else {
    const narrow = size === 1 ? [i32.load8u, i32.load8s] : [i32.load16u, i32.load16s];
    registers.write(rd(word), (size === 4 ? i32.load : narrow[Number(signed)])(start, index));
  }
}

export function emitStore(site: Site): void {
  const { word, registers } = site;
  const { size, usesFpu } = opcodeOf(word);
  if (usesFpu) requireFpu(site);
  const { start, index } = locate(site, true);
  let store: Code;
  if (usesFpu && size === 8)
    store = i64.store(start, swapHalves(i64.bitsOf(registers.readDouble(rd(word)))), index);
  else if (usesFpu) store = f32.store(start, registers.readSingle(rd(word)), index);
  else if (size === 8)
    store = [
      i32.store(start, registers.read(rd(word) & 30), index),
      i32.store(start + 4, registers.read(rd(word) | 1), index),
    ];
  else store = [i32.store8, i32.store16, i32.store][size >> 1](start, registers.read(rd(word)), index);
  registers.out.push(store);
}
