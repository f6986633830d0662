/* Multiplication and division, which this processor does in software. */
#include "workload.h"

static unsigned power(unsigned base, unsigned exponent, unsigned modulus) {
  unsigned result = 1;
  for (base %= modulus; exponent; exponent >>= 1) {
    if (exponent & 1) result = result * base % modulus;
    base = base * base % modulus;
  }
  return result;
}

static unsigned common_divisor(unsigned a, unsigned b) {
  while (b) {
    unsigned rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

static int sum_of_digits(int number, int base) {
  int sum = 0;
  for (; number; number /= base) sum += number % base;
  return sum;
}

int main(void) {
  unsigned seed = 3, digest = 0;
  for (int round = 0; round < ROUNDS(150000); round++) {
    unsigned a = next_random(&seed), b = next_random(&seed);
    digest = mix(digest, power(a, b >> 16, 40000 + (a & 0x3fff)) + common_divisor(a, b));
    digest = mix(digest, sum_of_digits(a, 7 + (b & 7)) + (unsigned)((unsigned long long)a * b >> 32));
  }
  return finish(digest, 0xdf6f3698);
}
