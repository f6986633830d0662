import { type Diagnostic, error } from "../../base/diagnostics.js";
import { alignTable } from "../../base/table.js";
import type { SymbolIndex } from "../../elf/symbol-index.js";
import { MAIN_PROGRAMS, canLowerPriorities, isRunTimeSource } from "../../rts/routines.js";
import type { System } from "../../rts/system.js";
import { describePlace, spanOf } from "../places.js";
import type { StackAnalyser } from "../stack/analyse.js";
import { type GuardedObject, type Violation, ViolationFinder } from "./violations.js";

/** Code that the run time starts. */
interface Caller {
  description: string;
  address: number;
  argument?: number;
  priority?: number;
  inside?: GuardedObject;
}

function callersOf({ tasks, environment, interrupts, objects }: System, symbols: SymbolIndex): Caller[] {
  const dynamic = canLowerPriorities((name) => symbols.find(name) !== undefined);
  const least = (priority: number | undefined): number | undefined => (dynamic ? undefined : priority);
  const mainPrograms = MAIN_PROGRAMS.flatMap((name) => symbols.addressOf(name) || []);
  return [
    ...tasks.map(({ name, body, argument, priority }) => ({
      description: `task '${name}'`,
      address: body,
      argument,
      priority: least(priority),
    })),
    ...mainPrograms.map((address) => ({
      description: "the environment task",
      address,
      priority: least(environment.priority),
    })),
    ...interrupts.map(({ name, handler, object, argument }) => {
      const inside = objects.find(({ descriptor }) => descriptor === object);
      return { description: `handler '${name}'`, address: handler, argument, inside };
    }),
    ...objects.flatMap((inside) =>
      inside.entry === undefined
        ? []
        : { description: `entry '${symbols.describe(inside.entry)}'`, address: inside.entry, inside },
    ),
  ];
}

function explain(caller: Caller, violation: Violation, { places }: StackAnalyser): Diagnostic {
  const { called, inside } = violation;
  const calls = violation.calls.map(({ routine, site }) => places.at(routine, site));
  const operation = places.name(violation.operation);
  const extras = {
    span: calls.map(spanOf).findLast((span) => span && !isRunTimeSource(span.file)),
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
  const { graph, runTime, places } = analyser;
  if (!runTime) return [];
  const finder = new ViolationFinder(graph, runTime.kernel);
  return callersOf(runTime.system, places.symbols).flatMap((caller) => {
    const root = graph.routine(caller.address, [caller.argument]);
    const violations = finder.find(root, caller.priority, caller.inside ? [caller.inside] : []);
    // A compiler may make several copies of one call.
    const errors = violations.map((violation) => explain(caller, violation, analyser));
    return [...new Map(errors.map((each) => [JSON.stringify(each), each])).values()];
  });
}
