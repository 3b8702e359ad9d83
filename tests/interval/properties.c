/* Each lane operation against MPFR, on every kernel, with garbage in some of the neighbouring lanes. */
#include "tests/interval/support/oracle.h"
#include "tests/support/test.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

static const tmgo_interval empty = {INFINITY, -INFINITY};
static const int exponents[] = {0,    1,       2,  3,  4,  5,  6,  7,   12,   16,     17,
                                1000, INT_MAX, -1, -2, -3, -6, -7, -17, -400, INT_MIN};

/* One row of a batch. The result must hold `least`; and lie within `ulps` of it, unless that is infinite. */
typedef struct example {
    tmgo_interval operands[3], least;
    double ulps;
    bool garbage;
} example;

typedef example example_maker(tmgo_random *random, operation op);

static void judge(const example *row, tmgo_interval result, operation op, tmgo_kernel kernel)
{
    double excess = excess_ulps(result, row->least);
    bool malformed = result.lo <= result.hi && (result.lo == INFINITY || result.hi == -INFINITY);
    if (row->garbage || (excess >= 0 && excess <= row->ulps && !malformed))
        return;
    const tmgo_interval *x = row->operands;
    fail_msg("%s, operation %d (%d) of [%a, %a] [%a, %a] [%a, %a] is [%a, %a]: %g ulps beyond [%a, %a]",
             tmgo_kernel_name(kernel), op.kind, op.n, x[0].lo, x[0].hi, x[1].lo, x[1].hi, x[2].lo, x[2].hi, result.lo,
             result.hi, excess, row->least.lo, row->least.hi);
}

static example garbage(tmgo_random *random)
{
    const tmgo_interval kinds[] = {empty, {NAN, NAN}, {1e300, -1e300}, {INFINITY, INFINITY}, {0, NAN}, {1, 2}};
    example row = {.garbage = true};
    for (int i = 0; i < 3; i++)
        row.operands[i] = kinds[tmgo_random_below(random, sizeof kinds / sizeof *kinds)];
    return row;
}

static void check(tmgo_random *random, operation op, example_maker *make, int batches)
{
    static batch work;
    static example rows[BATCH];
    for (int round = test_rounds(batches); round > 0; round--) {
        for (int row = 0; row < BATCH; row++) {
            rows[row] = tmgo_random_below(random, 16) ? make(random, op) : garbage(random);
            for (int i = 0; i < 3; i++)
                column_put(&work.operands[i], row, rows[row].operands[i]);
        }
        for (tmgo_kernel kernel = 0; kernel < TMGO_KERNEL_COUNT; kernel++) {
            if (!tmgo_kernel_available(kernel))
                continue;
            TMGO_FOR_KERNEL(kernel, operations_kernel)->run(&work, op, BATCH);
            for (int row = 0; row < BATCH; row++)
                judge(&rows[row], column_get(&work.result, row), op, kernel);
        }
    }
}

static tmgo_interval point(double x)
{
    return (tmgo_interval){x, x};
}

static double promised_ulps(operation op)
{
    if (op.kind == OP_POWN && op.n >= -16 && op.n <= 16)
        return 2 * abs(op.n);
    if (op.kind == OP_FUNCTION && (op.n <= TMGO_FN_SQRT || op.n >= TMGO_FN_ABS))
        return 0;
    return op.kind <= OP_MAX || op.kind == OP_NEG || op.kind == OP_SCALE ? 0 : 8;
}

static example range_example(tmgo_random *random, operation op)
{
    tmgo_interval a = op.kind == OP_AT_POINT ? point(awkward_number(random)) : awkward_interval(random);
    tmgo_interval b = op.kind == OP_SCALE ? point(awkward_number(random)) : awkward_interval(random);
    return (example){{a, b}, oracle_range(op, a, b), promised_ulps(op), false};
}

/* A power near the limits of the doubles magnifies the error of the logarithm most. */
static example extreme_power_example(tmgo_random *random, operation op)
{
    tmgo_interval x = point(0.5 + 1.5 * tmgo_random_unit(random));
    tmgo_interval y = point((1460 * tmgo_random_unit(random) - 748) / log(x.lo));
    return (example){{x, y}, oracle_range(op, x, y), promised_ulps(op), false};
}

