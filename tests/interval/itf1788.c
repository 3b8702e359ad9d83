/* The bare-interval vectors of the ITF1788 suite, through the public functions and on every kernel. */
#include "tests/interval/support/oracle.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef tmgo_interval interval;

/* An operation of the suite. A reverse one that lacks its last operand takes the whole line. */
typedef struct entry {
    const char *name;
    double ulps;
    operation op;
    interval (*unary)(interval);
    interval (*binary)(interval, interval);
    interval (*ternary)(interval, interval, interval);
    double (*measure)(interval);
    bool public_only;
} entry;

#define FUNCTION(name, ulps, function, call)                                                                           \
    {                                                                                                                  \
        name, ulps, {OP_FUNCTION, function}, .unary = (call)                                                           \
    }
#define REVERSE(name, ulps, function, call)                                                                            \
    {                                                                                                                  \
        name, ulps, {OP_FUNCTION_REV, function}, .binary = (call)                                                      \
    }

static const entry entries[] = {
    {"add", 0, {OP_ADD, 0}, .binary = tmgo_interval_add},
    {"sub", 0, {OP_SUB, 0}, .binary = tmgo_interval_sub},
    {"mul", 0, {OP_MUL, 0}, .binary = tmgo_interval_mul},
    {"div", 0, {OP_DIV, 0}, .binary = tmgo_interval_div},
    {"min", 0, {OP_MIN, 0}, .binary = tmgo_interval_min},
    {"max", 0, {OP_MAX, 0}, .binary = tmgo_interval_max},
    {"neg", 0, {OP_NEG, 0}, .unary = tmgo_interval_neg},
    {"pow", 8, {OP_POW, 0}, .binary = tmgo_interval_pow},
    {"atan2", 8, {OP_ATAN2, 0}, .binary = tmgo_interval_atan2},
    {"pown", 8, .op = {OP_POWN, 0}},
    FUNCTION("sqr", 0, TMGO_FN_SQR, tmgo_interval_sqr),
    FUNCTION("recip", 0, TMGO_FN_RECIP, tmgo_interval_recip),
    FUNCTION("sqrt", 0, TMGO_FN_SQRT, tmgo_interval_sqrt),
    FUNCTION("abs", 0, TMGO_FN_ABS, tmgo_interval_abs),
    FUNCTION("sign", 0, TMGO_FN_SIGN, tmgo_interval_sign),
    FUNCTION("floor", 0, TMGO_FN_FLOOR, tmgo_interval_floor),
    FUNCTION("ceil", 0, TMGO_FN_CEIL, tmgo_interval_ceil),
    FUNCTION("exp", 8, TMGO_FN_EXP, tmgo_interval_exp),
    FUNCTION("log", 8, TMGO_FN_LN, tmgo_interval_ln),
    FUNCTION("sin", 8, TMGO_FN_SIN, tmgo_interval_sin),
    FUNCTION("cos", 8, TMGO_FN_COS, tmgo_interval_cos),
    FUNCTION("tan", 8, TMGO_FN_TAN, tmgo_interval_tan),
    FUNCTION("asin", 8, TMGO_FN_ASIN, tmgo_interval_asin),
    FUNCTION("acos", 8, TMGO_FN_ACOS, tmgo_interval_acos),
    FUNCTION("atan", 8, TMGO_FN_ATAN, tmgo_interval_atan),
    FUNCTION("sinh", 8, TMGO_FN_SINH, tmgo_interval_sinh),
    FUNCTION("cosh", 8, TMGO_FN_COSH, tmgo_interval_cosh),
    FUNCTION("tanh", 8, TMGO_FN_TANH, tmgo_interval_tanh),
    FUNCTION("asinh", 8, TMGO_FN_ASINH, tmgo_interval_asinh),
    FUNCTION("acosh", 8, TMGO_FN_ACOSH, tmgo_interval_acosh),
    FUNCTION("atanh", 8, TMGO_FN_ATANH, tmgo_interval_atanh),
    REVERSE("sqrRev", 0, TMGO_FN_SQR, tmgo_interval_sqr_rev),
    REVERSE("absRev", 0, TMGO_FN_ABS, tmgo_interval_abs_rev),
    REVERSE("sinRev", 8, TMGO_FN_SIN, tmgo_interval_sin_rev),
    REVERSE("cosRev", 8, TMGO_FN_COS, tmgo_interval_cos_rev),
    REVERSE("tanRev", 8, TMGO_FN_TAN, tmgo_interval_tan_rev),
    REVERSE("coshRev", 8, TMGO_FN_COSH, tmgo_interval_cosh_rev),
    {"pownRev", 8, .op = {OP_POWN_REV, 0}},
    {"mulRev", 0, {OP_MUL_REV, 0}, .ternary = tmgo_interval_mul_rev},
    {"powRev1", 8, {OP_POW_REV_BASE, 0}, .ternary = tmgo_interval_pow_rev_base},
    {"powRev2", 8, {OP_POW_REV_EXPONENT, 0}, .ternary = tmgo_interval_pow_rev_exponent},
    {"intersection", .binary = tmgo_interval_intersect, .public_only = true},
    {"convexHull", .binary = tmgo_interval_hull, .public_only = true},
    {"mid", .measure = tmgo_interval_mid},
    {"rad", .measure = tmgo_interval_rad},
    {"wid", .measure = tmgo_interval_width},
    {"mag", .measure = tmgo_interval_mag},
    {"mig", .measure = tmgo_interval_mig},
};

