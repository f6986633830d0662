/** Runs the script to give every section and symbol its address, again and again until nothing changes. */
import { alignUp } from "../../base/bytes.js";
import { error } from "../../base/diagnostics.js";
import { ADDRESS_SPACE, MAX_ERRORS_SHOWN, MAX_LAYOUT_PASSES } from "../limits.js";
import { DOT, type Expression, flatten, type Named } from "../script/syntax.js";
import {
  absoluteOf,
  inputsOf,
  isDebugName,
  type Link,
  type OutputSection,
  outputsOf,
  type Region,
} from "../state.js";
import { extentOf, isLoaded, takesMemory } from "./classify.js";
import { ContentsLayout } from "./contents.js";
import { Evaluator } from "./evaluate.js";
import { evaluateRegions, regionByAttributes } from "./regions.js";

/** How far a region is filled. */
interface Cursor {
  next: number;
  /** Its last section; the next one keeps the same distance between load address and address. */
  last?: OutputSection;
}

/** `. = 0`, `. = .`, `. = . + 0`, `. = ALIGN(. != 0 ? 8 : 1)` and the like, which do not keep an empty section. */
function isIdleMove(value: Expression): boolean {
  if (value.kind === "binary") return value.operator === "+" && value.operands.every(isIdleMove);
  if (value.kind === "call") return value.name === "ALIGN" && value.operands[0].kind === "conditional";
  return value.kind === "symbol" || (value.kind === "number" && value.value === 0n);
}

class Pass {
  readonly evaluator: Evaluator;
  private readonly contents: ContentsLayout;
  /** Sections that have no region share the cursor under `undefined`, which follows the location counter. */
  private readonly cursors = new Map<Region | undefined, Cursor>();
  private previous: OutputSection | undefined;

  constructor(
    private readonly link: Link,
    number: number,
  ) {
    this.evaluator = new Evaluator(link, number);
    this.contents = new ContentsLayout(link, this.evaluator, number);
  }

  run(): void {
    const { evaluator } = this;
    evaluateRegions(this.link, evaluator);
    for (const step of this.link.plan) {
      if (step.kind === "output") {
        this.place(step);
        this.previous = step;
      } else {
        if (step.kind === "assertion") evaluator.evaluate(step);
        else this.contents.assign(step);
        this.cursor(undefined).next = evaluator.dot;
      }
    }
  }

  private cursor(region: Region | undefined): Cursor {
    const cursor = this.cursors.get(region) ?? { next: region?.origin ?? 0 };
    this.cursors.set(region, cursor);
    return cursor;
  }

  private alignment(expression: Expression | undefined): number | undefined {
    const value = this.evaluator.absolute(expression);
    return value === undefined ? undefined : 2 ** Math.ceil(Math.log2(Math.max(value, 1)));
  }

  /** Shared scripts name regions that some boards lack; `place` objects only if something is put there. */
  private regionNamed({ name }: Named): Region {
    return this.evaluator.regions.get(name) ?? { name, attributes: "", origin: 0, length: ADDRESS_SPACE };
  }

  private chooseRegions(output: OutputSection, hasAddress: boolean): void {
    const { evaluator, previous, link } = this;
    const { region, loadRegion, loadAddress } = output.description;
    output.loadRegion = loadRegion && this.regionNamed(loadRegion);
    output.region = region ? this.regionNamed(region) : hasAddress ? undefined : output.loadRegion;
    if (hasAddress) return;
    const named = ({ description }: OutputSection): Region | undefined =>
      description.region && evaluator.regions.get(description.region.name);
    if (previous && !loadRegion && !loadAddress && named(previous) === output.region)
      output.loadRegion = previous.loadRegion;
    if (!output.region && takesMemory(output)) output.region = regionByAttributes(link.regions, output);
  }

