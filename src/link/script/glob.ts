/** Shell wildcards, as scripts use them: `*`, `?` and `[a-z]`. `*` also matches `/` and a leading dot. */

export type Matcher = (name: string) => boolean;

/** One step of a pattern: any run of characters, or a test of one. */
type Step = "*" | ((character: string) => boolean);

const WILDCARD = /[*?[]/;

export function hasWildcard(glob: string): boolean {
  return WILDCARD.test(glob);
}

/** What every match starts with. */
export function literalPrefix(glob: string): string {
  return hasWildcard(glob) ? glob.slice(0, glob.search(/[*?[\\]/)) : glob;
}

function stepOf(piece: string): Step {
  if (piece === "*") return piece;
  if (piece === "?") return () => true;
  if (piece.length <= 2) return (character) => character === piece.at(-1);
  const negated = piece[1] === "!" || piece[1] === "^";
  const ranges = piece.slice(negated ? 2 : 1, -1).match(/.-.|./gs) ?? [];
  return (character) =>
    negated !== ranges.some((range) => character >= range[0] && character <= range.slice(-1));
}

/** Only the last `*` is ever retried, so no pattern takes exponential time, as a regular expression could. */
function matchSteps(steps: Step[], name: string): boolean {
  let [step, at, retryStep, retryAt] = [0, 0, -1, 0];
  while (at < name.length) {
    const test = steps.at(step);
    if (test === "*") [retryStep, retryAt] = [++step, at];
    else if (test?.(name[at])) [step, at] = [step + 1, at + 1];
    else if (retryStep >= 0) [step, at] = [retryStep, ++retryAt];
    else return false;
  }
  return steps.slice(step).every((rest) => rest === "*");
}

export function compileGlob(glob: string): Matcher {
  if (!hasWildcard(glob)) return (name) => name === glob;
  const prefix = literalPrefix(glob);
  if (glob === `${prefix}*`) return (name) => name.startsWith(prefix);
  const steps = (glob.match(/\[[!^]?.[^\]]*\]|\\.|./gs) ?? []).map(stepOf);
  return (name) => name.startsWith(prefix) && matchSteps(steps, name);
}
