import { once } from "node:events";
import { type AddressInfo, type Socket, createServer } from "node:net";
import { fail } from "../../../base/diagnostics.js";
import type { UartName } from "../../../sim/world/stimulus.js";
import { report } from "../../terminal.js";
import { LineInput } from "./input.js";
import type { Line, LineHost } from "./line.js";

const LOOPBACK = "127.0.0.1";
const CAUSES: Record<string, string> = { EADDRINUSE: "the port is in use", EACCES: "permission denied" };

/**
 * A line to one TCP client at a time. The run waits for the first, so that no output is missed.
 * After that, output with no client is lost, as on an unplugged cable.
 */
export async function listen(uart: UartName, port: number, host: LineHost): Promise<Line> {
  const input = new LineInput(host.changed);
  let client: Socket | undefined;
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    // A client that has stopped sending may have gone, which only a write would show.
    if (client && !client.destroyed && !client.readableEnded) return void socket.destroy();
    client?.destroy();
    client = socket;
    input.follow(socket);
    host.changed();
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (thrown) {
    const { code = "", message } = thrown as NodeJS.ErrnoException;
    fail(`cannot put UART ${uart} on port ${port}: ${CAUSES[code] ?? message}`, {
      help: "tcp:0 picks a free port",
    });
  }
  const address = `${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  report([{ severity: "note", message: `UART ${uart} waits for a connection on ${address}` }]);
  return {
    input,
    get congested(): boolean {
      return client ? !client.destroyed && client.writableLength > 0 : true;
    },
    write(bytes): void {
      if (client?.writable) client.write(bytes, host.changed);
    },
    close(): void {
      server.close();
      // Closing with input unread would reset the connection, and might lose the last output.
      if (client?.writableLength === 0) client.removeAllListeners("data").resume().end().unref();
      else client?.destroy();
    },
  };
}
