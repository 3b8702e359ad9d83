/* Arithmetic on MPFR intervals. As with doubles, lo < +inf and hi > -inf. */
#include <math.h>

#include "model/precise_parts.h"

typedef int binary_operation(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

void tmgo_precise_init(tmgo_precise *x, mpfr_prec_t precision)
{
    mpfr_init2(x->lo, precision);
    mpfr_init2(x->hi, precision);
    mpfr_set_zero(x->lo, 1);
    mpfr_set_zero(x->hi, 1);
    x->regularity = TMGO_SMOOTH;
}

void tmgo_precise_clear(tmgo_precise *x)
{
    mpfr_clear(x->lo);
    mpfr_clear(x->hi);
}

void tmgo_precise_set(tmgo_precise *result, const tmgo_precise *x)
{
    mpfr_set(result->lo, x->lo, MPFR_RNDD);
    mpfr_set(result->hi, x->hi, MPFR_RNDU);
    result->regularity = x->regularity;
}

void tmgo_precise_init_copy(tmgo_precise *copy, const tmgo_precise *x)
{
    tmgo_precise_init(copy, mpfr_get_prec(x->lo));
    if (!mpfr_zero_p(x->lo))
        mpfr_set(copy->lo, x->lo, MPFR_RNDD);
    if (!mpfr_zero_p(x->hi))
        mpfr_set(copy->hi, x->hi, MPFR_RNDU);
}

void tmgo_precise_set_interval(tmgo_precise *result, tmgo_interval x)
{
    tmgo_precise_set_ends(result, x.lo, x.hi);
    result->regularity = x.lo <= x.hi ? TMGO_SMOOTH : TMGO_NOWHERE_DEFINED;
}

tmgo_interval tmgo_precise_get_interval(const tmgo_precise *x)
{
    if (x->regularity == TMGO_NOWHERE_DEFINED)
        return (tmgo_interval){INFINITY, -INFINITY};
    return (tmgo_interval){mpfr_get_d(x->lo, MPFR_RNDD), mpfr_get_d(x->hi, MPFR_RNDU)};
}

/* For an operation monotone in each argument. A NaN comes from 0 * inf or inf / inf, where the limit 0 is the right
 * value, or is one that another corner has. */
static void hull_of_corners(tmgo_precise *result, binary_operation *operation, const tmgo_precise *a,
                            const tmgo_precise *b)
{
    mpfr_t corner;
    mpfr_init2(corner, mpfr_get_prec(result->lo));
    tmgo_precise_set_ends(result, INFINITY, -INFINITY);
    for (int i = 0; i < 4; i++) {
        if (((i & 1) && mpfr_equal_p(a->lo, a->hi)) || ((i & 2) && mpfr_equal_p(b->lo, b->hi)))
            continue;
        int inexact = operation(corner, i & 1 ? a->hi : a->lo, i & 2 ? b->hi : b->lo, MPFR_RNDD);
        if (mpfr_nan_p(corner))
            mpfr_set_zero(corner, 1);
        mpfr_min(result->lo, result->lo, corner, MPFR_RNDD);
        if (inexact)
            mpfr_nextabove(corner);
        mpfr_max(result->hi, result->hi, corner, MPFR_RNDU);
    }
    mpfr_clear(corner);
}

static void divide(tmgo_precise *result, const tmgo_precise *a, const tmgo_precise *b)
{
    if (!tmgo_precise_has_zero(b)) {
        hull_of_corners(result, mpfr_div, a, b);
        return;
    }
    tmgo_precise reciprocal;
    tmgo_precise_init(&reciprocal, mpfr_get_prec(result->lo));
    tmgo_precise_function(&reciprocal, TMGO_FN_RECIP, b);
    tmgo_precise_weaken(result, reciprocal.regularity);
    hull_of_corners(result, mpfr_mul, a, &reciprocal);
    tmgo_precise_clear(&reciprocal);
}

static void integer_power(tmgo_precise *result, const tmgo_precise *x, int n)
{
    tmgo_precise base;
    tmgo_precise_init_copy(&base, x);
    if (n % 2 == 0)
        tmgo_precise_function(&base, TMGO_FN_ABS, x);
    if (n < 0 && tmgo_precise_has_zero(x)) {
        bool only_zero = mpfr_equal_p(x->lo, x->hi);
        tmgo_precise_weaken(result, only_zero ? TMGO_NOWHERE_DEFINED : TMGO_PERHAPS_DEFINED);
        /* The sign of a zero end tells the side from which the pole is approached. */
        if (mpfr_zero_p(base.lo))
            mpfr_set_zero(base.lo, 1);
        if (mpfr_zero_p(base.hi))
            mpfr_set_zero(base.hi, -1);
    }
    if (n < 0 && tmgo_precise_sign(base.lo) < 0 && tmgo_precise_sign(base.hi) > 0) {
        tmgo_precise_set_ends(result, -INFINITY, INFINITY);
    } else {
        mpfr_pow_si(result->lo, n < 0 ? base.hi : base.lo, n, MPFR_RNDD);
        mpfr_pow_si(result->hi, n < 0 ? base.lo : base.hi, n, MPFR_RNDU);
    }
    tmgo_precise_clear(&base);
}

static void real_power(tmgo_precise *result, const tmgo_precise *x, const tmgo_precise *y)
{
    int lowest = tmgo_precise_sign(x->lo);
    int highest = tmgo_precise_sign(x->hi);
    if (highest < 0 || (highest == 0 && tmgo_precise_sign(y->hi) <= 0))
        tmgo_precise_weaken(result, TMGO_NOWHERE_DEFINED);
    if (lowest <= 0)
        tmgo_precise_weaken(result, lowest == 0 && tmgo_precise_sign(y->lo) > 0 ? TMGO_DEFINED : TMGO_PERHAPS_DEFINED);
    if (highest <= 0) {
        tmgo_precise_set_ends(result, 0, 0);
        return;
    }
    tmgo_precise base;
    tmgo_precise_init_copy(&base, x);
    if (lowest < 0)
        mpfr_set_zero(base.lo, 1);
    hull_of_corners(result, mpfr_pow, &base, y);
    tmgo_precise_clear(&base);
}

static void angle(tmgo_precise *result, const tmgo_precise *y, const tmgo_precise *x)
{
    bool holds_origin = tmgo_precise_has_zero(y) && tmgo_precise_has_zero(x);
    bool meets_cut = tmgo_precise_has_zero(y) && tmgo_precise_sign(x->lo) <= 0;
    bool point = mpfr_equal_p(x->lo, x->hi) && mpfr_equal_p(y->lo, y->hi);
    if (meets_cut)
        tmgo_precise_weaken(result, !holds_origin ? TMGO_DEFINED : point ? TMGO_NOWHERE_DEFINED : TMGO_PERHAPS_DEFINED);
    if (holds_origin || (meets_cut && tmgo_precise_sign(y->lo) < 0)) {
        mpfr_const_pi(result->hi, MPFR_RNDU);
        mpfr_neg(result->lo, result->hi, MPFR_RNDD);
        return;
    }
    /* Seen from outside, a box has its extreme directions at corners. */
    tmgo_precise ordinate;
    tmgo_precise_init_copy(&ordinate, y);
    hull_of_corners(result, mpfr_atan2, &ordinate, x);
    tmgo_precise_clear(&ordinate);
}

static void end_by_end(tmgo_precise *result, binary_operation *operation, const tmgo_precise *a, const tmgo_precise *b)
{
    operation(result->lo, a->lo, b->lo, MPFR_RNDD);
    operation(result->hi, a->hi, b->hi, MPFR_RNDU);
}

static void apply_binary(tmgo_precise *result, tmgo_op op, const tmgo_precise *a, const tmgo_precise *b)
{
    switch (op) {
    case TMGO_OP_ADD:
        end_by_end(result, mpfr_add, a, b);
        break;
    case TMGO_OP_SUB:
        mpfr_sub(result->lo, a->lo, b->hi, MPFR_RNDD);
        mpfr_sub(result->hi, a->hi, b->lo, MPFR_RNDU);
        break;
    case TMGO_OP_MUL:
        hull_of_corners(result, mpfr_mul, a, b);
        break;
    case TMGO_OP_DIV:
        divide(result, a, b);
        break;
    case TMGO_OP_POW:
        real_power(result, a, b);
        break;
    case TMGO_OP_ATAN2:
        angle(result, a, b);
        break;
    default:
        end_by_end(result, op == TMGO_OP_MIN ? mpfr_min : mpfr_max, a, b);
        if (!mpfr_less_p(a->hi, b->lo) && !mpfr_less_p(b->hi, a->lo))
            tmgo_precise_weaken(result, TMGO_DEFINED);
    }
}

void tmgo_precise_apply(tmgo_precise *result, tmgo_node operation, const tmgo_precise *a, const tmgo_precise *b)
{
    result->regularity = a->regularity;
    tmgo_precise_weaken(result, b ? b->regularity : TMGO_SMOOTH);
    if (result->regularity == TMGO_NOWHERE_DEFINED)
        return;
    if (b) {
        apply_binary(result, operation.op, a, b);
    } else if (operation.op == TMGO_OP_FUNCTION) {
        tmgo_precise_function(result, operation.function, a);
    } else if (operation.op == TMGO_OP_POWN) {
        integer_power(result, a, operation.n);
    } else {
        mpfr_neg(result->lo, a->hi, MPFR_RNDD);
        mpfr_neg(result->hi, a->lo, MPFR_RNDU);
    }
}
