/* The public calls that build and read models. */
#include "tests/model/suite.h"

#include <fcntl.h>
#include <fenv.h>
#include <math.h>
#include <tmgo/solve.h>
#include <unistd.h>

static void calls_build_what_the_text_says(void **state)
{
    (void)state;
    tmgo_model *text =
        test_read("variables x in [-1, 2]; x2; maximize atan2(x - x2, pi) / -x^3 + min(x, 0.1) * max(x2, -2.5)^x;"
                  "constraints exp(x) >= x2;");
    tmgo_model *m = tmgo_model_new();
    tmgo_expr x = tmgo_model_add_variable(m, "x", -1, 2);
    tmgo_expr y = tmgo_model_add_variable(m, NULL, -INFINITY, INFINITY);
    tmgo_expr angle = tmgo_expr_atan2(m, tmgo_expr_sub(m, x, y), tmgo_expr_pi(m));
    tmgo_expr power = tmgo_expr_pow(m, tmgo_expr_max(m, y, tmgo_expr_decimal(m, "-2.5")), tmgo_expr_variable(m, 0));
    tmgo_expr product = tmgo_expr_mul(m, tmgo_expr_min(m, x, tmgo_expr_decimal(m, "0.1")), power);
    tmgo_model_maximize(m,
                        tmgo_expr_add(m, tmgo_expr_div(m, angle, tmgo_expr_neg(m, tmgo_expr_pown(m, x, 3))), product));
    tmgo_model_constrain(m, tmgo_expr_apply(m, "exp", x), TMGO_AT_LEAST, y);
    tmgo_model_set_start(m, 1, 0.5);
    assert_int_equal(tmgo_model_check(m, NULL), TMGO_OK);
    assert_true(tmgo_model_is_maximized(m) && m->variables[1].start == 0.5 && isnan(m->variables[0].start));
    assert_true(tmgo_model_variable_count(m) == 2 && tmgo_model_constraint_count(m) == 1);
    assert_string_equal(tmgo_model_variable_name(m, 1), "x2");
    assert_null(tmgo_model_variable_name(m, 2));
    assert_true(tmgo_model_variable_bounds(m, 0).lo == -1 && tmgo_model_variable_bounds(m, 1).hi == INFINITY);
    assert_true(tmgo_model_variable_bounds(m, -1).lo > tmgo_model_variable_bounds(m, -1).hi);
    assert_int_equal(m->constraints[0].relation, TMGO_AT_LEAST);
    const double point[] = {1.5, 0.75};
    assert_value(m, m->objective, point, test_value(text, text->objective, point).lo, "the objective");
    assert_value(m, m->constraints[0].node, point, exp(1.5) - 0.75, "the constraint");
    tmgo_model_free(text);
    tmgo_model_free(m);
}

static void a_number_is_a_double_and_a_decimal_is_exact(void **state)
{
    (void)state;
    tmgo_model *m = tmgo_model_new();
    tmgo_model_minimize(m, tmgo_expr_sub(m, tmgo_expr_number(m, 0.1), tmgo_expr_decimal(m, "+0.1")));
    assert_value(m, m->objective, NULL, 5.5511151231257827e-18, "the error of 0.1");
    tmgo_model_minimize(m, tmgo_expr_sub(m, tmgo_expr_interval(m, 1, 2), tmgo_expr_interval(m, 1, 2)));
    tmgo_interval range = test_value(m, m->objective, NULL);
    assert_true(range.lo == -1 && range.hi == 1);
    tmgo_model_free(m);
}

static const char *misuse(tmgo_model *m, tmgo_expr x, int which)
{
    switch (which) {
    case 0:
        return tmgo_model_add_variable(m, "y", 2, 1), "lower bound is above";
    case 1:
        return tmgo_model_add_variable(m, "y", NAN, 1), "NaN";
    case 2:
        return tmgo_model_add_variable(m, "y", INFINITY, INFINITY), "wrong side";
    case 3:
        return tmgo_expr_number(m, INFINITY), "not finite";
    case 4:
        return tmgo_expr_decimal(m, "1,5"), "not a number";
    case 5:
        return tmgo_expr_apply(m, "sine", x), "no function";
    case 6:
        return tmgo_expr_add(m, x, (tmgo_expr){0}), "does not belong";
    case 7:
        return tmgo_model_minimize(m, (tmgo_expr){1000}), "does not belong";
    case 8:
        return tmgo_expr_variable(m, 1), "no variable";
    case 9:
        return tmgo_model_constrain(m, x, (tmgo_relation)3, x), "unknown relation";
    case 10:
        return tmgo_expr_interval(m, 2, 1), "lower bound is above";
    default:
        return NULL;
    }
}

