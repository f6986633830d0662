/** What emission needs to know about each node, found by walking the region's graph. */
import { Kind, opcodeOf } from "../cpu/opcodes.js";
import {
  CODES,
  EVERYTHING,
  type Effects,
  Form,
  GLOBALS_AND_CODES,
  OUTS,
  OUTS_TO_INS,
  effectsOf,
  formOf,
} from "./effects.js";
import { type Node, Role, Route, edgesOf, leavesRegion } from "./graph.js";
import { type Item, type Loop, findLoops, firstNode, isLoop } from "./loops.js";

/** Cycles between two looks at the clock. So many at most are interpreted before an event. */
const MAX_LOOKAHEAD = 250;
/** About what the host has left for guest registers. */
const MAX_LOOP_REGISTERS = 8;

export interface Facts extends Effects {
  readonly node: Node;
  /** The loops around the node, outermost first. */
  readonly loops: readonly Loop[];
  readonly isHeader: boolean;
  /** Edges to it, and one more if it is an entry. */
  arrivals: number;
  /** The region can be entered here. */
  isEntry: boolean;
  /** It starts by checking that `lookahead` fits in the time left. */
  checksClock: boolean;
  /** The most cycles from here to the next look at the clock. */
  lookahead: number;
  /** Registers that the region may read, from here on, before it writes them. */
  live: number;
  /** Registers that must be up to date in memory, before the node and after it. */
  visible: number;
  visibleAfter: number;
  form: Form;
}

export interface Analysis {
  readonly items: readonly Item[];
  /** In the order of `items`. */
  readonly order: readonly Facts[];
  readonly factsOf: (node: Node) => Facts;
}

export function analyse(root: Node): Analysis {
  const items = findLoops(root);
  const all = new Map<Node, Facts>();
  collect(items, [], all);
  const analysis = { items, order: [...all.values()], factsOf: (node: Node) => all.get(node) as Facts };
  findEntries(analysis);
  findLookaheads(analysis);
  findLiveRegisters(analysis);
  findVisibleRegisters(analysis);
  findForms(analysis);
  return analysis;
}

function collect(items: readonly Item[], loops: readonly Loop[], all: Map<Node, Facts>): void {
  for (const item of items) {
    if (isLoop(item)) {
      collect(item.items, [...loops, item], all);
      continue;
    }
    const { reads, writes, checks } =
      item.role === Role.Translated ? effectsOf(item.word) : { reads: 0, writes: 0, checks: true };
    const isHeader = loops.length > 0 && firstNode(loops[loops.length - 1]) === item;
    all.set(item, {
      reads,
      writes,
      checks,
      node: item,
      loops,
      isHeader,
      arrivals: 0,
      isEntry: isHeader,
      checksClock: isHeader,
      lookahead: 0,
      live: 0,
      visible: 0,
      visibleAfter: 0,
      form: Form.Unknown,
    });
  }
}

/** Beside the root and loop headers: where calls return to, for when the host's stack has been unwound. */
function findEntries({ order, factsOf }: Analysis): void {
  order[0].isEntry = true;
  for (const { node } of order) {
    for (const edge of edgesOf(node)) {
      if (!edge.node) continue;
      const target = factsOf(edge.node);
      target.arrivals++;
      const returns = edge.route === Route.Call ? edge !== node.trap : edge === node.slow;
      if (returns && !edge.node.at.frame && edgesOf(edge.node).length > 0) target.isEntry = true;
    }
  }
  for (const facts of order) if (facts.isEntry) facts.arrivals++;
}

function findLookaheads({ order, factsOf }: Analysis): void {
  for (const facts of order.toReversed()) {
    for (const edge of edgesOf(facts.node)) {
      const next = edge.node && !leavesRegion(facts.node, edge) ? factsOf(edge.node) : undefined;
      const beyond = next && !next.checksClock ? next.lookahead : 0;
      facts.lookahead = Math.max(facts.lookahead, edge.cost.cycles + beyond);
    }
    if (facts.lookahead > MAX_LOOKAHEAD) facts.checksClock = true;
  }
}

/** The registers before an instruction that are those in `after` once it has turned the window. */
function beforeTurning(word: number, after: number): number {
  const { kind } = opcodeOf(word);
  if (kind === Kind.Save) return (after & GLOBALS_AND_CODES) | ((after >>> OUTS_TO_INS) & OUTS);
  if (kind === Kind.Restore) return (after & GLOBALS_AND_CODES) | ((after & OUTS) << OUTS_TO_INS);
  return after;
}

function findLiveRegisters({ order, factsOf }: Analysis): void {
  const backwards = order.toReversed();
  for (let changed = true; changed;) {
    changed = false;
    for (const facts of backwards) {
      let after = 0;
      for (const { node, route } of facts.node.edges)
        if (node && route === Route.Stay) after |= factsOf(node).live;
      const live = facts.reads | beforeTurning(facts.node.word, after & ~facts.writes);
      changed ||= live !== facts.live;
      facts.live = live;
    }
  }
}

/** Each result is stored as it is computed, unless it is overwritten before anything could see it. */
function findVisibleRegisters({ order, factsOf }: Analysis): void {
  for (const facts of order.toReversed()) {
    for (const { node, route } of facts.node.edges) {
      const next = node && route === Route.Stay ? factsOf(node) : undefined;
      facts.visibleAfter |= next && !next.checksClock ? next.visible : EVERYTHING;
    }
    // Where paths meet, a live register may have to come from memory.
    const reloaded = facts.arrivals > 1 ? facts.live : 0;
    facts.visible = facts.checks ? EVERYTHING : (facts.visibleAfter & ~facts.writes) | reloaded;
  }
}

/** Other entries than the root are left out: they check the form, and decline if it is another. */
function findForms({ order, factsOf }: Analysis): void {
  const reached = new Set([order[0]]);
  for (let changed = true; changed;) {
    changed = false;
    for (const { node, form, writes } of order) {
      const after = writes & CODES ? formOf(node.word) : form;
      for (const edge of edgesOf(node)) {
        if (!edge.node) continue;
        const next = factsOf(edge.node);
        const known = edge.route === Route.Stay && node.role === Role.Translated && next.live & CODES;
        const merged = known && (!reached.has(next) || next.form === after) ? after : Form.Unknown;
        changed ||= reached.has(next) && merged !== next.form;
        next.form = merged;
        reached.add(next);
      }
    }
  }
}

/** The registers worth keeping in host registers around a loop: its busiest, unless it makes calls. */
export function loopRegisters({ factsOf }: Analysis, header: Facts): number {
  const uses = new Array<number>(32).fill(0);
  for (const node of header.loops[header.loops.length - 1].nodes) {
    const { reads, loops } = factsOf(node);
    // An inner loop makes its own choice.
    if (loops.length > header.loops.length) continue;
    if (node.edges.some(({ route }) => route === Route.Call)) return 0;
    for (let rest = reads & header.live; rest !== 0; rest &= rest - 1) uses[31 - Math.clz32(rest & -rest)]++;
  }
  const busiest = [...uses.keys()].filter((register) => uses[register] > 0).sort((a, b) => uses[b] - uses[a]);
  return busiest.slice(0, MAX_LOOP_REGISTERS).reduce((set, register) => set | (1 << register), 0);
}
