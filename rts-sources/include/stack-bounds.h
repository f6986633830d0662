/* Facts for the stack analysis that it cannot read from the code. It trusts them.
 *
 * Each macro emits records into a section that is not loaded, so an annotation costs no memory and
 * keeps nothing in the image. stack-bounds.inc describes the records. */
#ifndef STACK_BOUNDS_H
#define STACK_BOUNDS_H

/* A statement: the next call through a pointer goes to one of these functions (at most 8; repeat
 * the statement for more). */
#define STACK_CALLS(...) \
  do { STACK_CALLS_(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0, 0); } while (0)

/* A statement: one variable-length array or alloca call of this function takes at most `bytes`. */
#define STACK_VARIABLE(bytes) __asm__ volatile(STACK_HERE_(2, "%0") : : "i"(bytes))

/* A declaration: at most `depth` calls of `function` are on one stack at a time. */
#define STACK_RECURSION(function, depth) STACK_NOTE_(3, function, depth)

/* A declaration: `function` and all that it calls use at most `bytes`. Its code is not read. */
#define STACK_BOUND(function, bytes) STACK_NOTE_(4, function, bytes)

#define STACK_HERE_(kind, operand)                                \
  ".Lstack%=:\n\t.pushsection .erc32.stack_bounds,\"\",@progbits" \
  "\n\t.balign 4\n\t.word 0x10000 + " #kind ", .Lstack%=, " operand "\n\t.popsection"

#define STACK_CALLS_(a, b, c, d, e, f, g, h, more, ...)                                  \
  _Static_assert(sizeof #more == sizeof "0",                                              \
                 "STACK_CALLS takes at most 8 functions; repeat it for more");           \
  __asm__ volatile(".irp target,%0,%1,%2,%3,%4,%5,%6,%7\n"                               \
                   "\t.pushsection .erc32.stack_bounds,\"\",@progbits\n\t.balign 4\n"    \
                   "\t.word 0x10001, .Lstack%=, \\target\n\t.popsection\n\t.endr\n"      \
                   ".Lstack%=:"                                                          \
                   : : "i"(a), "i"(b), "i"(c), "i"(d), "i"(e), "i"(f), "i"(g), "i"(h))

/* The '!' turns the flags that GCC appends to the name, which would load the section, into a comment. */
#define STACK_NOTE_(kind, function, operand)                                          \
  static const struct { unsigned head; void (*address)(void); unsigned value; }       \
  stack_note_##kind##_##function                                                      \
  __attribute__((used, section(".erc32.stack_bounds,\"\",@progbits !"))) =            \
    {0x10000 + kind, (void (*)(void))function, operand}

#endif
