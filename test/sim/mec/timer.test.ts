import fc from "fast-check";
import { expect, it } from "vitest";
import { Register } from "../../../src/sim/mec/registers.js";
import { Timer } from "../../../src/sim/mec/timer.js";
import { Rig } from "../board.js";

/** The timer as the chip has it: registers that change on every clock edge. */
class TickedTimer {
  counter = 0xffffffff;
  scaler = 0xff;
  counterReload = 0xffffffff;
  scalerReload = 0xff;
  control = 0;
  wasZero = false;

  /** Whether the interrupt comes in the new cycle. */
  tick() {
    const { counter, scaler, control } = this;
    const fires = counter === 0 && !this.wasZero;
    this.wasZero = counter === 0;
    this.control &= 5;
    if (!(control & 4)) return fires;
    this.scaler = control & 10 || scaler === 0 ? this.scalerReload : scaler - 1;
    if (control & 2 || (counter === 0 && control & 1)) this.counter = this.counterReload;
    else if (scaler === 0 && counter > 0) this.counter--;
    return fires;
  }
}

it("gives in closed form what a timer ticked every cycle gives", () => {
  const write = fc.record({
    what: fc.constantFrom("counter", "scaler", "control", "control"),
    value: fc.nat(15),
    pause: fc.oneof(fc.integer({ min: 3, max: 8 }), fc.integer({ min: 3, max: 150 })),
  });
  fc.assert(
    fc.property(fc.array(write, { minLength: 4, maxLength: 25 }), (writes) => {
      const [timer, ticked] = [new Timer(0xff), new TickedTimer()];
      let time = 0;
      for (const { what, value, pause } of writes) {
        if (what === "counter") timer.setCounterReload((ticked.counterReload = value % 7), time);
        else if (what === "scaler") timer.setScalerReload((ticked.scalerReload = value % 4), time);
        else timer.control((ticked.control = value), time);
        for (let cycle = 0; cycle < pause; cycle++) {
          const fires = ticked.tick();
          time++;
          const same = fires === (timer.state.expiry === time);
          timer.skipExpiries(time);
          if (!same || timer.counterAt(time) !== ticked.counter || timer.scalerAt(time) !== ticked.scaler)
            return false;
        }
      }
      return true;
    }),
    { seed: 1, numRuns: 1000 },
  );
});

it("stays in phase while its interrupt is pending for years", () => {
  const rig = new Rig();
  rig.put(Register.GptScaler, 9);
  rig.put(Register.GptCounter, 100);
  rig.put(Register.TimerControl, 15);
  rig.cyclesUntil(12);
  const first = rig.machine.cycles;
  rig.put(Register.PowerDown, 0);
  rig.machine.raiseInterrupt(15, 2e15 + 123);
  rig.machine.run({ untilCycle: 2e15 + 200 });
  rig.put(Register.InterruptClear, 1 << 12);
  rig.cyclesUntil(12);
  expect((rig.machine.cycles - first) % 1000).toBe(0);
});

it("counts microseconds on the real-time clock as a boot monitor leaves it", () => {
  const rig = new Rig({ board: { clockHz: 14e6 } });
  rig.put(Register.TimerControl, 0xf00);
  const before = rig.get(Register.RtcCounter);
  rig.wait(14_000 - 2);
  expect(before - rig.get(Register.RtcCounter)).toBe(1000);
});

it("halts the board when it loads a scaler that was written with a reserved bit", () => {
  const rig = new Rig();
  rig.put(Register.RtcScaler, 0x100);
  expect(rig.wait(10).reason).toBe("time");
  rig.put(Register.TimerControl, 0xf00);
  expect(rig.wait(10)).toMatchObject({ reason: "crashed", error: "mec-hardware" });
});
