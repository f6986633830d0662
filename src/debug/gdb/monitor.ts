/** The commands behind GDB's `monitor`. */
import { didYouMean } from "../../base/suggest.js";
import { alignTable } from "../../base/table.js";
import { printable } from "../../base/text.js";
import { formatCount, formatSeconds, hex } from "../../base/units.js";
import { MEC_BASE } from "../../board/memory-map.js";
import { REGISTERS } from "../../sim/mec/registers.js";
import type { Debuggee } from "./debuggee.js";

type Command = [usage: string, summary: string, run: (debuggee: Debuggee, argument: string) => string[]];

const COMMANDS: Command[] = [
  ["cycles", "cycles, instructions and simulated time so far", cycles],
  ["tasks", "tasks and running handlers, with priority and state", tasks],
  ["mec", "the memory controller's registers, read without side effects", mec],
  ["interrupt LEVEL", "raise an interrupt of level 1 to 15", interrupt],
  ["traps on|off", "stop at the vector of every trap and interrupt", traps],
  ["reset", "go back to the state in which the run began", reset],
  ["help", "this list", () => alignTable(COMMANDS.map(([usage, summary]) => [`monitor ${usage}`, summary]))],
];

export function monitor(debuggee: Debuggee, line: string): string[] {
  const [name, argument = ""] = (line.trim() || "help").split(/\s+/);
  const names = COMMANDS.map(([usage]) => usage.split(" ")[0]);
  if (names.includes(name)) return COMMANDS[names.indexOf(name)][2](debuggee, argument);
  return [`unknown monitor command '${printable(name)}'; ${didYouMean(name, names) ?? "try 'monitor help'"}`];
}

function cycles({ machine }: Debuggee): string[] {
  return alignTable([
    ["cycles", formatCount(machine.cycles)],
    ["instructions", formatCount(machine.instructions)],
    ["time", formatSeconds(machine.cycles / machine.board.clockHz)],
  ]);
}

function tasks({ threads }: Debuggee): string[] {
  const rows = threads.list().map(({ id, name, priority, state }) => {
    return [
      id === threads.currentId() ? "*" : "",
      printable(name),
      String(priority ?? "-"),
      printable(state),
    ];
  });
  return alignTable([["", "task", "priority", "state"], ...rows], "llr");
}

function mec({ machine }: Debuggee): string[] {
  return alignTable(
    REGISTERS.map(({ offset, name, readable }) => {
      const address = MEC_BASE + offset;
      return [hex(address), name, hex(machine.peek(address) ?? 0), readable ? "" : "(write only)"];
    }),
  );
}

function interrupt(debuggee: Debuggee, level: string): string[] {
  if (!/^([1-9]|1[0-5])$/.test(level)) return ["usage: monitor interrupt LEVEL, with a level from 1 to 15"];
  debuggee.machine.raiseInterrupt(Number(level));
  debuggee.changed();
  return [`interrupt ${level} is pending`];
}

function traps(debuggee: Debuggee, setting: string): string[] {
  if (setting !== "on" && setting !== "off") return ["usage: monitor traps on|off"];
  debuggee.catchesTraps = setting === "on";
  return [`traps ${debuggee.catchesTraps ? "stop" : "do not stop"} the program`];
}

function reset(debuggee: Debuggee): string[] {
  debuggee.reset();
  return ["the board is as the run began; 'maintenance flush register-cache' makes GDB see that"];
}
