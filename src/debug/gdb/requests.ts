/** What each packet of GDB's remote protocol means. An empty answer says that it is not supported. */
import { encodeUtf8, latin1 } from "../../base/text.js";
import { hexDigits } from "../../base/units.js";
import { REGISTER_NAMES } from "./thread-registers.js";
import type { Thread } from "./threads.js";
import { FlushedMemory } from "../windows.js";
import type { DebugEvent, Debuggee, Motion, Stopped } from "./debuggee.js";
import { targetDescription, threadList } from "./documents.js";
import { monitor } from "./monitor.js";
import { MAX_PACKET_SIZE, fromHex, toHex } from "./packets.js";
import { SIGNAL } from "./signals.js";

const OK = "OK";
const MALFORMED = "E01";
const REFUSED = "E02";
/** Bytes of text in one console packet. */
const CONSOLE_CHUNK = 1024;

/** No answer at all is `undefined`. */
type Answer = string | undefined;
/** A packet's name, the form of the rest of it, and what to do with that form's groups. */
type Request = [name: string, form: string, act: (...groups: string[]) => Answer | Promise<Answer>];

const NUMBER = "([\\da-f]{1,8})";
const SIGNAL_NUMBER = "[\\da-f]{1,2}";
const BYTES = "((?:[\\da-f]{2})*)";
const THREAD = "(-1|[\\da-f]{1,8})";
const STOP_POINT = `([0-4]),${NUMBER},${NUMBER}`;
/** A type that is not known must be answered as not supported, rather than as an error. */
const OTHER_STOP_POINT = /^z(?![0-4],)[\da-f]+,/i;
const number = (digits: string): number => parseInt(digits, 16);

export class Requests {
  acknowledges = true;
  /** Set once the session is to end; `over` when the run is. */
  end: "detached" | "killed" | "over" | undefined;
  private lastStop: Stopped;
  /** The thread whose registers are meant, and the one to step; 0 or -1 for the current one. */
  private readonly selected = { g: 0, c: 0 };

  private readonly requests: Request[] = [
    ["qSupported", "(?::.*)?", () => this.features()],
    ["QStartNoAckMode", "", () => ((this.acknowledges = false), OK)],
    [
      "qXfer:features:read:",
      `target\\.xml:${NUMBER},${NUMBER}`,
      (at, size) => part(targetDescription(), at, size),
    ],
    ["qXfer:threads:read:", `:${NUMBER},${NUMBER}`, (at, size) => part(threadList(this.threads), at, size)],
    // Not attached, so that leaving GDB ends the simulator too.
    ["qAttached", "(?::.*)?", () => "0"],
    ["qCRC", ".*", () => ""],
    ["qC", "", () => `QC${this.lastStop.thread.toString(16)}`],
    ["qfThreadInfo", "", () => `m${this.threads.map(({ id }) => id.toString(16)).join(",")}`],
    ["qsThreadInfo", "", () => "l"],
    ["qRcmd,", BYTES, (command) => this.monitor(command)],
    ["?", "", () => stopReply(this.lastStop)],
    ["H", `([gc])${THREAD}`, (use, id) => ((this.selected[use === "g" ? "g" : "c"] = number(id)), OK)],
    ["T", THREAD, (id) => (this.thread(number(id)) ? OK : REFUSED)],
    ["g", "", () => this.readRegisters([...REGISTER_NAMES.keys()])],
    ["p", NUMBER, (register) => this.readRegisters([number(register)])],
    ["G", `([\\da-f]{${8 * REGISTER_NAMES.length}})`, (values) => this.writeRegisters(0, values)],
    ["P", `${NUMBER}=([\\da-f]{8})`, (register, value) => this.writeRegisters(number(register), value)],
    ["m", `${NUMBER},${NUMBER}`, (address, size) => this.readMemory(number(address), number(size))],
    [
      "M",
      `${NUMBER},${NUMBER}:${BYTES}`,
      (address, size, data) => this.writeMemory(address, size, fromHex(data)),
    ],
    [
      "X",
      `${NUMBER},${NUMBER}:([^]*)`,
      (address, size, data) => this.writeMemory(address, size, bytesOf(data)),
    ],
    ["Z", STOP_POINT, (...fields) => (this.debuggee.points.add(...triple(fields)) ? OK : REFUSED)],
    ["z", STOP_POINT, (...fields) => (this.debuggee.points.remove(...triple(fields)), OK)],
    ["vCont?", "", () => "vCont;c;C;s;S"],
    ["vCont;", ".+", (actions) => this.resumeThreads(actions)],
    ["c", `${NUMBER}?`, (address) => this.resumeAt(address, false)],
    ["C", `${SIGNAL_NUMBER}(?:;${NUMBER})?`, (address) => this.resumeAt(address, false)],
    ["s", `${NUMBER}?`, (address) => this.resumeAt(address, true)],
    ["S", `${SIGNAL_NUMBER}(?:;${NUMBER})?`, (address) => this.resumeAt(address, true)],
    ["bc", "", () => this.backward(false)],
    ["bs", "", () => this.backward(true)],
    ["D", "(?:;.*)?", () => ((this.end = "detached"), OK)],
    ["vKill", ";.*", () => ((this.end = "killed"), OK)],
    ["k", "", () => void (this.end = "killed")],
  ];

  constructor(
    private readonly debuggee: Debuggee,
    private readonly send: (packet: string) => void,
  ) {
    this.lastStop = debuggee.stopped(SIGNAL.trap);
  }

  async answer(packet: string): Promise<void> {
    const request = this.requests.find(([name]) => packet.startsWith(name));
    if (!request || OTHER_STOP_POINT.test(packet)) return this.send("");
    const [name, form, act] = request;
    const match = new RegExp(`^${form}$`, "i").exec(packet.slice(name.length));
    const answer = match ? await act(...(match.length > 1 ? match.slice(1) : match)) : MALFORMED;
    if (answer !== undefined) this.send(answer);
  }

