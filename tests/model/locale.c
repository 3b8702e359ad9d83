/* A locale with a decimal comma changes nothing, in a host that calls the library or in the program. */
#include "tests/model/reading.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <tmgo/solve.h>

/* Turkish also has its own lower case of 'I', and in a code page of one byte it is quick to compile. */
static const char locale_name[] = "tr_TR.ISO-8859-9";
static const char model_text[] =
    "VARIABLES x IN [0.125, 2.5]; MINIMIZE SIN(0.1234567890123456789012345) + (x - 1.5e0)^2;";

static test_path folder;

static int compile_locale(void **state)
{
    (void)state;
    folder = test_make_folder();
    test_path place = test_in_folder(&folder, locale_name);
    const char *const command[] = {"sh", "-c", "localedef -i tr_TR -f ISO-8859-9 \"$0\"", place.text, NULL};
    test_run run = test_finish(test_start(command, (test_streams){0}));
    test_run_free(&run);
    return setenv("LOCPATH", folder.text, 1);
}

static int remove_locale(void **state)
{
    (void)state;
    test_remove_folder(&folder);
    return 0;
}

static void use_locale(bool wanted)
{
    if (!setlocale(LC_ALL, wanted ? locale_name : "C"))
        skip();
    assert_string_equal(localeconv()->decimal_point, wanted ? "," : ".");
    setenv("LC_ALL", wanted ? locale_name : "C", 1);
}

static void a_host_gets_the_same_models(void **state)
{
    (void)state;
    char *nl = test_nl_text(1, "o0 o2 n0.5 v0 n0.1234567890123456789012345");
    tmgo_model *models[2][3];
    for (int comma = 0; comma < 2; comma++) {
        use_locale(comma);
        models[comma][0] = test_read(model_text);
        models[comma][1] = test_read(nl);
        tmgo_model *built = models[comma][2] = tmgo_model_new();
        tmgo_model_minimize(built, tmgo_expr_apply(built, "SIN", tmgo_expr_decimal(built, "0.25")));
        tmgo_error_free(test_read_refused("minimize 0,5", TMGO_BAD_INPUT, "not a comma"));
    }
    for (int i = 0; i < 3; i++) {
        assert_same_model(models[0][i], models[1][i]);
        tmgo_model_free(models[0][i]);
        tmgo_model_free(models[1][i]);
    }
    free(nl);
}

static void a_host_reads_and_writes_intervals_with_a_point(void **state)
{
    (void)state;
    use_locale(true);
    tmgo_interval x;
    assert_int_equal(tmgo_interval_parse(&x, "[0.5,1.2500000000000000000000000]", NULL), TMGO_OK);
    char text[TMGO_INTERVAL_TEXT_SIZE];
    assert_string_equal(tmgo_interval_format(text, x, 17), "[0.5, 1.25]");
}

static void the_program_prints_the_same(void **state)
{
    (void)state;
    test_path path = test_write_file(&folder, "m.bch", model_text);
    test_run runs[2];
    for (int comma = 0; comma < 2; comma++) {
        use_locale(comma);
        runs[comma] = RUN_TMGO("solve", path.text, "--abs-tol", "0.001", "--threads", "1", "--json");
        assert_int_equal(json_object_del(runs[comma].json, "seconds"), 0);
    }
    assert_true(json_equal(runs[0].json, runs[1].json));
    assert_bounds_hold(runs[1].json, "0.1231434151945625811006");
    test_run_free(&runs[0]);
    test_run_free(&runs[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_host_gets_the_same_models),
                                       cmocka_unit_test(a_host_reads_and_writes_intervals_with_a_point),
                                       cmocka_unit_test(the_program_prints_the_same)};
    return cmocka_run_group_tests(tests, compile_locale, remove_locale);
}
