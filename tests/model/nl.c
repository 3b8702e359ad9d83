/* What an .nl file means. ampl_library.c checks the values against AMPL's own reader too. */
#include "tests/model/suite.h"

#include <math.h>
#include <stdlib.h>

#include "model/text.h"

static void check_at(const char *objective, double x, double expected)
{
    char *text = test_nl_text(1, objective);
    tmgo_model *model = test_read(text);
    assert_value(model, model->objective, &x, expected, objective);
    tmgo_model_free(model);
    free(text);
}

static void a_number_is_the_double_that_it_denotes(void **state)
{
    (void)state;
    check_at("o1 v0 n0.1", 0.1, 0);
    check_at("o1 o0 n0.1 n0.2 n0.3", 0, 0x1p-55);
    check_at("o1 n9007199254740993 v0", 9007199254740992, 0);
    check_at("o5 v0 n3.0", -2, -8);
    check_at("o5 v0 n0.3333333333333333", -8, NAN);
    check_at("o48 v0 v0", 0, NAN);
}

/* Slopes 2, -3 and 1/2, changing at -1 and 1. AMPL's library of 2019 is no oracle here: it gives 4 at -1/2. */
static void a_piecewise_linear_term_is_zero_at_zero(void **state)
{
    (void)state;
    static const double values[][2] = {{-2, 1}, {-1, 3}, {-0.5, 1.5}, {0, 0}, {1, -3}, {3, -2}};
    for (size_t i = 0; i < COUNT(values); i++)
        check_at("o64 3 n2 n-1 n-3 n1 n0.5 v0", values[i][0], values[i][1]);
}

static void only_the_branch_taken_must_be_defined(void **state)
{
    (void)state;
    static const char *const partial[] = {"o43 v0",         "o39 v0",          "o2 v0 o43 v0",   "o3 n1 o0 v0 n3",
                                          "o5 v0 n1.5",     "o5 o0 v0 n3 n-2", "o52 v0",         "o51 o3 v0 n2.5",
                                          "o47 o3 v0 n2.5", "o43 o43 v0",      "o48 o0 v0 n3 n0"};
    for (size_t i = 0; i < COUNT(partial); i++) {
        char *alone = test_nl_text(1, partial[i]);
        tmgo_model *model = test_read(alone);
        char *guarded = test_format("o35 o29 v0 n0 %s n7", partial[i]);
        char *reversed = test_format("o35 o29 v0 n0 n7 %s", partial[i]);
        check_at(guarded, -3, 7);
        check_at(guarded, 2, test_value(model, model->objective, &(double){2}).lo);
        check_at(reversed, -3, NAN);
        tmgo_model_free(model);
        free(alone);
        free(guarded);
        free(reversed);
    }
    check_at("o35 o22 v0 n0 o43 n0 n7", 1, 7);
    check_at("o35 o22 v0 n0 o43 n0 n7", -1, NAN);
    check_at("o35 o22 o43 v0 n0 n7 n7", -1, NAN);
    check_at("o35 o21 o29 v0 n0 o29 o43 v0 n0 n5 n7", -1, 7);
    check_at("o35 o20 o23 v0 n0 o29 o43 v0 n0 n5 n7", -1, 5);
}

static tmgo_model *read_seed(const char *name)
{
    test_path folder = test_source_path("tests/fuzz/corpus/nl");
    return test_read_file(test_in_folder(&folder, name).text);
}

