#ifndef _STDINT_H
#define _STDINT_H

/* GCC knows the types of its target. */
#include <stdint-gcc.h>

#endif
