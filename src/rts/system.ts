/** The static description of a linked program: its tasks, protected objects, handlers and stacks. */

import { fail } from "../base/diagnostics.js";
import type { ElfFile } from "../elf/model.js";
import { INTERRUPT_LEVELS, type Profile, PROFILES } from "./profiles.js";
import { type DeclarationRecord, Layout, readRecords } from "./records.js";

export interface Stack {
  /** The lowest address. */
  base: number;
  size: number;
  /** How much of it lies in the image's sections: all, unless it takes the rest of RAM. */
  reserved: number;
}

export interface Task {
  name: string;
  /** Undefined if it is known only at run time. */
  priority: number | undefined;
  /** 0 in the zfp profile. */
  descriptor: number;
  /** 0 for the environment and idle tasks. */
  body: number;
  argument: number | undefined;
  stack: Stack;
}

export interface ProtectedObject {
  name: string;
  descriptor: number;
  ceiling: number | undefined;
  /** The address of a byte. */
  barrier: number | undefined;
  entry: number | undefined;
}

interface SuspensionObject {
  name: string;
  descriptor: number;
}

export interface Interrupt {
  level: number;
  /** The handler's name. */
  name: string;
  handler: number;
  argument: number | undefined;
  /** The descriptor of its protected object. */
  object: number;
  /** Empty if none was declared, which `checkSystem` reports. */
  stack: Stack;
}

export interface System {
  profile: Profile;
  /** How many there are; the top 15 stand for interrupt levels. */
  priorities: number;
  /** The declared tasks, in the order in which they are activated. */
  tasks: Task[];
  /** Runs `elaborate` and `main`, and is called "main". */
  environment: Task;
  /** Absent in the zfp profile. */
  idle: Task | undefined;
  objects: ProtectedObject[];
  suspensionObjects: SuspensionObject[];
  interrupts: Interrupt[];
  /** Every interrupt stack, also of levels that have no handler. */
  interruptStacks: { level: number; stack: Stack }[];
  /** Bytes that lie below each declared stack to catch an overflow; not 0 only if the run time checks stacks. */
  stackGuard: number;
  /** For the other files of this folder. */
  layout: Layout;
}

/** The priority that stands for an interrupt level; for level 0, the highest task priority. */
export function priorityOfLevel(system: System, level: number): number {
  return system.priorities - INTERRUPT_LEVELS - 1 + level;
}

function stackOf({ stackBase, stackSize }: DeclarationRecord, reserved: number = stackSize): Stack {
  // In an image that does not fit, the rest of RAM is less than what was reserved.
  return { base: stackBase, size: Math.max(stackSize, reserved), reserved };
}

function taskOf(record: DeclarationRecord): Task {
  const { name, priority, descriptor, code, data } = record;
  return { name, priority, descriptor, body: code, argument: data, stack: stackOf(record) };
}

function idleTask(layout: Layout): Task | undefined {
  const descriptor = layout.address("idle");
  if (descriptor === undefined) return undefined;
  const size = layout.constant("IDLE_STACK");
  const stack = { base: layout.constant("idle_stack"), size, reserved: size };
  return { name: "idle", priority: undefined, descriptor, body: 0, argument: 0, stack };
}

/** Undefined if the image was not linked with our run time. Fails if its description is damaged or too new. */
export function readSystem(image: ElfFile, fileName = "the image"): System | undefined {
  const records = readRecords(image, fileName);
  const all = (kind: DeclarationRecord["kind"]): DeclarationRecord[] =>
    records.filter((record) => record.kind === kind);
  const linked = (kind: DeclarationRecord["kind"]): DeclarationRecord[] =>
    all(kind).filter((record) => record.descriptor !== 0);

  const runTime = all("run-time").at(0);
  if (!runTime) return undefined;
  const profile = runTime.level >= 0 ? PROFILES.at(runTime.level) : undefined;
  const environment = all("environment").at(0);
  if (!profile || !environment) fail("its declarations are damaged", { span: { file: fileName } });

  const layout = new Layout(image, fileName);
  const interruptStacks = all("interrupt-stack").map((record) => ({
    level: record.level,
    stack: stackOf(record),
  }));
  return {
    profile,
    priorities: runTime.priorities,
    tasks: linked("task").map(taskOf),
    environment: {
      ...taskOf(environment),
      descriptor: layout.address("environment") ?? 0,
      argument: 0,
      stack: stackOf(environment, environment.data),
    },
    idle: idleTask(layout),
    objects: linked("object").map(({ name, descriptor, priority, code, data }) => ({
      name,
      descriptor,
      ceiling: priority,
      barrier: data || undefined,
      entry: code || undefined,
    })),
    suspensionObjects: linked("suspension").map(({ name, descriptor }) => ({ name, descriptor })),
    interrupts: all("handler").map(({ level, name, code, data, descriptor }) => ({
      level,
      name,
      handler: code,
      argument: data,
      object: descriptor,
      stack: interruptStacks.find((own) => own.level === level)?.stack ?? { base: 0, size: 0, reserved: 0 },
    })),
    interruptStacks,
    stackGuard: profile === "extended" ? layout.constant("STACK_GUARD") : 0,
    layout,
  };
}
