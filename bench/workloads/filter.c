/* Single precision: noise through a FIR filter, a cascade of biquads and a gain control. */
#include "workload.h"

#define TAPS 24
#define STAGES 4
#define BLOCK 1000

static float taps[TAPS], input[BLOCK + TAPS];
static struct biquad { float b0, b1, b2, a1, a2, z1, z2; } stages[STAGES];

static float convolve(const float *samples) {
  float sum = 0;
  for (int tap = 0; tap < TAPS; tap++) sum += taps[tap] * samples[tap];
  return sum;
}

static __attribute__((noinline)) float through(struct biquad *stage, float x) {
  float y = stage->b0 * x + stage->z1;
  stage->z1 = stage->b1 * x - stage->a1 * y + stage->z2;
  stage->z2 = stage->b2 * x - stage->a2 * y;
  return y;
}

int main(void) {
  unsigned seed = 6, digest = 0;
  float level = 1;
  for (int tap = 0; tap < TAPS; tap++) taps[tap] = (tap + 1) * (TAPS - tap) / 2600.0f;
  for (int at = 0; at < STAGES; at++) stages[at] = (struct biquad){0.21f, 0.42f, 0.21f, -0.37f - 0.1f * at, 0.2f + 0.1f * at};
  for (int round = 0; round < ROUNDS(1200); round++) {
    for (int at = 0; at < BLOCK + TAPS; at++) input[at] = (int)next_random(&seed) * 1e-9f;
    for (int at = 0; at < BLOCK; at++) {
      float y = convolve(input + at);
      for (int stage = 0; stage < STAGES; stage++) y = through(&stages[stage], y);
      level += ((y < 0 ? -y : y) - level) * 0.01f;
      digest = mix(digest, (int)(y / level * 1000));
    }
  }
  return finish(digest, 0x574b8d1c);
}
