/* The box step alone, with a fixed threshold. A whole search finds most minima by guessing, and would hide a bounder
 * that removes too much. */
#include "tests/support/formula.h"
#include "tests/support/test.h"

#include "go/constraints/guide.h"
#include "go/step.h"
#include "model/tape_intervals.h"

#include <math.h>
#include <string.h>

enum { N = 3, BOXES = 16, PASSES = 3 };

typedef struct example {
    formula f;
    int root;
    int hundredths[N]; /* of the point that must be kept: quarters, so that it is made of doubles */
    double point[N];
    double value; /* there, rounded up */
    char text[FORMULA_TEXT_SIZE];
} example;

typedef int example_maker(example *e, tmgo_random *random);

static int make_wild(example *e, tmgo_random *random)
{
    int first = formula_grow(&e->f, random, FORMULA_WILD, N, 3);
    return formula_add(&e->f, first, formula_grow(&e->f, random, FORMULA_SMOOTH, N, 3));
}

static int make_fit(example *e, tmgo_random *random)
{
    int sum = tmgo_random_below(random, 2) ? formula_grow(&e->f, random, FORMULA_SMOOTH, N, 2)
                                           : formula_constant(&e->f, tmgo_random_below(random, 200));
    for (int i = 0; i < 4; i++) {
        int square = formula_square(&e->f, formula_grow(&e->f, random, FORMULA_SMOOTH, N, 2));
        int weight = formula_constant(&e->f, 10 + tmgo_random_below(random, 300));
        sum = formula_add(&e->f, sum, formula_mul(&e->f, weight, i ? square : formula_square(&e->f, square)));
    }
    return tmgo_random_below(random, 2) ? formula_grow_of(&e->f, random, FORMULA_WILD, sum, 1) : sum;
}

static int make_curves(example *e, tmgo_random *random)
{
    int sum = formula_constant(&e->f, 0);
    for (int i = 0; i < N; i++) {
        int source = formula_variable(&e->f, i), first = formula_grow_of(&e->f, random, FORMULA_WILD, source, 2);
        int curve = formula_add(&e->f, first, formula_grow_of(&e->f, random, FORMULA_SMOOTH, source, 2));
        sum = i == 1 ? formula_mul(&e->f, sum, curve) : formula_add(&e->f, sum, curve);
    }
    return sum;
}

/* The gradient vanishes at the point. */
static int make_stationary(example *e, tmgo_random *random)
{
    int offsets[N], sum = formula_constant(&e->f, 100);
    for (int i = 0; i < N; i++) {
        offsets[i] = formula_add(&e->f, formula_variable(&e->f, i), formula_constant(&e->f, -e->hundredths[i]));
        for (int j = 0; j <= i; j++) {
            int factor = formula_grow(&e->f, random, FORMULA_SMOOTH, N, 1);
            sum = formula_add(&e->f, sum, formula_mul(&e->f, formula_mul(&e->f, offsets[i], factor), offsets[j]));
        }
    }
    return sum;
}

/* NULL if the formula has no moderate value at the point. */
static tmgo_model *make_example(example *e, tmgo_random *random, example_maker *make)
{
    static const char *const ranges[N] = {"x0=-4:4", "x1=-4:4", "x2=-4:4"};
    for (int i = 0; i < N; i++) {
        e->hundredths[i] = 25 * (tmgo_random_below(random, 17) - 8);
        e->point[i] = e->hundredths[i] / 100.0;
    }
    e->f.count = 0;
    e->root = make(e, random);
    MPFR_DECL_INIT(value, FORMULA_PRECISION);
    if (!formula_value(value, &e->f, e->root, e->point) || fabs(mpfr_get_d(value, MPFR_RNDN)) > 1e12)
        return NULL;
    mpfr_add_d(value, value, 1e-60, MPFR_RNDN); /* the oracle's own rounding */
    e->value = mpfr_get_d(value, MPFR_RNDU);
    e->text[0] = 0;
    formula_print(e->text, &e->f, e->root);
    tmgo_model *model;
    assert_int_equal(tmgo_model_read_expression(&model, e->text, ranges, N, NULL), TMGO_OK);
    return model;
}

