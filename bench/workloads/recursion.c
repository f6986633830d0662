/* Deep recursion, far past the eight register windows, so that window traps are frequent. */
#include "workload.h"

#define KEEP_CALLS __attribute__((noinline))

static KEEP_CALLS unsigned ackermann(unsigned m, unsigned n) {
  if (m == 0) return n + 1;
  return ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
}

static KEEP_CALLS unsigned fibonacci(unsigned n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static KEEP_CALLS unsigned hanoi(int discs, int from, int to, int spare, unsigned digest) {
  if (discs == 0) return digest;
  digest = mix(hanoi(discs - 1, from, spare, to, digest), from * 4 + to);
  return hanoi(discs - 1, spare, to, from, digest) + 1;
}

int main(void) {
  unsigned digest = 0;
  for (int round = 0; round < ROUNDS(200); round++) {
    digest = mix(digest, ackermann(3, 4 + (round & 1)) + fibonacci(24 + (round & 1)));
    digest = hanoi(16, 0, 1, 2, digest);
  }
  return finish(digest, 0x7246305d);
}
