/* What the compute workloads share. Each ends by checking a digest of everything it computed. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

/* From the run time on the ERC32, and from linux.s under QEMU. */
void rts_put_char(int character);

/* Rounds of work. The memory and interpreter measurements change it, and then check nothing. */
#ifndef SCALE
#define SCALE 100
#endif
#define ROUNDS(count) ((count) * SCALE / 100)

static inline unsigned next_random(unsigned *state) {
  unsigned x = *state;
  x ^= x << 13;
  x ^= x >> 17;
  return *state = x ^ x << 5;
}

static inline unsigned mix(unsigned digest, unsigned value) { return (digest << 5 | digest >> 27) + value; }

/* Prints the digest, and gives the exit status. */
static inline int finish(unsigned digest, unsigned expected) {
  for (int shift = 28; shift >= 0; shift -= 4) rts_put_char("0123456789abcdef"[digest >> shift & 15]);
  rts_put_char('\n');
  return SCALE == 100 && digest != expected;
}

#endif
