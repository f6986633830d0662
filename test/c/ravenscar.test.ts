import { expect, it } from "vitest";
import { describeWith } from "../support/peers.js";
import { buildFiles, tryFiles } from "./harness.js";

const SYSTEM = String.raw`
#include <ravenscar.h>

enum { BASE = 10 };
static const char names[2][2] = {"a", "b"};
static char is_full;
static int presses;

RTS_SUSPENSION_OBJECT(go);

static void take(void *where) { is_full = 0; *(int *)where = presses; }
static void press(int *count) { ++*count; is_full = 1; }
RTS_PROTECTED_ENTRY(button, RTS_INTERRUPT_PRIORITY(3), is_full, take);
RTS_ATTACH(3, button, press, 1024, &presses);
RTS_PROTECTED(console, BASE * 2);

static void greet(const char *name) {
  rts_lock(&console);
  rts_put_string(name);
  rts_unlock(&console);
  rts_delay_until(-1);
}
RTS_TASK(low, BASE, 100 * sizeof(double), greet, names[0]);
RTS_TASK(high, BASE + 1, RTS_STACK_AUTO, greet, names[1]);

static void listen(void) {
  for (int count;;) {
    rts_entry_call(&button, &count);
    rts_put_decimal(count);
    rts_set_true(&go);
  }
}
RTS_TASK(listener, 30, 1024, listen);
RTS_ENVIRONMENT_TASK(5, 2048);

void elaborate(void) { rts_put_char('e'); }

int main(void) {
  rts_suspend_until_true(&go);
  rts_delay_until(rts_milliseconds(5));
  rts_exit(rts_clock() / rts_microseconds(1000));
}`;

describeWith(["gcc"], "ravenscar.h", () => {
  it.each(["0", "2"])("declares a whole system at -O%s", (optimization) => {
    const cFlags = ["-std=c11", "-Wall", "-Wextra", "-Wpedantic"];
    const program = buildFiles({ "a.c": SYSTEM }, { optimization, cFlags, requireStackBounds: true });
    expect(program.messages).toBe("");
    expect(program.system).toMatchObject({
      environment: { priority: 5, stack: { size: 2048 } },
      tasks: [
        { name: "low", priority: 10, stack: { size: 800 } },
        { name: "high", priority: 11 },
        { name: "listener", priority: 30 },
      ],
      objects: [
        { name: "button", ceiling: 243 },
        { name: "console", ceiling: 20 },
      ],
      interrupts: [{ level: 3, name: "press", stack: { size: 1024 } }],
      suspensionObjects: [{ name: "go" }],
    });
    expect(program.run((machine) => machine.raiseInterrupt(3, 50_000))).toMatchObject({
      output: "eba1",
      status: 5,
    });
  });

  it("refuses a barrier that is not a byte", () => {
    const source = "#include <ravenscar.h>\nint flag; void e(void) {}\nRTS_PROTECTED_ENTRY(box, 9, flag, e);";
    expect(tryFiles({ "a.c": source }).messages).toMatch(/a barrier must be one byte/);
  });

  it("catches exceptions in the extended profile, and gives the rest to the program's last chance", () => {
    const source = `#include <ravenscar.h>
      RTS_EXCEPTION(Jammed);
      volatile int zero;
      void last_chance_handler(rts_exception exception, const char *message, int line) {
        rts_put_string(message);
        rts_exit(exception == Jammed);
      }
      int main(void) {
        rts_catch frame;
        if (!rts_try(&frame)) { zero = 7 / zero; rts_end_try(); }
        else rts_put_string(rts_exception_name(frame.exception));
        rts_raise(Jammed, " stuck");
      }`;
    const program = buildFiles({ "a.c": source }, { profile: "extended" });
    expect(program.run()).toMatchObject({ output: "Constraint_Error stuck", status: 1 });
  });
});
