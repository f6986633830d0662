import { hex } from "../../../base/units.js";
import type { MemoryMap, StackExtent } from "../../memory/model.js";
import { count, el, panel, table } from "./dom.js";

const stackCells = ({ base, size }: StackExtent): string[] => [hex(base), count(size)];

export function systemView({ tasks, protectedObjects, interrupts }: MemoryMap): HTMLElement {
  const tables = [
    table(
      ["Task", "Priority", "Body", "Stack at", "Size"],
      "name number name name number",
      tasks.map(({ name, priority, body, stack }) => [name, count(priority), body, ...stackCells(stack)]),
    ),
    protectedObjects.length > 0 &&
      table(
        ["Protected object", "Ceiling", "Barrier", "Entry"],
        "name number name name",
        protectedObjects.map(({ name, ceiling, barrier, entry }) => [
          name,
          count(ceiling),
          barrier ?? "–",
          entry ?? "–",
        ]),
      ),
    interrupts.length > 0 &&
      table(
        ["Interrupt", "Handler", "Object", "Stack at", "Size"],
        "name name name name number",
        interrupts.map(({ level, handler, object, stack }) => [
          String(level),
          handler,
          object,
          ...stackCells(stack),
        ]),
      ),
  ];
  return panel("system", "System", "As declared in the sources.", el("div", { class: "columns" }, tables));
}
