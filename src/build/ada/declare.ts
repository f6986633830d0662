/** Gives an Ada program the declarations that a program in C or assembly writes by hand. */

import { type Diagnostic, warning } from "../../base/diagnostics.js";
import type { NamedBytes } from "../../base/files.js";
import { encodeUtf8 } from "../../base/text.js";
import type { Board } from "../../board/board.js";
import { MAX_RAM_SIZE } from "../../board/memory-map.js";
import type { ElfFile } from "../../elf/model.js";
import { SymbolIndex } from "../../elf/symbol-index.js";
import { INTERRUPT_LEVELS } from "../../rts/profiles.js";
import { readSystem } from "../../rts/system.js";
import type { CompiledAda } from "./compile.js";
import { type Elaboration, dryRun, nothingElaborated } from "./dry-run.js";
import { type AdaObject, findObjects } from "./objects.js";
import { standInsFor } from "./unused-traps.js";

/** The kernel's timers, which no handler may take. */
const TIMER_LEVELS = [12, 13];
const UNKNOWN = "RTS_UNKNOWN";

/** Writes the records. The final link moves things, so each address of the trial becomes a symbol and an offset. */
class Declarations {
  readonly lines = ['.include "ada.inc"'];
  private readonly objects: Map<number, AdaObject>;

  constructor(
    private readonly symbols: SymbolIndex,
    private readonly spellings: Map<string, string>,
    objects: AdaObject[],
    private readonly run: Elaboration,
  ) {
    this.objects = new Map(objects.map((object) => [object.descriptor, object]));
  }

  /** Gives how many there are. */
  declareTasks(foreign: { name: string; descriptor: number }[]): number {
    const names = foreign.map(({ name, descriptor }) => `"${name}", ${this.place(descriptor)}`);
    for (const descriptor of this.descriptorsOf("task", this.run.tasks)) {
      const task = this.run.tasks.get(descriptor);
      const stack = task?.stack ?? this.objects.get(descriptor)?.stack;
      if (!stack) continue;
      const head = this.head(descriptor);
      const start = task ? `${this.place(task.body)}, ${this.place(task.argument)}` : "0";
      names.push(head);
      this.lines.push(
        `rts_task_record ${head}, ${task?.priority ?? UNKNOWN}, ${this.place(stack.base)}, ${stack.size}, ${start}`,
      );
    }
    this.lines.push("ada_task_names global");
    for (const name of [...names, '"", 0']) this.lines.push(`ada_task_name ${name}`);
    return names.length;
  }

  declareObjects(): void {
    const barriers = new Set<number>();
    for (const descriptor of this.descriptorsOf("protected", this.run.objects)) {
      const { ceiling = UNKNOWN, entry } = this.run.objects.get(descriptor) ?? {};
      const code = entry ? `, ${this.place(entry.barrierByte)}, ${this.place(entry.body)}` : "";
      this.lines.push(`rts_object_record ${this.head(descriptor)}, ${ceiling}${code}`);
      if (entry) barriers.add(entry.barrierFunction);
    }
    for (const barrier of barriers) this.lines.push(`ada_barrier ${this.place(barrier)}`);
    for (const descriptor of this.descriptorsOf("suspension", new Map())) {
      this.lines.push(`rts_suspension_record ${this.head(descriptor)}`);
    }
  }

  /** Gives how many levels have a stack. */
  declareHandlers(): number {
    const levels = new Set(this.run.handlers.map(({ level }) => level));
    // An object that was not seen may attach a handler to any level.
    if (
      this.unreached().some(({ kind }) => kind === "protected") &&
      this.symbols.find("rts_ada_install_handler")
    ) {
      for (let level = 1; level <= INTERRUPT_LEVELS; level++)
        if (!TIMER_LEVELS.includes(level)) levels.add(level);
    }
    for (const level of levels) this.lines.push(`rts_reserve_interrupt ${level}, ADA_INTERRUPT_STACK`);
    for (const { level, code, argument, object } of this.run.handlers) {
      const name = this.adaName(this.symbols.describe(code));
      const places = [object, code, argument].map((address) => this.place(address));
      this.lines.push(`rts_handler_record "${name}", ${level}, ${places.join(", ")}`);
    }
    return levels.size;
  }

