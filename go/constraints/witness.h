/* Turns a nearly feasible point into a point, or a small box, that is proved to hold a feasible one. */
#ifndef TMGO_GO_CONSTRAINTS_WITNESS_H
#define TMGO_GO_CONSTRAINTS_WITNESS_H

#include "go/problem.h"

typedef struct tmgo_witness_finder tmgo_witness_finder;

/* Lives in the arena, and adds its work to `cost`. NULL without memory. */
tmgo_witness_finder *tmgo_witness_finder_new(tmgo_arena *arena, const tmgo_problem *problem, double *cost);

/* The box, valid until the next call, or NULL. `value` gets an upper bound of the objective on it. */
const tmgo_interval *tmgo_witness_find(tmgo_witness_finder *finder, double *value, const double *point);

/* Where local searches keep a variable: its inner range, or a double next to it if that holds none. */
static inline tmgo_interval tmgo_local_range(const tmgo_problem *problem, int variable)
{
    tmgo_interval inner = problem->inner[variable];
    double near = problem->outer[variable].lo;
    return inner.lo <= inner.hi ? inner : (tmgo_interval){near, near};
}

#endif
