/* Bit twiddling: a CRC computed bit by bit, population counts, reversals and a Gray code. */
#include "workload.h"

static unsigned crc32(unsigned crc, unsigned word) {
  crc ^= word;
  for (int bit = 0; bit < 32; bit++) crc = crc & 1 ? crc >> 1 ^ 0xedb88320 : crc >> 1;
  return crc;
}

static unsigned population(unsigned x) {
  unsigned count = 0;
  for (; x; x &= x - 1) count++;
  return count;
}

static unsigned reverse(unsigned x) {
  x = (x & 0x55555555) << 1 | (x >> 1 & 0x55555555);
  x = (x & 0x33333333) << 2 | (x >> 2 & 0x33333333);
  x = (x & 0x0f0f0f0f) << 4 | (x >> 4 & 0x0f0f0f0f);
  return x << 24 | (x & 0xff00) << 8 | (x >> 8 & 0xff00) | x >> 24;
}

static unsigned from_gray(unsigned x) {
  for (int shift = 1; shift < 32; shift <<= 1) x ^= x >> shift;
  return x;
}

int main(void) {
  unsigned seed = 1, crc = ~0u, digest = 0;
  for (int round = 0; round < ROUNDS(5000000); round++) {
    unsigned word = next_random(&seed);
    crc = crc32(crc, word);
    digest = mix(digest, population(word ^ crc) + from_gray(reverse(crc)));
  }
  return finish(digest, 0xbad5a890);
}
