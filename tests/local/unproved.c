/* The searches by values alone, through their public calls. */
#include "local/dense.h"
#include "tests/local/near.h"
#include "tests/local/two_models.h"

#include <fenv.h>

static const double PI = 3.141592653589793;

typedef struct sampled {
    int size;
    double lower[MOST_DESIGNS], upper[MOST_DESIGNS];
    double (*function)(const double *x);
    int stop_after; /* 0 for never */
    int count;
    double best, points[MOST_RUNS][MOST_DESIGNS];
} sampled;

/* Also checks what every search promises: points in the box, and none twice. */
static int sample(void *context, double *results, const double *points, int count)
{
    sampled *self = context;
    for (int k = 0; k < count; k++) {
        const double *x = points + k * self->size;
        assert_true(isnan(results[k]));
        for (int i = 0; i < self->size; i++)
            assert_true(x[i] >= self->lower[i] && x[i] <= self->upper[i]);
        for (int earlier = 0; earlier < self->count; earlier++)
            assert_true(memcmp(self->points[earlier], x, self->size * sizeof *x) != 0);
        dense_copy(self->size, self->points[self->count++], x);
        results[k] = self->function(x);
        self->best = self->count == 1 ? results[k] : fmin(self->best, results[k]);
    }
    return self->stop_after > 0 && self->count >= self->stop_after;
}

static tmgo_blackbox *search_for(const sampled *problem)
{
    tmgo_blackbox *search = NULL;
    assert_int_equal(tmgo_blackbox_new(&search, problem->size, problem->lower, problem->upper, NULL), TMGO_OK);
    return search;
}

/* Returns the value found, and frees the search. */
static double finish(tmgo_blackbox *search, sampled *problem)
{
    problem->count = 0;
    assert_int_equal(tmgo_blackbox_minimize(search, sample, problem, NULL), TMGO_OK);
    assert_int_equal(tmgo_blackbox_evaluations(search), problem->count);
    assert_in_range(problem->count, 1, 100 * problem->size);
    double value = tmgo_blackbox_value(search);
    assert_true(value == problem->best && value == problem->function(tmgo_blackbox_point(search)));
    tmgo_blackbox_free(search);
    return value;
}

static double ripple(const double *x)
{
    return x[0] * x[0] + 0.1 * sin(15 * PI * x[0]);
}

static void filtering_steps_over_the_ripples(void **state)
{
    (void)state;
    static sampled problem = {1, {-1}, {1}, ripple, .count = 0};
    for (int variant = 0; variant < 4; variant++) {
        tmgo_blackbox *search = search_for(&problem);
        assert_int_equal(tmgo_blackbox_set_start(search, &(double){-0.95}, NULL), TMGO_OK);
        assert_int_equal(tmgo_blackbox_set_update(search, (tmgo_blackbox_update)(variant % 2), NULL), TMGO_OK);
        if (variant >= 2)
            assert_int_equal(tmgo_blackbox_set_direct_budget(search, 0, NULL), TMGO_OK);
        assert_near(finish(search, &problem), -0.0988988067582741, 1e-9);
        assert_true(problem.points[0][0] == -0.95);
    }
}

static double valley(const double *x)
{
    return 30 * pow(x[0] + x[1] - 0.7, 2) + pow(x[0] - x[1] - 0.1, 2) + pow(x[2] - 2, 2) + x[3];
}

static void both_updates_follow_a_valley_to_a_face(void **state)
{
    (void)state;
    static sampled problem = {4, {-1, -1, 0, 0.1}, {1, 2, 1, 0.1}, valley, .count = 0};
    for (int update = 0; update < 2; update++) {
        tmgo_blackbox *search = search_for(&problem);
        assert_int_equal(tmgo_blackbox_set_update(search, (tmgo_blackbox_update)update, NULL), TMGO_OK);
        assert_near(finish(search, &problem), 1.1, 1e-9);
    }
}

static double island(const double *x)
{
    return hypot(x[0] - 0.8, x[1] - 0.2) > 0.1 ? NAN : pow(x[0] - 0.83, 2) + pow(x[1] - 0.17, 2);
}

static double two_wells(const double *x)
{
    return fmin(hypot(x[0] - 0.45, x[1] - 0.55), 3 * hypot(x[0] - 0.87, x[1] - 0.13) - 0.2);
}

static void direct_finds_an_island_and_a_distant_well(void **state)
{
    (void)state;
    static sampled problem = {2, {0, 0}, {1, 1}, island, .count = 0};
    assert_near(finish(search_for(&problem), &problem), 0, 1e-10);
    problem.function = two_wells;
    assert_near(finish(search_for(&problem), &problem), -0.2, 1e-3);
}

static double behind_a_wall(const double *x)
{
    double gap = (x[0] - 0.3) - 2 * (x[1] - 0.4);
    return gap < 0 ? NAN : gap + pow(x[0] - 0.3, 2) + pow(x[1] - 0.4, 2);
}

