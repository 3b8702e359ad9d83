#include "local/dense.h"
#include "tests/local/near.h"
#include "tests/local/sqp_problems.h"

#include <tmgo/sqp.h>

enum { MOST_VALUES = 1 + MOST_CONSTRAINTS };

/* The last `states` variables are states, and the equalities are then their residuals. */
typedef struct setup {
    const sqp_problem *problem;
    int states;
    tmgo_sqp *sqp;
    double x[MOST_VARIABLES], lower[MOST_VARIABLES], upper[MOST_VARIABLES];
} setup;

static int constraints_of(const setup *s)
{
    return s->problem->equalities + s->problem->inequalities - s->states;
}

/* The values, and their derivatives by one variable. The residuals are moved to the end. */
static void expand(const setup *s, double *values, double *slopes, const double *x, int variable)
{
    number at[MOST_VARIABLES];
    number results[MOST_VALUES];
    int count = constraints_of(s) + s->states;
    for (int j = 0; j < s->problem->size; j++)
        at[j] = CMPLX(x[j], j == variable ? 1e-100 : 0);
    s->problem->formulas(results, at);
    for (int i = 0; i <= count; i++) {
        number result = results[i == 0 ? 0 : 1 + (i - 1 + s->states) % count];
        values[i] = creal(result);
        slopes[i] = 1e100 * cimag(result);
    }
}

static int values(void *context, double *result, const double *x)
{
    const setup *s = context;
    double slopes[MOST_VALUES];
    for (int j = 0; j < s->problem->size - s->states; j++)
        assert_true(s->lower[j] <= x[j] && x[j] <= s->upper[j]);
    expand(s, result, slopes, x, -1);
    return 0;
}

static void differentiate(const setup *s, double columns[][MOST_VALUES], const double *x)
{
    double unused[MOST_VALUES];
    for (int j = 0; j < s->problem->size; j++)
        expand(s, unused, columns[j], x, j);
}

static int gradients(void *context, double *result, const double *x)
{
    const setup *s = context;
    double columns[MOST_VARIABLES][MOST_VALUES];
    differentiate(s, columns, x);
    for (int i = 0; i <= constraints_of(s); i++)
        for (int j = 0; j < s->problem->size; j++)
            result[i * s->problem->size + j] = columns[j][i];
    return 0;
}

static int hessian(void *context, double *result, const double *vector, const double *multipliers, const double *x)
{
    const setup *s = context;
    int n = s->problem->size;
    double step = 1e-6 / larger(dense_largest(n, vector), 1e-100);
    dense_fill(n, result, 0);
    for (int sign = -1; sign <= 1; sign += 2) {
        double columns[MOST_VARIABLES][MOST_VALUES];
        double at[MOST_VARIABLES];
        dense_copy(n, at, x);
        dense_add(n, at, sign * step, vector);
        differentiate(s, columns, at);
        for (int j = 0; j < n; j++)
            result[j] += (columns[j][0] + dense_dot(constraints_of(s) + s->states, multipliers, columns[j] + 1)) /
                         (2 * sign * step);
    }
    return 0;
}

/* For two states. */
static int solve(void *context, double *result, const double *vector, int transposed, const double *x)
{
    const setup *s = context;
    double columns[MOST_VARIABLES][MOST_VALUES];
    differentiate(s, columns, x);
    const double *first = columns[s->problem->size - 2] + 1 + constraints_of(s);
    const double *second = columns[s->problem->size - 1] + 1 + constraints_of(s);
    double determinant = first[0] * second[1] - first[1] * second[0];
    result[0] = (second[1] * vector[0] - (transposed ? first[1] : second[0]) * vector[1]) / determinant;
    result[1] = (first[0] * vector[1] - (transposed ? second[0] : first[1]) * vector[0]) / determinant;
    return 0;
}

static int multiply(void *context, double *result, const double *vector, int transposed, const double *x)
{
    const setup *s = context;
    int designs = s->problem->size - s->states;
    double columns[MOST_VARIABLES][MOST_VALUES];
    differentiate(s, columns, x);
    dense_fill(transposed ? designs : s->states, result, 0);
    for (int j = 0; j < designs; j++)
        for (int i = 0; i < s->states; i++)
            result[transposed ? j : i] += columns[j][1 + constraints_of(s) + i] * vector[transposed ? i : j];
    return 0;
}

