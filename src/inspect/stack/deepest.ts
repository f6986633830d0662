// The deepest path through a call graph. Cycles of tail calls cost nothing; other cycles need a
// stated depth, or the path is reported as recursion and measured without going round.
import { groupBy } from "../../base/group.js";
import type { CallSite, Routine } from "../flow/routine.js";
import { components } from "../flow/components.js";

/** A chain of frames, outermost first. Chains share their tails. */
interface Chain {
  routine: Routine;
  /** This frame's bytes. */
  bytes: number;
  /** The call that the frame is in, if any. */
  site?: number;
  /** How many times the frame is on the stack. */
  repeats: number;
  next?: Chain;
  /** The bytes of this frame and all that follow. */
  total: number;
}

interface Recursion {
  /** The call that starts the cycle. */
  site: number;
  /** The other routines on the cycle. */
  through: Routine[];
}

interface Edge {
  from: Routine;
  call: CallSite;
  to: Routine;
}

function link({ from, call }: Edge, next: Chain | undefined): Chain {
  const total = call.depth + (next?.total ?? 0);
  return { routine: from, bytes: call.depth, site: call.address, repeats: 1, next, total };
}

function deeper(a: Chain | undefined, b: Chain | undefined): Chain | undefined {
  return b && (!a || b.total > a.total) ? b : a;
}

/** `head`, each frame repeated, followed by `tail`. */
function prepend(head: Chain | undefined, repeats: number, tail: Chain): Chain {
  const frames: Chain[] = [];
  for (let frame = head; frame && repeats > 0; frame = frame.next) frames.push(frame);
  return frames.reduceRight(
    (next, frame) => ({ ...frame, repeats, next, total: frame.bytes * repeats + next.total }),
    tail,
  );
}

/** For each routine that reaches `goal` along `edges`, the first edge of a shortest way there. */
function waysTo(goal: Routine, edges: Edge[]): Map<Routine, Edge> {
  const arriving = groupBy(edges, ({ to }) => to);
  const ways = new Map<Routine, Edge>();
  const reached = [goal];
  for (const routine of reached) {
    for (const edge of arriving.get(routine) ?? []) {
      if (edge.from === goal || ways.has(edge.from)) continue;
      ways.set(edge.from, edge);
      reached.push(edge.from);
    }
  }
  return ways;
}

export class DeepestChains {
  private readonly chains = new Map<Routine, Chain>();
  /** The cycles of unstated depth that have been met, by one routine of each. */
  readonly recursions = new Map<Routine, Recursion>();

  /**
   * `depths` gives the most calls of a routine, by its address, that can be on a stack. Calls of the
   * routine at `ignored` are taken to need nothing.
   */
  constructor(
    private readonly depths: ReadonlyMap<number, number>,
    private readonly ignored?: number,
  ) {}

  private edgesOf(from: Routine): Edge[] {
    const edges: Edge[] = [];
    for (const call of from.calls) {
      for (const to of call.callees) if (to.address !== this.ignored) edges.push({ from, call, to });
    }
    return edges;
  }

  of(root: Routine): Chain {
    const unsolved = (routine: Routine): Routine[] =>
      this.edgesOf(routine).flatMap(({ to }) => (this.chains.has(to) ? [] : [to]));
    if (!this.chains.has(root)) for (const component of components([root], unsolved)) this.solve(component);
    return this.chains.get(root) as Chain;
  }

  /** The deepest chain that makes no call to an unsolved routine. */
  private leaving(routine: Routine): Chain {
    let best: Chain = { routine, bytes: routine.frame, repeats: 1, total: routine.frame };
    for (const edge of this.edgesOf(routine)) {
      const next = this.chains.get(edge.to);
      if (next && edge.call.depth + next.total > best.total) best = link(edge, next);
    }
    return best;
  }

  /** The deepest chain from each routine that follows `edges` and finishes with an `ending`. */
  private longest(
    routines: Routine[],
    edges: (routine: Routine) => Edge[],
    ending: (routine: Routine) => Chain | undefined,
  ): Map<Routine, Chain | undefined> {
    const best = new Map<Routine, Chain | undefined>();
    for (const group of components(routines, (routine) => edges(routine).map(({ to }) => to))) {
      const inner: Edge[] = [];
      const members = new Set(group);
      let deepest: Chain | undefined;
      for (const routine of group) {
        deepest = deeper(deepest, ending(routine));
        for (const edge of edges(routine)) {
          const next = best.get(edge.to);
          if (members.has(edge.to)) inner.push(edge);
          else if (next) deepest = deeper(deepest, link(edge, next));
        }
      }
      this.findRecursion(inner);
      if (!deepest) continue;
      best.set(deepest.routine, deepest);
      for (const [routine, edge] of waysTo(deepest.routine, inner))
        best.set(routine, link(edge, best.get(edge.to)));
    }
    return best;
  }

  private findRecursion(edges: Edge[]): void {
    const closing = edges.find(({ call }) => call.depth > 0);
    if (!closing) return;
    const ways = waysTo(closing.from, edges);
    const through: Routine[] = [];
    for (let edge = ways.get(closing.to); edge; edge = ways.get(edge.to)) through.push(edge.from);
    this.recursions.set(closing.from, { site: closing.call.address, through });
  }

  /**
   * A chain through a component is a way to its first limited routine, rounds from one limited
   * routine to the next, and a way out. Each is at most the longest of its kind.
   */
  private solve(component: Routine[]): void {
    const [first] = component;
    if (component.length === 1 && this.edgesOf(first).every(({ to }) => to !== first)) {
      this.chains.set(first, this.leaving(first));
      return;
    }
    const members = new Set(component);
    const limited = new Set(component.filter(({ address }) => this.depths.has(address)));
    const free = (routine: Routine): Edge[] =>
      this.edgesOf(routine).filter(({ to }) => members.has(to) && !limited.has(to));
    const exits = this.longest(component, free, (routine) => this.leaving(routine));
    const toLimited = (routine: Routine): Chain | undefined =>
      this.edgesOf(routine)
        .filter(({ to }) => limited.has(to))
        .map((edge) => link(edge, undefined))
        .reduce(deeper, undefined);
    const rounds = limited.size > 0 ? this.longest(component, free, toLimited) : undefined;
    const round = [...limited].map((routine) => rounds?.get(routine)).reduce(deeper, undefined);
    const exit = [...limited].map((routine) => exits.get(routine)).reduce(deeper, undefined);
    let calls = 0;
    for (const address of new Set([...limited].map(({ address }) => address)))
      calls += this.depths.get(address) ?? 0;
    const recursion = round && exit && prepend(round, calls - 1, exit);
    for (const routine of component) {
      const through =
        recursion && prepend(limited.has(routine) ? undefined : rounds?.get(routine), 1, recursion);
      this.chains.set(routine, deeper(exits.get(routine), through) as Chain);
    }
  }
}