static void the_search_slides_along_a_hidden_constraint(void **state)
{
    (void)state;
    static sampled problem = {2, {-2, -2}, {3, 3}, behind_a_wall, .count = 0};
    assert_near(finish(search_for(&problem), &problem), 0, 1e-4);
}

static double nowhere(const double *x)
{
    return x[0] > 0 ? NAN : -INFINITY;
}

static void searches_end_for_each_reason(void **state)
{
    (void)state;
    static sampled problem = {1, {-1}, {1}, nowhere, .count = 0};
    tmgo_blackbox *search = search_for(&problem);
    assert_int_equal(tmgo_blackbox_minimize(search, sample, &problem, NULL), TMGO_OK);
    assert_int_equal(tmgo_blackbox_result(search), TMGO_BLACKBOX_BUDGET);
    assert_null(tmgo_blackbox_point(search));
    assert_int_equal(problem.count, 100);

    problem = (sampled){1, {-1}, {1}, ripple, .stop_after = 1};
    assert_int_equal(tmgo_blackbox_minimize(search, sample, &problem, NULL), TMGO_OK);
    assert_int_equal(tmgo_blackbox_result(search), TMGO_BLACKBOX_STOPPED);
    assert_int_equal(problem.count, 1);

    problem.count = problem.stop_after = 0;
    assert_int_equal(tmgo_blackbox_set_restarts(search, 0, NULL), TMGO_OK);
    assert_int_equal(tmgo_blackbox_set_min_scale(search, 0.01, NULL), TMGO_OK);
    fesetround(FE_UPWARD);
    assert_int_equal(tmgo_blackbox_minimize(search, sample, &problem, NULL), TMGO_OK);
    assert_int_equal(fegetround(), FE_UPWARD);
    fesetround(FE_TONEAREST);
    assert_int_equal(tmgo_blackbox_result(search), TMGO_BLACKBOX_SETTLED);
    tmgo_blackbox_free(search);
}

static double huge_slope(const double *x)
{
    return x[0];
}

static void the_widest_box_does_not_overflow(void **state)
{
    (void)state;
    static sampled problem = {1, {-1.7e308}, {1.7e308}, huge_slope, .count = 0};
    assert_true(finish(search_for(&problem), &problem) == -1.7e308);
}

