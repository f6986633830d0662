// The Ravenscar rules, written down without regard to the kernel: FIFO within priorities, ceiling locking,
// entries served by proxy, and interrupts as protected procedures. Time moves in steps, and only `work` takes any.

export type Action =
  | { do: "mark"; mark: number }
  /** Keeps the processor busy until this step has come. */
  | { do: "work"; until: number }
  | { do: "delay"; until: number }
  | { do: "lock" | "unlock" | "open" | "call"; object: number }
  | { do: "set" | "suspend"; flag: number };

export interface TaskSet {
  ceilings: number[];
  tasks: { priority: number; actions: Action[] }[];
  handlers: { level: number; object: number; actions: Action[] }[];
  interrupts: { level: number; step: number }[];
  steps: number;
}

/** Something that happened: a mark, or an entry's body, whose mark is ENTRY_MARK plus its object. */
export interface Event {
  mark: number;
  step: number;
  /** Which task ran it, or was interrupted by the handler that did; -1 for the environment and idle tasks. */
  task: number;
}

export const ENTRY_MARK = 1000;
const LEVEL_0 = 240;
const ENVIRONMENT_PRIORITY = 120;

interface Task {
  id: number;
  /** The base priority, then the ceiling of each object held. */
  priorities: number[];
  actions: Action[];
}

const active = (task: Task) => task.priorities[task.priorities.length - 1];

export function referenceEvents(set: TaskSet): Event[] {
  const events: Event[] = [];
  const objects = set.ceilings.map((ceiling) => ({
    ceiling,
    open: false,
    waiter: undefined as Task | undefined,
  }));
  const flags = new Map<number, true | Task>();
  const pending = new Set<number>();
  let delayed: { task: Task; until: number }[] = [];
  let step = 0;

  /** Its head runs. A task goes behind its peers when it becomes ready, and stays put when preempted. */
  const ready: Task[] = [
    { id: -1, priorities: [ENVIRONMENT_PRIORITY], actions: [] },
    { id: -1, priorities: [-1], actions: [{ do: "work", until: Infinity }] },
  ];
  const enqueue = (task: Task, behindPeers: boolean) => {
    const at = ready.findIndex((other) => active(other) < active(task) + (behindPeers ? 0 : 1));
    ready.splice(at < 0 ? ready.length : at, 0, task);
  };
  const runEntry = (object: number, task: Task) => {
    events.push({ mark: ENTRY_MARK + object, step, task: task.id });
    objects[object].open = false;
  };

  function perform(task: Task, action: Action) {
    switch (action.do) {
      case "mark":
        return events.push({ mark: action.mark, step, task: task.id });
      case "work":
        return;
      case "delay":
        ready.shift();
        return action.until <= step ? enqueue(task, true) : delayed.push({ task, until: action.until });
      case "lock":
        return task.priorities.push(objects[action.object].ceiling);
      case "open":
        return (objects[action.object].open = true);
      case "unlock": {
        const object = objects[action.object];
        const served = object.open ? object.waiter : undefined;
        if (served) {
          runEntry(action.object, task);
          object.waiter = undefined;
        }
        ready.shift();
        task.priorities.pop();
        enqueue(task, false);
        return served && enqueue(served, true);
      }
      case "call":
        if (objects[action.object].open) return runEntry(action.object, task);
        return (objects[action.object].waiter = ready.shift());
      case "set": {
        const waiter = flags.get(action.flag);
        if (typeof waiter !== "object") return flags.set(action.flag, true);
        flags.delete(action.flag);
        return enqueue(waiter, true);
      }
      case "suspend":
        if (flags.delete(action.flag)) return;
        ready.shift();
        return flags.set(action.flag, task);
    }
  }

  function runUntilBusy() {
    for (;;) {
      const task = ready[0];
      const level = Math.max(...pending);
      const handler = set.handlers.find((candidate) => candidate.level === level);
      if (handler && LEVEL_0 + level > active(task)) {
        pending.delete(level);
        const { object, actions } = handler;
        task.actions.unshift(...actions, { do: "unlock", object });
        perform(task, { do: "lock", object });
        continue;
      }
      const action = task.actions.at(0) ?? { do: "delay", until: Infinity };
      if (action.do === "work" && action.until > step) return;
      task.actions.shift();
      perform(task, action);
    }
  }

  set.tasks.forEach(({ priority, actions }, id) =>
    enqueue({ id, priorities: [priority], actions: [...actions] }, true),
  );
  for (; step < set.steps; step++) {
    for (const { task, until } of delayed) if (until === step) enqueue(task, true);
    delayed = delayed.filter(({ until }) => until > step);
    for (const interrupt of set.interrupts) if (interrupt.step === step) pending.add(interrupt.level);
    runUntilBusy();
  }
  return events;
}
