/**
 * Turns an analysed region into a WebAssembly function: the edges between instructions, the clock,
 * calls, and exits.
 *
 * The clock is not charged at each instruction. Each node has a fixed amount that the clock owes
 * there, and an edge charges only if it arrives owing something else. Where the clock is checked,
 * it has been charged the lookahead in advance, so the check is of its sign.
 */
import { ICC_KIND, NPC } from "../cpu/layout.js";
import { type Analysis, type Facts, loopRegisters } from "./analysis.js";
import { ControlFlow } from "./control-flow.js";
import { DELAYED, EXIT_BITS, MAX_CALL_DEPTH, REASON, REGION_SIGNATURE, STOP } from "./conventions.js";
import { type Cost, FREE, plus, prepaid, settle } from "./cost.js";
import { type Diamond, emitDiamond, findDiamond } from "./diamonds.js";
import { CODES, EVERYTHING, Form } from "./effects.js";
import { emitInstruction } from "./emit-instruction.js";
import { emitTrapEntry, trapsDisabled } from "./emit-system.js";
import {
  COMPUTED,
  type Edge,
  type Environment,
  type Node,
  type Position,
  Role,
  Route,
  isDelayed,
} from "./graph.js";
import type { Item } from "./loops.js";
import { type Known, Registers, nothingKnown } from "./registers.js";
import type { Site } from "./site.js";
import { buildModule } from "./wasm-module.js";
import * as wasm from "./wasm.js";
import { type Code, i32, i64 } from "./wasm.js";

export const enum Cause {
  /** Too little time is left. */
  Clock,
  /** A check of the instruction failed, or it is not translated. */
  Instruction,
  /** Anything else. */
  Other,
}

/** A place where the region hands over to the host, just before a node. */
export interface Exit {
  readonly cause: Cause;
  readonly node: Node;
  readonly owed: Cost;
}

export interface EntryPoint {
  readonly node: Node;
  /** What the function is given to start there. */
  readonly number: number;
  /** It gets nowhere unless more than this many cycles are left. */
  readonly lookahead: number;
}

interface Translation {
  /** It imports `dispatch` and `interpret`, and exports `region`. */
  readonly module: WebAssembly.Module;
  readonly entries: readonly EntryPoint[];
  readonly exits: readonly Exit[];
}

const FUNCTION = { dispatch: 0, interpret: 1, self: 2 };

/** The state in which code reaches a node, or in which the node starts. */
interface Arrival {
  readonly known: Known;
  readonly owed: Cost;
  /** A rare path adapts to the others, and has no say in the state that the node starts in. */
  readonly rare: boolean;
}

/** `slot` is where the function will be in the dispatcher's table. */
export function emitRegion(environment: Environment, analysis: Analysis, slot: number): Translation {
  return new RegionEmitter(environment, analysis, slot).emit();
}

class RegionEmitter {
  private readonly clock = new wasm.Local(0);
  private readonly key = new wasm.Local(1);
  private readonly depth = new wasm.Local(2);
  private readonly locals = new wasm.Locals(REGION_SIGNATURE.parameters.length);
  private readonly detour = this.locals.add(wasm.I32);
  private readonly registers = new Registers(this.locals);
  private readonly flow: ControlFlow;
  /** The first block gives an exit's number; the second continues at `key` in another region. */
  private readonly exitLabel = Symbol();
  private readonly dispatchLabel = Symbol();
  private readonly exits: Exit[] = [];
  private readonly arrivals = new Map<Facts, Arrival[]>();
  private readonly starts = new Map<Facts, Arrival>();
  /** The arms of diamonds, which are emitted with their branches. */
  private readonly absorbed = new Set<Facts>();
  /** Work that has to wait until every node's starting state is known. */
  private readonly deferred: (() => void)[] = [];

  constructor(
    private readonly environment: Environment,
    private readonly analysis: Analysis,
    private readonly slot: number,
  ) {
    this.flow = new ControlFlow(analysis, this.detour);
  }

  emit(): Translation {
    const { clock, key, depth, detour, flow, locals } = this;
    const nodes = flow.layOut(
      (node, following) => this.emitNode(this.analysis.factsOf(node), following),
      (goal) => this.resume(goal, true),
    );
    for (const finish of this.deferred) finish();
    const body = [
      detour.set(i32.wrap(key.get)),
      [wasm.openBlock(this.exitLabel, wasm.I32), wasm.openBlock(this.dispatchLabel), nodes, wasm.END],
      [wasm.tailCall(FUNCTION.dispatch, clock.get, key.get, depth.get), wasm.END],
      [
        detour.set(),
        i32.store(REASON, i32.or(detour.get, this.slot << EXIT_BITS)),
        clock.get,
        wasm.long(STOP),
      ],
    ];
    const module = buildModule({
      types: [REGION_SIGNATURE],
      imports: [
        { name: "dispatch", type: 0 },
        { name: "interpret", type: 0 },
      ],
      importsTable: false,
      functions: [{ name: "region", type: 0, locals, body }],
    });
    const entries = flow.goals.flatMap(({ node, lookahead, isEntry }, number) =>
      isEntry ? [{ node, number, lookahead }] : [],
    );
    return { module, entries, exits: this.exits };
  }