typedef struct vector {
    const entry *entry;
    operation op;
    interval operands[3], expected;
} vector;

static const entry *find_entry(const char *name)
{
    for (size_t i = 0; i < sizeof entries / sizeof *entries; i++) {
        size_t length = strlen(entries[i].name);
        const char *suffix = strncmp(name, entries[i].name, length) == 0 ? name + length : "other";
        if (!*suffix || strcmp(suffix, "Bin") == 0 || strcmp(suffix, "Ten") == 0)
            return &entries[i];
    }
    return NULL;
}

/* The suite's decimals stand for the nearest doubles. */
static interval read_interval(char **at)
{
    char *text = *at + 1 + strspn(*at + 1, " ");
    *at = strchr(text, ']') + 1;
    if (text[0] == 'e')
        return text[1] == 'm' ? tmgo_interval_empty() : tmgo_interval_entire();
    double lo = strtod(text, &text);
    text += strspn(text, " ");
    return (interval){lo, *text == ',' ? strtod(text + 1, NULL) : lo};
}

static bool read_vector(vector *test, char *line)
{
    char *at = line + strspn(line, " \t"), name[32];
    if (sscanf(at, "%31s", name) != 1 || !strchr(at, '=') || strstr(at, "]_") || strstr(at, "[nai]") ||
        !find_entry(name))
        return false;
    interval entire = tmgo_interval_entire();
    *test = (vector){find_entry(name), find_entry(name)->op, {entire, entire, entire}, entire};
    at += strlen(name);
    for (int count = 0; *(at += strspn(at, " \t")) != '='; count++) {
        assert_true(count < 3);
        if (*at == '[')
            test->operands[count] = read_interval(&at);
        else
            test->op.n = (int)strtol(at, &at, 10);
    }
    at += strspn(at, "= \t");
    test->expected = *at == '[' ? read_interval(&at) : (interval){strtod(at, NULL), 0};
    return true;
}

static interval call_public(const vector *test)
{
    const interval *x = test->operands;
    if (test->entry->unary)
        return test->entry->unary(x[0]);
    if (test->entry->binary)
        return test->entry->binary(x[0], x[1]);
    if (test->entry->ternary)
        return test->entry->ternary(x[0], x[1], x[2]);
    return test->op.kind == OP_POWN ? tmgo_interval_pown(x[0], test->op.n)
                                    : tmgo_interval_pown_rev(x[0], x[1], test->op.n);
}

static interval call_kernel(const vector *test, tmgo_kernel kernel)
{
    static batch work;
    for (int row = 0; row < TMGO_MAX_LANES; row++)
        for (int i = 0; i < 3; i++)
            column_put(&work.operands[i], row, test->operands[i]);
    TMGO_FOR_KERNEL(kernel, operations_kernel)->run(&work, test->op, TMGO_MAX_LANES);
    return column_get(&work.result, TMGO_MAX_LANES - 1);
}

/* Whether MPFR shows that the doubles from `from` to `to` hold no solution, and neither does any gap between them,
 * but for the end `to` itself. The function is monotone there, so the values at the ends tell. */
