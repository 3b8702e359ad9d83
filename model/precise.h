/* Intervals of MPFR numbers, and a graph's values in them at any precision. */
#ifndef TMGO_MODEL_PRECISE_H
#define TMGO_MODEL_PRECISE_H

#include <mpfr.h>

#include "model/walk.h"

/* What is proved of an expression on all of a box, weakest first. */
typedef enum tmgo_regularity {
    TMGO_NOWHERE_DEFINED, /* the ends mean nothing */
    TMGO_PERHAPS_DEFINED, /* the ends enclose the values where it is defined */
    TMGO_DEFINED,
    TMGO_SMOOTH /* analytic on a neighbourhood of the box */
} tmgo_regularity;

typedef struct tmgo_precise {
    mpfr_t lo, hi;
    tmgo_regularity regularity;
} tmgo_precise;

void tmgo_precise_init(tmgo_precise *x, mpfr_prec_t precision); /* to zero, and smooth */
void tmgo_precise_clear(tmgo_precise *x);
void tmgo_precise_set(tmgo_precise *result, const tmgo_precise *x);
void tmgo_precise_set_interval(tmgo_precise *result, tmgo_interval x);
tmgo_interval tmgo_precise_get_interval(const tmgo_precise *x); /* outward; {+inf, -inf} if nowhere defined */

/* One operation, rounded outward to the precision of `result`, which is neither operand. `b` is NULL if the operation
 * takes one. Only op, function and n of `operation` are read. */
void tmgo_precise_apply(tmgo_precise *result, tmgo_node operation, const tmgo_precise *a, const tmgo_precise *b);
void tmgo_precise_function(tmgo_precise *result, tmgo_function function, const tmgo_precise *x);
/* A constant, given the operands of its recipe (NULL where there is none). */
void tmgo_precise_constant(tmgo_precise *result, const tmgo_constant *constant, const tmgo_precise *a,
                           const tmgo_precise *b);

/* Encloses each root on the box (one interval for each variable; NULL if there are none), working at `precision`, with
 * constants enclosed afresh. `values` are initialised by the caller; `walk` may be NULL. False without memory. */
bool tmgo_precise_evaluate(tmgo_precise *values, const tmgo_graph *graph, const int *roots, int root_count,
                           const tmgo_precise *box, mpfr_prec_t precision, tmgo_walk *walk);

/* The same for one root, from doubles to doubles. */
bool tmgo_precise_range(tmgo_interval *range, tmgo_regularity *regularity, const tmgo_graph *graph, int root,
                        const tmgo_interval *box, mpfr_prec_t precision);

#endif
