/* The searches within bounds: quasi-Newton and genetic. */
#include "local/dense.h"
#include "local/genetic.h"
#include "local/quasi_newton.h"
#include "tests/local/near.h"

enum { LARGEST = 1000 };

typedef double function(int n, double *gradient, const double *x);

typedef struct task {
    function *f;
    int size, calls;
    double lower[LARGEST], upper[LARGEST], x[LARGEST];
} task;

static task make_task(function *f, int size, double start, double lower, double upper)
{
    task made = {.f = f, .size = size};
    dense_fill(size, made.x, start);
    dense_fill(size, made.lower, lower);
    dense_fill(size, made.upper, upper);
    return made;
}

static bool evaluate(void *context, double *value, double *gradient, const double *x)
{
    task *t = context;
    t->calls++;
    for (int i = 0; i < t->size; i++)
        assert_true(isfinite(x[i]) && t->lower[i] <= x[i] && x[i] <= t->upper[i]);
    dense_fill(t->size, gradient, 0);
    *value = t->f(t->size, gradient, x);
    return !isnan(*value);
}

static tmgo_quasi_newton_result minimize(task *t, int budget)
{
    tmgo_quasi_newton *workspace = tmgo_quasi_newton_new(t->size);
    tmgo_quasi_newton_problem problem = {t->size, t->lower, t->upper, evaluate, t, budget, 0};
    t->calls = 0;
    tmgo_quasi_newton_result result = tmgo_quasi_newton_minimize(workspace, t->x, &problem);
    tmgo_quasi_newton_free(workspace);
    assert_int_equal(result.evaluations, t->calls);
    assert_true(result.evaluations <= budget);
    return result;
}

static double rosenbrock(int n, double *gradient, const double *x)
{
    double sum = 0;
    for (int i = 0; i + 1 < n; i++) {
        double valley = x[i + 1] - x[i] * x[i];
        sum += 100 * valley * valley + (1 - x[i]) * (1 - x[i]);
        gradient[i] += -400 * valley * x[i] - 2 * (1 - x[i]);
        gradient[i + 1] += 200 * valley;
    }
    return sum;
}

static void rosenbrock_chains_converge_to_full_precision(void **state)
{
    (void)state;
    const int sizes[] = {2, 10, 64, 65, 200};
    for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
        task t = make_task(rosenbrock, sizes[k], -0.5, -INFINITY, INFINITY);
        tmgo_quasi_newton_result result = minimize(&t, 80 + 10 * sizes[k]);
        assert_true(result.converged);
        assert_near(result.value, 0, 1e-24);
    }
}

static double badly_scaled(int n, double *gradient, const double *x)
{
    (void)n;
    double a = x[0] - 1e6;
    double b = x[1] - 2e-6;
    double c = x[0] * x[1] - 2;
    gradient[0] = 2 * (a + c * x[1]);
    gradient[1] = 2 * (b + c * x[0]);
    return a * a + b * b + c * c;
}

static double graded(int n, double *gradient, const double *x)
{
    double sum = 0;
    for (int i = 0; i < n; i++) {
        double weight = pow(1e8, (double)i / n);
        sum += weight * (x[i] - i % 3) * (x[i] - i % 3);
        gradient[i] = 2 * weight * (x[i] - i % 3);
    }
    return sum;
}

static double two_decays(int n, double *gradient, const double *x)
{
    (void)n;
    double sum = 0;
    for (int k = 0; k < 20; k++) {
        double t = 0.1 * k;
        double first = exp(-x[1] * t);
        double second = exp(-x[3] * t);
        double miss = x[0] * first + x[2] * second - 2 * exp(-t) - 300 * exp(-1.5 * t);
        const double slopes[] = {first, -t * x[0] * first, second, -t * x[2] * second};
        sum += miss * miss;
        dense_add(4, gradient, 2 * miss, slopes);
    }
    return sum;
}

static void bad_scaling_is_learnt(void **state)
{
    (void)state;
    task t = make_task(badly_scaled, 2, 1, -INFINITY, INFINITY);
    assert_near(minimize(&t, 150).value, 0, 1e-18);
    t = make_task(two_decays, 4, 0.5, 0, 1000);
    t.x[3] = 3;
    assert_near(minimize(&t, 1500).value, 0, 1e-20);
    t = make_task(graded, LARGEST, 0.5, -10, 10);
    assert_near(minimize(&t, 3000).value, 0, 1e-18);
}

static void active_bounds_are_met_exactly(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int round = 0; round < test_rounds(30); round++) {
        int n = 2 + tmgo_random_below(&random, 100);
        task t = make_task(rosenbrock, n, 0, 0, 0);
        for (int i = 0; i < n; i++) {
            t.lower[i] = 2 * tmgo_random_unit(&random) - 1.5;
            t.upper[i] = t.lower[i] + tmgo_random_below(&random, 8) * 0.3;
            t.x[i] = 4 * tmgo_random_unit(&random) - 2;
        }
        assert_true(minimize(&t, 400).converged);
        double gradient[LARGEST] = {0};
        rosenbrock(n, gradient, t.x);
        for (int i = 0; i < n; i++)
            if (t.x[i] != (gradient[i] > 0 ? t.lower[i] : t.upper[i]))
                assert_near(gradient[i], 0, 1e-3);
    }
}

