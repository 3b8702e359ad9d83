/* Running one operation of tm/dense.h in any kernel, on single models that are packed into its lanes. */
#ifndef TMGO_TESTS_TM_DENSE_BATCH_H
#define TMGO_TESTS_TM_DENSE_BATCH_H

#include <tmgo/interval.h>

#include "interval/function.h"
#include "tm/dense_space.h"

enum { DENSE_MOST_TERMS = 462, DENSE_MOST_VARIABLES = 6 };

typedef struct dense_sample {
    double coefficients[DENSE_MOST_TERMS];
    tmgo_interval remainder, range;
    bool defined;
} dense_sample;

/* The operations below DENSE_FIRST_OTHER are the tmgo_functions. */
typedef enum dense_operation {
    DENSE_FIRST_OTHER = TMGO_FN_COUNT,
    DENSE_NEG = DENSE_FIRST_OTHER,
    DENSE_ADD,
    DENSE_SUB,
    DENSE_MUL,
    DENSE_DIV,
    DENSE_MIN,
    DENSE_MAX,
    DENSE_ATAN2,
    DENSE_POW,
    DENSE_POWN,
    DENSE_POW_CONSTANT,
    DENSE_ADD_CONSTANT,
    DENSE_SCALE,
    DENSE_ADD_SCALED,
    DENSE_DERIVATIVE,
    DENSE_ANTIDERIVATIVE,
    DENSE_INTEGRAL,
    DENSE_BOX_INTEGRAL, /* as a constant model */
    DENSE_RESTRICT,
    DENSE_COMPOSE,
    DENSE_OPERATIONS
} dense_operation;

typedef struct dense_lane {
    dense_sample a, b, out;
    dense_sample inner[DENSE_MOST_VARIABLES];
    tmgo_interval box[DENSE_MOST_VARIABLES], part[DENSE_MOST_VARIABLES];
    double from, to;
} dense_lane;

typedef struct dense_batch {
    const tmgo_tm_space *space;
    const tmgo_tm_space *outer_space; /* that of `a`; another only in a composition */
    dense_operation operation;
    int overwritten; /* `out` is a model of its own, or a, or b: 0, 1 or 2 */
    int variable, power;
    tmgo_interval constant;
    dense_lane lanes[TMGO_MAX_LANES];
} dense_batch;

struct dense_batch_kernel {
    bool (*run)(dense_batch *batch);
};
TMGO_KERNEL_TABLE(struct dense_batch_kernel, dense_batch_kernel);

#endif
