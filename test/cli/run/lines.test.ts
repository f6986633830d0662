import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { program } from "../../sim/board.js";
import { ERC32, erc32, runProgram } from "../../support/cli.js";
import { describeWith } from "../../support/peers.js";
import { Conversation, SLEEPING_ECHO, SPINNER, folderWith, pollingEcho, startRun } from "./support.js";

const env = { NODE: process.execPath, ERC32 };
const RUN = '"$NODE" "$ERC32" run a.elf';
const CHATTER = program("mov 'x', %l0; 1: ba 1b; send %l0");

describe("on pipes and files,", () => {
  it("long input arrives whole, and at the same cycles on both engines", () => {
    const cwd = folderWith(pollingEcho(), { input: `${"abcdefg".repeat(10_000)}.` });
    const [first, second] = ["interpreter", "translator"].map((engine) => {
      const { stdout } = runProgram("sh", ["-c", `${RUN} --engine ${engine} --stats-json s.json < input`], {
        cwd,
        env,
      });
      expect(stdout === `?${"ABCDEFG".repeat(10_000)}`).toBe(true);
      return JSON.parse(readFileSync(join(cwd, "s.json"), "utf8")).cycles;
    });
    expect(second).toBe(first);
  });

  it("a program that reads nothing leaves the input alone", () => {
    const cwd = folderWith(SPINNER);
    expect(runProgram("sh", ["-c", `${RUN} --for 1ms; cat`], { cwd, env, input: "kept" }).stdout).toBe(
      "?\nkept",
    );
  });

  it("a sleeping program waits for input until it ends", async () => {
    const talk = startRun(folderWith(SLEEPING_ECHO));
    await talk.hear(/\?/);
    talk.child.stdin.write("one");
    await talk.hear(/one/);
    talk.child.stdin.end("two");
    expect([await talk.status, talk.heard.stdout]).toEqual([0, "?onetwo"]);
    expect(talk.heard.stderr).toContain("sleeps for ever");
  });

  it("--limit bounds the wait for input that never comes", async () => {
    expect(await startRun(folderWith(SLEEPING_ECHO), "--limit", "10ms").status).toBe(124);
  });

  it("the run ends quietly when its reader has gone", () => {
    const result = runProgram("sh", ["-c", `${RUN} | head -c 3`], { cwd: folderWith(CHATTER), env });
    expect(result).toEqual({ status: 0, stdout: "xxx", stderr: "" });
  });

  it("Ctrl-C acts while the reader is stuck", async () => {
    const talk = startRun(folderWith(CHATTER));
    await talk.hear(/x/);
    talk.child.stdout.pause();
    await new Promise((resolve) => setTimeout(resolve, 300));
    talk.child.kill("SIGINT");
    expect(await once(talk.child, "exit")).toEqual([130, null]);
  });

  it("UART B can have standard input and output while A goes to a file", () => {
    const cwd = folderWith(pollingEcho(1).replace("\n\texit", "\n\tsend %l0\n\texit"));
    expect(
      erc32(["run", "a.elf", "--uart-a", "file:a.log", "--uart-b", "stdio"], { cwd, input: "hi." }).stdout,
    ).toBe("?HI");
    expect(readFileSync(join(cwd, "a.log"), "utf8")).toBe("\x0e");
  });
});

describe("on a TCP port,", () => {
  async function serve() {
    const cwd = folderWith(pollingEcho(1));
    const talk = startRun(cwd, "--uart-b", "tcp:0");
    const [, port] = await talk.hear(/UART B waits for a connection on 127\.0\.0\.1:(\d+)/, "stderr");
    return { cwd, talk, port: Number(port) };
  }

  it("one client follows another", async () => {
    const { talk, port } = await serve();
    const first = connect(port, "127.0.0.1");
    expect(String((await once(first, "data"))[0])).toBe("?");
    first.end("a");
    expect(String((await once(first, "data"))[0])).toBe("A");
    // The run may not have seen the first client's end yet, and then turns the second away.
    let reply = "";
    while (reply === "")
      reply = (
        await connect(port, "127.0.0.1")
          .end("bc.")
          .toArray()
          .catch(() => [])
      ).join("");
    expect([reply, await talk.status]).toEqual(["BC", 0]);
  });

  it("a port in use is a clear error, and Ctrl-C ends the wait for a client", async () => {
    const { cwd, talk, port } = await serve();
    expect(erc32(["run", "a.elf", "--uart-a", `tcp:${port}`], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("the port is in use"),
    });
    talk.child.kill("SIGINT");
    expect(await talk.status).toBe(130);
  });
});

describeWith(["script"], "on a terminal,", () => {
  /** The shell shows the terminal's settings before and after the run, and its status. */
  function onTerminal(source: string) {
    const command = `trap : INT; stty -g; ${RUN}; echo "status $?"; stty -g`;
    const options = {
      cwd: folderWith(source),
      env: { ...process.env, ...env, SHELL: "/bin/sh", TERM: "xterm", NO_COLOR: "1" },
    };
    return new Conversation(spawn("script", ["-qec", command, "/dev/null"], options));
  }

  async function expectRestored(talk: Conversation, status: number) {
    await talk.status;
    const lines = talk.heard.stdout.trim().split("\r\n");
    expect(lines.slice(-2)).toEqual([`status ${status}`, lines[0]]);
  }

  it("keys arrive one by one and are not echoed, and the settings are restored", async () => {
    const talk = onTerminal(pollingEcho());
    await talk.hear(/\?/);
    talk.child.stdin.write("a\r");
    await talk.hear(/\?A\*/);
    talk.child.stdin.write(".");
    await expectRestored(talk, 0);
  });

  it("Ctrl-C stops a program that is reading in raw mode", async () => {
    const talk = onTerminal(SLEEPING_ECHO);
    await talk.hear(/\?/);
    talk.child.stdin.write("z");
    await talk.hear(/z/);
    talk.child.stdin.write("\x03");
    await expectRestored(talk, 130);
    expect(talk.heard.stdout).toMatch(/z\r\nnote: interrupted/);
  });

  it("a long run shows progress, which Ctrl-C replaces with the place", async () => {
    const talk = onTerminal(SPINNER);
    await talk.hear(/simulated, [\d,]+ instructions/);
    talk.child.stdin.write("\x03");
    await expectRestored(talk, 130);
    expect(talk.heard.stdout).toContain("\r\x1b[Knote: interrupted");
  });
});
