/* Random formulas under random constraints that a planted point meets, checked against MPFR. */
#include "tests/support/formula.h"
#include "tests/support/test.h"

#include "go/solver.h"
#include "go/worker.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_VARIABLES = 4, MOST_CONSTRAINTS = 3 };

/* The oracle's own rounding. */
static const double ORACLE_ERROR = 1e-60;

/* Root 0 is the objective. Each other is constrained against its value at the planted point. */
typedef struct puzzle {
    formula f;
    int n, m, roots[1 + MOST_CONSTRAINTS];
    int sides[1 + MOST_CONSTRAINTS]; /* 1 for <=, -1 for >=, 0 for = */
    double slacks[1 + MOST_CONSTRAINTS];
    double planted[FORMULA_MOST_VARIABLES], value; /* the objective there, rounded up */
    tmgo_interval box[MOST_VARIABLES];
    char text[FORMULA_TEXT_SIZE];
} puzzle;

static void append(puzzle *p, const char *format, ...)
{
    size_t length = strlen(p->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(p->text + length, sizeof p->text - length, format, arguments);
    va_end(arguments);
}

/* The formula with the planted point written in for its variables. */
static void append_at_planted(puzzle *p, int root)
{
    static char text[FORMULA_TEXT_SIZE];
    text[0] = 0;
    formula_print(text, &p->f, root);
    for (const char *c = text; *c; c++)
        if (c[0] == 'x' && c[1] >= '0' && c[1] <= '9')
            append(p, "(%.6f)", p->planted[*++c - '0']);
        else
            append(p, "%c", *c);
}

static int grow_product(puzzle *p, tmgo_random *random)
{
    int product = formula_constant(&p->f, 1 + tmgo_random_below(random, 300));
    for (int i = 0; i < p->n; i++) {
        int factor = formula_variable(&p->f, i);
        if (tmgo_random_below(random, 3) == 0)
            factor = formula_add(&p->f, factor, formula_variable(&p->f, tmgo_random_below(random, p->n)));
        if (tmgo_random_below(random, 4) == 0)
            factor = formula_sqrt(&p->f, formula_mul(&p->f, formula_constant(&p->f, 170), factor));
        product = formula_mul(&p->f, product, formula_grow_of(&p->f, random, FORMULA_WILD, factor, i % 2));
    }
    return product;
}

/* x (c + ln(x / y)), which has planes of its own. */
static int grow_entropy(puzzle *p, tmgo_random *random)
{
    int x = formula_variable(&p->f, tmgo_random_below(random, p->n));
    int y = formula_add(&p->f, formula_variable(&p->f, tmgo_random_below(random, p->n)), formula_constant(&p->f, 75));
    int logarithm = formula_ln(&p->f, formula_div(&p->f, x, y));
    int shift = formula_constant(&p->f, 50 * (tmgo_random_below(random, 5) - 2));
    return formula_mul(&p->f, x, formula_add(&p->f, logarithm, shift));
}

/* Defined, and of a moderate size, at the planted point. */
static int grow_root(puzzle *p, tmgo_random *random, double *upper)
{
    mpfr_t value;
    mpfr_init2(value, FORMULA_PRECISION);
    for (int count = p->f.count;; p->f.count = count) {
        int kind = tmgo_random_below(random, 5);
        int first = kind == 0   ? grow_product(p, random)
                    : kind == 4 ? grow_entropy(p, random)
                                : formula_grow(&p->f, random, kind == 1 ? FORMULA_SMOOTH : FORMULA_WILD, p->n, 2);
        int root = formula_add(&p->f, first, formula_grow(&p->f, random, FORMULA_SMOOTH, p->n, 2));
        if (formula_value(value, &p->f, root, p->planted) && fabs(mpfr_get_d(value, MPFR_RNDN)) < 1e6) {
            mpfr_add_d(value, value, ORACLE_ERROR, MPFR_RNDN);
            *upper = mpfr_get_d(value, MPFR_RNDU);
            mpfr_clear(value);
            return root;
        }
    }
}

static void write_puzzle(puzzle *p)
{
    p->text[0] = 0;
    append(p, "variables\n");
    for (int i = 0; i < p->n; i++)
        append(p, isfinite(p->box[i].hi) ? "x%d in [%.6f, %.6f];\n" : "x%d in [%.6f, oo];\n", i, p->box[i].lo,
               p->box[i].hi);
    append(p, "minimize ");
    formula_print(p->text, &p->f, p->roots[0]);
    append(p, ";\nconstraints\n");
    for (int i = 1; i <= p->m; i++) {
        formula_print(p->text, &p->f, p->roots[i]);
        append(p, p->sides[i] > 0 ? " <= " : p->sides[i] < 0 ? " >= " : " = ");
        append_at_planted(p, p->roots[i]);
        append(p, " + (%.6f);\n", p->sides[i] * p->slacks[i]);
    }
}

/* All numbers are multiples of 1/64, so that the text is exact. The point often lies on a bound. */
static tmgo_model *make_puzzle(puzzle *p, tmgo_random *random)
{
    p->f.count = 0;
    p->n = 1 + tmgo_random_below(random, MOST_VARIABLES);
    p->m = 1 + tmgo_random_below(random, MOST_CONSTRAINTS);
    for (int i = 0; i < p->n; i++) {
        double x = p->planted[i] = (2 * tmgo_random_below(random, 100) - 61) / 64.0;
        p->box[i] =
            (tmgo_interval){x - tmgo_random_below(random, 6) / 4.0, x + (1 + tmgo_random_below(random, 8)) / 4.0};
        if (tmgo_random_below(random, 12) == 0)
            p->box[i].hi = INFINITY;
    }
    for (int i = p->m; i >= 0; i--) {
        p->roots[i] = grow_root(p, random, &p->value);
        p->sides[i] = tmgo_random_below(random, 3) - 1;
        p->slacks[i] = tmgo_random_below(random, 3) == 0 ? 0.125 : 0;
    }
    write_puzzle(p);
    tmgo_model *model;
    tmgo_error *error = NULL;
    if (tmgo_model_read_buffer(&model, p->text, strlen(p->text), "puzzle", &error) != TMGO_OK)
        fail_msg("%s\n%s", tmgo_error_message(error), p->text);
    return model;
}

static void require(bool holds, const puzzle *p, const char *what)
{
    for (int i = 0; !holds && i < p->n; i++)
        print_error("planted x%d = %.6f\n", i, p->planted[i]);
    if (!holds)
        print_error("%s", p->text);
    if (!holds)
        fail_msg("%s; the planted value is %.17g", what, p->value);
}

/* The range of a root less its planted value, over the corners of a tiny box. It is all NaN if some number on the
 * way is too large for the oracle's range or precision. */
static tmgo_interval change_on_corners(const puzzle *p, int root, const tmgo_interval *box)
{
    tmgo_interval range = {INFINITY, -INFINITY};
    bool known = true;
    mpfr_t planted, value;
    mpfr_inits2(FORMULA_PRECISION, planted, value, NULL);
    formula_value(planted, &p->f, p->roots[root], p->planted);
    for (unsigned corner = 0; corner < 1U << p->n; corner++) {
        double x[FORMULA_MOST_VARIABLES];
        for (int i = 0; i < p->n; i++) {
            x[i] = corner >> i & 1U ? box[i].hi : box[i].lo;
            known &= fabs(x[i]) < 1e9;
        }
        bool defined = formula_value(value, &p->f, p->roots[root], x);
        require(defined || !mpfr_nan_p(value), p, "a root is undefined at the witness");
        known &= defined;
        mpfr_sub(value, value, planted, MPFR_RNDN);
        range.lo = fmin(range.lo, mpfr_get_d(value, MPFR_RNDN));
        range.hi = fmax(range.hi, mpfr_get_d(value, MPFR_RNDN));
    }
    mpfr_clears(planted, value, NULL);
    return known ? range : (tmgo_interval){NAN, NAN};
}

/* Each constraint must be met at a corner, or pass its limit between two. */
static void check_witness(const puzzle *p, const tmgo_result *result, double eq_tol)
{
    const double *point = tmgo_result_point(result);
    tmgo_interval box[MOST_VARIABLES];
    if (!point && !tmgo_result_point_box(result)) {
        require(tmgo_result_upper(result) == INFINITY, p, "an upper bound has no witness");
        return;
    }
    for (int i = 0; i < p->n; i++) {
        box[i] = point ? (tmgo_interval){point[i], point[i]} : tmgo_result_point_box(result)[i];
        require(p->box[i].lo <= box[i].lo && box[i].hi <= p->box[i].hi, p, "the witness is out of bounds");
    }
    for (int i = 1; i <= p->m; i++) {
        tmgo_interval change = change_on_corners(p, i, box);
        double room = (p->sides[i] ? p->slacks[i] : eq_tol) + ORACLE_ERROR;
        bool violated = (p->sides[i] >= 0 && change.lo > room) || (p->sides[i] <= 0 && change.hi < -room);
        require(!violated, p, "the witness is not feasible");
    }
    double change = change_on_corners(p, 0, box).hi;
    require(!(p->value + change > tmgo_result_upper(result) + 1e-15 * (fabs(p->value) + fabs(change)) + 1e-50), p,
            "the witness does not attain the upper bound");
}

static tmgo_problem *compile(tmgo_options *options, const tmgo_model *model, const char *bounders)
{
    tmgo_problem *problem;
    assert_int_equal(tmgo_options_set_bounders(options, bounders, NULL), TMGO_OK);
    assert_int_equal(tmgo_problem_new(&problem, model, false, options, NULL), TMGO_OK);
    return problem;
}

static void searches_respect_the_planted_point(void **state)
{
    (void)state;
    enum { STEPS = 4 };
    static const char *const sets[] = {"all", "interval,relaxation", "interval,lagrangian",
                                       "interval,propagation,monotonicity,shaving,gradient"};
    static puzzle p;
    tmgo_random random = test_random();
    int rounds = test_rounds(120), proved = 0, boxes = 0;
    for (int round = 0; round < rounds; round++) {
        tmgo_model *model = make_puzzle(&p, &random);
        tmgo_options options = tmgo_options_default();
        options.eq_tol = round % 3 == 0 ? 0x1p-20 : 0;
        double lower = -INFINITY, upper = p.value;
        for (size_t i = 0; i < sizeof sets / sizeof *sets; i++) {
            tmgo_problem *problem = compile(&options, model, sets[i]);
            tmgo_solver *solver = tmgo_solver_new(problem, &options, 1);
            tmgo_result *result = tmgo_result_new(p.n, false);
            for (int step = 0; step < STEPS && tmgo_solver_step(solver, NULL, INFINITY) == TMGO_RUNNING; step++)
                continue;
            tmgo_solver_report(solver, result);
            check_witness(&p, result, options.eq_tol);
            lower = fmax(lower, tmgo_result_lower(result));
            upper = fmin(upper, tmgo_result_upper(result));
            require(tmgo_result_outcome(result) != TMGO_INFEASIBLE && lower <= upper, &p, sets[i]);
            proved += i == 0 && tmgo_result_outcome(result) == TMGO_OPTIMAL;
            boxes += i == 0 && tmgo_result_point_box(result);
            tmgo_result_free(result);
            tmgo_solver_free(solver);
            tmgo_problem_free(problem);
        }
        tmgo_model_free(model);
    }
    print_message("%d of %d proved, %d with a box for a witness\n", proved, rounds, boxes);
    assert_true(proved >= rounds / 2 && boxes >= rounds / 10);
}

/* Boxes of all sizes around the planted point, whose value is the threshold. */
static void check_step(const puzzle *p, tmgo_worker *worker, tmgo_random *random, int *narrowed)
{
    enum { BOXES = 8 };
    tmgo_trial trials[BOXES], *order[BOXES];
    double slopes[BOXES][MOST_VARIABLES] = {{0}};
    worker->context.threshold = p->value;
    for (int k = 0; k < BOXES; k++) {
        tmgo_box *box = tmgo_box_new(&worker->list);
        *box = (tmgo_box){.lower = -INFINITY};
        for (int i = 0; i < p->n; i++) {
            double x = p->planted[i], reach = ldexp(4, -k * k / 2);
            box->x[i].lo = fmax(p->box[i].lo, x - reach * fmax(0, tmgo_random_unit(random) - 0.3));
            box->x[i].hi = fmin(p->box[i].hi, k ? x + reach * fmax(0, tmgo_random_unit(random) - 0.3) : INFINITY);
        }
        trials[k] = (tmgo_trial){.box = box, .slopes = slopes[k], .shrink = 1};
        order[k] = &trials[k];
    }
    worker->kernel->bound(worker->stepper, order, BOXES);
    for (int k = 0; k < BOXES; k++) {
        const tmgo_box *box = trials[k].box;
        require(!trials[k].removed && box->lower <= p->value, p, "a step lost the planted point");
        for (int i = 0; i < p->n; i++)
            require(box->x[i].lo <= p->planted[i] && p->planted[i] <= box->x[i].hi, p, "a step cut off the point");
        *narrowed += trials[k].shrink < 0.5;
        tmgo_box_release(&worker->list, trials[k].box);
    }
}

/* A search hides a false bound once it has found the minimum. Here nothing may move the cutoff. */
static void steps_keep_the_planted_point(void **state)
{
    (void)state;
    static puzzle p;
    tmgo_random random = test_random();
    int rounds = test_rounds(300), narrowed = 0;
    for (int round = 0; round < rounds; round++) {
        tmgo_model *model = make_puzzle(&p, &random);
        tmgo_options options = tmgo_options_default();
        options.order = round % 5;
        options.keep_ties = true;
        tmgo_problem *problem = compile(&options, model, round % 2 ? "relaxation" : "lagrangian");
        tmgo_cutoff cutoff = {.value = -INFINITY, .found = true, .busy = ATOMIC_FLAG_INIT};
        tmgo_worker *worker = tmgo_worker_new(problem, &options, &cutoff, 0, 1 << 20);
        for (int batch = 0; batch < 6; batch++) {
            if (batch == 3)
                tmgo_scout_try(worker->scout, p.planted, true);
            check_step(&p, worker, &random, &narrowed);
        }
        tmgo_worker_free(worker);
        tmgo_problem_free(problem);
        tmgo_model_free(model);
    }
    assert_true(narrowed > 10 * rounds);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(searches_respect_the_planted_point),
                                       cmocka_unit_test(steps_keep_the_planted_point)};
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failed;
}
