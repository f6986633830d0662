// The programs that measure the kernel. Cycles are simulated, so every figure is exact and repeatable.
import { memoryFiles } from "../src/base/files.js";
import { renderDiagnostic } from "../src/base/render-diagnostic.js";
import { build } from "../src/build/build.js";
import { NodeBuildHost } from "../src/cli/build-host.js";
import { diskFiles } from "../src/cli/host.js";
import type { ElfFile } from "../src/elf/model.js";
import { readElf } from "../src/elf/read.js";
import { SymbolIndex } from "../src/elf/symbol-index.js";
import { footprint } from "../src/inspect/footprint.js";
import { programOf } from "../src/loader/elf-image.js";
import { LiveState } from "../src/rts/live-state.js";
import type { Profile } from "../src/rts/profiles.js";
import { readSystem } from "../src/rts/system.js";
import { Machine } from "../src/sim/machine.js";

export interface Load {
  profile: Profile;
  /** Seven windows in use in each task, the FPU changing hands, and 32 tasks in the order that costs most. */
  worst: boolean;
}

export interface Measure {
  name: string;
  budget?: number;
  measure(load: Load): number;
}

/** What each party does. The waiter outranks the crowd, which outranks the actor. */
interface Scenario {
  /** Ends at the label `woken`. */
  waiter?: string;
  actor: string;
  /** Each of 30 further tasks, in the worst case only. Its suspension object is in %i0. */
  crowd?: string;
  handler?: string;
}

const CROWD = 30;
const WAKE = 200_000;
const LEVEL = 3;
const RTC_LEVEL = 13;
const PSR_ET = 0x20;
const PSR_PIL = 0xf00;

/** As a compiler would do it: the argument is ready in a register, and is moved in the delay slot. */
const call = (routine: string, argument: string): string => `call ${routine}; mov ${argument}, %o0\n`;
const delay = (time: number): string => `set ${time}, %o1; ${call("rts_delay_until", "0")}`;
const OPEN = "stb %l7, [%l4]\n";

function sourceOf({ waiter = "", actor, crowd = "", handler = "" }: Scenario, worst: boolean): string {
  const task = (name: string, priority: number, code: string): string => `
    task ${name}, ${priority}, 2048, ${name}_body
    ${name}_body: .rept ${worst ? 7 : 1}; save %sp, -96, %sp; .endr
    set go, %l0; set plain, %l1; set box, %l2; set port, %l3; set full, %l4; set crowd, %l5; mov 1, %l7
    ${code}
    ba,a park\n`;
  const float = worst ? "fmovs %f0, %f0\n" : "";
  const members = Array.from({ length: worst ? CROWD : 0 }, (_, n) => n);
  return `.include "ravenscar.inc"
    suspension_object go
    protected plain, 210; protected box, 210, full, take; protected port, ${240 + LEVEL}, full, take
    attach ${LEVEL}, port, handler
    .data; .balign 8; crowd: .skip 8 * ${CROWD}; full: .byte 0
    .text; .global main
    main: retl; nop
    take: sethi %hi(full), %o0; retl; clrb [%o0 + %lo(full)]
    handler: ${handler}
    handled: retl; nop
    park: mov -1, %o0; call rts_delay_until; mov -1, %o1; ba,a park
    member: save %sp, -96, %sp; ${crowd}; ba,a park
    ${members.map((n) => `task member${n}, ${199 - n}, 1024, member, crowd + ${8 * n}`).join("\n")}
    ${task("waiter", 200, `${waiter}\n${float}woken: nop`)}
    ${task("actor", 10, float + actor)}`;
}

function imageOf(source: string, profile: Profile): ElfFile {
  const host = new NodeBuildHost(memoryFiles({ "measure.s": source }, diskFiles));
  const { image, diagnostics } = build({ inputs: ["measure.s"], profile }, host);
  if (!image) throw new Error(diagnostics.map((each) => renderDiagnostic(each)).join("\n"));
  return readElf(image, "measure");
}

class Run {
  readonly machine = new Machine({ engine: "interpreter" });
  private readonly image: ElfFile;

  constructor(scenario: Scenario, { profile, worst }: Load) {
    this.image = imageOf(sourceOf(scenario, worst), profile);
    this.machine.load(programOf(this.image, "measure"));
  }

  /** Runs up to a label, and gives the cycle. */
  reach(label: string): number {
    const { machine } = this;
    const address = new SymbolIndex(this.image).addressOf(label) ?? 0;
    const remove = machine.processor.hooks.probe(address, () => machine.requestStop());
    if (machine.run({ busyCycles: 10 * WAKE }).reason !== "requested")
      throw new Error(`${label} was not reached`);
    remove();
    return machine.cycles;
  }

  between(from: string, to: string): number {
    const start = this.reach(from);
    return this.reach(to) - start;
  }

  /** Raises the interrupt at the label `start`. */
  fromInterruptTo(label: string): number {
    const start = this.reach("start");
    this.machine.raiseInterrupt(LEVEL);
    return this.reach(label) - start;
  }

  lateness(): number {
    this.reach("woken");
    const system = readSystem(this.image);
    if (!system) throw new Error("the image has no run time");
    return Number(new LiveState(system, (address) => this.machine.peek(address)).clock()) - WAKE;
  }

  /** The longest time between a trap and the next moment at which an interrupt could be taken. */
  longestWithTrapsDisabled(): number {
    const { machine } = this;
    let longest = 0;
    let enabledAt = this.reach("start");
    machine.processor.hooks.onInstruction(() => {
      if ((machine.register("psr") & PSR_ET) === 0) return;
      longest = Math.max(longest, machine.cycles - enabledAt);
      enabledAt = machine.cycles;
    });
    this.reach("woken");
    return longest;
  }
}

