/* Floating point, variable-length arrays, clean-ups, computed gotos, named sections and inline assembly. */
#include <stddef.h>

typedef struct { double gain, state[2]; } section_t;

extern void release(int *handle);
extern void sample_ready(float *samples, size_t count);

const float window[] = {0.08f, 0.54f, 1.0f, 0.54f, 0.08f};
section_t cascade[3] __attribute__((section(".filter"), aligned(32))) = {{0.5, {1e-300, -0.0}}};
const wchar_t label[] = L"low-pass";
long double accumulated;

static inline unsigned processor_state(void) {
  unsigned psr;
  __asm__ volatile("rd %%psr, %0 ! a comment\n\tnop; nop" : "=r"(psr));
  return psr;
}

static double step(section_t *s, double input) {
  double output = s->gain * input + s->state[0];
  s->state[0] = s->state[1] - 0.3 * output;
  s->state[1] = output > 1e6 ? 0 : output / 3;
  return output;
}

int filter(const short *input, size_t count) {
  __attribute__((cleanup(release))) int handle = (int)processor_state();
  float samples[count];
  for (size_t i = 0; i < count; i++) {
    double value = input[i] * window[i % 5];
    for (int k = 0; k < 3; k++) value = step(&cascade[k], value);
    samples[i] = (float)value;
    accumulated += value;
  }
  sample_ready(samples, count);
  return (int)samples[0];
}

int classify(float value, int mode) {
  static void *const modes[] = {&&coarse, &&fine};
  goto *modes[mode & 1];
coarse:
  return value < 0 ? -1 : value != value;
fine:
  return (unsigned)(__builtin_fabsf(value) * 100) >> 3;
}
