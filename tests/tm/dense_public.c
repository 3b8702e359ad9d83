/* The public Taylor model library, as a user calls it. */
#include <fenv.h>
#include <math.h>
#include <mpfr.h>
#include <string.h>
#include <tmgo/tm.h>

#include "tests/support/test.h"

#define OK(call) assert_int_equal(call, TMGO_OK)

/* Two variables, and two more models to work in. */
typedef struct plane {
    tmgo_tm_space *space;
    tmgo_tm *x, *y, *f, *g;
} plane;

static plane open_plane(int order, tmgo_interval xs, tmgo_interval ys)
{
    plane p;
    const tmgo_interval box[] = {xs, ys};
    OK(tmgo_tm_space_new(&p.space, 2, order, NULL));
    tmgo_tm **models[] = {&p.x, &p.y, &p.f, &p.g};
    for (int k = 0; k < 4; k++)
        OK(tmgo_tm_new(models[k], p.space, box, NULL));
    OK(tmgo_tm_set_variable(p.x, 0, NULL));
    OK(tmgo_tm_set_variable(p.y, 1, NULL));
    return p;
}

static void close_plane(plane p)
{
    tmgo_tm *models[] = {p.x, p.y, p.f, p.g};
    for (int k = 0; k < 4; k++)
        tmgo_tm_free(models[k]);
    tmgo_tm_space_free(p.space);
}

static tmgo_interval span(double lo, double hi)
{
    return (tmgo_interval){lo, hi};
}

static double width(tmgo_interval x)
{
    return x.hi - x.lo;
}

/* `expected` is exact, or right to the last few digits of a double. */
static void assert_value(const tmgo_tm *model, double x, double y, double expected, double most_width)
{
    tmgo_interval value;
    OK(tmgo_tm_evaluate(&value, model, (tmgo_interval[]){{x, x}, {y, y}}, NULL));
    double slack = 0x1p-51 * fabs(expected);
    if (!(value.lo <= expected + slack && expected - slack <= value.hi && width(value) <= most_width))
        fail_msg("[%.17g, %.17g] for %.17g", value.lo, value.hi, expected);
}

/* f = exp(x y) sin(x + y) / sqrt(x + y) */
static void build_mixture(plane p)
{
    OK(tmgo_tm_mul(p.f, p.x, p.y, NULL));
    OK(tmgo_tm_exp(p.f, p.f, NULL));
    OK(tmgo_tm_add(p.g, p.x, p.y, NULL));
    OK(tmgo_tm_sin(p.g, p.g, NULL));
    OK(tmgo_tm_mul(p.f, p.f, p.g, NULL));
    OK(tmgo_tm_add(p.g, p.x, p.y, NULL));
    OK(tmgo_tm_sqrt(p.g, p.g, NULL));
    OK(tmgo_tm_div(p.f, p.f, p.g, NULL));
}

static tmgo_interval value_at(const tmgo_tm *model, double x, double y)
{
    tmgo_interval value;
    OK(tmgo_tm_evaluate(&value, model, (tmgo_interval[]){{x, x}, {y, y}}, NULL));
    return value;
}

static void assert_is_mixture(tmgo_interval value, double x, double y)
{
    mpfr_t f, sum, part;
    mpfr_inits2(200, f, sum, part, (mpfr_ptr)NULL);
    mpfr_set_d(part, x, MPFR_RNDN);
    mpfr_mul_d(f, part, y, MPFR_RNDN);
    mpfr_add_d(sum, part, y, MPFR_RNDN);
    mpfr_exp(f, f, MPFR_RNDN);
    mpfr_sin(part, sum, MPFR_RNDN);
    mpfr_mul(f, f, part, MPFR_RNDN);
    mpfr_sqrt(part, sum, MPFR_RNDN);
    mpfr_div(f, f, part, MPFR_RNDN);
    assert_true(mpfr_cmp_d(f, value.lo) >= 0 && mpfr_cmp_d(f, value.hi) <= 0);
    mpfr_clears(f, sum, part, (mpfr_ptr)NULL);
}

static void assert_holds_mixture(const tmgo_tm *model, double x, double y)
{
    assert_is_mixture(value_at(model, x, y), x, y);
}

static double mixture_remainder(int order, double radius)
{
    plane p = open_plane(order, span(0.7 - radius, 0.7 + radius), span(0.4 - radius, 0.4 + radius));
    build_mixture(p);
    for (int corner = 0; corner < 4; corner++)
        assert_holds_mixture(p.f, corner & 1 ? 0.7 + radius : 0.7 - radius, corner & 2 ? 0.4 + radius : 0.4 - radius);
    double result = width(tmgo_tm_remainder(p.f));
    close_plane(p);
    return result;
}

