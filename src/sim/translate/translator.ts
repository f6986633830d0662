/**
 * The default engine. It interprets, and keeps a profile, until some code is hot. It then runs a
 * translation of that code whenever all of it fits before the deadline. docs/translator.md has more.
 */
import type { Interpreter } from "../cpu/interpreter.js";
import { FSR, NPC, PC } from "../cpu/layout.js";
import { ENTRY_POINT, INTERPRETED_MARKS, type Memory, TRANSLATED } from "../cpu/memory.js";
import { Kind, opcodeOf } from "../cpu/opcodes.js";
import { isReturn, setsLink } from "./calls.js";
import { CodeCache, type Entry, MAX_REGIONS, type Region } from "./code-cache.js";
import { DELAYED, EXIT_BITS, KEY, NOT_LINKED, REASON, RECALLED, STOP, Variants } from "./conventions.js";
import { FREE, MAX_SLICE, readClock, startClock } from "./cost.js";
import { isTransfer, rootPosition } from "./discover.js";
import { Dispatcher } from "./dispatcher.js";
import { INEXACT_ACCRUED, settleExceptions } from "./emit-float.js";
import { Cause, type Exit } from "./emit-region.js";
import { COMPUTED, type Environment, type Node, Role } from "./graph.js";
import { EXECUTED, PROCEDURE, Profile, SLOW, TRAPPED, USED_PROM, USED_RAM, VOLATILE } from "./profile.js";

/** Arrivals before code is translated. Translating an instruction costs about as many interpretations. */
const DEFAULT_HEAT = 500;
/** Code that a region has already is interpreted only up to its next entry, so it may wait longer. */
const BRIDGE_PATIENCE = 4;
/** A cache has paid for itself once each of its nodes has run this many times the heat, on average. */
const PAYBACK = 20;
/** The most that emptying the cache too soon can multiply the heat by. */
const MAX_RELUCTANCE = 256;
/** Places whose heat is counted at once. */
const MAX_WARMING = 50_000;
/** An instruction that is rewritten more often than this is left to the interpreter. */
const MAX_REWRITES = 3;