typedef struct batch {
    tmgo_box_list list;
    tmgo_trial trials[BOXES], *order[BOXES];
    double slopes[BOXES][N];
} batch;

/* Boxes around the point, from `widest` down. Some have it on a face. */
static void draw_boxes(batch *b, const example *e, double widest, int depth, tmgo_random *random)
{
    for (int k = 0; k < BOXES; k++) {
        tmgo_box *box = tmgo_box_new(&b->list);
        *box = (tmgo_box){.lower = -INFINITY, .depth = depth};
        for (int i = 0; i < N; i++) {
            double width = widest * pow(0.6, k) * tmgo_random_unit(random);
            double below = tmgo_random_below(random, 3) ? tmgo_random_unit(random) : tmgo_random_below(random, 2);
            box->x[i] = (tmgo_interval){e->point[i] - below * width, e->point[i] + (1 - below) * width};
            b->slopes[k][i] = 0;
        }
        b->trials[k] = (tmgo_trial){.box = box, .slopes = b->slopes[k], .shrink = 1};
        b->order[k] = &b->trials[k];
    }
}

static void check_kept(const batch *b, const example *e, const char *bounders)
{
    for (int k = 0; k < BOXES; k++) {
        const tmgo_box *box = b->trials[k].box;
        bool kept = !b->trials[k].removed && box->lower <= e->value;
        for (int i = 0; i < N; i++)
            kept = kept && box->x[i].lo <= e->point[i] && e->point[i] <= box->x[i].hi;
        if (!kept)
            fail_msg("%s lose (%g, %g, %g), where the value is %.17g, from box %d of\n%s", bounders, e->point[0],
                     e->point[1], e->point[2], e->value, k, e->text);
    }
}

/* Returns how many small boxes go under a threshold that is a little lower. */
static int check_example(tmgo_counts *counts, const example *e, const tmgo_model *model, const char *bounders,
                         int order, tmgo_random *random)
{
    tmgo_options options = tmgo_options_default();
    assert_int_equal(tmgo_options_set_bounders(&options, bounders, NULL), TMGO_OK);
    options.order = order;
    options.keep_ties = true;
    tmgo_problem *problem;
    assert_int_equal(tmgo_problem_new(&problem, model, false, &options, NULL), TMGO_OK);
    tmgo_cutoff unbeatable = {.value = -INFINITY};
    double start[N];
    tmgo_guide guide = {.value = INFINITY, .start_bound = INFINITY, .start = start};
    tmgo_step_context context = {problem, &options, &unbeatable, .threshold = e->value, .guide = &guide};
    const tmgo_step_kernel *kernel = TMGO_FOR_KERNEL(problem->kernel, tmgo_step_kernel);
    tmgo_stepper *stepper = kernel->create(&context);
    static batch b;
    tmgo_box_list_init(&b.list, N);
    for (int pass = 0; pass < PASSES; pass++) {
        draw_boxes(&b, e, 2, 0, random);
        kernel->bound(stepper, b.order, BOXES);
        check_kept(&b, e, bounders);
    }
    tmgo_counts_add(counts, &context.counts);
    context.threshold = e->value - 1e-3 * fmax(1, fabs(e->value));
    draw_boxes(&b, e, 1e-5, 20 * N, random); /* as many bisections as make a box so small */
    kernel->bound(stepper, b.order, BOXES);
    int removed = 0;
    for (int k = 0; k < BOXES; k++)
        removed += b.trials[k].removed;
    tmgo_box_list_clear(&b.list);
    kernel->destroy(stepper);
    tmgo_problem_free(problem);
    return removed;
}

