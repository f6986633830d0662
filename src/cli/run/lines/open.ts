import type { UartName } from "../../../sim/world/stimulus.js";
import type { UartTarget } from "../flags.js";
import type { Line, LineHost } from "./line.js";
import { StdioLine } from "./stdio.js";

export async function openLine(
  uart: UartName,
  target: UartTarget,
  host: LineHost,
): Promise<Line | undefined> {
  switch (target.kind) {
    case "none":
      return undefined;
    case "stdio":
      return new StdioLine(host);
    case "tcp":
      return (await import("./tcp.js")).listen(uart, target.port, host);
    case "file": {
      const file = new (await import("../../output-files.js")).OutputFile(target.path);
      return {
        write: (bytes) => file.write(bytes),
        close: (used) => (used ? file.commit() : file.discard()),
      };
    }
  }
}
