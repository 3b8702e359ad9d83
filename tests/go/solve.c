/* The solver through its public interface, on problems with known answers. */
#include "tests/support/test.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <tmgo.h>

static tmgo_model *read_text(const char *text)
{
    tmgo_model *model;
    tmgo_error *error = NULL;
    if (tmgo_model_read_buffer(&model, text, strlen(text), "test", &error) != TMGO_OK)
        fail_msg("%s", tmgo_error_message(error));
    return model;
}

static tmgo_options *one_thread(void)
{
    tmgo_options *options = tmgo_options_new();
    assert_int_equal(tmgo_options_set_threads(options, 1, NULL), TMGO_OK);
    return options;
}

/* Frees the options. */
static tmgo_result *solve(const char *text, tmgo_options *options)
{
    tmgo_model *model = read_text(text);
    tmgo_result *result;
    assert_int_equal(tmgo_solve(&result, model, options, NULL), TMGO_OK);
    tmgo_model_free(model);
    tmgo_options_free(options);
    return result;
}

/* The optimum lies in [least, most]. Frees the result. */
static void expect(tmgo_result *result, tmgo_outcome outcome, double least, double most, const char *text)
{
    double lower = tmgo_result_lower(result), upper = tmgo_result_upper(result);
    if (tmgo_result_outcome(result) != outcome || !(lower <= least && most <= upper))
        fail_msg("%s\n%s in [%.17g, %.17g]", text, tmgo_outcome_name(tmgo_result_outcome(result)), lower, upper);
    if (outcome == TMGO_OPTIMAL)
        assert_true(upper - lower <= 1e-6 * fmax(1, fmax(fabs(lower), fabs(upper))));
    assert_true((tmgo_result_reason(result) == NULL) == (outcome <= TMGO_INFEASIBLE));
    tmgo_result_free(result);
}

static void known_optima(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        tmgo_outcome outcome;
        double least, most;
    } cases[] = {
        {"variables x in [-3,3]; y in [-3,3]; minimize (x^2+y-3)^2 + (x+y^2-5)^2 + 2;", TMGO_OPTIMAL, 2, 2},
        {"variables x in [0,4]; maximize x*(3-x);", TMGO_OPTIMAL, 2.25, 2.25},
        {"variables x in [0.7,0.9]; minimize x;", TMGO_OPTIMAL, 0.7, 0x1.6666666666667p-1},
        {"variables x in [0.7,0.9]; maximize x;", TMGO_OPTIMAL, 0x1.cccccccccccccp-1, 0.9},
        {"variables x in [-4,4]; minimize 3*x + sqrt(x-2);", TMGO_OPTIMAL, 6, 6},
        {"variables x in [0,2]; minimize x + 0*ln(x-1);", TMGO_OPTIMAL, 1, 1},
        {"variables x in [0,2]; minimize x + sqrt(x-1) - sqrt(x-1);", TMGO_OPTIMAL, 1, 1},
        {"variables x in [-2,3]; y in [-2,3]; minimize abs(x-y-0.25) + max(x,-2*x);", TMGO_OPTIMAL, 0, 0},
        {"variables x in [-1,1]; minimize x^2 + sign(x);", TMGO_OPTIMAL, -1, -1},
        {"variables x in [-1,-0.5]; y in [-1,1]; minimize atan2(y,x) + pi;", TMGO_OPTIMAL, 0, 0},
        {"variables x; y; minimize (x-1e3)^2 + (y+x)^2 + 7;", TMGO_OPTIMAL, 7, 7},
        {"variables x; minimize x^4 - 2*x^2;", TMGO_OPTIMAL, -1, -1},
        {"variables x in [0,oo]; minimize 5 + exp(-x);", TMGO_OPTIMAL, 5, 5},
        {"variables x in [0,1]; y in [0,1]; minimize 4;", TMGO_OPTIMAL, 4, 4},
        {"variables x in [0,3]; minimize x^(2*x)*exp(2/exp(1));", TMGO_OPTIMAL, 1, 1},
        {"variables a in [0,9]; b in [0,9]; minimize sqrt(((a*b-1)^2 + (a*b-7)^2 + (a-b)^4)/2);", TMGO_OPTIMAL, 3, 3},
        {"variables x in [2,3]; minimize asin(x);", TMGO_INFEASIBLE, INFINITY, INFINITY},
        {"variables x in [2,3]; maximize ln(-x);", TMGO_INFEASIBLE, -INFINITY, -INFINITY},
        {"variables x in [2,3]; minimize x + 1/0;", TMGO_INFEASIBLE, INFINITY, INFINITY},
        {"variables x; minimize x;", TMGO_STALLED, -INFINITY, -INFINITY},
        {"variables x in [-1,1]; y in [-1,1]; minimize 1/(x-y);", TMGO_STALLED, -INFINITY, -INFINITY},
        {"variables x in [800,900]; minimize exp(x);", TMGO_STALLED, 0x1.fffffffffffffp1023, INFINITY},
        {"constants c in [1,2]; variables x in [-1,1]; y in [-1,1]; minimize c + (x-y)^2;", TMGO_STALLED, 1, 2},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expect(solve(cases[i].text, one_thread()), cases[i].outcome, cases[i].least, cases[i].most, cases[i].text);
}

