/* The tests of series, programs and bounders. They are lane sources, and run on every available kernel. */
#ifndef TMGO_TESTS_TM_SPARSE_H
#define TMGO_TESTS_TM_SPARSE_H

#include "tests/support/test.h"

#include <mpfr.h>

#include "tm/program_lanes.h"
#include "tm/series_function.h"

typedef struct test_suite {
    int (*run)(void);
} test_suite;

TMGO_KERNEL_TABLE(test_suite, series_suite);
TMGO_KERNEL_TABLE(test_suite, program_suite);
TMGO_KERNEL_TABLE(test_suite, expression_suite);
TMGO_KERNEL_TABLE(test_suite, bounder_suite);
TMGO_KERNEL_TABLE(test_suite, quadratic_suite);

/* NaN where the function is not defined. */
void oracle_function(mpfr_t result, const tmgo_series_function *f, const mpfr_t x);

/* The polynomial with these coefficients at t, which is indexed by the box's variables. */
void oracle_polynomial(mpfr_t result, const tmgo_tm_support *support, const double *coefficients, mpfr_t *t);

/* All monomials up to this degree. */
const tmgo_tm_support *dense_support(tmgo_arena *arena, int variable_count, int degree);

double random_between(tmgo_random *random, double lo, double hi);

/* Mostly moderate; at times whole, zero, huge, tiny or subnormal. */
double random_number(tmgo_random *random);

static inline bool oracle_inside(const mpfr_t x, tmgo_interval range)
{
    return range.lo <= range.hi && mpfr_cmp_d(x, range.lo) >= 0 && mpfr_cmp_d(x, range.hi) <= 0;
}

static inline void lane_polynomial(mpfr_t result, const vtm *model, int lane, mpfr_t *t)
{
    double coefficients[model->support->count];
    for (int i = 0; i < model->support->count; i++)
        coefficients[i] = v_get(model->coefficients[i], lane);
    oracle_polynomial(result, model->support, coefficients, t);
}

/* Full of NaN, so that reading what was never written shows. */
static inline vec *poisoned_vectors(tmgo_arena *arena, size_t count)
{
    vec *vectors = TMGO_ARENA_NEW(arena, vec, count);
    assert_non_null(vectors);
    for (size_t i = 0; i < count; i++)
        vectors[i] = v_set(NAN);
    return vectors;
}

static inline vtm_bounder start_bounder(tmgo_arena *arena, const vtm *model, vec cutoff)
{
    vtm_bounder bounder;
    vtm_bounder_start(&bounder, model, cutoff, poisoned_vectors(arena, tmgo_tm_bounder_scratch_size(model->support)));
    return bounder;
}

static inline void check_between(vec x, double lo, double hi, const char *file, int line)
{
    for (int lane = 0; lane < LANES; lane++)
        if (!(lo <= v_get(x, lane) && v_get(x, lane) <= hi))
            fail_msg("%s:%d: %.17g is not in [%.17g, %.17g]", file, line, v_get(x, lane), lo, hi);
}

#define ASSERT_BETWEEN(x, lo, hi) check_between(x, lo, hi, __FILE__, __LINE__)

/* x holds [least, most], and is at most `slack` wider on each side. */
#define ASSERT_HUGS(x, least, most, slack)                                                                             \
    (ASSERT_BETWEEN((x).lo, (least) - (slack), least), ASSERT_BETWEEN((x).hi, most, (most) + (slack)))

#endif
