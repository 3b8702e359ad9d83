/* QFB and quadratic pruning on quadratics whose minima are known exactly. */
#include "tests/tm/sparse.h"

enum { MAX_VARIABLES = 100 };

/* The coefficients of 1, x, y, x^2, x y and y^2, and of x^2 y. */
static vtm bivariate(tmgo_arena *arena, const double *values)
{
    static const int exponents[] = {0, 0, 1, 0, 0, 1, 2, 0, 1, 1, 0, 2, 2, 1};
    int place[7];
    vec *coefficients = TMGO_ARENA_NEW(arena, vec, 7);
    const tmgo_tm_support *support = tmgo_tm_support_from_exponents(arena, place, 2, 7, exponents);
    for (int i = 0; i < 7; i++)
        coefficients[place[i]] = v_set(values[i]);
    return (vtm){support, coefficients, vi_constant(0, 0)};
}

/* Where xx x^2 + xy x y + yy y^2 <= 1, in [-2, 2]^2. */
static void check_pruning(double xx, double xy, double yy, double x_reach, double y_reach)
{
    tmgo_arena arena = {0};
    vtm model = bivariate(&arena, (double[]){0, 0, 0, 4 * xx, 4 * xy, 4 * yy, 0});
    vtm_bounder bounder = start_bounder(&arena, &model, v_set(1));
    vtm_qfb(&bounder);
    vinterval box[] = {vi_constant(-2, 2), vi_constant(-2, 2)};
    vtm_bounder_results(box, NULL, &bounder, (vtm_frame){(vec[]){v_zero(), v_zero()}, (vec[]){v_set(2), v_set(2)}});
    ASSERT_HUGS(box[0], -x_reach, x_reach, 1e-13);
    ASSERT_HUGS(box[1], -y_reach, y_reach, 1e-13);
    tmgo_arena_clear(&arena);
}

/* The two worked examples in the text on COSY-GO: an ellipse, and the same turned by 30 degrees. */
static void pruning_finds_the_box_around_an_ellipse(void **state)
{
    (void)state;
    check_pruning(2, 0, 1, sqrt(0.5), 1);
    check_pruning(1.75, -sqrt(3) / 2, 1.25, sqrt(5.0 / 8), sqrt(7.0 / 8));
}

static void check_minimum(const double *values, double minimum)
{
    tmgo_arena arena = {0};
    vtm model = bivariate(&arena, values);
    vtm_bounder bounder = start_bounder(&arena, &model, v_set(INFINITY));
    ASSERT_BETWEEN(bounder.lower, -INFINITY, minimum - 0.1);
    vtm_qfb(&bounder);
    ASSERT_BETWEEN(bounder.lower, minimum - 1e-12, minimum);
    tmgo_arena_clear(&arena);
}

static void indefinite_and_cubic_terms_can_be_free(void **state)
{
    (void)state;
    check_minimum((double[]){0, 2, 2, 0, 1, 0, 0}, -3);      /* 2 x + 2 y + x y */
    check_minimum((double[]){0, 0, 9, 2, 4, -1, 0}, -12);    /* a saddle, least at (1, -1) */
    check_minimum((double[]){0, 0, 9, 4, 4, -1, 0}, -11);    /* least at (1/2, -1), on a face */
    check_minimum((double[]){0, 0, 0, 4, 2, 4, 1.5}, 0);     /* the cubic term never outweighs the squares */
    check_minimum((double[]){0, -1, -1, 1, 2, 1, 0}, -0.25); /* a flat valley */
}

static void leftover_slopes_narrow_the_box(void **state)
{
    (void)state;
    tmgo_arena arena = {0};
    vtm model = bivariate(&arena, (double[]){0, 0, 100, 1, 2, 1, 0}); /* 100 y + (x + y)^2 */
    vtm_bounder bounder = start_bounder(&arena, &model, v_set(-99));
    vtm_qfb(&bounder);
    ASSERT_HUGS(bounder.box[1], -1, -0.99, 1e-12);
    ASSERT_BETWEEN(bounder.point[0], 1 - 1e-7, 1);
    tmgo_arena_clear(&arena);
}

typedef struct quadratic {
    double hessian[MAX_VARIABLES][MAX_VARIABLES], point[MAX_VARIABLES];
} quadratic;

/* A sum of up to n + 2 squares of small whole numbers, with weights down to 2^-32, so all that follows is exact. */
static void random_hessian(quadratic *q, int n, tmgo_random *random)
{
    int rank = 1 + tmgo_random_below(random, n + 2), spread = 1 + tmgo_random_below(random, 33);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            q->hessian[i][j] = 0;
    for (int k = 0; k < rank; k++) {
        double row[MAX_VARIABLES], weight = ldexp(1, -tmgo_random_below(random, spread));
        for (int i = 0; i < n; i++)
            row[i] = tmgo_random_below(random, 5) - 2;
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                q->hessian[i][j] += weight * row[i] * row[j];
    }
}

/* A convex quadratic that is least at a point of the half grid, where it is 0. Returns its magnitude. */
static double random_convex(vec *coefficients, const tmgo_tm_support *support, int lane, tmgo_random *random)
{
    quadratic q;
    int n = support->variable_count;
    random_hessian(&q, n, random);
    for (int i = 0; i < n; i++)
        q.point[i] = 0.5 * (tmgo_random_below(random, 5) - 2);
    double constant = 0, magnitude = 0;
    for (int i = 0; i < n; i++) {
        double pull = 0, multiplier = ldexp(tmgo_random_below(random, 3), -tmgo_random_below(random, 30));
        for (int j = 0; j < n; j++)
            pull += q.hessian[i][j] * q.point[j];
        double slope = -pull - trunc(q.point[i]) * multiplier;
        coefficients[1 + i] = v_put(coefficients[1 + i], lane, slope);
        constant -= q.point[i] * (slope + 0.5 * pull);
        magnitude += fabs(slope);
    }
    coefficients[0] = v_put(coefficients[0], lane, constant);
    for (int k = 1 + n; k < support->count; k++) {
        int i = support->terms[k].parent - 1, j = support->terms[k].variable;
        coefficients[k] = v_put(coefficients[k], lane, i == j ? 0.5 * q.hessian[i][i] : q.hessian[i][j]);
        magnitude += fabs(q.hessian[i][j]);
    }
    return magnitude;
}

