import { fail } from "../../base/diagnostics.js";
import { didYouMean } from "../../base/suggest.js";
import type { ElfFile } from "../../elf/model.js";
import { CodeImage } from "../code-image.js";
import { readAnnotations } from "../flow/annotations.js";
import { CallGraph } from "../flow/call-graph.js";
import { Places } from "../places.js";
import { framesOf, unknownsOf } from "./bounds.js";
import { DeepestChains } from "./deepest.js";
import { type Bound, type Frame, type StackAnalysis, type StackBound, bytesOf } from "./model.js";
import { type RunTimeFacts, type Start, runTimeFacts } from "./run-time-facts.js";

function reserved(purpose: string, bytes: number): Frame[] {
  return bytes === 0 ? [] : [{ kind: "reserved", function: purpose, address: 0, bytes, repeats: 1 }];
}

/** One image's call graph, shared by the questions that are asked of it. */
export class StackAnalyser {
  readonly places: Places;
  readonly facts: RunTimeFacts;
  readonly graph: CallGraph;
  private readonly deepest: DeepestChains;

  constructor(private readonly image: ElfFile) {
    const annotations = readAnnotations(image);
    this.places = new Places(image);
    this.facts = runTimeFacts(image, this.places.symbols);
    this.graph = new CallGraph(new CodeImage(image), annotations, this.facts.kernel);
    this.deepest = new DeepestChains(annotations.recursion);
  }

  private bound(name: string, starts: Start[], preemption: number): Bound {
    const roots = starts.map((start) => this.graph.routine(start.address, start.arguments));
    const chains = roots.map((root, index) => [
      ...reserved("first frame", starts[index].below),
      ...framesOf(root, this.deepest, this.places),
      ...reserved("interrupt or context switch", preemption),
    ]);
    const chain = chains.reduce((best, next) => (bytesOf(next) > bytesOf(best) ? next : best));
    const unknowns = unknownsOf(roots, this.deepest, this.places);
    return { name, worstCase: unknowns.length > 0 ? null : bytesOf(chain), chain, unknowns };
  }

  stacks(): StackBound[] {
    return this.facts.stacks.map(({ name, kind, base, size, starts, preemption }) => {
      const { worstCase, chain, unknowns } = this.bound(name, starts, preemption);
      const margin = size === null || worstCase === null ? null : size - worstCase;
      return { name, kind, base, size, worstCase, margin, chain, unknowns };
    });
  }

  /** What a call of the routine at this address can take below the caller's %sp, whatever its arguments. */
  private routine(address: number): Bound {
    return this.bound(this.places.name(address), [{ address, arguments: [], below: 0 }], 0);
  }

  /** Largest first. */
  allRoutines(): Bound[] {
    const bounds = this.graph.code.functions.map((address) => this.routine(address));
    return bounds.sort((a, b) => bytesOf(b.chain) - bytesOf(a.chain));
  }

  /** Static functions of different files may share a name. */
  routinesNamed(name: string): Bound[] {
    const code = this.image.symbols.filter(
      ({ value, section }) => section >= 0 && this.graph.code.isCode(value),
    );
    const found = code.filter((symbol) => symbol.name === name).map(({ value }) => this.routine(value));
    if (found.length > 0) return found;
    return fail(`the image has no routine '${name}'`, {
      help: didYouMean(
        name,
        code.map((symbol) => symbol.name),
      ),
    });
  }
}

/** The worst case of each stack that the image declares; of `main` if it declares none. */
export function analyseStacks(image: ElfFile): StackAnalysis {
  return { stacks: new StackAnalyser(image).stacks() };
}
