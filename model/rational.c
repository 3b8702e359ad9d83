/* Exact constants. Each has one form: a small fraction if it can, else a double, else a GMP rational. */
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "model/intern.h"
#include "model/precise.h"

/* Both parts of a small fraction are below 2^53, so doubles hold them. */
enum { SMALL_BITS = 53 };
static const int64_t small_limit = (int64_t)1 << SMALL_BITS;

_Static_assert(sizeof(long) >= sizeof(int64_t), "small fractions pass through GMP as long");

static tmgo_constant rational_constant(tmgo_interval value)
{
    return (tmgo_constant){.value = value,
                           .kind = TMGO_CONSTANT_RATIONAL,
                           .defined = true,
                           .weight = 1,
                           .recipe = {.a = TMGO_NO_NODE, .b = TMGO_NO_NODE}};
}

static int small_fraction(tmgo_graph *graph, int64_t numerator, int64_t denominator)
{
    double quotient = (double)numerator / (double)denominator;
    /* The remainder of a rounded quotient is a double, so the FMA gives it exactly. */
    double remainder = denominator == 1 ? 0 : fma(-quotient, (double)denominator, (double)numerator);
    tmgo_constant constant =
        rational_constant((tmgo_interval){remainder < 0 ? nextafter(quotient, -INFINITY) : quotient,
                                          remainder > 0 ? nextafter(quotient, INFINITY) : quotient});
    constant.numerator = numerator;
    constant.denominator = denominator;
    return tmgo_graph_intern_constant(graph, &constant);
}

int tmgo_graph_number(tmgo_graph *graph, double value)
{
    if (!isfinite(value))
        return tmgo_graph_fail(graph, TMGO_BAD_INPUT, "a number in an expression is not finite");
    if (fabs(value) < (double)small_limit) {
        if (value == (double)(int64_t)value)
            return small_fraction(graph, (int64_t)value, 1);
        int exponent = 0;
        int64_t mantissa = (int64_t)(frexp(value, &exponent) * (double)small_limit);
        int zeros = __builtin_ctzll((uint64_t)mantissa);
        int denominator_bits = SMALL_BITS - exponent - zeros;
        if (denominator_bits < SMALL_BITS)
            return small_fraction(graph, mantissa / ((int64_t)1 << zeros), (int64_t)1 << denominator_bits);
    }
    tmgo_constant constant = rational_constant((tmgo_interval){value, value});
    return tmgo_graph_intern_constant(graph, &constant);
}

static uint64_t magnitude(int64_t value)
{
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    while (b != 0) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

int tmgo_graph_ratio(tmgo_graph *graph, int64_t numerator, int64_t denominator)
{
    if (denominator == 0)
        return tmgo_graph_undefined(graph);
    bool negative = (numerator < 0) != (denominator < 0);
    uint64_t divisor = common_divisor(magnitude(numerator), magnitude(denominator));
    uint64_t top = magnitude(numerator) / divisor;
    uint64_t bottom = magnitude(denominator) / divisor;
    if (top < (uint64_t)small_limit && bottom < (uint64_t)small_limit)
        return small_fraction(graph, negative ? -(int64_t)top : (int64_t)top, (int64_t)bottom);
    mpq_t value;
    mpq_init(value);
    mpq_set_ui(value, top, bottom);
    if (negative)
        mpq_neg(value, value);
    int node = tmgo_graph_rational(graph, value);
    mpq_clear(value);
    return node;
}

static tmgo_interval enclose_extreme(const mpq_t value)
{
    tmgo_precise x;
    tmgo_precise_init(&x, DBL_MANT_DIG);
    mpfr_set_q(x.lo, value, MPFR_RNDD);
    mpfr_set_q(x.hi, value, MPFR_RNDU);
    tmgo_interval enclosure = tmgo_precise_get_interval(&x);
    tmgo_precise_clear(&x);
    return enclosure;
}

static tmgo_interval enclose(const mpq_t value, long numerator_bits, long denominator_bits)
{
    if (labs(numerator_bits - denominator_bits) > 1000)
        return enclose_extreme(value);
    double truncated = mpq_get_d(value); /* towards zero, in the range of normal doubles */
    bool dyadic = (long)mpz_scan1(mpq_denref(value), 0) == denominator_bits - 1;
    if (dyadic && numerator_bits - (long)mpz_scan1(mpq_numref(value), 0) <= DBL_MANT_DIG)
        return (tmgo_interval){truncated, truncated};
    return truncated > 0 ? (tmgo_interval){truncated, nextafter(truncated, INFINITY)}
                         : (tmgo_interval){nextafter(truncated, -INFINITY), truncated};
}

int tmgo_graph_rational(tmgo_graph *graph, const mpq_t value)
{
    long numerator_bits = (long)mpz_sizeinbase(mpq_numref(value), 2);
    long denominator_bits = (long)mpz_sizeinbase(mpq_denref(value), 2);
    graph->work += TMGO_WORK_GMP + (uint64_t)(numerator_bits + denominator_bits) / 4;
    if (numerator_bits <= SMALL_BITS && denominator_bits <= SMALL_BITS)
        return small_fraction(graph, mpz_get_si(mpq_numref(value)), mpz_get_si(mpq_denref(value)));
    tmgo_constant constant = rational_constant(enclose(value, numerator_bits, denominator_bits));
    if (constant.value.lo != constant.value.hi)
        constant.big = (void *)value;
    return tmgo_graph_intern_constant(graph, &constant);
}

bool tmgo_graph_get_rational(mpq_t value, const tmgo_graph *graph, int node)
{
    const tmgo_constant *constant = tmgo_graph_constant(graph, node);
    if (!constant || constant->kind != TMGO_CONSTANT_RATIONAL)
        return false;
    if (constant->big)
        mpq_set(value, constant->big);
    else if (constant->denominator)
        mpq_set_si(value, constant->numerator, (unsigned long)constant->denominator);
    else
        mpq_set_d(value, constant->value.lo);
    return true;
}

bool tmgo_graph_get_int(int *value, const tmgo_graph *graph, int node)
{
    const tmgo_constant *constant = tmgo_graph_constant(graph, node);
    if (!constant || constant->denominator != 1 || magnitude(constant->numerator) > INT_MAX)
        return false;
    *value = (int)constant->numerator;
    return true;
}

static uint64_t hash_limbs(uint64_t hash, mpz_srcptr integer)
{
    for (size_t i = 0; i < mpz_size(integer); i++)
        hash = tmgo_mix_bits(hash + mpz_getlimbn(integer, (mp_size_t)i));
    return tmgo_mix_bits(hash + (uint64_t)mpz_sgn(integer));
}

uint64_t tmgo_rational_hash(const tmgo_constant *constant)
{
    mpq_srcptr big = constant->big;
    if (big)
        return hash_limbs(hash_limbs(1, mpq_numref(big)), mpq_denref(big));
    uint64_t bits = 0;
    memcpy(&bits, &constant->value.lo, sizeof bits);
    return tmgo_mix_bits(tmgo_mix_bits(bits) + (uint64_t)constant->denominator);
}
