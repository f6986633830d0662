/* Bytes and tables: LZ77 compression of made-up telemetry text, and its expansion. */
#include "workload.h"

#define SIZE 32768
#define MIN_MATCH 4

static unsigned char text[SIZE], packed[2 * SIZE], unpacked[SIZE];
static unsigned short last_seen[4096];

static void compose(unsigned *seed) {
  static const char words[8][10] = {"attitude ", "wheel ", "nominal ", "battery ", "27.5 V ", "sun ", "mode ", "safe\n"};
  for (int at = 0; at < SIZE;) {
    for (const char *word = words[next_random(seed) & 7]; *word && at < SIZE;) text[at++] = *word++;
    if (at < SIZE && *seed & 8) text[at++] = '0' + (*seed >> 8 & 7);
  }
}

/* A byte below 128 is itself. Any other is 128 plus a length, and two bytes of position follow. */
static int pack(void) {
  int size = 0;
  for (int at = 0; at < SIZE;) {
    int from = 0, length = 0;
    if (at + MIN_MATCH <= SIZE) {
      unsigned short *seen = &last_seen[(text[at] << 6 ^ text[at + 1] << 4 ^ text[at + 2] << 2 ^ text[at + 3]) & 4095];
      from = *seen;
      *seen = at;
      while (from < at && at + length < SIZE && length < 127 && text[from + length] == text[at + length]) length++;
    }
    if (length < MIN_MATCH) {
      packed[size++] = text[at++];
      continue;
    }
    packed[size++] = 128 + length;
    packed[size++] = from >> 8;
    packed[size++] = from;
    at += length;
  }
  return size;
}

static void unpack(int size) {
  unsigned char *out = unpacked;
  for (const unsigned char *in = packed; in < packed + size;) {
    if (*in < 128) {
      *out++ = *in++;
      continue;
    }
    const unsigned char *from = unpacked + (in[1] << 8 | in[2]);
    for (int length = *in - 128; length > 0; length--) *out++ = *from++;
    in += 3;
  }
}

int main(void) {
  unsigned seed = 4, digest = 0;
  for (int round = 0; round < ROUNDS(2000); round++) {
    compose(&seed);
    int size = pack();
    unpack(size);
    for (int at = 0; at < SIZE; at++) size += text[at] != unpacked[at];
    digest = mix(digest, size);
  }
  return finish(digest, 0x9a580413);
}
