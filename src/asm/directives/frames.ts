// Call-frame information: each `.cfi_` directive adds an instruction to the current procedure's description.
import { ByteWriter } from "../../base/bytes.js";
import { O7, SP } from "../../isa/registers.js";
import type { Assembly } from "../assembly.js";
import {
  CFA,
  DATA_ALIGNMENT,
  OMITTED,
  type Pointer,
  POINTER_SIZES,
  type Procedure,
} from "../dwarf/call-frames.js";
import { low32 } from "../expressions/integer.js";
import { COMMA } from "../source/characters.js";
import { failAt } from "../source/reporter.js";
import { type Directive, type Directives, listOf } from "./directive.js";

/** DWARF numbers the floating-point registers after the 32 integer ones. */
const FIRST_FLOAT = 32;

/** Registers below this fit in the opcode of the short forms. */
const SHORT_FORM_LIMIT = 64;

function readRegister({ scanner, registers, expressions }: Assembly): number {
  const start = scanner.mark();
  const register = registers.read();
  if (!register) return expressions.bounded("the register's number", 0, 2 ** 31 - 1);
  if (register.file === "integer") return register.number;
  if (register.file === "float") return FIRST_FLOAT + register.number;
  return scanner.fail("call frames describe only integer and floating-point registers", start);
}

const readOffset = ({ expressions }: Assembly): number =>
  expressions.bounded("the offset", -(2 ** 31), 2 ** 32 - 1);

function readPair(assembly: Assembly, readSecond = readOffset): [number, number] {
  const register = readRegister(assembly);
  assembly.scanner.expect(COMMA);
  return [register, readSecond(assembly)];
}

const op = (opcode: number): ByteWriter => new ByteWriter().u8(opcode);

function factored({ scanner }: Assembly, offset: number): number {
  if (offset % DATA_ALIGNMENT !== 0)
    failAt(scanner.statement(), `the offset must be a multiple of 4, not ${offset}`);
  return offset / DATA_ALIGNMENT + 0;
}

function defineFrame(assembly: Assembly, procedure: Procedure, register: number, offset: number): ByteWriter {
  procedure.offset = offset;
  if (offset >= 0) return op(CFA.defineFrame).uleb(register).uleb(offset);
  return op(CFA.defineFrameSigned).uleb(register).sleb(factored(assembly, offset));
}

function defineOffset(assembly: Assembly, procedure: Procedure, offset: number): ByteWriter {
  procedure.offset = offset;
  return offset >= 0
    ? op(CFA.defineOffset).uleb(offset)
    : op(CFA.defineOffsetSigned).sleb(factored(assembly, offset));
}

function savedAt(assembly: Assembly, register: number, offset: number): ByteWriter {
  const slots = factored(assembly, offset);
  if (slots < 0) return op(CFA.offsetSigned).uleb(register).sleb(slots);
  return (
    register < SHORT_FORM_LIMIT ? op(CFA.offset + register) : op(CFA.offsetExtended).uleb(register)
  ).uleb(slots);
}

/** A directive that makes one instruction. Only a `shareable` one may move to the common entry. */
function instruction(
  encode: (assembly: Assembly, procedure: Procedure) => ByteWriter,
  shareable = true,
): Directive {
  return (assembly) => {
    const { frames, sections } = assembly;
    const procedure = frames.current();
    frames.add(sections.current.position, encode(assembly, procedure).finish(), shareable);
  };
}

function startProcedure(assembly: Assembly): void {
  const { scanner, frames, sections } = assembly;
  const procedure = frames.start(sections.current.position, scanner.statement(), O7);
  if (scanner.match(/simple\b/y)) return;
  frames.add(procedure.start, defineFrame(assembly, procedure, SP, 0).finish(), true);
}