  private addExit(cause: Cause, node: Node, owed: Cost): number {
    return this.exits.push({ cause, node, owed }) - 1;
  }

  private exitIf(condition: Code, exit: number): Code {
    return [wasm.int(exit), wasm.branchRarely(this.exitLabel, condition), wasm.DROP];
  }

  private checkClock({ node, lookahead }: Facts): Code {
    return this.exitIf(
      i64.ge(this.clock.get, wasm.long(0n)),
      this.addExit(Cause.Clock, node, prepaid(lookahead)),
    );
  }

  private startOf(facts: Facts): Arrival {
    const all = this.arrivals.get(facts) ?? [];
    const usual = all.every(({ rare }) => rare) ? all : all.filter(({ rare }) => !rare);
    const known =
      facts.isHeader || facts.isEntry || usual.length === 0 ? nothingKnown() : { ...usual[0].known };
    if (facts.isHeader) known.integers = loopRegisters(this.analysis, facts);
    else if (facts.arrivals > 1) {
      known.integers = usual.reduce(
        (set, arrival) => set & arrival.known.integers,
        usual.length > 0 ? facts.live : 0,
      );
      for (const arrival of all) {
        known.singles &= arrival.known.singles;
        known.doubles &= arrival.known.doubles;
        known.facts &= arrival.known.facts;
      }
    }
    const owed = facts.checksClock || usual.length === 0 ? prepaid(facts.lookahead) : usual[0].owed;
    return { known, owed, rare: facts.node.at.retried };
  }

  private emitNode(facts: Facts, following: Item | undefined): Code {
    const { registers } = this;
    const { node } = facts;
    if (this.absorbed.has(facts)) return [];
    const start = this.startOf(facts);
    this.starts.set(facts, start);
    const clockCheck = facts.checksClock ? this.checkClock(facts) : [];
    let exit: number | undefined;
    const exitIf = (condition: Code): Code =>
      this.exitIf(condition, (exit ??= this.addExit(Cause.Instruction, node, start.owed)));
    const piece = (known: Known, emit: () => void): Code => {
      Object.assign(registers, { out: [], known, visible: facts.visibleAfter });
      emit();
      return registers.out;
    };

    const [slowLabel, trapLabel] = [Symbol(), Symbol()];
    const giveUpIf = (condition: Code): Code =>
      node.slow ? wasm.branchRarely(slowLabel, condition) : exitIf(condition);
    const trapType = (): wasm.Local => registers.local("trap type");
    const trapIf = (condition: Code, type: Code): Code =>
      node.trap ? [trapType().set(type), wasm.branchRarely(trapLabel, condition)] : giveUpIf(condition);
    let code = piece({ ...start.known }, () => {
      if (node.role !== Role.Translated) return void registers.out.push(giveUpIf(wasm.int(1)));
      const site = {
        environment: this.environment,
        node,
        word: node.word,
        registers,
        form: facts.form,
        giveUpIf,
        trapIf,
      };
      const diamond = findDiamond(this.analysis, facts);
      if (diamond) return this.crossDiamond(site, facts, diamond, start);
      const fallsInto = node.slow || node.trap ? undefined : following;
      emitInstruction(
        site,
        (index, isLast) => this.follow(facts, node.edges[index], start, isLast ? fallsInto : undefined),
        (npc) => this.returnFromTrap(node.edges[0], start.owed, npc),
      );
    });
    const { trap, slow } = node;
    if (trap) {
      const entry = piece(nothingKnown(), () => {
        registers.visible = EVERYTHING;
        registers.out.push(exitIf(trapsDisabled()));
        emitTrapEntry(registers, node.at, trapType().get);
        this.follow(facts, trap, { ...start, rare: true }, undefined);
      });
      code = [wasm.openBlock(trapLabel), code, wasm.END, entry];
    }
    if (slow) code = [wasm.openBlock(slowLabel), code, wasm.END, this.interpret(facts, slow, start.owed)];
    return [clockCheck, code];
  }

  private crossDiamond(site: Site, from: Facts, diamond: Diamond, start: Arrival): void {
    const { taken, untaken } = diamond;
    for (const step of [...taken.steps, ...untaken.steps]) this.absorbed.add(step);
    const condition = emitDiamond(site, diamond, this.analysis.factsOf(untaken.edge.node as Node));
    this.registers.out.push(settle(this.clock, taken.edge.cost, untaken.edge.cost, condition));
    this.follow(from, untaken.edge, start, undefined);
  }

  private follow(from: Facts, edge: Edge, start: Arrival, following: Item | undefined): void {
    const { registers, clock } = this;
    const owed = plus(start.owed, edge.cost);
    if (edge.route !== Route.Stay) {
      const key = this.keyOf(edge.to);
      registers.out.push(
        settle(clock, owed, FREE),
        this.key.set(key),
        this.leave(from, edge, start.rare, following),
      );
      return;
    }
    const to = this.analysis.factsOf(edge.node as Node);
    const arrival = this.flow.needsDetour(from, to.node)
      ? [settle(clock, owed, FREE), this.expect(to, { known: nothingKnown(), owed, rare: true }, false)]
      : this.expect(to, { known: { ...registers.known }, owed, rare: start.rare }, true);
    registers.out.push(arrival, this.flow.goTo(from, to, following));
  }