static void a_range_without_a_double_gives_a_box(void **state)
{
    (void)state;
    tmgo_result *result = solve("variables x in [0.7,0.7]; y in [0,1]; minimize 10*x + y;", one_thread());
    assert_null(tmgo_result_point(result));
    const tmgo_interval *box = tmgo_result_point_box(result);
    assert_true(box[0].lo == 0.7 && box[0].hi == 0x1.6666666666667p-1);
    expect(result, TMGO_OPTIMAL, 7, 7, "");
}

static int stop_past(const tmgo_result *so_far, void *most)
{
    return tmgo_result_boxes(so_far) > *(const uint64_t *)most;
}

/* Without a tolerance the lower bound comes from the boxes alone, so a bounder that loses the last sliver shows. The
 * optimum lies in [least, most], which are neighbouring doubles, or span the values of an interval constant. */
static void each_bounder_keeps_the_edge(void **state)
{
    (void)state;
    static const char *const sets[] = {"all",
                                       "interval,propagation",
                                       "interval,monotonicity,meanvalue",
                                       "interval,gradient",
                                       "taylor,ldb,qfb",
                                       "interval,shaving"};
    static const struct {
        const char *ranges, *goal;
        double least, most;
    } cases[] = {
        {"x in [0.7,0.9]", "minimize x", 0.7, 0x1.6666666666667p-1},
        {"x in [0.7,0.9]", "maximize x", 0x1.cccccccccccccp-1, 0.9},
        {"x in [0.7,oo]", "minimize x", 0.7, 0x1.6666666666667p-1},
        {"x in [0.7,0.7]", "maximize x", 0.7, 0x1.6666666666667p-1},
        {"x in [0,1]", "minimize x + 0*sqrt(x-0.7)", 0.7, 0x1.6666666666667p-1},
        {"x in [0,5]", "minimize x; constraints x in [c,5]", 1, 2},
        {"x in [0,5]", "maximize x; constraints x in <c,0.25>", 1.25, 2.25},
        {"x in [0,5]", "minimize x; constraints x in [c,c]", 1, 2},
        {"x in [-1,1]", "minimize x + c*x^2", -0.25, -0.125},
        {"x in [-1,0]", "minimize x^(y+1) + 1", 1, 1},
        {"x in [0.5,3]", "minimize 2*x - floor(x) - abs(sign(x-1))/4", 0.75, 0.75},
        {"x in [1e400,1e401]", "minimize x", DBL_MAX, INFINITY},
        {"x in [1e-400,1]", "minimize x", 0, DBL_TRUE_MIN},
        {"x in [-1e308,1e308]", "minimize 4*x", -INFINITY, -DBL_MAX},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[256];
        (void)snprintf(text, sizeof text, "constants c in [1,2]; variables %s; y in [0,1]; z in [0,1]; %s;",
                       cases[i].ranges, cases[i].goal);
        for (size_t k = 0; k < sizeof sets / sizeof *sets; k++) {
            uint64_t most_boxes = 500;
            tmgo_options *options = one_thread();
            tmgo_options_set_abs_tol(options, 0, NULL);
            tmgo_options_set_rel_tol(options, 0, NULL);
            tmgo_options_set_monitor(options, stop_past, &most_boxes);
            assert_int_equal(tmgo_options_set_bounders(options, sets[k], NULL), TMGO_OK);
            tmgo_result *result = solve(text, options);
            double lower = tmgo_result_lower(result), upper = tmgo_result_upper(result);
            if (!(lower <= cases[i].least && cases[i].most <= upper))
                fail_msg("%s\n%s give [%.17g, %.17g]", text, sets[k], lower, upper);
            tmgo_result_free(result);
        }
    }
}

