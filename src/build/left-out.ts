import type { Diagnostic } from "../base/diagnostics.js";

/** Symbols that compiled code may ask for, and that the run time leaves out on purpose. */
const LEFT_OUT: [symbol: RegExp, help: string][] = [
  [/^(malloc|calloc|realloc|free)$/, "there is no heap, so that what links also fits: use static memory"],
  [
    /^__gnat_(malloc|free)$/,
    "there is no heap for 'new', so that what links also fits: declare an aliased object",
  ],
  [
    /^(f?scanf|f?gets|fputs|fprintf|f?(open|close|read|write))$/,
    "there are no files: use getchar, puts and printf, on UART A",
  ],
  [
    /^(u?sleep|nanosleep|time|clock|gettimeofday)$/,
    "for time, use rts_clock and rts_delay_until, from <ravenscar.h>",
  ],
  [
    /^(std(in|out|err)|f?putc|fflush|__(ctype_\w+_loc|errno_location|assert_fail|isoc99_\w+|\w+_chk))$/,
    "this comes from Linux's C headers: give the .c file to 'erc32 build', which has its own",
  ],
  [/^pthread_/, "declare tasks and protected objects with <ravenscar.h>"],
  [
    /^(a?(sin|cos|tan)h?|atan2|exp2?|log(2|10)?|pow|fmod|floor|ceil|round)f?$/,
    "<math.h> has only what the FPU computes by itself: add this function's source, or a libm.a for SPARC V7",
  ],
  [/^_Q_|^__\w+tf\w*$/, "the ERC32 has no 128-bit floating point: compile with -mlong-double-64"],
  [/^__(mul|div)[sd]c3$/, "compile with -fcx-fortran-rules, which does complex arithmetic in line"],
  [/^__(atomic|sync)_/, "SPARC V7 has only an atomic swap: share data through a protected object"],
  [/^__stack_chk_/, "compile with -fno-stack-protector"],
];

/** Adds the reason to the linker's error for an undefined symbol, if it is one of those. */
export function explainLeftOut(symbol: string, linkerError: Diagnostic): Diagnostic {
  const help = LEFT_OUT.find(([pattern]) => pattern.test(symbol))?.[1];
  return help ? { ...linkerError, help } : linkerError;
}
