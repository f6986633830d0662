/* A switch-based interpreter of a stack machine, which counts the steps of Collatz sequences. */
#include "workload.h"

enum { PUSH, LOAD, STORE, DUP, ADD, SUB, AND, SHL, SHR, LESS, JUMP, JUMP_IF_ZERO, HALT };
enum { START, LIMIT, VALUE, STEPS };

unsigned char program[] = {
    /*  0 */ LOAD, START, STORE, VALUE,
    /*  4 */ LOAD, VALUE, PUSH, 1, SUB, JUMP_IF_ZERO, 48,
    /* 11 */ LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS,
    /* 18 */ LOAD, VALUE, DUP, PUSH, 1, AND, JUMP_IF_ZERO, 41,
    /* 26 */ DUP, PUSH, 1, SHL, ADD, PUSH, 1, ADD, STORE, VALUE, JUMP, 4, HALT, HALT, HALT,
    /* 41 */ PUSH, 1, SHR, STORE, VALUE, JUMP, 4,
    /* 48 */ LOAD, START, PUSH, 1, ADD, DUP, STORE, START, LOAD, LIMIT, LESS, JUMP_IF_ZERO, 38, JUMP, 0,
};

static __attribute__((noinline)) void interpret(const unsigned char *code, unsigned *variables) {
  unsigned stack[16], *top = stack;
  for (const unsigned char *pc = code;;) {
    switch (*pc++) {
      case PUSH: *++top = *pc++; break;
      case LOAD: *++top = variables[*pc++]; break;
      case STORE: variables[*pc++] = *top--; break;
      case DUP: top[1] = top[0], top++; break;
      case ADD: top--, top[0] += top[1]; break;
      case SUB: top--, top[0] -= top[1]; break;
      case AND: top--, top[0] &= top[1]; break;
      case SHL: top--, top[0] <<= top[1]; break;
      case SHR: top--, top[0] >>= top[1]; break;
      case LESS: top--, top[0] = top[0] < top[1]; break;
      case JUMP: pc = code + *pc; break;
      case JUMP_IF_ZERO: pc = *top-- ? pc + 1 : code + *pc; break;
      default: return;
    }
  }
}

int main(void) {
  unsigned digest = 0;
  for (int round = 0; round < ROUNDS(800); round++) {
    unsigned variables[] = {1 + 100 * round, 101 + 100 * round, 0, 0};
    interpret(program, variables);
    digest = mix(digest, variables[STEPS]);
  }
  return finish(digest, 0xbb55d148);
}
