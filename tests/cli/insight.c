/* --minimizers, --digits, --report and advice, from the command line. */
#include "cli/report/history.h"
#include "cli/report/sample.h"
#include "tests/support/run.h"

#include <mpfr.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void minimizers_come_in_json_and_text(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("solve", "-e", "4*a^2 - 2.1*a^4 + a^6/3 + a*b - 4*b^2 + 4*b^4", "a=-5:5", "b=-5:5",
                            "--minimizers", "--json");
    json_t *regions = json_object_get(run.json, "minimizers");
    assert_int_equal(json_array_size(regions), 2);
    for (size_t k = 0; k < 2; k++) {
        json_t *region = json_array_get(regions, k), *side = json_object_get(json_object_get(region, "box"), "a");
        assert_true(json_is_true(json_object_get(region, "unique")));
        assert_string_equal(test_member(region, "kind"), "point");
        assert_contains(json_string_value(json_array_get(side, 1)), k ? "0.08984201310031" : "-0.08984201310031");
    }
    assert_null(json_object_get(run.json, "advice"));
    test_run_free(&run);
    run = RUN_TMGO("solve", "-e", "abs(x - 0.3) + 0.1", "x=0:1", "--digits", "30");
    assert_int_equal(run.status, 0);
    assert_contains(run.out, "proved: the model is not proved smooth");
    test_run_free(&run);
    assert_refused(RUN_TMGO("solve", "-e", "x", "x=0:1", "--digits", "0"), "--digits");
}

