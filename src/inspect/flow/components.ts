/**
 * The strongly connected components of what `roots` reach, each after all those that it leads to.
 * This is Tarjan's algorithm, without recursion.
 */
export function components<T>(roots: Iterable<T>, successors: (node: T) => T[]): T[][] {
  const result: T[][] = [];
  const order = new Map<T, number>();
  const open: T[] = [];
  const path: { node: T; index: number; lowest: number; opened: number; next: T[] }[] = [];
  const enter = (node: T): void => {
    path.push({
      node,
      index: order.size,
      lowest: order.size,
      opened: open.length,
      next: successors(node).toReversed(),
    });
    order.set(node, order.size);
    open.push(node);
  };
  for (const root of roots) {
    if (!order.has(root)) enter(root);
    for (let top; (top = path.at(-1));) {
      const next = top.next.pop();
      if (next !== undefined) {
        const seen = order.get(next);
        if (seen === undefined) enter(next);
        else top.lowest = Math.min(top.lowest, seen);
        continue;
      }
      path.pop();
      if (top.lowest < top.index) {
        path[path.length - 1].lowest = Math.min(path[path.length - 1].lowest, top.lowest);
        continue;
      }
      const component = open.splice(top.opened);
      for (const node of component) order.set(node, Infinity);
      result.push(component);
    }
  }
  return result;
}
