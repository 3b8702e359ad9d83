/* Comparing approximate results. cmocka's own assertion compares floats. */
#ifndef TMGO_TESTS_LOCAL_NEAR_H
#define TMGO_TESTS_LOCAL_NEAR_H

#include "tests/support/test.h"

#include <math.h>

static inline void check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (!(fabs(actual - expected) <= tolerance))
        fail_msg("%s:%d: %.17g is not within %g of %.17g", file, line, actual, tolerance, expected);
}

#define assert_near(actual, expected, tolerance) check_near(actual, expected, tolerance, __FILE__, __LINE__)

#endif