static void prepare(setup *s, const sqp_problem *problem, int states)
{
    *s = (setup){.problem = problem, .states = states};
    double lower[MOST_CONSTRAINTS] = {0};
    double upper[MOST_CONSTRAINTS];
    for (int i = 0; i < constraints_of(s); i++)
        upper[i] = i < problem->equalities - states ? 0 : INFINITY;
    for (int j = 0; j < problem->size; j++) {
        bool is_free = problem->lower[j] == 0 && problem->upper[j] == 0;
        s->lower[j] = is_free ? -INFINITY : problem->lower[j];
        s->upper[j] = is_free ? INFINITY : problem->upper[j];
    }
    assert_int_equal(tmgo_sqp_new(&s->sqp, problem->size - states, constraints_of(s), states, NULL), TMGO_OK);
    assert_int_equal(tmgo_sqp_set_bounds(s->sqp, s->lower, s->upper, NULL), TMGO_OK);
    assert_int_equal(tmgo_sqp_set_constraint_bounds(s->sqp, lower, upper, NULL), TMGO_OK);
    tmgo_sqp_set_functions(s->sqp, values, gradients, s);
    tmgo_sqp_set_state_operators(s->sqp, solve, multiply);
}

static tmgo_sqp_outcome run_from(setup *s, const double *start)
{
    dense_copy(s->problem->size, s->x, start);
    assert_int_equal(tmgo_sqp_minimize(s->sqp, s->x, NULL), TMGO_OK);
    return tmgo_sqp_result(s->sqp);
}

static long expect_minimum(setup *s)
{
    tmgo_sqp_outcome outcome = run_from(s, s->problem->start);
    double value = tmgo_sqp_value(s->sqp);
    if (outcome != TMGO_SQP_CONVERGED || !(fabs(value - s->problem->minimum) <= 1e-8 * (1 + fabs(value))))
        fail_msg("%s: outcome %d, value %.12g", s->problem->name, outcome, value);
    assert_near(tmgo_sqp_violation(s->sqp), 0, 1e-6);
    return tmgo_sqp_iterations(s->sqp);
}

/* The conditions of Karush, Kuhn and Tucker, from the multipliers and the active set. */
static void expect_stationary(setup *s)
{
    int m = constraints_of(s);
    const double *multipliers = tmgo_sqp_multipliers(s->sqp);
    const int *sides = tmgo_sqp_active_set(s->sqp);
    double columns[MOST_VARIABLES][MOST_VALUES];
    double at[MOST_VALUES];
    double size = 1 + fabs(tmgo_sqp_value(s->sqp));
    int held = 0;
    differentiate(s, columns, s->x);
    values(s, at, s->x);
    for (int i = 0; i < m + s->problem->size; i++) {
        held += sides[i] != 0;
        assert_true(sides[i] != 0 || multipliers[i] == 0);
        assert_true(i < s->problem->equalities || sides[i] * multipliers[i] >= 0);
        if (i < m)
            assert_near(multipliers[i] * at[1 + i], 0, 1e-6 * size);
    }
    assert_true(held <= s->problem->size);
    for (int j = 0; j < s->problem->size; j++)
        assert_near(columns[j][0] + dense_dot(m, multipliers, columns[j] + 1) + multipliers[m + j], 0, 1e-4 * size);
}

static void known_minima_are_found_with_each_kind_of_derivative(void **state)
{
    (void)state;
    long estimated = 0;
    long exact = 0;
    for (int k = 0; k < sqp_problem_count; k++) {
        setup s;
        prepare(&s, &sqp_problems[k], 0);
        estimated += expect_minimum(&s);
        expect_stationary(&s);
        tmgo_sqp_set_hessian(s.sqp, hessian);
        exact += expect_minimum(&s);
        tmgo_sqp_set_hessian(s.sqp, NULL);
        tmgo_sqp_set_functions(s.sqp, values, NULL, &s);
        expect_minimum(&s);
        tmgo_sqp_free(s.sqp);
    }
    assert_in_range(estimated, 1, 25 * sqp_problem_count);
    assert_in_range(exact, 1, estimated);
}

static void most_random_starts_converge(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    int rounds = test_rounds(40);
    int converged = 0;
    for (int k = 0; k < sqp_problem_count; k++) {
        setup s;
        prepare(&s, &sqp_problems[k], 0);
        for (int round = 0; round < rounds; round++) {
            double start[MOST_VARIABLES];
            for (int j = 0; j < s.problem->size; j++)
                start[j] = s.problem->start[j] + (2 + fabs(s.problem->start[j])) * (2 * tmgo_random_unit(&random) - 1);
            converged += run_from(&s, start) == TMGO_SQP_CONVERGED;
            if (tmgo_sqp_result(s.sqp) <= TMGO_SQP_STALLED)
                assert_near(tmgo_sqp_violation(s.sqp), 0, 1e-3);
        }
        tmgo_sqp_free(s.sqp);
    }
    assert_true(converged >= 0.9 * rounds * sqp_problem_count);
}

