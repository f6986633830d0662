/** Translates what touches the PSR and its kin: windows, traps, `rd` and `wr`. */
import { condition, op3, rd } from "../../isa/fields.js";
import { SOFTWARE_TRAPS, TRAP } from "../../isa/traps.js";
import { LITERAL } from "../cpu/condition-codes.js";
import { UNMASKABLE_LEVEL } from "../cpu/interpreter.js";
import * as at from "../cpu/layout.js";
import { StateRegister } from "../cpu/opcodes.js";
import * as psr from "../cpu/state.js";
import { SAVED_NPC, SAVED_PC } from "../cpu/traps.js";
import { allCodes, conditionHolds } from "./emit-codes.js";
import { checkStack } from "./emit-integer.js";
import { COMPUTED, type Position } from "./graph.js";
import { Fact, type Registers } from "./registers.js";
import { type Site, check, establish, operands } from "./site.js";
import { type Code, f64, i32, int, whenRarely } from "./wasm.js";

const psrBits = (mask: number): Code => i32.and(i32.load(at.PSR), mask);
const isInvalid = (window: Code): Code => i32.and(i32.shr(i32.load(at.WIM), window), 1);
export const trapsDisabled = (): Code => i32.eqz(psrBits(psr.PSR_ET));

function requireSupervisor(site: Site): void {
  establish(site, Fact.Supervisor, i32.eqz(psrBits(psr.PSR_S)));
}

/** Translated code never runs with an interrupt due, so it gives up on a PSR that would let one in. */
function checkInterrupts(site: Site, value: Code): void {
  const level = i32.load(at.INTERRUPT_LEVEL);
  const unmasked = i32.or(
    i32.gtu(level, i32.and(i32.shr(value, psr.PSR_PIL_SHIFT), 15)),
    i32.eq(level, UNMASKABLE_LEVEL),
  );
  site.registers.out.push(whenRarely(level, site.giveUpIf(i32.and(value, i32.mul(unmasked, psr.PSR_ET)))));
}

/** `save` turns the window by -1, and `restore` by 1. */
export function emitTurn(site: Site, direction: 1 | -1): void {
  const { registers } = site;
  const result = registers.hold("result", i32.add(...operands(site)));

  registers.out.push(
    site.trapIf(
      isInvalid(registers.windowNumber(direction)),
      int(direction < 0 ? TRAP.window_overflow : TRAP.window_underflow),
    ),
  );
  checkStack(site, result);

  registers.turnWindow(direction);
  registers.write(rd(site.word), result);
}

export function emitSoftwareTrap(site: Site): void {
  const type = i32.add(i32.and(i32.add(...operands(site)), 0x7f), SOFTWARE_TRAPS);
  site.registers.out.push(site.trapIf(conditionHolds(site, condition(site.word)), type));
}

/** Does what `TrapUnit.take` does, and leaves the handler's address as the computed npc. */
export function emitTrapEntry(registers: Registers, { pc, npc }: Position, type: Code): void {
  const { out } = registers;
  const savedNpc = npc === COMPUTED ? registers.readWord(at.NPC) : int(npc);
  const modes = i32.or(i32.shr(psrBits(psr.PSR_S), 1), psr.PSR_S);
  const kept = psrBits(~(psr.PSR_ET | psr.PSR_PS));
  out.push(i32.store(at.PSR, i32.or(kept, modes)));
  registers.turnWindow(-1);
  registers.write(SAVED_PC, pc);
  registers.write(SAVED_NPC, savedNpc);
  out.push([type, int(pc), savedNpc].map((value, index) => i32.store(at.LAST_TRAP + 4 * index, value)));
  const count = i32.shl(type, 3);
  out.push(f64.store(at.TRAP_COUNTS, f64.add(f64.load(at.TRAP_COUNTS, count), f64.constant(1)), count));
  registers.writeWord(at.NPC, i32.or(i32.and(i32.load(at.TBR), psr.TBR_BASE), i32.shl(type, 4)));
  out.push(i32.store(at.TBR, registers.readWord(at.NPC)));
}

/** Returns the npc that follows. The pc that follows is the computed npc. */
export function emitReturnFromTrap(site: Site): Code {
  const { registers } = site;
  const target = registers.hold("result", i32.add(...operands(site)));
  const window = registers.windowNumber(1);
  check(
    site,
    i32.or(
      i32.or(i32.xor(psrBits(psr.PSR_ET | psr.PSR_S), psr.PSR_S), isInvalid(window)),
      i32.and(target, 3),
    ),
  );
  const modes = i32.or(i32.shl(psrBits(psr.PSR_PS), 1), psr.PSR_ET);
  const value = registers.hold("psr", i32.or(psrBits(~psr.PSR_S), modes));
  checkInterrupts(site, value);
  registers.out.push(i32.store(at.PSR, value));
  registers.turnWindow(1);
  return target;
}

export function emitReadState(site: Site): void {
  const { word, registers } = site;
  const register: StateRegister = op3(word) & 3;
  if (register === StateRegister.Y) return registers.write(rd(word), registers.readWord(at.Y));
  requireSupervisor(site);
  if (register !== StateRegister.Psr) {
    return registers.write(rd(word), i32.load(register === StateRegister.Wim ? at.WIM : at.TBR));
  }
  const codes = i32.shl(allCodes(site), psr.PSR_ICC_SHIFT);
  registers.write(rd(word), i32.or(i32.or(i32.load(at.PSR), codes), registers.windowNumber(0)));
}

export function emitWriteState(site: Site): void {
  const { word, registers } = site;
  const register: StateRegister = op3(word) & 3;
  const value = registers.hold("result", i32.xor(...operands(site)));
  if (register === StateRegister.Y) return registers.writeWord(at.Y, value);
  requireSupervisor(site);
  if (register === StateRegister.Wim) {
    registers.out.push(i32.store(at.WIM, i32.and(value, psr.WIM_WRITABLE)));
  } else if (register === StateRegister.Tbr) {
    registers.out.push(
      i32.store(at.TBR, i32.or(i32.and(value, psr.TBR_BASE), i32.and(i32.load(at.TBR), ~psr.TBR_BASE))),
    );
  } else {
    check(site, i32.and(value, psr.PSR_CWP & -at.WINDOW_COUNT));
    checkInterrupts(site, value);
    registers.out.push(i32.store(at.PSR, i32.or(i32.and(value, psr.PSR_MODES), psr.PSR_IDENTITY)));
    registers.writeCodes(LITERAL, i32.and(i32.shr(value, psr.PSR_ICC_SHIFT), 15), 0);
    registers.setWindow(value);
    registers.known.facts &= ~(Fact.Supervisor | Fact.FpuReady);
  }
}
