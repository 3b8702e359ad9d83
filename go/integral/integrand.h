/* What is integrated: the objective in the variables that it uses. Immutable once made, so threads share it. */
#ifndef TMGO_GO_INTEGRAL_INTEGRAND_H
#define TMGO_GO_INTEGRAL_INTEGRAND_H

#include "model/model.h"
#include "model/tape.h"
#include "tm/dense_space.h"

typedef struct tmgo_integrand {
    tmgo_graph graph;
    int root;
    int dimension;                   /* at least 1 */
    tmgo_interval *outward, *inward; /* as in tmgo_variable */
    tmgo_interval weight;            /* the volume of the other variables' box */
    bool unbounded_box;
    bool uncertain; /* it has an interval constant */
    tmgo_tape *tape;
    tmgo_tm_space *space;
    double cost; /* rough operations to bound one piece */
    tmgo_kernel kernel;
    tmgo_arena arena;
} tmgo_integrand;

/* An order of 0 is chosen by the dimension. The integrand must be cleared either way. */
tmgo_status tmgo_integrand_init(tmgo_integrand *integrand, const tmgo_model *model, int order, tmgo_error **error);
void tmgo_integrand_clear(tmgo_integrand *integrand);

#endif
