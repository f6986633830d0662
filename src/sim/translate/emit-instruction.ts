/** Translates what one instruction does to the registers, and says how it chooses among its edges. */
import { condition, rd } from "../../isa/fields.js";
import { NPC } from "../cpu/layout.js";
import { Kind, opcodeOf } from "../cpu/opcodes.js";
import { LINK_REGISTER } from "../cpu/state.js";
import { conditionHolds } from "./emit-codes.js";
import { emitFloatOperation, floatConditionHolds, requireFpu } from "./emit-float.js";
import { emitArithmetic, emitMultiplyStep, emitShift } from "./emit-integer.js";
import { emitLoad, emitStore } from "./emit-memory.js";
import {
  emitReadState,
  emitReturnFromTrap,
  emitSoftwareTrap,
  emitTurn,
  emitWriteState,
} from "./emit-system.js";
import { COMPUTED } from "./graph.js";
import { type Site, check, operands } from "./site.js";
import { type Code, END, branchTable, i32, int, openBlock, when } from "./wasm.js";

/** Up to this many targets are compared one by one. */
const MAX_COMPARED_TARGETS = 3;
/** Words that a table of targets may span. */
const MAX_TABLE_SPAN = 4096;

/** Emits the code of the node's edge with this index. It does not fall through, unless it is the last. */
type FollowEdge = (index: number, isLast: boolean) => void;

const STRAIGHT: Partial<Record<Kind, (site: Site) => void>> = {
  [Kind.Sethi]: ({ word, registers }) => registers.write(rd(word), word << 10),
  [Kind.Call]: ({ node, registers }) => registers.write(LINK_REGISTER, node.at.pc),
  [Kind.Arithmetic]: emitArithmetic,
  [Kind.Shift]: emitShift,
  [Kind.MultiplyStep]: emitMultiplyStep,
  [Kind.Load]: emitLoad,
  [Kind.FloatLoad]: emitLoad,
  [Kind.Store]: emitStore,
  [Kind.FloatStore]: emitStore,
  [Kind.FloatOperation]: emitFloatOperation,
  [Kind.Save]: (site) => emitTurn(site, -1),
  [Kind.Restore]: (site) => emitTurn(site, 1),
  [Kind.ReadState]: emitReadState,
  [Kind.WriteState]: emitWriteState,
  [Kind.TrapOnCondition]: emitSoftwareTrap,
};

/** For an instruction with one edge. */
export function emitEffect(site: Site): void {
  STRAIGHT[opcodeOf(site.word).kind]?.(site);
}

/** `returnFromTrap` takes the place of the one edge of a `rett`, and is given the npc that follows. */
export function emitInstruction(site: Site, follow: FollowEdge, returnFromTrap: (npc: Code) => void): void {
  const { kind } = opcodeOf(site.word);
  if (kind === Kind.Branch || kind === Kind.FloatBranch)
    return emitBranch(site, kind === Kind.FloatBranch, follow);
  if (kind === Kind.Jump) return emitJump(site, follow);
  if (kind === Kind.ReturnFromTrap) return returnFromTrap(emitReturnFromTrap(site));
  emitEffect(site);
  follow(0, true);
}

/** The code that `emit` produces, taken aside. What it comes to know is forgotten again. */
function aside({ registers }: Site, emit: () => void): Code {
  const { out, known } = registers;
  registers.out = [];
  registers.known = { ...known };
  emit();
  const code = registers.out;
  Object.assign(registers, { out, known });
  return code;
}

function emitBranch(site: Site, onFloats: boolean, follow: FollowEdge): void {
  if (onFloats) requireFpu(site);
  if (site.node.edges.length > 1) {
    const taken = onFloats ? floatConditionHolds(site) : conditionHolds(site, condition(site.word));
    site.registers.out.push(
      when(
        taken,
        aside(site, () => follow(1, false)),
      ),
    );
  }
  follow(0, true);
}

function emitJump(site: Site, follow: FollowEdge): void {
  const { node, registers } = site;
  const target = registers.hold("target", i32.add(...operands(site)));
  const targets = node.edges.map(({ to }) => to.npc).filter((npc) => npc !== COMPUTED);
  const take = (index: number, isLast: boolean): void => {
    registers.write(rd(site.word), node.at.pc);
    follow(index, isLast);
  };
  const hasDefault = targets.length < node.edges.length;
  if (targets.length === 1 && !hasDefault) {
    check(site, i32.ne(target, targets[0]));
    return take(0, true);
  }

  check(site, i32.and(target, 3));
  const arms = targets.map((_, index) => aside(site, () => take(index, false)));
  registers.out.push(choose(target, targets, arms));
  if (!hasDefault) return check(site, int(1));
  registers.writeWord(NPC, target);
  take(targets.length, true);
}

/** Runs the arm whose target is `target`, and falls through if there is none. */
function choose(target: Code, targets: readonly number[], arms: readonly Code[]): Code {
  const first = Math.min(...targets);
  const span = (Math.max(...targets) - first) / 4 + 1;
  if (targets.length <= MAX_COMPARED_TARGETS || span > MAX_TABLE_SPAN) {
    return arms.map((arm, index) => when(i32.eq(target, targets[index]), arm));
  }
  const none = Symbol();
  const labels = targets.map(() => Symbol());
  const table = new Array<symbol>(span).fill(none);
  targets.forEach((address, index) => (table[(address - first) / 4] = labels[index]));
  return [
    [none, ...labels.toReversed()].map((label) => openBlock(label)),
    branchTable(i32.shr(i32.sub(target, first), 2), table, none),
    arms.map((arm) => [END, arm]),
    END,
  ];
}
