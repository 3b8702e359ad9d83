/* solve, range and expand, from the command line to the printed answer. */
#include "cli/bounds.h"
#include "tests/support/run.h"

#include <math.h>
#include <mpfr.h>
#include <pty.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Zero everywhere, which intervals alone cannot show in any reasonable time. */
#define ENDLESS                                                                                                        \
    "-e", "sin(a*b + c*d) - sin(a*b)*cos(c*d) - cos(a*b)*sin(c*d)", "a=0:3", "b=0:3", "c=0:3", "d=0:3", "--bounders",  \
        "interval", "--threads", "1", "--json"

static void assert_answer(const test_run *run, int exit_status, const char *status, const char *optimum)
{
    assert_string_equal(test_member(run->json, "status"), status);
    assert_int_equal(run->status, exit_status);
    assert_bounds_hold(run->json, optimum);
}

static double number(const json_t *object, const char *key)
{
    return strtod(test_member(object, key), NULL);
}

static test_run solve_file(const char *text, const char *option, const char *value)
{
    FILE *file = tmpfile();
    assert_non_null(file);
    fputs(text, file);
    rewind(file);
    test_streams streams = {.in = fileno(file)};
    test_run run = test_finish(test_start(TMGO_COMMAND("solve", "-", "--json", option, value), streams));
    fclose(file);
    return run;
}

static void solve_gives_bounds_a_point_and_counts(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("solve", "--json", test_source_path("examples/trefethen.bch").text, "--rel-tol=0");
    assert_answer(&run, 0, "optimal", "-3.30686864747523728007611377089851565716648236");
    assert_string_equal(run.err, "");
    assert_true(number(run.json, "upper") - number(run.json, "lower") <= 1e-6);
    assert_true(fabs(number(json_object_get(run.json, "point"), "x") + 0.0244030797) < 1e-4);
    assert_true(json_is_null(json_object_get(run.json, "point_box")));
    assert_true(json_integer_value(json_object_get(run.json, "boxes")) > 0);
    assert_true(json_is_real(json_object_get(run.json, "seconds")));
    assert_true(json_object_size(json_object_get(run.json, "bounders")) > 0);
    if (getenv("TMGO_KERNEL"))
        assert_string_equal(test_member(run.json, "kernel"), getenv("TMGO_KERNEL"));
    test_run_free(&run);
}

static void text_for_people_has_the_answer_and_the_bounders(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("solve", test_source_path("examples/trefethen.bch").text);
    assert_int_equal(run.status, 0);
    assert_contains(run.out, "status     optimal\nminimum    [-3.3068");
    assert_contains(run.out, "\npoint      x = -0.024");
    assert_contains(run.out, "removed");
    assert_contains(run.out, "\ninterval ");
    test_run_free(&run);
}

static void the_point_reads_back_to_a_double_inside_decimal_bounds(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("solve", "-e", "-x", "x=0:0.1", "--abs-tol", "1e-15", "--rel-tol", "0", "--json");
    assert_answer(&run, 0, "optimal", "-0.1");
    double x = number(json_object_get(run.json, "point"), "x");
    assert_true(x < 0.1 && x > 0.1 - 2e-15); /* the double 0.1 is above one tenth */
    test_run_free(&run);
}

static void maximize_and_infeasible_models_have_bounds_of_their_own_sense(void **state)
{
    (void)state;
    test_run run = solve_file("variables x in [0, 3]; maximize x*(2 - x);", NULL, NULL);
    assert_answer(&run, 0, "optimal", "1");
    test_run_free(&run);
    run = solve_file("variables x in [-2, -1]; maximize sqrt(x);", NULL, NULL);
    assert_answer(&run, 0, "infeasible", "-inf");
    assert_string_equal(test_member(run.json, "upper"), "-inf");
    assert_true(json_is_null(json_object_get(run.json, "point")));
    test_run_free(&run);
}

