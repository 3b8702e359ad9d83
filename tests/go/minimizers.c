/* Regions and digits through the public interface, on models whose minimizers are known. */
#include "tests/go/minimizers.h"
#include "tests/support/formula.h"
#include "tests/support/run.h"

#include <fenv.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <tmgo.h>

tmgo_model *model_of(const char *text)
{
    tmgo_model *model;
    tmgo_error *error = NULL;
    if (tmgo_model_read_buffer(&model, text, strlen(text), "test", &error) != TMGO_OK)
        fail_msg("%s\n%s", text, tmgo_error_message(error));
    return model;
}

typedef struct located {
    const char *text;
    tmgo_model *model;
    tmgo_result *result;
    tmgo_minimizers *regions;
} located;

/* Little memory makes a continuum quick. The monitor sees only the second search. */
static located locate_with(const char *text, double x_tol, tmgo_monitor *monitor)
{
    located found = {text, .model = model_of(text)};
    tmgo_options *options = tmgo_options_new();
    assert_int_equal(tmgo_options_set_threads(options, 1, NULL), TMGO_OK);
    assert_int_equal(tmgo_solve(&found.result, found.model, options, NULL), TMGO_OK);
    assert_int_equal(tmgo_options_set_memory_limit(options, 4 << 20, NULL), TMGO_OK);
    tmgo_options_set_monitor(options, monitor, NULL);
    assert_int_equal(tmgo_locate(&found.regions, found.model, found.result, x_tol, options, NULL), TMGO_OK);
    tmgo_options_free(options);
    return found;
}

static located locate(const char *text)
{
    return locate_with(text, 1e-6, NULL);
}

static void release(located found)
{
    tmgo_minimizers_free(found.regions);
    tmgo_result_free(found.result);
    tmgo_model_free(found.model);
}

static int region_holding(located found, const double *point)
{
    for (int region = 0; region < tmgo_minimizers_count(found.regions); region++) {
        const tmgo_interval *box = tmgo_minimizers_box(found.regions, region);
        bool inside = true;
        for (int i = 0; i < tmgo_model_variable_count(found.model); i++)
            inside &= box[i].lo <= point[i] && point[i] <= box[i].hi;
        if (inside)
            return region;
    }
    fail_msg("%s\nno region holds the point that starts with %.17g", found.text, point[0]);
    return -1;
}

#define SQUARE "variables x in [-2,2]; y in [-2,2]; "

