/** Builds a region's graph: the code that has run and that can be reached from one position. */
import { CONDITION_ALWAYS, CONDITION_NEVER, annuls, condition, transferTarget } from "../../isa/fields.js";
import { AREA, Pipeline } from "../../isa/timing.js";
import { areaOf } from "../cpu/areas.js";
import { Counters, chargeInstruction, chargeTrap, chargeWaits } from "../cpu/counters.js";
import { fpopOf } from "../cpu/fpops.js";
import { DIVERT_READS, PROBED } from "../cpu/memory.js";
import { Kind, opcodeOf } from "../cpu/opcodes.js";
import { inlinedSize, isCall, isReturn, knownWord, returnAddress } from "./calls.js";
import { FREE } from "./cost.js";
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
import { EXECUTED, SLOW, TRAPPED, USED_PROM, USED_RAM, VOLATILE } from "./profile.js";

/** The host's compiler takes more than linear time, and a bigger region gains little. */
const MAX_NODES = 1200;
/** A call through a pointer is compared with at most this many callees to inline. */
const MAX_INLINED_TARGETS = 3;

const TRANSFERS = new Set([Kind.Branch, Kind.FloatBranch, Kind.Call, Kind.Jump, Kind.ReturnFromTrap]);
const LEFT_TO_INTERPRETER = new Set([
  Kind.Illegal,
  Kind.Coprocessor,
  Kind.Tagged,
  Kind.Atomic,
  Kind.LoadFsr,
  Kind.StoreFsr,
  Kind.StoreQueue,
]);
const TRAPS_OFTEN = new Set([Kind.Save, Kind.Restore, Kind.TrapOnCondition]);

export function isTransfer(word: number): boolean {
  return TRANSFERS.has(opcodeOf(word).kind);
}

/** Whether a load is translated for PROM, and not for RAM. */
export function readsProm({ word, facts }: Node): boolean {
  const { kind } = opcodeOf(word);
  return (kind === Kind.Load || kind === Kind.FloatLoad) && (facts & (USED_PROM | USED_RAM)) === USED_PROM;
}

/** The start of straight-line code. */
function plain(pc: number, pipeline: number, frame: Position["frame"]): Position {
  const npc = pc === COMPUTED ? COMPUTED : pc + 4;
  return { pc, npc, pipeline, frame, route: Route.Stay, returnTo: 0, retried: false };
}

export function rootPosition(
  environment: Environment,
  pc: number,
  pipeline: number,
  delayed: boolean,
): Position {
  const start = plain(pc, pipeline, undefined);
  if (!delayed) return start;
  return {
    ...start,
    npc: COMPUTED,
    route: isReturn(knownWord(environment, pc - 4)) ? Route.Return : Route.Jump,
  };
}

/** The nodes, root first. The region jumps to, and so leaves out, positions that `isTaken` claims. */
export function discover(
  environment: Environment,
  root: Position,
  isTaken: (at: Position) => boolean,
): Node[] {
  return new Discovery(environment, isTaken).from(root);
}

class Discovery {
  private readonly nodes = new Map<string, Node>();
  private readonly pipeline = new Pipeline();
  private readonly calleeSizes = new Map<number, number>();
  private inlined = 0;

  constructor(
    private readonly environment: Environment,
    private readonly isTaken: (at: Position) => boolean,
  ) {}

  from(root: Position): Node[] {
    this.nodeAt(root);
    for (const node of this.nodes.values()) this.connect(node);
    return [...this.nodes.values()];
  }

  private nodeAt(at: Position): Node | undefined {
    const name = `${at.pc} ${at.npc} ${at.pipeline} ${at.route} ${at.returnTo} ${at.retried}${at.frame?.name ?? ""}`;
    const known = this.nodes.get(name);
    if (known) return known;
    const isBoundary = this.nodes.size > 0 && !isDelayed(at) && at.route === Route.Stay;
    if (isBoundary && (this.nodes.size >= MAX_NODES || (!at.frame && this.isTaken(at)))) return undefined;

    const { memory, profile } = this.environment;
    const mapped = memory.isMapped(at.pc);
    const word = mapped ? memory.words[at.pc >>> 2] : 0;
    const facts = mapped ? profile.at(at.pc) : VOLATILE;
    const version = mapped ? profile.versionAt(at.pc) : 0;
    const role = this.roleOf(at, word, facts);
    const node: Node = { at, word, role, facts, version, edges: [], slow: undefined, trap: undefined };
    this.nodes.set(name, node);
    return node;
  }

  private roleOf(at: Position, word: number, facts: number): Role {
    const marks = this.environment.memory.marks[at.pc >>> 2];
    if (facts & VOLATILE || marks & DIVERT_READS) return Role.Untranslatable;
    if (!(facts & EXECUTED)) return Role.Unexplored;
    const { kind, alternate } = opcodeOf(word);
    if (isTransfer(word)) {
      // Of the couples of transfers, only the one that ends every trap handler is worth having.
      const inSlot = isDelayed(at) || at.route !== Route.Stay;
      const translatable = kind === Kind.ReturnFromTrap ? at.npc === COMPUTED : !inSlot;
      return translatable && !(marks & PROBED) ? Role.Translated : Role.Untranslatable;
    }
    const unimplemented = kind === Kind.FloatOperation && !fpopOf(word);
    return marks & PROBED || alternate || unimplemented || LEFT_TO_INTERPRETER.has(kind)
      ? Role.Interpreted
      : Role.Translated;
  }

