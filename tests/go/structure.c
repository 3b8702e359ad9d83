/* Random structured formulas, solved by their method alone and checked against MPFR and the plain search. */
#include "tests/go/structure.h"

#include "go/solver.h"

#include <math.h>

/* The product keeps the variables coupled, whatever the rest simplifies to. */
static int term_in(formula *f, tmgo_random *random, formula_style style, const int *variables, int count)
{
    int product = formula_constant(f, (10 + tmgo_random_below(random, 150)) * (tmgo_random_below(random, 2) ? 1 : -1));
    for (int i = 0; i < count; i++)
        product = formula_mul(f, product, formula_variable(f, variables[i]));
    style = tmgo_random_below(random, 3) == 0 ? style : FORMULA_SMOOTH;
    return formula_add(f, product, formula_grow_in(f, random, style, variables, count, 2 + (count < 3)));
}

/* Twins come from one stream. Some differ in a weight, and some in their boxes, and then must not be confused. */
static int sum_of_groups(puzzle *p, tmgo_random *random, formula_style style, bool twins)
{
    int size = 1 + tmgo_random_below(random, 2), sum = formula_constant(&p->f, tmgo_random_below(random, 200) - 100);
    tmgo_random shared = {tmgo_random_bits(random)};
    p->n = size * (3 + tmgo_random_below(random, 2));
    for (int i = 0; i < p->n; i += size) {
        tmgo_random copy = shared;
        int term = term_in(&p->f, twins ? &copy : random, style, (int[]){i, i + 1}, size);
        int change = twins && i > size ? tmgo_random_below(random, 3) : 0;
        sum = formula_add(&p->f, sum, change == 1 ? formula_mul(&p->f, formula_constant(&p->f, 101), term) : term);
        for (int k = 0; twins && change != 2 && k < size; k++)
            p->box[i + k] = p->box[k];
    }
    return sum;
}

static int sum_on_graph(puzzle *p, tmgo_random *random, formula_style style, family kind)
{
    int width = kind == BAND ? 3 + (tmgo_random_below(random, 4) == 0) : 2;
    int sum = formula_constant(&p->f, tmgo_random_below(random, 200) - 100);
    p->n = FORMULA_MOST_VARIABLES - tmgo_random_below(random, 6 - width);
    for (int i = width - 1; i < p->n; i++) {
        int variables[] = {i, kind == TREE ? tmgo_random_below(random, i) : i - 1, i - 2, i - 3};
        sum = formula_add(&p->f, sum, term_in(&p->f, random, style, variables, width));
    }
    return sum;
}

static int formula_of(puzzle *p, tmgo_random *random, formula_style style, family kind)
{
    if (kind == PRODUCT) {
        int product = formula_constant(&p->f, 100);
        p->n = 3 + tmgo_random_below(random, 3);
        for (int i = 0; i < p->n; i++)
            product = formula_mul(&p->f, product, term_in(&p->f, random, style, &i, 1));
        return product;
    }
    if (kind == OUTER_OF_SUM) {
        int sum = tmgo_random_below(random, 2) ? sum_on_graph(p, random, FORMULA_SMOOTH, CHAIN)
                                               : sum_of_groups(p, random, FORMULA_SMOOTH, false);
        return formula_grow_of(&p->f, random, style, formula_mul(&p->f, formula_constant(&p->f, 10), sum), 2);
    }
    return kind <= TWINS ? sum_of_groups(p, random, style, kind == TWINS) : sum_on_graph(p, random, style, kind);
}

void trial_begin(trial *t, family kind, int round, tmgo_random *random)
{
    t->p.f.count = 0;
    for (int i = 0; i < FORMULA_MOST_VARIABLES; i++)
        t->p.box[i] = puzzle_range(random);
    if (round % 8 == 7)
        t->p.box[1].hi = INFINITY;
    t->p.root = formula_of(&t->p, random, round % 2 ? FORMULA_WILD : FORMULA_SMOOTH, kind);
    t->model = puzzle_model(&t->p);
    t->options = tmgo_options_default();
    assert_int_equal(tmgo_problem_new(&t->problem, t->model, false, &t->options, NULL), TMGO_OK);
    t->arena = (tmgo_arena){0};
    t->shape = tmgo_shape_find(&t->arena, t->problem->tape, &t->options);
    size_t memory = (size_t)1 << 28;
    t->setting = (tmgo_setting){t->problem, &t->options, &t->shape, tmgo_search_new(t->problem, &t->options, 1, memory),
                                1,          memory,      0};
    assert_non_null(t->setting.search);
}