static void check_convex(int n, tmgo_random *random)
{
    tmgo_arena arena = {0};
    const tmgo_tm_support *support = dense_support(&arena, n, 2);
    vec *coefficients = TMGO_ARENA_NEW(&arena, vec, support->count), magnitude = v_zero();
    for (int lane = 0; lane < LANES; lane++)
        magnitude = v_put(magnitude, lane, random_convex(coefficients, support, lane, random));
    vtm model = {support, coefficients, vi_constant(0, 0)};
    vtm_bounder bounder = start_bounder(&arena, &model, v_set(INFINITY));
    vtm_qfb(&bounder);
    ASSERT_BETWEEN(bounder.lower / (magnitude + 1e-200), -(n + 4) * 0x1p-48, 0);
    tmgo_arena_clear(&arena);
}

static void convex_quadratics_are_exact_to_rounding(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int round = 0; round < test_rounds(800 / LANES); round++)
        check_convex(1 + tmgo_random_below(&random, 12), &random);
    for (int round = 0; round < test_rounds(1); round++) {
        check_convex(30, &random);
        check_convex(MAX_VARIABLES, &random);
    }
}

/* The sum of (x_i - x_(i+1))^2, plus (x_0 - 1/4)^2. */
static tmgo_tm_program *chain_of_springs(int n)
{
    tmgo_tm_program *program = tmgo_tm_program_new(n, 2, INFINITY);
    tmgo_interval one = {1, 1}, zero = {0, 0}, signs[] = {{1, 1}, {-1, -1}};
    int pair[] = {0, tmgo_tm_program_constant(program, (tmgo_interval){0.25, 0.25}, -1)};
    int sum = tmgo_tm_program_constant(program, zero, -1);
    for (int v = 0; v < n; v++) {
        pair[0] = pair[1];
        pair[1] = tmgo_tm_program_variable(program, v, -1);
        int spring = tmgo_tm_program_pown(program, tmgo_tm_program_sum(program, 2, pair, signs, zero, -1), 2, -1);
        sum = tmgo_tm_program_sum(program, 2, (int[]){sum, spring}, (tmgo_interval[]){one, one}, zero, -1);
    }
    tmgo_tm_program_output(program, sum);
    assert_int_equal(tmgo_tm_program_finish(program), TMGO_TM_PROGRAM_OK);
    return program;
}

/* All variables lie in [-1, 1], but the last is at least `last_lo`. */
static vtm_bounder bound_springs(tmgo_arena *arena, const tmgo_tm_program *program, int n, double last_lo,
                                 double cutoff)
{
    vinterval *box = TMGO_ARENA_NEW(arena, vinterval, n);
    for (int v = 0; v < n; v++)
        box[v] = vi_constant(v < n - 1 ? -1 : last_lo, 1);
    vec *scratch = poisoned_vectors(arena, tmgo_tm_program_scratch_size(program));
    vtm_run(program, box, NULL, scratch);
    vtm model = vtm_output(program, 0, scratch);
    vtm_bounder bounder = start_bounder(arena, &model, v_set(cutoff));
    vtm_qfb(&bounder);
    return bounder;
}

static void a_band_is_bounded_and_pruned_exactly(void **state)
{
    (void)state;
    tmgo_arena arena = {0};
    tmgo_tm_program *program = chain_of_springs(64);
    ASSERT_BETWEEN(bound_springs(&arena, program, 64, 0.75, INFINITY).lower, 0x1p-8 - 1e-10, 0x1p-8);
    vtm_bounder bounder = bound_springs(&arena, program, 64, -1, 0x1p-8);
    ASSERT_HUGS(bounder.box[15], 0, 0.5, 1e-8);
    ASSERT_HUGS(bounder.box[63], -0.25, 0.75, 1e-8);
    tmgo_tm_program_free(program);
    tmgo_arena_clear(&arena);
}

static void too_many_variables_keep_the_plain_bound(void **state)
{
    (void)state;
    int n = TMGO_TM_QFB_MAX_VARIABLES + 1;
    tmgo_arena arena = {0};
    tmgo_tm_program *program = chain_of_springs(n);
    vtm_bounder bounder = bound_springs(&arena, program, n, -1, 0);
    ASSERT_BETWEEN(bounder.lower, -2.0 * n, 0);
    for (int v = 0; v < n; v++)
        ASSERT_HUGS(bounder.box[v], 0.25, 0.25, 1.25);
    tmgo_tm_program_free(program);
    tmgo_arena_clear(&arena);
}

static int run(void)
{
    const struct CMUnitTest quadratics[] = {
        cmocka_unit_test(pruning_finds_the_box_around_an_ellipse),
        cmocka_unit_test(indefinite_and_cubic_terms_can_be_free),
        cmocka_unit_test(leftover_slopes_narrow_the_box),
        cmocka_unit_test(convex_quadratics_are_exact_to_rounding),
        cmocka_unit_test(a_band_is_bounded_and_pruned_exactly),
        cmocka_unit_test(too_many_variables_keep_the_plain_bound),
    };
    return cmocka_run_group_tests(quadratics, NULL, NULL);
}

const test_suite TMGO_THIS_KERNEL(quadratic_suite) = {run};
