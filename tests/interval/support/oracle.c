#include "tests/interval/support/oracle.h"

#include "interval/lanes.h"

enum { MAX_SAMPLES = 10, REDUCTION_BITS = 1200 };

static const tmgo_interval empty = {INFINITY, -INFINITY};

static int recip(mpfr_t y, const mpfr_t x, mpfr_rnd_t rounding)
{
    return mpfr_ui_div(y, 1, x, rounding);
}

static int xlnx(mpfr_t y, const mpfr_t x, mpfr_rnd_t rounding)
{
    if (mpfr_zero_p(x) && !mpfr_signbit(x))
        return mpfr_set(y, x, rounding);
    mpfr_t logarithm;
    mpfr_init2(logarithm, mpfr_get_prec(y) + 64);
    mpfr_log(logarithm, x, rounding);
    int inexact = mpfr_mul(y, logarithm, x, rounding);
    mpfr_clear(logarithm);
    return inexact;
}

static int sign(mpfr_t y, const mpfr_t x, mpfr_rnd_t rounding)
{
    return mpfr_set_si(y, (mpfr_cmp_d(x, 0) > 0) - (mpfr_cmp_d(x, 0) < 0), rounding);
}

void oracle_function(mpfr_t y, tmgo_function function, const mpfr_t x, mpfr_rnd_t rounding)
{
    static int (*const functions[TMGO_FN_COUNT])(mpfr_t, const mpfr_t, mpfr_rnd_t) = {
        mpfr_sqr,   recip,      mpfr_sqrt, mpfr_exp,  mpfr_log,        xlnx,          mpfr_sin,  mpfr_cos,
        mpfr_tan,   mpfr_asin,  mpfr_acos, mpfr_atan, mpfr_sinh,       mpfr_cosh,     mpfr_tanh, mpfr_asinh,
        mpfr_acosh, mpfr_atanh, mpfr_abs,  sign,      mpfr_rint_floor, mpfr_rint_ceil};
    functions[function](y, x, rounding);
}

static bool is_binary(operation op)
{
    return op.kind <= OP_ATAN2 || op.kind == OP_SCALE;
}

static double value_at(operation op, double a, double b, mpfr_rnd_t rounding)
{
    static int (*const binary[])(mpfr_t, const mpfr_t, const mpfr_t, mpfr_rnd_t) = {
        mpfr_add, mpfr_sub, mpfr_mul, mpfr_div, mpfr_min, mpfr_max, mpfr_pow, mpfr_atan2, [OP_SCALE] = mpfr_mul};
    if ((op.kind == OP_POW && signbit(a)) || (op.kind == OP_ATAN2 && a == 0 && b == 0))
        return NAN;
    MPFR_DECL_INIT(x, DBL_MANT_DIG);
    MPFR_DECL_INIT(y, DBL_MANT_DIG);
    mpfr_set_d(x, a, MPFR_RNDN);
    mpfr_set_d(y, b, MPFR_RNDN);
    if (is_binary(op))
        binary[op.kind](y, x, y, rounding);
    else if (op.kind == OP_POWN || op.kind == OP_POWN_TIGHT)
        mpfr_pow_si(y, x, op.n, rounding);
    else if (op.kind == OP_NEG)
        mpfr_neg(y, x, rounding);
    else
        oracle_function(y, (tmgo_function)op.n, x, rounding);
    return mpfr_get_d(y, rounding);
}

/* The places where an extreme can lie. A signed zero stands for the approach from its side. */
static int list_samples(double samples[MAX_SAMPLES], tmgo_interval x, bool with_zero, bool with_landmarks)
{
    const double landmarks[] = {-1, 1, 0.36787944117144233};
    int count = 0;
    if (x.lo != 0)
        samples[count++] = x.lo;
    if (x.hi != 0 && x.hi != x.lo)
        samples[count++] = x.hi;
    if (x.lo < 0 && x.hi >= 0)
        samples[count++] = -0.0;
    if (x.lo <= 0 && (x.hi > 0 || (x.hi == 0 && (with_zero || x.lo == 0))))
        samples[count++] = 0.0;
    for (int i = 0; i < 3 && with_landmarks; i++)
        if (x.lo < landmarks[i] && landmarks[i] < x.hi)
            samples[count++] = landmarks[i];
    if (isinf(x.lo) || isinf(x.hi))
        samples[count++] = isinf(x.lo) ? -DBL_MAX : DBL_MAX;
    return count;
}

/* Whether x holds a point (quarter + j period) pi/2. */
static bool holds_quarter_turn(tmgo_interval x, int quarter, int period)
{
    if (x.hi - x.lo > 7)
        return true;
    MPFR_DECL_INIT(half_pi, REDUCTION_BITS);
    MPFR_DECL_INIT(turns, REDUCTION_BITS);
    mpfr_const_pi(half_pi, MPFR_RNDN);
    mpfr_div_ui(half_pi, half_pi, 2, MPFR_RNDN);
    mpfr_d_div(turns, x.lo, half_pi, MPFR_RNDN);
    mpfr_sub_si(turns, turns, quarter, MPFR_RNDN);
    mpfr_div_si(turns, turns, period, MPFR_RNDN);
    mpfr_ceil(turns, turns);
    mpfr_mul_si(turns, turns, period, MPFR_RNDN);
    mpfr_add_si(turns, turns, quarter, MPFR_RNDN);
    mpfr_mul(turns, turns, half_pi, MPFR_RNDN);
    return mpfr_cmp_d(turns, x.hi) <= 0;
}

