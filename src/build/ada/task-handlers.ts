import { type Diagnostic, warning } from "../../base/diagnostics.js";
import type { AdaSource } from "./source-set.js";

/** Comments and literals are matched only so that the words in them are passed over. */
const TOKEN =
  /--.*|(?<![\w)])'.'|"[^"\n]*"|\btask\s+body\s+(\w+)|\b(begin)\b|\b(exception)\b(?=(?:\s|--.*\n)*when\b)|\bend\b\s*(\w*)|\n/gi;
const ENDS_WITHOUT_BEGIN = ["if", "case", "loop", "record", "return"];

/** GNAT drops a handler that stands directly in a task's body, and says nothing. One is known by its `end Name`. */
export function droppedHandlers(source: AdaSource): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const tasks = new Set<string>();
  /** For each open `begin`, the line of its `exception` if it has been passed. */
  const open: (number | undefined)[] = [];
  let line = 1;
  for (const [token, task, begin, exception, ended] of source.text().matchAll(TOKEN)) {
    if (task) tasks.add(task.toLowerCase());
    else if (begin) open.push(undefined);
    else if (exception) open.splice(-1, 1, line);
    else if (typeof ended === "string" && !ENDS_WITHOUT_BEGIN.includes(ended.toLowerCase())) {
      const handler = open.pop();
      if (handler !== undefined && tasks.has(ended.toLowerCase())) {
        warnings.push(
          warning(`this handler is never entered, as it stands directly in the body of task '${ended}'`, {
            span: { file: source.path, line: handler },
            help: "put the statements and the handler in a block: begin … exception … end;",
          }),
        );
      }
    }
    line += token.split("\n").length - 1;
  }
  return warnings;
}