static const char EXPANDED_BANANA[] =
    "variables x in [-2,2]; y in [-2,2]; minimize 100*x^4 - 200*x^2*y + 100*y^2 + x^2 - 2*x + 1;";

/* Every point with equal coordinates is a minimizer, and no search ends. */
static const char ENDLESS[] = "variables x[9] in [0.5,9]; minimize sum(i=1:9, x(i))/9 - exp(sum(i=1:9, ln(x(i)))/9);";

/* Some thousands of boxes. */
static const char RIPPLES[] = "variables x in [-9,9]; y in [-9,9]; z in [-9,9];"
                              "minimize 3 - cos(x*y-z+2) - cos(3*x+y*z-3) - cos(x*z+2*y+1) + (x+y+z)/2000;";

static int stop_at_third_call(const tmgo_result *so_far, void *context)
{
    assert_int_equal(tmgo_result_outcome(so_far), TMGO_RUNNING);
    assert_true(tmgo_result_lower(so_far) <= 0 && 0 <= tmgo_result_upper(so_far));
    return ++*(int *)context == 3;
}

static void limits_leave_true_bounds(void **state)
{
    (void)state;
    tmgo_options *options = tmgo_options_new();
    tmgo_options_set_time_limit(options, 0.02, NULL);
    tmgo_options_set_memory_limit(options, 1000, NULL);
    expect(solve(ENDLESS, options), TMGO_LIMIT, 0, 0, "time");

    int calls = 0;
    options = tmgo_options_new();
    tmgo_options_set_monitor(options, stop_at_third_call, &calls);
    expect(solve(ENDLESS, options), TMGO_INTERRUPTED, 0, 0, "monitor");

    options = one_thread();
    tmgo_options_set_min_width(options, 0.1, NULL);
    tmgo_options_set_bounders(options, "interval", NULL);
    expect(solve(EXPANDED_BANANA, options), TMGO_STALLED, 0, 0, "least width");

    options = one_thread();
    tmgo_options_set_abs_tol(options, 0, NULL);
    tmgo_options_set_rel_tol(options, 0, NULL);
    expect(solve("variables x in [0,9]; minimize cos(x) + sin(x)^2;", options), TMGO_STALLED, -1, -1, "no tolerance");
}

/* The boxes of a proof, or more than `most`. */
static uint64_t boxes_with(const char *bounders, uint64_t most)
{
    tmgo_options *options = one_thread();
    tmgo_options_set_abs_tol(options, 1e-4, NULL);
    tmgo_options_set_monitor(options, stop_past, &most);
    assert_int_equal(tmgo_options_set_bounders(options, bounders, NULL), TMGO_OK);
    tmgo_result *result = solve(EXPANDED_BANANA, options);
    uint64_t boxes = tmgo_result_boxes(result);
    assert_true(tmgo_result_outcome(result) == TMGO_OPTIMAL || boxes > most);
    tmgo_result_free(result);
    return boxes;
}