static tmgo_interval with_periodic_extremes(int function, tmgo_interval x, tmgo_interval range)
{
    if (function == TMGO_FN_TAN && holds_quarter_turn(x, 1, 2))
        return (tmgo_interval){-INFINITY, INFINITY};
    if (function != TMGO_FN_SIN && function != TMGO_FN_COS)
        return range;
    int peak = function == TMGO_FN_SIN;
    return (tmgo_interval){holds_quarter_turn(x, peak + 2, 4) ? -1 : range.lo,
                           holds_quarter_turn(x, peak, 4) ? 1 : range.hi};
}

tmgo_interval oracle_range(operation op, tmgo_interval a, tmgo_interval b)
{
    bool by_function = op.kind == OP_FUNCTION || op.kind == OP_AT_POINT || op.kind == OP_SINCOS;
    if (op.kind == OP_POW && a.hi == 0)
        return b.hi > 0 ? (tmgo_interval){0, 0} : empty;
    if ((op.kind == OP_DIV && b.lo == 0 && b.hi == 0) || (by_function && op.n == TMGO_FN_XLNX && a.hi <= 0))
        return empty;
    double first[MAX_SAMPLES], second[MAX_SAMPLES] = {0};
    int first_count = list_samples(first, a, op.kind == OP_ATAN2, by_function);
    int second_count = is_binary(op) ? list_samples(second, b, false, false) : 1;
    tmgo_interval range = empty;
    for (int i = 0; i < first_count; i++) {
        for (int j = 0; j < second_count; j++) {
            range.lo = fmin(range.lo, value_at(op, first[i], second[j], MPFR_RNDD));
            range.hi = fmax(range.hi, value_at(op, first[i], second[j], MPFR_RNDU));
        }
    }
    if (by_function)
        range = with_periodic_extremes(op.n, a, range);
    return range.lo == INFINITY || range.hi == -INFINITY ? empty : range;
}

static double nudge(tmgo_random *random, double x)
{
    for (int steps = tmgo_random_below(random, 3); steps > 0; steps--)
        x = nextafter(x, tmgo_random_below(random, 2) ? DBL_MAX : -DBL_MAX);
    return x;
}

static double awkward_size(tmgo_random *random)
{
    /* Limits, the thresholds of the reductions, and the double that is nearest to a multiple of pi/2. */
    static const double landmarks[] = {0,
                                       0,
                                       1,
                                       1,
                                       2,
                                       0.5,
                                       DBL_MAX,
                                       DBL_MIN,
                                       DBL_TRUE_MIN,
                                       0x1p-27,
                                       0x1p40,
                                       0x1p60,
                                       700,
                                       709.782712893384,
                                       710.4758600739439,
                                       745.1332191019411,
                                       746,
                                       0.34657359027997264,
                                       0.7071067811865476,
                                       1.4142135623730951,
                                       0.4142,
                                       0.7853981633974483,
                                       0.36787944117144233,
                                       0x1.6ac5b262ca1ffp+849};
    double mantissa = 1 + tmgo_random_unit(random);
    switch (tmgo_random_below(random, 9)) {
    case 0:
        return nudge(random, landmarks[tmgo_random_below(random, sizeof landmarks / sizeof *landmarks)]);
    case 1:
        return ldexp(mantissa, tmgo_random_below(random, 2098) - 1074);
    case 2:
        return ldexp(mantissa, tmgo_random_below(random, 128) - 64);
    case 3:
        return 1 + ldexp(2 * mantissa - 3, -tmgo_random_below(random, 53));
    case 4:
        return nudge(random, floor(ldexp(mantissa, tmgo_random_below(random, 44))) * 1.5707963267948966);
    case 5:
        return tmgo_random_below(random, 4);
    case 6:
        return ldexp(mantissa, tmgo_random_below(random, 10));
    default:
        return 2 * (mantissa - 1);
    }
}

double awkward_number(tmgo_random *random)
{
    double size = awkward_size(random);
    return tmgo_random_below(random, 5) < 2 ? -size : size;
}

tmgo_interval awkward_interval(tmgo_random *random)
{
    double a = awkward_number(random), b = a;
    int shape = tmgo_random_below(random, 16);
    if (shape == 0)
        return (tmgo_interval){-INFINITY, tmgo_random_below(random, 4) ? a : INFINITY};
    if (shape == 1)
        return (tmgo_interval){a, INFINITY};
    if (shape < 7)
        b = awkward_number(random);
    else if (shape < 12)
        b = nudge(random, a + ldexp(8 * tmgo_random_unit(random), shape < 10 ? 0 : -tmgo_random_below(random, 50)));
    return (tmgo_interval){fmin(a, b), fmax(a, b)};
}

double point_inside(tmgo_random *random, tmgo_interval x)
{
    double lo = fmax(x.lo, -DBL_MAX), hi = fmin(x.hi, DBL_MAX), share = tmgo_random_unit(random);
    double point = tmgo_random_below(random, 2) ? awkward_number(random) : share * lo + (1 - share) * hi;
    return fmax(lo, fmin(hi, point));
}

static double doubles_between(double lo, double hi)
{
    uint64_t from = v_bits(fabs(lo)), to = v_bits(fabs(hi));
    return (double)((hi < 0 ? -to : to) - (lo < 0 ? -from : from));
}

double excess_ulps(tmgo_interval outer, tmgo_interval inner)
{
    if (isnan(outer.lo) || isnan(outer.hi))
        return -1;
    if (inner.lo > inner.hi)
        return outer.lo > outer.hi ? 0 : INFINITY;
    if (outer.lo > inner.lo || outer.hi < inner.hi)
        return -1;
    return fmax(doubles_between(outer.lo, inner.lo), doubles_between(inner.hi, outer.hi));
}
