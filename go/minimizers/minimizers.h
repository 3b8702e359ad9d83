/* The insides of the public list of minimizers. */
#ifndef TMGO_GO_MINIMIZERS_MINIMIZERS_H
#define TMGO_GO_MINIMIZERS_MINIMIZERS_H

#include "go/minimizers/regions.h"

struct tmgo_minimizers {
    const tmgo_model *model;
    bool maximize;
    tmgo_problem *problem;
    tmgo_newton *newton;
    tmgo_regions regions;
    tmgo_interval minimum; /* of the problem's objective */
    uint64_t boxes;
    tmgo_digits optimum;
    tmgo_arena texts; /* of the last refinement */
};

#endif
