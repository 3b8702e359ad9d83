/* The parts of the proofs about minimizers, each against exact arithmetic. */
#include "tests/go/minimizers.h"
#include "tests/support/test.h"

#include "go/minimizers/digits.h"
#include "go/minimizers/hessian.h"
#include "go/minimizers/newton.h"
#include "go/minimizers/sieve.h"

#include <math.h>
#include <stdlib.h>

enum { SIZE = 4, COLUMNS = 2 * SIZE + 1 };

/* Gauss and Jordan on [H | v | I]. False at a pivot that is not positive, which means that H is not definite. */
static bool eliminate(mpq_t rows[SIZE][COLUMNS], int m)
{
    mpq_t factor, product;
    mpq_inits(factor, product, NULL);
    int k = 0;
    for (; k < m && mpq_sgn(rows[k][k]) > 0; k++) {
        for (int j = COLUMNS - 1; j >= k; j--)
            mpq_div(rows[k][j], rows[k][j], rows[k][k]);
        for (int i = 0; i < m; i++) {
            mpq_set(factor, rows[i][k]);
            for (int j = k; i != k && j < COLUMNS; j++) {
                mpq_mul(product, factor, rows[k][j]);
                mpq_sub(rows[i][j], rows[i][j], product);
            }
        }
    }
    mpq_clears(factor, product, NULL);
    return k == m;
}

static int compare_with(const mpq_t x, double y)
{
    mpq_t exact;
    mpq_init(exact);
    mpq_set_d(exact, y);
    int order = mpq_cmp(x, exact);
    mpq_clear(exact);
    return order;
}

/* A random vertex of the matrix is definite, and its solution and inverse are within the bounds. */
static void check_vertex(const tmgo_interval *entries, int m, const double *vector, const tmgo_interval *solution,
                         double norm, tmgo_random *random)
{
    mpq_t rows[SIZE][COLUMNS];
    for (int i = 0; i < m; i++) {
        for (int j = 0; j < COLUMNS; j++)
            mpq_init(rows[i][j]);
        for (int j = 0; j <= i; j++) {
            mpq_set_d(rows[i][j], tmgo_random_below(random, 2) ? entries[i * m + j].lo : entries[i * m + j].hi);
            mpq_set(rows[j][i], rows[i][j]);
        }
        mpq_set_d(rows[i][SIZE], vector[i]);
        mpq_set_d(rows[i][SIZE + 1 + i], 1);
    }
    assert_true(eliminate(rows, m));
    for (int i = 0; i < m; i++) {
        assert_true(compare_with(rows[i][SIZE], solution[i].lo) >= 0);
        assert_true(compare_with(rows[i][SIZE], solution[i].hi) <= 0);
        for (int j = SIZE + 1; j < COLUMNS; j++) {
            mpq_abs(rows[i][j], rows[i][j]);
            mpq_add(rows[i][i], rows[i][i], rows[i][j]);
        }
        assert_true(compare_with(rows[i][i], nextafter(norm + 1, INFINITY)) <= 0);
        for (int j = 0; j < COLUMNS; j++)
            mpq_clear(rows[i][j]);
    }
}

/* B B' + shift I, with the given radius. */
static void draw_matrix(tmgo_interval *entries, int m, double shift, double radius, tmgo_random *random)
{
    double b[SIZE][SIZE];
    for (int k = 0; k < SIZE * SIZE; k++)
        b[k / SIZE][k % SIZE] = tmgo_random_below(random, 3) ? 2 * tmgo_random_unit(random) - 1 : 0;
    for (int i = 0; i < m; i++)
        for (int j = 0; j <= i; j++) {
            double middle = i == j ? shift : 0;
            for (int k = 0; k < m; k++)
                middle += b[i][k] * b[j][k];
            entries[i * m + j] = entries[j * m + i] = (tmgo_interval){middle - radius, middle + radius};
        }
}

