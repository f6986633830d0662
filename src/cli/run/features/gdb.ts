import { fail } from "../../../base/diagnostics.js";
import { parsedBy } from "../../options.js";
import type { RunFeature } from "../feature.js";

/** Options whose results would count events twice if time could go back. */
const FORWARD_ONLY = ["trace", "timeline", "cpuProfile", "record", "coverage", "lcov", "strict"];

/** GDB's `:1234` will do too. */
function parsePort(text: string): number {
  const digits = /^:?(\d{1,5})$/.exec(text)?.[1];
  if (digits !== undefined && Number(digits) <= 0xffff) return Number(digits);
  return fail(`'${text}' is not a port from 0 to 65535`);
}

export const gdbFeature: RunFeature = {
  addOptions(command): void {
    command.option(
      "--gdb <port>",
      "wait for GDB on this loopback port; 0 picks a free one",
      parsedBy(parsePort),
    );
  },

  async attach(run, options) {
    if (options.gdb === undefined) return undefined;
    const reversible = FORWARD_ONLY.every((name) => options[name] === undefined);
    const server = new (await import("./gdb-server.js")).GdbServer(run, reversible);
    await server.listen(Number(options.gdb));
    return { drive: () => server.drive(), finish: () => server.close() };
  },
};
