/* A Ravenscar system that switches tasks several thousand times a simulated second. Three periodic
 * tasks, two of them using the FPU, feed a sporadic one through a protected entry, and that wakes
 * another through a suspension object. */
#include <ravenscar.h>

#include "workload.h"

#define SECONDS ROUNDS(60)
#define QUEUE 16

static unsigned queue[QUEUE], written, taken, checked;
static unsigned char has_sample;
static unsigned sensor_digest, control_digest, frame_digest;

static void take(void *argument) {
  *(unsigned *)argument = queue[taken++ % QUEUE];
  has_sample = taken != written;
}

RTS_PROTECTED_ENTRY(samples, 40, has_sample, take);
RTS_SUSPENSION_OBJECT(frame_ready);

/* Calls `step` `rate` times a second until the time is up, and then sleeps past the end. */
static void every(unsigned rate, void (*step)(void)) {
  const unsigned period = rts_clock_hz / rate;
  rts_time next = rts_clock();
  for (unsigned count = 0; count < SECONDS * rate; count++) {
    rts_delay_until(next += period);
    step();
  }
  rts_delay_until(next + rts_milliseconds(10000));
}

static void sense(void) {
  static unsigned seed = 7;
  unsigned sample = 0;
  for (int reading = 0; reading < 32; reading++) sample += next_random(&seed) >> 20;
  sensor_digest = mix(sensor_digest, sample);
  rts_lock(&samples);
  queue[written++ % QUEUE] = sample;
  has_sample = 1;
  rts_unlock(&samples);
}

static void control(void) {
  static float rate[3] = {0.3f, -0.2f, 0.1f}, angle[3];
  for (int step = 0; step < 8; step++)
    for (int axis = 0; axis < 3; axis++) {
      rate[axis] += 0.01f * (axis + 1 - angle[axis]);
      angle[axis] += 0.01f * rate[axis];
    }
  control_digest = mix(control_digest, (int)(1000 * (angle[0] + angle[1] + angle[2])));
}

static double position = 1, speed;

static void navigate(void) {
  for (int step = 0; step < 100; step++) {
    speed -= 0.001 * position;
    position += 0.001 * speed;
  }
}

static void sensor_body(void *unused) { every(1000, sense); }
static void control_body(void *unused) { every(400, control); }
static void navigation_body(void *unused) { every(125, navigate); }

static void telemetry_body(void *unused) {
  for (;;) {
    unsigned sample;
    rts_entry_call(&samples, &sample);
    for (int bit = 0; bit < 32; bit++) frame_digest = frame_digest >> 1 ^ ((frame_digest ^ sample >> bit) & 1 ? 0xedb88320 : 0);
    if (taken % 2 == 0) rts_set_true(&frame_ready);
  }
}

static void watcher_body(void *unused) {
  for (;; checked++) rts_suspend_until_true(&frame_ready);
}

RTS_TASK(sensor, 30, 2048, sensor_body);
RTS_TASK(watcher, 28, 2048, watcher_body);
RTS_TASK(telemetry, 25, 2048, telemetry_body);
RTS_TASK(attitude, 20, 2048, control_body);
RTS_TASK(navigation, 10, 2048, navigation_body);

int main(void) {
  rts_delay_until(rts_clock() + rts_milliseconds(1000 * SECONDS + 100));
  unsigned digest = mix(mix(sensor_digest, control_digest), frame_digest + checked);
  rts_exit(finish(mix(digest, (int)(1e6 * position)), 0x1d2591d5));
}
