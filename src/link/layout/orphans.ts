/** Places the sections that the script does not mention where GNU ld would: after the last one like them. */
import { error, warning } from "../../base/diagnostics.js";
import {
  SHF_ALLOC,
  SHF_EXECINSTR,
  SHF_TLS,
  SHF_WRITE,
  SHT_NOBITS,
  SHT_NOTE,
  SHT_PROGBITS,
} from "../../elf/constants.js";
import { COMMON } from "../input/commons.js";
import { append } from "../maps.js";
import { indexAfter } from "../script/combine.js";
import { constant } from "../script/syntax.js";
import { type InputSection, isDebugName, type Link, type OutputSection, outputsOf } from "../state.js";
import { makeOutput } from "./assign.js";
import { absorb, takesMemory } from "./classify.js";

const ALLOCATED = 1;
const CONTENTS = 2;
const READ_ONLY = 4;
const CODE = 8;
const PER_TASK = 16;
const ALL_TRAITS = 31;

interface Traits {
  type: number;
  flags: number;
}

function traitsOf({ type, flags }: Traits): number {
  const trait = (present: number | boolean, bit: number): number => (present ? bit : 0);
  return (
    trait(flags & SHF_ALLOC, ALLOCATED) |
    trait(type !== SHT_NOBITS, CONTENTS) |
    trait(!(flags & SHF_WRITE), READ_ONLY) |
    trait(flags & SHF_EXECINSTR, CODE) |
    trait(flags & SHF_TLS, PER_TASK)
  );
}

/** The usual section of each kind, and the traits that another must share to stand in for it, most exact first. */
function kindOf({ type, flags }: Traits): { home: string; likeness: number[] } {
  const loaded = ALLOCATED | CONTENTS;
  if (!(flags & SHF_ALLOC)) return { home: ".comment", likeness: [] };
  if (type === SHT_NOTE) return { home: ".interp", likeness: [loaded | READ_ONLY] };
  if (flags & SHF_TLS) return { home: ".tdata", likeness: [ALLOCATED | PER_TASK, loaded] };
  if (type === SHT_NOBITS) return { home: ".bss", likeness: [ALLOCATED] };
  if (flags & SHF_WRITE)
    return { home: ".data", likeness: [loaded | PER_TASK | (flags & SHF_EXECINSTR ? CODE : 0)] };
  if (flags & SHF_EXECINSTR) return { home: ".text", likeness: [loaded | CODE | PER_TASK] };
  return { home: ".rodata", likeness: [loaded | READ_ONLY] };
}

class OrphanPlacer {
  private readonly scripted: OutputSection[];
  private readonly byName = new Map<string, OutputSection>();
  /** The last section placed of each kind; the next of that kind follows it. */
  private readonly lastOfKind = new Map<string, OutputSection>();
  /** New sections that directly follow another; `finish` puts them all in the plan at once. */
  private readonly followers = new Map<OutputSection | undefined, OutputSection[]>();
  private readonly trailing: OutputSection[] = [];

  constructor(private readonly link: Link) {
    this.scripted = outputsOf(link);
    for (const output of this.scripted.toReversed()) this.byName.set(output.name, output);
  }

  place(section: InputSection): OutputSection {
    const name = section.name === COMMON ? ".bss" : section.name;
    const apart = this.link.options.relocatable && section.group;
    const output = (apart ? undefined : this.byName.get(name)) ?? this.create(name, section);
    if (!apart) this.byName.set(name, output);
    const last = output.items.at(-1);
    if (last?.kind === "inputs" && !last.rule) last.sections.push(section);
    else output.items.push({ kind: "inputs", sections: [section] });
    section.output = output;
    absorb(output, section);
    return output;
  }

  /** The sections so far in the order that they will have. */
  private ordered(from: (OutputSection | undefined)[]): OutputSection[] {
    const order: OutputSection[] = [];
    for (const stack = from.toReversed(); stack.length > 0;) {
      const output = stack.pop();
      if (output) order.push(output);
      stack.push(...(this.followers.get(output) ?? []));
    }
    return order;
  }

  /**
   * GNU ld adds an empty section of writable code to the first object with relocations. It is an orphan too,
   * so in a script without `.data`, the writable orphans of later objects follow the code.
   */
  settleWritable(): void {
    const after = this.predecessor({ type: SHT_PROGBITS, flags: SHF_ALLOC | SHF_WRITE | SHF_EXECINSTR });
    if (after) this.lastOfKind.set(".data", after);
  }

  private predecessor(section: Traits): OutputSection | undefined {
    const { home, likeness } = kindOf(section);
    const known = this.lastOfKind.get(home) ?? this.scripted.find(({ name }) => name === home);
    if (known) return known;
    const used = this.ordered([undefined, ...this.scripted]).filter(takesMemory);
    const traits = traitsOf(section);
    for (const sameType of [true, false]) {
      for (const shared of [ALL_TRAITS, ...likeness]) {
        const like = used.findLast(
          (other) => !((traitsOf(other) ^ traits) & shared) && (!sameType || other.type === section.type),
        );
        if (like) return like;
      }
    }
    return undefined;
  }

  private create(name: string, section: InputSection): OutputSection {
    const output = makeOutput({ kind: "section", name, items: [] }, []);
    if (!takesMemory(section) || isDebugName(name) || this.link.options.relocatable) {
      output.description.address = constant(0);
      this.trailing.push(output);
      return output;
    }
    const after = this.predecessor(section.elf);
    const { region, loadRegion, programHeaders } = after?.description ?? {};
    Object.assign(output.description, { region, loadRegion, programHeaders });
    append(this.followers, after, output);
    this.lastOfKind.set(kindOf(section.elf).home, output);
    return output;
  }

  finish(): void {
    const { link } = this;
    for (const after of [...this.scripted.toReversed(), undefined]) {
      const orphans = this.ordered([after]).filter((output) => output !== after);
      if (orphans.length === 0) continue;
      const { beforeMove, next } = indexAfter(link.plan, after ? link.plan.indexOf(after) : -1);
      const following = link.plan.at(next);
      const nextIsUnloaded =
        following?.kind === "output" && following.type !== SHT_NOBITS && !takesMemory(following);
      const at = nextIsUnloaded ? next : beforeMove;
      link.plan = link.plan.slice(0, at).concat(orphans, link.plan.slice(at));
    }
    link.plan = link.plan.concat(this.trailing);
  }
}

export function placeOrphans(link: Link): void {
  const handling = link.options.orphans ?? "place";
  const placer = new OrphanPlacer(link);
  const firstRelocated = link.objects.find(({ sections }) =>
    sections.some(({ relocations }) => relocations.length > 0),
  );
  for (const object of link.objects) {
    for (const section of object.sections.filter(({ fate, output }) => fate === "live" && !output)) {
      if (handling === "discard") {
        section.fate = "discarded";
        continue;
      }
      const { name } = placer.place(section);
      if (handling === "place" || section.size === 0) continue;
      const message = `the script does not place '${section.name}'${handling === "warn" ? `, so it goes to '${name}'` : ""}`;
      link.diagnostics.push(
        (handling === "warn" ? warning : error)(message, { span: { file: object.name } }),
      );
    }
    if (object === firstRelocated) placer.settleWritable();
  }
  placer.finish();
}
