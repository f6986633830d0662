import { type Diagnostic, error } from "../base/diagnostics.js";
import { hex } from "../base/units.js";
import { PROM_BASE } from "../board/memory-map.js";
import { SOFTWARE_TRAPS, TRAP, trapName } from "../isa/traps.js";
import type { Machine } from "../sim/machine.js";
import type { Crashed, TrapRecord } from "../sim/stop.js";
import type { Fact, Scene } from "./scene.js";
import { type Explanation, explainTrap } from "./trap-explanation.js";

const HARDWARE_ERRORS: Record<Exclude<Crashed["error"], "bus-hang">, string> = {
  "error-mode": "an integer unit error mode signal",
  "iu-hardware": "an integer unit hardware error",
  "iu-comparison": "an integer unit comparison error",
  "fpu-comparison": "an FPU comparison error",
  "mec-hardware": "a MEC hardware error",
};

/** What happened, where, and whatever else there is to know. */
interface Finding extends Explanation {
  readonly pc: number;
  readonly facts?: readonly Fact[];
}

/** Explains a crash in words, with the place, the task and a backtrace. */
export function describeCrash(crash: Crashed, scene: Scene): Diagnostic {
  const { what, help, pc, facts } = examine(crash, scene);
  return error(`the program crashed: ${what}`, {
    span: scene.places.span(pc),
    details: scene.describe(pc, facts),
    help,
  });
}

function examine({ error, trap, firstTrap, detail }: Crashed, scene: Scene): Finding {
  const { machine, occurrence } = scene;
  if (error === "bus-hang")
    return {
      what: `an access never ends, as bus time-outs are off${trap?.fault ? ` (${trap.fault})` : ""}`,
      pc: trap?.pc ?? scene.pc,
    };
  if (!trap)
    return {
      what: `the MEC halted the processor for ${HARDWARE_ERRORS[error]}`,
      pc: machine.mec.state.halt?.pc ?? scene.pc,
      facts: detail ? [["cause", detail]] : [],
    };
  if (occurrence) {
    const { exception, message, place, cure } = occurrence;
    // GNAT does not say which exception a check raises, so there the run time gives words, not a name.
    const subject = exception.includes(" ") ? exception : `unhandled exception ${exception}`;
    return { what: `${subject}${message && `: ${message}`}`, pc: place, help: cure };
  }
  if (firstTrap) return examineDoubleTrap(firstTrap, trap, scene);
  if (
    trap.pc === PROM_BASE &&
    machine.peek(PROM_BASE) === 0 &&
    !machine.processor.lastTrap &&
    isAtReset(machine)
  )
    return {
      what: `the board was reset (cause: ${machine.mec.errors.resetCause}), and the boot PROM is empty`,
      pc: trap.pc,
      help: "to run through a reset, make a boot image with 'erc32 prom' and run that",
    };
  return {
    ...explainTrap(trap, machine),
    pc: trap.pc,
    facts: [["trap", `${named(trap)}, with traps disabled`]],
  };
}

/** The second trap caused error mode. The first is the news, unless its handler was really at work. */
function examineDoubleTrap(first: TrapRecord, second: TrapRecord, { machine, places }: Scene): Finding {
  const gaveUp = second.type === TRAP.illegal_instruction || second.type >= SOFTWARE_TRAPS;
  const vector = ((machine.processor.state.tbr & ~0xfff) | (first.type << 4)) >>> 0;
  const hasNoVector = second.pc === vector && !machine.peek(vector);
  const explanation = explainTrap(first, machine);
  if (!gaveUp && !hasNoVector) {
    const isWindowTrap = first.type === TRAP.window_overflow || first.type === TRAP.window_underflow;
    return {
      what: `in the handler of ${trapName(first.type)}, ${explainTrap(second, machine).what}`,
      pc: first.pc,
      facts: [
        ["first trap", `${named(first)}: ${explanation.what}`],
        ["second trap", `${named(second)}, with traps disabled, at ${places.withInstruction(second.pc)}`],
      ],
      help: isWindowTrap
        ? "windows are saved at %sp, so the stack has overflowed or %sp is damaged"
        : undefined,
    };
  }
  const noTable =
    first.type === SOFTWARE_TRAPS
      ? "'ta 0' halts only with traps disabled: first 'wr %g0, 0x80, %psr', and three more instructions"
      : `there is no trap handler at ${hex(vector)}: is %tbr set?`;
  return {
    what: explanation.what,
    pc: first.pc,
    facts: [
      ["trap", named(first)],
      ["then", `error mode, by ${named(second)} at ${places.name(second.pc)}`],
    ],
    help: hasNoVector && (first.type === SOFTWARE_TRAPS || !explanation.help) ? noTable : explanation.help,
  };
}

/** A jump to address 0 looks the same, but for the MEC's settings. */
function isAtReset({ mec }: Machine): boolean {
  return mec.watchdog.state.phase === "initial";
}

function named({ type }: TrapRecord): string {
  return `${trapName(type)} (${hex(type, 2)})`;
}
