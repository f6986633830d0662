// Runs flight code against a model of its hardware:  node examples/device/run.js
import { fileURLToPath } from "node:url";
import { build, formatDiagnostic, load } from "erc32-toolchain";
import { converter } from "./converter.js";

const source = fileURLToPath(new URL("thermostat.s", import.meta.url));
const { image, diagnostics } = build({ inputs: [source] });
if (!image) throw new Error(diagnostics.map(formatDiagnostic).join("\n"));

const { machine } = load(image);
// The unit warms from 20 degrees, by 5 degrees a second.
const temperatureAt = (cycle) => 20 + (5 * cycle) / machine.board.clockHz;
machine.attachDevice(converter(temperatureAt), { area: 0, pin: 1 });
machine.onOutput("A", (byte) => process.stdout.write(Uint8Array.of(byte)));

const stop = machine.run({ untilCycle: 10 * machine.board.clockHz });
console.log(`${stop.reason} after ${(machine.cycles / machine.board.clockHz).toFixed(3)} s`);