static void each_minimizer_gets_its_region(void **state)
{
    (void)state;
    enum { LOOSE = 3, UNIQUE }; /* beside the kinds: a point that is not unique, and one that is */
    static const struct {
        const char *text;
        int count, kind;
        double points[2][2];
    } cases[] = {
        {SQUARE "minimize (x^2-1)^2 + (y-x/2)^2;", 2, UNIQUE, {{-1, -0.5}, {1, 0.5}}},
        {SQUARE "maximize x*y;", 2, UNIQUE, {{-2, -2}, {2, 2}}},
        {SQUARE "minimize (y^2-1)^2 + x*(2+y^2);", 2, UNIQUE, {{-2, NAN}, {-2, NAN}}},
        {SQUARE "minimize (x^2-1)^2 + 1e-9*(x-1)^2 + y^2;", 1, UNIQUE, {{1, 0}, {1, 0}}},
        {"variables x; y in [3,3]; minimize (x^2-y-1)^2;", 2, UNIQUE, {{-2, 3}, {2, 3}}},
        /* Only the proof of growth removes their boxes at infinity. */
        {"variables x; y; minimize 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4;", 2, UNIQUE, {{0, NAN}, {0, NAN}}},
        {"variables x; y; minimize x*exp(-x^2/2) + y^2;", 1, UNIQUE, {{-1, 0}, {-1, 0}}},
        {SQUARE "minimize (x^2-1)^2 + y^2; constraints x + y >= 0; end", 1, UNIQUE, {{1, 0}, {1, 0}}},
        {SQUARE "minimize -x*y; constraints x^2 + y^2 <= 2; end", 2, LOOSE, {{-1, -1}, {1, 1}}},
        {SQUARE "minimize x*y; constraints x^2 + y^2 = 2; end", 2, LOOSE, {{-1, 1}, {1, -1}}},
        {SQUARE "minimize abs(abs(x)-1) + y^2;", 2, LOOSE, {{-1, 0}, {1, 0}}},
        {SQUARE "minimize x^4 + (y-x)^2;", 1, LOOSE, {{0, 0}, {0, 0}}},
        {SQUARE "minimize (x^2+y^2-1)^2;", 1, TMGO_REGION_CONTINUUM, {{-1, 0}, {0, 1}}},
        {SQUARE "minimize (x-1)^2;", 1, TMGO_REGION_CONTINUUM, {{1, -2}, {1, 2}}},
        /* A slope that is only not negative must not reduce a box to its face. */
        {"variables x in [0,1]; y in [0,1]; minimize x*y;", 1, TMGO_REGION_CONTINUUM, {{0, 1}, {1, 0}}},
        {"variables x in [0,1]; y in [1,2]; minimize x*exp(y);", 1, TMGO_REGION_CONTINUUM, {{0, 1}, {0, 2}}},
        {SQUARE "minimize x + y; constraints x + y >= 1; end", 1, TMGO_REGION_CONTINUUM, {{-1, 2}, {2, -1}}},
        {SQUARE "minimize (x-1)^2 + y^2; constraints x >= [0.9,1.25]; end", 1, TMGO_REGION_WIDE, {{1, 0}, {1.25, 0}}},
        /* The values are equal only in doubles. */
        {"variables x in [-oo,0]; y in [0,0]; minimize 1 + exp(x)*(x-1)^2;",
         1,
         TMGO_REGION_WIDE,
         {{-1e300, 0}, {-1e300, 0}}},
        {SQUARE "minimize x^2 + y^2 + sqrt(sin(pi));", 1, TMGO_REGION_WIDE, {{0, 0}, {0, 0}}},
        {SQUARE "minimize x; constraints x^2 + y^2 <= -1; end", 0, LOOSE, {{0, NAN}, {0, NAN}}},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        located found = locate(cases[k].text);
        if (tmgo_minimizers_count(found.regions) != cases[k].count)
            fail_msg("%s\n%d regions", cases[k].text, tmgo_minimizers_count(found.regions));
        for (int region = 0; region < cases[k].count; region++) {
            tmgo_region_kind kind = tmgo_minimizers_kind(found.regions, region);
            bool unique = tmgo_minimizers_is_unique(found.regions, region);
            if ((kind != TMGO_REGION_POINT ? (int)kind : unique ? UNIQUE : LOOSE) != cases[k].kind)
                fail_msg("%s\n%s", cases[k].text, tmgo_minimizers_reason(found.regions, region));
            assert_true((tmgo_minimizers_reason(found.regions, region) == NULL) == unique);
        }
        for (int i = 0; i < 2 && !isnan(cases[k].points[i][1]); i++)
            assert_int_equal(region_holding(found, cases[k].points[i]), i * (cases[k].count - 1));
        release(found);
    }
}

enum { PLANTED = 3 };

/* A positive random factor times a product of distances, which vanishes at the planted points alone. They are eighths,
 * and often lie on the box's faces. */
