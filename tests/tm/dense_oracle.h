/* What an operation on dense models should give at one point, in MPFR. */
#ifndef TMGO_TESTS_TM_DENSE_ORACLE_H
#define TMGO_TESTS_TM_DENSE_ORACLE_H

#include <mpfr.h>

#include "base/random.h"
#include "tests/tm/dense_batch.h"

/* Checks a lane's result at a random point, against a random function among those that its operands enclose. Returns
 * what is wrong, or NULL. */
const char *dense_check_point(const dense_batch *batch, const dense_lane *lane, mpfr_prec_t precision,
                              tmgo_random *random);

/* One of the ends, or a double between them. */
double dense_pick(tmgo_interval x, tmgo_random *random);

#endif
