/* Integrals against closed forms, and against MPFR by the fundamental theorem of calculus. */
#include "tests/go/known_integrals.h"
#include "tests/support/formula.h"
#include "tests/support/run.h"

#include "go/integral/sum.h"
#include "model/model.h"
#include "model/walk.h"

#include <fenv.h>

static double gap_of(const tmgo_result *result)
{
    return tmgo_result_upper(result) - tmgo_result_lower(result);
}

/* `order` may be 0. */
static tmgo_result *checked(const known_integral *known, int order, tmgo_outcome outcome, tmgo_coverage *coverage)
{
    tmgo_options *options = tmgo_options_new();
    tmgo_options_set_threads(options, 1, NULL);
    if (order > 0)
        tmgo_options_set_order(options, order, NULL);
    tmgo_result *result = integrate_known(known, options, coverage);
    tmgo_options_free(options);
    assert_non_null(result);
    if (tmgo_result_outcome(result) != outcome || (known->value && !holds_known_value(result, known)))
        fail_msg("%s: %s in [%.17g, %.17g]", known->formula, tmgo_outcome_name(tmgo_result_outcome(result)),
                 tmgo_result_lower(result), tmgo_result_upper(result));
    assert_true(outcome != TMGO_OPTIMAL || gap_of(result) <= known->tolerance);
    return result;
}

/* The benchmark takes the dear ones to their full tolerance. */
static void closed_forms(void **state)
{
    (void)state;
    for (int index = 0; index < KNOWN_INTEGRAL_COUNT; index++) {
        known_integral known = KNOWN_INTEGRALS[index];
        bool dear = known_dimension(&known) > 2 || known.tolerance > 1e-5;
        known.tolerance *= dear ? 1000 : 1;
        tmgo_result_free(checked(&known, dear ? 7 : 0, TMGO_OPTIMAL, NULL));
        known.tolerance = 0.05;
        if (known_dimension(&known) < 3)
            tmgo_result_free(checked(&known, 1 + index % 3, TMGO_OPTIMAL, NULL));
    }
}

/* Near 1e15 the doubles are an eighth apart, so the ends and the centres of pieces are all visibly rounded. */
static void ends_that_are_not_doubles(void **state)
{
    (void)state;
    static const known_integral cases[] = {
        {"x-1e15", {"x=1000000000000000.3:1000000000000002.2"}, 0, "2.375"},
        {"exp(y)*0+(x-1e15)^2", {"x=1000000000000000:1000000000000000.375", "y=0:1"}, 0, "0.017578125"},
        {"1+0*sqrt(x)", {"x=1000000000000000.01:1000000000000000.02"}, 0, "0.01"},
        {"x", {"x=0:1", "unused=1000000000000000.3:1000000000000002.2"}, 0, "0.95"},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        tmgo_result *result = checked(&cases[index], 0, TMGO_STALLED, NULL);
        assert_true(gap_of(result) < 1);
        tmgo_result_free(result);
    }
    known_integral one_piece = {"x-1e15", {"x=1000000000000000:1000000000000000.375"}, 1, "0.0703125"};
    tmgo_result_free(checked(&one_piece, 0, TMGO_OPTIMAL, NULL));
    tmgo_result_free(checked(&(known_integral){"3", {"x=0:0.1", "y=1:2"}, 1e-15, "0.3"}, 0, TMGO_OPTIMAL, NULL));
    tmgo_result_free(checked(&(known_integral){"exp(x*y)", {"x=1:1", "y=1:2"}, 0, "0"}, 0, TMGO_OPTIMAL, NULL));
}

static void check_stall(known_integral known, const char *reason, double least_lower, double most_upper)
{
    tmgo_result *result = checked(&known, 0, TMGO_STALLED, NULL);
    assert_contains(tmgo_result_reason(result), reason);
    assert_true(tmgo_result_lower(result) >= least_lower && tmgo_result_upper(result) <= most_upper);
    tmgo_result_free(result);
}

