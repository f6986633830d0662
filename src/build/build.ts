import { type Diagnostic, collecting, hasErrors } from "../base/diagnostics.js";
import { makeBoard } from "../board/board.js";
import { MAX_RAM_SIZE } from "../board/memory-map.js";
import type { ElfFile } from "../elf/model.js";
import { readElf } from "../elf/read.js";
import { checkStacks } from "../inspect/stack/check.js";
import type { FileInput, LinkResult } from "../link/options.js";
import { checkSystem } from "../rts/checks.js";
import { readSystem } from "../rts/system.js";
import { declareAdaSystem } from "./ada/declare.js";
import { explainSymbol } from "./explain-symbols.js";
import { checkAgainstBoard, explainOverflow } from "./fit.js";
import type { BuildHost } from "./host.js";
import type { Job } from "./job.js";
import { LinkPlan } from "./link-plan.js";
import type { BuildOptions, BuildResult } from "./options.js";
import { sizedStacks, trialStacks } from "./size-stacks.js";
import { Translator } from "./translate.js";

/** The linker's diagnostics, with those that the run time can explain better replaced. */
function explained(result: LinkResult, plan: LinkPlan, job: Job): Diagnostic[] {
  const { diagnostics, overflows, undefinedSymbols, draft } = result;
  const better = new Map<Diagnostic, Diagnostic>();
  const shown = new Set(diagnostics);
  for (const symbol of undefinedSymbols.filter(({ diagnostic }) => shown.has(diagnostic)))
    better.set(symbol.diagnostic, explainSymbol(symbol, plan, job));
  if (draft && plan.runTime)
    for (const overflow of overflows)
      better.set(overflow.diagnostic, explainOverflow(overflow, draft, job.board));
  return diagnostics.map((diagnostic) => better.get(diagnostic) ?? diagnostic);
}

function check(image: ElfFile, { options, board }: Job): Diagnostic[] {
  const system = readSystem(image);
  const violations = [...checkAgainstBoard(image, board), ...(system ? checkSystem(system) : [])];
  // The analysis trusts the declarations.
  if (!system || hasErrors(violations)) return violations;
  const overflow = options.allowStackOverflow ? "warning" : "error";
  return [
    ...violations,
    ...checkStacks(image, { overflow, requireBounds: options.requireStackBounds ?? false }),
  ];
}

/** An Ada program's tasks and handlers show only in a linked image, so a trial comes first. */
function adaDeclarations(translator: Translator, plan: LinkPlan, job: Job): FileInput[] {
  if (!translator.ada || plan.runTime?.profile === "zfp") return [];
  const { image, draft, undefinedSymbols } = plan.link(trialStacks(plan), MAX_RAM_SIZE);
  const trial = image ? readElf(image, "the trial image") : draft;
  // The final link reports what is wrong.
  if (!trial || undefinedSymbols.length > 0) return [];
  const { source, warnings } = declareAdaSystem(translator.ada, trial, image !== undefined, job.board);
  job.diagnostics.push(...warnings);
  return translator.assemble(source, "generated").map((object) => ({ ...object, runtime: true }));
}

function makeImage(job: Job): Uint8Array | undefined {
  const translator = new Translator(job);
  const objects = translator.translateInputs();
  if (hasErrors(job.diagnostics)) return undefined;
  const plan = new LinkPlan(objects, job);
  const declared = adaDeclarations(translator, plan, job);
  if (hasErrors(job.diagnostics)) return undefined;
  const result = plan.link([...declared, ...sizedStacks(plan, declared)]);
  job.diagnostics.push(...explained(result, plan, job));
  if (result.image) job.diagnostics.push(...check(readElf(result.image, "the image"), job));
  return result.image;
}

/** Compiles, assembles, links and checks. There is an image only if it fits the board and passes every check. */
export function build(options: BuildOptions, host: BuildHost): BuildResult {
  const diagnostics: Diagnostic[] = [];
  const image = collecting(diagnostics, () =>
    makeImage({ options, board: makeBoard(options.board), host, diagnostics }),
  );
  return hasErrors(diagnostics) ? { diagnostics } : { image, diagnostics };
}
