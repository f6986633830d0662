import { describe, expect, it } from "vitest";
import { readElf } from "../../src/elf/read.js";
import { autoStackObject, findAutoStacks, stackSymbol } from "../../src/rts/auto-stacks.js";
import { readSystem } from "../../src/rts/system.js";
import { assembleProgram, linkProgram } from "./harness/link.js";

const RAM_END = 0x02040000;

describe("reading a system", () => {
  const source = `variable full
    task sensor, priority=10, stack=1020, body=body, argument=7; task plain, body=body
    protected mailbox, ceiling=20, barrier=full, entry=take; protected unused
    protected button, ceiling=243; attach 3, object=button, handler=on_press, stack=512, argument=9
    suspension_object go
    leaf body; nop; leaf take; nop; leaf on_press; nop
    leaf main; retl; nop; .word mailbox, go`;

  it("gives back what was declared, with the defaults, and without what is unused", () => {
    const { system, symbols } = linkProgram("ravenscar", source);
    const at = (name: string) => symbols.addressOf(name);
    const stack = (owner: string, size: number) => ({ base: at(`${owner}.stack`), size, reserved: size });
    expect(system).toMatchObject({
      profile: "ravenscar",
      priorities: 256,
      tasks: [
        { name: "sensor", priority: 10, descriptor: at("sensor"), argument: 7, stack: stack("sensor", 1024) },
        { name: "plain", priority: 120, body: at("body"), argument: 0, stack: stack("plain", 4096) },
      ],
      objects: [
        { name: "mailbox", ceiling: 20, barrier: at("full"), entry: at("take") },
        { name: "button", ceiling: 243, barrier: undefined, entry: undefined },
      ],
      suspensionObjects: [{ name: "go", descriptor: at("go") }],
      interrupts: [
        {
          level: 3,
          name: "on_press",
          object: at("button"),
          argument: 9,
          stack: stack("rts_interrupt_3", 512),
        },
      ],
    });
  });

  it.each(["zfp", "ravenscar", "extended"] as const)(
    "gives main the rest of RAM by default (%s)",
    (variant) => {
      const { stack } = linkProgram(variant, "leaf main; nop").system.environment;
      expect([stack.base + stack.size, stack.reserved]).toEqual([RAM_END, 4096]);
    },
  );

  it.each([
    ["ravenscar", 0],
    ["extended", 1024],
  ] as const)("leaves a guard zone between stacks only if they are checked (%s)", (variant, guard) => {
    const { tasks, stackGuard } = linkProgram(variant, source).system;
    expect(tasks[1].stack.base - tasks[0].stack.base - tasks[0].stack.size).toBe(guard);
    expect(stackGuard).toBe(guard);
  });

  it("reads the records of descriptors that lie inside other data", () => {
    const { system, symbols } = linkProgram(
      "ravenscar",
      `.section .bss; .balign 8; workers: .skip 2000; leaf main; retl; nop; .word workers
       rts_task_record "Pkg.Workers(2)", workers + 8, RTS_UNKNOWN, workers + 200, 1800, main`,
    );
    const workers = symbols.addressOf("workers") ?? 0;
    expect(system.tasks).toMatchObject([
      {
        name: "Pkg.Workers(2)",
        priority: undefined,
        descriptor: workers + 8,
        stack: { base: workers + 200 },
      },
    ]);
  });

  it("finds none in a file without the run time", () => {
    expect(readSystem(readElf(assembleProgram("task t, body=nothing"), "a.o"))).toBeUndefined();
  });
});

describe("stack=auto", () => {
  const source = `task t, stack=auto, body=nothing; task fixed, body=nothing; environment_task stack=auto
    protected p, ceiling=243; attach 3, p, nothing, stack=auto; leaf main; nop`;

  it("leaves those stacks to the linker, which gives them any size", () => {
    const owners = findAutoStacks([readElf(assembleProgram(source), "a.o")]);
    expect(owners.toSorted()).toEqual(["main", "rts_interrupt_3", "t"]);

    const sizes = new Map([
      ["t", 404],
      ["main", 512],
      ["rts_interrupt_3", 600],
    ]);
    const { system, symbols } = linkProgram("extended", source, { extra: autoStackObject(sizes, 1024) });
    const stacks = [system.tasks[0].stack, system.environment.stack, system.interrupts[0].stack];
    expect(stacks.map(({ size }) => size)).toEqual([408, 512, 600]);
    expect(stacks.map(({ base }) => base)).toEqual(
      [...sizes.keys()].map((o) => symbols.addressOf(stackSymbol(o))),
    );
    expect(stacks[1].base - stacks[0].base).toBe(408 + 1024);
  });
});
