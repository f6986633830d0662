// Random C programs in which every call is made, so that a run takes each task's deepest path.
import fc from "fast-check";

/** Each is the body of `int fN(int x)`, which calls every one of `callees`. */
const SHAPES: Record<string, (name: string, callees: string[]) => { before?: string; body: string }> = {
  direct: (_, callees) => ({
    body: `return ${callees.map((callee) => `${callee}(x)`).join(" + ")} + local[0];`,
  }),
  tail: (_, [last, ...rest]) => ({
    body: `${rest.map((callee) => `sink = ${callee}(x);`).join(" ")} return ${last}(x + 1);`,
  }),
  switch: (_, callees) => {
    const cases = [0, 1, 2, 3, 4, 5].map(
      (n) => `case ${n}: sink += ${callees[n] ? `${callees[n]}(x)` : `x ^ ${n * 37}`}; break;`,
    );
    return {
      body: `for (volatile int i = 0; i < 7; i++) switch (i) { ${cases.join(" ")} } return local[0];`,
    };
  },
  table: (name, callees) => ({
    before: `const struct { int scale; int (*run)(int); } ${name}_table[] = { ${[...callees, "spin"].map((callee) => `{3, ${callee}}`).join()} };`,
    body: `for (volatile int i = 0; i <= ${callees.length}; i++) sink = ${name}_table[i].run(x); return local[0];`,
  }),
  callback: (_, callees) => ({
    body: `${callees.map((callee) => `sink = apply(${callee}, x);`).join(" ")} return local[0];`,
  }),
  annotated: (name, callees) => ({
    before: `int (*${name}_hooks[])(int) = { ${callees.join()} };`,
    body: `for (volatile int i = 0; i < ${callees.length}; i++) { STACK_CALLS(${callees.join()}); sink = ${name}_hooks[i](x); } return local[0];`,
  }),
  structure: (name, callees) => ({
    before: `ROUTINE struct big ${name}_make(int x) { struct big made = {{ ${callees.map((callee) => `${callee}(x)`).join()} }}; return made; }`,
    body: `return ${name}_make(x).words[0] + spin(x) + local[0];`,
  }),
  variadic: (_, callees) => ({
    body: `return sum(9, 1, 2, 3, 4, 5, 6, ${[0, 1, 2].map((n) => (callees[n] ? `${callees[n]}(x)` : n)).join()}) + local[0];`,
  }),
  arithmetic: (_, callees) => ({
    body: `${callees.map((callee) => `real += ${callee}(x) * 0.5;`).join(" ")} return (int)(wide / (sink | 1)) + local[0];`,
  }),
};

const routine = fc.record({
  shape: fc.constantFrom(...Object.keys(SHAPES)),
  locals: fc.oneof(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 6000 })),
  calls: fc.array(fc.nat(2), { minLength: 1, maxLength: 2 }),
});

const PRELUDE = `
#include <ravenscar.h>
#include <stdarg.h>
#define ROUTINE __attribute__((noinline))
struct big { int words[6]; };
volatile int sink, ticks, finished;
volatile long long wide = 1LL << 50;
volatile double real;
ROUTINE int apply(int (*run)(int), int x) { return run(x) + 1; }
ROUTINE int sum(int count, ...) {
  va_list list; int total = 0;
  va_start(list, count); while (count--) total += va_arg(list, int); va_end(list);
  return total;
}
/* Every chain ends here, and waits until it has been preempted. */
ROUTINE int spin(int x) { for (int seen = ticks; ticks == seen;) ; return x; }
void tick(void) { for (;;) { rts_delay_until(rts_clock() + 1500); real += 1; ticks++; if (finished == 2) rts_exit(0); } }
RTS_TASK(ticker, 200, RTS_STACK_AUTO, tick);
`;

/** Routine n calls some of the three before it. One task calls the last; another runs the one before by proxy. */
export const programs = fc.array(routine, { minLength: 5, maxLength: 9 }).map((routines) => {
  const definitions = routines.map(({ shape, locals, calls }, n) => {
    const callees = calls.map((back) => (n > back ? `f${n - 1 - back}` : "spin"));
    const { before = "", body } = SHAPES[shape](`f${n}`, callees);
    return `${before}\nROUTINE int f${n}(int x) { volatile char local[${locals}]; local[0] = x; ${body} }`;
  });
  return `${PRELUDE}${definitions.join("\n")}
char open;
void take(void *argument) { sink = f${routines.length - 2}(sink); }
RTS_PROTECTED_ENTRY(box, 100, open, take);
void await(void) { rts_entry_call(&box, 0); for (;;) rts_delay_until(-1); }
void serve(void) { rts_lock(&box); open = 1; rts_unlock(&box); finished++; for (;;) rts_delay_until(-1); }
void work(void) { sink = f${routines.length - 1}(sink); finished++; for (;;) rts_delay_until(-1); }
RTS_TASK(waiter, 30, RTS_STACK_AUTO, await);
RTS_TASK(server, 20, RTS_STACK_AUTO, serve);
RTS_TASK(worker, 10, RTS_STACK_AUTO, work);
int main(void) { return 0; }
`;
});
