/* Handing a dense model to the bounders, which keep its terms in another order. */
#ifndef TMGO_TM_DENSE_VIEW_H
#define TMGO_TM_DENSE_VIEW_H

#include "tm/bounders.h"
#include "tm/dense.h"

typedef struct tmgo_dense_order {
    const tmgo_tm_support *support;
    int *place; /* [term]: its place in the support */
} tmgo_dense_order;

/* False without memory. */
static inline bool tmgo_dense_order_init(tmgo_dense_order *order, tmgo_arena *arena, const tmgo_tm_space *space)
{
    tmgo_arena temporary = {0};
    int *exponents = TMGO_ARENA_NEW(&temporary, int, space->terms * space->variables);
    *order = (tmgo_dense_order){.place = TMGO_ARENA_NEW(arena, int, space->terms)};
    if (exponents && order->place) {
        for (int k = 0; k < space->terms * space->variables; k++)
            exponents[k] = space->exponents[k];
        order->support = tmgo_tm_support_from_exponents(arena, order->place, space->variables, space->terms, exponents);
    }
    tmgo_arena_clear(&temporary);
    return order->support != NULL;
}

/* `coefficients` has room for the terms, and belongs to the view. */
static inline vtm vdense_view(vec *coefficients, const tmgo_dense_order *order, const vdense *a)
{
    for (int term = 0; term < a->space->terms; term++)
        coefficients[order->place[term]] = a->coefficients[term];
    return (vtm){order->support, coefficients, a->remainder};
}

#endif
