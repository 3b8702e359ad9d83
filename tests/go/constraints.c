/* Constrained problems with known answers, through the public interface. */
#include "tests/support/test.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>
#include <tmgo.h>

typedef struct known {
    const char *text;
    double optimum; /* the nearest double */
    double eq_tol;
    const char *bounders; /* NULL for all */
    int threads;          /* 0 for one */
} known;

/* A search that needs more has lost a method; the monitor ends it. */
enum { MOST_BOXES = 2000000 };

static int stop_long_search(const tmgo_result *result, void *context)
{
    (void)context;
    return tmgo_result_boxes(result) > MOST_BOXES;
}

/* Checks the outcome, and that the bounds hold the optimum. */
static tmgo_result *solve(known problem, tmgo_outcome outcome)
{
    tmgo_model *model;
    tmgo_result *result;
    tmgo_error *error = NULL;
    if (tmgo_model_read_buffer(&model, problem.text, strlen(problem.text), "test", &error) != TMGO_OK)
        fail_msg("%s", tmgo_error_message(error));
    tmgo_options *options = tmgo_options_new();
    assert_int_equal(tmgo_options_set_threads(options, problem.threads ? problem.threads : 1, NULL), TMGO_OK);
    assert_int_equal(tmgo_options_set_eq_tol(options, problem.eq_tol, NULL), TMGO_OK);
    assert_int_equal(tmgo_options_set_bounders(options, problem.bounders ? problem.bounders : "all", NULL), TMGO_OK);
    tmgo_options_set_monitor(options, stop_long_search, NULL);
    assert_int_equal(tmgo_solve(&result, model, options, NULL), TMGO_OK);
    tmgo_options_free(options);
    tmgo_model_free(model);
    double lower = tmgo_result_lower(result), upper = tmgo_result_upper(result);
    if (tmgo_result_outcome(result) != outcome || !(lower <= problem.optimum && problem.optimum <= upper))
        fail_msg("%s\n%s in [%.17g, %.17g]", problem.text, tmgo_outcome_name(tmgo_result_outcome(result)), lower,
                 upper);
    return result;
}

static void solve_each(const known *problems, size_t count, tmgo_outcome outcome, uint64_t most_boxes)
{
    for (size_t i = 0; i < count; i++) {
        tmgo_result *result = solve(problems[i], outcome);
        if (tmgo_result_boxes(result) > most_boxes)
            fail_msg("%s\n%d boxes", problems[i].text, (int)tmgo_result_boxes(result));
        tmgo_result_free(result);
    }
}

#define SOLVE_EACH(problems, outcome, most_boxes)                                                                      \
    solve_each(problems, sizeof(problems) / sizeof *(problems), outcome, most_boxes)

#define SQUARE "variables x in [-3,3]; y in [-3,3]; "
#define CUBE "variables x in [0,2]; y in [0,2]; z in [0,2]; "

static void inequalities(void **state)
{
    (void)state;
    const known problems[] = {
        {SQUARE "maximize 3*x + 4*y; constraints x^2 + y^2 <= 4;", .optimum = 10},
        {SQUARE "minimize x^2 + y^2; constraints x*y >= 1;", .optimum = 2},
        {SQUARE "minimize (x-1)^2 + y^2; constraints x + y <= 5;", .optimum = 0},
        /* The slope has one sign everywhere, but the constraint keeps the minimum off the face. */
        {SQUARE "minimize x + y^2; constraints x >= 0.5 - y^2/4;", .optimum = 0.5},
        {"variables x; y; t; minimize t; constraints (x-1)^2 + y^2 <= t; (x+1)^2 + y^2 <= t;", .optimum = 1},
        {SQUARE "minimize x; constraints sqrt(x - 1) + y^2 <= 2;", .optimum = 1},
        {SQUARE "minimize x; constraints x >= [1, 1.0000001]; 1 <= 2;", .optimum = 1},
    };
    SOLVE_EACH(problems, TMGO_OPTIMAL, 2000);
}

