/* Double precision: a matrix product, and a linear system solved by elimination with pivoting. */
#include "workload.h"

#define N 32

static double a[N][N], b[N][N], system[N][N + 1];

static void multiply(void) {
  for (int row = 0; row < N; row++)
    for (int column = 0; column < N; column++) {
      double sum = 0;
      for (int k = 0; k < N; k++) sum += a[row][k] * b[k][column];
      system[row][column] = sum;
    }
}

static void solve(void) {
  for (int step = 0; step < N; step++) {
    int pivot = step;
    for (int row = step + 1; row < N; row++)
      if (__builtin_fabs(system[row][step]) > __builtin_fabs(system[pivot][step])) pivot = row;
    double scale = system[pivot][step];
    for (int column = step; column <= N; column++) {
      double moved = system[pivot][column];
      system[pivot][column] = system[step][column];
      system[step][column] = moved / scale;
    }
    for (int row = 0; row < N; row++) {
      double factor = system[row][step];
      if (row == step) continue;
      for (int column = step; column <= N; column++) system[row][column] -= factor * system[step][column];
    }
  }
}

int main(void) {
  unsigned seed = 5, digest = 0;
  for (int round = 0; round < ROUNDS(700); round++) {
    for (int row = 0; row < N; row++) {
      for (int column = 0; column < N; column++) {
        a[row][column] = (int)next_random(&seed) / 3e9;
        b[row][column] = (int)next_random(&seed) / 7e9;
      }
      system[row][N] = row;
    }
    multiply();
    solve();
    for (int row = 0; row < N; row++) {
      union { double value; unsigned words[2]; } x = {system[row][N]};
      digest = mix(digest, x.words[0] ^ x.words[1]);
    }
  }
  return finish(digest, 0x41043829);
}