void trial_end(trial *t)
{
    tmgo_search_free(t->setting.search);
    tmgo_arena_clear(&t->arena);
    tmgo_problem_free(t->problem);
    tmgo_model_free(t->model);
}

static void check_search(const trial *t, const tmgo_search *search)
{
    tmgo_result *result = tmgo_result_new(t->p.n, false);
    result->minimum = tmgo_search_bounds(search);
    tmgo_result_set_witness(result, tmgo_search_witness(search));
    puzzle_check_upper(&t->p, result);
    tmgo_result_free(result);
}

/* The plain search finds far better points than sampling does. */
static double plain_upper_bound(const trial *t)
{
    tmgo_search *search = tmgo_search_new(t->problem, &t->options, 1, t->setting.memory);
    tmgo_search_round(search, NULL, 1e6, INFINITY);
    check_search(t, search);
    double upper = tmgo_search_bounds(search).hi;
    tmgo_search_free(search);
    return upper;
}

/* Returns whether the method reached a proof. */
static bool solve_by_method(trial *t, tmgo_random *random)
{
    enum { STEPS = 12 };
    tmgo_search *search = t->setting.search;
    tmgo_method *method = (t->shape.kind == TMGO_SHAPE_TREE ? tmgo_cells_new : tmgo_pieces_new)(&t->setting);
    assert_non_null(method);
    for (int step = 0; step < STEPS && tmgo_search_outcome(search, NULL) == TMGO_RUNNING; step++)
        if (method->step(method, NULL, 1e6, INFINITY) != TMGO_RUNNING)
            break;
    method->free(method);
    check_search(t, search);
    tmgo_interval bounds = tmgo_search_bounds(search);
    double upper = fmin(bounds.hi, plain_upper_bound(t));
    if (bounds.lo > upper)
        puzzle_fail(&t->p, "the bounds cross", (double[FORMULA_MOST_VARIABLES]){0}, bounds.lo, upper);
    puzzle_check_lower(&t->p, bounds.lo, random);
    return tmgo_search_outcome(search, NULL) <= TMGO_INFEASIBLE;
}

static void check_family(family kind, tmgo_shape_kind expected, double least_found, double least_proved)
{
    static trial t;
    tmgo_random random = test_random();
    int rounds = test_rounds(32), found = 0, proved = 0;
    for (int round = 0; round < rounds; round++) {
        trial_begin(&t, kind, round, &random);
        found += t.shape.kind == expected;
        proved += t.shape.kind != TMGO_SHAPE_NONE && solve_by_method(&t, &random) && t.shape.kind == expected;
        trial_end(&t);
    }
    print_message("of %d, %d have the shape and %d are proved\n", rounds, found, proved);
    assert_true(found >= least_found * rounds);
    assert_true(proved >= least_proved * rounds);
}

static void independent_groups(void **state)
{
    (void)state;
    check_family(GROUPS, TMGO_SHAPE_GROUPS, 0.8, 0.6);
    check_family(TWINS, TMGO_SHAPE_GROUPS, 0.8, 0.6);
}

static void chains_and_trees(void **state)
{
    (void)state;
    check_family(CHAIN, TMGO_SHAPE_TREE, 0.8, 0.5);
    check_family(TREE, TMGO_SHAPE_TREE, 0.8, 0.5);
}

static void bands(void **state)
{
    (void)state;
    check_family(BAND, TMGO_SHAPE_TREE, 0.8, 0.3);
}

static void outer_functions(void **state)
{
    (void)state;
    check_family(OUTER_OF_SUM, TMGO_SHAPE_OUTER, 0.4, 0.2);
    check_family(PRODUCT, TMGO_SHAPE_OUTER, 0.8, 0.5);
}

typedef struct example {
    const char *objective;
    tmgo_shape_kind kind;
    int size;   /* the most variables in a bag, or the number of pieces */
    int quests; /* solvers that are started for pieces, or 0 to leave that open */
} example;