static void bad_settings_are_refused(void **state)
{
    (void)state;
    tmgo_blackbox *search = NULL;
    tmgo_surrogate *mapping = NULL;
    const double zero = 0, one = 1, infinity = INFINITY;
    assert_int_equal(tmgo_blackbox_new(&search, 1, &one, &zero, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_blackbox_new(&search, 1, &zero, &infinity, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_blackbox_new(&search, 0, &zero, &one, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_blackbox_new(&search, 1, &zero, &one, NULL), TMGO_OK);
    assert_int_equal(tmgo_blackbox_set_start(search, &infinity, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_blackbox_set_budget(search, 0, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_blackbox_set_min_scale(search, NAN, NULL), TMGO_BAD_INPUT);
    tmgo_blackbox_free(search);
    assert_int_equal(tmgo_surrogate_new(&mapping, 1, &zero, &one, 0, 0, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_surrogate_new(&mapping, 1, &zero, &one, 1, 2000, NULL), TMGO_TOO_LARGE);
    assert_int_equal(tmgo_surrogate_new(&mapping, 1, &zero, &one, 1, 0, NULL), TMGO_OK);
    assert_int_equal(tmgo_surrogate_set_target(mapping, &infinity, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_surrogate_set_tolerance(mapping, 0, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_surrogate_set_cheap_constraints(mapping, -1, 0, NULL), TMGO_BAD_INPUT);
    tmgo_surrogate_free(mapping);
}

static trail mapped, reference;

static void assert_finds_optimum(const two_models *problem, bool trust_region)
{
    follow_mapping(&mapped, problem, trust_region);
    follow_sqp(&reference, problem, mapped.points[0]);
    assert_true(mapped.converged && reference.converged);
    assert_near(distance_between(problem, mapped.result, reference.result), 0, 2e-4);
}

static void each_form_needs_half_the_runs_of_sqp(void **state)
{
    (void)state;
    const two_models *const problems[] = {&pendulum, &cooling_fin, &cantilever};
    for (int run = 0; run < 6; run++) {
        assert_finds_optimum(problems[run / 2], run % 2);
        assert_in_range(2 * mapped.count, 1, runs_to_reach(&reference, reference.result));
    }
}

static void only_the_trust_region_passes_a_fold(void **state)
{
    (void)state;
    assert_finds_optimum(&twin_decay, true);
    follow_mapping(&mapped, &twin_decay, false);
    assert_false(mapped.converged);
}

/* With a bound held and the target missed, an update of the target alone would stop at another point. */
static void the_optimum_on_a_face_is_the_fine_one(void **state)
{
    (void)state;
    two_models problem = pendulum;
    problem.upper[0] = 1.5;
    problem.lower[3] = problem.upper[3] = -0.7;
    follow_mapping(&mapped, &problem, true);
    problem.lower[3] = -0.7 - 1e-9;
    follow_sqp(&reference, &problem, mapped.result);
    assert_true(mapped.converged && mapped.result[0] == 1.5 && mapped.result[3] == -0.7);
    for (int i = 1; i < 3; i++)
        assert_near(mapped.result[i], reference.result[i], 1e-4);
}

static bool settles_at_an_optimum(const two_models *problem)
{
    follow_mapping(&mapped, problem, true);
    follow_sqp(&reference, problem, mapped.result);
    return mapped.converged && distance_between(problem, mapped.result, reference.result) < 1e-3;
}

static void random_fits_settle_at_fine_optima(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    int rounds = test_rounds(20), found = 0;
    for (int round = 0; round < rounds; round++) {
        two_models problem = twin_decay;
        double x[] = {0.1 + 2.9 * tmgo_random_unit(&random), 0.1 + 2.9 * tmgo_random_unit(&random)};
        problem.fine(problem.target, x);
        for (int i = 0; i < problem.responses; i++)
            problem.target[i] += 0.4 * tmgo_random_unit(&random) - 0.2;
        found += settles_at_an_optimum(&problem);
    }
    assert_in_range(found, rounds * 85 / 100, rounds);
}

/* A bent response within two ellipsoids, which the coarse model takes for straight and round. */
static double centres[2][3], warps[3][4];

static void between_ellipsoids(double *outputs, const double *x, double detail)
{
    for (int i = 0; i < 3; i++)
        outputs[i] = x[i] + 0.2 * detail * sin(2 * x[(i + 1) % 3] + warps[i][3]);
    outputs[3] = x[0] * x[1] * (1 + 0.3 * detail);
    for (int k = 0; k < 2; k++) {
        outputs[4 + k] = 0.9 + 0.1 * detail;
        for (int i = 0; i < 3; i++)
            outputs[4 + k] -=
                (1 + 0.3 * detail * warps[k][i]) * pow(x[i] - centres[k][i] - 0.15 * detail * warps[2][i], 2);
    }
}

static void fine_ellipsoids(double *outputs, const double *x)
{
    between_ellipsoids(outputs, x, 1);
}

static void coarse_ellipsoids(double *outputs, const double *x)
{
    between_ellipsoids(outputs, x, 0);
}

static void random_constrained_fits_settle_at_fine_optima(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    int rounds = test_rounds(20), found = 0;
    for (int round = 0; round < rounds; round++) {
        two_models problem = {"ellipsoids", 3, 4, 2, fine_ellipsoids, coarse_ellipsoids, {-2, -2, -2}, {2, 2, 2}, {0}};
        for (int i = 0; i < 12; i++) {
            centres[i % 2][i % 3] = 0.8 * tmgo_random_unit(&random) - 0.4;
            warps[i % 3][i % 4] = 2 * tmgo_random_unit(&random) - 1;
            problem.target[i % 4] = 4 * tmgo_random_unit(&random) - 2;
        }
        found += settles_at_an_optimum(&problem);
    }
    assert_in_range(found, rounds * 85 / 100, rounds);
}

/* It fails around the coarse optimum. */
static void fragile_pendulum(double *angles, const double *x)
{
    pendulum.fine(angles, x);
    if (distance_between(&pendulum, x, reference.points[0]) < 1e-3)
        angles[3] = NAN;
}

static void mapping_steps_round_failures(void **state)
{
    (void)state;
    assert_finds_optimum(&pendulum, true);
    two_models problem = pendulum;
    problem.fine = fragile_pendulum;
    follow_mapping(&mapped, &problem, true);
    assert_near(distance_between(&problem, mapped.result, reference.result), 0, 1e-4);
}

static void impossible_constraints_are_reported(void **state)
{
    (void)state;
    two_models problem = cantilever;
    dense_fill(problem.size, problem.upper, 1.5);
    follow_mapping(&mapped, &problem, true);
    assert_false(mapped.converged);
    assert_near(distance_between(&problem, mapped.result, problem.upper), 0, 1e-2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(filtering_steps_over_the_ripples),
        cmocka_unit_test(both_updates_follow_a_valley_to_a_face),
        cmocka_unit_test(direct_finds_an_island_and_a_distant_well),
        cmocka_unit_test(the_search_slides_along_a_hidden_constraint),
        cmocka_unit_test(searches_end_for_each_reason),
        cmocka_unit_test(the_widest_box_does_not_overflow),
        cmocka_unit_test(bad_settings_are_refused),
        cmocka_unit_test(each_form_needs_half_the_runs_of_sqp),
        cmocka_unit_test(only_the_trust_region_passes_a_fold),
        cmocka_unit_test(the_optimum_on_a_face_is_the_fine_one),
        cmocka_unit_test(random_fits_settle_at_fine_optima),
        cmocka_unit_test(random_constrained_fits_settle_at_fine_optima),
        cmocka_unit_test(mapping_steps_round_failures),
        cmocka_unit_test(impossible_constraints_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
