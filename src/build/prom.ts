import { assemble } from "../asm/assemble.js";
import { DiagnosticError, fail } from "../base/diagnostics.js";
import { type FileReader, joinPath, memoryFiles } from "../base/files.js";
import { alignTable } from "../base/table.js";
import { formatCount, formatFrequency, formatSize, plural } from "../base/units.js";
import { type Board, memorySizeFields, waitStateRegister } from "../board/board.js";
import { MAX_PROM_SIZE, PROM_BASE } from "../board/memory-map.js";
import type { Program } from "../board/program.js";
import { link } from "../link/link.js";
import { loadProgram } from "../loader/load.js";
import { promHeader } from "../loader/prom-header.js";
import { promPayload } from "../loader/prom-payload.js";
import { encodeUtf8 } from "../base/text.js";

interface PromOptions {
  /** Names the application in errors. */
  name: string;
  board: Board;
  /** Whether the board's RAM has check bits. */
  edac: boolean;
  /** For both UARTs, with 8 data bits, no parity and one stop bit. If absent, they stay as reset leaves them. */
  baud?: number;
  /** The folder of the loader's sources, and how to read them. */
  folder: string;
  files: FileReader;
}

interface Prom {
  contents: Program;
  /** The same with the loader's symbols, for debuggers and other simulators. */
  elf: Uint8Array;
}

const RAM_PARITY_AND_EDAC = (1 << 13) | (1 << 14);
const UART_UNDIVIDED = 1 << 19;
/** Of the control register: the divider, parity and stop bits, and the scaler. */
const UART_FIELDS = 0xff780000;
/** A receiver samples mid-bit, so over ten bits the two ends may differ by little more than this. */
const BAUD_TOLERANCE = 0.03;

/** The UARTs run at clock / (32 * (scaler + 1)), or at half that. */
function uartSetting(baud: number, clockHz: number): number {
  const choices = [1, 2].map((divider) => {
    const scaler = Math.min(Math.max(Math.round(clockHz / (32 * divider * baud)) - 1, 1), 255);
    return {
      bits: ((scaler << 24) | (divider === 1 ? UART_UNDIVIDED : 0)) >>> 0,
      rate: clockHz / (32 * divider * (scaler + 1)),
    };
  });
  const [{ bits, rate }] = choices.sort((a, b) => Math.abs(a.rate - baud) - Math.abs(b.rate - baud));
  if (Math.abs(rate - baud) <= baud * BAUD_TOLERANCE) return bits;
  const nearest = formatCount(Math.round(rate));
  return fail(
    `at ${formatFrequency(clockHz)} the UARTs cannot run at ${formatCount(baud)} baud; the nearest is ${nearest}`,
  );
}

function failTooLarge(needed: number, packed: number, application: Program, { promSize }: Board): never {
  const unpacked = application.segments.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const enough = 2 ** Math.ceil(Math.log2(needed));
  const has = `the board has ${formatCount(promSize)} (${formatCount(needed - promSize)} too many)`;
  const rows = [
    ["application", formatCount(packed), `compressed from ${formatCount(unpacked)}`],
    ["boot loader", formatCount(needed - packed)],
  ];
  return fail(`the boot image needs ${plural(needed, "byte")} of PROM, but ${has}`, {
    details: alignTable(rows, "lr"),
    help: enough <= MAX_PROM_SIZE ? `it would fit with --prom ${formatSize(enough)}` : undefined,
  });
}

/** The contents of a boot PROM that sets the board up, unpacks the application into RAM and starts it. */
export function makeProm(application: Program, options: PromOptions): Prom {
  const { board, baud, folder, files } = options;
  const payload = promPayload(application, board, options.name);
  const name = joinPath(folder, "reset.s");
  // The sources are read first, so that no file in the user's folder can stand in for one.
  const parts = { header: promHeader(board), payload, "unpack.s": files.read(joinPath(folder, "unpack.s")) };
  const { object, diagnostics } = assemble(
    { name, bytes: files.read(name) },
    {
      files: memoryFiles(parts),
      symbols: {
        WAIT_STATES: waitStateRegister(board),
        MEMORY_CONFIGURATION: memorySizeFields(board) | (options.edac ? RAM_PARITY_AND_EDAC : 0),
        RAM_SIZE: board.ramSize,
        RTC_SCALER: Math.round(board.clockHz / 1e6) - 1,
        UART_MASK: baud === undefined ? 0 : UART_FIELDS,
        UART_SETTING: baud === undefined ? 0 : uartSetting(baud, board.clockHz),
        ENTRY: application.entry,
      },
    },
  );
  if (!object) throw new DiagnosticError(diagnostics);
  const script = {
    name: "the PROM's script",
    bytes: encodeUtf8(`SECTIONS { .text ${PROM_BASE} : { *(.text) } }`),
  };
  const linked = link({ inputs: [{ name, bytes: object }], script, entry: "_start" });
  if (!linked.image) throw new DiagnosticError(linked.diagnostics);
  const contents = loadProgram(linked.image, "the PROM");
  const needed = contents.segments[0].bytes.length;
  if (needed > board.promSize) failTooLarge(needed, payload.length, application, board);
  return { contents, elf: linked.image };
}
