// Proves that a routine cannot run without making one of some calls. Other calls are taken to return
// if they can, and a loop to end if it steps a counter to a limit and does not use the kernel.
import { BlockRun, type Outcome, type Surroundings } from "../flow/block.js";
import { conventionalExit } from "../flow/exit.js";
import { type FlowNode, type Routine, isFollowed } from "../flow/routine.js";
import { State } from "../flow/state.js";
import { components } from "../flow/components.js";

/** Past this many blocks the proof is given up, which only means that nothing is reported. */
const MAX_BLOCKS = 20_000;

/** Enough rounds of a loop to show one that leaves its counter as it was. */
const SAMPLE_ROUNDS = 4;

interface Goal {
  routine: Routine;
  /** The addresses of the calls. */
  sites: ReadonlySet<number>;
  around: Surroundings;
  /** A path into such a routine ends in an error of its own, and so is no way around. */
  fails(callee: Routine): boolean;
  /** Such a routine neither locks nor blocks. */
  isPlain(callee: Routine): boolean;
}

export function isUnavoidable(goal: Goal): boolean {
  return (
    tryEveryPath(goal, SAMPLE_ROUNDS) && (onlyCountedLoopsComeFirst(goal) || tryEveryPath(goal, Infinity))
  );
}

const cannotReturn = ({ exit }: Routine): boolean => exit.offsets.size === 0;

/** Looks at the control-flow graph, in which all rounds of a loop are merged. */
function onlyCountedLoopsComeFirst({ routine, sites, fails, isPlain }: Goal): boolean {
  const arrives = ({ call }: FlowNode): boolean => call !== undefined && sites.has(call.address);
  const calleesOf = ({ call }: FlowNode): Routine[] => call?.callees.filter((each) => !fails(each)) ?? [];
  const isWayOut = (node: FlowNode): boolean =>
    node.returns || (node.call ? calleesOf(node).some(cannotReturn) : node.next.length === 0);
  /** With its test taken out, what is left of a loop is the loops inside it. */
  const ends = (group: FlowNode[]): boolean => {
    if (group.length === 1 && !group[0].next.includes(group[0])) return true;
    const members = new Set(group);
    const test = group.find(({ counts, next }) => counts && next.some((each) => !members.has(each)));
    if (!test || !group.flatMap(calleesOf).every(isPlain)) return false;
    members.delete(test);
    return components(members, ({ next }) => next.filter((each) => members.has(each))).every(ends);
  };
  const groups = components([routine.start], ({ next }) => next.filter((each) => !arrives(each)));
  return isFollowed(routine) && !groups.flat().some(isWayOut) && groups.every(ends);
}

type Jump = Extract<Outcome, { kind: "jump" }>;

/**
 * Nothing is merged here, so a loop with a constant count is simply run that many times. A path
 * that comes to one block more than `rounds` times is dropped.
 */
function tryEveryPath({ routine, sites, around, fails }: Goal, rounds: number): boolean {
  const calleesAt = new Map(routine.calls.map(({ address, callees }) => [address, callees]));
  let reached = rounds < Infinity;
  /** What follows a block, or undefined if it has a way out. */
  const successors = ({ to, state }: Jump): Jump[] | undefined => {
    const run = new BlockRun(around).run(to, state, () => false);
    for (const call of run.outcomes) {
      if (call.kind !== "call") continue;
      reached ||= sites.has(call.site);
      if (sites.has(call.site)) continue;
      const callees = calleesAt.get(call.site)?.filter((callee) => !fails(callee));
      if (!callees || callees.some(cannotReturn)) return undefined;
      const exits = call.targets ? callees.map(({ exit }) => exit) : [conventionalExit()];
      for (const exit of exits) run.resume(call, exit);
    }
    const next = run.outcomes.filter(({ kind }) => kind !== "call");
    return next.every((outcome) => outcome.kind === "jump") ? next : undefined;
  };

  /** Whether each state has been left behind; one that has not is on the path, so meeting it is a loop. */
  const finished = new Map<string, boolean>();
  const visits = new Map<number, number>();
  const start: Jump = {
    kind: "jump",
    to: routine.address,
    state: State.atEntry(routine.arguments, around.code),
  };
  const path = [{ key: "", address: -1, next: [start] }];
  for (let top; (top = path.at(-1));) {
    const step = top.next.pop();
    if (!step) {
      finished.set(top.key, true);
      visits.set(top.address, (visits.get(top.address) ?? 1) - 1);
      path.pop();
      continue;
    }
    const key = `${step.to} ${step.state.fingerprint()}`;
    if (finished.get(key)) continue;
    if (finished.has(key) || finished.size > MAX_BLOCKS) return false;
    const round = (visits.get(step.to) ?? 0) + 1;
    if (round > rounds) continue;
    const next = successors(step);
    if (!next) return false;
    finished.set(key, false);
    visits.set(step.to, round);
    path.push({ key, address: step.to, next });
  }
  return reached;
}
