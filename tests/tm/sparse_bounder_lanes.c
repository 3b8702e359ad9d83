/* The bounders on random polynomials, against their exact values. */
#include "tests/tm/sparse.h"

enum { MAX_VARIABLES = 4, SAMPLES = 8, EXACT_PRECISION = 2600 };

static vtm random_model(tmgo_arena *arena, tmgo_random *random)
{
    int n = 1 + tmgo_random_below(random, MAX_VARIABLES);
    const tmgo_tm_support *support = dense_support(arena, n, 1 + tmgo_random_below(random, n < 3 ? 6 : 4 - n / 4));
    vec *coefficients = TMGO_ARENA_NEW(arena, vec, support->count);
    vinterval remainder = vi_constant(0, 0);
    for (int lane = 0; lane < LANES; lane++) {
        bool wild = tmgo_random_below(random, 8) == 0, convex = tmgo_random_below(random, 2);
        double scale = wild ? 1 : random_number(random), decay = ldexp(1, -tmgo_random_below(random, 8));
        for (int d = 0; d <= support->degree; d++) {
            for (int i = support->start[d]; i < support->start[d + 1]; i++) {
                double x = wild ? random_number(random) : random_between(random, -1, 1) * (d > 2 ? decay : 1);
                if (convex && !wild && d == 2 && support->terms[i].exponent == 2)
                    x = fabs(x) + 0.5;
                coefficients[i] = v_put(coefficients[i], lane, tmgo_random_below(random, 8) ? x * fabs(scale) : 0);
            }
        }
        double lo = tmgo_random_below(random, 2) ? 0 : scale * 1e-3;
        remainder = vi_put(remainder, lane, (tmgo_interval){lo, lo + fabs(scale)});
    }
    return (vtm){support, coefficients, remainder};
}

/* The least function that the model encloses, exactly, and then rounded. */
static double least_value(const vtm *model, int lane, const double *t, mpfr_rnd_t rounding)
{
    mpfr_t value, point[MAX_VARIABLES];
    mpfr_init2(value, EXACT_PRECISION);
    for (int v = 0; v < MAX_VARIABLES; v++) {
        mpfr_init2(point[v], 53);
        mpfr_set_d(point[v], t[v], MPFR_RNDN);
    }
    lane_polynomial(value, model, lane, point);
    mpfr_add_d(value, value, v_get(model->remainder.lo, lane), MPFR_RNDN);
    double rounded = mpfr_get_d(value, rounding);
    mpfr_clear(value);
    for (int v = 0; v < MAX_VARIABLES; v++)
        mpfr_clear(point[v]);
    return rounded;
}

static double into_unit(double t)
{
    return fmin(fmax(t, -1), 1);
}

/* The places where a fault would show: the guess, the corners, and just outside the narrowed box. */
static void sample_point(double *t, const vtm_bounder *bounder, int lane, int sample, tmgo_random *random)
{
    for (int v = 0; v < bounder->first.support->variable_count; v++) {
        tmgo_interval side = vi_get(bounder->box[v], lane);
        double choices[] = {v_get(bounder->point[v], lane), v_get(bounder->point[v], lane),
                            nextafter(side.lo, -2),         nextafter(side.hi, 2),
                            random_between(random, -1, 1),  tmgo_random_below(random, 2) ? 1 : -1};
        t[v] = into_unit(choices[sample == 0 ? 0 : tmgo_random_below(random, 6)]);
    }
}

static void check_point(const vtm_bounder *bounder, int lane, const double *t)
{
    if (least_value(&bounder->first, lane, t, MPFR_RNDU) > v_get(bounder->cutoff, lane))
        return;
    assert_true(v_get(bounder->lower, lane) <= least_value(&bounder->first, lane, t, MPFR_RNDD));
    for (int v = 0; v < bounder->first.support->variable_count; v++)
        assert_true(v_get(bounder->box[v].lo, lane) <= t[v] && t[v] <= v_get(bounder->box[v].hi, lane));
}

/* The cutoff is the value at a witness near the minimizer, which so lies on the very edge of what must be kept. */
static vec choose_cutoff(double (*witness)[MAX_VARIABLES], const vtm_bounder *guessed, tmgo_random *random)
{
    vec cutoff = v_zero();
    for (int lane = 0; lane < LANES; lane++) {
        for (int v = 0; v < guessed->first.support->variable_count; v++) {
            double step = ldexp(random_between(random, -1, 1), -tmgo_random_below(random, 6));
            witness[lane][v] = into_unit(v_get(guessed->point[v], lane) + (tmgo_random_below(random, 2) ? step : 0));
        }
        cutoff = v_put(cutoff, lane, least_value(&guessed->first, lane, witness[lane], MPFR_RNDU));
    }
    return cutoff;
}