static void the_remainder_shrinks_as_width_to_the_order_plus_one(void **state)
{
    (void)state;
    for (int order = 0; order <= 8; order++) {
        double radius = order < 4 ? 0x1p-8 : order < 7 ? 0x1p-5 : 0x1p-4; /* to stay well above rounding */
        double rate = log2(mixture_remainder(order, radius) / mixture_remainder(order, radius / 2));
        if (!(rate > order + 0.9 && rate < order + 1.6))
            fail_msg("order %d shrinks at rate %g", order, rate);
    }
    assert_true(mixture_remainder(30, 0.05) < 1e-13);
}

static void each_function_is_the_one_it_names(void **state)
{
    (void)state;
    const double x = 0.625, y = 1.375;
    const struct {
        tmgo_status (*apply)(tmgo_tm *, const tmgo_tm *, tmgo_error **);
        double value;
    } unary[] = {
        {tmgo_tm_copy, x},       {tmgo_tm_neg, -x},         {tmgo_tm_sqr, x * x},      {tmgo_tm_recip, 1 / x},
        {tmgo_tm_sqrt, sqrt(x)}, {tmgo_tm_exp, exp(x)},     {tmgo_tm_ln, log(x)},      {tmgo_tm_xlnx, x * log(x)},
        {tmgo_tm_sin, sin(x)},   {tmgo_tm_cos, cos(x)},     {tmgo_tm_tan, tan(x)},     {tmgo_tm_asin, asin(x)},
        {tmgo_tm_acos, acos(x)}, {tmgo_tm_atan, atan(x)},   {tmgo_tm_sinh, sinh(x)},   {tmgo_tm_cosh, cosh(x)},
        {tmgo_tm_tanh, tanh(x)}, {tmgo_tm_asinh, asinh(x)}, {tmgo_tm_atanh, atanh(x)}, {tmgo_tm_abs, x},
        {tmgo_tm_sign, 1},       {tmgo_tm_floor, 0},        {tmgo_tm_ceil, 1}};
    const struct {
        tmgo_status (*apply)(tmgo_tm *, const tmgo_tm *, const tmgo_tm *, tmgo_error **);
        double value;
    } binary[] = {{tmgo_tm_add, x + y}, {tmgo_tm_sub, x - y}, {tmgo_tm_mul, x * y},         {tmgo_tm_div, x / y},
                  {tmgo_tm_min, x},     {tmgo_tm_max, y},     {tmgo_tm_atan2, atan2(x, y)}, {tmgo_tm_pow, pow(x, y)}};
    plane p = open_plane(9, span(0.6, 0.63), span(1.35, 1.38));
    for (size_t k = 0; k < sizeof unary / sizeof *unary; k++) {
        OK(unary[k].apply(p.f, p.x, NULL));
        assert_value(p.f, x, y, unary[k].value, 1e-12);
    }
    for (size_t k = 0; k < sizeof binary / sizeof *binary; k++) {
        OK(binary[k].apply(p.f, p.x, p.y, NULL));
        assert_value(p.f, x, y, binary[k].value, 1e-12);
    }
    OK(tmgo_tm_acosh(p.f, p.y, NULL));
    assert_value(p.f, x, y, acosh(y), 1e-12);
    OK(tmgo_tm_pown(p.f, p.y, -3, NULL));
    assert_value(p.f, x, y, pow(y, -3), 1e-12);
    OK(tmgo_tm_pow_constant(p.f, p.y, span(0.3, 0.3), NULL));
    assert_value(p.f, x, y, pow(y, 0.3), 1e-12);
    close_plane(p);
}

static void terms_come_by_degree_in_the_unit_variables(void **state)
{
    (void)state;
    plane p = open_plane(2, span(1, 5), span(-1, 0));
    OK(tmgo_tm_add(p.f, p.x, p.y, NULL));
    OK(tmgo_tm_sqr(p.f, p.f, NULL)); /* (2.5 + 2 s + t / 2)^2 */
    const double coefficients[] = {6.25, 10, 2.5, 4, 2, 0.25};
    const int expected[][2] = {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}};
    assert_int_equal(tmgo_tm_space_terms(p.space), 6);
    for (size_t k = 0; k < 6; k++) {
        int exponents[2];
        assert_true(tmgo_tm_term(exponents, p.f, k) == coefficients[k]);
        assert_memory_equal(exponents, expected[k], sizeof exponents);
        assert_true(tmgo_tm_coefficient(p.f, exponents) == coefficients[k]);
    }
    assert_true(isnan(tmgo_tm_term(NULL, p.f, 6)) && tmgo_tm_coefficient(p.f, (int[]){3, 1}) == 0);
    assert_true(tmgo_tm_centre(p.f)[0] == 3 && tmgo_tm_radius(p.f)[1] == 0.5 && tmgo_tm_box(p.f)[0].hi == 5);
    OK(tmgo_tm_set_terms(p.g, coefficients, span(0, 0), NULL));
    assert_value(p.g, 4, -1, 9, 0);
    close_plane(p);
}

