#include "tests/tm/sparse.h"

#include <stdlib.h>

static void x_ln_x(mpfr_t result, const mpfr_t x)
{
    mpfr_log(result, x, MPFR_RNDN);
    mpfr_mul(result, result, x, MPFR_RNDN);
}

static void named_function(mpfr_t result, tmgo_function name, const mpfr_t x)
{
    static int (*const functions[TMGO_FN_COUNT])(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = {
        [TMGO_FN_SQR] = mpfr_sqr,     [TMGO_FN_SQRT] = mpfr_sqrt,        [TMGO_FN_EXP] = mpfr_exp,
        [TMGO_FN_LN] = mpfr_log,      [TMGO_FN_SIN] = mpfr_sin,          [TMGO_FN_COS] = mpfr_cos,
        [TMGO_FN_TAN] = mpfr_tan,     [TMGO_FN_ASIN] = mpfr_asin,        [TMGO_FN_ACOS] = mpfr_acos,
        [TMGO_FN_ATAN] = mpfr_atan,   [TMGO_FN_SINH] = mpfr_sinh,        [TMGO_FN_COSH] = mpfr_cosh,
        [TMGO_FN_TANH] = mpfr_tanh,   [TMGO_FN_ASINH] = mpfr_asinh,      [TMGO_FN_ACOSH] = mpfr_acosh,
        [TMGO_FN_ATANH] = mpfr_atanh, [TMGO_FN_FLOOR] = mpfr_rint_floor, [TMGO_FN_CEIL] = mpfr_rint_ceil,
        [TMGO_FN_ABS] = mpfr_abs,
    };
    if (name == TMGO_FN_RECIP)
        mpfr_ui_div(result, 1, x, MPFR_RNDN);
    else if (name == TMGO_FN_XLNX)
        x_ln_x(result, x);
    else if (name == TMGO_FN_SIGN)
        mpfr_set_si(result, (mpfr_cmp_d(x, 0) > 0) - (mpfr_cmp_d(x, 0) < 0), MPFR_RNDN);
    else
        functions[name](result, x, MPFR_RNDN);
}

void oracle_function(mpfr_t result, const tmgo_series_function *f, const mpfr_t x)
{
    if (f->kind == TMGO_SERIES_NAMED) {
        named_function(result, f->name, x);
    } else if (f->kind == TMGO_SERIES_POWN) {
        mpfr_pow_si(result, x, f->power, MPFR_RNDN);
    } else {
        mpfr_set_d(result, f->exponent.hi, MPFR_RNDN);
        mpfr_pow(result, x, result, MPFR_RNDN);
    }
    bool negative_base = f->kind == TMGO_SERIES_POW && mpfr_cmp_d(x, 0) <= 0;
    if (negative_base || !mpfr_number_p(x) || !mpfr_number_p(result))
        mpfr_set_nan(result);
}

void oracle_polynomial(mpfr_t result, const tmgo_tm_support *support, const double *coefficients, mpfr_t *t)
{
    mpfr_t term;
    mpfr_init2(term, mpfr_get_prec(result));
    mpfr_set_zero(result, 1);
    for (int i = 0; i < support->count; i++) {
        mpfr_set_d(term, coefficients[i], MPFR_RNDN);
        for (int rest = i; rest > 0; rest = support->terms[rest].parent)
            mpfr_mul(term, term, t[support->variables[support->terms[rest].variable]], MPFR_RNDN);
        mpfr_add(result, result, term, MPFR_RNDN);
    }
    mpfr_clear(term);
}

/* The rows run like an odometer, so they are not in order of degree. */
const tmgo_tm_support *dense_support(tmgo_arena *arena, int variable_count, int degree)
{
    int count = 1;
    for (int d = 1; d <= degree; d++)
        count = count * (variable_count + d) / d;
    int *exponents = tmgo_arena_alloc(arena, count, variable_count * sizeof(int)), total = 0;
    for (int i = 1; i < count; i++) {
        int *row = exponents + i * variable_count, v = 0;
        for (int j = 0; j < variable_count; j++)
            row[j] = row[j - variable_count];
        for (; total == degree; row[v++] = 0)
            total -= row[v];
        row[v]++;
        total++;
    }
    const tmgo_tm_support *support =
        tmgo_tm_support_from_exponents(arena, TMGO_ARENA_NEW(arena, int, count), variable_count, count, exponents);
    assert_non_null(support);
    return support;
}

double random_between(tmgo_random *random, double lo, double hi)
{
    double share = tmgo_random_unit(random);
    return fmin(fmax(lo * (1 - share) + hi * share, lo), hi);
}

double random_number(tmgo_random *random)
{
    double x = random_between(random, -2, 2);
    switch (tmgo_random_below(random, 20)) {
    case 0:
        return ldexp(x, tmgo_random_below(random, 2096) - 1074);
    case 1:
        return ldexp(x, tmgo_random_below(random, 2) ? 1022 : -1060);
    case 2:
        return ldexp(x, tmgo_random_below(random, 40) - 20);
    case 3:
    case 4:
        return round(x);
    default:
        return x;
    }
}

int main(void)
{
    int failures = 0;
    for (tmgo_kernel kernel = TMGO_KERNEL_PORTABLE; kernel < TMGO_KERNEL_COUNT; kernel++) {
        if (!tmgo_kernel_available(kernel))
            continue;
        print_message("kernel %s\n", tmgo_kernel_name(kernel));
        failures += TMGO_FOR_KERNEL(kernel, series_suite)->run();
        failures += TMGO_FOR_KERNEL(kernel, program_suite)->run();
        failures += TMGO_FOR_KERNEL(kernel, expression_suite)->run();
        failures += TMGO_FOR_KERNEL(kernel, bounder_suite)->run();
        failures += TMGO_FOR_KERNEL(kernel, quadratic_suite)->run();
    }
    mpfr_free_cache();
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