static void plant(char *text, double points[PLANTED][3], int n, bool kinked, tmgo_random *random)
{
    formula f = {.count = 0};
    strcpy(text, "variables ");
    for (int i = 0; i < n; i++)
        sprintf(text + strlen(text), "x%d in [-1,1]; ", i);
    strcat(text, "minimize 0.3 + (2 + sin(");
    formula_print(text, &f, formula_grow(&f, random, FORMULA_SMOOTH, n, 2));
    strcat(text, "))");
    for (int k = 0; k < PLANTED; k++) {
        strcat(text, "*(0");
        for (int i = 0; i < n; i++) {
            points[k][i] =
                i == 0 ? (6 * k - 8 + tmgo_random_below(random, 5)) / 8.0 : (tmgo_random_below(random, 17) - 8) / 8.0;
            sprintf(text + strlen(text), kinked && k + i == 0 ? " + abs(x%d - (%.3f))" : " + (x%d - (%.3f))^2", i,
                    points[k][i]);
        }
        strcat(text, ")");
    }
}

static void planted_minimizers_are_all_found(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    static char text[FORMULA_TEXT_SIZE];
    for (int round = 0; round < test_rounds(24); round++) {
        double points[PLANTED][3];
        int n = 1 + round % 3;
        plant(text, points, n, round % 2, &random);
        located found = locate(text);
        assert_int_equal(tmgo_minimizers_count(found.regions), PLANTED);
        assert_int_equal(tmgo_minimizers_refine(found.regions, 25, NULL), TMGO_OK);
        for (int k = 0; k < PLANTED; k++) {
            bool inside = true, kinked = round % 2 && k == 0;
            for (int i = 0; i < n; i++)
                inside &= fabs(points[k][i]) < 1;
            assert_int_equal(region_holding(found, points[k]), k);
            assert_int_equal(tmgo_minimizers_kind(found.regions, k), TMGO_REGION_POINT);
            if (inside)
                assert_int_equal(tmgo_minimizers_is_unique(found.regions, k) != 0, !kinked);
        }
        release(found);
    }
}

static void expect_digits(tmgo_digits digits, int count, const mpfr_t exact)
{
    mpfr_t lower, upper;
    mpfr_inits2(mpfr_get_prec(exact), lower, upper, (mpfr_ptr)NULL);
    assert_int_equal(mpfr_set_str(lower, digits.lower, 10, MPFR_RNDN), 0);
    assert_int_equal(mpfr_set_str(upper, digits.upper, 10, MPFR_RNDN), 0);
    if (!mpfr_lessequal_p(lower, exact) || !mpfr_lessequal_p(exact, upper))
        fail_msg("[%s, %s] misses %.17g", digits.lower, digits.upper, mpfr_get_d(exact, MPFR_RNDN));
    assert_int_equal(digits.proved, count);
    mpfr_sub(upper, upper, lower, MPFR_RNDN);
    if (!mpfr_zero_p(exact))
        mpfr_div(upper, upper, exact, MPFR_RNDN);
    mpfr_abs(upper, upper, MPFR_RNDN);
    mpfr_log10(upper, upper, MPFR_RNDN);
    assert_true(mpfr_cmp_d(upper, -count) <= 0);
    mpfr_clears(lower, upper, (mpfr_ptr)NULL);
}