void definite_matrices_agree_with_exact_arithmetic(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    tmgo_hessian hessian = {0};
    int proved = 0, rounds = test_rounds(400);
    for (int round = 0; round < rounds; round++) {
        int m = 1 + tmgo_random_below(&random, SIZE);
        bool easy = round % 4 == 0;
        double shift = easy ? 0.5 : 0.2 * tmgo_random_below(&random, 4) - 0.2, vector[SIZE];
        tmgo_interval entries[SIZE * SIZE], solution[SIZE];
        draw_matrix(entries, m, shift, easy ? 0 : ldexp(0.4, -tmgo_random_below(&random, 8)), &random);
        assert_true(tmgo_hessian_resize(&hessian, m));
        for (int k = 0; k < m * m; k++)
            hessian.entries[k] = entries[k];
        if (!tmgo_hessian_prove_definite(&hessian)) {
            assert_false(easy);
            continue;
        }
        proved++;
        for (int i = 0; i < m; i++)
            solution[i].lo = solution[i].hi = vector[i] = 2 * tmgo_random_unit(&random) - 1;
        tmgo_hessian_solve(&hessian, solution);
        double norm = tmgo_hessian_inverse_norm(&hessian);
        for (int i = 0; easy && i < m; i++)
            assert_true(solution[i].hi - solution[i].lo < 1e-12 && norm < 10);
        for (int k = 0; k < 4; k++)
            check_vertex(entries, m, vector, solution, norm, &random);
    }
    assert_in_range(proved, rounds / 3, rounds * 9 / 10);
    tmgo_hessian_clear(&hessian);
}

void the_newton_test_accepts_only_one_minimizer(void **state)
{
    (void)state;
#define PLANE "variables x in [0,4]; y in [-2,2]; minimize "
    static const struct {
        const char *text;
        tmgo_interval box[2];
        double x, y; /* the minimizer; NaN if the test must fail */
    } cases[] = {
        {PLANE "(x-1)^2 + (x-1)*y + y^2;", {{0.5, 3}, {-1, 1}}, 1, 0},
        {PLANE "(x+1)^2 + (y-x-0.5)^2/8;", {{0, 1}, {0, 1}}, 0, 0.5},
        {PLANE "(x-1)^2 - y;", {{0.5, 1.5}, {1, 2}}, 1, 2},
        {PLANE "(x-1)^2 + 3*(x-1)*y + y^2;", {{0.9, 1.1}, {-0.1, 0.1}}, NAN, NAN},
        {PLANE "(x-1)^2 + (y^2-1)^2;", {{0.9, 1.1}, {-1.1, 1.1}}, NAN, NAN},
        {PLANE "(x-1)^2 - y^2;", {{0.9, 1.1}, {-0.1, 0.1}}, NAN, NAN},
        {PLANE "(x-1)^2 + y^4;", {{0.9, 1.1}, {-0.1, 0.1}}, NAN, NAN},
        {PLANE "(x-1)^2 + y^2 - abs(y)/100;", {{0.9, 1.1}, {-0.1, 0.1}}, NAN, NAN},
        {PLANE "(x-1)^2 + y^2 + floor(-y - 0.05);", {{0.9, 1.1}, {-0.1, 0.1}}, NAN, NAN},
        {PLANE "(x+1)^2 + y^2;", {{1, 2}, {-0.1, 0.1}}, NAN, NAN},
        {PLANE "-x^2 + y^2;", {{0, 0.1}, {-0.1, 0.1}}, NAN, NAN},
        /* The slope at the bound has the right sign on the box, and the wrong one where y is stationary. */
        {PLANE "x*(0.5-y) + (y-1)^2;", {{0, 0.01}, {0, 0.1}}, NAN, NAN},
        {PLANE "(x-1)^2 + y^2; constraints y >= 0.05; end", {{0.9, 1.1}, {-0.1, 0.1}}, NAN, NAN},
    };
    tmgo_options defaults = tmgo_options_default(), options = tmgo_sieve_options(&defaults);
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        tmgo_model *model = model_of(cases[k].text);
        tmgo_problem *problem;
        assert_int_equal(tmgo_problem_new(&problem, model, false, &options, NULL), TMGO_OK);
        tmgo_newton *newton = tmgo_newton_new(problem, model);
        double cost = 0, exact[2] = {cases[k].x, cases[k].y};
        const char *failure = tmgo_newton_test(newton, cases[k].box, &cost);
        if ((failure != NULL) != (isnan(cases[k].x) != 0))
            fail_msg("%s: %s", cases[k].text, failure ? failure : "accepted");
        for (int i = 0; !failure && i < 2; i++) {
            tmgo_interval side = tmgo_newton_certificate(newton)->minimizer[i];
            assert_true(side.lo <= exact[i] && exact[i] <= side.hi && side.hi - side.lo < 1e-14);
        }
        tmgo_newton_free(newton);
        tmgo_problem_free(problem);
        tmgo_model_free(model);
    }
}

static bool lie_apart(const tmgo_box *a, const tmgo_box *b, double gap)
{
    for (int i = 0; i < 2; i++)
        if (a->x[i].lo - b->x[i].hi > gap || b->x[i].lo - a->x[i].hi > gap)
            return true;
    return false;
}

