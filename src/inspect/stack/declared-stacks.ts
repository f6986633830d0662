// The stacks of a system, and the routines that the run time starts on each.
import type { SymbolIndex } from "../../elf/symbol-index.js";
import { type StackKind, stackCost } from "../../rts/stack-costs.js";
import type { Stack, System } from "../../rts/system.js";
import type { Arguments } from "../flow/routine.js";
import type { StackBound } from "./model.js";

interface Start {
  address: number;
  arguments: Arguments;
}

export interface DeclaredStack extends Pick<StackBound, "kind" | "name" | "base" | "size"> {
  /** The bytes that the run time keeps at its top. */
  initial: number;
  /** Empty if what runs on it is known only at run time. */
  starts: Start[];
  /** These run only if one of `starts` returns. */
  afterwards: Start[];
}

export function declaredStacks(system: System, symbols: SymbolIndex): DeclaredStack[] {
  const named = (names: string[], ...known: Arguments): Start[] =>
    names.flatMap((name) => symbols.addressOf(name) || []).map((address) => ({ address, arguments: known }));
  const declare = (
    kind: StackKind,
    name: string,
    { base, size }: Stack,
    starts: Start[],
    afterwards: Start[] = [],
  ): DeclaredStack => ({
    kind,
    name,
    base,
    size,
    initial: stackCost(system, kind).initial,
    starts,
    afterwards,
  });
  const also = (kind: StackKind): string[] => stackCost(system, kind).alsoCalls;
  const withEntry = new Set(
    system.objects.filter(({ entry }) => entry !== undefined).map(({ descriptor }) => descriptor),
  );
  const { tasks, environment, interrupts, interruptStacks } = system;
  const unattached = interruptStacks.filter(({ level }) => !interrupts.some((each) => each.level === level));
  return [
    ...tasks.map(({ name, stack, body, argument }) =>
      declare(
        "task",
        name,
        stack,
        body === 0 ? [] : [{ address: body, arguments: [argument] }],
        named(also("task")),
      ),
    ),
    declare("environment", environment.name, environment.stack, named(["main", ...also("environment")])),
    ...interrupts.map(({ level, stack, handler, object, argument }) => {
      const serving = withEntry.has(object) ? named(also("interrupt"), object) : [];
      return declare(
        "interrupt",
        `interrupt ${level}`,
        stack,
        [{ address: handler, arguments: [argument] }],
        serving,
      );
    }),
    ...unattached.map(({ level, stack }) => declare("interrupt", `interrupt ${level}`, stack, [])),
  ];
}

/** An image that declares nothing still has its main program. */
export function mainProgram(entry: number, symbols: SymbolIndex): DeclaredStack {
  const address = symbols.addressOf("main") ?? entry;
  return {
    kind: "environment",
    name: symbols.describe(address),
    base: null,
    size: null,
    initial: 0,
    starts: [{ address, arguments: [] }],
    afterwards: [],
  };
}
