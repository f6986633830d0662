const ADVICE: [RegExp, (flag: string) => string][] = [
  [/^-c$/, () => "name all the sources in one command; or make an object with 'erc32 as'"],
  [/^-S$/, () => "--save-temps keeps the assembly"],
  [/^-E$/, () => "'erc32 as -E' preprocesses assembly"],
  [/^-gnat/, (flag) => `pass it to the compiler with --adaflags=${flag}`],
  [/^-g/, () => "images always have debugging information; leave it out"],
  [/^-(nostdlib|nostartfiles|nodefaultlibs)$/, () => "--no-runtime links only what is given"],
  [/^-(static|m32|mcpu=v7|fno-pie|no-pie)$/, () => "that is always so; leave it out"],
  [/^(-Wl,|-Xlinker$|-Map)/, () => "'erc32 ld' takes GNU ld's flags, and 'erc32 map' shows an image's map"],
  [/^-([WfmUw]|std=|pedantic|ansi$)/, (flag) => `pass it to the compiler with --cflags=${flag}`],
];

/** What to do instead of giving `build` or `run` this flag of GCC's, if it is one. */
export function adviceOnGccFlag(flag: string): string | undefined {
  return ADVICE.find(([pattern]) => pattern.test(flag))?.[1](flag);
}
