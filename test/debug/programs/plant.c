/* Three tasks and a handler, each some calls deep when it blocks or is preempted. */
#include <ravenscar.h>

volatile int ticks, presses, spins, delivered;
volatile double level = 1.5;
static volatile _Bool full;

static void take(void *into) {
  full = 0;
  *(int *)into = ticks;
}

RTS_PROTECTED_ENTRY(mailbox, 30, full, take);
RTS_PROTECTED(button, RTS_INTERRUPT_PRIORITY(3));

static void count_press(int by) { presses += by; }
static void on_press(void *unused) { count_press(1); }
RTS_ATTACH(3, button, on_press);

int factorial(int n) {
  if (n <= 1)
    return 1; /* deepest */
  return n * factorial(n - 1);
}

static void wait_for_tick(int tick) { rts_delay_until(tick * 20000); }

static void ticker_body(void *unused) {
  for (int tick = 1; tick <= 6; tick++) {
    wait_for_tick(tick);
    ticks = tick; /* tick */
    level = level * 2;
    if (tick % 2 == 0) {
      rts_lock(&mailbox);
      full = 1;
      rts_unlock(&mailbox);
    }
  }
  rts_put_decimal(factorial(12));
  rts_put_char('\n');
  rts_exit(7);
}

static int receive(int times) {
  int value;
  rts_entry_call(&mailbox, &value);
  return value * times;
}

static void reader_body(void *unused) {
  for (;;) {
    delivered = receive(10);
    rts_put_char('r');
  }
}

static void spin(int step) {
  for (;;)
    spins += step;
}

static void worker_body(void *unused) { spin(3); }

RTS_TASK(ticker, 30, 4096, ticker_body);
RTS_TASK(reader, 20, 2048, reader_body);
RTS_TASK(worker, 10, 2048, worker_body);

int main(void) { return 0; }
