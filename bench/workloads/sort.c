/* Sorting through function pointers: one quicksort, and several orders over the same records. */
#include "workload.h"

#define COUNT 4000

struct record {
  int key;
  short weight;
  char name[10];
};

typedef int order(const struct record *, const struct record *);

static struct record records[COUNT];
static const struct record *sorted[COUNT];

static int by_key(const struct record *a, const struct record *b) { return (a->key > b->key) - (a->key < b->key); }
static int by_key_falling(const struct record *a, const struct record *b) { return by_key(b, a); }

static int by_weight(const struct record *a, const struct record *b) {
  return a->weight != b->weight ? a->weight - b->weight : by_key(a, b);
}

static int by_name(const struct record *a, const struct record *b) {
  for (int at = 0; at < 10; at++)
    if (a->name[at] != b->name[at]) return a->name[at] - b->name[at];
  return 0;
}

order *orders[] = {by_key, by_name, by_weight, by_key_falling};

static void quicksort(const struct record **items, int count, order *compare) {
  while (count > 1) {
    const struct record *pivot = items[count / 2];
    int low = 0, high = count - 1;
    while (low <= high) {
      while (compare(items[low], pivot) < 0) low++;
      while (compare(items[high], pivot) > 0) high--;
      if (low > high) break;
      const struct record *moved = items[low];
      items[low++] = items[high];
      items[high--] = moved;
    }
    quicksort(items, high + 1, compare);
    items += low;
    count -= low;
  }
}

int main(void) {
  unsigned seed = 2, digest = 0;
  for (int round = 0; round < ROUNDS(500); round++) {
    for (int at = 0; at < COUNT; at++) {
      records[at].key = next_random(&seed);
      records[at].weight = next_random(&seed) & 255;
      for (int letter = 0; letter < 10; letter++) records[at].name[letter] = 'a' + (seed >> 2 * letter & 3);
      sorted[at] = &records[at];
    }
    quicksort(sorted, COUNT, orders[round & 3]);
    for (int at = 0; at < COUNT; at++) digest = mix(digest, sorted[at]->key);
  }
  return finish(digest, 0x939ad557);
}