static void stalls_give_true_bounds_and_a_reason(void **state)
{
    (void)state;
    check_stall((known_integral){"1/sqrt(x)", {"x=0:1"}, 1e-6, "2"}, "seems unbounded", 1.99999, INFINITY);
    check_stall((known_integral){"ln(x)*exp(0*y)", {"x=0:1", "y=0:1"}, 1e-6, "-1"}, "unbounded", -INFINITY, -0.99999);
    check_stall((known_integral){"exp(-x^2)", {"x"}, 1e-6, "1.772453850905516027298167"}, "box is unbounded", 1.77245,
                INFINITY);
    check_stall((known_integral){"sin(x)", {"x=0:pi"}, 0, "2"}, "rounding", 2 - 1e-14, 2 + 1e-14);
    check_stall((known_integral){"x*[1,2]", {"x=0:1"}, 1e-6, "0.5"}, "interval constants", 0.4, 1.1);
    check_stall((known_integral){"x*[1,2]", {"x=0:1"}, 1e-6, "1"}, "interval constants", 0.4, 1.1);
    check_stall((known_integral){"sqrt(x)", {"x=-2:-1"}, 1e-6, "0"}, "undefined", 0, 0);
}

/* A pole is not a removable singularity, and an odd integrand does not cancel on an unbounded box. */
static void integrals_that_do_not_exist(void **state)
{
    (void)state;
    static const known_integral cases[] = {{"1/x", {"x=-1:1"}, 1e-6, NULL},
                                           {"sin(x)/x^2", {"x=-1:2"}, 1e-6, NULL},
                                           {"x", {"x"}, 1e-6, NULL},
                                           {"x", {"x=-1:1", "y"}, 1e-6, NULL}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        tmgo_result *result = checked(&cases[index], 0, TMGO_STALLED, NULL);
        assert_true(tmgo_result_lower(result) == -INFINITY && tmgo_result_upper(result) == INFINITY);
        tmgo_result_free(result);
    }
}

/* Both operands vanish at 0, but the derivative of the first says nothing past its jump. The value is ln 4.5. */
static void limits_need_smooth_operands(void **state)
{
    (void)state;
    known_integral known = {"floor(x)/x", {"x=0:3"}, 1e-9, "1.504077396776274073373258"};
    tmgo_result_free(checked(&known, 0, TMGO_OPTIMAL, NULL));
}

static void coverage_is_reported(void **state)
{
    (void)state;
    static const known_integral cases[] = {{"max(0,1-x^2)*3", {"x"}, 1e-9, "4"},
                                           {"abs(x)/x", {"x=1e-3:2"}, 1e-9, "1.999"},
                                           {"ln(x)/(x-1)*(x-1)*x", {"x=0.5:1"}, 1e-6, NULL},
                                           {"3*sqrt(x)+1", {"x=-2:1"}, 1e-9, "3"}};
    static const tmgo_coverage expected[] = {TMGO_COVERS_BOX, TMGO_COVERS_BOX, TMGO_COVERS_UNKNOWN, TMGO_COVERS_PART};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        tmgo_coverage coverage;
        tmgo_result_free(checked(&cases[index], 0, TMGO_OPTIMAL, &coverage));
        assert_int_equal(coverage, expected[index]);
    }
}

/* The integral of the mixed derivative of f is the alternating sum of f over the box's corners. */
static void sum_corners(mpfr_t sum, const formula *f, int root, const tmgo_interval *box, int dimension)
{
    mpfr_t value;
    mpfr_init2(value, FORMULA_PRECISION);
    mpfr_set_zero(sum, 1);
    for (int corner = 0; corner < 1 << dimension; corner++) {
        double point[] = {corner & 1 ? box[0].lo : box[0].hi, corner & 2 ? box[1].lo : box[1].hi};
        assert_true(formula_value(value, f, root, point));
        (corner == 1 || corner == 2 ? mpfr_sub : mpfr_add)(sum, sum, value, MPFR_RNDN);
    }
    mpfr_clear(value);
}

static tmgo_model *mixed_derivative(const char *text, const tmgo_interval *box, int dimension)
{
    char ranges[2][64];
    for (int i = 0; i < 2; i++)
        snprintf(ranges[i], sizeof ranges[i], "x%d=%.6f:%.6f", i, box[i].lo, box[i].hi);
    tmgo_model *model;
    assert_int_equal(tmgo_model_read_expression(&model, text, (const char *[]){ranges[0], ranges[1]}, dimension, NULL),
                     TMGO_OK);
    for (int i = 0, gradient[2]; i < dimension; i++) {
        tmgo_graph_gradient(&model->graph, gradient, dimension, model->objective, NULL);
        model->objective = gradient[i];
    }
    return model;
}