static void check_bounders(example_maker *make, const char *bounders, int rounds)
{
    static example e;
    tmgo_random random = test_random();
    tmgo_counts counts = {0};
    int checked = 0, removed = 0;
    for (int round = 0; round < test_rounds(rounds); round++) {
        tmgo_model *model = make_example(&e, &random, make);
        if (!model)
            continue;
        checked++;
        removed += check_example(&counts, &e, model, bounders, 1 + round % 4, &random);
        tmgo_model_free(model);
    }
    assert_true(3 * checked > test_rounds(rounds));
    for (int i = 0; i < TMGO_BOUNDER_COUNT; i++) {
        assert_true(counts.bounders[i].tried > 0 || !strstr(bounders, tmgo_bounder_name(i)));
        assert_true(counts.bounders[i].shrunk <= counts.bounders[i].tried);
    }
    assert_true(removed > 0.7 * BOXES * checked);
}

static void first_order_bounders_keep_a_low_point(void **state)
{
    (void)state;
    check_bounders(make_wild, "meanvalue", 200);
    check_bounders(make_wild, "propagation", 200);
    check_bounders(make_wild, "propagation,shaving", 60);
}

static void tables_keep_a_low_point(void **state)
{
    (void)state;
    check_bounders(make_curves, "table,propagation,meanvalue", 40);
}

static void taylor_models_keep_a_low_point(void **state)
{
    (void)state;
    check_bounders(make_wild, "taylor,ldb", 150);
    check_bounders(make_stationary, "taylor,qfb", 100);
}

static void squares_keep_a_low_point(void **state)
{
    (void)state;
    check_bounders(make_fit, "interval,squares", 200);
}

static void relaxations_keep_a_low_point(void **state)
{
    (void)state;
    check_bounders(make_wild, "interval,relaxation", 150);
}

static tmgo_interval objective_at(const tmgo_tape *tape, double x)
{
    tmgo_arena arena = {0};
    vtape_scratch scratch;
    assert_true(vtape_scratch_init(&scratch, &arena, tape->slot_count, tape->widest_sum));
    scratch.values[0] = vi_point(x);
    vtape_forward(tape, &scratch, false);
    tmgo_interval value = scratch.values[tape->outputs[0]];
    tmgo_arena_clear(&arena);
    return value;
}

/* Cancelling turns the small slope into an interval constant, and so moves the minimizer from -1 to 1. If the
 * relaxation saw the slope, it could remove the one point that the derivative tests keep. */
static void relaxations_see_the_cancelled_objective(void **state)
{
    (void)state;
    static const char text[] = "variables x in [-1,1]; minimize exp((x+30)^2 - x^2 - 60*x - 900 + x/5000) - x/10000;"
                               "constraints x^2 <= 2;";
    tmgo_model *model;
    assert_int_equal(tmgo_model_read_buffer(&model, text, strlen(text), "test", NULL), TMGO_OK);
    tmgo_options options = tmgo_options_default();
    options.abs_tol = 1;
    tmgo_problem *problem;
    assert_int_equal(tmgo_problem_new(&problem, model, false, &options, NULL), TMGO_OK);
    tmgo_interval searched = objective_at(problem->tape, 1), relaxed = objective_at(problem->lifted_tape, 1);
    assert_true(searched.lo < 1 - 1e-4);
    assert_true(fabs(relaxed.lo - searched.lo) < 1e-12 && fabs(relaxed.hi - searched.hi) < 1e-12);
    tmgo_problem_free(problem);
    tmgo_model_free(model);
}

static void derivative_tests_keep_a_stationary_point(void **state)
{
    (void)state;
    check_bounders(make_stationary, "interval,monotonicity,gradient,shaving", 60);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(first_order_bounders_keep_a_low_point),
        cmocka_unit_test(tables_keep_a_low_point),
        cmocka_unit_test(taylor_models_keep_a_low_point),
        cmocka_unit_test(squares_keep_a_low_point),
        cmocka_unit_test(relaxations_keep_a_low_point),
        cmocka_unit_test(relaxations_see_the_cancelled_objective),
        cmocka_unit_test(derivative_tests_keep_a_stationary_point),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failed;
}
