/* Constants are folded exactly or enclosed. The oracles are GMP and MPFR. */
#include "tests/model/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/rational.h"
#include "tests/model/oracle.h"

static void assert_is_rational(const tmgo_graph *g, int node, const mpq_t expected)
{
    mpq_t value;
    mpq_init(value);
    assert_true(tmgo_graph_get_rational(value, g, node));
    assert_true(mpq_equal(value, expected));
    mpq_clear(value);
    MPFR_DECL_INIT(end, 53);
    mpfr_set_q(end, expected, MPFR_RNDD);
    assert_true(tmgo_graph_constant(g, node)->value.lo == mpfr_get_d(end, MPFR_RNDD));
    mpfr_set_q(end, expected, MPFR_RNDU);
    assert_true(tmgo_graph_constant(g, node)->value.hi == mpfr_get_d(end, MPFR_RNDU));
}

/* From one digit to past 64 bits, and from below the subnormals to past the largest double. */
static int random_decimal(mpq_t value, tmgo_graph *g, tmgo_random *random)
{
    char digits[32] = {0};
    int count = 1 + (int)tmgo_random_below(random, tmgo_random_below(random, 2) ? 4 : 24);
    for (int i = 0; i < count; i++)
        digits[i] = (char)('0' + tmgo_random_below(random, 10));
    int reach = tmgo_random_below(random, 4) ? 4 : tmgo_random_below(random, 2) ? 20 : 340;
    int exponent = (int)tmgo_random_below(random, 2 * reach + 1) - reach;
    int places = (int)tmgo_random_below(random, count + 1);
    char *text = test_format("%.*s.%se%d", count - places, digits, digits + count - places, exponent + places);
    int node = tmgo_graph_decimal(g, text, strlen(text));
    free(text);
    mpz_set_str(mpq_numref(value), digits, 10);
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)abs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
    return node;
}