/* Allows for the oracle's own rounding, which matters only where the integral is exactly a double. */
static bool is_past(const mpfr_t exact, double bound, int direction)
{
    MPFR_DECL_INIT(excess, 53);
    mpfr_sub_d(excess, exact, bound, MPFR_RNDN);
    return !(direction * mpfr_get_d(excess, MPFR_RNDN) <= 1e-70);
}

static int stop_after_some(const tmgo_result *so_far, void *context)
{
    (void)context;
    return tmgo_result_boxes(so_far) > 2000;
}

static void random_derivatives(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    tmgo_options *options = tmgo_options_new();
    tmgo_options_set_threads(options, 1, NULL);
    tmgo_options_set_monitor(options, stop_after_some, NULL);
    mpfr_t exact;
    mpfr_init2(exact, FORMULA_PRECISION);
    int rounds = test_rounds(120), closed = 0;
    for (int round = 0; round < rounds; round++) {
        static char text[FORMULA_TEXT_SIZE];
        formula f = {0};
        int dimension = 1 + round % 2, root = formula_grow(&f, &random, FORMULA_SMOOTH, dimension, 4);
        text[0] = '\0';
        formula_print(text, &f, root);
        tmgo_interval box[2];
        for (int i = 0; i < 2; i++) {
            box[i].lo = tmgo_random_below(&random, 256) / 64.0 - 2.5;
            box[i].hi = box[i].lo + (1 + tmgo_random_below(&random, 96)) / 64.0;
        }
        int order = 1 + tmgo_random_below(&random, 10);
        tmgo_options_set_order(options, order, NULL);
        tmgo_options_set_rel_tol(options, pow(10, -order), NULL);
        tmgo_options_set_abs_tol(options, pow(10, -order), NULL);
        tmgo_model *model = mixed_derivative(text, box, dimension);
        tmgo_result *result;
        assert_int_equal(tmgo_integrate(&result, NULL, model, options, NULL), TMGO_OK);
        sum_corners(exact, &f, root, box, dimension);
        if (is_past(exact, tmgo_result_lower(result), -1) || is_past(exact, tmgo_result_upper(result), 1))
            fail_msg("%s at order %d: %.17g is outside [%.17g, %.17g]", text, order, mpfr_get_d(exact, MPFR_RNDN),
                     tmgo_result_lower(result), tmgo_result_upper(result));
        closed += tmgo_result_outcome(result) == TMGO_OPTIMAL;
        tmgo_result_free(result);
        tmgo_model_free(model);
    }
    assert_true(closed >= 0.85 * rounds);
    mpfr_clear(exact);
    tmgo_options_free(options);
}

static void long_sums_are_tight_and_survive_overflow(void **state)
{
    (void)state;
    tmgo_sum sum = {0};
    tmgo_sum_add(&sum, vi_point(1));
    for (int term = 0; term < 1 << 12; term++)
        tmgo_sum_add(&sum, vi_point(0x1p-62));
    assert_true(tmgo_sum_value(&sum).lo == 1 + 0x1p-50 && tmgo_sum_value(&sum).hi == 1 + 0x1p-50);
    tmgo_sum_add(&sum, vi_point(DBL_MAX));
    tmgo_sum_add(&sum, vi_point(DBL_MAX));
    assert_true(tmgo_sum_value(&sum).lo == DBL_MAX && tmgo_sum_value(&sum).hi == INFINITY);
}

static int stop_at_once(const tmgo_result *so_far, void *known)
{
    assert_true(holds_known_value(so_far, known));
    return 1;
}