static bool is_covered(const tmgo_box *box, const tmgo_cover *cover)
{
    for (size_t k = 0; k < cover->count; k++) {
        const tmgo_box *other = tmgo_cover_box(cover, k);
        if (other->lower <= box->lower && other->x[0].lo <= box->x[0].lo && box->x[0].hi <= other->x[0].hi &&
            other->x[1].lo <= box->x[1].lo && box->x[1].hi <= other->x[1].hi)
            return true;
    }
    return false;
}

void clusters_lie_apart_and_lose_no_box(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int round = 0; round < test_rounds(50); round++) {
        tmgo_cover cover = {.n = 2}, original = {.n = 2};
        bool taken[16] = {false};
        size_t islands = 0, count = 1 + (size_t)tmgo_random_below(&random, 40), *ends;
        for (size_t k = 0; k < count; k++) {
            int island = tmgo_random_below(&random, 16), row = island / 4;
            double x = 3 * (island % 4) + tmgo_random_unit(&random), y = 3 * row + tmgo_random_unit(&random);
            islands += !taken[island];
            taken[island] = true;
            tmgo_cover_add(&original, tmgo_cover_add_sides(&cover, (tmgo_interval[]){{x, x + 0.6}, {y, y + 0.6}}, x));
        }
        assert_int_equal(tmgo_cover_cluster(&ends, &cover, 0.5), islands);
        for (size_t a = 0, cluster = 0; a < count; a++) {
            cluster += a == ends[cluster];
            assert_true(is_covered(tmgo_cover_box(&original, a), &cover));
            for (size_t b = a + 1; b < count; b++)
                assert_true(lie_apart(tmgo_cover_box(&cover, a), tmgo_cover_box(&cover, b), 0.5) ==
                            (b >= ends[cluster]));
        }
        tmgo_cover_coarsen(&cover);
        assert_int_equal(cover.count, (count + 1) / 2);
        for (size_t k = 0; k < count; k++)
            assert_true(is_covered(tmgo_cover_box(&original, k), &cover));
        free(ends);
        tmgo_cover_clear(&cover);
        tmgo_cover_clear(&original);
    }
}

void decimals_are_outward_and_as_close_as_claimed(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    tmgo_arena arena = {0};
    tmgo_precise x;
    tmgo_precise_init(&x, 200);
    mpfr_t lower, upper, allowed;
    mpfr_inits2(2000, lower, upper, allowed, (mpfr_ptr)NULL);
    for (int round = 0; round < test_rounds(500); round++) {
        int exponent = tmgo_random_below(&random, 160) - 80, bits = tmgo_random_below(&random, 150);
        double size = round % 3 ? 1 + tmgo_random_unit(&random) : 1 + tmgo_random_below(&random, 1000);
        mpfr_set_d(x.lo, round % 7 ? ldexp(round % 2 ? size : -size, round % 3 ? exponent : 0) : 0, MPFR_RNDN);
        mpfr_add_d(x.hi, x.lo, ldexp(1, exponent - bits), MPFR_RNDU);
        tmgo_digits digits = tmgo_digits_of(&arena, &x, 30);
        assert_int_equal(mpfr_set_str(lower, digits.lower, 10, MPFR_RNDU), 0);
        assert_int_equal(mpfr_set_str(upper, digits.upper, 10, MPFR_RNDD), 0);
        assert_true(mpfr_lessequal_p(lower, x.lo) && mpfr_lessequal_p(x.hi, upper));
        mpfr_set_si(allowed, -digits.proved, MPFR_RNDN);
        mpfr_exp10(allowed, allowed, MPFR_RNDN);
        if (mpfr_cmp_d(lower, 0) > 0 || mpfr_cmp_d(upper, 0) < 0)
            mpfr_mul(allowed, allowed, mpfr_cmp_d(lower, 0) > 0 ? lower : upper, MPFR_RNDN);
        mpfr_sub(upper, upper, lower, MPFR_RNDN);
        assert_true(digits.proved == 0 || mpfr_cmpabs(upper, allowed) <= 0);
        mpfr_mul_ui(upper, upper, 21, MPFR_RNDN);
        assert_true(digits.proved == 30 || mpfr_cmpabs(upper, allowed) > 0);
    }
    mpfr_clears(lower, upper, allowed, (mpfr_ptr)NULL);
    tmgo_precise_clear(&x);
    tmgo_arena_clear(&arena);
}
