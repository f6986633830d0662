#ifndef _SETJMP_H
#define _SETJMP_H

/* The stack pointer and the return address. */
typedef void *jmp_buf[2];

int setjmp(jmp_buf) __attribute__((__returns_twice__));

/* Within one task or handler, and not out of a protected action. */
void longjmp(jmp_buf, int) __attribute__((__noreturn__));

#endif
