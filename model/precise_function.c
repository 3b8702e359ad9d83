/* Functions of one MPFR interval. */
#include <math.h>

#include "model/precise_parts.h"

/* Reducing a larger angle would take too long; the result is then the whole range. */
enum { LARGEST_ANGLE_EXPONENT = 4096 };

typedef int unary_operation(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

static void increasing(tmgo_precise *result, unary_operation *f, const tmgo_precise *x)
{
    f(result->lo, x->lo, MPFR_RNDD);
    f(result->hi, x->hi, MPFR_RNDU);
}

static void decreasing(tmgo_precise *result, unary_operation *f, const tmgo_precise *x)
{
    f(result->lo, x->hi, MPFR_RNDD);
    f(result->hi, x->lo, MPFR_RNDU);
}

/* Cuts x down to a domain from `lo` to `hi`, within which the function is analytic. */
static void restrict_to(tmgo_precise *result, tmgo_precise *x, double lo, double hi, bool closed)
{
    int at_lo = lo == -INFINITY ? 1 : mpfr_cmp_d(x->lo, lo);
    int at_hi = hi == INFINITY ? -1 : mpfr_cmp_d(x->hi, hi);
    if (at_lo <= 0 || at_hi >= 0)
        tmgo_precise_weaken(result, closed && at_lo >= 0 && at_hi <= 0 ? TMGO_DEFINED : TMGO_PERHAPS_DEFINED);
    if (closed ? mpfr_cmp_d(x->hi, lo) < 0 || mpfr_cmp_d(x->lo, hi) > 0
               : mpfr_cmp_d(x->hi, lo) <= 0 || mpfr_cmp_d(x->lo, hi) >= 0)
        tmgo_precise_weaken(result, TMGO_NOWHERE_DEFINED);
    if (at_lo < 0)
        mpfr_set_d(x->lo, lo, MPFR_RNDD);
    if (at_hi > 0)
        mpfr_set_d(x->hi, hi, MPFR_RNDU);
}

static void make_absolute(tmgo_precise *x)
{
    bool has_zero = tmgo_precise_has_zero(x);
    mpfr_abs(x->lo, x->lo, MPFR_RNDN);
    mpfr_abs(x->hi, x->hi, MPFR_RNDN);
    if (mpfr_greater_p(x->lo, x->hi))
        mpfr_swap(x->lo, x->hi);
    if (has_zero)
        mpfr_set_zero(x->lo, 1);
}

enum { EVEN = 1, ODD = 2, UNKNOWN = 4 };

static mpfr_exp_t exponent_of(mpfr_srcptr x)
{
    if (mpfr_inf_p(x))
        return LARGEST_ANGLE_EXPONENT + 1;
    return mpfr_zero_p(x) || mpfr_get_exp(x) < 0 ? 0 : mpfr_get_exp(x);
}

/* The parities of the integers k for which (k + shift) pi may lie in x. */
static int parities_within(const tmgo_precise *x, double shift)
{
    mpfr_exp_t exponent = exponent_of(x->lo) > exponent_of(x->hi) ? exponent_of(x->lo) : exponent_of(x->hi);
    if (exponent > LARGEST_ANGLE_EXPONENT)
        return EVEN | ODD | UNKNOWN;
    if (mpfr_equal_p(x->lo, x->hi))
        return 0;
    tmgo_precise pi;
    tmgo_precise k;
    tmgo_precise_init(&pi, mpfr_get_prec(x->lo) + exponent + 32);
    tmgo_precise_init(&k, mpfr_get_prec(pi.lo));
    mpfr_const_pi(pi.lo, MPFR_RNDD);
    mpfr_const_pi(pi.hi, MPFR_RNDU);
    tmgo_precise_apply(&k, (tmgo_node){.op = TMGO_OP_DIV}, x, &pi);
    mpfr_sub_d(k.lo, k.lo, shift, MPFR_RNDD);
    mpfr_sub_d(k.hi, k.hi, shift, MPFR_RNDU);
    mpfr_ceil(k.lo, k.lo);
    mpfr_floor(k.hi, k.hi);
    int order = mpfr_cmp(k.lo, k.hi);
    mpfr_div_2ui(k.lo, k.lo, 1, MPFR_RNDN);
    int parities = order > 0 ? 0 : order < 0 ? EVEN | ODD : mpfr_integer_p(k.lo) ? EVEN : ODD;
    tmgo_precise_clear(&pi);
    tmgo_precise_clear(&k);
    return parities;
}

static void hull_of_ends(tmgo_precise *result, unary_operation *f, const tmgo_precise *x)
{
    tmgo_precise other;
    tmgo_precise_init(&other, mpfr_get_prec(result->lo));
    increasing(result, f, x);
    if (!mpfr_equal_p(x->lo, x->hi)) {
        decreasing(&other, f, x);
        mpfr_min(result->lo, result->lo, other.lo, MPFR_RNDD);
        mpfr_max(result->hi, result->hi, other.hi, MPFR_RNDU);
    }
    tmgo_precise_clear(&other);
}

/* The wave is 1 at (k + shift) pi for even k, -1 for odd k, and monotone between. */
static void wave(tmgo_precise *result, unary_operation *f, const tmgo_precise *x, double shift)
{
    int parities = parities_within(x, shift);
    if (!(parities & UNKNOWN))
        hull_of_ends(result, f, x);
    if (parities & EVEN)
        mpfr_set_si(result->hi, 1, MPFR_RNDU);
    if (parities & ODD)
        mpfr_set_si(result->lo, -1, MPFR_RNDD);
}

static void tangent(tmgo_precise *result, const tmgo_precise *x)
{
    if (parities_within(x, 0.5)) {
        tmgo_precise_weaken(result, TMGO_PERHAPS_DEFINED);
        tmgo_precise_set_ends(result, -INFINITY, INFINITY);
    } else {
        increasing(result, mpfr_tan, x);
    }
}

/* As x >= 0, rounding the logarithm one way rounds the product the same way. */
static int x_ln_x(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t direction)
{
    if (mpfr_zero_p(x))
        return mpfr_set(result, x, direction);
    mpfr_log(result, x, direction);
    return mpfr_mul(result, result, x, direction);
}

/* x ln x falls to -1/e at 1/e, and then rises. */
static void entropy(tmgo_precise *result, const tmgo_precise *x)
{
    tmgo_precise turn;
    tmgo_precise_init(&turn, mpfr_get_prec(result->lo));
    tmgo_precise_set_ends(&turn, -1, -1);
    increasing(&turn, mpfr_exp, &turn);
    hull_of_ends(result, x_ln_x, x);
    if (mpfr_lessequal_p(x->lo, turn.hi) && mpfr_greaterequal_p(x->hi, turn.lo))
        mpfr_neg(result->lo, turn.hi, MPFR_RNDD);
    tmgo_precise_clear(&turn);
}

static void staircase(tmgo_precise *result, unary_operation *f, const tmgo_precise *x)
{
    increasing(result, f, x);
    if (!mpfr_equal_p(result->lo, result->hi) || mpfr_integer_p(x->lo) || mpfr_integer_p(x->hi))
        tmgo_precise_weaken(result, TMGO_DEFINED);
}

static void restrict_to_domain(tmgo_precise *result, tmgo_function function, tmgo_precise *x)
{
    if (function == TMGO_FN_SQRT || function == TMGO_FN_LN || function == TMGO_FN_XLNX)
        restrict_to(result, x, 0, INFINITY, function == TMGO_FN_SQRT);
    else if (function == TMGO_FN_ASIN || function == TMGO_FN_ACOS || function == TMGO_FN_ATANH)
        restrict_to(result, x, -1, 1, function != TMGO_FN_ATANH);
    else if (function == TMGO_FN_ACOSH)
        restrict_to(result, x, 1, INFINITY, true);
    else if ((function == TMGO_FN_ABS || function == TMGO_FN_SIGN) && tmgo_precise_has_zero(x))
        tmgo_precise_weaken(result, TMGO_DEFINED);
}

/* The function if it increases on its domain, or does so once the argument is made absolute. */
static unary_operation *increasing_form(tmgo_function function)
{
    unary_operation *const forms[TMGO_FN_COUNT] = {
        [TMGO_FN_SQR] = mpfr_sqr,     [TMGO_FN_SQRT] = mpfr_sqrt,   [TMGO_FN_EXP] = mpfr_exp,
        [TMGO_FN_LN] = mpfr_log,      [TMGO_FN_ASIN] = mpfr_asin,   [TMGO_FN_ATAN] = mpfr_atan,
        [TMGO_FN_SINH] = mpfr_sinh,   [TMGO_FN_COSH] = mpfr_cosh,   [TMGO_FN_TANH] = mpfr_tanh,
        [TMGO_FN_ASINH] = mpfr_asinh, [TMGO_FN_ACOSH] = mpfr_acosh, [TMGO_FN_ATANH] = mpfr_atanh,
        [TMGO_FN_ABS] = mpfr_set};
    return forms[function];
}

static void apply_within_domain(tmgo_precise *result, tmgo_function function, tmgo_precise *x)
{
    switch (function) {
    case TMGO_FN_RECIP:
        tmgo_precise_apply(result, (tmgo_node){.op = TMGO_OP_POWN, .n = -1}, x, NULL);
        break;
    case TMGO_FN_XLNX:
        entropy(result, x);
        break;
    case TMGO_FN_SIN:
        wave(result, mpfr_sin, x, 0.5);
        break;
    case TMGO_FN_COS:
        wave(result, mpfr_cos, x, 0);
        break;
    case TMGO_FN_TAN:
        tangent(result, x);
        break;
    case TMGO_FN_ACOS:
        decreasing(result, mpfr_acos, x);
        break;
    case TMGO_FN_SIGN:
        tmgo_precise_set_ends(result, (tmgo_precise_sign(x->lo) > 0) - (tmgo_precise_sign(x->lo) < 0),
                              (tmgo_precise_sign(x->hi) > 0) - (tmgo_precise_sign(x->hi) < 0));
        break;
    case TMGO_FN_FLOOR:
    case TMGO_FN_CEIL:
        staircase(result, function == TMGO_FN_FLOOR ? mpfr_rint_floor : mpfr_rint_ceil, x);
        break;
    default:
        if (function == TMGO_FN_SQR || function == TMGO_FN_COSH || function == TMGO_FN_ABS)
            make_absolute(x);
        increasing(result, increasing_form(function), x);
    }
}

void tmgo_precise_function(tmgo_precise *result, tmgo_function function, const tmgo_precise *x)
{
    result->regularity = x->regularity;
    if (x->regularity == TMGO_NOWHERE_DEFINED)
        return;
    tmgo_precise argument;
    tmgo_precise_init_copy(&argument, x);
    restrict_to_domain(result, function, &argument);
    if (result->regularity != TMGO_NOWHERE_DEFINED)
        apply_within_domain(result, function, &argument);
    tmgo_precise_weaken(result, x->regularity);
    tmgo_precise_clear(&argument);
}