static void exact_equalities(void **state)
{
    (void)state;
    const known problems[] = {
        {SQUARE "minimize x - y; constraints x^2 + 2*y^2 = 3;", .optimum = -sqrt(4.5)},
        {SQUARE "minimize x - y; constraints x^2 + 2*y^2 = 3; x^2 + 2*y^2 = 3;", .optimum = -sqrt(4.5)},
        {SQUARE "minimize x - y; constraints x^2 + 2*y^2 = 3; x^2/10 + 0.2*y^2 = 0.3;", .optimum = -sqrt(4.5)},
        {SQUARE "minimize x - y; constraints x^2 + 2*y^2 <= 3; x^2 + 2*y^2 >= 3;", .optimum = -sqrt(4.5)},
        /* A transport problem, whose last balance follows from the others. */
        {"variables a in [0,1]; b in [0,1]; c in [0,1]; d in [0,1]; minimize a^2 + b^2 + c^2 + d^2;"
         "constraints a + b = 0.3; c + d = 0.7; a + c = 0.4; b + d = 0.6;",
         .optimum = 0.3},
        /* Bounds and an inequality are active too. */
        {CUBE "minimize z - x; constraints x^2 + y^2 + z^2 = 3; y >= 0.1*x + 1;",
         .optimum = (0.1 - sqrt(0.01 + 2.02)) / 1.01},
        {CUBE "minimize (x - 0.7)^2 + (y - 0.6)^2 + z; constraints x*y = 0; z^2 = 0.09;", .optimum = 0.66},
        /* More equalities are active than there is room to move. */
        {CUBE "minimize x + 2*y + 3*z; constraints x + y + z = 2;", .optimum = 2},
        /* Two variables must leave their bounds for the proof, and two others cannot. */
        {"variables u in [0,1]; v in [0,1]; w in [1,9]; q in [0,1]; r in [0,1]; minimize u + v + w;"
         "constraints 0.3*w - u = 1; 0.3*w - v + q = 1; w*q + r = 0;",
         .optimum = 10.0 / 3},
        {"variables x in [0.1,0.1]; y in [0,1]; minimize y; constraints y^2 = x;", .optimum = sqrt(0.1)},
        {"variables x; y; minimize sin(x) + cos(x - 2*y); constraints sin(x) = 0.5;", .optimum = -0.5},
    };
    SOLVE_EACH(problems, TMGO_OPTIMAL, 5000);
}

static void an_irrational_solution_gets_a_box(void **state)
{
    (void)state;
    tmgo_result *result =
        solve((known){SQUARE "minimize x; constraints x^2 = 2; y^3 = x;", .optimum = -sqrt(2)}, TMGO_OPTIMAL);
    const tmgo_interval *box = tmgo_result_point_box(result);
    assert_null(tmgo_result_point(result));
    assert_true(box[0].lo < -sqrt(2) && -sqrt(2) < box[0].hi && box[0].hi - box[0].lo < 1e-14);
    assert_true(box[1].lo < cbrt(-sqrt(2)) && cbrt(-sqrt(2)) < box[1].hi && box[1].hi - box[1].lo < 1e-14);
    tmgo_result_free(result);
}

static void relaxed_equalities(void **state)
{
    (void)state;
    const known problems[] = {
        {SQUARE "minimize x; constraints x^2 + y^2 = 3.75;", .optimum = -2, .eq_tol = 0.25},
        {SQUARE "minimize x + y; constraints x^2 + y^2 = 1.75;", .optimum = -2, .eq_tol = 0.25,
         .bounders = "lagrangian"},
        {SQUARE "minimize x; constraints x + y = 0; x + y = 0.25; y = 1;", .optimum = -1.25, .eq_tol = 0.25},
        /* The second is the tighter, so it must not count as implied. */
        {SQUARE "minimize x + y; constraints x + y = 0; 4*x + 4*y = 0;", .optimum = -0.0625, .eq_tol = 0.25},
        /* The tolerance is below the rounding errors. */
        {SQUARE "minimize x; constraints 1e12*x^2 = 2e12 + y^2 - y*y;", .optimum = -sqrt(2), .eq_tol = 1e-8},
    };
    SOLVE_EACH(problems, TMGO_OPTIMAL, 2000);
}