static void integrals_have_their_closed_forms(void **state)
{
    (void)state;
    plane p = open_plane(16, span(0, 1), span(1, 3));
    OK(tmgo_tm_cos(p.f, p.x, NULL));
    OK(tmgo_tm_mul(p.f, p.f, p.y, NULL));
    OK(tmgo_tm_antiderivative(p.g, p.f, 0, NULL));
    assert_value(p.g, 0, 2, -2 * sin(0.5), 1e-13);
    OK(tmgo_tm_integral(p.g, p.f, 0, 1, 0, NULL));
    OK(tmgo_tm_integral(p.g, p.g, 1, 1, 3, NULL));
    assert_value(p.g, 0.3, 1.5, -4 * sin(1), 1e-12);

    /* A remainder that excludes zero integrates to both signs. */
    double none[153] = {0};
    OK(tmgo_tm_set_terms(p.f, none, span(1, 1), NULL));
    OK(tmgo_tm_antiderivative(p.f, p.f, 1, NULL));
    assert_value(p.f, 0, 1, -1, 2.001);
    assert_value(p.f, 0, 3, 1, 2.001);
    close_plane(p);
}

static void composition_and_restriction_move_the_box(void **state)
{
    (void)state;
    plane outer = open_plane(12, span(0.6, 0.8), span(0.3, 0.5)),
          inner = open_plane(7, span(0.8, 0.85), span(0.5, 0.55));
    build_mixture(outer);
    OK(tmgo_tm_sqr(inner.f, inner.x, NULL));
    OK(tmgo_tm_mul(inner.g, inner.x, inner.y, NULL));
    OK(tmgo_tm_compose(inner.f, outer.f, (const tmgo_tm *[]){inner.f, inner.g}, NULL));
    assert_is_mixture(value_at(inner.f, 0.8125, 0.53125), 0.8125 * 0.8125, 0.8125 * 0.53125);
    assert_true(width(tmgo_tm_remainder(inner.f)) < 1e-8);

    OK(tmgo_tm_restrict(outer.f, outer.f, (tmgo_interval[]){{0.61, 0.62}, {0.5, 0.5}}, NULL));
    assert_holds_mixture(outer.f, 0.61, 0.5);
    assert_true(tmgo_tm_box(outer.f)[0].hi == 0.62 && width(tmgo_tm_bound(outer.f)) < 0.01);
    close_plane(outer);
    close_plane(inner);
}

static void a_partial_domain_is_reported(void **state)
{
    (void)state;
    plane p = open_plane(3, span(-1, 4), span(-3, -2));
    OK(tmgo_tm_sqr(p.f, p.x, NULL));
    OK(tmgo_tm_sqrt(p.f, p.f, NULL));
    assert_true(tmgo_tm_is_defined(p.f));
    OK(tmgo_tm_sqrt(p.f, p.x, NULL));
    OK(tmgo_tm_pown(p.g, p.f, 0, NULL));
    assert_true(!tmgo_tm_is_defined(p.f) && !tmgo_tm_is_defined(p.g));
    assert_true(tmgo_tm_bound(p.f).lo == 0 && tmgo_tm_bound(p.f).hi == 2);
    OK(tmgo_tm_ln(p.f, p.y, NULL));
    OK(tmgo_tm_add(p.f, p.x, p.f, NULL));
    assert_false(tmgo_tm_is_defined(p.f));
    close_plane(p);
}

static void the_bounders_sharpen_and_prune(void **state)
{
    (void)state;
    plane p = open_plane(3, span(0, 3), span(-1, 2));
    double lower;
    tmgo_interval kept[2];
    OK(tmgo_tm_sub(p.f, p.x, p.y, NULL)); /* (x - y)^2 + (y - 1)^2 is least at (1, 1) */
    OK(tmgo_tm_sqr(p.f, p.f, NULL));
    OK(tmgo_tm_add_constant(p.g, p.y, span(-1, -1), NULL));
    OK(tmgo_tm_sqr(p.g, p.g, NULL));
    OK(tmgo_tm_add(p.f, p.f, p.g, NULL));
    OK(tmgo_tm_qfb(&lower, kept, p.f, 0.01, NULL));
    assert_true(lower <= 0 && lower > -1e-9);
    assert_true(kept[0].lo < 0.8586 && kept[0].lo > 0.85 && kept[1].hi >= 1.1 && kept[1].hi < 1.11);
    OK(tmgo_tm_qfb(&lower, kept, p.f, -1, NULL));
    assert_true(kept[0].lo > kept[0].hi && lower > -1e-9);

    OK(tmgo_tm_add_constant(p.g, p.y, span(8, 8), NULL)); /* (x + 8)(y + 8) is least at (0, -1) */
    OK(tmgo_tm_add_constant(p.f, p.x, span(8, 8), NULL));
    OK(tmgo_tm_mul(p.f, p.f, p.g, NULL));
    OK(tmgo_tm_ldb(&lower, kept, p.f, 56.7, NULL));
    assert_true(lower <= 56 && lower > 55.99 && kept[0].lo == 0 && kept[0].hi >= 0.1 && kept[0].hi < 0.2);
    OK(tmgo_tm_ldb(&lower, NULL, p.f, INFINITY, NULL));
    assert_true(lower <= 56 && lower > 55.99);
    close_plane(p);
}

