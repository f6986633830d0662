export const escapeForMake = (path: string): string =>
  path.replace(/[ \t#:]/g, "\\$&").replace(/\$/g, "$$$$");

/** A rule for make. With `phony`, each included file gets an empty rule, so that deleting one is no error. */
export function dependencyRule(
  target: string,
  sources: string[],
  included: string[],
  phony: boolean,
): string {
  const rule = `${target}: ${[...sources, ...included].map(escapeForMake).join(" \\\n  ")}\n`;
  return rule + (phony ? included.map((path) => `\n${escapeForMake(path)}:\n`).join("") : "");
}