export class Translator {
  private readonly memory: Memory;
  private readonly words: Int32Array;
  private readonly profile: Profile;
  private dispatcher: Dispatcher | undefined;
  /** Absent until something is hot. */
  private cache: CodeCache | undefined;
  private readonly warming = new Map<number, number>();
  private readonly rewrites = new Map<number, number>();
  /** The instruction count when the cache was made, and what the heat is multiplied by. */
  private cacheBirth = 0;
  private reluctance = 1;
  /** The cycle that the clock counts towards. */
  private sliceEnd = 0;
  /** A region has been dropped, which may be on the host's stack. */
  private dropped = false;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly arena: WebAssembly.Memory,
    private readonly heat: number = DEFAULT_HEAT,
  ) {
    this.memory = interpreter.memory;
    this.words = interpreter.state.words;
    this.profile = new Profile(arena.buffer, this.memory.ramSize);
    this.memory.onStaleCode = (address) => this.dropCodeAt(address);
  }

  run(): void {
    const { interpreter, memory, words } = this;
    while (interpreter.counters.cycles < interpreter.deadline) {
      const pc = words[PC >> 2];
      if (!memory.isMapped(pc) || interpreter.interruptDue || interpreter.hooks.instructions.count > 0) {
        interpreter.step();
        if (interpreter.hooks.instructions.count === 0) this.warm(1);
      } else if (!(memory.marks[pc >>> 2] & ENTRY_POINT) || !this.runTranslated()) {
        this.interpret();
        if (words[PC >> 2] !== pc + 4) this.warm(1 / BRIDGE_PATIENCE);
      }
    }
  }

  /** Has the interpreter execute the instruction at pc, which is mapped, and notes what it did. */
  private interpret(): void {
    const { interpreter, memory, profile, words } = this;
    const pc = words[PC >> 2];
    const word = memory.words[pc >>> 2];
    const before = interpreter.counters.instructions;
    interpreter.step();

    let facts = EXECUTED;
    const { kind, size } = opcodeOf(word);
    if (interpreter.counters.instructions === before) {
      facts |= TRAPPED;
    } else if (size !== 0) {
      const { address } = interpreter.unit;
      facts |= memory.isMappedRam(address) ? USED_RAM : memory.isMapped(address) ? USED_PROM : SLOW;
    } else if (kind === Kind.FloatOperation) {
      if (!(words[FSR >> 2] & INEXACT_ACCRUED)) facts |= SLOW;
    } else if (kind === Kind.Call || kind === Kind.Jump) {
      const target = words[NPC >> 2] >>> 0;
      if (setsLink(word) && memory.isMapped(target)) profile.note(target, PROCEDURE);
      if (kind === Kind.Jump && !isReturn(word)) profile.noteTarget(pc, target);
    }
    profile.note(pc, facts);
  }

  /**
   * Counts an arrival at the current instruction, and translates from there when it is hot.
   * `weight` is what the arrival counts for if that would only make a bridge.
   */
  private warm(weight: number): void {
    const { memory, warming, words } = this;
    const pc = words[PC >> 2];
    if (!memory.isMapped(pc)) return;
    const marks = memory.marks[pc >>> 2];
    if (marks & ENTRY_POINT && this.findEntry()) return;
    const isBridge = (marks & TRANSLATED) !== 0 && !(this.profile.at(pc) & PROCEDURE);
    const arrivals = (warming.get(pc) ?? 0) + (isBridge ? weight : 1) / this.reluctance;
    if (warming.size === MAX_WARMING) warming.clear();
    warming.set(pc, arrivals < this.heat ? arrivals : 0);
    if (arrivals < this.heat) return;

    const { pipeline } = this.interpreter;
    const cache = this.cacheWithRoom();
    pipeline.simplifyFor(memory.words[pc >>> 2]);
    cache.add(rootPosition(cache.environment, pc, pipeline.state, words[NPC >> 2] !== pc + 4), isBridge);
  }

  private currentVariant({ environment }: CodeCache): number {
    const { words } = this;
    return environment.variants.of(
      this.interpreter.pipeline.state,
      words[NPC >> 2] !== ((words[PC >> 2] + 4) | 0),
    );
  }

  /** The entry for the processor's current state, whose pc is mapped. */
  private findEntry(): Entry | undefined {
    const cache = this.validCache();
    if (!cache) return undefined;
    const { pipeline } = this.interpreter;
    const pc = this.words[PC >> 2];
    const exact = cache.find(pc, this.currentVariant(cache));
    if (exact || pipeline.idle) return exact;
    pipeline.simplifyFor(this.memory.words[pc >>> 2]);
    return cache.find(pc, this.currentVariant(cache));
  }

  /** Runs translated code for as long as it can. False if the interpreter must go next, at the same pc. */
  private runTranslated(): boolean {
    const { interpreter, words } = this;
    const { counters } = interpreter;
    let entry = this.findEntry();
    const { cache } = this;
    if (!cache || !entry || entry.lookahead >= interpreter.deadline - counters.cycles) return false;
    while (entry && entry.lookahead < interpreter.deadline - counters.cycles) {
      const start = counters.cycles;
      this.sliceEnd = Math.min(Math.ceil(interpreter.deadline), start + MAX_SLICE);
      this.dropped = false;
      startClock(words, this.sliceEnd - start);
      cache.dispatcher.enter(entry.slot, entry.number);

      const reason = words[REASON >> 2];
      if (reason === RECALLED) return true;
      if (reason === NOT_LINKED) {
        entry = this.link(cache);
        continue;
      }
      const region = cache.regions[reason >> EXIT_BITS] as Region;
      const exit = this.takeExit(region, reason);
      if (exit.cause !== Cause.Clock) {
        this.handOver(region, exit);
        return true;
      }
      entry = region.entries.get(exit.node);
    }
    return true;
  }

  /** Takes the state back from translated code that wanted the key at `KEY`, and finds its entry. */
  private link(cache: CodeCache): Entry | undefined {
    const { interpreter, words } = this;
    const pc = words[KEY >> 2];
    const variant = words[(KEY >> 2) + 1];
    readClock(words, FREE, this.sliceEnd, interpreter.counters);
    settleExceptions(words);
    words[PC >> 2] = pc;
    if (!(variant & DELAYED)) words[NPC >> 2] = pc + 4;
    interpreter.pipeline.state = cache.environment.variants.pipelineOf(variant);
    const entry = this.memory.isMapped(pc) ? this.findEntry() : undefined;
    if (entry) cache.dispatcher.link(pc, variant, entry.slot, entry.number);
    else this.warm(1);
    return entry;
  }

  /** Takes the state back from translated code that has stopped at an exit. */
  private takeExit(region: Region, reason: number): Exit {
    const { interpreter, words } = this;
    const exit = region.exits[reason & ((1 << EXIT_BITS) - 1)];
    const { pc, npc, pipeline } = exit.node.at;
    readClock(words, exit.owed, this.sliceEnd, interpreter.counters);
    settleExceptions(words);
    words[PC >> 2] = pc;
    if (npc !== COMPUTED) words[NPC >> 2] = npc;
    interpreter.pipeline.state = pipeline;
    return exit;
  }

  /** Interprets the instruction that a region stopped at, so that there is always progress. */
  private handOver(region: Region, { cause, node }: Exit): void {
    const { interpreter } = this;
    if (interpreter.counters.cycles >= interpreter.deadline || !this.memory.isMapped(node.at.pc)) return;
    this.interpret();
    if (cause === Cause.Instruction && !this.dropped && isAvoidable(node))
      this.countAvoidableExit(region, node);
    else this.warm(1 / BRIDGE_PATIENCE);
  }

  /** When a region's exits have cost as much as translating it, it is translated again. */
  private countAvoidableExit(region: Region, node: Node): void {
    region.avoidable.set(node, (region.avoidable.get(node) ?? 0) + 1);
    if (++region.avoidableTotal < (this.heat * (50 + region.size)) / 200) return;
    const { profile } = this;
    for (const [{ at, version }, count] of region.avoidable) {
      const often = count * 2 * region.avoidable.size >= region.avoidableTotal;
      // If the interpreter has learned nothing new, the same checks would fail again.
      if (often && profile.versionAt(at.pc) === version) profile.note(at.pc, SLOW);
    }
    this.cache?.drop(region);
    this.cacheWithRoom().add(region.root, region.isBridge);
  }

  /** Translated code calls this for one instruction. It answers with a new clock and a key. */
  private stepForRegion(): void {
    const { interpreter, words } = this;
    const cache = this.cache as CodeCache;
    const reason = words[REASON >> 2];
    this.takeExit(cache.regions[reason >> EXIT_BITS] as Region, reason);
    if (interpreter.counters.cycles < interpreter.deadline) this.interpret();

    this.sliceEnd = Math.min(this.sliceEnd, Math.ceil(interpreter.deadline));
    const left = this.sliceEnd - interpreter.counters.cycles;
    const observed = interpreter.hooks.instructions.count > 0;
    if (
      left <= 0 ||
      left > MAX_SLICE ||
      this.dropped ||
      observed ||
      interpreter.interruptDue ||
      !this.holds(cache.environment)
    ) {
      words[REASON >> 2] = RECALLED;
      words[KEY >> 2] = words[(KEY >> 2) + 1] = Number(STOP);
      return;
    }
    startClock(words, left);
    words[KEY >> 2] = words[PC >> 2];
    words[(KEY >> 2) + 1] = this.currentVariant(cache);
  }

  private holds(environment: Environment): boolean {
    const { interpreter, memory } = this;
    return (
      environment.timing === interpreter.timing &&
      environment.mappedRam === memory.mappedRam &&
      environment.mappedProm === memory.mappedProm &&
      (environment.checksLoads || memory.readMarked === 0) &&
      (!environment.entersTraps || interpreter.hooks.traps.count === 0)
    );
  }

  private validCache(): CodeCache | undefined {
    if (this.cache && !this.holds(this.cache.environment)) this.discardCache(this.cache);
    return this.cache;
  }

  private cacheWithRoom(): CodeCache {
    const cache = this.validCache();
    if (cache?.isFull) this.discardCache(cache);
    else if (cache) return cache;
    const { interpreter, memory, profile } = this;
    this.cacheBirth = interpreter.counters.instructions;
    this.dispatcher ??= new Dispatcher(this.arena, MAX_REGIONS, () => this.stepForRegion());
    return (this.cache = new CodeCache(
      {
        ...{ memory, profile, variants: new Variants(), timing: interpreter.timing },
        ...{ mappedRam: memory.mappedRam, mappedProm: memory.mappedProm },
        checksLoads: memory.readMarked > 0,
        entersTraps: interpreter.hooks.traps.count === 0,
      },
      this.dispatcher,
    ));
  }

  /** A program that keeps emptying the cache is better off with less of it translated. */
  private discardCache(cache: CodeCache): void {
    const executed = this.interpreter.counters.instructions - this.cacheBirth;
    const paid = executed > PAYBACK * this.heat * cache.nodeCount;
    this.reluctance = paid ? 1 : Math.min(4 * this.reluctance, MAX_RELUCTANCE);
    cache.clear();
    this.cache = undefined;
    this.dropped = true;
  }

  private dropCodeAt(address: number): void {
    for (const region of this.cache?.regionsAt(address) ?? []) this.cache?.drop(region);
    this.dropped = true;
    if (this.memory.marks[address >>> 2] & INTERPRETED_MARKS) return;
    const count = (this.rewrites.get(address) ?? 0) + 1;
    if (this.rewrites.size === MAX_WARMING) this.rewrites.clear();
    this.rewrites.set(address, count);
    if (count > MAX_REWRITES) this.profile.note(address, VOLATILE);
  }
}

/** Whether a translation made now could get past an instruction that its region stopped at. */
function isAvoidable({ role, word, facts }: Node): boolean {
  if (role !== Role.Translated) return role === Role.Unexplored;
  return !(facts & SLOW) && (!isTransfer(word) || opcodeOf(word).kind === Kind.Jump);
}
