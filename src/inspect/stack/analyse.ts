import { symbolsNamed } from "../../elf/code-places.js";
import type { ElfFile } from "../../elf/model.js";
import { LAST_CHANCE_HANDLER } from "../../rts/routines.js";
import { routinesEnteredByTraps } from "../../rts/stack-costs.js";
import { type System, readSystem } from "../../rts/system.js";
import { CodeImage } from "../code-image.js";
import { readAnnotations } from "../flow/annotations.js";
import { CallGraph } from "../flow/call-graph.js";
import type { Routine } from "../flow/routine.js";
import { Places } from "../places.js";
import { framesOf, unknownsOf } from "./bounds.js";
import { type DeclaredStack, declaredStacks, mainProgram } from "./declared-stacks.js";
import { DeepestChains } from "./deepest.js";
import { NO_KERNEL, RunTimeKernel } from "./kernel-facts.js";
import { type Bound, type StackAnalysis, type StackBound, type Unknown, bytesOf } from "./model.js";

const UNDECLARED: Unknown = {
  kind: "undeclared",
  message: "its code is chosen at run time",
  function: "",
  address: 0,
  path: [],
};

/** The kernel's routines are found by name, and without them a bound would leave their calls out. */
const STRIPPED: Unknown = { ...UNDECLARED, message: "the image has been stripped of its symbols" };

/** One image's call graph, shared by the questions that are asked of it. */
export class StackAnalyser {
  readonly places: Places;
  readonly graph: CallGraph;
  readonly runTime?: { system: System; kernel: RunTimeKernel };
  private readonly deepest: DeepestChains;
  /** For chains that end in a fault: the last-chance handler runs only once, after it. */
  private readonly beforeFault: DeepestChains;

  constructor(private readonly image: ElfFile) {
    this.places = new Places(image);
    const { symbols } = this.places;
    const system = readSystem(image);
    this.runTime = system && { system, kernel: new RunTimeKernel(system, symbols) };
    const kernel = this.runTime?.kernel ?? NO_KERNEL;
    const annotations = readAnnotations(image);
    for (const [routine, depth] of kernel.depths) annotations.recursion.set(routine, depth);
    this.graph = new CallGraph(new CodeImage(image, kernel.fixedWords), annotations, kernel);
    this.deepest = new DeepestChains(annotations.recursion);
    this.beforeFault = new DeepestChains(annotations.recursion, symbols.addressOf(LAST_CHANCE_HANDLER));
  }

  /** `faults` are the routines that a trap can call from any instruction. */
  private bound(name: string, initial: number, roots: Routine[], faults: Routine[]): Bound {
    const { deepest, places } = this;
    const chains = roots.flatMap((root) => [
      framesOf(root, deepest, places),
      ...faults.map((fault) => [
        ...framesOf(root, this.beforeFault, places),
        ...framesOf(fault, deepest, places),
      ]),
    ]);
    const chain = chains.reduce(
      (best, next) => (bytesOf(next) > bytesOf(best) ? next : best),
      chains[0] ?? [],
    );
    if (initial > 0)
      chain.unshift({ kind: "reserved", function: "run time", address: 0, bytes: initial, repeats: 1 });
    const unknowns = roots.length > 0 ? unknownsOf([...roots, ...faults], deepest, places) : [UNDECLARED];
    return { name, worstCase: unknowns.length > 0 ? null : bytesOf(chain), chain, unknowns };
  }

  stacks(): StackBound[] {
    const [system, { symbols }] = [this.runTime?.system, this.places];
    const declared = system ? declaredStacks(system, symbols) : [mainProgram(this.image.entry, symbols)];
    const faults = (system ? routinesEnteredByTraps(system) : [])
      .flatMap((name) => symbols.addressOf(name) ?? [])
      .map((address) => this.graph.routine(address));
    const stripped = system !== undefined && !symbols.at(this.image.entry);
    const analyse = (starts: DeclaredStack["starts"]): Routine[] =>
      starts.map((start) => this.graph.routine(start.address, start.arguments));
    return declared.map(({ name, kind, base, size, initial, starts, afterwards }) => {
      const roots = analyse(starts);
      if (roots.some(({ exit }) => exit.offsets.size > 0)) roots.push(...analyse(afterwards));
      const bound = this.bound(name, initial, roots, faults);
      const { worstCase, chain, unknowns } = stripped
        ? { ...bound, worstCase: null, unknowns: [STRIPPED] }
        : bound;
      const margin = size === null || worstCase === null ? null : size - worstCase;
      return { name, kind, base, size, worstCase, margin, chain, unknowns };
    });
  }

  /** What a call of the routine at this address can take below the caller's %sp, whatever its arguments. */
  private routine(address: number): Bound {
    return this.bound(this.places.name(address), 0, [this.graph.routine(address)], []);
  }

  /** Largest first. */
  allRoutines(): Bound[] {
    const bounds = this.graph.code.functions.map((address) => this.routine(address));
    return bounds.sort((a, b) => bytesOf(b.chain) - bytesOf(a.chain));
  }

  routinesNamed(name: string): Bound[] {
    const code = this.image.symbols.filter(
      ({ value, section }) => section >= 0 && this.graph.code.isCode(value),
    );
    return symbolsNamed(name, code, `the image has no routine '${name}'`).map(({ value }) =>
      this.routine(value),
    );
  }
}

/** The worst case of each stack that the image declares; of `main` if it declares none. */
export function analyseStacks(image: ElfFile): StackAnalysis {
  return { stacks: new StackAnalyser(image).stacks() };
}
