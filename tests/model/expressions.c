/* Random expressions, made to meet the builders' rules: each keeps its value, its domain and its derivatives. */
#include "tests/model/suite.h"

#include <math.h>

#include "tests/model/oracle.h"

enum { VARIABLES = 2, LEAVES = 8, SIZE = 14, ROOT = SIZE - 1, PRECISION = 128 };

static const double numbers[LEAVES - VARIABLES] = {0, 1, -1, 0.5, 2, -0.75};

typedef struct expression {
    tmgo_node steps[SIZE]; /* from LEAVES on, with earlier steps as operands */
    int nodes[SIZE];
    tmgo_graph graph;
    mpfr_t values[SIZE];
    double point[VARIABLES];
} expression;

static int random_operand(tmgo_random *random, int step)
{
    int choice = (int)tmgo_random_below(random, 4);
    return choice < 2 && step > LEAVES + choice ? step - 1 - choice
                                                : (int)tmgo_random_below(random, choice == 2 ? step : VARIABLES);
}

static void grow(expression *e, tmgo_random *random)
{
    assert_true(tmgo_graph_init(&e->graph));
    for (int i = 0; i < SIZE; i++)
        mpfr_init2(e->values[i], ORACLE_PRECISION);
    for (int i = 0; i < LEAVES; i++)
        e->nodes[i] =
            i < VARIABLES ? tmgo_graph_variable(&e->graph, i) : tmgo_graph_number(&e->graph, numbers[i - VARIABLES]);
    for (int i = LEAVES; i < SIZE; i++) {
        tmgo_node *step = &e->steps[i];
        *step = oracle_random_operation(random);
        step->a = random_operand(random, i);
        step->b = random_operand(random, i);
        e->nodes[i] = tmgo_graph_apply(&e->graph, *step, e->nodes[step->a], e->nodes[step->b]);
    }
    for (int i = 0; i < VARIABLES; i++)
        e->point[i] = tmgo_random_below(random, 2) ? numbers[tmgo_random_below(random, COUNT(numbers))]
                                                   : 4 * tmgo_random_unit(random) - 2;
}

static void clear(expression *e)
{
    for (int i = 0; i < SIZE; i++)
        mpfr_clear(e->values[i]);
    tmgo_graph_clear(&e->graph);
}

/* At the point, moved by `shift` in one variable. False if rounding may have decided a jump or the edge of a domain. */
static bool evaluate(expression *e, int variable, double shift)
{
    MPFR_DECL_INIT(distance, ORACLE_PRECISION);
    bool rounded[SIZE] = {false};
    for (int i = 0; i < LEAVES; i++)
        mpfr_set_d(e->values[i], i < VARIABLES ? e->point[i] : numbers[i - VARIABLES], MPFR_RNDN);
    mpfr_add_d(e->values[variable], e->values[variable], shift, MPFR_RNDN);
    for (int i = LEAVES; i < SIZE; i++) {
        tmgo_node step = e->steps[i];
        rounded[i] = oracle_apply(e->values[i], step, e->values[step.a], e->values[step.b]) || rounded[step.a] ||
                     rounded[step.b];
        mpfr_round(distance, e->values[i]);
        mpfr_sub(distance, distance, e->values[i], MPFR_RNDN);
        if (fabs(mpfr_get_d(e->values[i], MPFR_RNDN)) > 1e6 ||
            (rounded[i] && fabs(mpfr_get_d(distance, MPFR_RNDN)) < 1e-60))
            return false;
    }
    return true;
}

static tmgo_regularity enclose(tmgo_interval *value, const expression *e, int node, double radius)
{
    tmgo_interval box[VARIABLES];
    for (int i = 0; i < VARIABLES; i++)
        box[i] = (tmgo_interval){e->point[i] - radius, e->point[i] + radius};
    tmgo_regularity regularity;
    assert_true(tmgo_precise_range(value, &regularity, &e->graph, node, box, PRECISION));
    return regularity;
}

static void check_value(const expression *e, int step, double radius)
{
    tmgo_interval value;
    tmgo_regularity regularity = enclose(&value, e, e->nodes[step], radius);
    if (mpfr_nan_p(e->values[step])) {
        assert_true(regularity < TMGO_DEFINED);
        assert_false(e->graph.nodes[e->nodes[step]].total);
        return;
    }
    assert_true(regularity >= (radius > 0 ? TMGO_PERHAPS_DEFINED : TMGO_DEFINED));
    assert_true(mpfr_cmp_d(e->values[step], value.lo) >= 0 && mpfr_cmp_d(e->values[step], value.hi) <= 0);
    assert_true(radius > 0 || value.hi - value.lo <= 1e-15 * (1 + fabs(value.lo)));
}

static void simplifying_keeps_the_value_and_the_domain(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    int counts[2] = {0, 0};
    for (int round = test_rounds(2500); round > 0; round--) {
        expression e;
        grow(&e, &random);
        bool reliable = evaluate(&e, 0, 0);
        for (int step = LEAVES; reliable && step < SIZE; step++) {
            check_value(&e, step, 0);
            counts[mpfr_nan_p(e.values[step]) != 0]++;
        }
        if (reliable)
            check_value(&e, ROOT, round % 2 ? 0.25 : 3);
        clear(&e);
    }
    assert_true(counts[0] > 2000 && counts[1] > 1000);
}

/* A central difference with this step is good to far more than a double's digits. */
static bool check_derivative(expression *e, int variable, int derivative)
{
    const double step = 0x1p-90;
    MPFR_DECL_INIT(difference, ORACLE_PRECISION);
    if (!evaluate(e, variable, step))
        return false;
    mpfr_set(difference, e->values[ROOT], MPFR_RNDN);
    if (!evaluate(e, variable, -step))
        return false;
    mpfr_sub(difference, difference, e->values[ROOT], MPFR_RNDN);
    double expected = mpfr_get_d(difference, MPFR_RNDN) / (2 * step);
    if (isnan(expected)) /* smooth only once simplified, as sqrt(x - x) */
        return false;
    tmgo_interval value;
    assert_true(enclose(&value, e, derivative, 0) >= TMGO_DEFINED);
    double slack = 1e-14 * (1 + fabs(expected));
    assert_true(fabs(value.lo - expected) <= slack && fabs(value.hi - expected) <= slack);
    return expected != 0;
}

static void gradients_match_differences(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    int checked = 0;
    for (int round = test_rounds(2500); round > 0; round--) {
        expression e;
        grow(&e, &random);
        int gradient[VARIABLES];
        tmgo_interval value;
        tmgo_graph_gradient(&e.graph, gradient, VARIABLES, e.nodes[ROOT], NULL);
        if (evaluate(&e, 0, 0) && enclose(&value, &e, e.nodes[ROOT], 0) == TMGO_SMOOTH)
            for (int i = 0; i < VARIABLES; i++)
                checked += check_derivative(&e, i, gradient[i]);
        clear(&e);
    }
    assert_true(checked > 500);
}

int test_expressions(void)
{
    const struct CMUnitTest expressions[] = {cmocka_unit_test(simplifying_keeps_the_value_and_the_domain),
                                             cmocka_unit_test(gradients_match_differences)};
    return cmocka_run_group_tests(expressions, NULL, NULL);
}
