/* `tmgo STUB -AMPL`, its options and its .sol file. */
#include "tests/model/suite.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/text.h"

typedef struct scene {
    test_path folder, stub, solution;
} scene;

static int set_up(void **state)
{
    scene *s = *state = calloc(1, sizeof *s);
    s->folder = test_make_folder();
    s->stub = test_in_folder(&s->folder, "m");
    s->solution = test_in_folder(&s->folder, "m.sol");
    return unsetenv("tmgo_options");
}

static int tear_down(void **state)
{
    test_remove_folder(&((scene *)*state)->folder);
    free(*state);
    return unsetenv("tmgo_options");
}

static test_path write_model(const scene *s, const char *objective, const char *old, const char *replacement)
{
    char *plain = test_nl_text(1, objective);
    char *text = test_replace(plain, old, replacement);
    test_path path = test_write_file(&s->folder, "m.nl", text);
    free(plain);
    free(text);
    return path;
}

static void assert_solution(const scene *s, test_run run, const char *message, const char *part)
{
    assert_string_equal(run.err, "");
    assert_int_equal(run.status, 0);
    tmgo_text solution;
    assert_int_equal(tmgo_text_load(&solution, s->solution.text, NULL), TMGO_OK);
    assert_contains(run.out, message);
    assert_contains(solution.bytes, run.out);
    assert_contains(solution.bytes, part);
    assert_int_equal(unlink(s->solution.text), 0);
    tmgo_text_clear(&solution);
    test_run_free(&run);
}

static void each_outcome_has_its_code(void **state)
{
    const scene *s = *state;
    test_path path = write_model(s, "o16 v0", "b\n3", "b\n0 1 2.5");
    const char *optimal = "\n\nOptions\n3\n1\n1\n0\n0\n0\n1\n1\n2.5\nobjno 0 0\nsuffix 6 1 10 0 0\nbestbound\n0 -2.5\n";
    assert_solution(s, RUN_TMGO(s->stub.text, "-AMPL"), "minimum is proved to lie in [-2.5, -2.5]", optimal);
    assert_solution(s, RUN_TMGO(path.text, "-AMPL"), ": optimal\n", optimal);
    write_model(s, "o43 v0", "b\n3", "b\n1 -1");
    assert_solution(s, RUN_TMGO(s->stub.text, "-AMPL"), ": infeasible", "\n1\n0\nobjno 0 200\n");
    write_model(s, "v0", "O0 0", "O0 1");
    assert_solution(s, RUN_TMGO(s->stub.text, "-AMPL"), "maximum is proved to lie in", "\nobjno 0 402\n");
}

static void options_come_from_the_environment_and_then_the_arguments(void **state)
{
    const scene *s = *state;
    write_model(s, "o2 o41 o2 n9 v0 o46 o5 v0 n2", "b\n3", "b\n0 -30 30");
    setenv("tmgo_options", " abs_tol = 0  rel_tol 0\ttime_limit=\"0\" bounders='interval' ", 1);
    assert_solution(s, RUN_TMGO(s->stub.text, "-AMPL"), ": limit", "\nobjno 0 4");
    assert_solution(s, RUN_TMGO(s->stub.text, "-AMPL", "time-limit=600", "abs_tol=0.5"), ": optimal", "\nobjno 0 0\n");
    assert_refused(RUN_TMGO(s->stub.text, "-AMPL", "maxiter=3"),
                   "unknown option 'maxiter'; the options are: abs_tol rel_tol");
    assert_refused(RUN_TMGO(s->stub.text, "-AMPL", "threads"), "threads needs a value");
    assert_refused(RUN_TMGO(s->stub.text, "-AMPL", "abs_tol=tight"), "tight");
    assert_int_not_equal(access(s->solution.text, F_OK), 0);
}

static void failures_leave_no_solution(void **state)
{
    const scene *s = *state;
    assert_refused(RUN_TMGO(s->stub.text, "-AMPL"), "m.nl: cannot read");
    write_model(s, "v0", " 0 0 0 0 0", " 0 1 0 0 0");
    assert_refused(RUN_TMGO(s->stub.text, "-AMPL"), "m.nl:7:4: integer and binary variables are not supported");
    test_write_file(&s->folder, "m.nl", "variables x in [0, 1]; minimize x;");
    assert_refused(RUN_TMGO(s->stub.text, "-AMPL"), "m.nl:1:1: an .nl file starts with");
    assert_int_not_equal(access(s->solution.text, F_OK), 0);
    write_model(s, "v0", "b\n3", "b\n4 1");
    assert_int_equal(mkdir(s->solution.text, 0700), 0);
    test_run run = RUN_TMGO(s->stub.text, "-AMPL");
    assert_int_equal(run.status, 3);
    assert_contains(run.err, "cannot write");
    test_run_free(&run);
}

int test_ampl_protocol(void)
{
    const struct CMUnitTest ampl_protocol[] = {
        cmocka_unit_test_setup_teardown(each_outcome_has_its_code, set_up, tear_down),
        cmocka_unit_test_setup_teardown(options_come_from_the_environment_and_then_the_arguments, set_up, tear_down),
        cmocka_unit_test_setup_teardown(failures_leave_no_solution, set_up, tear_down),
    };
    return cmocka_run_group_tests(ampl_protocol, NULL, NULL);
}
