/* The console, UART A, and strings. There are no files. */
#ifndef _STDIO_H
#define _STDIO_H

#include <stddef.h>

#define EOF (-1)

int getchar(void);
int putchar(int);
int puts(const char *);

#define __PRINTF_LIKE(format_at, first_at) __attribute__((__format__(__printf__, format_at, first_at)))

int printf(const char *__restrict, ...) __PRINTF_LIKE(1, 2);
int sprintf(char *__restrict, const char *__restrict, ...) __PRINTF_LIKE(2, 3);
int snprintf(char *__restrict, size_t, const char *__restrict, ...) __PRINTF_LIKE(3, 4);
int vprintf(const char *__restrict, __builtin_va_list) __PRINTF_LIKE(1, 0);
int vsprintf(char *__restrict, const char *__restrict, __builtin_va_list) __PRINTF_LIKE(2, 0);
int vsnprintf(char *__restrict, size_t, const char *__restrict, __builtin_va_list) __PRINTF_LIKE(3, 0);

#endif
