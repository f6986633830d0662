import fc from "fast-check";
import { expect, it } from "vitest";
import { latin1 } from "../../../src/base/text.js";
import { hexDigits } from "../../../src/base/units.js";
import { Debuggee, type RunControl } from "../../../src/debug/gdb/debuggee.js";
import { threadList } from "../../../src/debug/gdb/documents.js";
import { MAX_PACKET_SIZE, PacketReader, frame } from "../../../src/debug/gdb/packets.js";
import { GdbSession } from "../../../src/debug/gdb/session.js";
import { Threads } from "../../../src/debug/gdb/threads.js";
import { start, tasksImage } from "../support.js";

const THREAD = { fast: 2, slow: 4 };
const REGISTER = { l7: "17", f4: "24", pc: "44" };

/** A session on tasks.s, with this test as the debugger. */
function connect() {
  const run = start(tasksImage());
  const { machine } = run;
  let paused = false;
  const control: RunControl = {
    async resume() {
      // The host, too, runs its first slice only after the request has been taken.
      await Promise.resolve();
      const stop = paused ? undefined : machine.run();
      paused = false;
      return stop?.reason === "halted" ? { reason: "exited", status: stop.status } : { reason: "paused" };
    },
    pause: () => ((paused = true), machine.requestStop()),
    breathe: async () => {},
    forgetFindings: async () => {},
  };
  let received = "";
  const debuggee = new Debuggee(machine, new Threads(machine, run.system), control, true);
  const session = new GdbSession(debuggee, (bytes) => (received += latin1(bytes)));
  const ended = session.serve();
  const send = async (text: string) => {
    received = "";
    session.receive(Buffer.from(text, "latin1"));
    await new Promise(setImmediate);
    return received;
  };
  const ask = async (packet: string) => {
    const answers = [...new PacketReader().read(await send(frame(packet)))];
    return answers.map((answer) => (answer.kind === "packet" ? answer.data : answer.kind)).join("|");
  };
  return { ...run, session, ended, send, ask, at: (name: string) => hexDigits(run.address(name)) };
}

it("acknowledges a packet, refuses a damaged one and repeats on request", async () => {
  const { send } = connect();
  expect(await send("$qAttached#8f")).toBe("+$0#30");
  expect(await send("$qAttached#00")).toBe("-");
  expect(await send("-")).toBe("$0#30");
});

it("takes a packet in pieces, after noise and an abandoned one", async () => {
  const { send } = connect();
  expect([await send("noise$m0,$qAtt"), await send("ached#8"), await send("f")]).toEqual(["", "", "+$0#30"]);
});

it("refuses a packet past its size limit, and goes on", async () => {
  const { send, ask } = connect();
  expect(await send(frame("m".repeat(MAX_PACKET_SIZE + 1)))).toBe("-");
  expect(await ask("qAttached")).toBe("0");
});

it.each([
  ["vUnheardOf", ""],
  ["mzz,4", "E01"],
  ["m2000000", "E01"],
  ["m30000000,4", "E02"],
  ["m23ffffe,4", "0000"],
  ["M2000000,4:00", "E01"],
  ["M1f80000,4:00000000", "E02"],
  ["p48", "E02"],
  ["G00", "E01"],
  ["Z0,2000001,4", "E02"],
  ["Z2,0,ffffffff", "E02"],
  ["Z5,2000000,4", ""],
  ["c2000001", "E02"],
  ["T63", "E02"],
  ["vCont;x", "E01"],
])("answers %s with '%s'", async (packet, answer) => {
  expect(await connect().ask(packet)).toBe(answer);
});

it("is not harmed by garbled requests that write nothing", async () => {
  const { ask, send, machine } = connect();
  const before = machine.snapshot();
  const names = fc.constantFrom(
    "m",
    "p",
    "g",
    "H",
    "T",
    "z",
    "q",
    "qRcmd,",
    "qXfer:threads:read:",
    "v",
    "?",
    "",
  );
  const rest = fc.string({ unit: fc.constantFrom(..."01289ef,:;-}*\x00\xff") });
  for (const [name, text] of fc.sample(fc.tuple(names, rest), { seed: 8, numRuns: 400 })) {
    expect(await ask(name + text)).toMatch(/^[ -~|]*$/);
    await send(text);
  }
  expect(machine.snapshot()).toEqual(before);
});

