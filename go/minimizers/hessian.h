/* A symmetric interval matrix H, proved positive definite, and solved with. A zeroed one is ready for use. */
#ifndef TMGO_GO_MINIMIZERS_HESSIAN_H
#define TMGO_GO_MINIMIZERS_HESSIAN_H

#include "base/arena.h"

#include <tmgo/interval.h>

typedef struct tmgo_hessian {
    int size, capacity;
    tmgo_interval *entries;   /* by rows; the caller fills them */
    double *factor, *weights; /* W is lower triangular, and makes W H W' nearly the identity */
    tmgo_interval *row, *scaled;
    double *defects, defect; /* bound the row sums of |I - W H W'|, and the largest of them */
    double cost;             /* counted operations; the caller may reset it */
    tmgo_arena arena;
} tmgo_hessian;

bool tmgo_hessian_resize(tmgo_hessian *hessian, int size); /* false without memory */
void tmgo_hessian_clear(tmgo_hessian *hessian);

/* Whether every symmetric matrix in it is proved positive definite. Overwrites the entries. */
bool tmgo_hessian_prove_definite(tmgo_hessian *hessian);

/* After that proof, for each such matrix: encloses its inverse times each vector in `vector`, in place; */
void tmgo_hessian_solve(tmgo_hessian *hessian, tmgo_interval *vector);
/* and bounds the row sums of the magnitudes in its inverse. */
double tmgo_hessian_inverse_norm(const tmgo_hessian *hessian);

#endif
