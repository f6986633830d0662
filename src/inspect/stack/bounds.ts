// Puts the deepest chain and the obstacles of a call graph into words.
import type { Problem, Routine } from "../flow/routine.js";
import type { Places } from "../places.js";
import type { DeepestChains } from "./deepest.js";
import type { Frame, Unknown } from "./model.js";

const PROBLEMS: Record<Problem["kind"], string> = {
  "indirect-call": "calls through a pointer whose targets are not known",
  "indirect-jump": "jumps through a pointer whose targets are not known",
  "variable-frame": "has a frame of variable size",
  "stack-pointer": "sets %sp to a value that is not known",
  window: "changes register windows other than by a balanced save and restore",
  "not-code": "goes to an address that holds no code",
  "delay-slot": "has a transfer of control in a delay slot",
};

export function framesOf(root: Routine, deepest: DeepestChains, places: Places): Frame[] {
  const frames: Frame[] = [];
  for (let chain = deepest.of(root); ; chain = chain.next) {
    const { routine, site, bytes, repeats } = chain;
    frames.push({
      ...places.at(routine.address, site),
      kind: routine.stated ? "stated" : "routine",
      bytes,
      repeats,
    });
    if (!chain.next) return frames;
  }
}

/** Everything reachable from `roots` that keeps a bound from being known, each place once. */
export function unknownsOf(roots: Routine[], deepest: DeepestChains, places: Places): Unknown[] {
  const unknowns = new Map<string, Unknown>();
  const callers = new Map<Routine, Routine | undefined>(roots.map((root) => [root, undefined]));
  const add = (routine: Routine, kind: Unknown["kind"], address: number, what: string): void => {
    if (unknowns.has(`${kind} ${address}`)) return;
    const path: string[] = [];
    for (let at: Routine | undefined = routine; at; at = callers.get(at)) path.push(places.name(at.address));
    const place = places.at(routine.address, address);
    unknowns.set(`${kind} ${address}`, {
      ...place,
      kind,
      message: `'${place.function}' ${what}`,
      path: path.reverse().filter((name, index) => name !== path[index - 1]),
    });
  };
  for (const root of roots) deepest.of(root);
  for (const routine of callers.keys()) {
    for (const { kind, address } of routine.problems) add(routine, kind, address, PROBLEMS[kind]);
    const recursion = deepest.recursions.get(routine);
    if (recursion) {
      const through = recursion.through.map(({ address }) => `'${places.name(address)}'`);
      add(
        routine,
        "recursion",
        recursion.site,
        `is recursive${through.length > 0 ? `, through ${through.join(", ")}` : ""}`,
      );
    }
    for (const callee of routine.calls.flatMap(({ callees }) => callees)) {
      if (!callers.has(callee)) callers.set(callee, routine);
    }
  }
  return [...unknowns.values()];
}