  /** Notes an arrival. If `adapts`, the code returned brings it to the state that the node starts in. */
  private expect(to: Facts, arrival: Arrival, adapts: boolean): Code {
    this.arrivals.set(to, [...(this.arrivals.get(to) ?? []), arrival]);
    const code: Code[] = [];
    if (!adapts) return code;
    this.deferred.push(() => {
      const { known, owed } = this.starts.get(to) as Arrival;
      code.push(
        settle(this.clock, arrival.owed, owed),
        this.registers.load(known.integers & ~arrival.known.integers),
      );
    });
    return code;
  }

  /** Takes up the region at a node, with nothing cached and the clock owing nothing. */
  private resume(to: Facts, rare: boolean): Code {
    const owed = prepaid(to.lookahead);
    const code = [this.registers.findWindow()];
    if (to.live & CODES && to.form !== Form.Unknown) {
      const kind = i32.load(ICC_KIND);
      const differs = to.form & 1 ? i32.ne(i32.or(kind, 1), to.form) : i32.ne(kind, to.form);
      code.push(this.exitIf(differs, this.addExit(Cause.Other, to.node, FREE)));
    }
    code.push(settle(this.clock, FREE, owed), to.checksClock ? [] : this.checkClock(to));
    return [code, this.expect(to, { known: nothingKnown(), owed, rare }, true)];
  }

  private variantOf(at: Position): bigint {
    return BigInt(this.environment.variants.of(at.pipeline, isDelayed(at))) << 32n;
  }

  private keyOf(at: Position): Code {
    if (at.pc !== COMPUTED) return wasm.long(this.variantOf(at) | BigInt(at.pc));
    return i64.or(i64.extend(this.registers.readWord(NPC)), wasm.long(this.variantOf(at)));
  }

  /** Goes to `key` by the edge's route, with the clock owing nothing. */
  private leave(from: Facts, edge: Edge, rare: boolean, following: Item | undefined): Code {
    const { clock, key, depth } = this;
    if (edge.route === Route.Return) return wasm.returns(clock.get, key.get);
    if (edge.route === Route.Jump) return wasm.branch(this.dispatchLabel);
    const invoke = (callee: number, argument: Code): Code => [
      wasm.call(callee, clock.get, argument, i32.add(depth.get, 1)),
      key.set(),
      clock.set(),
    ];
    const root = this.analysis.order[0].node.at;
    const recurses =
      edge !== from.node.slow &&
      edge.to.pc === root.pc &&
      edge.to.pipeline === root.pipeline &&
      !isDelayed(root);
    const viaDispatcher = invoke(FUNCTION.dispatch, key.get);
    const call = recurses
      ? wasm.either(i32.ltu(depth.get, MAX_CALL_DEPTH), invoke(FUNCTION.self, wasm.long(0n)), viaDispatcher)
      : viaDispatcher;
    return [call, this.carryOn(from, edge, rare, following)];
  }

  /** After other code has run: goes on in this region if `key` is the one expected. */
  private carryOn(from: Facts, { node }: Edge, rare: boolean, following: Item | undefined): Code {
    if (!node) return wasm.branch(this.dispatchLabel);
    const to = this.analysis.factsOf(node);
    const { at } = node;
    const checks = [wasm.branchRarely(this.dispatchLabel, i64.ne(this.key.get, this.keyOf(at)))];
    if (isDelayed(at) && at.npc !== COMPUTED)
      checks.push(wasm.branchRarely(this.dispatchLabel, i32.ne(i32.load(NPC), at.npc)));
    const arrival = this.flow.needsDetour(from, node)
      ? this.expect(to, { known: nothingKnown(), owed: FREE, rare: true }, false)
      : this.resume(to, rare);
    return [checks, arrival, this.flow.goTo(from, to, following)];
  }

  private interpret(from: Facts, edge: Edge, owed: Cost): Code {
    const { clock, key } = this;
    const reason = (this.slot << EXIT_BITS) | this.addExit(Cause.Other, from.node, owed);
    const rare = from.node.role === Role.Translated;
    return [
      [wasm.call(FUNCTION.interpret, clock.get, wasm.long(0n), reason), key.set(), clock.set()],
      edge.route === Route.Stay
        ? this.carryOn(from, edge, rare, undefined)
        : this.leave(from, edge, rare, undefined),
    ];
  }

  private returnFromTrap({ cost, to }: Edge, owed: Cost, npc: Code): void {
    const { registers, clock } = this;
    const pc = registers.readWord(NPC);
    const delayed = i64.shl(i64.extend(i32.mul(i32.ne(npc, i32.add(pc, 4)), DELAYED)), wasm.long(32n));
    registers.out.push(
      settle(clock, plus(owed, cost), FREE),
      i32.store(NPC, npc),
      wasm.returns(clock.get, i64.or(this.keyOf(to), delayed)),
    );
  }
}