static void the_first_misuse_sticks_and_stops_the_solver(void **state)
{
    (void)state;
    for (int which = 0;; which++) {
        tmgo_model *m = tmgo_model_new();
        tmgo_expr x = tmgo_model_add_variable(m, "x", 0, 1);
        const char *cause = misuse(m, x, which);
        tmgo_model_set_start(m, 5, 0);
        tmgo_model_minimize(m, tmgo_expr_mul(m, x, x));
        tmgo_result *result = NULL;
        tmgo_error *error = NULL;
        assert_int_equal(tmgo_solve(&result, m, NULL, &error), TMGO_BAD_INPUT);
        assert_contains(tmgo_error_message(error), cause ? cause : "no variable");
        tmgo_error_free(error);
        tmgo_model_free(m);
        if (!cause)
            break;
    }
}

static void a_model_that_was_never_made_is_out_of_memory(void **state)
{
    (void)state;
    tmgo_model_minimize(NULL, tmgo_expr_add(NULL, tmgo_model_add_variable(NULL, "x", 0, 1), tmgo_expr_pi(NULL)));
    assert_int_equal(tmgo_model_check(NULL, NULL), TMGO_NO_MEMORY);
}

static void the_callers_rounding_mode_changes_nothing(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "variables x in [0.1, 1/3]; minimize x * exp(0.7) + sqrt(2) / 3;",
        "g\n1 0 1\n0 1\n0 0\n0 1\n0 0\n0 0\n0 0\n0 0\n0 0 0 0 0\nO0 0\no2\nv0\no44\nn0.7\nb\n0 0.1 0.3\n"};
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (size_t i = 0; i < COUNT(texts) * COUNT(modes); i++) {
        tmgo_model *plain = test_read(texts[i / COUNT(modes)]);
        fesetround(modes[i % COUNT(modes)]);
        tmgo_model *rounded = test_read(texts[i / COUNT(modes)]);
        int after = fegetround();
        fesetround(FE_TONEAREST);
        assert_int_equal(after, modes[i % COUNT(modes)]);
        assert_same_model(plain, rounded);
        tmgo_model_free(plain);
        tmgo_model_free(rounded);
    }
}

static void files_and_descriptors_are_read_alike(void **state)
{
    (void)state;
    test_path path = test_source_path("examples/trefethen.bch");
    tmgo_model *by_name = test_read_file(path.text);
    tmgo_model *model = NULL;
    int descriptor = open(path.text, O_RDONLY);
    assert_int_equal(tmgo_model_read_descriptor(&model, descriptor, NULL, NULL), TMGO_OK);
    close(descriptor);
    assert_same_model(by_name, model);
    tmgo_model_free(by_name);
    tmgo_model_free(model);
    static const char *const unreadable[] = {"examples", "examples/absent.bch"};
    for (size_t i = 0; i < COUNT(unreadable); i++) {
        tmgo_error *error = NULL;
        assert_int_equal(tmgo_model_read_file(&model, test_source_path(unreadable[i]).text, &error), TMGO_BAD_INPUT);
        assert_null(model);
        assert_contains(tmgo_error_file(error), unreadable[i]);
        tmgo_error_free(error);
    }
}

static void a_formula_takes_each_form_of_variable(void **state)
{
    (void)state;
    static const char *const variables[] = {"a=-1:2", "b", "c=3", "d=:0", "e=1:", "f=-oo:2^3", "v[2]=0:1"};
    static const tmgo_interval bounds[] = {{-1, 2},       {-INFINITY, INFINITY}, {3, 3}, {-INFINITY, 0},
                                           {1, INFINITY}, {-INFINITY, 8},        {0, 1}, {0, 1}};
    tmgo_model *model = NULL;
    assert_int_equal(tmgo_model_read_expression(&model, "a + v(2)", variables, COUNT(variables), NULL), TMGO_OK);
    assert_int_equal(model->variable_count, COUNT(bounds));
    for (size_t i = 0; i < COUNT(bounds); i++)
        assert_true(model->variables[i].outward.lo == bounds[i].lo && model->variables[i].outward.hi == bounds[i].hi);
    tmgo_model_free(model);
    assert_refused(RUN_TMGO("solve", "-e", "x + y", "x=0:1"), "<expression>:1:5: unknown name 'y'");
    assert_refused(RUN_TMGO("solve", "-e", "x", "x=0,5:1"), "not a comma");
}

int test_building(void)
{
    const struct CMUnitTest building[] = {
        cmocka_unit_test(calls_build_what_the_text_says),
        cmocka_unit_test(a_number_is_a_double_and_a_decimal_is_exact),
        cmocka_unit_test(the_first_misuse_sticks_and_stops_the_solver),
        cmocka_unit_test(a_model_that_was_never_made_is_out_of_memory),
        cmocka_unit_test(the_callers_rounding_mode_changes_nothing),
        cmocka_unit_test(files_and_descriptors_are_read_alike),
        cmocka_unit_test(a_formula_takes_each_form_of_variable),
    };
    return cmocka_run_group_tests(building, NULL, NULL);
}
