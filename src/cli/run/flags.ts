import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { fail } from "../../base/diagnostics.js";
import { type Duration, parseDuration, parseFrequency } from "../../base/units.js";
import type { EngineName } from "../../sim/cpu/processor.js";
import { parseUnsigned, parsedBy } from "../options.js";

/** Where a UART's line goes. */
export type UartTarget =
  | { readonly kind: "stdio" | "none" }
  | { readonly kind: "file"; readonly path: string }
  | { readonly kind: "tcp"; readonly port: number };

export interface RunFlags {
  for?: Duration;
  limit?: Duration;
  realtime?: boolean;
  engine: EngineName;
  stats?: boolean;
  statsJson?: string;
  uartA?: UartTarget;
  uartB?: UartTarget;
  watchdogClock?: number;
  loadAddress?: number;
}

const MAX_PORT = 65535;

function parseUartTarget(text: string): UartTarget {
  if (text === "stdio" || text === "none") return { kind: text };
  if (/^file:./s.test(text)) return { kind: "file", path: text.slice("file:".length) };
  if (/^tcp:\d+$/.test(text) && Number(text.slice(4)) <= MAX_PORT)
    return { kind: "tcp", port: Number(text.slice(4)) };
  return fail(
    `'${text}' is none of stdio, none, file:PATH and tcp:PORT (0 to ${MAX_PORT}, always on loopback)`,
  );
}

export function addRunOptions(command: Command): void {
  const time = parsedBy(parseDuration);
  const line = parsedBy(parseUartTarget);
  const options = [
    new Option("--for <time>", "stop after this much simulated time, and succeed").argParser(time),
    new Option("--limit <time>", "stop after this much simulated time, and fail (status 124)").argParser(
      time,
    ),
    new Option("--realtime", "run no faster than the real board"),
    new Option("--stats", "show cycles, stalls, traps and speed at the end"),
    new Option("--stats-json <file>", "write them as JSON"),
    new Option("--engine <name>", "how to execute; both give the same cycles")
      .choices(["translator", "interpreter"])
      .default("translator"),
    new Option("--uart-a <where>", "stdio (default), none, file:PATH or tcp:PORT").argParser(line),
    new Option("--uart-b <where>", "likewise (default none)").argParser(line),
    new Option("--watchdog-clock <frequency>", "the watchdog's clock (default: the system clock)").argParser(
      parsedBy(parseFrequency),
    ),
    new Option("--load-address <address>", "take the image as a raw binary that starts here").argParser(
      parsedBy(parseUnsigned),
    ),
  ];
  for (const option of options) command.addOption(option);
}

function placeOf(target: UartTarget): string {
  return target.kind === "file" ? resolve(target.path) : JSON.stringify(target);
}

/** Where each UART goes. UART A gives up standard input and output if B is to have them. */
export function uartTargets({ uartA, uartB }: RunFlags, command: Command): Record<"A" | "B", UartTarget> {
  const B = uartB ?? { kind: "none" };
  const A = uartA ?? { kind: B.kind === "stdio" ? "none" : "stdio" };
  const sharable = A.kind === "none" || (A.kind === "tcp" && A.port === 0);
  if (!sharable && placeOf(A) === placeOf(B))
    command.error("error: --uart-a and --uart-b name the same place");
  return { A, B };
}