static void ranges_are_true_and_tight(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (operation_kind kind = OP_ADD; kind <= OP_SCALE; kind++)
        check(&random, (operation){kind, 0}, range_example, kind <= OP_DIV ? 24 : 6);
    check(&random, (operation){OP_POW, 0}, extreme_power_example, 6);
    for (int function = 0; function < TMGO_FN_COUNT; function++)
        check(&random, (operation){OP_FUNCTION, function}, range_example, 6);
    for (size_t i = 0; i < sizeof exponents / sizeof *exponents; i++) {
        check(&random, (operation){OP_POWN, exponents[i]}, range_example, 2);
        check(&random, (operation){OP_POWN_TIGHT, exponents[i]}, range_example, 2);
    }
    const int with_point_form[] = {TMGO_FN_SIN, TMGO_FN_COS, TMGO_FN_EXP, TMGO_FN_LN};
    for (int i = 0; i < 4; i++)
        check(&random, (operation){OP_AT_POINT, with_point_form[i]}, range_example, 6);
    for (int i = 0; i < 2; i++)
        check(&random, (operation){OP_SINCOS, with_point_form[i]}, range_example, 2);
}

/* Makes a solution t, and then an equation for it: its value, often with others beside. */
static example reverse_example(tmgo_random *random, operation op)
{
    tmgo_interval x = awkward_interval(random), other = awkward_interval(random), c;
    tmgo_interval t = point(point_inside(random, x)), s = point(point_inside(random, other));
    if (op.kind == OP_POW_REV_EXPONENT)
        c = oracle_range((operation){OP_POW, 0}, s, t);
    else if (op.kind >= OP_MUL_REV)
        c = oracle_range((operation){op.kind == OP_MUL_REV ? OP_MUL : OP_POW, 0}, t, s);
    else
        c = oracle_range((operation){op.kind == OP_POWN_REV ? OP_POWN : OP_FUNCTION, op.n}, t, t);
    bool solvable = c.lo <= c.hi;
    if (!solvable || tmgo_random_below(random, 2)) {
        tmgo_interval more = awkward_interval(random);
        c = (tmgo_interval){fmin(c.lo, more.lo), fmax(c.hi, more.hi)};
    }
    if (op.kind >= OP_MUL_REV)
        return (example){{other, c, x}, solvable ? t : empty, INFINITY, false};
    return (example){{c, x}, solvable ? t : empty, INFINITY, false};
}

/* Somewhere that the function is smooth, and neither flat nor steep. */
static double ordinary_point(tmgo_random *random, int function)
{
    return (function == TMGO_FN_ACOSH ? 1.5 : 0.6) + 0.2 * tmgo_random_unit(random);
}

static example contraction_example(tmgo_random *random, operation op)
{
    tmgo_interval t = point(ordinary_point(random, op.n)), x = {t.lo - 0.1, t.lo + 0.1};
    return (example){{oracle_range((operation){OP_FUNCTION, op.n}, t, t), x}, t, 32, false};
}

static void reverse_operations_keep_every_solution(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int function = 0; function < TMGO_FN_COUNT; function++) {
        check(&random, (operation){OP_FUNCTION_REV, function}, reverse_example, 6);
        if (function <= TMGO_FN_ABS && function != TMGO_FN_XLNX)
            check(&random, (operation){OP_FUNCTION_REV, function}, contraction_example, 1);
    }
    for (size_t i = 0; i < sizeof exponents / sizeof *exponents; i++)
        check(&random, (operation){OP_POWN_REV, exponents[i]}, reverse_example, 2);
    for (operation_kind kind = OP_MUL_REV; kind <= OP_POW_REV_EXPONENT; kind++)
        check(&random, (operation){kind, 0}, reverse_example, 12);
}