static void arithmetic_on_decimals_is_exact_and_tightly_enclosed(void **state)
{
    (void)state;
    void (*const exact[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul, mpq_div};
    tmgo_random random = test_random();
    mpq_t total;
    mpq_t next;
    mpq_inits(total, next, NULL);
    for (int round = test_rounds(1500); round > 0; round--) {
        tmgo_graph g;
        assert_true(tmgo_graph_init(&g));
        int node = random_decimal(total, &g, &random);
        for (int step = 0; step < 4; step++) {
            int operand = random_decimal(next, &g, &random);
            assert_is_rational(&g, operand, next);
            int choice = (int)tmgo_random_below(&random, mpq_sgn(next) ? 4 : 3);
            exact[choice](total, total, next);
            node = tmgo_graph_apply(&g, (tmgo_node){.op = TMGO_OP_ADD + choice}, node, operand);
            assert_is_rational(&g, node, total);
            assert_int_equal(tmgo_graph_rational(&g, total), node);
        }
        tmgo_graph_clear(&g);
    }
    mpq_clears(total, next, NULL);
}

static void assert_folds(tmgo_graph *g, tmgo_node operation, double a, double b)
{
    MPFR_DECL_INIT(x, 53);
    MPFR_DECL_INIT(y, 53);
    MPFR_DECL_INIT(exact, ORACLE_PRECISION);
    mpfr_set_d(x, a, MPFR_RNDN);
    mpfr_set_d(y, b, MPFR_RNDN);
    oracle_apply(exact, operation, x, y);
    const tmgo_constant *folded =
        tmgo_graph_constant(g, tmgo_graph_apply(g, operation, tmgo_graph_number(g, a), tmgo_graph_number(g, b)));
    double lo = mpfr_get_d(exact, MPFR_RNDD);
    double hi = mpfr_get_d(exact, MPFR_RNDU);
    double slack = 0x1p-48 * fabs(lo) + 0x1p-1072;
    bool holds = folded->defined && folded->value.lo <= lo && hi <= folded->value.hi;
    bool tight = isinf(lo) || isinf(hi) || folded->value.hi - folded->value.lo <= slack;
    if (mpfr_nan_p(exact) ? folded->kind != TMGO_CONSTANT_UNDEFINED : !(holds && tight))
        fail_msg("operation %d/%d/%d on %a and %a gave [%a, %a], not %a", operation.op, operation.function, operation.n,
                 a, b, folded->value.lo, folded->value.hi, lo);
}

static double random_argument(tmgo_random *random)
{
    static const double corners[] = {0,
                                     0,
                                     1,
                                     1,
                                     2,
                                     0.5,
                                     3,
                                     4,
                                     0x1p-1074,
                                     1e-200,
                                     1e22,
                                     1.7e308,
                                     709.9,
                                     1.5707963267948966,
                                     0x1.0000000000001p0,
                                     0x1.fffffffffffffp-1};
    double size = tmgo_random_below(random, 3) ? corners[tmgo_random_below(random, COUNT(corners))]
                                               : 3 * tmgo_random_unit(random);
    return size != 0 && tmgo_random_below(random, 3) == 0 ? -size : size;
}

static void every_operation_on_doubles_is_enclosed_or_undefined(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    tmgo_graph g;
    assert_true(tmgo_graph_init(&g));
    for (int round = test_rounds(6000); round > 0; round--) {
        tmgo_node operation = oracle_random_operation(&random);
        double a = random_argument(&random);
        assert_folds(&g, operation, a, random_argument(&random));
    }
    assert_int_equal(g.status, TMGO_OK);
    tmgo_graph_clear(&g);
}

static tmgo_constant folded(const char *formula)
{
    tmgo_model *model = NULL;
    assert_int_equal(tmgo_model_read_expression(&model, formula, NULL, 0, NULL), TMGO_OK);
    tmgo_constant constant = *tmgo_graph_constant(&model->graph, model->objective);
    tmgo_model_free(model);
    return constant;
}

static void rational_results_are_found(void **state)
{
    (void)state;
    static const char *const ones[] = {"0.1 + 0.2 + 0.7",
                                       "1/3 * 3",
                                       "sqrt(0.01) * 10",
                                       "0.001^(1/3) * 10",
                                       "exp(0) + ln(1)",
                                       "(1e300 + 1) - 1e300",
                                       "floor(0.1 * 10)",
                                       "1e-400 * 1e400",
                                       "pi / pi",
                                       "1 + (pi - pi)",
                                       "max(1/3, 0.3333333333333333) * 3",
                                       "2^100 - (2^100 - 1)",
                                       "ceil(sin(1))",
                                       "sign(pi - 3.14159265358979323846264338327)"};
    for (size_t i = 0; i < COUNT(ones); i++)
        if (folded(ones[i]).numerator != 1 || folded(ones[i]).denominator != 1)
            fail_msg("%s is not exactly 1", ones[i]);
}

static void cancellation_takes_more_bits(void **state)
{
    (void)state;
    tmgo_interval value = folded("(exp(1e-60) - 1) * 1e60").value; /* 1 + 5e-61 */
    assert_true(value.lo <= 1 && value.lo > 1 - 1e-14 && value.hi > 1 && value.hi < 1 + 1e-14);
    value = folded("sum(i=1:20000, 1/i)").value; /* outgrows exact rationals */
    assert_true(value.lo <= 10.48072821722933 && value.hi >= 10.48072821722932 && value.hi - value.lo < 1e-13);
}

static void a_doubtful_domain_stays_doubtful(void **state)
{
    (void)state;
    static const char *const doubtful[] = {"tan(pi/2)", "1/sin(pi)", "0 * sqrt(sin(pi))", "ln([-1, 1])",
                                           "(1/[0, 1])^0"};
    for (size_t i = 0; i < COUNT(doubtful); i++)
        if (folded(doubtful[i]).defined || folded(doubtful[i]).kind == TMGO_CONSTANT_UNDEFINED)
            fail_msg("nothing can be proved of the domain of %s", doubtful[i]);
}

int test_folding(void)
{
    const struct CMUnitTest folding[] = {
        cmocka_unit_test(arithmetic_on_decimals_is_exact_and_tightly_enclosed),
        cmocka_unit_test(every_operation_on_doubles_is_enclosed_or_undefined),
        cmocka_unit_test(rational_results_are_found),
        cmocka_unit_test(cancellation_takes_more_bits),
        cmocka_unit_test(a_doubtful_domain_stays_doubtful),
    };
    return cmocka_run_group_tests(folding, NULL, NULL);
}
