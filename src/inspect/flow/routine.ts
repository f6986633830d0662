// Finds everything that one routine can do, by running its blocks until their states stop growing.
import { alignUp } from "../../base/bytes.js";
import { SP } from "../../isa/registers.js";
import { BlockRun, type Call, MAX_WINDOWS, type Obstacle, type Surroundings, type Targets } from "./block.js";
import { type Exit, conventionalExit } from "./exit.js";
import { ARGUMENT_REGISTERS, State } from "./state.js";
import { type StackAddress, type Value, is, toRange } from "./value.js";

/** What is known of a call's arguments. A routine is analysed once for each context. */
export type Arguments = readonly (Value | undefined)[];

export interface CallSite {
  address: number;
  /** The caller's bytes on the stack during the call. */
  depth: number;
  /** Empty if they are not known. */
  callees: Routine[];
  arguments: Arguments;
}

/** A node of a routine's control-flow graph. A call is a node of its own. */
export interface FlowNode {
  call?: CallSite;
  next: FlowNode[];
  returns: boolean;
  /** It branches on a counter: a value that was seen to step from round to round. */
  counts?: boolean;
}

export interface Problem {
  kind: Obstacle | "variable-frame";
  address: number;
}

export interface Routine {
  address: number;
  arguments: Arguments;
  /** The most bytes that it takes itself. */
  frame: number;
  /** Its bound is an annotation's, and its code was not read. */
  stated: boolean;
  start: FlowNode;
  calls: CallSite[];
  problems: Problem[];
  exit: Exit;
  /** For each argument, whether knowing it could tell more about the stack or about locks. */
  sensitive: boolean[];
}

/** The routine asks for the targets of a call to be analysed. */
export interface CallRequest {
  targets: Targets;
  arguments: Arguments;
}

export type Analysis<T> = Generator<CallRequest, T, Routine[] | undefined>;

/** After so many changes to a block's state, values that still change are given up. */
const CHANGES_BEFORE_WIDENING = 3;

/** A compared value that grows so often, and stays this narrow, is a counter. */
const COUNTER = { steps: 2, width: 1 << 16 };

/** GCC rounds each variable allocation up, and aligns its start. */
const ALLOCATION_PADDING = 16;

interface Block {
  address: number;
  state: State;
  changes: number;
  /** How often the values that it compares have grown. */
  steps: number;
  queued: boolean;
  /** The latest run, which started from `state`. */
  run: BlockRun;
  calls: { call: Call; callees: Routine[] | undefined; resumed: BlockRun }[];
}

const keyOf = (address: number, state: State): number => address * (MAX_WINDOWS + 1) + state.windows;

function argumentsOf({ state }: Call): Arguments {
  return ARGUMENT_REGISTERS.map((register) => {
    const value = state.get(register);
    return typeof value === "number" || value.kind === "choice" || value.kind === "element"
      ? value
      : undefined;
  });
}

function exitsOf(callees: Routine[] | undefined): Exit[] {
  return callees?.map(({ exit }) => exit) ?? [conventionalExit()];
}

/** How far apart the values can be that a run compares, leaving out those that are unknown. */
function spreadOf({ tested }: BlockRun): number {
  const widths = (tested ? [tested.left, tested.right] : []).map(toRange).map(({ low, high }) => high - low);
  return widths.reduce((sum, width) => sum + (width < COUNTER.width ? width : 0), 0);
}

function* settle(routine: Routine, around: Surroundings): Analysis<Map<number, Block>> {
  const blocks = new Map<number, Block>();
  // Lowest address last. Going up through the code mostly visits a block after those that lead to it.
  const queue: Block[] = [];
  const isPointer = (value: number): boolean => around.code.leadsToCode(value);
  const reach = (address: number, state: State): void => {
    let block = blocks.get(keyOf(address, state));
    if (!block) {
      block = {
        address,
        state: state.clone(),
        changes: 0,
        steps: 0,
        queued: false,
        run: new BlockRun(around),
        calls: [],
      };
      blocks.set(keyOf(address, state), block);
    } else if (block.state.absorb(state, { widen: block.changes >= CHANGES_BEFORE_WIDENING, isPointer })) {
      if (!block.queued) block.changes++;
    } else {
      return;
    }
    if (block.queued) return;
    block.queued = true;
    queue.splice(queue.findLastIndex((other) => other.address > address) + 1, 0, block);
  };
  const startsBlock = (address: number, state: State): boolean => blocks.has(keyOf(address, state));

  reach(routine.address, State.atEntry(routine.arguments, around.code));
  for (let block; (block = queue.pop());) {
    block.queued = false;
    const earlier = block.run;
    block.run = new BlockRun(around).run(block.address, block.state.clone(), startsBlock);
    if (earlier.tested && spreadOf(block.run) > spreadOf(earlier)) block.steps++;
    block.calls = [];
    for (const call of block.run.outcomes) {
      if (call.kind !== "call") continue;
      const callees = yield { targets: call.targets, arguments: argumentsOf(call) };
      const resumed = new BlockRun(around);
      for (const exit of exitsOf(callees)) resumed.resume(call, exit);
      block.calls.push({ call, callees, resumed });
    }
    for (const outcome of runsOf(block).flatMap(({ outcomes }) => outcomes)) {
      if (outcome.kind === "jump") reach(outcome.to, outcome.state);
    }
  }
  return blocks;
}

