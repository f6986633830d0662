import { type Diagnostic, error } from "../../base/diagnostics.js";
import { alignTable } from "../../base/table.js";
import { describePlace, spanOf } from "../places.js";
import type { StackAnalyser } from "../stack/analyse.js";
import type { Caller } from "../stack/run-time-facts.js";
import { type Violation, ViolationFinder } from "./violations.js";

function explain(caller: Caller, violation: Violation, { places }: StackAnalyser): Diagnostic {
  const { called, inside } = violation;
  const calls = violation.calls.map(({ routine, site }) => places.at(routine, site));
  const operation = places.name(violation.operation);
  const extras = {
    span: calls.map(spanOf).findLast((span) => span !== undefined),
    details: alignTable([...calls.map((place) => [place.function, describePlace(place)]), [operation]]),
  };
  const action = `a protected action${inside ? ` of '${inside.name}'` : ""}`;
  if (!called) {
    return error(`${caller.description} can call ${operation}, which blocks, inside ${action}`, {
      ...extras,
      help: "that raises Program_Error; wait after the protected action, or let it release a task that does",
    });
  }
  const priority = inside?.ceiling ?? caller.priority;
  const where = inside?.ceiling === undefined ? "" : ` inside ${action},`;
  return error(
    `${caller.description} calls '${called.name}'${where} at priority ${priority}, above its ceiling of ${called.ceiling}`,
    {
      ...extras,
      help: `that raises Program_Error; give '${called.name}' a ceiling of at least ${priority}`,
    },
  );
}

/** Errors for ceiling violations that cannot be avoided, and for blocking calls in protected actions. */
export function checkCeilings(analyser: StackAnalyser): Diagnostic[] {
  const { graph, facts } = analyser;
  const finder = new ViolationFinder(graph, facts.locking);
  return facts.callers.flatMap((caller) => {
    const root = graph.routine(caller.address, caller.arguments);
    const violations = finder.find(root, caller.priority, caller.inside ? [caller.inside] : []);
    return violations.map((violation) => explain(caller, violation, analyser));
  });
}