static bool holds_no_solution(const vector *test, double from, double to)
{
    if (from == to)
        return true;
    const interval c = test->operands[0];
    int sides[2];
    for (int i = 0; i < 2; i++) {
        MPFR_DECL_INIT(value, 256);
        mpfr_set_d(value, i ? to : from, MPFR_RNDN);
        if (test->op.kind == OP_POWN_REV)
            mpfr_pow_si(value, value, test->op.n, MPFR_RNDN);
        else
            oracle_function(value, (tmgo_function)test->op.n, value, MPFR_RNDN);
        sides[i] = (mpfr_cmp_d(value, c.hi) >= 0) - (mpfr_cmp_d(value, c.lo) <= 0);
    }
    return sides[0] == sides[1] && sides[0] != 0;
}

/* Whether MPFR shows that no exponent from `from` to `to` gives a power in c. */
static bool holds_no_exponent(const vector *test, double from, double to)
{
    interval powers = oracle_range((operation){OP_POW, 0}, test->operands[0], (interval){from, to});
    return from == to || tmgo_interval_is_empty(tmgo_interval_intersect(powers, test->operands[1]));
}

/* A few reverse vectors are wider than the tightest answer. */
static interval settled_expectation(const vector *test, interval result)
{
    interval expected = test->expected, common = tmgo_interval_intersect(expected, result);
    bool may_be_wide = test->op.kind == OP_FUNCTION_REV || test->op.kind == OP_POWN_REV;
    if (may_be_wide && !tmgo_interval_is_empty(common) && excess_ulps(expected, common) <= 8 &&
        holds_no_solution(test, expected.lo, common.lo) && holds_no_solution(test, expected.hi, common.hi))
        return common;
    if (test->op.kind == OP_POW_REV_EXPONENT && !tmgo_interval_is_empty(common) &&
        holds_no_exponent(test, expected.lo, common.lo) && holds_no_exponent(test, common.hi, expected.hi))
        return common;
    return expected;
}

static bool accepts(const vector *test, interval result, const char *path)
{
    double excess = excess_ulps(result, settled_expectation(test, result));
    if (excess >= 0 && excess <= test->entry->ulps)
        return true;
    print_error("%s gives [%a, %a], %g ulps out:", path, result.lo, result.hi, excess);
    return false;
}

static bool passes(const vector *test)
{
    const interval *x = test->operands;
    if (test->entry->measure) {
        double value = test->entry->measure(x[0]);
        return value == test->expected.lo || (isnan(value) && isnan(test->expected.lo));
    }
    if (!accepts(test, call_public(test), "the public function"))
        return false;
    if (test->entry->public_only || tmgo_interval_is_empty(x[0]) || tmgo_interval_is_empty(x[1]) ||
        tmgo_interval_is_empty(x[2]))
        return true;
    for (tmgo_kernel kernel = 0; kernel < TMGO_KERNEL_COUNT; kernel++)
        if (tmgo_kernel_available(kernel) && !accepts(test, call_kernel(test, kernel), tmgo_kernel_name(kernel)))
            return false;
    return true;
}

static void file_passes(void **state)
{
    FILE *file = fopen(test_shared_path(*state).text, "r");
    assert_non_null(file);
    char line[1024];
    int vectors = 0, failures = 0;
    while (fgets(line, sizeof line, file)) {
        vector test;
        if (!read_vector(&test, line))
            continue;
        vectors++;
        if (!passes(&test)) {
            failures++;
            print_error("%s", line);
        }
    }
    (void)fclose(file);
    print_message("%d vectors\n", vectors);
    assert_true(vectors > 0);
    assert_int_equal(failures, 0);
}

#define FILE_TEST(name)                                                                                                \
    {                                                                                                                  \
        name, file_passes, NULL, NULL, "itf1788/" name ".itl"                                                          \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {FILE_TEST("libieeep1788_elem"),
                                       FILE_TEST("libieeep1788_num"),
                                       FILE_TEST("libieeep1788_set"),
                                       FILE_TEST("libieeep1788_rev"),
                                       FILE_TEST("abs_rev"),
                                       FILE_TEST("pow_rev"),
                                       FILE_TEST("atan2"),
                                       FILE_TEST("mpfi")};
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failures;
}
