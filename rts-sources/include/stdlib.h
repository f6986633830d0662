/* There is no malloc: all memory is static, so that a program that links also fits. */
#ifndef _STDLIB_H
#define _STDLIB_H

#include <stddef.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1

void exit(int) __attribute__((__noreturn__));
void abort(void) __attribute__((__noreturn__));

int abs(int);
long labs(long);
long long llabs(long long);

int atoi(const char *);
long atol(const char *);

#endif
