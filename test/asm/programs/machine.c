/* A small stack machine: jump tables, function pointers, tail calls, varargs, strings and static data. */
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

enum opcode { PUSH, ADD, MULTIPLY, DIVIDE, JUMP_IF, CALL, PRINT, SWAP, HALT };

struct __attribute__((packed)) instruction {
  uint8_t opcode;
  int16_t operand;
  const char *note;
};

struct machine {
  int64_t stack[16];
  unsigned depth : 5, halted : 1;
};

extern void put_char(int c);
extern int on_overflow(struct machine *) __attribute__((weak));

int steps;
unsigned histogram[HALT + 1];
static char line[40];
static __thread int last_error;

static const struct instruction program[] = {
    {PUSH, 6, "six"}, {PUSH, -7, "minus\tseven \"\303\251\""}, {MULTIPLY, 0, NULL}, {PRINT, 0, "six"}, {HALT, 0, ""},
};

static __attribute__((noinline)) void put_number(int64_t value) {
  if (value < 0) put_char('-'), value = -value;
  if (value > 9) put_number(value / 10);
  put_char('0' + value % 10);
}

void report(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  for (char *to = line; *format; format++) {
    if (*format == '#') put_number(va_arg(arguments, int64_t));
    else put_char(*to++ = *format);
  }
  va_end(arguments);
}

void show(int64_t value) { put_number(value); }
void print(int64_t) __attribute__((alias("show")));

__attribute__((weak)) int64_t negate(int64_t value) { return -value; }
static int64_t twice(int64_t value) { return value << 1; }
int64_t (*routines[])(int64_t) = {negate, twice};

static inline int64_t pop(struct machine *m) { return m->stack[--m->depth]; }

static inline void push(struct machine *m, int64_t value) {
  if (__builtin_expect(m->depth == 16, 0)) last_error = on_overflow ? on_overflow(m) : -1;
  else m->stack[m->depth++] = value;
}

struct machine execute(struct machine m) {
  for (const struct instruction *at = program; !m.halted; at++, steps++) {
    histogram[at->opcode]++;
    switch (at->opcode) {
    case PUSH: push(&m, at->operand); break;
    case ADD: push(&m, pop(&m) + pop(&m)); break;
    case MULTIPLY: push(&m, pop(&m) * pop(&m)); break;
    case DIVIDE: push(&m, pop(&m) / at->operand); break;
    case JUMP_IF: at += pop(&m) ? at->operand : 0; break;
    case CALL: push(&m, routines[at->operand & 1](pop(&m))); break;
    case PRINT: report("value #\n", pop(&m)); break;
    case SWAP: m.stack[0] ^= m.stack[1]; break;
    default: m.halted = 1;
    }
  }
  return m;
}

__attribute__((constructor)) static void reset(void) { steps = last_error; }
