import { describe, expect, it } from "vitest";
import { checkSystem } from "../../src/rts/checks.js";
import { linkProgram, type Variant } from "./harness/link.js";

const CODE = "leaf main; leaf body; leaf first; leaf second; retl; nop; variable flag\n";

const messages = (declarations: string, variant: Variant = "ravenscar", priorities?: number) =>
  checkSystem(linkProgram(variant, CODE + declarations, { priorities }).system).map(({ message }) => message);

/** Keeps objects in the image, as a call would. */
const used = (...names: string[]) => `; leaf elaborate; retl; nop; .word ${names.join(", ")}`;

describe("link-time checks", () => {
  it("accepts the extremes of every range", () => {
    expect(
      messages(`task low, priority=0, stack=240, body=body; task high, priority=255, body=body
        protected one, ceiling=241; attach 1, one, first, stack=296
        protected top, ceiling=255; attach 15, top, second`),
    ).toEqual([]);
  });

  it.each([256, -1, 100000])("refuses the priority %i", (priority) => {
    expect(messages(`task t, priority=${priority}, body=body`)).toEqual([
      `task 't' has priority ${priority}, which is out of the range of priorities, 0 to 255`,
    ]);
  });

  it("refuses a ceiling, and the environment task's priority, out of range", () => {
    expect(messages(`environment_task priority=300; protected p, ceiling=256 ${used("p")}`)).toEqual([
      "task 'main' has priority 300, which is out of the range of priorities, 0 to 255",
      "protected object 'p' has ceiling 256, which is out of the range of priorities, 0 to 255",
    ]);
  });

  it("takes the range from the configured number of priorities", () => {
    expect(messages(`task t, priority=32, body=body`, "ravenscar", 32)).toEqual([
      "task 't' has priority 32, which is out of the range of priorities, 0 to 31",
    ]);
  });

  it("refuses a handler whose ceiling is below its interrupt", () => {
    expect(messages(`protected p, ceiling=242; attach 3, p, first`)).toEqual([
      "handler 'first' is attached to interrupt 3, of priority 243, but its object 'p' has the lower ceiling 242",
    ]);
  });

  it.each(["1024", "auto"])("refuses two handlers on one interrupt (stack=%s)", (stack) => {
    expect(
      messages(
        `protected p, ceiling=250; attach 3, p, first, stack=2048; attach 1+2, p, second, stack=${stack}`,
      ),
    ).toEqual(["interrupt 3 has two handlers, 'first' and 'second'"]);
  });

  it.each([
    [12, "general purpose timer, which the kernel owns"],
    [13, "real-time clock timer, which the kernel owns"],
    [0, "the levels are 1 to 15"],
    [16, "the levels are 1 to 15"],
  ])("refuses a handler on level %i", (level, reason) => {
    expect(messages(`protected p, ceiling=255; attach ${level}, p, first`)).toEqual([
      expect.stringContaining(reason),
    ]);
  });

  it("refuses to reserve a timer's level", () => {
    expect(messages("rts_reserve_interrupt 13")).toEqual([
      expect.stringContaining("reserved for interrupt 13"),
    ]);
  });

  it("refuses a handler whose object is something else", () => {
    expect(messages("attach 3, flag, first")).toEqual([expect.stringContaining("not a protected object")]);
  });

  it.each([
    ["task t, stack=232, body=body", "task 't' has a stack of 232 bytes, smaller than the minimum of 240"],
    ["task t, stack=0, body=body", "task 't' has a stack of 0 bytes, smaller than the minimum of 240"],
    ["environment_task stack=64", "task 'main' has a stack of 64 bytes, smaller than the minimum of 240"],
    [
      "protected p, ceiling=250; attach 3, p, first, stack=288",
      "interrupt 3 has a stack of 288 bytes, smaller than the minimum of 296",
    ],
  ])("refuses the stack of `%s`", (declaration, message) => {
    expect(messages(declaration)).toEqual([message]);
  });

  it("refuses half an entry", () => {
    expect(messages(`protected p, entry=first; protected q, barrier=flag ${used("p", "q")}`)).toEqual([
      "protected object 'p' has an entry but no barrier",
      "protected object 'q' has a barrier but no entry",
    ]);
  });

  it("refuses a task in the zfp profile, though nothing calls the kernel", () => {
    expect(messages("task t, body=body", "zfp")).toEqual([
      "the program uses tasks ('t'), which the zfp profile does not have",
    ]);
  });
});
