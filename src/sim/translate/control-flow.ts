/**
 * Lays a region's nodes out in WebAssembly's blocks and loops. A forward edge leaves a block that
 * ends just before its target, and a backward edge restarts a loop.
 *
 * A loop can only be entered at its top. To get into the middle of one, from an entry or along an
 * edge from outside, code names its goal in the `detour` local and goes to the top, where a table
 * sends it on. The function itself starts in the same way.
 */
import type { Analysis, Facts } from "./analysis.js";
import { type Node, edgesOf } from "./graph.js";
import { type Item, type Loop, firstNode, isLoop } from "./loops.js";
import {
  type Code,
  END,
  type Label,
  type Local,
  UNREACHABLE,
  branch,
  branchTable,
  openBlock,
  openLoop,
  when,
  whenRarely,
} from "./wasm.js";

/** The value of `detour` that means none, and at the start of the function, the root. */
const STRAIGHT_ON = 0;

export class ControlFlow {
  /** The nodes that a detour can lead to, by its value. The root is first. */
  readonly goals: Facts[];
  private readonly starts = new Map<Item, Label>();
  private readonly tops = new Map<Loop, Label>();
  private readonly hasTable = new Set<Loop>();

  constructor(
    private readonly analysis: Analysis,
    private readonly detour: Local,
  ) {
    const goals = new Set(analysis.order.filter(({ isEntry }) => isEntry));
    for (const from of analysis.order) {
      for (const { node } of edgesOf(from.node))
        if (node && this.needsDetour(from, node)) goals.add(analysis.factsOf(node));
    }
    this.goals = [...goals];
    for (const goal of goals) for (const loop of loopsOutside(goal)) this.hasTable.add(loop);
  }

  needsDetour(from: Facts, to: Node): boolean {
    return loopsOutside(this.analysis.factsOf(to)).some((loop) => !loop.nodes.has(from.node));
  }

  /** Goes to `to` from a node. If `following` is given, falling through leads to that item. */
  goTo(from: Facts, to: Facts, following: Item | undefined): Code {
    const entered = to.loops.find((loop) => !loop.nodes.has(from.node));
    if (this.needsDetour(from, to.node)) {
      return [this.detour.set(this.goals.indexOf(to)), branch(this.startOf(entered as Loop))];
    }
    const own = to.loops[to.loops.length - 1];
    if (to.isHeader && !entered) return [this.clearDetour(to), branch(this.topOf(own))];
    const item = entered ?? to.node;
    return [this.clearDetour(to), item === following ? [] : branch(this.startOf(item))];
  }

  /** `emit` gives a node's code. `arrive` gives what a detour does just before it reaches its goal. */
  layOut(emit: (node: Node, following: Item | undefined) => Code, arrive: (goal: Facts) => Code): Code {
    const scope = (items: readonly Item[], depth: number, loop?: Loop): Code => {
      const bodies = items.map((item, index): Code => {
        if (!isLoop(item)) return emit(item, items[index + 1]);
        return [openLoop(this.topOf(item)), scope(item.items, depth + 1, item), END, UNREACHABLE];
      });
      const table = !loop || this.hasTable.has(loop) ? this.table(depth, loop, arrive) : [];
      const labels = items.map((item) => this.starts.get(item));
      return [
        labels.toReversed().map((label) => (label ? openBlock(label) : [])),
        table,
        bodies.map((body, index) => [labels[index] ? END : [], body]),
      ];
    };
    return scope(this.analysis.items, 0);
  }

  private table(depth: number, loop: Loop | undefined, arrive: (goal: Facts) => Code): Code {
    const passage = (goal: Facts): Code => {
      const inner: Loop | undefined = goal.loops[depth];
      const arrival = loopsOutside(goal).length > depth ? [] : [arrive(goal), this.clearDetour(goal)];
      return [arrival, branch(this.startOf(inner ?? goal.node))];
    };
    const [root, ...others] = this.goals;
    const inside = others.filter(
      (goal) => !loop || (loop.nodes.has(goal.node) && firstNode(loop) !== goal.node),
    );
    const labels = inside.map(() => Symbol());
    const choice = [
      labels.toReversed().map((label) => openBlock(label)),
      branchTable(
        this.detour.get,
        this.goals.map((goal) => labels[Math.max(inside.indexOf(goal), 0)]),
        labels[0],
      ),
      inside.map((goal) => [END, passage(goal)]),
    ];
    if (loop) return whenRarely(this.detour.get, choice);
    return [inside.length > 0 ? when(this.detour.get, choice) : [], arrive(root)];
  }

  private clearDetour({ isHeader, loops }: Facts): Code {
    return isHeader && this.hasTable.has(loops[loops.length - 1]) ? this.detour.set(STRAIGHT_ON) : [];
  }

  private startOf(item: Item): Label {
    return labelIn(this.starts, item);
  }

  private topOf(loop: Loop): Label {
    return labelIn(this.tops, loop);
  }
}

/** The loops that a node is in the middle of: those around it, but for one that it heads. */
function loopsOutside({ loops, isHeader }: Facts): readonly Loop[] {
  return isHeader ? loops.slice(0, -1) : loops;
}

function labelIn<Key>(labels: Map<Key, Label>, key: Key): Label {
  const label = labels.get(key) ?? Symbol();
  labels.set(key, label);
  return label;
}
