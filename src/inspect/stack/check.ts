import { alignUp } from "../../base/bytes.js";
import type { Diagnostic } from "../../base/diagnostics.js";
import { groupBy } from "../../base/group.js";
import { PLAIN } from "../../base/style.js";
import { formatCount, plural } from "../../base/units.js";
import type { ElfFile } from "../../elf/model.js";
import { checkCeilings } from "../ceilings/check.js";
import { spanOf } from "../places.js";
import { chainLines, withPlace } from "../text/stack-text.js";
import { StackAnalyser } from "./analyse.js";
import type { StackBound, Unknown } from "./model.js";

export interface StackCheckOptions {
  /** What a stack smaller than its bound is. */
  overflow: "error" | "warning";
  /** Whether a stack without a bound is an error, rather than a warning. */
  requireBounds: boolean;
}

const NAME_TARGETS =
  "name its targets just before it, with STACK_CALLS(f, g) in C, Stack_Bounds.Calls in Ada or 'stack_calls f, g'";
const STATE_BOUND =
  "state the routine's needs with STACK_BOUND(f, bytes) in C, Stack_Bounds.Bound in Ada or 'stack_bound f, bytes'";

const CURES: Partial<Record<Unknown["kind"], string>> = {
  recursion:
    "state its depth with STACK_RECURSION(f, depth) in C, Stack_Bounds.Recursion in Ada or 'stack_recursion f, depth'",
  "indirect-call": NAME_TARGETS,
  "indirect-jump": NAME_TARGETS,
  "delay-slot": `the instruction after a branch, call or return runs too; if that is not meant, put a 'nop' there; otherwise ${STATE_BOUND}`,
  window: `a routine that starts with 'save' ends with 'ret' and 'restore', and one without it ends with 'retl'; if this is meant, ${STATE_BOUND}`,
  undeclared: "declare the task or handler with its code",
  "variable-frame":
    "state the most that this allocation adds with STACK_VARIABLE(bytes) in C, Stack_Bounds.Variable in Ada or 'stack_variable bytes'",
};

/** More would bury the message. `erc32 stack` lists them all. */
const MAX_OWNERS = 4;

function ownerOf({ kind, name }: StackBound): string {
  return { task: `task '${name}'`, environment: "the environment task", interrupt: name }[kind];
}

function overflow(stack: StackBound, severity: Diagnostic["severity"]): Diagnostic[] {
  const { size, worstCase, chain } = stack;
  if (size === null || worstCase === null || worstCase <= size) return [];
  const message = `${ownerOf(stack)} can use ${plural(worstCase, "byte")} of stack, but has ${formatCount(size)} (${formatCount(worstCase - size)} too few)`;
  const help = `give it a stack of ${alignUp(worstCase, 8)} bytes${severity === "error" ? "; or link with --allow-stack-overflow" : ""}`;
  return [{ severity, message, details: chainLines(chain, PLAIN), help }];
}

/** One for each place, however many stacks it affects. */
function unbounded(stacks: StackBound[], severity: Diagnostic["severity"]): Diagnostic[] {
  const found = stacks.flatMap((stack) => stack.unknowns.map((unknown) => ({ unknown, stack })));
  const places = groupBy(found, ({ unknown }) => `${unknown.kind} ${unknown.address}`);
  return [...places.values()].map((group) => {
    const [{ unknown }] = group;
    const owners = group.map(({ stack }) => ownerOf(stack));
    const others = owners.length > MAX_OWNERS ? ` and ${owners.length - MAX_OWNERS} more` : "";
    const span = spanOf(unknown);
    return {
      severity,
      message: `the stack bound of ${owners.slice(0, MAX_OWNERS).join(", ")}${others} is unknown: ${span ? unknown.message : withPlace(unknown)}`,
      span,
      details: unknown.path.length > 1 ? [unknown.path.join(" → ")] : undefined,
      help: CURES[unknown.kind] ?? STATE_BOUND,
    };
  });
}

/** The link-time checks that need the call graph: stack bounds, ceilings and blocking calls. */
export function checkStacks(image: ElfFile, options: StackCheckOptions): Diagnostic[] {
  const analyser = new StackAnalyser(image);
  const stacks = analyser.stacks().filter(({ size }) => size !== null);
  return [
    ...stacks.flatMap((stack) => overflow(stack, options.overflow)),
    ...unbounded(stacks, options.requireBounds ? "error" : "warning"),
    ...checkCeilings(analyser),
  ];
}
