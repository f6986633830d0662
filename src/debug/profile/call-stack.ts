import type { CallCost, FunctionDetail } from "../../rts/run-record.js";
import { WordCounters } from "../word-counters.js";

/** More frames than fit in the largest RAM. Only a kernel that switches stacks unseen gets there. */
const MAX_DEPTH = 1 << 19;

export interface Routine {
  readonly name: string;
  readonly address: number;
}

/** A tail frame was jumped to, and so returns where the frame below it does. */
type FrameKind = "call" | "tail" | "trap";

interface Account {
  readonly detail: FunctionDetail;
  /** By call site, then by callee. */
  readonly callees: Map<number, Map<Account, CallCost>>;
  /** Its frames on the stack; only the outermost adds to the total. */
  open: number;
}

export interface Frame {
  readonly routine: Routine;
  readonly kind: FrameKind;
  /** The instruction that called, jumped or trapped. */
  readonly site: number;
  /** For a call, the caller's %sp. For a trap, where the caller would have gone on. */
  readonly anchor: number;
  readonly entered: number;
  readonly account: Account;
  readonly edge: CallCost | undefined;
  /** Its latest instruction. */
  pc: number;
  /** What that instruction does once its delay slot has run. */
  pending: "call" | "jump" | undefined;
}

/** A shadow of one activity's call stack, with a clock that runs only while the activity does. */
export class CallStack {
  readonly frames: Frame[] = [];
  top: Frame | undefined;
  private clock = 0;
  private readonly cycles = new WordCounters();
  private readonly accounts = new Map<Routine, Account>();

  constructor(private readonly activity: number) {}

  charge(pc: number, cycles: number): void {
    this.clock += cycles;
    this.cycles.add(pc, cycles);
  }

  /** Arriving at `pc` counts as a call if that is the routine's start, or a trap's vector. */
  push(routine: Routine, kind: FrameKind, pc: number, site: number, anchor: number): Frame {
    if (this.frames.length === MAX_DEPTH) this.popTo(0);
    const account = this.accountOf(routine);
    const edge = this.top && edgeOf(this.top.account, site, account);
    if (kind !== "tail" || pc === routine.address) {
      account.detail.calls++;
      if (edge) edge.calls++;
    }
    account.open++;
    this.top = { routine, kind, site, anchor, entered: this.clock, account, edge, pc, pending: undefined };
    this.frames.push(this.top);
    return this.top;
  }

  popTo(depth: number): void {
    const { frames } = this;
    while (frames.length > depth) {
      const { account, edge, entered } = frames[frames.length - 1];
      frames.pop();
      const elapsed = this.clock - entered;
      if (edge) edge.cycles += elapsed;
      else account.detail.asRoot += elapsed;
      if (--account.open === 0) account.detail.total += elapsed;
    }
    this.top = frames.at(-1);
  }

  /** Closes the frames that are still open, and gives the totals. */
  finish(routineAt: (address: number) => Routine): FunctionDetail[] {
    this.popTo(0);
    for (const [address, cycles] of this.cycles.entries()) {
      const { detail } = this.accountOf(routineAt(address));
      detail.self += cycles;
      detail.costs.push({ address, cycles });
    }
    return [...this.accounts.values()].map(({ detail }) => detail);
  }

  private accountOf(routine: Routine): Account {
    let account = this.accounts.get(routine);
    if (!account) {
      const totals = { calls: 0, self: 0, total: 0, asRoot: 0 };
      const detail = { ...routine, activity: this.activity, ...totals, costs: [], callees: [] };
      this.accounts.set(routine, (account = { detail, callees: new Map(), open: 0 }));
    }
    return account;
  }
}

function edgeOf(caller: Account, site: number, callee: Account): CallCost {
  let atSite = caller.callees.get(site);
  if (!atSite) caller.callees.set(site, (atSite = new Map<Account, CallCost>()));
  let edge = atSite.get(callee);
  if (!edge) {
    atSite.set(callee, (edge = { site, callee: callee.detail, calls: 0, cycles: 0 }));
    caller.detail.callees.push(edge);
  }
  return edge;
}
