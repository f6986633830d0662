/* The run time's declarations and calls, for C. docs/c-and-ada.md has examples.
 *
 * A declaration stands at file scope, and expands to the assembly macro of ravenscar.inc, so C and
 * assembly make the same static data. Numbers may be any integer constant expression. Functions and
 * variables must be declared first, and may be static. */
#ifndef RAVENSCAR_H
#define RAVENSCAR_H

#include <stack-bounds.h>

/* Descriptors are opaque. Another file names one with, say, `extern rts_protected mailbox;`. */
typedef struct rts_task rts_task;
typedef struct rts_protected rts_protected;
typedef struct rts_suspension_object rts_suspension_object;

/* Cycles since the kernel started. */
typedef unsigned long long rts_time;

/* An exception is the address of its name. */
typedef const char *rts_exception;

/* ---- Declarations ------------------------------------------------------------------------------ */

#ifndef RTS_PRIORITIES
#define RTS_PRIORITIES 256
#endif
#define RTS_LAST_TASK_PRIORITY (RTS_PRIORITIES - 16)
#define RTS_DEFAULT_PRIORITY (RTS_LAST_TASK_PRIORITY / 2)

/* The lowest ceiling for the object of a handler on this level. */
#define RTS_INTERRUPT_PRIORITY(level) (RTS_LAST_TASK_PRIORITY + (level))

/* For a stack's size: exactly what it can use; and, for the environment task, all the RAM left. */
#define RTS_STACK_AUTO (-1)
#define RTS_STACK_REST (-2)

/* RTS_TASK(name, priority, stack, body [, argument]): a task that runs body(argument). */
#define RTS_TASK(name, priority, stack, ...) RTS_TASK_(name, priority, stack, __VA_ARGS__, 0, 0)

/* The task that runs `elaborate` and `main`, if the defaults do not suit. */
#define RTS_ENVIRONMENT_TASK(priority, stack)                                                   \
  RTS_DECLARE_(".if %0 == -2\n\tenvironment_task priority=%1\n\t.else\n\t"                      \
               RTS_WITH_STACK_("environment_task priority=%1") "\n\t.endif",                    \
               "i"(stack), "i"(priority))                                                       \
  extern const unsigned rts_clock_hz

#define RTS_PROTECTED(name, ceiling)                              \
  RTS_DECLARE_("protected " #name ", ceiling=%0", "i"(ceiling))   \
  extern rts_protected name

/* An object with an entry. `barrier` is a variable of one byte; entry(argument) runs when it is not 0. */
#define RTS_PROTECTED_ENTRY(name, ceiling, barrier, entry)                                      \
  _Static_assert(sizeof(barrier) == 1, "a barrier must be one byte, such as a bool");           \
  RTS_DECLARE_("protected " #name ", ceiling=%0, barrier=%1, entry=%2",                         \
               "i"(ceiling), "i"(&(barrier)), "i"(entry))                                       \
  extern rts_protected name

/* RTS_ATTACH(level, object, handler [, stack [, argument]]): handler(argument), as a protected
 * procedure of `object`, serves the interrupt. */
#define RTS_ATTACH(level, object, ...) RTS_ATTACH_(level, object, __VA_ARGS__, 0, 0, 0)

#define RTS_SUSPENSION_OBJECT(name)                    \
  RTS_DECLARE_("suspension_object " #name, "i"(0))     \
  extern rts_suspension_object name

#define RTS_EXCEPTION(name) const char name[] = #name

/* ---- Supplied by the program; only `main` is needed -------------------------------------------- */

void elaborate(void);

/* `message` may be null. If `line` is not 0, it is the name of a file. */
void last_chance_handler(rts_exception exception, const char *message, int line);

/* ---- Calls ------------------------------------------------------------------------------------- */

#define RTS_NORETURN_ __attribute__((__noreturn__))

extern const unsigned rts_clock_hz;
rts_time rts_clock(void);
void rts_delay_until(rts_time time);

static __inline__ rts_time rts_milliseconds(unsigned count) { return (rts_time)count * rts_clock_hz / 1000; }
static __inline__ rts_time rts_microseconds(unsigned count) { return (rts_time)count * rts_clock_hz / 1000000; }

void rts_lock(rts_protected *object);
void rts_unlock(rts_protected *object);
void rts_entry_call(rts_protected *object, void *argument);

void rts_suspend_until_true(rts_suspension_object *object);
void rts_set_true(rts_suspension_object *object);
void rts_set_false(rts_suspension_object *object);
int rts_current_state(const rts_suspension_object *object);

rts_task *rts_current_task(void);

void rts_put_char(int character);
void rts_put_string(const char *text);
void rts_put_decimal(int number);
void rts_put_hex(unsigned number);
int rts_get_char(void);

void rts_exit(int status) RTS_NORETURN_;

extern const char rts_constraint_error[], rts_program_error[], rts_storage_error[];
void rts_raise(rts_exception exception, const char *message) RTS_NORETURN_;

/* ---- The extended profile ---------------------------------------------------------------------- */

/* A local variable for each open rts_try. After a catch, it holds what was caught. */
typedef struct {
  rts_exception exception;
  const char *message;
  unsigned kernel_[6];
} __attribute__((__aligned__(8))) rts_catch;

/* Like setjmp: gives null, and again later with any exception that is raised before rts_end_try. */
rts_exception rts_try(rts_catch *frame) __attribute__((__returns_twice__));
void rts_end_try(void);

const char *rts_exception_name(rts_exception exception);
void rts_put_exception(rts_exception exception, const char *message, int line);
void rts_stack_check(unsigned bytes);

/* ---- How the declarations work ----------------------------------------------------------------- */

/* Only assembly inside a function can have operands, so each declaration gets one. Nothing calls
 * it, and the linker drops it. */
#define RTS_DECLARE_(...) RTS_DECLARE_AS_(__COUNTER__, __VA_ARGS__)
#define RTS_DECLARE_AS_(number, ...) RTS_DECLARE_IN_(number, __VA_ARGS__)
#define RTS_DECLARE_IN_(number, text, ...)                                                      \
  static void __attribute__((__used__, __section__(".text.rts_declaration_" #number)))          \
  rts_declaration_##number(void) {                                                              \
    __asm__ volatile("RTS_PRIORITIES = %0\n\t.include \"ravenscar.inc\"" : : "i"(RTS_PRIORITIES)); \
    __asm__ volatile(text : : __VA_ARGS__);                                                     \
  }

/* Operand 0 is the size. */
#define RTS_WITH_STACK_(text) ".if %0 == -1\n\t" text ", stack=auto\n\t.else\n\t" text ", stack=%0\n\t.endif"

#define RTS_TASK_(name, priority, stack, body, argument, ...)                                   \
  RTS_DECLARE_(RTS_WITH_STACK_("task " #name ", priority=%1, body=%2, argument=%3"),            \
               "i"(stack), "i"(priority), "i"(body), "i"(argument))                             \
  extern rts_task name

#define RTS_ATTACH_TEXT_ "attach %1, object=%2, handler=%3, argument=%4"
#define RTS_ATTACH_(level, object, handler, stack, argument, ...)                               \
  RTS_DECLARE_(".if %0 == 0\n\t" RTS_ATTACH_TEXT_ "\n\t.else\n\t"                               \
               RTS_WITH_STACK_(RTS_ATTACH_TEXT_) "\n\t.endif",                                  \
               "i"(stack), "i"(level), "i"(&(object)), "i"(handler), "i"(argument))             \
  extern const unsigned rts_clock_hz

#endif