  private place(output: OutputSection): void {
    const { evaluator, link } = this;
    const { description } = output;
    const dot = evaluator.dot;
    const isDebug = isDebugName(output.name) && !takesMemory(output);
    const override = link.options.sectionStarts?.[output.name];
    const hasAddress =
      override !== undefined || description.address !== undefined || isDebug || !!link.options.relocatable;
    this.chooseRegions(output, hasAddress);

    const inputs = inputsOf(output);
    const forced = this.alignment(description.alignment) ?? 1;
    const inputAlignment = this.alignment(description.inputAlignment);
    output.alignment = inputs.reduce(
      (most, { elf }) => Math.max(most, elf.alignment, inputAlignment ?? 1),
      forced,
    );
    const start = hasAddress
      ? (override ?? evaluator.absolute(description.address) ?? 0)
      : this.cursor(output.region).next;
    const startAlignment = hasAddress ? forced : output.alignment;
    output.address = alignUp(start, startAlignment);
    this.contents.layOut(output, inputAlignment);

    for (const named of [description.region, description.loadRegion]) {
      if (named && output.size > 0) evaluator.findRegion(named);
    }

    const assignments = output.items.filter((item) => item.kind === "assignment");
    output.emitted =
      output.size > 0 ||
      inputs.some(({ keep, vanished }) => keep || vanished || link.options.relocatable) ||
      assignments.some(({ name, value }) => name === DOT && !isIdleMove(value));
    evaluator.dot = output.address;
    output.loadAddress = this.loadAddress(output, output.address - start, startAlignment, forced);
    this.rememberDistance(output);
    // An empty section leaves no trace, unless it defines symbols.
    if (output.emitted || assignments.some(({ name }) => name !== DOT)) this.advance(output, hasAddress);
    else evaluator.dot = dot;
  }

  private loadAddress(
    output: OutputSection,
    padding: number,
    startAlignment: number,
    forced: number,
  ): number {
    const { description, address, loadRegion } = output;
    if (description.loadAddress) return this.evaluator.absolute(description.loadAddress) ?? address;
    if (loadRegion) {
      const { next } = this.cursor(loadRegion);
      return description.alignWithInput
        ? next + padding
        : alignUp(next, loadRegion === output.region ? startAlignment : forced);
    }
    const { last } = this.cursor(output.region);
    if (!last || !takesMemory(output) || (output.size > 0 && address + output.size <= last.address))
      return address;
    return (
      alignUp((address + last.loadAddress - last.address) >>> 0, startAlignment) + (address - (address >>> 0))
    );
  }

  private rememberDistance(output: OutputSection): void {
    const { address, size } = output;
    const cursor = this.cursor(output.region);
    const counts =
      size > 0 || (cursor.last ? address >= cursor.last.address : address !== output.loadAddress);
    if (counts && takesMemory(output) && !output.loadRegion && extentOf(output) === size)
      cursor.last = output;
  }

  private advance(output: OutputSection, hasAddress: boolean): void {
    const { evaluator } = this;
    const { description, region, loadRegion, address } = output;
    evaluator.dot = evaluator.absolute(description.end) ?? address + extentOf(output);
    if (!takesMemory(output)) return;
    this.cursor(region).next = evaluator.dot;
    if (loadRegion && loadRegion !== region && (isLoaded(output) || description.alignWithInput)) {
      this.cursor(loadRegion).next = output.loadAddress + extentOf(output);
    }
    if (!region && !hasAddress && output.size > 0 && this.link.script.regions.length > 0) {
      const help = `add '> ${this.link.regions[0].name}' after its closing brace`;
      evaluator.problems.push(
        error(`no memory region is given for '${output.name}'`, { span: description.span, help }),
      );
    }
  }
}

/** Everything that a pass can read from the one before, by name. */
function snapshot(link: Link, assigned: string[]): Map<string, string> {
  const valueOf = (name: string): string => {
    const value = link.symbols.byName.get(name)?.assigned;
    return value ? String(absoluteOf(value)) : "";
  };
  const describe = ({ address, loadAddress, size, flags, fillers }: OutputSection): string =>
    [address, loadAddress, size, flags, fillers.reduce((total, { offset }) => total + offset, 0)].join();
  return new Map([
    ...assigned.map((name) => [`'${name}'`, valueOf(name)] as const),
    ...outputsOf(link).map(
      (output, index) => [`section '${output.name}'\0${index}`, describe(output)] as const,
    ),
    ...link.regions.map(({ name, origin, length }) => [`region '${name}'`, `${origin},${length}`] as const),
  ]);
}

export function layOut(link: Link): void {
  const assigned = flatten(link.script.statements).flatMap((statement) =>
    statement.kind === "assignment" ? statement.name : [],
  );
  let before = new Map<string, string>();
  for (let number = 1; ; number++) {
    const pass = new Pass(link, number);
    pass.run();
    const after = snapshot(link, assigned);
    const changing = [...after].find(([name, value]) => before.get(name) !== value);
    if (!changing && number > 1) {
      link.diagnostics.push(...pass.evaluator.problems.slice(0, MAX_ERRORS_SHOWN));
      return;
    }
    if (changing && number === MAX_LAYOUT_PASSES) {
      const what = changing[0].split("\0")[0];
      link.diagnostics.push(
        error(`the layout does not settle: ${what} still changes after ${number} passes`, {
          help: "look for an address or size that depends on itself",
        }),
      );
      return;
    }
    before = after;
  }
}