  private connect(node: Node): void {
    if (node.role === Role.Unexplored || node.role === Role.Untranslatable) return;
    const { kind } = opcodeOf(node.word);
    if (kind === Kind.Branch || kind === Kind.FloatBranch) return this.connectBranch(node);
    if (kind === Kind.Call || kind === Kind.Jump) return this.connectJump(node);
    if (kind === Kind.ReturnFromTrap) {
      node.edges.push(this.transfer(node, { ...plain(COMPUTED, 0, undefined) }, Route.Return));
      return;
    }
    const { at } = node;
    const edge = this.transfer(node, plain(at.npc, 0, at.frame), at.route);
    if (node.role === Role.Translated) node.edges.push(edge);
    if (node.role === Role.Interpreted || node.facts & SLOW) node.slow = { ...edge, cost: FREE };
    const traps = node.role === Role.Translated && node.facts & TRAPPED && TRAPS_OFTEN.has(kind);
    if (traps && this.environment.entersTraps && !at.retried)
      this.connectTrap(node, kind !== Kind.TrapOnCondition);
  }

  private connectBranch(node: Node): void {
    const { word, at } = node;
    const target = transferTarget(word, at.pc);
    const slot = (npc: number): Edge => this.transfer(node, { ...plain(at.npc, 0, at.frame), npc });
    const skip = (pc: number): Edge => this.transfer(node, plain(pc, 0, at.frame), Route.Stay, true);
    const always = condition(word) === CONDITION_ALWAYS;
    if (!always) node.edges.push(annuls(word) ? skip(at.npc + 4) : slot(at.npc + 4));
    if (condition(word) !== CONDITION_NEVER)
      node.edges.push(always && annuls(word) ? skip(target) : slot(target));
  }

  private connectJump(node: Node): void {
    const { environment } = this;
    const { word, at } = node;
    const slotWord = knownWord(environment, at.npc);
    const slot = (change: Partial<Position>): void => {
      node.edges.push(this.transfer(node, { ...plain(at.npc, 0, at.frame), ...change }));
    };
    const direct = opcodeOf(word).kind === Kind.Call;
    const targets = direct ? [transferTarget(word, at.pc)] : environment.profile.targetsOf(at.pc);

    if (isCall(word, slotWord)) {
      const returnTo = returnAddress(environment, at.pc);
      const frame = { returnTo, outer: at.frame, name: `${at.frame?.name ?? ""} ${returnTo}` };
      const inlined =
        targets.length <= MAX_INLINED_TARGETS ? targets.filter((target) => this.inlines(target)) : [];
      for (const npc of inlined) slot({ npc, frame });
      if (!direct || inlined.length === 0)
        slot({ npc: direct ? targets[0] : COMPUTED, route: Route.Call, returnTo });
    } else if (opcodeOf(slotWord).kind === Kind.ReturnFromTrap || (isReturn(word) && !at.frame)) {
      slot({ npc: COMPUTED, route: Route.Return });
    } else {
      if (isReturn(word) && at.frame) slot({ npc: at.frame.returnTo, frame: at.frame.outer });
      else for (const npc of targets) slot({ npc });
      // Otherwise a new target stops the region, so that the interpreter learns of it.
      if (!direct && (node.facts & SLOW || node.edges.length === 0))
        slot({ npc: COMPUTED, route: Route.Jump });
    }
  }

  private inlines(callee: number): boolean {
    const size = this.calleeSizes.get(callee) ?? inlinedSize(this.environment, callee);
    this.calleeSizes.set(callee, size);
    if (this.inlined + size > MAX_NODES / 2) return false;
    this.inlined += size;
    return true;
  }

  /** A handler is called like a procedure. It returns to the instruction, or to the next. */
  private connectTrap(node: Node, retries: boolean): void {
    const { at } = node;
    const cost = this.wait(node);
    chargeTrap(cost, this.pipeline, this.fetchCycles(node));
    const to = plain(COMPUTED, this.pipeline.state, undefined);
    if (retries || at.route === Route.Stay) {
      const resumed = retries ? { ...at, pipeline: 0, retried: true } : plain(at.npc, 0, at.frame);
      node.trap = { cost, route: Route.Call, to, node: this.nodeAt(resumed) };
    } else {
      // A system call in the delay slot of a return: the handler returns in this region's place.
      node.trap = { cost, route: Route.Jump, to, node: undefined };
    }
  }

  /** The edge along which `node` completes. It supplies the pipeline state of `next`. */
  private transfer(node: Node, next: Position, route: Route = Route.Stay, annulsSlot: boolean = false): Edge {
    const { word, at } = node;
    const cost = this.wait(node);
    const data = this.environment.timing.data(word, readsProm(node) ? AREA.prom : AREA.ram);
    chargeInstruction(cost, this.pipeline, word, this.fetchCycles(node), data, annulsSlot);
    const to = { ...next, pipeline: this.pipeline.state };
    if (route === Route.Call) return { cost, route, to, node: this.nodeAt(plain(at.returnTo, 0, at.frame)) };
    const target = route === Route.Stay ? this.nodeAt(to) : undefined;
    return { cost, route: route === Route.Stay && !target ? Route.Jump : route, to, node: target };
  }

  private wait(node: Node): Counters {
    const cost = new Counters();
    this.pipeline.state = node.at.pipeline;
    chargeWaits(cost, this.pipeline, node.word, this.fetchCycles(node));
    return cost;
  }

  private fetchCycles({ at }: Node): number {
    return this.environment.timing.fetch(areaOf(at.pc));
  }
}
