// Follows which protected objects are held through the call graph, and finds the calls that break
// the profile's rules. Only what is held on every path counts.
import type { Operation } from "../../rts/routines.js";
import type { CallGraph } from "../flow/call-graph.js";
import type { CallSite, FlowNode, Routine } from "../flow/routine.js";
import { isUnavoidable } from "./unavoidable.js";

export interface GuardedObject {
  name: string;
  ceiling: number | undefined;
}

const BLOCKING: Operation[] = ["block", "entry-call", "locked-entry-call"];
const LOCKING: Operation[] = ["lock", "entry-call"];

export interface LockingRules {
  operations: ReadonlyMap<number, Operation>;
  objects: ReadonlyMap<number, GuardedObject>;
}

/** The innermost objects that are sure to be held, innermost last, with null for one that is not known. */
type Held = readonly (GuardedObject | null)[];

export interface Violation {
  kind: "ceiling" | "blocking";
  /** The calls that lead to it, outermost first. */
  calls: { routine: number; site: number }[];
  operation: number;
  /** The object whose ceiling is too low. */
  called?: GuardedObject;
  /** The object that is held, if one is and it is known. */
  inside?: GuardedObject;
}

interface Visit {
  heldAfter: Held;
  violations: Violation[];
}

/** Calls and protected actions nested deeper than these are not looked into. */
const MAX_CALL_DEPTH = 200;
const MAX_NESTING = 16;

export class ViolationFinder {
  private readonly visits = new Map<Routine, Map<string, Visit>>();
  /** Routines in which no protected object matters, whatever the caller holds. */
  private readonly plain = new Set<Routine>();

  constructor(
    private readonly graph: CallGraph,
    private readonly rules: LockingRules,
  ) {}

  /** For a routine that starts at this priority, inside these objects. */
  find(root: Routine, priority: number | undefined, held: Held): Violation[] {
    return this.visit(root, priority, held, 0).violations;
  }

  private visit(routine: Routine, priority: number | undefined, held: Held, depth: number): Visit {
    if (this.plain.has(routine)) return { heldAfter: held, violations: [] };
    const visits = this.visits.get(routine) ?? new Map<string, Visit>();
    this.visits.set(routine, visits);
    const key = `${priority} ${JSON.stringify(held)}`;
    const known = visits.get(key);
    if (known || depth > MAX_CALL_DEPTH) return known ?? { heldAfter: [], violations: [] };
    // What a recursive call finds while this one is under way.
    visits.set(key, { heldAfter: held, violations: [] });

    const atNode = new Map<FlowNode, Held>([[routine.start, held]]);
    const results = new Map<FlowNode, Visit>();
    for (const pending = [routine.start]; pending.length > 0;) {
      const node = pending.pop() as FlowNode;
      const before = atNode.get(node) as Held;
      const result = node.call
        ? this.call(routine, node.call, priority, before, depth)
        : { heldAfter: before, violations: [] };
      results.set(node, result);
      for (const next of node.next) {
        const earlier = atNode.get(next);
        const common = agreed([earlier ?? result.heldAfter, result.heldAfter]);
        if (common.length === earlier?.length) continue;
        atNode.set(next, common);
        pending.push(next);
      }
    }
    const exits = [...results].filter(([node]) => node.returns).map(([, { heldAfter }]) => heldAfter);
    const violations = this.certain(
      routine,
      [...results.values()].flatMap((result) => result.violations),
    );
    const visit = { heldAfter: exits.length > 0 ? agreed(exits) : held, violations };
    visits.set(key, visit);
    if (
      routine.calls.every(
        ({ callees }) =>
          callees.length > 0 && callees.every((each) => this.plain.has(each) || this.fails(each)),
      )
    ) {
      this.plain.add(routine);
    }
    return visit;
  }

  private call(
    caller: Routine,
    call: CallSite,
    priority: number | undefined,
    held: Held,
    depth: number,
  ): Visit {
    const visits = call.callees.map((callee) => {
      const operation = this.rules.operations.get(callee.address);
      if (operation) return this.operate(operation, callee, call, priority, held);
      // By the second return of `setjmp` or the like, the object may have been released.
      if (callee.exit.returnsTwice && held.length > 0) return { heldAfter: [], violations: [] };
      const visit = this.visit(callee, priority, held, depth + 1);
      // Without its constant arguments, the callee shows paths that this call may never take.
      const { sensitive } = this.graph.routine(callee.address);
      const exact = call.arguments.every(
        (value, index) => value === undefined || !sensitive[index] || callee.arguments[index] !== undefined,
      );
      const sure = exact || this.unavoidable(callee, visit.violations);
      return sure ? visit : { ...visit, violations: [] };
    });
    const here = { routine: caller.address, site: call.address };
    const violations = visits.length === 1 ? visits[0].violations : [];
    return {
      heldAfter: agreed(visits.map(({ heldAfter }) => heldAfter)),
      violations: violations.map((violation) => ({ ...violation, calls: [here, ...violation.calls] })),
    };
  }

  private operate(
    operation: Operation,
    callee: Routine,
    call: CallSite,
    priority: number | undefined,
    held: Held,
  ): Visit {
    const [first] = call.arguments;
    const called = typeof first === "number" ? this.rules.objects.get(first) : undefined;
    // The caller of a locked entry call has locked that object for it.
    const outside = operation === "unlock" || operation === "locked-entry-call" ? held.slice(0, -1) : held;
    const inside = outside.at(-1) ?? undefined;
    const violation = { calls: [], operation: callee.address, inside };
    const violations: Violation[] = [];
    if (BLOCKING.includes(operation) && outside.length > 0) {
      violations.push({ ...violation, kind: "blocking" });
    } else if (
      LOCKING.includes(operation) &&
      (called?.ceiling ?? Infinity) < (inside?.ceiling ?? priority ?? 0)
    ) {
      violations.push({ ...violation, kind: "ceiling", called });
    }
    if (operation !== "lock") return { heldAfter: outside, violations };
    return { heldAfter: [...held, called ?? null].slice(-MAX_NESTING), violations };
  }

  /** A blocking call counts if it can be reached; a ceiling only if no path goes around. One for each place. */
  private certain(routine: Routine, found: Violation[]): Violation[] {
    const distinct = [
      ...new Map(
        found.toReversed().map((each) => [`${each.calls.at(-1)?.site} ${each.called?.name}`, each]),
      ).values(),
    ];
    const ceilings = found.filter(({ kind }) => kind === "ceiling");
    const sure = this.unavoidable(routine, ceilings);
    return distinct.reverse().filter(({ kind }) => kind === "blocking" || sure);
  }

  private unavoidable(routine: Routine, violations: Violation[]): boolean {
    if (violations.length === 0) return false;
    const sites = new Set(violations.map(({ calls }) => calls[0].site));
    return isUnavoidable({
      routine,
      sites,
      around: this.graph.surroundings(routine.address),
      fails: (callee) => this.fails(callee),
      isPlain: (callee) => this.plain.has(callee),
    });
  }

  private fails({ address }: Routine): boolean {
    return this.rules.operations.get(address) === "fail";
  }
}

function agreed([first = [], ...others]: Held[]): Held {
  const differs = (object: Held[number], index: number): boolean =>
    others.some((held) => held.at(index - first.length) !== object);
  return first.slice(first.findLastIndex(differs) + 1);
}
