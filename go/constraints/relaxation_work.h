/* The scratch of a relaxation. */
#ifndef TMGO_GO_CONSTRAINTS_RELAXATION_WORK_H
#define TMGO_GO_CONSTRAINTS_RELAXATION_WORK_H

#include "go/constraints/relaxation.h"

typedef struct vrelaxation_work {
    /* The program's row is (the true row - centre) / scale. */
    vec *centres, *scales, *inverse_scales, *lower, *upper, *weights, *coefficients[VLP_FACET_TERMS];

    /* A certificate is the multipliers of one solve. Each lane has room for `certificate_limit`. */
    int certificate_limit, certificate_counts[LANES];
    int *sizes;
    vlp_multiplier *certificates;
    vec *multipliers;
    double *reached; /* for each variable, the least and the greatest value at a vertex so far */

    vinterval *factors; /* for each quantity, in a proof */
    vec *partial_sums;
    int *involved;
} vrelaxation_work;

#endif
