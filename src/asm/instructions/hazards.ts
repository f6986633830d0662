// Warns of sequences that assemble, but do not do on SPARC V7 what they appear to.
import { plural } from "../../base/units.js";
import { annuls, condition, CONDITION_ALWAYS, CONDITION_NEVER } from "../../isa/fields.js";
import { type Instruction, type InstructionName, INSTRUCTIONS } from "../../isa/instructions.js";
import type { Assembly } from "../assembly.js";
import { NOP } from "../sections/layout.js";
import type { Fragment } from "../sections/section.js";
import type { Place } from "../source/source.js";

/** A `wr` may take effect after up to this many more instructions. */
const WRITE_DELAY = 3;

/** For each write, the instructions whose outcome depends on the register. */
const DEPENDENTS: Partial<Record<InstructionName, readonly InstructionName[]>> = {
  wry: ["rdy", "mulscc"],
  wrpsr: ["rdpsr", "save", "restore", "rett"],
  wrwim: ["rdwim", "save", "restore", "rett"],
  wrtbr: ["rdtbr", "ticc"],
};

interface Write {
  name: InstructionName;
  /** Instructions since. */
  age: number;
  place: Place;
}

/** Follows the instructions in the order written, which is the order run until a jump. */
export class Hazards {
  private last: Instruction | undefined;
  /** Where the last instruction ended. */
  private fragment: Fragment | undefined;
  private end = 0;
  /** What the next instruction is the delay slot of. */
  private slot: "none" | "branch" | "jump" = "none";
  private writes: Write[] = [];

  constructor(private readonly assembly: Assembly) {}

  before(instruction: Instruction): void {
    const { fragment } = this.assembly.sections.current;
    if (fragment !== this.fragment || fragment.length !== this.end) this.forget();
    if (instruction === INSTRUCTIONS.fbfcc && this.last?.name.startsWith("fcmp")) this.separateFromCompare();
    if (this.writes.length > 0) this.checkWrites(instruction);
  }

  beforeLongSet(): void {
    if (this.slot === "none") return;
    const { reporter, scanner } = this.assembly;
    reporter.warning(
      scanner.statement(),
      "this 'set' takes two instructions, but only the first is in the delay slot",
      {
        help: "move it before the jump, or put a nop in the slot",
      },
    );
  }

  after(instruction: Instruction, word: number): void {
    const { fragment } = this.assembly.sections.current;
    this.fragment = fragment;
    this.end = fragment.length;
    this.last = instruction;
    if (this.writes.length > 0) this.writes = this.writes.filter((write) => ++write.age < WRITE_DELAY);
    const { category, name } = instruction;
    if (category === "state" && name in DEPENDENTS) {
      this.writes = this.writes.filter((write) => write.name !== name);
      this.writes.push({ name, age: 0, place: this.assembly.scanner.statement() });
    }
    if (this.slot === "jump") this.forget();
    else if (category === "call" || category === "jump") this.slot = "jump";
    else if (category !== "branch" || condition(word) === CONDITION_NEVER) this.slot = "none";
    else if (condition(word) !== CONDITION_ALWAYS) this.slot = "branch";
    else if (annuls(word)) this.forget();
    else this.slot = "jump";
  }

  /** The next instruction does not run straight after the last. */
  private forget(): void {
    this.slot = "none";
    if (this.writes.length > 0) this.writes = [];
  }

  /** GNU as puts a nop in here, so the same bytes need one too. */
  private separateFromCompare(): void {
    const { reporter, scanner, sections } = this.assembly;
    reporter.warning(scanner.statement(), "a floating-point branch cannot come straight after the compare", {
      help: "a nop was inserted; write one, or move another instruction between them",
    });
    sections.current.word(NOP);
    this.after(INSTRUCTIONS.sethi, NOP);
  }

  private checkWrites(instruction: Instruction): void {
    const write = this.writes.find(({ name }) => DEPENDENTS[name]?.includes(instruction.name));
    if (!write) return;
    const { reporter, scanner } = this.assembly;
    const register = `%${write.name.slice(2)}`;
    const message = `'${instruction.mnemonic}' may still see the old ${register}: a write takes up to ${WRITE_DELAY} instructions`;
    reporter.warning(scanner.statement(), message, {
      related: { message: `${register} is written here`, place: write.place },
      help: `put ${plural(WRITE_DELAY - write.age, "more instruction")} between them`,
    });
    this.writes = this.writes.filter((other) => other !== write);
  }
}
