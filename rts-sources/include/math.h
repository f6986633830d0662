/* Only what the FPU computes by itself. */
#ifndef _MATH_H
#define _MATH_H

#define M_PI 3.14159265358979323846
#define HUGE_VAL __builtin_huge_val()
#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")

#define isfinite(x) __builtin_isfinite(x)
#define isinf(x) __builtin_isinf(x)
#define isnan(x) __builtin_isnan(x)
#define signbit(x) __builtin_signbit(x)

double sqrt(double);
float sqrtf(float);
double fabs(double);
float fabsf(float);

#endif