static double kinked(int n, double *gradient, const double *x)
{
    double sum = fabs(x[0] - 1);
    gradient[0] = copysign(1, x[0] - 1);
    for (int i = 1; i < n; i++) {
        double valley = x[i] - x[i - 1] * x[i - 1];
        sum += 3 * fabs(valley);
        gradient[i] += copysign(3, valley);
        gradient[i - 1] -= copysign(6, valley) * x[i - 1];
    }
    return sum;
}

static void a_curved_kink_is_followed(void **state)
{
    (void)state;
    task t = make_task(kinked, 3, -0.7, -5, 5);
    assert_near(minimize(&t, 1500).value, 0, 1e-10);
}

static double entropy(int n, double *gradient, const double *x)
{
    (void)n;
    gradient[0] = log(x[0]) + 6;
    gradient[1] = 0.5 / sqrt(x[1]);
    return (x[0] == 0 ? 0 : x[0] * log(x[0])) + 5 * x[0] + sqrt(x[1]);
}

static void undefined_points_and_infinite_slopes_are_survived(void **state)
{
    (void)state;
    task t = make_task(entropy, 2, 3, 0, INFINITY);
    t.lower[0] = -INFINITY;
    assert_near(minimize(&t, 200).value, -exp(-6), 1e-17);
    t = make_task(entropy, 2, 0, 0, 1);
    assert_near(minimize(&t, 200).value, -exp(-6), 1e-17);
    t = make_task(entropy, 2, -1, -2, 2);
    tmgo_quasi_newton_result result = minimize(&t, 200);
    assert_true(result.value == INFINITY && !result.converged);
}

static double downhill(int n, double *gradient, const double *x)
{
    (void)n;
    gradient[0] = -1;
    return -x[0];
}

static void the_budget_ends_a_run(void **state)
{
    (void)state;
    task t = make_task(downhill, 1, 0, 0, INFINITY);
    assert_true(minimize(&t, 300).value < -1e100);
    t = make_task(rosenbrock, 5, -1, -2, 2);
    assert_false(minimize(&t, 7).converged);
}

static double rastrigin(int n, double *gradient, const double *x)
{
    (void)gradient;
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += (x[i] - 1) * (x[i] - 1) + 10 - 10 * cos(6.283185307179586 * (x[i] - 1));
    return x[0] + x[1] < 0 ? NAN : sum;
}

static void evaluate_population(void *context, double *values, const double *points, int count)
{
    task *t = context;
    double gradient[LARGEST];
    assert_int_equal(count % 8, 0);
    for (int k = 0; k < count; k++) {
        for (int i = 0; i < t->size; i++)
            t->x[i] = points[i * count + k];
        evaluate(t, &values[k], gradient, t->x);
    }
}

static double evolve(task t, uint64_t seed, int generations, const double *suggestion)
{
    tmgo_genetic *search = tmgo_genetic_new(t.size, 0, seed);
    tmgo_genetic_start(search, t.lower, t.upper);
    assert_null(tmgo_genetic_best_point(search));
    if (suggestion)
        assert_true(tmgo_genetic_suggest(search, suggestion));
    for (int generation = 0; generation < generations; generation++)
        tmgo_genetic_step(search, evaluate_population, &t);
    double value = tmgo_genetic_best_value(search);
    assert_true(t.f(t.size, t.x, tmgo_genetic_best_point(search)) == value);
    tmgo_genetic_free(search);
    return value;
}

static void evolution_finds_the_deepest_of_many_wells(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 3; seed++) {
        assert_near(evolve(make_task(rastrigin, 8, 0, -5, 5), seed, 800, NULL), 0, 1e-9);
        assert_near(evolve(make_task(rastrigin, 3, 0, -INFINITY, INFINITY), seed, 800, NULL), 0, 1e-9);
        assert_near(evolve(make_task(rosenbrock, 4, 0, -1e8, 1e8), seed, 4000, NULL), 0, 1e-9);
    }
}

static void evolution_repeats_itself_and_takes_suggestions(void **state)
{
    (void)state;
    task t = make_task(rastrigin, 3, 0, -5, 5);
    assert_true(evolve(t, 1, 10, NULL) == evolve(t, 1, 10, NULL));
    assert_true(evolve(t, 1, 10, NULL) != evolve(t, 2, 10, NULL));
    assert_true(evolve(t, 1, 1, (double[]){1, 1, 1}) == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rosenbrock_chains_converge_to_full_precision),
        cmocka_unit_test(bad_scaling_is_learnt),
        cmocka_unit_test(active_bounds_are_met_exactly),
        cmocka_unit_test(a_curved_kink_is_followed),
        cmocka_unit_test(undefined_points_and_infinite_slopes_are_survived),
        cmocka_unit_test(the_budget_ends_a_run),
        cmocka_unit_test(evolution_finds_the_deepest_of_many_wells),
        cmocka_unit_test(evolution_repeats_itself_and_takes_suggestions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
