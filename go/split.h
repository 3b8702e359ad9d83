/* Where to cut a box in two. */
#ifndef TMGO_GO_SPLIT_H
#define TMGO_GO_SPLIT_H

#include "go/problem.h"

typedef struct tmgo_cut {
    int variable; /* -1 if no variable can be cut */
    double at;    /* strictly inside its range */
} tmgo_cut;

/* Cuts the variable whose width harms the bound most, unless another has been left far wider. Variables no wider than
 * `min_width` are not cut. */
tmgo_cut tmgo_choose_cut(const tmgo_problem *problem, const tmgo_interval *box, const double *slopes, double min_width);

/* A point strictly inside, or NaN if there is none. Huge ranges are cut by their logarithm. */
double tmgo_cut_point(tmgo_interval x);

#endif
