/* A long sum of intervals, no wider than its terms but for an ulp or so. A zeroed one is empty. */
#ifndef TMGO_GO_INTEGRAL_SUM_H
#define TMGO_GO_INTEGRAL_SUM_H

#include "interval/arithmetic.h"

/* Each end is head + tail, where the tail collects the exact errors of the head, rounded outward. */
typedef struct tmgo_sum {
    tmgo_interval head, tail;
} tmgo_sum;

static inline void tmgo_sum_add_above(double *head, double *tail, double term)
{
    double sum = *head + term, error = v_sum_error(*head, term, sum);
    bool exact = isfinite(error);
    *head = exact ? sum : v_add_up(*head, term);
    *tail = v_add_up(*tail, exact ? error : 0);
}

/* The lower end is kept as the upper end of the negated sum. */
static inline void tmgo_sum_add(tmgo_sum *sum, tmgo_interval term)
{
    tmgo_sum_add_above(&sum->head.lo, &sum->tail.lo, -term.lo);
    tmgo_sum_add_above(&sum->head.hi, &sum->tail.hi, term.hi);
}

static inline tmgo_interval tmgo_sum_value(const tmgo_sum *sum)
{
    return (tmgo_interval){0 - v_add_up(sum->head.lo, sum->tail.lo), v_add_up(sum->head.hi, sum->tail.hi)};
}

#endif