  private get threads(): Thread[] {
    return this.debuggee.threads.list();
  }

  private thread(id: number): Thread | undefined {
    const wanted = id > 0 ? id : this.debuggee.threads.currentId();
    return this.threads.find((thread) => thread.id === wanted);
  }

  private features(): string {
    const always = ["QStartNoAckMode", "qXfer:features:read", "qXfer:threads:read", "vContSupported"];
    const reverse = this.debuggee.history ? ["ReverseStep", "ReverseContinue"] : [];
    return [
      `PacketSize=${MAX_PACKET_SIZE.toString(16)}`,
      ...[...always, ...reverse].map((name) => `${name}+`),
    ].join(";");
  }

  private print(text: string): void {
    const bytes = encodeUtf8(text);
    for (let at = 0; at < bytes.length; at += CONSOLE_CHUNK)
      this.send(`O${toHex(bytes.subarray(at, at + CONSOLE_CHUNK))}`);
  }

  private monitor(command: string): string {
    this.print(`${monitor(this.debuggee, latin1(fromHex(command))).join("\n")}\n`);
    return OK;
  }

  private readRegisters(numbers: number[]): string {
    const registers = this.thread(this.selected.g)?.registers;
    if (!registers || numbers.some((register) => register >= registers.length)) return REFUSED;
    const values = numbers.map((register) => registers[register].get());
    return values.map((value) => (value === undefined ? "xxxxxxxx" : hexDigits(value))).join("");
  }

  private writeRegisters(first: number, digits: string): string {
    const thread = this.thread(this.selected.g);
    const values = (digits.match(/.{8}/g) ?? []).map(number);
    if (!thread || first + values.length > thread.registers.length) return REFUSED;
    const changes = values
      .map((value, offset) => ({ register: thread.registers[first + offset], value }))
      .filter(({ register, value }) => register.get() !== value);
    if (changes.some(({ register }) => !register.set)) return REFUSED;
    for (const { register, value } of changes) register.set?.(value);
    if (changes.length > 0) this.debuggee.changed();
    return OK;
  }

  /** A read that runs off the end of memory gives what there is. */
  private readMemory(address: number, size: number): string {
    const memory = new FlushedMemory(this.debuggee.machine);
    const bytes: number[] = [];
    while (bytes.length < Math.min(size, MAX_PACKET_SIZE / 2, 2 ** 32 - address)) {
      const byte = memory.byte(address + bytes.length);
      if (byte === undefined) break;
      bytes.push(byte);
    }
    return bytes.length > 0 || size === 0 ? toHex(bytes) : REFUSED;
  }

  private writeMemory(address: string, size: string, bytes: Uint8Array): string {
    const start = number(address);
    if (bytes.length !== number(size) || start + bytes.length > 2 ** 32) return MALFORMED;
    const memory = new FlushedMemory(this.debuggee.machine);
    const written = bytes.every((byte, offset) => memory.setByte(start + offset, byte));
    if (bytes.length > 0) this.debuggee.changed();
    return written ? OK : REFUSED;
  }

  /** Signals are ignored: the chip has nobody to deliver one to. */
  private resumeThreads(text: string): Promise<string> | string {
    const actions = text
      .split(";")
      .map((action) => /^([cs]|[CS][\da-f]{2})(?::(-1|[\da-f]{1,8}))?$/.exec(action));
    if (!actions.every((action) => action !== null)) return MALFORMED;
    const thread = number(actions[0][2] ?? "-1");
    const step = actions.some(([, kind]) => /^s/i.test(kind));
    return this.forward({ step, only: actions.length === 1 && thread > 0 ? thread : undefined });
  }

  private resumeAt(address: string | undefined, step: boolean): Promise<string> | string {
    if (address !== undefined) {
      if (number(address) % 4 !== 0) return REFUSED;
      this.debuggee.machine.setRegister("pc", number(address));
      this.debuggee.machine.setRegister("npc", number(address) + 4);
      this.debuggee.changed();
    }
    return this.forward({ step });
  }

  private async forward(motion: Motion): Promise<string> {
    return this.reply(await this.debuggee.forward(motion));
  }

  private async backward(step: boolean): Promise<string> {
    const { history } = this.debuggee;
    if (!history) return "";
    const thread = [this.selected.c, this.selected.g, this.lastStop.thread].find((id) => id > 0) ?? 0;
    return this.reply(await this.debuggee.backward(history, step, thread));
  }

  private reply(event: DebugEvent): string {
    if (event.reason !== "stopped") {
      this.end = "over";
      return event.reason === "exited" ? `W${hexDigits(event.status, 2)}` : `X${hexDigits(event.signal, 2)}`;
    }
    if (event.message) this.print(`${event.message}\n`);
    this.lastStop = event;
    this.selected.g = event.thread;
    return stopReply(event);
  }
}

function stopReply({ signal, thread, hit, atStartOfHistory }: Stopped): string {
  const watch = hit && hit.kind !== "break" ? `${hit.kind}:${hexDigits(hit.address)};` : "";
  return `T${hexDigits(signal, 2)}thread:${thread.toString(16)};${watch}${atStartOfHistory ? "replaylog:begin;" : ""}`;
}

/** A piece of a document: `m` if there is more, `l` if it is the last. */
function part(document: string, offset: string, size: string): string {
  const end = number(offset) + number(size);
  return `${end < document.length ? "m" : "l"}${document.slice(number(offset), end)}`;
}

function triple([type, address, length]: string[]): [number, number, number] {
  return [number(type), number(address), number(length)];
}

function bytesOf(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