static void no_point_below_the_cutoff_is_lost(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int round = 0; round < test_rounds(1200 / LANES); round++) {
        tmgo_arena arena = {0};
        vtm model = random_model(&arena, &random);
        double witness[LANES][MAX_VARIABLES] = {{0}}, t[MAX_VARIABLES] = {0};
        vtm_bounder bounder = start_bounder(&arena, &model, v_set(INFINITY));
        vtm_guess(&bounder);
        bounder = start_bounder(&arena, &model, choose_cutoff(witness, &bounder, &random));
        for (int call = tmgo_random_below(&random, 3); call >= 0; call--)
            (tmgo_random_below(&random, 2) ? vtm_ldb : vtm_qfb)(&bounder);
        for (int lane = 0; lane < LANES; lane++) {
            check_point(&bounder, lane, witness[lane]);
            for (int sample = 0; sample < SAMPLES; sample++) {
                sample_point(t, &bounder, lane, sample, &random);
                check_point(&bounder, lane, t);
            }
        }
        tmgo_arena_clear(&arena);
    }
}

static void bounds_without_a_cutoff_hold(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int round = 0; round < test_rounds(800 / LANES); round++) {
        tmgo_arena arena = {0};
        vtm model = random_model(&arena, &random);
        vtm_bounder bounder = start_bounder(&arena, &model, v_set(INFINITY));
        if (round % 2)
            vtm_qfb(&bounder);
        vec lower = round % 2 ? bounder.lower : vtm_ldb_minimum(&bounder);
        double t[MAX_VARIABLES] = {0};
        for (int sample = 0; sample < 3 * LANES; sample++) {
            sample_point(t, &bounder, sample % LANES, sample / LANES, &random);
            assert_true(v_get(lower, sample % LANES) <= least_value(&model, sample % LANES, t, MPFR_RNDD));
        }
        tmgo_arena_clear(&arena);
    }
}

static vtm univariate(tmgo_arena *arena, int degree, const double *values)
{
    vec *coefficients = TMGO_ARENA_NEW(arena, vec, degree + 1);
    for (int i = 0; i <= degree; i++)
        coefficients[i] = v_set(values[i]);
    return (vtm){dense_support(arena, 1, degree), coefficients, vi_constant(0, 0)};
}

static void the_plain_bound_knows_parabolas_and_even_powers(void **state)
{
    (void)state;
    tmgo_arena arena = {0};
    vtm model = univariate(&arena, 4, (double[]){1, -2, 4, 0, 3});
    vinterval range = vtm_range(&model), rest = vtm_affine(&model);
    ASSERT_HUGS(range, 0.75, 10, 1e-14);
    ASSERT_HUGS(rest, 1, 8, 1e-14);
    tmgo_arena_clear(&arena);
}

/* 4 t + t^2 - t^3 + t^5 rises from -3, where the plain bound is -5. */
static void ldb_closes_in_on_a_corner(void **state)
{
    (void)state;
    tmgo_arena arena = {0};
    vtm model = univariate(&arena, 5, (double[]){0, 4, 1, -1, 0, 1});
    vtm_bounder bounder = start_bounder(&arena, &model, v_set(INFINITY));
    ASSERT_BETWEEN(bounder.lower, -5.01, -5);
    ASSERT_BETWEEN(vtm_ldb_minimum(&bounder), -3 - 1e-12, -3);
    bounder = start_bounder(&arena, &model, v_set(-3.01));
    vtm_ldb(&bounder);
    ASSERT_BETWEEN(bounder.lower, -3.009, INFINITY);
    tmgo_arena_clear(&arena);
}

static void nonlinearity_is_shared_by_exponent(void **state)
{
    (void)state;
    tmgo_arena arena = {0};
    int place[6], exponents[] = {2, 1, 1, 1, 2, 0, 1, 0, 0, 1, 0, 0};
    double values[] = {-6, 1, 10, 100, 100, 100};
    vec coefficients[6], shares[] = {v_zero(), v_zero()};
    vtm model = {tmgo_tm_support_from_exponents(&arena, place, 2, 6, exponents), coefficients, vi_constant(0, 0)};
    for (int i = 0; i < 6; i++)
        coefficients[place[i]] = v_set(values[i]);
    vtm_add_nonlinearity(shares, &model, 2);
    ASSERT_BETWEEN(shares[0], 14.49, 14.51);
    vtm_add_nonlinearity(shares, &model, 3);
    ASSERT_BETWEEN(shares[1], 4.49, 4.51);
    tmgo_arena_clear(&arena);
}

static int run(void)
{
    const struct CMUnitTest bounders[] = {
        cmocka_unit_test(no_point_below_the_cutoff_is_lost),
        cmocka_unit_test(bounds_without_a_cutoff_hold),
        cmocka_unit_test(the_plain_bound_knows_parabolas_and_even_powers),
        cmocka_unit_test(ldb_closes_in_on_a_corner),
        cmocka_unit_test(nonlinearity_is_shared_by_exponent),
    };
    return cmocka_run_group_tests(bounders, NULL, NULL);
}

const test_suite TMGO_THIS_KERNEL(bounder_suite) = {run};
