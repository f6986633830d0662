/**
 * Orders a graph for structured control flow. Each strongly connected part becomes a loop with one
 * header. Without the edges back to that header, its body is ordered in the same way. Every other
 * edge then goes forward, though it may go into the middle of a loop.
 */
import { type Node, edgesOf } from "./graph.js";

export interface Loop {
  /** The first item is the header. */
  readonly items: Item[];
  readonly nodes: ReadonlySet<Node>;
}

export type Item = Node | Loop;

export function isLoop(item: Item): item is Loop {
  return "items" in item;
}

export function firstNode(item: Item): Node {
  return isLoop(item) ? firstNode(item.items[0]) : item;
}

/** Tarjan's algorithm. The parts come in forward order, each starting where it was first entered. */
function connectedParts(start: Node, follows: (node: Node) => boolean): Node[][] {
  const parts: Node[][] = [];
  const open: Node[] = [];
  const depths = new Map<Node, number>();
  const visit = (node: Node): number => {
    const depth = open.push(node) - 1;
    depths.set(node, depth);
    let lowest = depth;
    // What is visited last comes first, and that should be the straight path.
    for (const { node: next } of edgesOf(node).toReversed()) {
      if (next && follows(next)) lowest = Math.min(lowest, depths.get(next) ?? visit(next));
    }
    if (lowest === depth) {
      const part = open.splice(depth);
      for (const member of part) depths.set(member, Infinity);
      parts.push(part);
    }
    return lowest;
  };
  visit(start);
  return parts.reverse();
}

function arrange(start: Node, follows: (node: Node) => boolean): Item[] {
  return connectedParts(start, follows).map((part) => {
    const [header] = part;
    const repeats =
      part.length > 1 || (follows(header) && edgesOf(header).some(({ node }) => node === header));
    if (!repeats) return header;
    const nodes = new Set(part);
    return { nodes, items: arrange(header, (node) => node !== header && nodes.has(node)) };
  });
}

export function findLoops(root: Node): Item[] {
  return arrange(root, () => true);
}
