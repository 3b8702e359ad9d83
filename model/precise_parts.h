/* What the operations on MPFR intervals share. */
#ifndef TMGO_MODEL_PRECISE_PARTS_H
#define TMGO_MODEL_PRECISE_PARTS_H

#include "model/precise.h"

static inline int tmgo_precise_sign(mpfr_srcptr x)
{
    return (mpfr_sgn)(x);
}

static inline bool tmgo_precise_has_zero(const tmgo_precise *x)
{
    return tmgo_precise_sign(x->lo) <= 0 && tmgo_precise_sign(x->hi) >= 0;
}

/* Claims no more than `regularity`. */
static inline void tmgo_precise_weaken(tmgo_precise *x, tmgo_regularity regularity)
{
    if (regularity < x->regularity)
        x->regularity = regularity;
}

static inline void tmgo_precise_set_ends(tmgo_precise *x, double lo, double hi)
{
    mpfr_set_d(x->lo, lo, MPFR_RNDD);
    mpfr_set_d(x->hi, hi, MPFR_RNDU);
}

/* An exact copy, with any zero made positive. */
void tmgo_precise_init_copy(tmgo_precise *copy, const tmgo_precise *x);

#endif
