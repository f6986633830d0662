import { runInThisContext } from "node:vm";

/** Ctrl-C ended the work. */
export class Interrupted extends Error {}

/**
 * Runs synchronous work so that Ctrl-C throws instead of killing the process, and the caller can remove its
 * temporary files. A signal handler would not do: it could run only once the work had ended.
 * The `finally` blocks inside `work` are skipped.
 */
export function interruptible<T>(work: () => T): T {
  const key = Symbol.for("erc32.work");
  Reflect.set(globalThis, key, work);
  try {
    return runInThisContext(`globalThis[Symbol.for("${key.description}")]()`, {
      breakOnSigint: true,
      displayErrors: false,
    }) as T;
  } catch (thrown) {
    const stopped = (thrown as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
    throw stopped ? new Interrupted() : thrown;
  } finally {
    Reflect.deleteProperty(globalThis, key);
  }
}
