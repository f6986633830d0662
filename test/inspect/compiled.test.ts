import fc from "fast-check";
import { expect, it } from "vitest";
import { readElf } from "../../src/elf/read.js";
import { StackAnalyser } from "../../src/inspect/stack/analyse.js";
import { buildImage, tryBuild } from "../support/build.js";
import { describeWith } from "../support/peers.js";
import { programs } from "./generated-programs.js";
import { boundsAndMarks, compile, present } from "./support.js";

/** STACK_PROGRAMS sets how many programs are generated for each level. */
const LEVELS = ["0", "1", "2", "3", "s"];

const FEATURES = `
#include <ravenscar.h>
#include <setjmp.h>
#include <stdio.h>
#define ROUTINE __attribute__((noinline))
volatile int five = 5;
ROUTINE int large(int n) { volatile char bytes[9000]; bytes[n] = 1; return bytes[0]; }
ROUTINE int unchecked(int n) {
  switch (n) { case 0: return five; case 1: return five * 3; case 2: return five - 1; case 3: five = 5; return 8;
    case 5: return large(n) + 1; case 6: return five << n; default: __builtin_unreachable(); }
}
jmp_buf buffer;
ROUTINE int twice(void) { volatile int again = 0; setjmp(buffer); if (again) return large(1) + 1; again = 1; longjmp(buffer, 1); }
ROUTINE int array(int n) { STACK_VARIABLE(500); volatile char bytes[n]; bytes[0] = 1; return bytes[0]; }
ROUTINE int down(int n) { volatile int kept = n; return n ? down(n - 1) + kept : 0; }
STACK_RECURSION(down, 6);
#define TASK(name, work) void name##_body(void) { work; for (;;) rts_delay_until(-1); } RTS_TASK(name, 130, RTS_STACK_AUTO, name##_body)
TASK(switching, unchecked(five));
TASK(jumping, twice());
TASK(allocating, array(100 * five));
TASK(recursing, down(five));
TASK(printing, printf("%s %5d %lld %f %x\\n", "a", five, 1LL << 60, 2.5, five));
int main(void) { rts_exit(0); }
`;

describeWith(["gcc"], "code from GCC", () => {
  it.each(LEVELS)(
    "at -O%s, generated programs never pass their bounds, and come within a tenth of them",
    (level) => {
      const property = fc.property(programs, (source) => {
        const { stop, stacks } = boundsAndMarks(buildImage({ "a.s": compile(source, level).assembly }));
        expect(stop).toEqual({ reason: "halted", status: 0 });
        for (const { name, used, worstCase } of stacks) {
          expect(used, name).toBeLessThanOrEqual(worstCase);
          // The waiter's deepest path, running the entry itself, is not the one taken.
          if (name !== "waiter") expect(used, name).toBeGreaterThanOrEqual(0.9 * worstCase);
        }
      });
      fc.assert(property, {
        seed: level.charCodeAt(0),
        numRuns: Number(process.env.STACK_PROGRAMS ?? 2),
        endOnFailure: true,
      });
    },
  );

  it.each(["0", "2"])(
    "at -O%s, frames are those that GCC reports, and annotated C has bounds that hold",
    (level) => {
      const { assembly, frames } = compile(FEATURES, level);
      const { image, messages } = tryBuild({ "a.s": assembly });
      expect(messages).toBe("");
      const analyser = new StackAnalyser(readElf(present(image), "a"));
      expect(analyser.routinesNamed("large")[0].worstCase).toBe(frames.large);
      expect(analyser.routinesNamed("unchecked")[0].worstCase).toBe(frames.unchecked + frames.large);
      const { stop, stacks, named } = boundsAndMarks(present(image));
      expect(stop.reason).toBe("halted");
      for (const { name, used, worstCase } of stacks) expect(used, name).toBeLessThanOrEqual(worstCase);
      expect(named("jumping").used).toBeGreaterThan(9000);
      expect(named("allocating").worstCase - named("allocating").used).toBeLessThanOrEqual(32);
    },
  );

  it.each(["0", "2"])("at -O%s, a ceiling violation in a counted loop fails the link", (level) => {
    const source = `#include <ravenscar.h>
      RTS_PROTECTED(low, 5);
      int total;
      static void add(rts_protected *object, int n) { rts_lock(object); total += n; rts_unlock(object); }
      int main(void) { for (int i = 0; i < 100; i++) add(&low, i); return 0; }`;
    expect(tryBuild({ "a.s": compile(source, level).assembly }).messages).toMatch(
      /a.c:4: error: the environment task calls 'low' at priority 120/,
    );
  });
});
