/* Taylor coefficients against divided differences of MPFR's values. */
#include "tests/tm/sparse.h"

#include "tm/series.h"

enum { ORDER = 6, PRECISION = 900, STEP_BITS = 90, FUNCTION_COUNT = TMGO_FN_COUNT + 6 };

static tmgo_series_function function_number(int i)
{
    static const int powers[] = {-3, 4, 11};
    static const double exponents[] = {-0.3, 2.5, 3};
    if (i < TMGO_FN_COUNT)
        return (tmgo_series_function){.kind = TMGO_SERIES_NAMED, .name = (tmgo_function)i};
    i -= TMGO_FN_COUNT;
    if (i < 3)
        return (tmgo_series_function){.kind = TMGO_SERIES_POWN, .power = powers[i]};
    return (tmgo_series_function){.kind = TMGO_SERIES_POW, .exponent = {exponents[i - 3], exponents[i - 3]}};
}

/* Each is the exact coefficient at some point less than 2^-87 above x. */
static void difference_quotients(mpfr_t *terms, const tmgo_series_function *f, double x)
{
    mpfr_t point;
    mpfr_init2(point, PRECISION);
    for (int k = 0; k <= ORDER; k++) {
        mpfr_set_si_2exp(point, k, -STEP_BITS, MPFR_RNDN);
        mpfr_add_d(point, point, x, MPFR_RNDN);
        oracle_function(terms[k], f, point);
    }
    for (int k = 1; k <= ORDER; k++) {
        for (int j = ORDER; j >= k; j--) {
            mpfr_sub(terms[j], terms[j], terms[j - 1], MPFR_RNDN);
            mpfr_div_d(terms[j], terms[j], ldexp(k, -STEP_BITS), MPFR_RNDN);
        }
    }
    mpfr_clear(point);
}

static void check_lane(const tmgo_series_function *f, double x, const vinterval *thin, const vinterval *wide, int lane)
{
    mpfr_t terms[ORDER + 1];
    for (int k = 0; k <= ORDER; k++)
        mpfr_init2(terms[k], PRECISION);
    difference_quotients(terms, f, x);
    for (int k = 0; k <= ORDER; k++) {
        tmgo_interval term = vi_get(thin[k], lane);
        assert_true(oracle_inside(terms[k], term));
        assert_true(oracle_inside(terms[k], vi_get(wide[k], lane)));
        assert_true(term.hi - term.lo <= 1e-10 * (1 + fabs(term.hi)));
        mpfr_clear(terms[k]);
    }
}

static void coefficients_are_enclosed_tightly(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int i = 0; i < FUNCTION_COUNT; i++) {
        tmgo_series_function f = function_number(i);
        for (int checked = 0; checked < test_rounds(6);) {
            vec x = v_zero(), above = v_zero();
            for (int lane = 0; lane < LANES; lane++) {
                x = v_put(x, lane, random_between(&random, -3, 3));
                above = v_put(above, lane, nextafter(v_get(x, lane), 4));
            }
            vinterval around = vi_make(x - 0.2, x + 0.1), thin[ORDER + 1], wide[ORDER + 1];
            vtm_series(thin, &f, vi_make(x, above), ORDER);
            vtm_series(wide, &f, around, ORDER);
            for (int lane = 0; lane < LANES; lane++) {
                if (m_get(vtm_series_smooth(&f, around), lane)) {
                    check_lane(&f, v_get(x, lane), thin, wide, lane);
                    checked++;
                }
            }
        }
    }
}

static vinterval remainder_of(tmgo_function name, int order, double centre, double lo, double hi)
{
    tmgo_series_function f = function_number(name);
    vinterval series[ORDER + 1], work[ORDER + 2];
    vtm_series(series, &f, vi_constant(centre, centre), order);
    return vtm_series_remainder(&f, series, order, v_set(centre), vi_constant(lo, hi), work);
}

static void wide_remainders_are_exact(void **state)
{
    (void)state;
    /* Lagrange's form gives [0, 64] and [-3.125, 0]. */
    vinterval reciprocal = remainder_of(TMGO_FN_RECIP, 1, 1, 0.25, 2);
    ASSERT_HUGS(reciprocal, 0, 2.25, 1e-14);
    vinterval root = remainder_of(TMGO_FN_SQRT, 1, 4, 1, 9);
    ASSERT_HUGS(root, -0.25, 0, 1e-14);
}

static void a_centre_across_a_pole_gives_the_whole_line(void **state)
{
    (void)state;
    vinterval remainder = remainder_of(TMGO_FN_RECIP, 3, -1, 1, 2);
    ASSERT_HUGS(remainder, -INFINITY, INFINITY, 0);
}

static int run(void)
{
    const struct CMUnitTest series[] = {
        cmocka_unit_test(coefficients_are_enclosed_tightly),
        cmocka_unit_test(wide_remainders_are_exact),
        cmocka_unit_test(a_centre_across_a_pole_gives_the_whole_line),
    };
    return cmocka_run_group_tests(series, NULL, NULL);
}

const test_suite TMGO_THIS_KERNEL(series_suite) = {run};
