/* What a worker's local search and its relaxations tell each other. None of it is proved; it only steers. */
#ifndef TMGO_GO_CONSTRAINTS_GUIDE_H
#define TMGO_GO_CONSTRAINTS_GUIDE_H

#include <math.h>
#include <stdbool.h>

typedef struct tmgo_guide {
    /* The best local minimum so far. */
    double value; /* infinite while there is none */
    double *point;
    double *multipliers; /* for each constraint; positive at an upper limit */

    /* The minimizer of the lowest relaxation since the last local search. */
    double start_bound; /* infinite while there is none */
    double *start;
} tmgo_guide;

static inline bool tmgo_guide_has_minimum(const tmgo_guide *guide)
{
    return guide->value < INFINITY;
}

#endif
