/* Solves random formulas on random boxes, and checks the answers against MPFR. */
#include "tests/support/puzzle.h"
#include "tests/support/test.h"

#include "go/solver.h"

#include <math.h>

typedef int puzzle_maker(puzzle *p, tmgo_random *random);

static int make_smooth(puzzle *p, tmgo_random *random)
{
    int first = formula_grow(&p->f, random, FORMULA_SMOOTH, p->n, 4);
    return formula_add(&p->f, first, formula_grow(&p->f, random, FORMULA_SMOOTH, p->n, 3));
}

static int make_wild(puzzle *p, tmgo_random *random)
{
    int first = formula_grow(&p->f, random, FORMULA_WILD, p->n, 3);
    return formula_add(&p->f, first, formula_grow(&p->f, random, FORMULA_SMOOTH, p->n, 2));
}

static int make_fit(puzzle *p, tmgo_random *random)
{
    int sum = formula_constant(&p->f, tmgo_random_below(random, 200) - 100);
    for (int i = 0; i < 5; i++) {
        int model = formula_grow(&p->f, random, i ? FORMULA_SMOOTH : FORMULA_WILD, p->n, 2);
        int residual = formula_add(&p->f, model, formula_constant(&p->f, tmgo_random_below(random, 400) - 200));
        int weight = formula_constant(&p->f, 10 + tmgo_random_below(random, 300));
        sum = formula_add(&p->f, sum, formula_mul(&p->f, weight, formula_square(&p->f, residual)));
    }
    if (tmgo_random_below(random, 3) == 0)
        sum = formula_add(&p->f, sum, formula_grow(&p->f, random, FORMULA_SMOOTH, p->n, 2));
    if (tmgo_random_below(random, 2) == 0)
        sum = formula_grow_of(&p->f, random, FORMULA_WILD, sum, 1);
    return sum;
}

static int make_curves(puzzle *p, tmgo_random *random)
{
    int total = formula_constant(&p->f, 100);
    for (int i = 0; i < 3; i++) {
        int source = formula_grow(&p->f, random, FORMULA_SMOOTH, p->n, i % 2);
        int first = formula_grow_of(&p->f, random, i ? FORMULA_SMOOTH : FORMULA_WILD, source, 2);
        int curve = formula_add(&p->f, first, formula_grow_of(&p->f, random, FORMULA_SMOOTH, source, 2));
        total = i == 1 ? formula_mul(&p->f, total, curve) : formula_add(&p->f, total, curve);
    }
    return total;
}

static tmgo_model *make_puzzle(puzzle *p, tmgo_random *random, puzzle_maker *make, bool unbounded)
{
    p->f.count = 0;
    p->n = 1 + tmgo_random_below(random, 3);
    p->root = make(p, random);
    for (int i = 0; i < p->n; i++)
        p->box[i] = puzzle_range(random);
    if (unbounded)
        p->box[0].hi = INFINITY;
    return puzzle_model(p);
}

/* A fixed number of steps rather than a time limit, so that the test repeats exactly. */
static tmgo_result *solve_briefly(const tmgo_model *model, const char *bounders, int order)
{
    enum { STEPS = 4 };
    tmgo_options options = tmgo_options_default();
    assert_int_equal(tmgo_options_set_bounders(&options, bounders, NULL), TMGO_OK);
    options.order = order;
    tmgo_problem *problem;
    assert_int_equal(tmgo_problem_new(&problem, model, false, &options, NULL), TMGO_OK);
    tmgo_solver *solver = tmgo_solver_new(problem, &options, 1);
    tmgo_result *result = tmgo_result_new(problem->variable_count, false);
    for (int step = 0; step < STEPS && tmgo_solver_step(solver, NULL, INFINITY) == TMGO_RUNNING; step++)
        continue;
    tmgo_solver_report(solver, result);
    tmgo_solver_free(solver);
    tmgo_problem_free(problem);
    return result;
}

/* Each set of bounders runs alone, so that none hides behind another. Their enclosures must all meet. */
static void check_family(puzzle_maker *make, bool unbounded, int rounds, double least_proved)
{
    static const char *const sets[] = {"all",
                                       "interval,propagation",
                                       "interval,monotonicity,meanvalue",
                                       "interval,table,propagation,meanvalue,monotonicity",
                                       "interval,shaving",
                                       "interval,relaxation",
                                       "taylor,ldb",
                                       "taylor,qfb",
                                       "interval,squares",
                                       "interval,gradient",
                                       "interval,growth"};
    static puzzle p;
    tmgo_random random = test_random();
    int proved = 0;
    rounds = test_rounds(rounds);
    for (int round = 0; round < rounds; round++) {
        tmgo_model *model = make_puzzle(&p, &random, make, unbounded);
        double lower = -INFINITY, upper = INFINITY;
        for (size_t i = 0; i < sizeof sets / sizeof *sets; i++) {
            tmgo_result *result = solve_briefly(model, sets[i], i ? round % 5 : 0);
            puzzle_check_upper(&p, result);
            lower = fmax(lower, tmgo_result_lower(result));
            upper = fmin(upper, tmgo_result_upper(result));
            if (lower > upper)
                puzzle_fail(&p, sets[i], (double[FORMULA_MOST_VARIABLES]){0}, lower, upper);
            proved += i == 0 && tmgo_result_outcome(result) <= TMGO_INFEASIBLE;
            tmgo_result_free(result);
        }
        puzzle_check_lower(&p, lower, &random);
        tmgo_model_free(model);
    }
    print_message("%d of %d proved\n", proved, rounds);
    assert_true(proved >= least_proved * rounds);
}

static void smooth_formulas(void **state)
{
    (void)state;
    check_family(make_smooth, false, 40, 0.8);
}

static void kinks_poles_and_partial_domains(void **state)
{
    (void)state;
    check_family(make_wild, false, 80, 0.5);
}

static void least_squares(void **state)
{
    (void)state;
    check_family(make_fit, false, 30, 0.6);
}

static void functions_of_one_argument(void **state)
{
    (void)state;
    check_family(make_curves, false, 30, 0.5);
}

static void half_lines(void **state)
{
    (void)state;
    check_family(make_wild, true, 30, 0.2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smooth_formulas), cmocka_unit_test(kinks_poles_and_partial_domains),
        cmocka_unit_test(least_squares),   cmocka_unit_test(functions_of_one_argument),
        cmocka_unit_test(half_lines),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failed;
}