  /** The tasks and protected objects that the dry run did not get to. */
  unreached(): AdaObject[] {
    const { tasks, objects } = this.run;
    return [...this.objects.values()].filter(
      ({ kind, descriptor }) => kind !== "suspension" && !tasks.has(descriptor) && !objects.has(descriptor),
    );
  }

  /** From `pkg__pool(2).worker` to `Pkg.Pool(2).Worker`. Capitals at the end of a part are the compiler's marks. */
  adaName(encoded: string): string {
    return encoded
      .replace(/(?<=[a-z\d])(TK|PT|X[bn]*|[BNP])?(__\d+)?(?=__|$|[.(+])/g, "")
      .replaceAll("__", ".")
      .replace(/[a-z]\w*/g, (word) => this.spellings.get(word) ?? word)
      .replace(/U([\da-f]{2})|W([\da-f]{4})/g, (code) => String.fromCharCode(parseInt(code.slice(1), 16)));
  }

  /** Those that elaboration made, in its order, and then any that it did not reach. */
  private descriptorsOf(kind: AdaObject["kind"], created: Map<number, unknown>): Set<number> {
    const declared = [...this.objects.values()].filter((object) => object.kind === kind);
    return new Set([...created.keys(), ...declared.map((object) => object.descriptor)]);
  }

  private head(descriptor: number): string {
    const name = this.objects.get(descriptor)?.name ?? this.symbols.describe(descriptor);
    return `"${this.adaName(name)}", ${this.place(descriptor)}`;
  }

  private place(address: number): string {
    const found = this.symbols.at(address);
    return found && found.symbol.binding !== "local" ? `${found.symbol.name}+${found.offset}` : "0";
  }
}

function unchecked(names: string[], place: string): Diagnostic {
  const subject = `'${names[0]}'${names.length > 1 ? ` and ${names.length - 1} more` : ""}`;
  return warning(`priorities and stack bounds are not known for ${subject}`, {
    notes: [{ message: `the build runs elaboration, with no tasks or devices, and it stopped at ${place}` }],
    help: "if elaboration waits for a device or a task, move that wait to the main subprogram or to a task",
  });
}

/**
 * From a trial link for the largest RAM, makes the source to add to the real link: declaration records,
 * interrupt stacks, secondary stacks, and stand-ins for unused trap handlers.
 * `runs` is false if the trial is only a draft, as it did not fit.
 */
export function declareAdaSystem(
  ada: CompiledAda,
  image: ElfFile,
  runs: boolean,
  board: Board,
): { source: NamedBytes; warnings: Diagnostic[] } {
  const symbols = new SymbolIndex(image);
  const system = readSystem(image);
  const run = runs
    ? dryRun(image, symbols, { ...board, ramSize: MAX_RAM_SIZE }, ada.objectSize)
    : nothingElaborated();

  const declarations = new Declarations(symbols, ada.spellings, findObjects(image), run);
  const tasks = declarations.declareTasks(system?.tasks ?? []);
  declarations.declareObjects();
  const handlers = declarations.declareHandlers() + (system?.interrupts.length ?? 0);
  declarations.lines.push(`ada_secondary_stacks ${1 + tasks + handlers}, global`);
  declarations.lines.push(...standInsFor(image, symbols));

  const missed = runs ? declarations.unreached().map(({ name }) => declarations.adaName(name)) : [];
  const text = declarations.lines.map((line) => `\t${line}\n`).join("");
  return {
    source: { name: "declarations.s", bytes: encodeUtf8(text) },
    warnings: missed.length === 0 ? [] : [unchecked(missed, symbols.describe(run.stoppedAt))],
  };
}
