/**
 * The hub between regions. Each is a module of its own, and reaches the others through `dispatch`,
 * which looks a key up in the link table and jumps to the entry found. So dropping a region only
 * means clearing that table.
 */
import { LINKS, LINKS_BYTES } from "../cpu/layout.js";
import { CLOCK, KEY, MAX_CALL_DEPTH, NOT_LINKED, REASON, REGION_SIGNATURE, STOP } from "./conventions.js";
import { type WasmFunction, buildModule } from "./wasm-module.js";
import * as wasm from "./wasm.js";
import { I32, I64, i32, i64 } from "./wasm.js";

/** A link is a key, a region's slot and an entry's number, in a hash table with linear probing. */
const LINK_BYTES = 16;
const LINK_SLOT = 8;
const LINK_ENTRY = 12;
const LINK_MASK = LINKS_BYTES - LINK_BYTES;
/** Set in each stored key, where no pc has it, so that an empty link matches none. */
const OCCUPIED = 2;
/** Keeps probe sequences short. */
const MAX_LINKS = LINKS_BYTES / LINK_BYTES / 4;
const VARIANT_STRIDE = 0x9e50;

const TYPE = { region: 0, host: 1, enter: 2 };
const FUNCTION = { step: 0, dispatch: 1 };

function dispatchFunction(): WasmFunction {
  const [clock, key, depth] = [0, 1, 2].map((index) => new wasm.Local(index));
  const locals = new wasm.Locals(3);
  const link = locals.add(I32);
  const [missing, probe] = [Symbol(), Symbol()];
  const variant = i32.wrap(i64.shr(key.get, wasm.long(32n)));
  const stored = i64.load(LINKS, link.get);
  const differs = i64.ne(stored, i64.xor(key.get, wasm.long(BigInt(OCCUPIED))));
  const body = [
    wasm.openBlock(missing),
    wasm.branchRarely(missing, i32.gtu(depth.get, MAX_CALL_DEPTH)),
    link.set(i32.and(i32.add(i32.shl(i32.wrap(key.get), 2), i32.mul(variant, VARIANT_STRIDE)), LINK_MASK)),
    wasm.whenRarely(
      differs,
      wasm.openLoop(probe),
      wasm.branchRarely(missing, i64.eqz(stored)),
      link.set(i32.and(i32.add(link.get, LINK_BYTES), LINK_MASK)),
      wasm.branchRarely(probe, differs),
      wasm.END,
    ),
    wasm.tailCallSlot(
      i32.load(LINKS + LINK_SLOT, link.get),
      clock.get,
      i64.extend(i32.load(LINKS + LINK_ENTRY, link.get)),
      depth.get,
    ),
    wasm.END,
    wasm.when(i64.ne(key.get, wasm.long(STOP)), i64.store(KEY, key.get), i32.store(REASON, NOT_LINKED)),
    wasm.returns(clock.get, wasm.long(STOP)),
  ];
  return { name: "dispatch", type: TYPE.region, locals, body };
}

/** Has the host execute one instruction. Values pass through memory, which is the fastest way. */
function interpretFunction(): WasmFunction {
  const [clock, , reason] = [0, 1, 2].map((index) => new wasm.Local(index));
  const body = [
    i64.store(CLOCK, clock.get),
    i32.store(REASON, reason.get),
    wasm.call(FUNCTION.step),
    i64.load(CLOCK),
    i64.load(KEY),
  ];
  return { name: "interpret", type: TYPE.region, locals: new wasm.Locals(3), body };
}

/** Runs from an entry until something stops. A return with no caller on the host's stack ends up here. */
function enterFunction(): WasmFunction {
  const [slot, entry] = [0, 1].map((index) => new wasm.Local(index));
  const locals = new wasm.Locals(2);
  const [clock, key] = [locals.add(I64), locals.add(I64)];
  const again = Symbol();
  const body = [
    [wasm.callSlot(slot.get, i64.load(CLOCK), i64.extend(entry.get), 0), key.set(), clock.set()],
    wasm.openLoop(again),
    wasm.when(
      i64.ne(key.get, wasm.long(STOP)),
      wasm.call(FUNCTION.dispatch, clock.get, key.get, 0),
      key.set(),
      clock.set(),
      wasm.branch(again),
    ),
    wasm.END,
    i64.store(CLOCK, clock.get),
  ];
  return { name: "enter", type: TYPE.enter, locals, body };
}

let sharedModule: WebAssembly.Module | undefined;

export class Dispatcher {
  /** Runs translated code, from the entry with this number in the region in this slot. */
  readonly enter: (slot: number, entry: number) => void;
  private readonly table: WebAssembly.Table;
  private readonly imports: WebAssembly.Imports;
  private readonly links: Int32Array;
  private occupied: number[] = [];

  /** Translated code calls `step` to have one instruction interpreted. */
  constructor(memory: WebAssembly.Memory, slots: number, step: () => void) {
    sharedModule ??= buildModule({
      types: [REGION_SIGNATURE, { parameters: [], results: [] }, { parameters: [I32, I32], results: [] }],
      imports: [{ name: "step", type: TYPE.host }],
      importsTable: true,
      functions: [dispatchFunction(), interpretFunction(), enterFunction()],
    });
    this.table = new WebAssembly.Table({ element: "anyfunc", initial: slots });
    const { exports } = new WebAssembly.Instance(sharedModule, { host: { memory, table: this.table, step } });
    this.enter = exports.enter as Dispatcher["enter"];
    this.imports = { host: { memory, dispatch: exports.dispatch, interpret: exports.interpret } };
    this.links = new Int32Array(memory.buffer, LINKS, LINKS_BYTES / 4);
  }

  install(slot: number, module: WebAssembly.Module): void {
    this.table.set(slot, new WebAssembly.Instance(module, this.imports).exports.region);
  }

  remove(slot: number): void {
    this.table.set(slot, null);
    this.unlinkAll();
  }

  link(pc: number, variant: number, slot: number, entry: number): void {
    if (this.occupied.length === MAX_LINKS) this.unlinkAll();
    const { links } = this;
    let index = (((pc << 2) + Math.imul(variant, VARIANT_STRIDE)) & LINK_MASK) / 4;
    for (; links[index] !== 0; index = (index + LINK_BYTES / 4) % links.length) {
      if (links[index] === (pc | OCCUPIED) && links[index + 1] === variant) return;
    }
    links.set([pc | OCCUPIED, variant, slot, entry], index);
    this.occupied.push(index);
  }

  /** Links come back one by one, as they are missed. */
  unlinkAll(): void {
    for (const index of this.occupied) this.links[index] = this.links[index + 1] = 0;
    this.occupied = [];
  }
}