static void stopping_early_keeps_the_bounds(void **state)
{
    (void)state;
    known_integral known = {"floor(x+y)", {"x=0:1", "y=0:1"}, 1e-12, "0.5"};
    for (int way = 0; way < 3; way++) {
        tmgo_options *options = tmgo_options_new();
        if (way == 0)
            tmgo_options_set_time_limit(options, 0, NULL);
        else if (way == 1)
            tmgo_options_set_memory_limit(options, 1 << 20, NULL);
        else
            tmgo_options_set_monitor(options, stop_at_once, &known);
        tmgo_options_set_threads(options, 1, NULL);
        tmgo_result *result = integrate_known(&known, options, NULL);
        assert_int_equal(tmgo_result_outcome(result), way == 2 ? TMGO_INTERRUPTED : TMGO_LIMIT);
        assert_true(holds_known_value(result, &known) && tmgo_result_reason(result));
        tmgo_result_free(result);
        tmgo_options_free(options);
    }
}

static void threads_and_rounding_mode_change_nothing(void **state)
{
    (void)state;
    known_integral known = {"exp(-x^2-y^2)", {"x=-5:5", "y=-5:5"}, 1e-8, NULL};
    tmgo_result *alone = checked(&known, 0, TMGO_OPTIMAL, NULL);
    tmgo_options *options = tmgo_options_new();
    tmgo_options_set_threads(options, 3, NULL);
    fesetround(FE_DOWNWARD);
    tmgo_result *together = integrate_known(&known, options, NULL);
    assert_int_equal(fegetround(), FE_DOWNWARD);
    fesetround(FE_TONEAREST);
    assert_true(tmgo_result_lower(alone) == tmgo_result_lower(together));
    assert_true(tmgo_result_upper(alone) == tmgo_result_upper(together));
    tmgo_result_free(alone);
    tmgo_result_free(together);
    tmgo_options_free(options);
}

static void command(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("integrate", test_source_path("examples/oscillating.bch").text, "--abs-tol", "1e-9",
                            "--rel-tol", "0", "--json");
    assert_int_equal(run.status, 0);
    assert_string_equal(test_member(run.json, "status"), "optimal");
    assert_string_equal(test_member(run.json, "defined_on"), "box");
    assert_bounds_hold(run.json, "0.3474001726572478078795122");
    test_run_free(&run);

    run = RUN_TMGO("integrate", "-e", "1/sqrt(x)", "x=-1:1");
    assert_int_equal(run.status, 1);
    assert_contains(run.out, "stalled: the integrand seems unbounded");
    assert_contains(run.out, ", inf]");
    assert_contains(run.out, "not the whole box");
    test_run_free(&run);
    assert_refused(RUN_TMGO("integrate", test_source_path("examples/fields/magnet.bch").text), "no objective");
}

static void constraints_are_refused(void **state)
{
    (void)state;
    static const char text[] = "variables x in [0, 1]; minimize x; constraints x <= 0.5; end";
    tmgo_model *model;
    tmgo_result *result;
    assert_int_equal(tmgo_model_read_buffer(&model, text, sizeof text - 1, "cut.bch", NULL), TMGO_OK);
    assert_int_equal(tmgo_integrate(&result, NULL, model, NULL, NULL), TMGO_UNSUPPORTED);
    assert_null(result);
    tmgo_model_free(model);
}

/* As for a solve, a NULL model is one that there was no memory to make. */
static void a_missing_model_is_an_error(void **state)
{
    (void)state;
    tmgo_result *result;
    assert_int_equal(tmgo_integrate(&result, NULL, NULL, NULL, NULL), TMGO_NO_MEMORY);
    assert_null(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closed_forms),
        cmocka_unit_test(ends_that_are_not_doubles),
        cmocka_unit_test(stalls_give_true_bounds_and_a_reason),
        cmocka_unit_test(integrals_that_do_not_exist),
        cmocka_unit_test(limits_need_smooth_operands),
        cmocka_unit_test(coverage_is_reported),
        cmocka_unit_test(random_derivatives),
        cmocka_unit_test(long_sums_are_tight_and_survive_overflow),
        cmocka_unit_test(stopping_early_keeps_the_bounds),
        cmocka_unit_test(threads_and_rounding_mode_change_nothing),
        cmocka_unit_test(command),
        cmocka_unit_test(constraints_are_refused),
        cmocka_unit_test(a_missing_model_is_an_error),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failed;
}