static void a_relaxed_equality_is_reported(void **state)
{
    (void)state;
    test_run run = solve_file("variables x in [0, 3]; minimize x; constraints x = 1; end", "--eq-tol", "0.25");
    assert_answer(&run, 0, "optimal", "0.75");
    assert_string_equal(test_member(run.json, "eq_tol"), "0.25");
    test_run_free(&run);
    /* The minimum is -1e100, and would be 0 if the tolerance were rounded to 0. */
    run = solve_file("variables x in [-1, 1]; minimize 1e300*x; constraints x^2 = 0; end", "--eq-tol", "1e-400");
    assert_int_equal(run.status, 2);
    assert_non_null(strstr(run.err, "--eq-tol needs 0 or at least 5e-324"));
    test_run_free(&run);
}

static void a_stall_has_a_reason(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("solve", "-e", "x", "x=0.1:1", "--abs-tol", "0", "--rel-tol", "0", "--json");
    assert_answer(&run, 1, "stalled", "0.1");
    assert_true(strlen(test_member(run.json, "reason")) > 0);
    test_run_free(&run);
}

static void printing_does_not_widen_a_met_tolerance(void **state)
{
    (void)state;
    cli_value zero[] = {{.option = &(cli_option){.name = "--abs-tol"}}, {.option = &(cli_option){.name = "--rel-tol"}}};
    cli_bounds exact = cli_format_bounds(&(cli_call){.values = zero, .value_count = 2}, 0.1, 0.1);
    assert_string_equal(exact.lower.text, "0.1000000000000000055511151231257827021181583404541015625");
    assert_string_equal(exact.upper.text, exact.lower.text);
    cli_bounds roomy = cli_format_bounds(&(cli_call){0}, 0.1, 0.1);
    assert_int_equal(test_compare_decimals(roomy.lower.text, "0.1"), 0);
    assert_int_equal(test_compare_decimals(roomy.upper.text, "0.10000000000000001"), 0);
}

static void a_time_limit_leaves_true_bounds(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("solve", ENDLESS, "--time-limit", "0.05");
    assert_answer(&run, 1, "limit", "0");
    test_run_free(&run);
}

/* The progress line shows that the search has begun, so the signal needs no sleep before it. */
static void assert_interrupts(int signal_number)
{
    int screen = -1;
    int terminal = -1;
    assert_int_equal(openpty(&screen, &terminal, NULL, NULL, NULL), 0);
    setenv("TERM", "xterm", 1);
    test_run run = test_start(TMGO_COMMAND("solve", ENDLESS, "--time-limit", "60"), (test_streams){.err = terminal});
    close(terminal);
    char shown[4096] = "";
    for (size_t length = 0; !strstr(shown, "waiting");) {
        ssize_t count = read(screen, shown + length, sizeof shown - 1 - length);
        assert_true(count > 0);
        length += (size_t)count;
    }
    assert_contains(shown, "gap");
    assert_int_equal(kill(run.process, signal_number), 0);
    run = test_finish(run);
    close(screen);
    assert_answer(&run, 1, "interrupted", "0");
    test_run_free(&run);
}

static void a_terminal_shows_progress_and_a_signal_leaves_true_bounds(void **state)
{
    (void)state;
    assert_interrupts(SIGINT);
    assert_interrupts(SIGTERM);
}

static void range_encloses_both_ends(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("range", "-e", "x^3 - 3*x", "x=-1.5:3", "--json");
    assert_int_equal(run.status, 0);
    assert_bounds_hold(json_object_get(run.json, "min"), "-2");
    assert_bounds_hold(json_object_get(run.json, "max"), "18");
    test_run_free(&run);
    run = RUN_TMGO("range", ENDLESS, "--time-limit", "0.05");
    assert_int_equal(run.status, 1);
    assert_string_equal(test_member(json_object_get(run.json, "max"), "status"), "limit");
    test_run_free(&run);
}