static void digits_match_closed_forms(void **state)
{
    (void)state;
    mpfr_t exact;
    mpfr_init2(exact, 8000);
    located found = locate("variables x in [-3,3]; y in [-9,9]; z in [0,pi]; w in [0.1,0.1];"
                           "maximize 2*x - exp(x) - 1e6*(y - x*z)^2 + z - pi + w;");
    assert_null(tmgo_minimizers_optimum(found.regions).lower);
    for (int digits = 1; digits <= 1000; digits *= 10) {
        assert_int_equal(tmgo_minimizers_refine(found.regions, digits, NULL), TMGO_OK);
        mpfr_const_log2(exact, MPFR_RNDN);
        expect_digits(tmgo_minimizers_coordinate(found.regions, 0, 0), digits, exact);
        mpfr_mul_ui(exact, exact, 20, MPFR_RNDN);
        mpfr_sub_ui(exact, exact, 19, MPFR_RNDN);
        mpfr_div_ui(exact, exact, 10, MPFR_RNDN);
        expect_digits(tmgo_minimizers_optimum(found.regions), digits, exact);
        mpfr_const_pi(exact, MPFR_RNDN);
        expect_digits(tmgo_minimizers_coordinate(found.regions, 0, 2), digits, exact);
        mpfr_set_str(exact, "0.1", 10, MPFR_RNDN);
        expect_digits(tmgo_minimizers_coordinate(found.regions, 0, 3), digits, exact);
    }
    assert_null(tmgo_minimizers_coordinate(found.regions, 0, 4).lower);
    assert_null(tmgo_minimizers_box(found.regions, 1));
    release(found);

    found = locate("variables x in [-2,2]; minimize 1e-40*(x^2 - 2e-3)^2;");
    assert_int_equal(tmgo_minimizers_refine(found.regions, 300, NULL), TMGO_OK);
    mpfr_set_str(exact, "0.002", 10, MPFR_RNDN);
    mpfr_sqrt(exact, exact, MPFR_RNDN);
    expect_digits(tmgo_minimizers_coordinate(found.regions, 1, 0), 300, exact);
    mpfr_set_zero(exact, 1);
    expect_digits(tmgo_minimizers_optimum(found.regions), 300, exact);
    release(found);
    mpfr_clear(exact);
}

static void digits_break_a_tie_that_doubles_cannot(void **state)
{
    (void)state;
    located found = locate("variables x in [-2,2]; minimize 1 + (x^2-1)^2 + 1e-30*(x-1)^2;");
    assert_int_equal(tmgo_minimizers_count(found.regions), 2);
    assert_int_equal(tmgo_minimizers_refine(found.regions, 50, NULL), TMGO_OK);
    assert_int_equal(tmgo_minimizers_count(found.regions), 1);
    assert_int_equal(region_holding(found, (double[]){1}), 0);
    release(found);
}

static void what_cannot_be_refined_keeps_its_bounds(void **state)
{
    (void)state;
    static const struct {
        const char *text, *why;
    } cases[] = {
        {"variables x in [-2,2]; minimize 0.1 + abs(x - 0.3);", "kink"},
        {"variables x in [-2,2]; minimize 0.1 + (x - 0.3)^4;", "singular"},
        {"variables x in [-2,2]; minimize 0.1 + (x - 0.3 + [0,1e-9])^2;", "interval constant"},
        /* The smooth minimizer is higher by less than doubles can see. */
        {"variables x in [-2,2]; minimize 0.1 + min(abs(x - 0.3), (x + 1)^2 + 1e-30);", NULL},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        located found = locate(cases[k].text);
        assert_int_equal(tmgo_minimizers_refine(found.regions, 40, NULL), TMGO_OK);
        int region = region_holding(found, (double[]){0.3});
        assert_non_null(strstr(tmgo_minimizers_reason(found.regions, region), cases[k].why ? cases[k].why : "kink"));
        tmgo_digits optimum = tmgo_minimizers_optimum(found.regions);
        assert_in_range(optimum.proved, 10, 39);
        assert_true(test_compare_decimals(optimum.lower, "0.1") <= 0 &&
                    test_compare_decimals("0.1", optimum.upper) <= 0);
        release(found);
    }
}

static void many_minimizers_stay_covered_in_little_memory(void **state)
{
    (void)state;
    located found =
        locate("variables x in [0,120]; y in [0,120]; minimize (sin(pi*x)^2 + sin(pi*y)^2)*(2 + cos(x*y));");
    assert_in_range(tmgo_minimizers_count(found.regions), 1, 2000);
    for (int x = 0; x <= 120; x += 5)
        for (int y = 0; y <= 120; y += 3)
            region_holding(found, (double[]){x, y});
    for (int region = 0; region < tmgo_minimizers_count(found.regions); region++)
        assert_int_not_equal(tmgo_minimizers_kind(found.regions, region), TMGO_REGION_CONTINUUM);
    release(found);
}

