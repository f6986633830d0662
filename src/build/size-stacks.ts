import { type Diagnostic, DiagnosticError, error } from "../base/diagnostics.js";
import { readElf } from "../elf/read.js";
import { analyseStacks } from "../inspect/stack/analyse.js";
import { checkStacks } from "../inspect/stack/check.js";
import type { FileInput } from "../link/options.js";
import { autoStackObject, findAutoStacks, stackSymbol } from "../rts/auto-stacks.js";
import { readSystem } from "../rts/system.js";
import type { LinkPlan } from "./link-plan.js";

/** A bound does not depend on the stack's size, so a trial needs only that each has an address of its own. */
const TRIAL_SIZE = 8;

function stacksObject(sizes: [string, number][], guard: number): FileInput[] {
  return sizes.length === 0
    ? []
    : [{ name: "(automatic stacks)", bytes: autoStackObject(new Map(sizes), guard) }];
}

function owners(plan: LinkPlan): string[] {
  return findAutoStacks(plan.objects.map(({ file }) => file));
}

/** Stands in for the stacks declared with `stack=auto` in a trial link. */
export function trialStacks(plan: LinkPlan): FileInput[] {
  return stacksObject(
    owners(plan).map((owner) => [owner, TRIAL_SIZE]),
    0,
  );
}

/** Those stacks, each exactly as large as its bound. */
export function sizedStacks(plan: LinkPlan, extra: FileInput[]): FileInput[] {
  const trial = trialStacks(plan);
  if (trial.length === 0) return [];
  const { image: bytes, draft, undefinedSymbols } = plan.link([...extra, ...trial]);
  const image = bytes ? readElf(bytes, "the image") : draft;
  // The final link reports what is wrong.
  if (!image || undefinedSymbols.length > 0) return trial;

  const addresses = new Map(image.symbols.map(({ name, value }) => [name, value]));
  const bounds = new Map(analyseStacks(image).stacks.map((stack) => [stack.base, stack]));
  const problems: Diagnostic[] = [];
  const sizes = owners(plan).map((owner): [string, number] => {
    const stack = bounds.get(addresses.get(stackSymbol(owner)) ?? null);
    if (stack?.worstCase === null) {
      const help = "resolve the warnings above, or give the stack a size";
      problems.push(error(`'${stack.name}' has stack=auto, but its bound is unknown`, { help }));
    }
    return [owner, stack?.worstCase ?? TRIAL_SIZE];
  });
  if (problems.length > 0) {
    const causes = checkStacks(image, { overflow: "error", requireBounds: false });
    throw new DiagnosticError([...causes.filter(({ severity }) => severity === "warning"), ...problems]);
  }
  return stacksObject(sizes, readSystem(image)?.stackGuard ?? 0);
}