static void check_example(example at)
{
    static const char *const box[] = {"a=-2:3", "b=-2:3", "c=-2:3", "d=-2:3", "f=-2:3", "g=-2:4"};
    tmgo_model *model;
    tmgo_problem *problem;
    tmgo_arena arena = {0};
    tmgo_options options = tmgo_options_default();
    assert_int_equal(tmgo_model_read_expression(&model, at.objective, box, 6, NULL), TMGO_OK);
    assert_int_equal(tmgo_problem_new(&problem, model, false, &options, NULL), TMGO_OK);
    tmgo_shape shape = tmgo_shape_find(&arena, problem->tape, &options);
    int size = shape.outer ? shape.outer->variable_count : shape.tree.widest;
    if (shape.kind != at.kind || size != at.size)
        fail_msg("%s has shape %d of size %d", at.objective, shape.kind, size);
    if (at.quests) {
        tmgo_setting setting = {problem, &options, &shape, tmgo_search_new(problem, &options, 1, 1 << 28),
                                1,       1 << 28,  0};
        tmgo_method *method = tmgo_pieces_new(&setting);
        while (tmgo_search_outcome(setting.search, NULL) == TMGO_RUNNING)
            assert_int_equal(method->step(method, NULL, 1e6, INFINITY), TMGO_RUNNING);
        assert_int_equal(tmgo_search_outcome(setting.search, NULL), TMGO_OPTIMAL);
        assert_int_equal(method->counts.bounders[TMGO_BOUNDER_STRUCTURE].tried, at.quests);
        method->free(method);
        tmgo_search_free(setting.search);
    }
    options.bounders &= ~(1U << TMGO_BOUNDER_STRUCTURE | 1U << TMGO_BOUNDER_CELLS);
    assert_int_equal(tmgo_shape_find(&arena, problem->tape, &options).kind, TMGO_SHAPE_NONE);
    tmgo_arena_clear(&arena);
    tmgo_problem_free(problem);
    tmgo_model_free(model);
}

static void shapes_and_twins_are_found(void **state)
{
    (void)state;
    static const example examples[] = {
        {"a*sin(5*a) + b*sin(5*b) + c*sin(5*c) + d*sin(5*d)", TMGO_SHAPE_GROUPS, 4, 1},
        {"a*sin(5*a) + b*sin(5*b) + c*sin(6*c) + g*sin(5*g)", TMGO_SHAPE_GROUPS, 4, 3},
        {"2*(sin(a*b) + 3*(cos(c*d) + 1))", TMGO_SHAPE_GROUPS, 2, 0},
        {"sin(a*b) + sin(b*c) + sin(c*d)", TMGO_SHAPE_TREE, 2, 0},
        {"sin(a*b) + sin(a*c) + sin(a*d) + sin(d*f)", TMGO_SHAPE_TREE, 2, 0},
        {"sin(a*b) + sin(b*c) + sin(c*d) + sin(d*f) + sin(f*g) + sin(g*a)", TMGO_SHAPE_TREE, 3, 0},
        {"exp(a*sin(5*a) + b*sin(5*b) + c*sin(5*c))", TMGO_SHAPE_OUTER, 1, 0},
        {"a*sin(5*a)*(b*sin(5*b))*(c*sin(5*c))", TMGO_SHAPE_OUTER, 3, 2},
        {"sin(a*b) + sin(b*c) + sin(c*a)", TMGO_SHAPE_NONE, 0, 0},
        {"sin(a*b)", TMGO_SHAPE_NONE, 0, 0},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++)
        check_example(examples[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shapes_and_twins_are_found),
        cmocka_unit_test(independent_groups),
        cmocka_unit_test(chains_and_trees),
        cmocka_unit_test(bands),
        cmocka_unit_test(outer_functions),
        cmocka_unit_test(messages_bound_every_point),
        cmocka_unit_test(envelopes_lie_below_what_was_sent),
        cmocka_unit_test(bounds_hold_at_every_step),
        cmocka_unit_test(limits_and_interruptions_keep_bounds),
        cmocka_unit_test(grids_keep_to_their_memory),
        cmocka_unit_test(long_sums_are_proved),
        cmocka_unit_test(threads_prove_the_same),
        cmocka_unit_test(structured_searches_resume),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failed;
}
