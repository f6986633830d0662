/**
 * A branch around a few arithmetic instructions usually depends on data, which the host predicts
 * badly. So both of its arms are computed, and the condition selects the results.
 */
import { condition } from "../../isa/fields.js";
import { Kind, opcodeOf } from "../cpu/opcodes.js";
import type { Analysis, Facts } from "./analysis.js";
import { plus } from "./cost.js";
import { EVERYTHING } from "./effects.js";
import { conditionHolds } from "./emit-codes.js";
import { emitEffect } from "./emit-instruction.js";
import { type Edge, Route } from "./graph.js";
import type { Site } from "./site.js";
import { type Code, select } from "./wasm.js";

/** Instructions, with the delay slot. Longer arms cost more than the mispredictions do. */
const MAX_ARM = 4;

const SPECULATIVE = new Set([Kind.Arithmetic, Kind.Shift, Kind.Sethi, Kind.Branch]);

interface Arm {
  readonly steps: readonly Facts[];
  /** From the branch to where the arms meet. */
  readonly edge: Edge;
}

export interface Diamond {
  readonly untaken: Arm;
  readonly taken: Arm;
}

function armFrom({ factsOf }: Analysis, first: Edge): Arm {
  const steps: Facts[] = [];
  let edge = first;
  let { cost } = first;
  while (edge.node && edge.route === Route.Stay && steps.length < MAX_ARM) {
    const facts = factsOf(edge.node);
    const { word, edges, slow } = edge.node;
    const straight = facts.arrivals === 1 && edges.length === 1 && !slow;
    if (!straight || facts.checks || facts.checksClock || !SPECULATIVE.has(opcodeOf(word).kind)) break;
    steps.push(facts);
    edge = edges[0];
    cost = plus(cost, edge.cost);
  }
  return { steps, edge: { ...edge, cost } };
}

export function findDiamond(analysis: Analysis, { node }: Facts): Diamond | undefined {
  if (opcodeOf(node.word).kind !== Kind.Branch || node.edges.length !== 2) return undefined;
  const [untaken, taken] = node.edges.map((edge) => armFrom(analysis, edge));
  const meets = untaken.edge.node && untaken.edge.node === taken.edge.node;
  return meets && untaken.edge.route === Route.Stay && taken.edge.route === Route.Stay
    ? { untaken, taken }
    : undefined;
}

/** Emits both arms, and returns the condition. `meeting` is where they end. */
export function emitDiamond(site: Site, { untaken, taken }: Diamond, meeting: Facts): Code {
  const { registers } = site;
  const holds = registers.hold("taken", conditionHolds(site, condition(site.word)));
  const written = [...untaken.steps, ...taken.steps].reduce((set, { writes }) => set | writes, 0);
  const locals = registers.cache(written);
  const copy = (name: string): Code[] =>
    locals.map((local, index) => registers.hold(`${name} ${index}`, local.get));
  const emitArm = ({ steps }: Arm): void => {
    for (const { node, form } of steps) emitEffect({ ...site, node, word: node.word, form });
  };

  registers.visible = 0;
  const before = copy("before");
  emitArm(untaken);
  const otherwise = copy("otherwise");
  registers.out.push(locals.map((local, index) => local.set(before[index])));
  emitArm(taken);
  registers.out.push(locals.map((local, index) => local.set(select(holds, local.get, otherwise[index]))));
  registers.store(written & (meeting.checksClock ? EVERYTHING : meeting.visible));
  return holds;
}