static void taylor_models_remove_the_cluster(void **state)
{
    (void)state;
    const uint64_t few = 1000;
    assert_true(boxes_with("interval,taylor,ldb,qfb", few) <= few);
    assert_true(boxes_with("interval", 100 * few) > 100 * few);
}

typedef struct run {
    const char *text;
    int rounding;
    double lower, upper, first;
    uint64_t boxes;
    bool mode_kept;
} run;

static void *run_alone(void *context)
{
    run *r = context;
    fesetround(r->rounding);
    tmgo_result *result = solve(r->text, one_thread());
    volatile double one = 1, tiny = 0x1p-80;
    r->mode_kept = (one + tiny > 1) == (r->rounding == FE_UPWARD) && (one - tiny < 1) == (r->rounding == FE_DOWNWARD);
    fesetround(FE_TONEAREST);
    r->lower = tmgo_result_lower(result);
    r->upper = tmgo_result_upper(result);
    r->first = tmgo_result_point(result)[0];
    r->boxes = tmgo_result_boxes(result);
    tmgo_result_free(result);
    return NULL;
}

static void neighbours_and_rounding_modes_change_nothing(void **state)
{
    (void)state;
    run alone[2] = {{.text = RIPPLES, .rounding = FE_TONEAREST}, {.text = EXPANDED_BANANA, .rounding = FE_TONEAREST}};
    run together[2] = {{.text = RIPPLES, .rounding = FE_UPWARD}, {.text = EXPANDED_BANANA, .rounding = FE_DOWNWARD}};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        run_alone(&alone[i]);
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, run_alone, &together[i]), 0);
    for (int i = 0; i < 2; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_true(together[i].mode_kept);
        assert_true(together[i].lower == alone[i].lower && together[i].upper == alone[i].upper);
        assert_true(together[i].first == alone[i].first && together[i].boxes == alone[i].boxes);
    }
}

/* The well is too narrow for any local search, so a box lost between workers would lose it. */
static void threads_lose_no_box(void **state)
{
    (void)state;
    const char *text = "variables x in [-9,9]; y in [-9,9]; z in [-9,9];"
                       "minimize min(3.1 - cos(x*y-z+2) - cos(3*x+y*z-3) - cos(x*z+2*y+1) + (x+y+z)/2000,"
                       "             1e6*((x+y-5)^2 + (y-z+2.5)^2 + (x*z-11)^2) - 0.001 + 50*(x*y - y*(x+1) + y));";
    for (int threads = 2; threads <= 5; threads += 3) {
        tmgo_options *options = tmgo_options_new();
        tmgo_options_set_threads(options, threads, NULL);
        expect(solve(text, options), TMGO_OPTIMAL, -0.001, -0x1.0624dd2f1a9fbp-10, text);
    }
}

static void bad_options_are_refused(void **state)
{
    (void)state;
    tmgo_options *options = tmgo_options_new();
    tmgo_error *error = NULL;
    assert_int_equal(tmgo_options_set_abs_tol(options, NAN, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_options_set_threads(options, 0, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_options_set_order(options, 1000, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_options_set_bounders(options, "ldb,", NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_options_set_bounders(options, "ldb,qbf", &error), TMGO_BAD_INPUT);
    assert_non_null(strstr(tmgo_error_message(error), "'qbf'"));
    tmgo_error_free(error);
    tmgo_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_optima),
        cmocka_unit_test(a_range_without_a_double_gives_a_box),
        cmocka_unit_test(each_bounder_keeps_the_edge),
        cmocka_unit_test(limits_leave_true_bounds),
        cmocka_unit_test(taylor_models_remove_the_cluster),
        cmocka_unit_test(neighbours_and_rounding_modes_change_nothing),
        cmocka_unit_test(threads_lose_no_box),
        cmocka_unit_test(bad_options_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