/* (f(t + step) - f(t)) / step, between bounds that are far closer than a double can tell, if it is moderate. */
static tmgo_interval slope(int function, double t, double step)
{
    enum { BITS = 256 };
    MPFR_DECL_INIT(x, 2200);
    MPFR_DECL_INIT(here, BITS);
    MPFR_DECL_INIT(there, BITS);
    mpfr_set_d(x, t, MPFR_RNDN);
    oracle_function(here, (tmgo_function)function, x, MPFR_RNDN);
    mpfr_add_d(x, x, step, MPFR_RNDN);
    oracle_function(there, (tmgo_function)function, x, MPFR_RNDN);
    mpfr_sub(there, there, here, MPFR_RNDN);
    mpfr_div_d(there, there, step, MPFR_RNDN);
    return mpfr_number_p(there) ? point(mpfr_get_d(there, MPFR_RNDN)) : empty;
}

static example slope_example(tmgo_random *random, operation op)
{
    tmgo_interval x = awkward_interval(random);
    double t = point_inside(random, x);
    bool judged = t < x.hi && fabs(t) > 0x1p-30 && fabs(t) < 30;
    return (example){{x},
                     judged ? slope(op.n, t, 0x1p-120) : empty,
                     INFINITY,
                     !judged && !(x.lo > 0 && x.hi < 1 && op.n != TMGO_FN_ACOSH)};
}

static example tight_slope_example(tmgo_random *random, operation op)
{
    double t = ordinary_point(random, op.n);
    return (example){{point(t)}, slope(op.n, t, 0x1p-120), 32, false};
}

static void derivatives_hold_the_slopes(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int function = 0; function < TMGO_FN_COUNT; function++) {
        check(&random, (operation){OP_DERIVATIVE, function}, slope_example, 2);
        check(&random, (operation){OP_DERIVATIVE, function}, tight_slope_example, 1);
    }
}

static void domains_end_where_they_should(void **state)
{
    (void)state;
    static const struct {
        tmgo_function function;
        tmgo_interval x;
        bool defined, smooth;
    } cases[] = {{TMGO_FN_RECIP, {0, 1}, 0, 0},
                 {TMGO_FN_RECIP, {-2, -1}, 1, 1},
                 {TMGO_FN_SQRT, {0, 1}, 1, 0},
                 {TMGO_FN_SQRT, {-1, 1}, 0, 0},
                 {TMGO_FN_LN, {0, 1}, 0, 0},
                 {TMGO_FN_LN, {5e-324, INFINITY}, 1, 1},
                 {TMGO_FN_XLNX, {0, 1}, 0, 0},
                 {TMGO_FN_TAN, {1, 2}, 0, 0},
                 {TMGO_FN_TAN, {-1.5707963267948966, 1.5707963267948966}, 1, 1},
                 {TMGO_FN_ASIN, {-1, 0}, 1, 0},
                 {TMGO_FN_ACOS, {0, 2}, 0, 0},
                 {TMGO_FN_ACOSH, {1, 2}, 1, 0},
                 {TMGO_FN_ATANH, {0, 1}, 0, 0},
                 {TMGO_FN_ABS, {0, 1}, 1, 0},
                 {TMGO_FN_SIGN, {1, 2}, 1, 1},
                 {TMGO_FN_FLOOR, {1, 1.5}, 1, 0},
                 {TMGO_FN_FLOOR, {1.25, 1.5}, 1, 1},
                 {TMGO_FN_CEIL, {1.5, 2}, 1, 0},
                 {TMGO_FN_FLOOR, {-INFINITY, 0.5}, 1, 0},
                 {TMGO_FN_EXP, {-INFINITY, INFINITY}, 1, 1}};
    static batch work;
    for (tmgo_kernel kernel = 0; kernel < TMGO_KERNEL_COUNT; kernel++) {
        for (size_t i = 0; i < sizeof cases / sizeof *cases && tmgo_kernel_available(kernel); i++) {
            column_put(&work.operands[0], 0, cases[i].x);
            TMGO_FOR_KERNEL(kernel, operations_kernel)
                ->run(&work, (operation){OP_DOMAIN, cases[i].function}, TMGO_MAX_LANES);
            assert_int_equal(work.result.lo[0] == 1, cases[i].defined);
            assert_int_equal(work.result.hi[0] == 1, cases[i].smooth);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranges_are_true_and_tight), cmocka_unit_test(reverse_operations_keep_every_solution),
        cmocka_unit_test(derivatives_hold_the_slopes), cmocka_unit_test(domains_end_where_they_should)};
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failures;
}
