/* The BFGS estimate of an inverse Hessian: a matrix for few variables, the latest steps for many. */
#ifndef TMGO_LOCAL_INVERSE_HESSIAN_H
#define TMGO_LOCAL_INVERSE_HESSIAN_H

#include "base/arena.h"

typedef struct tmgo_inverse_hessian {
    int size;
    int updates;      /* since the last reset */
    double *diagonal; /* the estimate that the updates start from */
    double *work;
    double *matrix, *pinned_columns; /* for few variables */
    double *steps, *changes;         /* for many: rings of vectors */
} tmgo_inverse_hessian;

void tmgo_inverse_hessian_init(tmgo_inverse_hessian *estimate, tmgo_arena *arena, int capacity);
void tmgo_inverse_hessian_reset(tmgo_inverse_hessian *estimate, int size, const double *typical_sizes);

/* Learns from a step and the change of the gradient along it, unless they show no positive curvature. */
void tmgo_inverse_hessian_update(tmgo_inverse_hessian *estimate, const double *step, const double *change);

/* The quasi-Newton step in the variables that are not held at a bound. */
void tmgo_inverse_hessian_direction(tmgo_inverse_hessian *estimate, double *direction, const double *gradient,
                                    const double *x, const double *lower, const double *upper);

#endif
