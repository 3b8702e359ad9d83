/* The tightest ranges by MPFR, awkward operands, and the judging of a result. */
#ifndef TMGO_TESTS_INTERVAL_ORACLE_H
#define TMGO_TESTS_INTERVAL_ORACLE_H

#include "base/random.h"
#include "tests/interval/support/operations.h"

#include <mpfr.h>

/* For the operations up to OP_SINCOS. The empty set is [inf, -inf]. */
tmgo_interval oracle_range(operation op, tmgo_interval a, tmgo_interval b);
/* NaN where the function is undefined, or its limit there. */
void oracle_function(mpfr_t y, tmgo_function function, const mpfr_t x, mpfr_rnd_t rounding);

double awkward_number(tmgo_random *random);
tmgo_interval awkward_interval(tmgo_random *random);
double point_inside(tmgo_random *random, tmgo_interval x);

/* How many doubles the ends of `outer` lie beyond those of `inner`, at most. It is -1 if `inner` sticks out or an
 * end is NaN, and infinite if only `inner` is empty. */
double excess_ulps(tmgo_interval outer, tmgo_interval inner);

#endif
