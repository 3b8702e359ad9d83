/* The proof that a box holds exactly one local minimizer (docs/proofs/minimizers.md). */
#ifndef TMGO_GO_MINIMIZERS_NEWTON_H
#define TMGO_GO_MINIMIZERS_NEWTON_H

#include "go/problem.h"

typedef enum tmgo_place { TMGO_FREE, TMGO_AT_LOWER, TMGO_AT_UPPER } tmgo_place;

/* What the last test proved. */
typedef struct tmgo_certificate {
    tmgo_interval *box;       /* holds the box that was tested, and no local minimizer but one */
    tmgo_interval *minimizer; /* holds that one */
    tmgo_interval value;      /* the objective there */
    tmgo_place *places;       /* where each variable is at the minimizer */
    int *free, free_count;
    double inverse_norm; /* bounds the row sums of the inverse of any mean Hessian, in the free variables, on `box` */
} tmgo_certificate;

typedef struct tmgo_newton tmgo_newton;

/* Adds the gradient to the graph of the problem, which is all of the model's. NULL without memory. */
tmgo_newton *tmgo_newton_new(tmgo_problem *problem, const tmgo_model *model);
void tmgo_newton_free(tmgo_newton *newton);

/* NULL if the test succeeds, and otherwise what it could not prove. Adds its counted operations to *cost. */
const char *tmgo_newton_test(tmgo_newton *newton, const tmgo_interval *box, double *cost);

const tmgo_certificate *tmgo_newton_certificate(const tmgo_newton *newton);
const int *tmgo_newton_gradient(const tmgo_newton *newton); /* a node for each variable */

#endif