/* Over whole boxes the work would double with each variable. */
static void independent_groups_are_located_one_by_one(void **state)
{
    (void)state;
    located found = locate("variables x[40] in [-2,3]; y in [-2,2]; z in [-2,2]; minimize (y^2-1)^2 + (z^2-1)^2"
                           " + sum(i=1:40, x(i)^2*(x(i)^2 - 3*x(i) + 2.3) + x(i)^2*sin(i*x(i))/100);");
    assert_int_equal(tmgo_minimizers_count(found.regions), 4);
    for (int region = 0; region < 4; region++) {
        double point[42] = {[40] = region < 2 ? -1 : 1, [41] = region % 2 ? 1 : -1};
        assert_int_equal(region_holding(found, point), region);
        assert_true(tmgo_minimizers_is_unique(found.regions, region));
    }
    assert_in_range(tmgo_minimizers_boxes(found.regions), 1, 20000);
    release(found);
}

static int stop_at_once(const tmgo_result *so_far, void *context)
{
    (void)context;
    assert_int_equal(tmgo_result_outcome(so_far), TMGO_RUNNING);
    assert_int_equal(fegetround(), FE_UPWARD);
    return 1;
}

static void a_stopped_search_keeps_every_minimizer(void **state)
{
    (void)state;
    fesetround(FE_UPWARD);
    located found = locate_with("variables x in [0,900]; y in [0,900]; z in [0,9];"
                                "minimize (sum(i=1:40, (sin(pi*(x+i*z))^2 + sin(pi*(y-i*x))^2)/i))^2;",
                                1e-6, stop_at_once);
    assert_int_equal(fegetround(), FE_UPWARD);
    fesetround(FE_TONEAREST);
    for (int k = 0; k <= 900; k += 9) {
        int region = region_holding(found, (double[]){k, 900 - k, k % 10});
        assert_non_null(strstr(tmgo_minimizers_reason(found.regions, region), "interrupted"));
    }
    release(found);
}

static void the_tolerance_merges_and_bad_arguments_are_refused(void **state)
{
    (void)state;
    located found = locate_with("variables x in [-2,2]; minimize (x^2 - 2^-12)^2;", 0.1, NULL);
    assert_int_equal(tmgo_minimizers_count(found.regions), 1);
    assert_int_equal(region_holding(found, (double[]){-0x1p-6}), region_holding(found, (double[]){0x1p-6}));
    assert_false(tmgo_minimizers_is_unique(found.regions, 0));
    assert_int_equal(tmgo_minimizers_refine(found.regions, 0, NULL), TMGO_BAD_INPUT);
    tmgo_minimizers *none;
    assert_int_equal(tmgo_locate(&none, found.model, found.result, NAN, NULL, NULL), TMGO_BAD_INPUT);
    tmgo_model *other = model_of(SQUARE "minimize x;");
    assert_int_equal(tmgo_locate(&none, other, found.result, 1, NULL, NULL), TMGO_BAD_INPUT);
    assert_null(none);
    tmgo_model_free(other);
    release(found);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(definite_matrices_agree_with_exact_arithmetic),
        cmocka_unit_test(the_newton_test_accepts_only_one_minimizer),
        cmocka_unit_test(clusters_lie_apart_and_lose_no_box),
        cmocka_unit_test(decimals_are_outward_and_as_close_as_claimed),
        cmocka_unit_test(each_minimizer_gets_its_region),
        cmocka_unit_test(planted_minimizers_are_all_found),
        cmocka_unit_test(digits_match_closed_forms),
        cmocka_unit_test(digits_break_a_tie_that_doubles_cannot),
        cmocka_unit_test(what_cannot_be_refined_keeps_its_bounds),
        cmocka_unit_test(many_minimizers_stay_covered_in_little_memory),
        cmocka_unit_test(independent_groups_are_located_one_by_one),
        cmocka_unit_test(a_stopped_search_keeps_every_minimizer),
        cmocka_unit_test(the_tolerance_merges_and_bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
