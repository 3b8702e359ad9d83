/* Expressions far from the origin, and the proof that an objective grows there. */
#include "tests/support/formula.h"
#include "tests/support/test.h"

#include "go/growth.h"
#include "model/far.h"
#include "model/model.h"
#include "model/precise.h"

#include <math.h>
#include <stdio.h>
#include <tmgo.h>

enum { N = 3 };

static const char *const FREE[N] = {"x0", "x1", "x2"};

static tmgo_model *read_free(const char *text, int count)
{
    tmgo_model *model;
    assert_int_equal(tmgo_model_read_expression(&model, text, FREE, count, NULL), TMGO_OK);
    return model;
}

/* Returns whether the sign could be told. */
static bool check_sign(tmgo_model *model, const formula *f, int root, const char *text, tmgo_random *random)
{
    int weights[N];
    double x[N], t = ldexp(1, -tmgo_random_below(random, 3));
    tmgo_interval box[N], at[N], range;
    tmgo_far_face face = {weights, tmgo_random_below(random, N), tmgo_random_below(random, 2) ? 1 : -1, box};
    for (int i = 0; i < N; i++) {
        double u = i == face.variable ? face.side : 2 * tmgo_random_unit(random) - 1;
        weights[i] = tmgo_random_below(random, 3) + (i == face.variable);
        x[i] = u / pow(t, weights[i]);
        box[i] = at[i] = i == face.variable ? (tmgo_interval){t, t} : (tmgo_interval){u, u};
    }
    tmgo_walk walk = {0};
    int rewritten = tmgo_far_rewrite(&model->graph, model->objective, &face, &walk);
    tmgo_walk_clear(&walk);
    MPFR_DECL_INIT(value, FORMULA_PRECISION);
    if (rewritten == TMGO_NO_NODE || !formula_value(value, f, root, x) || fabs(mpfr_get_d(value, MPFR_RNDN)) < 1e-40)
        return false;
    tmgo_regularity regularity;
    assert_true(tmgo_precise_range(&range, &regularity, &model->graph, rewritten, at, 200));
    if (regularity == TMGO_NOWHERE_DEFINED || (mpfr_sgn(value) > 0 ? range.hi <= 0 : range.lo >= 0))
        fail_msg("%s is %g at (%g, %g, %g), but its far form is in [%g, %g]", text, mpfr_get_d(value, MPFR_RNDN), x[0],
                 x[1], x[2], range.lo, range.hi);
    return range.lo > 0 || range.hi < 0;
}

static void the_far_form_keeps_the_sign_and_the_domain(void **state)
{
    (void)state;
    static formula f;
    static char text[FORMULA_TEXT_SIZE];
    tmgo_random random = test_random();
    int rounds = test_rounds(1500), told = 0;
    for (int round = 0; round < rounds; round++) {
        f.count = 0;
        int first = formula_grow(&f, &random, FORMULA_WILD, N, 3);
        int root = formula_add(&f, first, formula_grow(&f, &random, FORMULA_SMOOTH, N, 2));
        text[0] = 0;
        formula_print(text, &f, root);
        tmgo_model *model = read_free(text, N);
        told += check_sign(model, &f, root, text, &random);
        tmgo_model_free(model);
    }
    assert_true(3 * told > rounds);
}

static void expect_minimum(const char *text, int count, double minimum)
{
    tmgo_model *model = read_free(text, count);
    tmgo_options *options = tmgo_options_new();
    tmgo_result *result;
    assert_int_equal(tmgo_options_set_threads(options, 1, NULL), TMGO_OK);
    assert_int_equal(tmgo_solve(&result, model, options, NULL), TMGO_OK);
    double lower = tmgo_result_lower(result), upper = tmgo_result_upper(result);
    if (tmgo_result_outcome(result) != TMGO_OPTIMAL || lower > minimum || upper < minimum)
        fail_msg("%s: %s in [%.17g, %.17g]", text, tmgo_outcome_name(tmgo_result_outcome(result)), lower, upper);
    tmgo_result_free(result);
    tmgo_options_free(options);
    tmgo_model_free(model);
}

static void free_variables_get_a_proof(void **state)
{
    (void)state;
    expect_minimum("x0^2 + x1^2 - x0*x1 - 3*x0", 2, -3);
    expect_minimum("x0^2 + x1^2 + x2^2 - x0*x1 - x1*x2 - x0", 3, -0.375);
    expect_minimum("(x0+x1-1)^2 + (x0+2*x1-3)^2 + (x0+3*x1-2)^2", 2, 1.5);
    expect_minimum("x0^4 - 4*x0*x1 + 2*x1^2", 2, -1);
    expect_minimum("x0/(1 + x0^2)", 1, -0.5);
    expect_minimum("x0*exp(x0 + 1)", 1, -1);
    expect_minimum("x0*exp((1 - x0^2 - x1^2)/2)", 2, -1);
    expect_minimum("5*sqrt(x0^2 + 1) - 3*x0", 1, 4);
    expect_minimum("-ln(x0)*exp(1)/x0", 1, -1);
}

/* The objective is 0 or less only at the origin and in a narrow well, which a proof that reached too far in would lose.
 */
static void check_well(double x, double y)
{
    char text[256];
    (void)snprintf(text, sizeof text, "min(x0^2 + x1^2 - x0*x1, 1e6*((x0 + x1 - (%g))^2 + (x0 - x1 - (%g))^2))", x + y,
                   x - y);
    tmgo_model *model = read_free(text, 2);
    tmgo_options options = tmgo_options_default();
    tmgo_problem *problem;
    assert_int_equal(tmgo_problem_new(&problem, model, false, &options, NULL), TMGO_OK);
    tmgo_step_context context = {problem, &options, .threshold = 0};
    tmgo_growth *growth = tmgo_growth_new(&context);
    tmgo_growth_advance(growth, true);
    tmgo_interval box[2] = {problem->outer[0], problem->outer[1]};
    assert_true(tmgo_growth_narrow(growth, box));
    assert_true(tmgo_interval_contains(box[0], x) && tmgo_interval_contains(box[1], y));
    assert_true(box[0].hi <= x * x + y * y && box[1].lo >= -(x * x + y * y));
    tmgo_growth_free(growth);
    tmgo_problem_free(problem);
    tmgo_model_free(model);
}

static void a_distant_well_is_kept(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int round = 0; round < test_rounds(16); round++) {
        double x = floor(pow(10, 4 * tmgo_random_unit(&random))) + 3, y = floor(pow(10, 4 * tmgo_random_unit(&random)));
        check_well(round % 2 ? -x : x, round % 4 < 2 ? -y : y);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_far_form_keeps_the_sign_and_the_domain),
        cmocka_unit_test(free_variables_get_a_proof),
        cmocka_unit_test(a_distant_well_is_kept),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failed;
}
