/* The limits that take little to reach, and long sums. limits.sh has those that need a cap on memory and time. */
#include "tests/model/suite.h"

#include <pthread.h>
#include <stdlib.h>
#include <tmgo/solve.h>

#include "model/size_limits.h"

/* With `count` items the text is read, and with one more it is refused. */
static void assert_edge(const char *before, const char *item, int count, const char *middle, const char *closing,
                        const char *cause)
{
    for (int more = 0; more < 2; more++) {
        char *start = test_repeat(before, item, count + more, middle);
        char *text = test_repeat(start, closing, count + more, "");
        if (more)
            tmgo_error_free(test_read_refused(text, TMGO_TOO_LARGE, cause));
        else
            tmgo_model_free(test_read(text));
        free(start);
        free(text);
    }
}

static void each_limit_is_where_it_is_stated(void **state)
{
    (void)state;
    assert_edge("variables x; minimize ", "(", TMGO_MAX_NESTING - 1, "x", ")", "limit of 1000 levels");
    assert_edge("variables x; minimize ", "sin(", TMGO_MAX_NESTING - 1, "x", ")", "limit of 1000 levels");
    assert_edge("variables ", "x", TMGO_MAX_NAME_BYTES, "", "", "limit of 255 bytes");
    assert_edge("minimize 0.00", "3", TMGO_MAX_DIGITS, "", "", "limit of 2000 digits");
    assert_edge("minimize 1e1", "0", 8, "", "", "exponent is past the limit");
}

static void a_size_that_is_only_declared_is_refused_at_once(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"variables x[2000001];", "2000000 variables"},
        {"variables x[100000][100000];", "2000000 variables"},
        {"variables x[1e30];", "a dimension is past the limit"},
        {"constants A[3000][3000] = 1;", "4000000 entries"},
        {"function f(a[2000001]) return 1; end", "2000000 scalars"},
        {"constants A[300][300] = 1; B[300][300] = A*A;", "16000000 operations"},
        {"minimize sum(i=1:10000001, i)", "10000000 iterations"},
        {"variables x; constraints for i=1:4000; x <= sum(j=1:4000, j); end", "10000000 iterations"}};
    for (size_t i = 0; i < COUNT(cases); i++)
        tmgo_error_free(test_read_refused(cases[i][0], TMGO_TOO_LARGE, cases[i][1]));
}

static void overflowing_constants_cost_little(void **state)
{
    (void)state;
    char *start = test_repeat("minimize ", "sqr(", 200, "3");
    char *text = test_repeat(start, ")", 200, "");
    tmgo_model *model = test_read(text);
    assert_true(model->graph.work < 1000000);
    tmgo_model_free(model);
    free(start);
    free(text);
}

static uint64_t work_of_sum(const char *term, int count)
{
    char *text = test_format("variables x[%d]; minimize sum(i=1:%d, %s)", count, count, term);
    tmgo_model *model = test_read(text);
    uint64_t work = model->graph.work;
    tmgo_model_free(model);
    free(text);
    return work;
}

/* The work of each further term stays level, and leaves room for a million. */
static void reading_a_sum_takes_linear_work(void **state)
{
    (void)state;
    static const char *const terms[] = {"(x(i) - 1/i)^2", "sin(i) * x(1)", "sqrt(i)"};
    enum { STEP = 2000 };
    for (size_t i = 0; i < COUNT(terms); i++) {
        uint64_t middle = work_of_sum(terms[i], 2 * STEP);
        uint64_t early = middle - work_of_sum(terms[i], STEP);
        uint64_t late = work_of_sum(terms[i], 3 * STEP) - middle;
        assert_true(late < early + early / 4);
        assert_true(late / STEP * 1000000 < TMGO_MAX_WORK);
    }
}

typedef struct deep_run {
    const char *text;
    double lower, upper;
} deep_run;

static void *read_and_solve(void *context)
{
    deep_run *run = context;
    tmgo_model *model = test_read(run->text);
    tmgo_options *options = tmgo_options_new();
    tmgo_result *result = NULL;
    tmgo_options_set_threads(options, 1, NULL);
    if (tmgo_solve(&result, model, options, NULL) == TMGO_OK) {
        run->lower = tmgo_result_lower(result);
        run->upper = tmgo_result_upper(result);
    }
    tmgo_result_free(result);
    tmgo_options_free(options);
    tmgo_model_free(model);
    return NULL;
}

/* Fewer than 16 bytes of stack for each term, so no pass from reading to solving can recurse over them. */
static void long_sums_overflow_no_stack(void **state)
{
    (void)state;
    enum { TERMS = 40000, STACK = 512 << 10 };
    char *operators = test_repeat("", "o0 ", TERMS - 1, "");
    char *nested = test_repeat(operators, "o15 v0 ", TERMS - 1, "n7");
    char *texts[] = {test_repeat("variables x in [-1, 2]; minimize ", "abs(x) + ", TERMS - 1, "7"),
                     test_nl_text(1, nested)};
    for (size_t i = 0; i < COUNT(texts); i++) {
        deep_run run = {.text = texts[i]};
        pthread_attr_t attributes;
        pthread_t thread;
        assert_int_equal(pthread_attr_init(&attributes), 0);
        assert_int_equal(pthread_attr_setstacksize(&attributes, STACK), 0);
        assert_int_equal(pthread_create(&thread, &attributes, read_and_solve, &run), 0);
        assert_int_equal(pthread_join(thread, NULL), 0);
        pthread_attr_destroy(&attributes);
        assert_true(run.lower <= 7 && run.upper >= 7 && run.upper - run.lower < 1e-5);
        free(texts[i]);
    }
    free(operators);
    free(nested);
}

int test_limits(void)
{
    const struct CMUnitTest limits[] = {
        cmocka_unit_test(each_limit_is_where_it_is_stated),
        cmocka_unit_test(a_size_that_is_only_declared_is_refused_at_once),
        cmocka_unit_test(overflowing_constants_cost_little),
        cmocka_unit_test(reading_a_sum_takes_linear_work),
        cmocka_unit_test(long_sums_overflow_no_stack),
    };
    return cmocka_run_group_tests(limits, NULL, NULL);
}
