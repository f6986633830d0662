import { MAX_SECTIONS, SHT_NOBITS } from "../../elf/constants.js";
import { LimitError } from "../source/reporter.js";
import { Section, type SectionAttributes, type Subsection, type Usage } from "./section.js";
import { standardAttributes } from "./standard.js";

/** Each may bring a relocation section and a group section, and ELF numbers them all in 16 bits. */
const MOST_SECTIONS = MAX_SECTIONS - 16;

/** The sections of the object, and which one is being filled. */
export class SectionTable {
  readonly all: Section[] = [];
  current: Subsection;
  /** What `.previous` goes back to. */
  previous: Subsection | undefined;
  /** For `.pushsection`. */
  readonly stack: { current: Subsection; previous: Subsection | undefined }[] = [];
  private readonly byKey = new Map<string, Section>();
  private readonly usage: Usage = { stored: 0, deferred: 0 };

  constructor() {
    for (const name of [".text", ".data", ".bss"]) this.standard(name);
    this.current = this.all[0].subsection(0);
  }

  /** Sections of one name are distinct if their `variant` is: their group, or a unique number. */
  find(name: string, variant = ""): Section | undefined {
    return this.byKey.get(variant === "" ? name : `${name}\0${variant}`);
  }

  create(name: string, attributes: SectionAttributes, variant = ""): Section {
    if (this.all.length >= MOST_SECTIONS)
      throw new LimitError(`there are more than ${MOST_SECTIONS} sections`);
    const section = new Section(name, this.all.length, attributes, this.usage);
    section.subsection(0);
    this.all.push(section);
    this.byKey.set(variant === "" ? name : `${name}\0${variant}`, section);
    return section;
  }

  /** The section of this name, made with the usual attributes if there is none yet. */
  standard(name: string, overrides?: Partial<SectionAttributes>): Section {
    return this.find(name) ?? this.create(name, { ...standardAttributes(name), entrySize: 0, ...overrides });
  }

  /** For `.struct`: space is counted but belongs to no section, and labels are plain numbers. */
  absolute(): Subsection {
    return new Section("a .struct", -1, { type: SHT_NOBITS, flags: 0, entrySize: 0 }, this.usage).subsection(
      0,
    );
  }

  get inAbsolute(): boolean {
    return this.current.section.index < 0;
  }

  switchTo(subsection: Subsection): void {
    this.previous = this.current;
    this.current = subsection;
  }
}