/* f(centre + radius t) less the printed polynomial, with every decimal read exactly. */
static void assert_expansion_holds(const json_t *expansion, int (*f)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), double t)
{
    MPFR_DECL_INIT(rest, 400);
    MPFR_DECL_INIT(part, 400);
    const json_t *variable = json_array_get(json_object_get(expansion, "variables"), 0);
    mpfr_set_str(rest, test_member(variable, "centre"), 10, MPFR_RNDN);
    mpfr_set_str(part, test_member(variable, "radius"), 10, MPFR_RNDN);
    mpfr_mul_d(part, part, t, MPFR_RNDN);
    mpfr_add(rest, rest, part, MPFR_RNDN);
    f(rest, rest, MPFR_RNDN);
    const json_t *terms = json_object_get(expansion, "terms");
    for (size_t index = 0; index < json_array_size(terms); index++) {
        const json_t *term = json_array_get(terms, index);
        mpfr_set_str(part, test_member(term, "coefficient"), 10, MPFR_RNDN);
        for (json_int_t k = json_integer_value(json_array_get(json_object_get(term, "exponents"), 0)); k > 0; k--)
            mpfr_mul_d(part, part, t, MPFR_RNDN);
        mpfr_sub(rest, rest, part, MPFR_RNDN);
    }
    char text[128];
    mpfr_snprintf(text, sizeof text, "%.60Rg", rest);
    const json_t *remainder = json_object_get(expansion, "remainder");
    assert_true(test_compare_decimals(json_string_value(json_array_get(remainder, 0)), text) <= 0);
    assert_true(test_compare_decimals(json_string_value(json_array_get(remainder, 1)), text) >= 0);
    assert_true(test_compare_decimals(json_string_value(json_array_get(remainder, 1)), "1e-7") < 0);
}

static void a_printed_expansion_holds_the_function(void **state)
{
    (void)state;
    test_run curve = RUN_TMGO("expand", "-e", "exp(x)", "x=0.1:0.4", "--order", "6", "--json");
    test_run line = RUN_TMGO("expand", "-e", "-x", "x=0.1:0.4", "--json");
    assert_int_equal(curve.status + line.status, 0);
    assert_int_equal(json_array_size(json_object_get(curve.json, "terms")), 7);
    for (int step = -7; step <= 7; step++) {
        assert_expansion_holds(curve.json, mpfr_exp, step / 8.0);
        assert_expansion_holds(line.json, mpfr_neg, step / 8.0);
    }
    test_run_free(&curve);
    test_run_free(&line);
}

static void expand_prints_monomials_and_needs_a_bounded_box(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("expand", "-e", "3*x^2*y", "x=-2:2", "y=0:1");
    assert_contains(run.out, "y = 0.5 + 0.5 t2\n");
    assert_contains(run.out, " 6 t1^2 t2\nremainder  [");
    test_run_free(&run);
    assert_refused(RUN_TMGO("expand", "-e", "free^2", "free"), "free");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solve_gives_bounds_a_point_and_counts),
        cmocka_unit_test(text_for_people_has_the_answer_and_the_bounders),
        cmocka_unit_test(the_point_reads_back_to_a_double_inside_decimal_bounds),
        cmocka_unit_test(maximize_and_infeasible_models_have_bounds_of_their_own_sense),
        cmocka_unit_test(a_relaxed_equality_is_reported),
        cmocka_unit_test(a_stall_has_a_reason),
        cmocka_unit_test(printing_does_not_widen_a_met_tolerance),
        cmocka_unit_test(a_time_limit_leaves_true_bounds),
        cmocka_unit_test(a_terminal_shows_progress_and_a_signal_leaves_true_bounds),
        cmocka_unit_test(range_encloses_both_ends),
        cmocka_unit_test(a_printed_expansion_holds_the_function),
        cmocka_unit_test(expand_prints_monomials_and_needs_a_bounded_box),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failures;
}
