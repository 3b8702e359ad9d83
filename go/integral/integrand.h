/* What is integrated: the objective in the variables that it uses. Immutable once made, so threads share it. */
#ifndef TMGO_GO_INTEGRAL_INTEGRAND_H
#define TMGO_GO_INTEGRAL_INTEGRAND_H

#include "go/integral/limits.h"
#include "interval/kernel.h"
#include "model/model.h"
#include "tm/program.h"

/* A monomial of the model whose exponents are all even, and its mean over the unit box. Others have mean zero. */
typedef struct tmgo_even_term {
    int term;
    tmgo_interval mean;
} tmgo_even_term;

typedef struct tmgo_integrand {
    tmgo_graph graph;
    int root;
    int dimension;                   /* at least 1 */
    tmgo_interval *outward, *inward; /* as in tmgo_variable */
    tmgo_interval weight;            /* the volume of the other variables' box */
    bool unbounded_box;
    bool uncertain; /* it has an interval constant */
    tmgo_tape *tape;
    tmgo_limits limits;
    tmgo_tm_program *program; /* its one output is the integrand */
    int order, even_count;
    tmgo_even_term *even_terms;
    double cost; /* rough operations to bound one piece */
    tmgo_kernel kernel;
    tmgo_arena arena;
} tmgo_integrand;

/* An order of 0 is chosen by what the models cost. The integrand must be cleared either way. */
tmgo_status tmgo_integrand_init(tmgo_integrand *integrand, const tmgo_model *model, int order, tmgo_error **error);
void tmgo_integrand_clear(tmgo_integrand *integrand);

#endif
