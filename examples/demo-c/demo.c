/* The demo in C: one axis of a satellite is turned to point at a target.
 *
 *	erc32 run examples/demo-c/demo.c
 *
 *   control     every 50 ms     computes the wheel's torque, in double precision
 *   gyro        every 10 ms     plays the satellite: integrates torque to rate and angle, in single
 *   telemetry   every 250 ms    reports the angle, sends a beacon on UART B, and ends the mission
 *   on_uart_b   interrupt 5     counts the beacons sent, and asks for a manoeuvre at every fourth
 *   manoeuvre   sporadic        waits on the entry of `link`, and sets the next target
 */
#include <ravenscar.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define UART_B (*(volatile unsigned *)0x01f800e4)

enum { UART_B_LEVEL = 5, REPORTS = 12 };

static rts_time epoch;

/* ---- The satellite's state, in degrees and seconds ---- */

RTS_PROTECTED(attitude, 40);
static float angle, rate, torque, target = 30;

/* ---- The link to the ground ---- */

static int beacons;
static bool manoeuvre_due;

static void on_uart_b(void) {
  if (++beacons % 4 == 0) manoeuvre_due = true;
}

/* It runs in the handler, on behalf of the waiting task. */
static void take_request(int *count) {
  manoeuvre_due = false;
  *count = beacons;
}

RTS_PROTECTED_ENTRY(link, RTS_INTERRUPT_PRIORITY(UART_B_LEVEL), manoeuvre_due, take_request);
RTS_ATTACH(UART_B_LEVEL, link, on_uart_b, RTS_STACK_AUTO);

/* ---- The console ---- */

RTS_PROTECTED(console, 20);

static void print_hundredths(int value) {
  printf("%s%d.%02d", value < 0 ? "-" : "", abs(value) / 100, abs(value) % 100);
}

static void begin_line(void) {
  rts_lock(&console);
  print_hundredths((rts_clock() - epoch) / rts_milliseconds(10));
  printf(" s  ");
}

static void end_line(void) {
  putchar('\n');
  rts_unlock(&console);
}

/* ---- Tasks. A periodic one adds its period to its last release, so it does not drift. ---- */

static void gyro_body(void) {
  const rts_time period = rts_milliseconds(10);
  for (rts_time release = epoch + period;; release += period) {
    rts_delay_until(release);
    rts_lock(&attitude);
    rate += torque * 0.01f;
    angle += rate * 0.01f;
    rts_unlock(&attitude);
  }
}

static void control_body(void) {
  const double stiffness = 49, damping = 12.5;
  const rts_time period = rts_milliseconds(50);
  for (rts_time release = epoch + period;; release += period) {
    rts_delay_until(release);
    rts_lock(&attitude);
    torque = stiffness * (target - angle) - damping * rate;
    rts_unlock(&attitude);
  }
}

static void manoeuvre_body(void) {
  static const int targets[] = {-15, 45, 0};
  for (unsigned next = 0;; next = (next + 1) % 3) {
    int count;
    rts_entry_call(&link, &count);
    rts_lock(&attitude);
    target = targets[next];
    rts_unlock(&attitude);

    begin_line();
    printf("manoeuvre  after %d beacons, new target %d", count, targets[next]);
    end_line();
  }
}

static void telemetry_body(void) {
  const rts_time period = rts_milliseconds(250);
  for (int report = 1; report <= REPORTS; report++) {
    rts_delay_until(epoch + report * period);
    rts_lock(&attitude);
    const float reading = angle;
    rts_unlock(&attitude);

    begin_line();
    printf("telemetry  angle ");
    print_hundredths(reading * 100);
    end_line();
    if (report < REPORTS) UART_B = 'B'; /* the UART interrupts when it has sent this */
  }
  begin_line();
  puts("mission complete");
  exit(0);
}

RTS_TASK(gyro, 40, RTS_STACK_AUTO, gyro_body);
RTS_TASK(control, 30, RTS_STACK_AUTO, control_body);
RTS_TASK(manoeuvre, 20, 2048, manoeuvre_body);
RTS_TASK(telemetry, 10, 2048, telemetry_body);

/* Runs first, alone. */
void elaborate(void) {
  puts("ERC32 attitude demo: pointing at 30 degrees");
  epoch = rts_clock();
}

/* The tasks do all the work, and go on when this returns. */
int main(void) { return 0; }