static void infeasible_problems(void **state)
{
    (void)state;
    const known problems[] = {
        {SQUARE "minimize x; constraints x^2 + y^2 <= 1; x + y >= 1.4142136;", .optimum = INFINITY},
        {CUBE "minimize x; constraints x + y = 1; y + z = 1; x - z = 1e-9;", .optimum = INFINITY},
        {CUBE "maximize x; constraints x <= y - 1e-9; y <= z; z <= x;", .optimum = -INFINITY},
        {SQUARE "minimize x; constraints floor(x) = 0.5;", .optimum = INFINITY},
        {SQUARE "minimize x; constraints 2 <= 1;", .optimum = INFINITY},
    };
    SOLVE_EACH(problems, TMGO_INFEASIBLE, 2000);
}

/* No sign changes at a double root, and a jump across zero is no root. */
static void unprovable_points_stall(void **state)
{
    (void)state;
    const known problems[] = {
        {"variables x in [0,3]; minimize x; constraints (x^2 - 2)^2 = 0;", .optimum = sqrt(2)},
        {SQUARE "minimize x; constraints (x^2 + 3*y^2 - 0.7)^2 = 0;", .optimum = -sqrt(0.7)},
        {SQUARE "minimize 0; constraints (x^2 + 3*y^2 - 0.7)^2 = 0;", .optimum = 0},
        {"variables x in [0,3]; minimize x; constraints floor(x^2 - 2) + x/100 = -0.5;", .optimum = INFINITY},
    };
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++) {
        tmgo_result *result = solve(problems[i], i < 3 ? TMGO_STALLED : TMGO_INFEASIBLE);
        assert_true(tmgo_result_upper(result) == INFINITY);
        assert_true(i == 3 || strstr(tmgo_result_reason(result), "proved feasible"));
        tmgo_result_free(result);
    }
}

/* Each of these takes thousands of boxes without its method. */
static void bounders_are_sharp(void **state)
{
    (void)state;
    const known problems[] = {
        {"variables x[5] in [0,9]; minimize sum(i=1:5, (x(i) - i)^2); constraints sum(i=1:5, x(i)) <= 10;",
         .optimum = 5, .bounders = "relaxation"},
        {"variables x[4] in [0.1,9]; minimize x(1) + x(2) + x(3) + x(4); constraints x(1)*x(2)*x(3)*x(4) >= 16;",
         .optimum = 8, .bounders = "relaxation"},
        /* The Hessian is indefinite, and convex only along the constraint. */
        {"variables x[4] in [0,2]; maximize x(1)*x(2) + x(1)*x(3) + x(1)*x(4) + x(2)*x(3) + x(2)*x(4) + x(3)*x(4);"
         "constraints sum(i=1:4, x(i)) = 2;",
         .optimum = 1.5, .bounders = "lagrangian"},
    };
    SOLVE_EACH(problems, TMGO_OPTIMAL, 40);
}

static void threads_agree(void **state)
{
    (void)state;
    const known problems[] = {
        {"variables x[6] in [-2,2]; minimize sum(i=1:6, x(i)^4 - 2*x(i)^2); constraints sum(i=1:6, x(i)) = 0;"
         "sum(i=1:6, x(i)^2) <= 1.5;",
         .optimum = -2.625, .threads = 2},
    };
    SOLVE_EACH(problems, TMGO_OPTIMAL, MOST_BOXES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(inequalities),        cmocka_unit_test(exact_equalities),
        cmocka_unit_test(relaxed_equalities),  cmocka_unit_test(an_irrational_solution_gets_a_box),
        cmocka_unit_test(infeasible_problems), cmocka_unit_test(unprovable_points_stall),
        cmocka_unit_test(bounders_are_sharp),  cmocka_unit_test(threads_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
