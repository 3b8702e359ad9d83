/* The quadrature rule: encloses the integrals over some pieces, one in each lane. */
#ifndef TMGO_GO_INTEGRAL_RULE_H
#define TMGO_GO_INTEGRAL_RULE_H

#include "go/integral/integrand.h"
#include "go/integral/pieces.h"

struct tmgo_rule_kernel {
    /* One worker's scratch, or NULL without memory. */
    void *(*new_rule)(tmgo_arena *arena, const tmgo_integrand *integrand);
    /* Sets all but the sides, the depth and the priority of the pieces from `first` on, as far as the lanes reach. */
    void (*apply)(void *rule, const tmgo_pieces *pieces, size_t first);
};
TMGO_KERNEL_TABLE(struct tmgo_rule_kernel, tmgo_rule_kernel);

#endif
