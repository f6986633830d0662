/** The violations of the Ravenscar profile that a program's declarations show. */

import { type Diagnostic, error } from "../base/diagnostics.js";
import { INTERRUPT_LEVELS, outsideProfile } from "./profiles.js";
import { stackCost, type StackKind } from "./stack-costs.js";
import { type Interrupt, priorityOfLevel, type Stack, type System } from "./system.js";

export function checkSystem(system: System): Diagnostic[] {
  if (system.profile === "zfp") return [...checkNoTasking(system), ...checkStackSizes(system)];
  return [
    ...checkPriorities(system),
    ...checkEntries(system),
    ...system.interrupts.flatMap((interrupt) => [...checkHandler(system, interrupt)]),
    ...checkReservedLevels(system),
    ...checkStackSizes(system),
  ];
}

function* checkNoTasking(system: System): Generator<Diagnostic> {
  const declared = {
    tasks: system.tasks,
    "protected objects": system.objects,
    "suspension objects": system.suspensionObjects,
  };
  for (const [feature, items] of Object.entries(declared)) {
    if (items.length > 0) yield outsideProfile(feature, items[0].name, system.profile, "ravenscar");
  }
}

function* checkPriorities(system: System): Generator<Diagnostic> {
  const last = system.priorities - 1;
  const help = `${priorityOfLevel(system, 1)} to ${last} stand for interrupt levels 1 to ${INTERRUPT_LEVELS}`;
  const values = [
    ...[system.environment, ...system.tasks].map(({ name, priority }) => ({
      subject: `task '${name}' has priority`,
      value: priority,
    })),
    ...system.objects.map(({ name, ceiling }) => ({
      subject: `protected object '${name}' has ceiling`,
      value: ceiling,
    })),
  ];
  for (const { subject, value } of values) {
    if (value === undefined || (value >= 0 && value <= last)) continue;
    yield error(`${subject} ${value}, which is out of the range of priorities, 0 to ${last}`, { help });
  }
}

function* checkEntries(system: System): Generator<Diagnostic> {
  for (const { name, barrier, entry } of system.objects) {
    if ((barrier === undefined) === (entry === undefined)) continue;
    const [has, lacks] = entry === undefined ? ["a barrier", "entry"] : ["an entry", "barrier"];
    yield error(`protected object '${name}' has ${has} but no ${lacks}`, { help: "give both, or neither" });
  }
}

/** Why a program may not have this level, if it may not. */
function reservedFor({ layout }: System, level: number): string | undefined {
  if (level === layout.constant("GPT_LEVEL"))
    return "the general purpose timer, which the kernel owns for delays";
  if (level === layout.constant("RTC_LEVEL"))
    return "the real-time clock timer, which the kernel owns for its clock";
  return undefined;
}

function* checkHandler(system: System, interrupt: Interrupt): Generator<Diagnostic> {
  const { level, name, stack } = interrupt;
  const attached = `handler '${name}' is attached to interrupt ${level}`;
  if (level < 1 || level > INTERRUPT_LEVELS) {
    yield error(`${attached}, but the levels are 1 to ${INTERRUPT_LEVELS}`);
    return;
  }
  const owner = reservedFor(system, level);
  if (owner) {
    yield error(`${attached}, ${owner}`, {
      help: "for periodic work, use a task that calls rts_delay_until",
    });
    return;
  }
  const first = system.interrupts.find((other) => other.level === level) ?? interrupt;
  if (first !== interrupt) {
    yield error(`interrupt ${level} has two handlers, '${first.name}' and '${name}'`, {
      help: "attach one handler that does the work of both",
    });
  }
  if (stack.base === 0)
    yield error(`${attached}, which has no stack`, { help: "declare rts_reserve_interrupt" });

  const object = system.objects.find(({ descriptor }) => descriptor === interrupt.object);
  const priority = priorityOfLevel(system, level);
  if (!object) {
    yield error(`${attached}, but its object is not a protected object`, {
      help: "`object=` must name something declared with `protected`",
    });
  } else if (object.ceiling !== undefined && object.ceiling < priority) {
    yield error(
      `${attached}, of priority ${priority}, but its object '${object.name}' has the lower ceiling ${object.ceiling}`,
      { help: `give '${object.name}' a ceiling of at least ${priority}` },
    );
  }
}

function* checkReservedLevels(system: System): Generator<Diagnostic> {
  for (const { level } of system.interruptStacks) {
    const owner = reservedFor(system, level);
    if (owner && !system.interrupts.some((interrupt) => interrupt.level === level)) {
      yield error(`a stack is reserved for interrupt ${level}, ${owner}`);
    }
  }
}

function* checkStackSizes(system: System): Generator<Diagnostic> {
  const stacks: { owner: string; kind: StackKind; stack: Stack }[] = [
    { owner: `task '${system.environment.name}'`, kind: "environment", stack: system.environment.stack },
    ...system.tasks.map(({ name, stack }) => ({ owner: `task '${name}'`, kind: "task" as const, stack })),
    ...system.interruptStacks.map(({ level, stack }) => ({
      owner: `interrupt ${level}`,
      kind: "interrupt" as const,
      stack,
    })),
  ];
  for (const { owner, kind, stack } of stacks) {
    const minimum = stackCost(system, kind).initial;
    if (stack.size >= minimum) continue;
    yield error(`${owner} has a stack of ${stack.size} bytes, smaller than the minimum of ${minimum}`, {
      help: "the run time takes that much before any frame of the program's; stack=auto gives the size needed",
    });
  }
}