static void assert_refused(tmgo_status status, tmgo_status expected, tmgo_error **error, const char *words)
{
    assert_int_equal(status, expected);
    assert_non_null(strstr(tmgo_error_message(*error), words));
    tmgo_error_free(*error);
    *error = NULL;
}

static void bad_calls_are_refused(void **state)
{
    (void)state;
    tmgo_error *e = NULL;
    tmgo_tm_space *space;
    tmgo_tm *model;
    assert_refused(tmgo_tm_space_new(&space, -1, 2, &e), TMGO_BAD_INPUT, &e, "-1 variables");
    assert_refused(tmgo_tm_space_new(&space, 1, INT32_MAX, &e), TMGO_TOO_LARGE, &e, "order 255");
    assert_refused(tmgo_tm_space_new(&space, 4096, 255, &e), TMGO_TOO_LARGE, &e, "2^25");
    assert_refused(tmgo_tm_space_new(&space, 6, 21, &e), TMGO_TOO_LARGE, &e, "2^28");
    plane p = open_plane(2, span(0, 1), span(0, 1)), other = open_plane(2, span(0, 1), span(0, 1));
    const tmgo_interval unbounded[] = {{0, 1}, {0, INFINITY}}, outside[] = {{0, 2}, {0, 1}},
                        half[] = {{0, 0.5}, {0, 1}};
    assert_refused(tmgo_tm_new(&model, p.space, unbounded, &e), TMGO_BAD_INPUT, &e, "variable 1");
    assert_refused(tmgo_tm_add(p.f, p.x, other.y, &e), TMGO_BAD_INPUT, &e, "spaces");
    assert_refused(tmgo_tm_set_variable(p.f, 2, &e), TMGO_BAD_INPUT, &e, "no variable 2");
    assert_refused(tmgo_tm_mul_constant(p.f, p.x, span(NAN, 1), &e), TMGO_BAD_INPUT, &e, "constant");
    assert_refused(tmgo_tm_set_terms(p.f, (double[6]){0, NAN}, span(0, 0), &e), TMGO_BAD_INPUT, &e, "coefficient 1");
    assert_refused(tmgo_tm_integral(p.f, p.x, 0, 0, 1.5, &e), TMGO_BAD_INPUT, &e, "limit");
    assert_refused(tmgo_tm_restrict(p.f, p.x, outside, &e), TMGO_BAD_INPUT, &e, "leaves");
    OK(tmgo_tm_add(p.g, p.x, p.y, NULL));
    assert_refused(tmgo_tm_compose(p.f, p.x, (const tmgo_tm *[]){p.x, p.g}, &e), TMGO_BAD_INPUT, &e, "inner model 1");
    OK(tmgo_tm_restrict(p.g, p.x, half, NULL));
    assert_refused(tmgo_tm_mul(p.f, p.x, p.g, &e), TMGO_BAD_INPUT, &e, "boxes differ");
    assert_value(p.f, 1, 1, 0, 0);
    close_plane(p);
    close_plane(other);
}

static void the_rounding_mode_changes_nothing(void **state)
{
    (void)state;
    tmgo_interval results[2];
    for (int k = 0; k < 2; k++) {
        int mode = k == 0 ? FE_TONEAREST : FE_DOWNWARD;
        fesetround(mode);
        plane p = open_plane(5, span(0.6, 0.7), span(0.1, 0.3));
        build_mixture(p);
        results[k] = tmgo_tm_remainder(p.f);
        close_plane(p);
        assert_int_equal(fegetround(), mode);
        fesetround(FE_TONEAREST);
    }
    assert_memory_equal(&results[0], &results[1], sizeof results[0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_remainder_shrinks_as_width_to_the_order_plus_one),
        cmocka_unit_test(each_function_is_the_one_it_names),
        cmocka_unit_test(terms_come_by_degree_in_the_unit_variables),
        cmocka_unit_test(integrals_have_their_closed_forms),
        cmocka_unit_test(composition_and_restriction_move_the_box),
        cmocka_unit_test(a_partial_domain_is_reported),
        cmocka_unit_test(the_bounders_sharpen_and_prune),
        cmocka_unit_test(bad_calls_are_refused),
        cmocka_unit_test(the_rounding_mode_changes_nothing),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failures;
}