static void every_segment_reaches_the_model(void **state)
{
    (void)state;
    tmgo_model *model = read_seed("seed-text.nl");
    const tmgo_variable *v = model->variables;
    assert_true(model->maximize && model->variable_count == 3);
    assert_true(v[0].outward.lo == -2 && v[0].outward.hi == 2 && v[1].outward.lo == 0.1 && v[1].outward.hi == INFINITY);
    assert_true(v[2].outward.lo == -INFINITY && v[0].start == 0.25 && isnan(v[1].start) && v[2].start == -1);
    const double point[] = {1.5, 0.5, 2};
    const double defined = 1.5 * 0.5 + 0.5 * 2;
    const double first = 2.25 + sin(defined) + exp(-2) - 3;
    const double values[] = {first + 1, first - 4, log(1.5) - 3, -0.5 + 2 * 1.5 + 2.5, -0.5};
    static const tmgo_relation relations[] = {TMGO_AT_LEAST, TMGO_AT_MOST, TMGO_AT_MOST, TMGO_AT_LEAST, TMGO_EQUAL};
    assert_int_equal(model->constraint_count, COUNT(values));
    for (size_t i = 0; i < COUNT(values); i++) {
        assert_int_equal(model->constraints[i].relation, relations[i]);
        assert_value(model, model->constraints[i].node, point, values[i], "a constraint");
    }
    assert_value(model, model->objective, point, defined / (3 + cos(0.5)) + 0.05, "the objective");
    static const char *const binary[] = {"seed-little-endian.nl", "seed-big-endian.nl"};
    for (size_t i = 0; i < COUNT(binary); i++) {
        tmgo_model *same = read_seed(binary[i]);
        assert_same_model(model, same);
        tmgo_model_free(same);
    }
    tmgo_model_free(model);
}

static tmgo_model *read_with_bounds(const char *bounds)
{
    char *free_variable = test_nl_text(1, "v0");
    char *text = test_replace(free_variable, "b\n3\n", bounds);
    tmgo_model *model = test_read(text);
    free(free_variable);
    free(text);
    return model;
}

static void bounds_may_be_infinite_repeated_or_crossed(void **state)
{
    (void)state;
    tmgo_model *model = read_with_bounds("b\n4 9\n\nb # again\n0 -Infinity 5\t# x\n\n");
    assert_true(model->variables[0].outward.lo == -INFINITY && model->variables[0].outward.hi == 5);
    tmgo_model_free(model);
    model = read_with_bounds("b\n0 2 1\n");
    assert_true(model->variables[0].outward.lo == 2 && model->variables[0].outward.hi == 2);
    assert_true(model->constraint_count == 1 && model->constraints[0].relation == TMGO_AT_MOST);
    assert_value(model, model->constraints[0].node, &(double){2}, 1, "the upper bound");
    tmgo_model_free(model);
}

static void names_come_from_files_that_fit(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"a\r\nflow['x y']\r\nc\r\n", "flow['x y']"}, {"a\nb\n", "x2"}, {"a\nb\nc\nd\n", "x2"}, {"a\nb\na\n", "x2"}};
    test_path folder = test_make_folder();
    tmgo_text text;
    assert_int_equal(tmgo_text_load(&text, test_source_path("tests/fuzz/corpus/nl/seed-text.nl").text, NULL), TMGO_OK);
    test_path path = test_write_file(&folder, "m.nl", text.bytes);
    test_write_file(&folder, "m.row", "range\nsecond\nthird\nfourth\ncost\n");
    for (size_t i = 0; i < COUNT(cases); i++) {
        test_write_file(&folder, "m.col", cases[i][0]);
        tmgo_model *model = test_read_file(path.text);
        assert_string_equal(tmgo_model_variable_name(model, 1), cases[i][1]);
        assert_string_equal(model->constraints[1].name, "range");
        assert_string_equal(model->constraints[2].name, "second");
        tmgo_model_free(model);
    }
    tmgo_text_clear(&text);
    test_remove_folder(&folder);
}

int test_nl(void)
{
    const struct CMUnitTest nl[] = {
        cmocka_unit_test(a_number_is_the_double_that_it_denotes),
        cmocka_unit_test(a_piecewise_linear_term_is_zero_at_zero),
        cmocka_unit_test(only_the_branch_taken_must_be_defined),
        cmocka_unit_test(every_segment_reaches_the_model),
        cmocka_unit_test(bounds_may_be_infinite_repeated_or_crossed),
        cmocka_unit_test(names_come_from_files_that_fit),
    };
    return cmocka_run_group_tests(nl, NULL, NULL);
}