it("writes bytes that have to be escaped", async () => {
  const { ask, at } = connect();
  expect(await ask(`X${at("ticks")},4:$#}*`)).toBe("OK");
  expect(await ask(`m${at("ticks")},4`)).toBe("24237d2a");
});

it("keeps a Ctrl-C that finds the program stopped for when it is resumed", async () => {
  const { ask, send } = connect();
  await send("\x03");
  await ask("g");
  expect(await ask("c")).toMatch(/^T02/);
  expect(await ask("c")).toBe("W03");
});

it.each(["s", "S05;"])("resumes at the address that follows %s", async (packet) => {
  const { ask, address, machine } = connect();
  await ask(packet + hexDigits(address("count") - 4));
  expect([machine.register("pc"), machine.register("npc")]).toEqual([address("count"), address("count") + 4]);
});

it("steps one instruction at a time, and into a trap", async () => {
  const { ask, machine, runTo, symbols } = connect();
  runTo("rts_delay_until");
  const places: string[] = [];
  while (!places.at(-1)?.startsWith("rts_trap_table")) {
    const before = machine.instructions;
    expect(await ask("s")).toMatch(/^T05/);
    places.push(symbols.describe(machine.register("pc")));
    expect(machine.instructions - before).toBe(places.at(-1)?.startsWith("rts_trap_table") ? 0 : 1);
  }
});

it.each([
  ["2", "watch"],
  ["4", "awatch"],
])("stops after the access at a watchpoint of type %s, and before it in reverse", async (type, name) => {
  const { ask, at } = connect();
  await ask(`Z${type},${at("ticks")},4`);
  expect(await ask("c")).toBe(`T05thread:${THREAD.fast};${name}:${at("ticks")};`);
  expect(await ask("bc")).toBe(`T05thread:${THREAD.fast};${name}:${at("ticks")};`);
  expect([await ask(`p${REGISTER.pc}`), await ask(`m${at("ticks")},4`)]).toEqual([at("count"), "00000000"]);
  expect(await ask("bc")).toContain("replaylog:begin");
});

it("does not stop for a write at a read watchpoint", async () => {
  const { ask, at } = connect();
  await ask(`Z3,${at("ticks")},4`);
  expect(await ask("c")).toBe("W03");
});

it("passes other threads' breakpoints while only one thread is resumed", async () => {
  const { ask, at } = connect();
  await ask(`Z0,${at("spin")},4`);
  await ask(`Z0,${at("tick")},4`);
  expect(await ask(`vCont;c:${THREAD.fast}`)).toBe(`T05thread:${THREAD.fast};`);
});

it("shows a preempted task its own locals and floats, also after it has lost the FPU", async () => {
  const { ask, runTo, machine } = connect();
  runTo("bottom");
  await ask(`Hg${THREAD.slow}`);
  expect([await ask(`p${REGISTER.l7}`), await ask(`p${REGISTER.f4}`)]).toEqual(["0000002a", "3f000000"]);
  expect(machine.register("f4")).toBe(0);
});

it("reads and writes a caller's window as if it were on the stack", async () => {
  const { ask, runTo, machine } = connect();
  runTo("bottom");
  const { state } = machine.processor;
  const i0 = machine.register("fp") + 32;
  const inMemory = machine.peek(i0);
  expect(await ask(`m${hexDigits(i0)},4`)).toBe("00000001");
  expect([inMemory, machine.peek(i0)]).toEqual([0, 0]);
  await ask(`M${hexDigits(i0)},4:00000009`);
  expect(state.register(24, (state.cwp + 1) % 8)).toBe(9);
});

it("forgets the breakpoints of a dropped connection", async () => {
  const { ask, at, session, ended, machine } = connect();
  await ask(`Z0,${at("tick")},4`);
  session.close();
  expect(await ended).toBe("dropped");
  expect(machine.processor.hooks.isProbed(parseInt(at("tick"), 16))).toBe(false);
});

it("keeps a task's name text in the list of threads", () => {
  const thread = { id: 10, name: '"><é\x1b', priority: 1, state: "waiting on <b>", registers: [] };
  expect(threadList([thread])).toContain(
    '<thread id="a" name="&#34;&#62;&#60;&#233;\\x1b">priority 1, waiting on &#60;b&#62;</thread>',
  );
});