function runsOf({ run, calls }: Block): BlockRun[] {
  return [run, ...calls.map(({ resumed }) => resumed)];
}

/** Sets the frame, and returns the bytes allowed for its variable part. */
function measureFrame(routine: Routine, blocks: Block[], { annotations }: Surroundings): number {
  const runs = blocks.map(({ run }) => run);
  const sites = new Set(runs.flatMap(({ variableSites }) => variableSites));
  const notes = new Set(runs.flatMap(({ allowances }) => allowances));
  let allowance = notes.size > 0 ? sites.size * ALLOCATION_PADDING : 0;
  for (const note of notes) allowance += alignUp(annotations.variable.get(note) ?? 0, 8);
  for (const { depth } of runs)
    routine.frame = Math.max(routine.frame, depth.fixed, depth.variable + allowance);
  // A compiler may inline one routine's allocation into another, so an annotation stands for only one.
  const allocations = [...new Set(runs.flatMap((run) => run.allocations))].sort((a, b) => a - b);
  const grows = blocks.find(({ run }) => run.depth.variable > -Infinity);
  if (grows && notes.size < Math.max(allocations.length, 1)) {
    const [site = grows.address] = sites;
    routine.problems.push({ kind: "variable-frame", address: allocations[notes.size] ?? site });
  }
  return allowance;
}

/** The arguments that the routine reads, or hands on to a routine that may be sensitive to them. */
function argumentsUsed(blocks: Block[]): boolean[] {
  const used = new Set(blocks.flatMap(({ run }) => [...run.consulted]));
  for (const { call, callees } of blocks.flatMap(({ calls }) => calls)) {
    ARGUMENT_REGISTERS.forEach((register, index) => {
      const value = call.state.get(register);
      const matters = callees?.some(({ sensitive }) => sensitive[index]) ?? true;
      if (matters && is(value, "initial")) used.add(value.register);
    });
  }
  return ARGUMENT_REGISTERS.map((register) => used.has(register));
}

function summarise(routine: Routine, blocks: Map<number, Block>, around: Surroundings): void {
  const allowance = measureFrame(routine, [...blocks.values()], around);
  const nodes = new Map(
    [...blocks].map(([key, { steps }]): [number, FlowNode] => [
      key,
      { next: [], returns: false, counts: steps >= COUNTER.steps },
    ]),
  );
  const exit: Exit = { offsets: new Set(), returnsTwice: false, reach: 0 };
  const connect = (node: FlowNode, run: BlockRun): FlowNode => {
    exit.returnsTwice ||= run.capturesReturn;
    exit.reach = Math.max(exit.reach, run.reach);
    for (const outcome of run.outcomes) {
      if (outcome.kind === "jump") {
        node.next.push(nodes.get(keyOf(outcome.to, outcome.state)) as FlowNode);
      } else if (outcome.kind === "lost") {
        routine.problems.push({ kind: outcome.obstacle, address: outcome.site });
      } else if (outcome.kind === "return") {
        node.returns = true;
        exit.offsets.add(outcome.offset);
        (exit.state ??= outcome.state).absorb(outcome.state, {
          widen: false,
          isPointer: (value) => around.code.isCode(value),
        });
      }
    }
    return node;
  };
  for (const [key, block] of blocks) {
    const node = connect(nodes.get(key) as FlowNode, block.run);
    for (const { call, callees, resumed } of block.calls) {
      const sp = call.state.get(SP) as StackAddress;
      const depth = Math.max(0, (sp.precision === "variable" ? allowance : 0) - sp.offset);
      const site = { address: call.site, depth, callees: callees ?? [], arguments: argumentsOf(call) };
      if (!callees) routine.problems.push({ kind: "indirect-call", address: call.site });
      for (const target of call.targets ?? []) {
        if (!around.code.isCode(target)) routine.problems.push({ kind: "not-code", address: call.site });
      }
      routine.calls.push(site);
      node.next.push(connect({ call: site, next: [], returns: false }, resumed));
    }
  }
  [routine.start] = nodes.values();
  routine.sensitive = argumentsUsed([...blocks.values()]);
  if (isFollowed(routine)) routine.exit = exit;
}

/** Whether every path through a routine is known, even if its stack use is not. */
export function isFollowed({ problems }: Routine): boolean {
  return problems.every(({ kind }) => kind === "variable-frame" || kind === "indirect-call");
}

/** Fills `routine` in. Until this finishes, its exit is the conventional one, which recursive calls use. */
export function* analyseRoutine(routine: Routine, around: Surroundings): Analysis<void> {
  summarise(routine, yield* settle(routine, around), around);
}
