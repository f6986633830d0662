/**
 * A scenario file says what the outside world does and when, one event a line:
 *
 *     at 10ms interrupt 3
 *     at 1s every 100ms times 5 input A "ping\n"
 */
import { type Diagnostic, DiagnosticError, error, fail } from "../../base/diagnostics.js";
import { type FileReader, type NamedBytes, dirName, joinPath } from "../../base/files.js";
import { didYouMean } from "../../base/suggest.js";
import { decodeText } from "../../base/text.js";
import { formatCount, formatSize, MiB, parseDuration, toCycles } from "../../base/units.js";
import { ScenarioLine } from "./scenario-line.js";
import {
  INJECTABLE_ERRORS,
  type Stimulus,
  type TimedStimulus,
  type UartName,
  checkCycle,
  checkStimulus,
  checkWordAddress,
} from "./stimulus.js";

/** Every event is held in memory from the start, at about 60 bytes each, and so is the input, at 8 a byte. */
const MAX_EVENTS = 1_000_000;
const MAX_INPUT_BYTES = 8 * MiB;
const MAX_ERRORS = 20;
const VERSION = 1;

interface ScenarioContext {
  readonly clockHz: number;
  readonly files: FileReader;
  addressOf(symbol: string): number | undefined;
  hasMemory(address: number): boolean;
}

type ActionReader = (line: ScenarioLine, context: ScenarioContext) => Stimulus;

const ACTIONS: Record<string, ActionReader> = {
  interrupt: (line) => ({ kind: "interrupt", level: line.number("an interrupt level") }),
  pin: (line) => ({ kind: "pin", pin: line.number("a pin"), high: line.choice(["high", "low"]) === "high" }),
  input: (line, { files }) => ({ kind: "input", uart: readUart(line), bytes: readBytes(line, files) }),
  "line-error": (line) => ({
    kind: "line-error",
    uart: readUart(line),
    error: line.choice(["parity", "framing"]),
  }),
  flip: (line, context) => ({ kind: "flip", address: readAddress(line, context), bits: readBits(line) }),
  error: (line) => ({ kind: "error", error: line.choice(INJECTABLE_ERRORS) }),
  reset: () => ({ kind: "reset" }),
};

function readUart(line: ScenarioLine): UartName {
  return line.choice(["A", "B"]);
}

function readBytes(line: ScenarioLine, files: FileReader): number[] {
  const parts: Uint8Array[] = [];
  do {
    if (line.accept("file")) parts.push(files.read(joinPath(dirName(line.file), line.path())));
    else if (line.atString) parts.push(line.string());
    else parts.push(Uint8Array.of(line.number("a byte, a quoted string or 'file'", 255)));
    checkInputSize(parts[parts.length - 1].length);
  } while (!line.atEnd);
  checkInputSize(parts.reduce((sum, { length }) => sum + length, 0));
  return parts.flatMap((part) => [...part]);
}

function checkInputSize(bytes: number): void {
  if (bytes > MAX_INPUT_BYTES)
    fail(`a scenario can send at most ${formatSize(MAX_INPUT_BYTES)} of input`, {
      help: "pipe more to the UART",
    });
}

function readAddress(line: ScenarioLine, { addressOf, hasMemory }: ScenarioContext): number {
  const term = (): number => {
    if (line.atNumber) return line.number("an address");
    const name = line.word("an address or a symbol");
    return addressOf(name) ?? fail(`the image has no symbol '${name}'`);
  };
  let address = term();
  while (line.accept("+")) address += term();
  checkWordAddress(address, hasMemory);
  return address;
}

function readBits(line: ScenarioLine): number[] {
  line.choice(["bit", "bits"]);
  const bits: number[] = [];
  do bits.push(line.number("a bit of a memory word", 39));
  while (line.accept(",") || !line.atEnd);
  if (new Set(bits).size < bits.length) fail("a bit is named twice, which would flip it back");
  return bits;
}

function readTime(line: ScenarioLine, { clockHz }: ScenarioContext): number {
  const isKeyword = (word: string): boolean => word in ACTIONS || word === "every" || word === "times";
  return toCycles(parseDuration(line.quantity("a time, such as 10ms", isKeyword)), clockHz);
}

interface Event {
  readonly cycle: number;
  readonly period: number;
  readonly count: number;
  readonly stimulus: Stimulus;
}

function readEvent(line: ScenarioLine, context: ScenarioContext, previous: number): Event {
  const start = line.choice(["at", "after"]) === "after" ? previous : 0;
  const cycle = start + readTime(line, context);
  const repeats = line.accept("every");
  const period = repeats ? readTime(line, context) : 0;
  if (repeats && period === 0) fail("the period must be at least one cycle");
  const count = repeats && line.choice(["times"]) ? line.number("a count") : 1;
  if (count === 0) fail("the count must be at least 1");
  checkCycle(cycle + period * count);
  const name = line.word("an action").toLowerCase();
  if (!Object.hasOwn(ACTIONS, name)) {
    const names = Object.keys(ACTIONS);
    fail(`'${name}' is not an action`, {
      help: didYouMean(name, names) ?? `the actions are ${names.join(", ")}`,
    });
  }
  const stimulus = ACTIONS[name](line, context);
  checkStimulus(stimulus, context.hasMemory);
  line.expectEnd();
  return { cycle, period, count, stimulus };
}

function checkVersion(line: ScenarioLine): void {
  const version = line.number("a version");
  if (version !== VERSION)
    fail(`the scenario has version ${version}, but this release reads version ${VERSION}`, {
      help: "upgrade erc32-toolchain",
    });
  line.expectEnd();
}

/** The file's stimuli in order of time. Fails with the errors of all its lines. */
export function readScenario({ name, bytes }: NamedBytes, context: ScenarioContext): TimedStimulus[] {
  const stimuli: TimedStimulus[] = [];
  const errors: Diagnostic[] = [];
  let previous = 0;
  let inputBytes = 0;
  for (const [index, text] of decodeText(bytes).text.split("\n").entries()) {
    const line = new ScenarioLine(name, index + 1, text);
    try {
      if (line.accept("version")) checkVersion(line);
      if (line.atEnd) continue;
      const { cycle, period, count, stimulus } = readEvent(line, context, previous);
      if (stimuli.length + count > MAX_EVENTS)
        fail(`a scenario can have at most ${formatCount(MAX_EVENTS)} events`);
      if (stimulus.kind === "input") checkInputSize((inputBytes += count * stimulus.bytes.length));
      for (let turn = 0; turn < count; turn++) stimuli.push({ cycle: cycle + turn * period, stimulus });
      previous = cycle + (count - 1) * period;
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      errors.push(
        ...thrown.diagnostics.map(({ message, help }) => error(message, { span: line.span, help })),
      );
      if (errors.length >= MAX_ERRORS) break;
    }
  }
  if (errors.length > 0) throw new DiagnosticError(errors);
  return stimuli.sort((a, b) => a.cycle - b.cycle);
}
