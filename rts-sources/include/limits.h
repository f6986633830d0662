#ifndef _LIMITS_H
#define _LIMITS_H

/* Tells GCC's header that there is no C library's to look for. */
#define _LIBC_LIMITS_H_
#include_next <limits.h>

#endif
