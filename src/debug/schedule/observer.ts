/** Follows the kernel from outside, by probes at the places where it switches, releases and locks. */
import { hex } from "../../base/units.js";
import { type KernelEvent, kernelProbes } from "../../rts/events.js";
import type { Context, LiveState } from "../../rts/live-state.js";
import type { Activity, Mark, ScheduleListener } from "../../rts/run-record.js";
import { type System, priorityOfLevel } from "../../rts/system.js";
import type { RemoveHook } from "../../sim/cpu/hooks.js";
import type { Machine } from "../../sim/machine.js";
import { liveStateOf } from "../kernel-state.js";
import { ActivityAccount } from "./activity-account.js";

/** The figures do without these, and every probe costs host time. */
const ONLY_FOR_LISTENERS: readonly KernelEvent[] = ["lock", "unlock", "fpu-hand-over"];

export class ScheduleObserver {
  /** Their figures are final after `finish`. */
  readonly activities: Activity[] = [];
  private readonly listeners: ScheduleListener[] = [];
  private readonly accounts = new Map<Context | undefined, ActivityAccount>();
  private readonly objectNames: Map<number, string>;
  private readonly removers: RemoveHook[] = [];
  private readonly live: LiveState | undefined;
  private running: ActivityAccount;
  private sliceStart: number;

  /** Without a `system`, the whole program is one task. */
  constructor(
    private readonly machine: Machine,
    private readonly system: System | undefined,
  ) {
    const live = system && liveStateOf(machine, system);
    this.live = live;
    this.objectNames = new Map(system?.objects.map(({ descriptor, name }) => [descriptor, name]));
    for (const task of live?.tasks ?? []) this.accountOf(live?.contextAt(task.descriptor));
    this.running = this.accountOf(live?.context());
    this.sliceStart = machine.cycles;
    this.probe((event) => !ONLY_FOR_LISTENERS.includes(event));
  }

  listen(listener: ScheduleListener): void {
    if (this.listeners.push(listener) === 1) this.probe((event) => ONLY_FOR_LISTENERS.includes(event));
  }

  /** The index of the activity that has the processor. */
  get current(): number {
    return this.running.index;
  }

  /** Closes what is still open, and stops observing. */
  finish(): void {
    for (const remove of this.removers.splice(0)) remove();
    this.endSlice();
    for (const account of this.accounts.values()) {
      while (account.locks.length > 0) this.endAction(account);
    }
  }

  private probe(wanted: (event: KernelEvent) => boolean): void {
    const { live, system } = this;
    if (!live || !system) return;
    const { hooks, state } = this.machine.processor;
    for (const { address, event, register } of kernelProbes(system).filter(({ event }) => wanted(event))) {
      this.removers.push(
        hooks.probe(address, () => this.observe(live, event, state.register(register) >>> 0)),
      );
    }
  }

  private accountOf(context: Context | undefined): ActivityAccount {
    let account = this.accounts.get(context);
    if (!account) {
      account = new ActivityAccount(this.activities.length, this.identify(context));
      this.accounts.set(context, account);
      this.activities.push(account.activity);
    }
    return account;
  }

  private identify(context: Context | undefined): Pick<Activity, "name" | "kind" | "priority"> {
    const { system } = this;
    if (!system || !context) return { name: system ? "unknown" : "main", kind: "task", priority: null };
    const { name } = context;
    if (context.kind === "handler")
      return { name, kind: "handler", priority: priorityOfLevel(system, context.interrupt.level) };
    return {
      name,
      kind: context.task === system.idle ? "idle" : "task",
      priority: context.task.priority ?? null,
    };
  }

  private observe(live: LiveState, event: KernelEvent, subject: number): void {
    const { running } = this;
    const now = this.machine.cycles;
    const used = running.activity.cycles + now - this.sliceStart;
    switch (event) {
      case "switch":
        return this.dispatch(this.accountOf(live.context()));
      case "release":
        return this.release(live, live.contextAt(subject));
      case "delay":
      case "wait":
      case "finish":
      case "yield":
        return running.suspend(event, now, used);
      case "lock":
        return void running.locks.push({ object: subject, start: now });
      case "unlock":
        // After an exception, inner objects may go with the outer one.
        while (running.locks.some(({ object }) => object === subject)) this.endAction(running);
        return;
      case "handler-begin":
        this.switchTo(this.accountOf(live.context()));
        return this.running.enterHandler(now);
      case "handler-end":
        running.suspend("finish", now, used);
        return this.switchTo(this.accountOf(live.context()));
      case "fpu-hand-over":
        return this.mark(running, "fpu");
      case "last-chance":
    }
  }

  private release(live: LiveState, context: Context | undefined): void {
    if (context?.kind !== "task") return;
    const account = this.accountOf(context);
    const now = this.machine.cycles;
    account.activity.priority = live.basePriority(context.task) ?? account.activity.priority;
    if (account.suspension === "yield") return;
    const wake = account.suspension === "delay" ? live.wakeTime(context.task) : undefined;
    account.release(now, wake, wake === undefined ? 0 : Number(live.clock() - wake));
    this.mark(account, "release");
  }

  private dispatch(incoming: ActivityAccount): void {
    const outgoing = this.running;
    if (outgoing !== incoming && outgoing.suspension === undefined && outgoing.activity.kind !== "idle") {
      outgoing.activity.preemptions++;
      this.mark(outgoing, "preemption");
    }
    const used =
      incoming.activity.cycles + (incoming === outgoing ? this.machine.cycles - this.sliceStart : 0);
    this.switchTo(incoming);
    incoming.resume(this.machine.cycles, used);
  }

  private switchTo(account: ActivityAccount): void {
    if (account === this.running) return;
    this.endSlice();
    this.running = account;
  }

  private endSlice(): void {
    const slice = { activity: this.current, start: this.sliceStart, end: this.machine.cycles };
    this.sliceStart = slice.end;
    this.running.activity.cycles += slice.end - slice.start;
    if (slice.end > slice.start) for (const listener of this.listeners) listener.slice(slice);
  }

  private endAction({ locks, index }: ActivityAccount): void {
    const [{ object, start }] = locks.splice(-1);
    const name = this.objectNames.get(object) ?? hex(object);
    const action = { activity: index, start, end: this.machine.cycles, object: name };
    for (const listener of this.listeners) listener.action(action);
  }

  private mark({ index }: ActivityAccount, kind: Mark["kind"]): void {
    for (const listener of this.listeners)
      listener.mark({ activity: index, cycle: this.machine.cycles, kind });
  }
}