/* exp(sin 50x) + sin(60 e^y) + sin(70 sin x) + sin(sin 80y) - sin(10(x + y)) + (x^2 + y^2)/4 */
static void trefethen(mpfr_t f, const mpfr_t x, const mpfr_t y)
{
    typedef int function(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    mpfr_t sum, term;
    mpfr_inits2(mpfr_get_prec(f), sum, term, (mpfr_ptr)NULL);
    mpfr_add(sum, x, y, MPFR_RNDN);
    const struct {
        mpfr_srcptr argument;
        function *inner;
        long factor;
        function *outer;
    } terms[] = {{x, mpfr_set, 50, mpfr_exp},
                 {y, mpfr_exp, 60, mpfr_set},
                 {x, mpfr_sin, 70, mpfr_set},
                 {y, mpfr_set, 80, mpfr_sin},
                 {sum, mpfr_set, 10, mpfr_neg}};
    mpfr_fmma(f, x, x, y, y, MPFR_RNDN);
    mpfr_div_2ui(f, f, 2, MPFR_RNDN);
    for (size_t k = 0; k < sizeof terms / sizeof *terms; k++) {
        terms[k].inner(term, terms[k].argument, MPFR_RNDN);
        mpfr_mul_si(term, term, terms[k].factor, MPFR_RNDN);
        mpfr_sin(term, term, MPFR_RNDN);
        terms[k].outer(term, term, MPFR_RNDN);
        mpfr_add(f, f, term, MPFR_RNDN);
    }
    mpfr_clears(sum, term, (mpfr_ptr)NULL);
}

/* A point within 1e-100 of the minimizer has its value within 1e-190 of the minimum. */
static void trefethen_has_a_hundred_digits(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("solve", test_source_path("examples/trefethen.bch").text, "--digits", "100", "--json");
    assert_int_equal(json_integer_value(json_object_get(run.json, "digits")), 100);
    assert_memory_equal(test_member(run.json, "lower"), test_member(run.json, "upper"), 102);
    assert_contains(test_member(run.json, "lower"), "-3.306868647475");
    json_t *box = json_object_get(json_array_get(json_object_get(run.json, "minimizers"), 0), "box");
    mpfr_t x, y, f;
    mpfr_inits2(1000, x, y, f, (mpfr_ptr)NULL);
    mpfr_set_str(x, json_string_value(json_array_get(json_object_get(box, "x"), 0)), 10, MPFR_RNDN);
    mpfr_set_str(y, json_string_value(json_array_get(json_object_get(box, "y"), 0)), 10, MPFR_RNDN);
    trefethen(f, x, y);
    char text[200];
    mpfr_snprintf(text, sizeof text, "%.150Rf", f);
    assert_bounds_hold(run.json, text);
    mpfr_clears(x, y, f, (mpfr_ptr)NULL);
    test_run_free(&run);
}

static void expect_advice(test_run run, const char *cause, const char *term, const char *suggestion)
{
    json_t *advice = json_object_get(run.json, "advice");
    assert_int_equal(run.status, 1);
    assert_string_equal(test_member(advice, "cause"), cause);
    assert_string_equal(test_member(advice, "term"), term);
    char *suggestions = json_dumps(json_object_get(advice, "try"), 0);
    assert_contains(suggestions, suggestion);
    free(suggestions);
    test_run_free(&run);
}

#define ADVISE(...) RUN_TMGO("solve", "--json", "--threads", "1", "-e", __VA_ARGS__)

static void advice_names_the_term_and_the_variable(void **state)
{
    (void)state;
    expect_advice(ADVISE("y^2 + 3/(x - 1)", "x=0:3", "y=0:0"), "undefined", "3/(x - 1)", "pole");
    expect_advice(ADVISE("x + sqrt([-1,1])", "x=0:3"), "undefined", "sqrt([-1, 1])", "domain");
    expect_advice(ADVISE("x + sqrt(sin(pi))", "x=0:3"), "undefined", "sqrt(sin(pi))", "domain");
    expect_advice(ADVISE("x + 0*sqrt(x - [1,2])", "x=0:3"), "undefined", "sqrt(x - [1, 2])", "narrower range");
    expect_advice(ADVISE("x^2 - y^3", "x=0:1", "y"), "unbounded", "y^3", "finite bounds for y");
    expect_advice(ADVISE("x + [1,2]*y", "x=1:2", "y=1:2"), "uncertain", "[1, 2]*y", "--abs-tol 1.1");
    expect_advice(ADVISE("x + sin(x)", "x=1:2", "--abs-tol", "0", "--rel-tol", "0"), "rounding", "sin(x)", "--abs-tol");
    expect_advice(ADVISE("x + 5*sign(x - 0.1)^2", "x=-1:1"), "jump", "sign(x - 0.1)^2", "each side");
    test_run run = ADVISE("z + y^2/100 + (x - sin(x*y)^2)*cos(9*x - y)", "x=0:4", "y=0:4", "z=0:1", "--min-width", "1",
                          "--bounders", "interval,monotonicity");
    json_t *wide = json_object_get(json_object_get(run.json, "advice"), "wide");
    assert_true(json_object_get(wide, "x") && !json_object_get(wide, "z"));
    expect_advice(run, "widest", "(x - sin(x*y)^2)*cos(9*x - y)", "--min-width");
}

typedef struct folder {
    char path[64], page[128], model[128];
} folder;

static int make_folder(void **state)
{
    static folder made;
    strcpy(made.path, "/tmp/tmgo-report-XXXXXX");
    *state = &made;
    if (!mkdtemp(made.path))
        return -1;
    snprintf(made.page, sizeof made.page, "%s/page.html", made.path);
    snprintf(made.model, sizeof made.model, "%s/<img src=x>&\xe9.bch", made.path);
    return 0;
}

static int remove_folder(void **state)
{
    const folder *place = *state;
    unlink(place->page);
    unlink(place->model);
    return rmdir(place->path);
}

static void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static const char *read_file(const char *path)
{
    static char text[5000000];
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    size_t size = fread(text, 1, sizeof text - 1, file);
    assert_true(feof(file));
    fclose(file);
    text[size] = 0;
    return text;
}

static int count_of(const char *text, const char *part)
{
    int count = 0;
    for (size_t length = strlen(part); (text = strchr(text, part[0])) != NULL; text++)
        count += strncmp(text, part, length) == 0;
    return count;
}

/* Frees the run. */
static const char *whole_page(const folder *place, test_run run, int status, int figures)
{
    assert_int_equal(run.status, status);
    test_run_free(&run);
    const char *page = read_file(place->page);
    json_t *valid_utf8 = json_string(page);
    assert_non_null(valid_utf8);
    json_decref(valid_utf8);
    static const char *const banned[] = {"<script", "<img", "<link", "href=", "url(", "nan", "\"inf", "\"-inf"};
    for (size_t k = 0; k < sizeof banned / sizeof *banned; k++)
        assert_null(strstr(page, banned[k]));
    assert_int_equal(count_of(page, "<svg"), figures);
    assert_int_equal(count_of(page, "</svg>"), figures);
    assert_int_equal(count_of(page, "<g "), count_of(page, "</g>"));
    assert_string_equal(page + strlen(page) - strlen("</html>\n"), "</html>\n");
    return page;
}

static void a_report_of_solve_is_whole_and_escaped(void **state)
{
    const folder *place = *state;
    write_file(place->model, "variables m[2][2] in [-2,2]; minimize (m(1,1)^2-1)^2 + sin(9*m(1,1)*m(2,2))"
                             " + (m(1,2) - m(2,2))^2 + (m(2,1) - m(1,1))^2 + m(2,2)^2;");
    const char *page = whole_page(
        place,
        RUN_TMGO("solve", place->model, "--digits", "20", "--report", place->page, "--report-axes", "m(1,1),m(2,2)"), 0,
        3);
    assert_contains(page, "&#60;img src=x&#62;&#38;\xc3\xa9.bch");
    assert_contains(page, ">m(2,2)</text>");
    assert_contains(page, "holds exactly one local minimizer");
    assert_true(count_of(page, "<rect") > 20);
    page = whole_page(place, RUN_TMGO("solve", "-e", "x", "x", "--report", place->page), 1, 2);
    assert_contains(page, "finite bounds for x");
    write_file(place->model, "variables x in [0,1]; minimize x; constraints x >= 2; end");
    page = whole_page(place, RUN_TMGO("solve", place->model, "--minimizers", "--report", place->page), 0, 1);
    assert_contains(page, "infeasible");
    assert_true(!strstr(page, "best point") && !strstr(page, "frames") && !strstr(page, "<th>minimum"));
}

static void track_and_stability_draw_their_pictures(void **state)
{
    const folder *place = *state;
    write_file(place->model, "function map(q, p) return (0.28*q + 0.96*(p + q^2); 0.28*(p + q^2) - 0.96*q); end");
    const char *page = whole_page(
        place, RUN_TMGO("track", place->model, "q=0.1:0.11", "p=0:0.01", "--steps", "9", "--report", place->page), 0,
        3);
    assert_true(count_of(page, "<circle") > 200);
    page = whole_page(place,
                      RUN_TMGO("track", place->model, "q=9:9.1", "p=0:0.1", "--steps", "99", "--max-pieces", "2",
                               "--report", place->page),
                      1, 3);
    assert_contains(page, "blew up");
    page = whole_page(
        place, RUN_TMGO("stability", place->model, "--order", "3", "--radii", "0.01,0.02", "--report", place->page), 0,
        3);
    assert_contains(page, ">phase1</text>");
    assert_int_equal(count_of(page, "<polyline"), 2);
}

static void a_report_that_fails_loses_nothing(void **state)
{
    const folder *place = *state;
    write_file(place->model, "variables x in [0,1]; y in [0,1];");
    assert_refused(RUN_TMGO("solve", place->model, "--report", place->page), "objective");
    assert_int_not_equal(access(place->page, F_OK), 0);
    write_file(place->page, "earlier");
    assert_refused(RUN_TMGO("solve", place->model, "--report", place->page), "objective");
    assert_refused(RUN_TMGO("solve", "-e", "x", "x=0:1", "--report", place->page, "--report-axes", "x,z"), "'x,z'");
    assert_string_equal(read_file(place->page), "earlier");
    write_file(place->model, "variables x in [0,1]; minimize x;");
    assert_refused(RUN_TMGO("solve", place->model, "--report", place->model), "overwrite");
    test_run run = RUN_TMGO("solve", place->model, "--report", place->path);
    assert_int_equal(run.status, 3);
    assert_contains(run.err, "cannot write");
    assert_string_equal(run.out, "");
    test_run_free(&run);
}

static void samples_stay_bounded_and_keep_what_shows(void **state)
{
    (void)state;
    cli_axis unit = cli_axis_over("x", CLI_LINEAR, (tmgo_interval){0, 1}, 0);
    cli_sample *sample = cli_sample_new(unit, unit);
    cli_history history = {.size = sizeof(int)};
    for (int k = 0; k < 200000; k++) {
        tmgo_interval side = {k * 1e-6, k * 1e-6 + (k % 2000 ? 1e-5 : 0.1)};
        cli_sample_see(sample, k % 2000 ? TMGO_BOUNDER_QFB : TMGO_BOUNDER_LDB, (tmgo_interval[]){side, side});
        cli_history_add(&history, &k);
    }
    assert_false(cli_sample_finish(sample));
    assert_int_equal(sample->count, CLI_SAMPLE_SIZE);
    assert_true(sample->removals[99].bounder == TMGO_BOUNDER_LDB && sample->removals[100].bounder == TMGO_BOUNDER_QFB);
    assert_in_range(history.count, CLI_HISTORY_LENGTH / 2, CLI_HISTORY_LENGTH - 1);
    for (size_t k = 0; k < history.count; k++)
        assert_int_equal(((int *)history.records)[k], k << history.halvings);
    free(sample);
    cli_history_clear(&history);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(minimizers_come_in_json_and_text),
        cmocka_unit_test(trefethen_has_a_hundred_digits),
        cmocka_unit_test(advice_names_the_term_and_the_variable),
        cmocka_unit_test_setup_teardown(a_report_of_solve_is_whole_and_escaped, make_folder, remove_folder),
        cmocka_unit_test_setup_teardown(track_and_stability_draw_their_pictures, make_folder, remove_folder),
        cmocka_unit_test_setup_teardown(a_report_that_fails_loses_nothing, make_folder, remove_folder),
        cmocka_unit_test(samples_stay_bounded_and_keep_what_shows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
