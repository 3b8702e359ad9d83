/* The meaning of each operation of the graph, written directly in MPFR. */
#ifndef TMGO_TESTS_MODEL_ORACLE_H
#define TMGO_TESTS_MODEL_ORACLE_H

#include <mpfr.h>

#include "base/random.h"
#include "model/graph.h"

enum { ORACLE_PRECISION = 400 };

/* Rounded to nearest, and NaN where undefined. Returns whether it was rounded. `result` is neither operand. */
bool oracle_apply(mpfr_t result, tmgo_node operation, const mpfr_t a, const mpfr_t b);

tmgo_node oracle_random_operation(tmgo_random *random);

#endif
