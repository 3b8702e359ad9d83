/* Fails to compile where a double operation is not one IEEE 754 operation. `configure` tries this file too. */
#include "fp_mode.h"

#include <float.h>

#ifdef __NO_SIGNED_ZEROS__
#error "tmgo's bounds are false under -ffast-math and its parts"
#endif

/* Clang has no macro for most of those parts, but refuses this pragma under them. */
#if defined(__clang__) && defined(__x86_64__) && __clang_major__ >= 11
#pragma float_control(except, on, push) /* tmgo's bounds are false under -ffast-math and its parts */
#pragma float_control(pop)
#endif

/* Method 16 widens no type. */
#if (FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16) || DBL_MANT_DIG != 53
#error "tmgo's bounds are false under x87 arithmetic"
#endif

_Static_assert(sizeof 0.1 == sizeof(double), "tmgo's bounds are false under -fsingle-precision-constant");
