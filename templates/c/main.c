/* A periodic task releases a sporadic one, which reports. `make run` builds and simulates it. */
#include <ravenscar.h>
#include <stdio.h>

enum { TICKS = 3 };

RTS_SUSPENSION_OBJECT(tick);

static void ticker_body(void)
{
  rts_time release = rts_clock();
  for (;;) {
    release += rts_milliseconds(1000);
    rts_delay_until(release);
    rts_set_true(&tick);
  }
}

static void reporter_body(void)
{
  for (int count = 1; count <= TICKS; count++) {
    rts_suspend_until_true(&tick);
    printf("tick %d\n", count);
  }
  rts_exit(0);
}

RTS_TASK(ticker, 20, RTS_STACK_AUTO, ticker_body);
RTS_TASK(reporter, 10, RTS_STACK_AUTO, reporter_body);

/* The tasks go on when this returns. */
int main(void)
{
  return 0;
}