function readPointer({ scanner, expressions }: Assembly): Pointer | undefined {
  const start = scanner.mark();
  const encoding = expressions.bounded("the encoding", 0, 0xff);
  if (encoding === OMITTED) return undefined;
  if ((encoding & 0x60) !== 0 || !POINTER_SIZES.has(encoding & 7))
    scanner.fail("this pointer encoding is not supported", start);
  scanner.expect(COMMA);
  return { encoding, value: expressions.read() };
}

function chooseSections(assembly: Assembly): void {
  const { scanner, frames } = assembly;
  frames.sectionNames.clear();
  listOf(() => {
    const start = scanner.mark();
    const name = scanner.name();
    if (name !== ".eh_frame" && name !== ".debug_frame")
      scanner.fail("expected .eh_frame or .debug_frame", start);
    frames.sectionNames.add(name);
  })(assembly);
}

export const FRAME_DIRECTIVES: Directives = {
  ".cfi_sections": chooseSections,
  ".cfi_startproc": startProcedure,
  ".cfi_endproc": ({ frames, sections }) => frames.end(sections.current.position),
  ".cfi_personality": (assembly) => void (assembly.frames.current().personality = readPointer(assembly)),
  ".cfi_lsda": (assembly) => void (assembly.frames.current().languageData = readPointer(assembly)),
  ".cfi_return_column": (assembly) => void (assembly.frames.current().returnColumn = readRegister(assembly)),
  ".cfi_signal_frame": ({ frames }) => void (frames.current().isSignalFrame = true),
  ".cfi_window_save": instruction(() => op(CFA.windowSave), false),
  ".cfi_def_cfa": instruction((assembly, procedure) =>
    defineFrame(assembly, procedure, ...readPair(assembly)),
  ),
  ".cfi_def_cfa_register": instruction((assembly) => op(CFA.defineRegister).uleb(readRegister(assembly))),
  ".cfi_def_cfa_offset": instruction((assembly, procedure) =>
    defineOffset(assembly, procedure, readOffset(assembly)),
  ),
  ".cfi_adjust_cfa_offset": instruction((assembly, procedure) =>
    defineOffset(assembly, procedure, procedure.offset + readOffset(assembly)),
  ),
  ".cfi_offset": instruction((assembly) => savedAt(assembly, ...readPair(assembly))),
  ".cfi_rel_offset": instruction((assembly, procedure) => {
    const [register, offset] = readPair(assembly);
    return savedAt(assembly, register, offset - procedure.offset);
  }),
  ".cfi_val_offset": instruction((assembly) => {
    const [register, offset] = readPair(assembly);
    const slots = factored(assembly, offset);
    return slots < 0
      ? op(CFA.valueOffsetSigned).uleb(register).sleb(slots)
      : op(CFA.valueOffset).uleb(register).uleb(slots);
  }),
  ".cfi_register": instruction((assembly) => {
    const [register, holder] = readPair(assembly, readRegister);
    return op(CFA.register).uleb(register).uleb(holder);
  }),
  ".cfi_restore": listOf(
    instruction((assembly) => {
      const register = readRegister(assembly);
      return register < SHORT_FORM_LIMIT
        ? op(CFA.restore + register)
        : op(CFA.restoreExtended).uleb(register);
    }),
  ),
  ".cfi_undefined": listOf(instruction((assembly) => op(CFA.undefined).uleb(readRegister(assembly)))),
  ".cfi_same_value": instruction((assembly) => op(CFA.sameValue).uleb(readRegister(assembly))),
  ".cfi_remember_state": instruction((_, procedure) => {
    procedure.rememberedOffsets.push(procedure.offset);
    return op(CFA.rememberState);
  }, false),
  ".cfi_restore_state": instruction(({ scanner }, procedure) => {
    procedure.offset =
      procedure.rememberedOffsets.pop() ?? failAt(scanner.statement(), "no state has been remembered");
    return op(CFA.restoreState);
  }),
  ".cfi_escape": listOf(
    instruction(({ expressions }) => op(low32(expressions.constant(".cfi_escape"))), false),
  ),
};