/* Two designs and two states, with an active inequality on a state. */
static void coupled(number *results, const number *x)
{
    results[0] = (x[2] - 2) * (x[2] - 2) + (x[3] - 1) * (x[3] - 1) + 0.1 * (x[0] * x[0] + x[1] * x[1]);
    results[1] = 2 * x[2] + x[2] * x[2] * x[2] - 0.5 * x[3] - x[0] - x[1] * x[1];
    results[2] = x[3] + cexp(x[3]) + x[2] - 3 * x[1];
    results[3] = 1 - x[2];
}

static void eliminating_the_states_finds_the_same_minimum(void **state)
{
    (void)state;
    sqp_problem problem = {"coupled", coupled, 4, 2, 1, 0, {0.5, 0.5, -2, 3}, {0}, {0}};
    setup s;
    prepare(&s, &problem, 0);
    assert_int_equal(run_from(&s, problem.start), TMGO_SQP_CONVERGED);
    problem.minimum = tmgo_sqp_value(s.sqp);
    double multiplier = tmgo_sqp_multipliers(s.sqp)[2];
    assert_true(multiplier < -0.1);
    tmgo_sqp_free(s.sqp);
    prepare(&s, &problem, 2);
    for (int method = 0; method <= TMGO_SQP_SIMULTANEOUS_ADJOINT; method++) {
        assert_int_equal(tmgo_sqp_set_method(s.sqp, method, NULL), TMGO_OK);
        expect_minimum(&s);
        assert_near(tmgo_sqp_multipliers(s.sqp)[0], multiplier, 1e-4);
    }
    assert_int_equal(tmgo_sqp_set_method(s.sqp, TMGO_SQP_SIMULTANEOUS_DIRECT, NULL), TMGO_OK);
    long estimated = expect_minimum(&s);
    tmgo_sqp_set_hessian(s.sqp, hessian);
    assert_true(expect_minimum(&s) < estimated);
    tmgo_sqp_free(s.sqp);
}

static void disjoint_discs(number *results, const number *x)
{
    results[0] = x[0];
    results[1] = 1 - x[0] * x[0] - x[1] * x[1];
    results[2] = 1 - (x[0] - 3) * (x[0] - 3) - x[1] * x[1];
}

static void nowhere(number *results, const number *x)
{
    results[0] = x[0] * NAN;
}

static tmgo_sqp_outcome outcome_of(const sqp_problem *problem, long budget)
{
    setup s;
    prepare(&s, problem, 0);
    assert_int_equal(tmgo_sqp_set_budget(s.sqp, budget, NULL), TMGO_OK);
    tmgo_sqp_outcome outcome = run_from(&s, problem->start);
    assert_true(tmgo_sqp_evaluations(s.sqp) <= budget);
    tmgo_sqp_free(s.sqp);
    return outcome;
}

static void failures_have_their_own_outcomes(void **state)
{
    (void)state;
    const sqp_problem infeasible = {"", disjoint_discs, 2, 0, 2, 0, {1, 2}, {0}, {0}};
    const sqp_problem undefined = {"", nowhere, 1, 0, 0, 0, {1}, {0}, {0}};
    assert_int_equal(outcome_of(&infeasible, 500), TMGO_SQP_INFEASIBLE);
    assert_int_equal(outcome_of(&undefined, 500), TMGO_SQP_UNDEFINED);
    assert_int_equal(outcome_of(&sqp_problems[0], 3), TMGO_SQP_BUDGET);
}

static void a_wrong_setup_is_refused(void **state)
{
    (void)state;
    tmgo_sqp *sqp = NULL;
    tmgo_error *error = NULL;
    assert_int_equal(tmgo_sqp_new(&sqp, -1, 0, 0, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_sqp_new(&sqp, 1 << 20, 0, 0, NULL), TMGO_TOO_LARGE);
    assert_int_equal(tmgo_sqp_new(&sqp, 1, 0, 1, NULL), TMGO_OK);
    assert_int_equal(tmgo_sqp_set_bounds(sqp, (double[]){1}, (double[]){0}, NULL), TMGO_BAD_INPUT);
    assert_int_equal(tmgo_sqp_set_tolerance(sqp, NAN, NULL), TMGO_BAD_INPUT);
    tmgo_sqp_set_functions(sqp, values, gradients, NULL);
    assert_int_equal(tmgo_sqp_minimize(sqp, (double[]){0, 0}, &error), TMGO_BAD_INPUT);
    assert_non_null(strstr(tmgo_error_message(error), "no operator that solves"));
    tmgo_error_free(error);
    tmgo_sqp_free(sqp);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_minima_are_found_with_each_kind_of_derivative),
        cmocka_unit_test(most_random_starts_converge),
        cmocka_unit_test(eliminating_the_states_finds_the_same_minimum),
        cmocka_unit_test(failures_have_their_own_outcomes),
        cmocka_unit_test(a_wrong_setup_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
