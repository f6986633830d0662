/** The three profiles: what each is built from, and what each leaves out. */

import { type Diagnostic, error, fail } from "../base/diagnostics.js";
import { type ElfFile, SECTION_UNDEFINED } from "../elf/model.js";
import { readRecords } from "./records.js";

/** In the order of the values of RTS_PROFILE. Each has all that the one before it has. */
export const PROFILES = ["zfp", "ravenscar", "extended"] as const;
export type Profile = (typeof PROFILES)[number];

export const DEFAULT_PRIORITIES = 256;
export const INTERRUPT_LEVELS = 15;
/** At least one task priority beside the interrupt levels; at most what an instruction's immediate holds. */
const PRIORITIES_RANGE = [INTERRUPT_LEVELS + 1, 4096];

export interface RunTime {
  profile: Profile;
  /** False under the restriction `rts_no_exceptions`. */
  exceptions: boolean;
  priorities: number;
}

/** How to build a run time. Paths are relative to rts-sources/. */
interface RunTimeRecipe {
  /** Each is preprocessed, and assembled to one member of an archive. */
  sources: string[];
  includePath: string;
  /** For the assembler's --defsym. */
  symbols: Record<string, number>;
  script: string;
  /** Where the script's INCLUDEs are. */
  libraryPath: string;
}

export interface NamedObject {
  name: string;
  file: ElfFile;
}

interface Feature {
  name: string;
  profile: Profile;
  symbols: string[];
}

const EXCEPTIONS: Feature = {
  name: "exceptions",
  profile: "zfp",
  symbols: ["rts_raise", "rts_raise_at", "rts_constraint_error", "rts_program_error", "rts_storage_error"],
};

const FEATURES: Feature[] = [
  EXCEPTIONS,
  {
    name: "tasks",
    profile: "ravenscar",
    symbols: [
      "rts_create_task",
      "rts_start_task",
      "rts_set_priority",
      "rts_current_task",
      "rts_current_context",
    ],
  },
  { name: "the real-time clock", profile: "ravenscar", symbols: ["rts_clock"] },
  { name: "delays", profile: "ravenscar", symbols: ["rts_delay_until"] },
  {
    name: "protected objects",
    profile: "ravenscar",
    symbols: ["rts_lock", "rts_unlock", "rts_init_protected"],
  },
  { name: "protected entries", profile: "ravenscar", symbols: ["rts_entry_call", "rts_entry_call_locked"] },
  {
    name: "suspension objects",
    profile: "ravenscar",
    symbols: ["rts_suspend_until_true", "rts_set_true", "rts_set_false", "rts_current_state"],
  },
  {
    name: "interrupt handlers",
    profile: "ravenscar",
    symbols: ["rts_install_handler", "rts_attach_handler"],
  },
  { name: "exception propagation", profile: "extended", symbols: ["rts_try", "rts_end_try"] },
  { name: "exception names", profile: "extended", symbols: ["rts_exception_name", "rts_put_exception"] },
  { name: "stack checking", profile: "extended", symbols: ["rts_stack_check"] },
];

function featureOf(symbol: string): Feature | undefined {
  return FEATURES.find((feature) => feature.symbols.includes(symbol));
}

function usesKernel({ file }: NamedObject): boolean {
  return file.symbols.some(
    ({ name, section }) =>
      section === SECTION_UNDEFINED && name.startsWith("rts_") && featureOf(name)?.profile === "ravenscar",
  );
}

/**
 * The run time for a program's objects. Unless a profile is requested, it is `ravenscar` if they use
 * tasking, and else `zfp`. Fails if their declarations cannot be combined.
 */
export function chooseRunTime(objects: readonly NamedObject[], requested?: Profile): RunTime {
  const records = objects.flatMap(({ name, file }) =>
    readRecords(file, name).map((record) => ({ ...record, file: name })),
  );
  const priorities = records.at(0)?.priorities ?? DEFAULT_PRIORITIES;
  const other = records.find((record) => record.priorities !== priorities);
  if (other) {
    fail(`this file was built for ${other.priorities} priorities, but ${records[0].file} for ${priorities}`, {
      span: { file: other.file },
      help: "give RTS_PRIORITIES the same value in every source",
    });
  }
  const [fewest, most] = PRIORITIES_RANGE;
  if (priorities < fewest || priorities > most) {
    fail(`RTS_PRIORITIES is ${priorities | 0}, but must be from ${fewest} to ${most}`, {
      span: { file: records[0].file },
    });
  }

  const tasking =
    records.some(({ kind }) => kind !== "environment" && kind !== "restriction") || objects.some(usesKernel);
  const profile = requested ?? (tasking ? "ravenscar" : "zfp");
  const restriction = records.find(({ kind, name }) => kind === "restriction" && name === "no_exceptions");
  if (restriction && profile === "extended") {
    fail("rts_no_exceptions contradicts the extended profile, which is built on exceptions", {
      span: { file: restriction.file },
      help: "link with --profile ravenscar",
    });
  }
  return { profile, exceptions: !restriction, priorities };
}

export function recipeFor({ profile, exceptions, priorities }: RunTime): RunTimeRecipe {
  const kernel = profile !== "zfp";
  const units = (wanted: boolean, folder: string, names: string): string[] =>
    wanted ? names.split(" ").map((name) => `${folder}/${name}.S`) : [];
  return {
    sources: [
      ...units(true, "bsp", "trap_table start windows exit console clock_rate"),
      ...units(true, "bsp", "defaults default_environment layout"),
      ...units(exceptions, "bsp", "last_chance"),
      ...units(kernel, "kernel", "boot tasks scheduler clock delays fpu"),
      ...units(kernel, "kernel", "protected entries suspension interrupts attach"),
      ...units(kernel && exceptions, "kernel", "violations"),
      ...units(profile === "extended", "extended", "propagation faults stack_checks names"),
    ],
    includePath: "include",
    symbols: {
      RTS_PROFILE: PROFILES.indexOf(profile),
      RTS_EXCEPTIONS: Number(exceptions),
      RTS_PRIORITIES: priorities,
    },
    script: profile === "extended" ? "ld/guarded.ld" : "ld/plain.ld",
    libraryPath: "ld",
  };
}

/**
 * Given the linker's error for an undefined symbol, a better one if the symbol belongs to a feature
 * that this run time leaves out. It keeps the places where the symbol is used.
 */
export function explainUndefined(symbol: string, linkerError: Diagnostic, runTime: RunTime): Diagnostic {
  const feature = featureOf(symbol);
  const { span, notes, details } = linkerError;
  if (feature === EXCEPTIONS && !runTime.exceptions) {
    return error(`the program uses exceptions ('${symbol}'), but declares rts_no_exceptions`, {
      span,
      notes,
      details,
    });
  }
  if (!feature || PROFILES.indexOf(feature.profile) <= PROFILES.indexOf(runTime.profile)) return linkerError;
  return { ...outsideProfile(feature.name, symbol, runTime.profile, feature.profile), span, notes, details };
}

export function outsideProfile(feature: string, use: string, profile: Profile, needed: Profile): Diagnostic {
  return error(`the program uses ${feature} ('${use}'), which the ${profile} profile does not have`, {
    help: `link with --profile ${needed}`,
  });
}
