/* Minibex that must be refused, with its place and its cause. */
#include "tests/model/suite.h"

#include <stdlib.h>
#include <string.h>

/* An '@' marks where the error must point, and is taken out before reading. */
typedef struct refusal {
    const char *text, *cause;
} refusal;

static void check_refusals(const char *before, tmgo_status status, const refusal *refusals)
{
    for (const refusal *r = refusals; r->text; r++) {
        char *line = test_replace(r->text, "@", "");
        char *text = test_format("%s\n%s\n", before, line);
        tmgo_error *error = test_read_refused(text, status, r->cause);
        if (tmgo_error_line(error) != 2 || tmgo_error_column(error) != strchr(r->text, '@') - r->text + 1)
            fail_msg("%s: refused at %ld:%ld", r->text, tmgo_error_line(error), tmgo_error_column(error));
        assert_string_equal(tmgo_error_source_line(error), line);
        tmgo_error_free(error);
        free(text);
        free(line);
    }
}

static void faults_in_expressions(void **state)
{
    (void)state;
    check_refusals("function f(a, b[2]) return a; end variables x; v[3]; M[2][2]; minimize", TMGO_BAD_INPUT,
                   (const refusal[]){{"x^2@^3", "parentheses"},
                                     {"x**-2@**3", "parentheses"},
                                     {"x + @y", "unknown name 'y'"},
                                     {"@sine(x)", "'sine'"},
                                     {"2@x", "missing '*'"},
                                     {"2@(x + 1)", "missing '*'"},
                                     {"x(@x + 1)", "'*' missing"},
                                     {"@(x + 1;", "no matching ')'"},
                                     {"x + 1@)", "closes nothing"},
                                     {"x + @* 2", "expected an expression"},
                                     {"x +@", "the text ends"},
                                     {"x + 0@,5", "comma"},
                                     {"@1.2.3", "not a number"},
                                     {"x @$ 2", "unexpected character '$'"},
                                     {"x @# note", "'//'"},
                                     {"x @/* note", "never closed"},
                                     {"v(@0)", "outside the range 1 to 3"},
                                     {"v[@3]", "outside the range 0 to 2"},
                                     {"v(@1.5)", "constant integer"},
                                     {"v(@3:2)", "is empty"},
                                     {"@v", "scalar"},
                                     {"v @* v", "sizes do not fit"},
                                     {"x @+ v", "sizes do not fit"},
                                     {"@sin(v)", "scalar"},
                                     {"@atan2(x)", "takes 2 arguments"},
                                     {"@min(x)", "at least 2"},
                                     {"@f(x)", "takes 2 arguments"},
                                     {"@f(x, v)", "must be 2 by 1"},
                                     {"@trace(v)", "square"},
                                     {"@cross(v, M)", "three entries"},
                                     {"@diff(x, 2*x)", "takes variables"},
                                     {"x @+ oo", "only be a bound"},
                                     {"@[2, 1]", "above the upper"},
                                     {"@[x, 1]", "constant"},
                                     {"(1, 2@; 3, 4)", "a matrix is written"},
                                     {"@(v, M)", "differ"},
                                     {"sum(@x=1:2, x)", "declared twice"},
                                     {"sum(i=1:@x, i)", "constant integer"},
                                     {"sum(i=1:2, i) + @i", "unknown name"},
                                     {0}});
}

static void faults_in_declarations_and_constraints(void **state)
{
    (void)state;
    check_refusals("variables x; v[2];", TMGO_BAD_INPUT,
                   (const refusal[]){{"@x;", "declared twice"},
                                     {"y in @[1, 0];", "above the upper"},
                                     {"y in [0,5@, 1];", "comma"},
                                     {"y in @[oo, oo];", "cannot be oo"},
                                     {"y in @[0, ln(-1)];", "undefined"},
                                     {"y in @[0, x];", "constant"},
                                     {"y@[0];", "at least 1"},
                                     {"y[2] in @(1, 2);", "a column is written"},
                                     {"constants c = @x;", "depends on a variable"},
                                     {"constants c@;", "the constant's value"},
                                     {"function f(a) return @f(a); end", "itself"},
                                     {"function f(a) return @x; end", "pass it as an argument"},
                                     {"function f(a) b = a; @end", "'return'"},
                                     {"constraints 0 <= x @<= 1;", "one relation"},
                                     {"constraints x + 1@;", "'<='"},
                                     {"constraints v @= (1; 2; 3);", "differ in size"},
                                     {"constraints @for i = 1:2; x <= i;", "no matching 'end'"},
                                     {"minimize x; @subject to x <= 1;", "'constraints'"},
                                     {0}});
    tmgo_error_free(test_read_refused("// nothing\n", TMGO_BAD_INPUT, "empty"));
    tmgo_error_free(test_read_refused("variables x in [0, 1]\ny;", TMGO_BAD_INPUT, "missing ';'"));
}

static void what_is_not_supported_is_named(void **state)
{
    (void)state;
    check_refusals("variables x;", TMGO_UNSUPPORTED,
                   (const refusal[]){{"@integer n;", "integer variables"},
                                     {"n @integer in [0, 3];", "integer variables"},
                                     {"constraints @integer(x);", "'integer'"},
                                     {"y[2][2]@[2];", "two dimensions"},
                                     {"@parameters p in [0, 1];", "'parameters'"},
                                     {"minimize @sinc(x);", "'sinc'"},
                                     {"minimize x; @maximize x;", "second objective"},
                                     {"minimize x@^(sqrt(2)^2);", "whether this exponent is an integer"},
                                     {"y in @sin([0, 1]);", "shifted and scaled"},
                                     {"y in @[[1, 2], 5];", "cannot depend on an interval constant"},
                                     {"y in @2*<[1, 2], 3>;", "cannot depend on an interval constant"},
                                     {0}});
}

static void the_shared_malformed_files_get_their_line_and_cause(void **state)
{
    (void)state;
    test_path folder = test_shared_path("problems/malformed");
    FILE *table = fopen(test_in_folder(&folder, "errors.tsv").text, "r");
    assert_non_null(table);
    char name[128];
    char line[16];
    char cause[128];
    int count = 0;
    for (; fscanf(table, " %127s %15s %127[^\n]", name, line, cause) == 3; count++) {
        if (count == 0)
            continue;
        test_run run = RUN_TMGO("solve", test_in_folder(&folder, name).text);
        char *place = test_format("%s:%s:", name, line);
        assert_contains(run.err, place);
        run.err[strcspn(run.err, "\n")] = '\0'; /* the excerpt does not count */
        assert_contains(strstr(run.err, place) + strlen(place), cause);
        assert_refused(run, place);
        free(place);
    }
    fclose(table);
    assert_true(count > 1);
}

int test_refusals(void)
{
    const struct CMUnitTest refusals[] = {
        cmocka_unit_test(faults_in_expressions),
        cmocka_unit_test(faults_in_declarations_and_constraints),
        cmocka_unit_test(what_is_not_supported_is_named),
        cmocka_unit_test(the_shared_malformed_files_get_their_line_and_cause),
    };
    return cmocka_run_group_tests(refusals, NULL, NULL);
}