const SPIN = "start: nop; nop; nop; ba start; nop";
const AWAIT_OWN = call("rts_suspend_until_true", "%i0");
const WAKE_CROWD = `.rept ${CROWD}; ${call("rts_set_true", "%l5")} add %l5, 8, %l5; .endr\n`;
const ALL_DELAY: Scenario = { waiter: delay(WAKE), crowd: delay(WAKE), actor: SPIN };

function lockAndUnlock(object: string, load: Load): number {
  const waiter = load.worst ? call("rts_entry_call", object) : "";
  const actor = `start: ${call("rts_lock", object)} ${call("rts_unlock", object)} finish:`;
  return new Run({ waiter, actor }, load).between("start", "finish");
}

/** Two periodic tasks that share a protected object, and print. */
const SIMPLE_PROGRAM = `.include "ravenscar.inc"
  task fast, priority=20, stack=1024, body=cycle, argument=1000
  task slow, priority=10, stack=1024, body=cycle, argument=4000
  protected console, ceiling=20
  .section .rodata; text: .asciz "tick\\n"
  .text; .global main
  main: retl; nop
  cycle: save %sp, -96, %sp; set console, %l0; set text, %l1
  1: ${call("rts_lock", "%l0")} ${call("rts_put_string", "%l1")} ${call("rts_unlock", "%l0")}
  call rts_clock; nop; addcc %o1, %i0, %o1; call rts_delay_until; addx %o0, 0, %o0; ba,a 1b`;

export const simpleFootprint = (profile: Profile): number => footprint(imageOf(SIMPLE_PROGRAM, profile));

export const FOOTPRINT_BUDGET = 4096;

export const MEASURES: Measure[] = [
  {
    name: "Interrupt to the handler's first instruction",
    budget: 100,
    measure: (load) => new Run({ actor: SPIN }, load).fromInterruptTo("handler"),
  },
  { name: "Lock and unlock", budget: 50, measure: (load) => lockAndUnlock(load.worst ? "%l2" : "%l1", load) },
  {
    name: "rts_set_true to the waiter running",
    budget: 280,
    measure: (load) =>
      new Run(
        { waiter: call("rts_suspend_until_true", "%l0"), actor: `start: ${call("rts_set_true", "%l0")}` },
        load,
      ).between("start", "woken"),
  },
  {
    name: "Opening a barrier to the waiter running",
    budget: 350,
    measure: (load) =>
      new Run(
        {
          waiter: call("rts_entry_call", "%l2"),
          crowd: AWAIT_OWN,
          actor: `${call("rts_lock", "%l2")} ${WAKE_CROWD} start: ${OPEN} ${call("rts_unlock", "%l2")}`,
        },
        load,
      ).between("start", "woken"),
  },
  {
    name: "Lateness of rts_delay_until",
    budget: 400,
    measure: (load) => new Run(ALL_DELAY, load).lateness(),
  },
  {
    name: "Reading the clock",
    budget: 25,
    measure: (load: Load): number => {
      const masked = "rd %psr, %o0; wr %o0, 0xf00, %psr; nop; nop; nop";
      const run = new Run({ actor: `${masked}; start: call rts_clock; nop; finish:` }, load);
      const start = run.reach("start");
      // The worst case is a wrap whose interrupt is still pending.
      if (load.worst) run.machine.raiseInterrupt(RTC_LEVEL);
      return run.reach("finish") - start;
    },
  },
  { name: "Lock and unlock at an interrupt priority", measure: (load) => lockAndUnlock("%l3", load) },
  {
    name: "Handler's return to the interrupted code",
    measure: (load: Load): number => {
      const deep = ".rept 7; save %sp, -96, %sp; .endr; .rept 7; restore; .endr";
      const run = new Run({ actor: SPIN, handler: load.worst ? deep : "" }, load);
      run.fromInterruptTo("handled");
      const start = run.machine.cycles;
      while (run.machine.register("psr") & PSR_PIL || !(run.machine.register("psr") & PSR_ET))
        run.machine.step();
      return run.machine.cycles - start;
    },
  },
  {
    name: "Interrupt to the waiter on its entry running",
    measure: (load) =>
      new Run(
        {
          waiter: call("rts_entry_call", "%l3"),
          handler: "sethi %hi(full), %o0; mov 1, %o1; stb %o1, [%o0 + %lo(full)]",
          actor: SPIN,
        },
        load,
      ).fromInterruptTo("woken"),
  },
  {
    name: "rts_delay_until to the next task running",
    measure: (load: Load): number => {
      const waiter = `${call("rts_suspend_until_true", "%l0")} ${load.worst ? "fmovs %f0, %f0" : ""}
        set ${WAKE + 1}, %o1; start: ${call("rts_delay_until", "0")}`;
      const actor = `${call("rts_set_true", "%l0")} ${load.worst ? "fmovs %f0, %f0" : ""}\nfinish:`;
      return new Run({ waiter, crowd: delay(WAKE), actor }, load).between("start", "finish");
    },
  },
  {
    name: "First use of the FPU after a switch",
    measure: (load: Load): number => {
      const waiter = load.worst ? delay(WAKE / 2) : "";
      const actor = `fmovs %f0, %f0; ${delay(WAKE)} start: fmovs %f0, %f0; finish:`;
      return new Run({ waiter, actor }, load).between("start", "finish");
    },
  },
  {
    name: "Longest time with traps disabled",
    measure: (load) => new Run(ALL_DELAY, load).longestWithTrapsDisabled(),
  },
];
