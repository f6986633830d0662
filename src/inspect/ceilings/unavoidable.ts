// Proves that a routine cannot run without making one of some calls, by trying every path on its
// own. Nothing is merged, so a loop with a constant count is simply run that many times.
import { BlockRun, type Outcome, type Surroundings } from "../flow/block.js";
import { type Routine, conventionalExit } from "../flow/routine.js";
import { State } from "../flow/state.js";

/** Past this many blocks the proof is given up, which only means that nothing is reported. */
const MAX_BLOCKS = 20_000;

/**
 * `sites` are the addresses of the calls. Other calls are taken to return if they can. A path into
 * a routine that `fails` ends in an error of its own, and so is no way around.
 */
export function isUnavoidable(
  routine: Routine,
  sites: ReadonlySet<number>,
  around: Surroundings,
  fails: (callee: Routine) => boolean,
): boolean {
  const calleesAt = new Map(routine.calls.map(({ address, callees }) => [address, callees]));
  /** What follows a block, or undefined if it has a way out. */
  const successors = (address: number, state: State): Outcome[] | undefined => {
    const run = new BlockRun(around).run(address, state, () => false);
    for (const call of run.outcomes) {
      if (call.kind !== "call") continue;
      reached ||= sites.has(call.site);
      const callees = calleesAt.get(call.site)?.filter((callee) => !fails(callee));
      if (sites.has(call.site)) continue;
      if (!callees || callees.some(({ exit }) => exit.offsets.size === 0)) return undefined;
      const exits = call.targets ? callees.map(({ exit }) => exit) : [conventionalExit()];
      for (const exit of exits) run.resume(call, exit);
    }
    const next = run.outcomes.filter(({ kind }) => kind !== "call");
    return next.every(({ kind }) => kind === "jump") ? next : undefined;
  };

  let reached = false;
  /** Whether each state has been left behind; one that has not is on the path, so meeting it is a loop. */
  const finished = new Map<string, boolean>();
  const path = [
    {
      key: "",
      next: [
        {
          kind: "jump",
          to: routine.address,
          state: State.atEntry(routine.arguments, around.code),
        } as Outcome,
      ],
    },
  ];
  for (let top; (top = path.at(-1));) {
    const step = top.next.pop();
    if (step?.kind !== "jump") {
      finished.set(top.key, true);
      path.pop();
      continue;
    }
    const key = `${step.to} ${step.state.fingerprint()}`;
    if (finished.get(key)) continue;
    const next =
      finished.has(key) || finished.size > MAX_BLOCKS ? undefined : successors(step.to, step.state);
    if (!next) return false;
    finished.set(key, false);
    path.push({ key, next });
  }
  return reached;
}
