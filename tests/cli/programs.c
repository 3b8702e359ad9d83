/* `search` and `surrogate`, on small shell scripts in a folder of their own. */
#include "cli/unproved/evaluation.h"
#include "tests/local/near.h"
#include "tests/support/run.h"

#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The coordinates become $1, $2 and so on. */
#define SCRIPT(text) "--", "sh", "-c", (const char *)(text), "script"
#define AWK(statements) "awk -v x=$1 -v y=$2 'BEGIN { OFMT = \"%.17g\"; " statements " }'"
#define BOWL AWK("if (x + y > 1.2) exit 1; print (x - 0.3)^2 + 2 * (y - 0.6)^2 + x * y / 4")
#define SQUARE "x=0:1", "y=0:1"
#define RUN(...) test_finish(test_start((const char *const[]){__VA_ARGS__, NULL}, (test_streams){0}))

static char folder[] = "/tmp/tmgo-programs-XXXXXX";

static int enter_folder(void **state)
{
    (void)state;
    return !mkdtemp(folder) || chdir(folder);
}

static int remove_folder(void **state)
{
    (void)state;
    test_run run = RUN("rm", "-r", folder);
    test_run_free(&run);
    return 0;
}

static void write_file(const char *path, const char *mode, const char *text)
{
    FILE *file = fopen(path, mode);
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void assert_shell_prints(const char *script, const char *out)
{
    test_run run = RUN("sh", "-c", script);
    assert_string_equal(run.out, out);
    test_run_free(&run);
}

static double number(const json_t *object, const char *key)
{
    const json_t *member = json_object_get(object, key);
    return json_is_number(member) ? json_number_value(member) : strtod(test_member(object, key), NULL);
}

static double coordinate(const test_run *run, const char *name)
{
    return number(json_object_get(run->json, "point"), name);
}

static test_run answered(test_run run, int status)
{
    if (run.status != status || !run.json)
        fail_msg("status %d: %s%s", run.status, run.out, run.err);
    assert_true(json_is_false(json_object_get(run.json, "verified")));
    assert_true(!json_object_get(run.json, "lower") && !json_object_get(run.json, "upper"));
    return run;
}

static void assert_same_answer(const test_run *expected, test_run run)
{
    static const char *const keys[] = {"value", "point", "evaluations", "failures"};
    answered(run, 0);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        assert_true(json_equal(json_object_get(expected->json, keys[i]), json_object_get(run.json, keys[i])));
    test_run_free(&run);
}

static void assert_reads(const char *output, int count, const char *cause)
{
    cli_evaluation *evaluation = calloc(1, cli_evaluation_size(count));
    cli_evaluation_read(evaluation, count, output, strlen(output));
    assert_int_equal(evaluation->ending, cause ? CLI_FAILED : CLI_SUCCEEDED);
    if (cause)
        assert_contains(evaluation->cause, cause);
    else
        assert_true(evaluation->values[count - 1] == -150);
    free(evaluation);
}

static void the_answer_is_the_last_lines_of_numbers(void **state)
{
    (void)state;
    assert_reads("-150", 1, NULL);
    assert_reads("step 1\n3\nstep 2\r\n  -1.5D+02 \r\n\n", 1, NULL);
    assert_reads("[1, +2.;\n-1.5e2]\n", 3, NULL);
    assert_reads("\n", 1, "nothing");
    assert_reads("1\n2\n", 1, "2 numbers instead of 1");
    assert_reads("1\n1.5x\n", 1, "'1.5x', which is not a number");
    assert_reads("1 -nan\n", 2, "NaN");
    assert_reads("1e999\n", 1, "infinity");
}

static void the_example_ends_in_the_global_well(void **state)
{
    (void)state;
    test_run run =
        RUN_TMGO("search", "x=-1:1", "--start", "-0.95", "--", test_source_path("examples/programs/ripple.sh").text);
    assert_int_equal(run.status, 0);
    assert_contains(run.out, "nothing is proved");
    assert_contains(run.out, "x = -0.0330");
    test_run_free(&run);
}

static void arguments_arrive_untouched_and_bounds_as_written(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("search", "x=0.1:0.7", "--start", "x=0.1", "--maximize", "--budget=9", "--direct=0",
                            "--json", SCRIPT("test \"$1\" = '$(a); * --b' && echo $2"), "$(a); * --b");
    assert_string_equal(test_member(answered(run, 0).json, "value"), "0.7");
    test_run_free(&run);
}

static void workers_do_not_change_the_answer(void **state)
{
    (void)state;
    test_run one = answered(RUN_TMGO("search", SQUARE, "--budget=50", "--json", SCRIPT(BOWL)), 0);
    assert_true(number(one.json, "failures") > 0);
    assert_near(coordinate(&one, "x"), 0.2268, 1e-3);
    assert_same_answer(&one, RUN_TMGO("search", SQUARE, "--budget=50", "--jobs=3", "--json", SCRIPT(BOWL)));
    assert_same_answer(&one,
                       RUN("sh", "-c", "ulimit -n 16; exec \"$@\"", "few-descriptors", test_build_path("tmgo").text,
                           "search", SQUARE, "--budget=50", "--jobs=8", "--json", SCRIPT(BOWL)));
    test_run_free(&one);
}

static void ranks_share_the_evaluations(void **state)
{
    (void)state;
    test_run launcher = RUN("sh", "-c", "mpirun --version | grep 'Open MPI'");
    bool available = launcher.status == 0 && access(test_build_path("tmgo-mpi").text, X_OK) == 0;
    test_run_free(&launcher);
    if (!available)
        skip();
    test_run one = answered(RUN_TMGO("search", SQUARE, "--budget=30", "--json", SCRIPT(BOWL)), 0);
    assert_same_answer(&one,
                       RUN("env", "ASAN_OPTIONS=detect_leaks=0", "mpirun", "--allow-run-as-root", "--oversubscribe",
                           "-n", "3", test_build_path("tmgo-mpi").text, "search", SQUARE, "--budget=30", "--json",
                           "--journal=ranks.jsonl", SCRIPT("echo $PPID >>parents; sleep 0.01; " BOWL)));
    assert_shell_prints("grep -c point ranks.jsonl; sort -u parents | sed -n '2s/.*/several/p'", "30\nseveral\n");
    test_run_free(&one);
}

static void failures_are_explained(void **state)
{
    (void)state;
    assert_refused(RUN_TMGO("search", "x=0:1", "--", "no-such-program"), "cannot run 'no-such-program': No such file");
    write_file("bare", "w", "echo 1\n");
    assert_refused(RUN_TMGO("search", "x=0:1", "--", "bare"), "needs ./");
    assert_refused(RUN_TMGO("search", "x=0:1", "--", "./bare"), "Permission denied");
    assert_int_equal(chmod("bare", 0700), 0);
    assert_refused(RUN_TMGO("search", "x=0:1", "--", "./bare"), "#!/bin/sh");
    assert_refused(
        RUN_TMGO("search", "x=0:1", "--budget=3", SCRIPT("echo 1; echo no licence >&2; exit 4")),
        "failed at every point (3 tried)\nAt x=0.5, it exited with status 4. Its standard error:\nno licence\n");
    assert_refused(RUN_TMGO("search", "x=0:1", "--budget=1", SCRIPT("echo 1; kill -9 $$")), "signal 9");
    assert_refused(RUN_TMGO("search", "x=0:1", "--budget=1", SCRIPT("yes | head -n 200000 >&2; echo last >&2")),
                   "y\nlast\n");
    assert_refused(RUN_TMGO("search", "x=0:1", "--budget=1", "--eval-timeout=0.05", SCRIPT("exec yes")), "ran past");
}

static void bad_usage_is_refused(void **state)
{
    (void)state;
    assert_refused(RUN_TMGO("search", "x=0:1", "echo"), "then -- and a program");
    assert_refused(RUN_TMGO("search", "x", "--", "echo"), "x needs finite bounds");
    assert_refused(RUN_TMGO("search", SQUARE, "--start=1", "--", "echo"), "needs 2 numbers");
    assert_refused(RUN_TMGO("search", SQUARE, "--start=z=1", "--", "echo"), "'z' is not a variable");
    assert_refused(RUN_TMGO("search", SQUARE, "--start=0,2", "--", "echo"), "y outside");
    assert_refused(RUN_TMGO("search", SQUARE, "--update=dfp", "--", "echo"), "bfgs or sr1");
    assert_refused(RUN_TMGO("surrogate", SQUARE, "--", "echo"), "needs a coarse model");
    assert_refused(RUN_TMGO("surrogate", SQUARE, "--coarse=echo", "--", "echo"), "needs --target");
    assert_refused(RUN_TMGO("surrogate", SQUARE, "--coarse=no-such", "--target=1,2", "--", "echo"), "run 'no-such'");
    assert_refused(RUN_TMGO("surrogate", test_source_path("examples/trefethen.bch").text, "--", "echo"), "'coarse'");
    test_path model = test_source_path("examples/programs/throw.bch");
    assert_refused(RUN_TMGO("surrogate", model.text, "--target=1", "--", "echo"), "returns 3");
    assert_refused(RUN_TMGO("surrogate", model.text, "--", "echo"), "2 numbers instead of 3");
    write_file("undefined.bch", "w", "function coarse(x) return ln(x); end variables x in [-2, -1];");
    assert_refused(RUN_TMGO("surrogate", "undefined.bch", "--", "echo"), "no point where the coarse model is defined");
}

/* Every descendant inherits a pipe, whose end of file shows that none is left. The program ignores SIGTERM, and so does
 * the child that it starts. */
static test_run end_stubborn_program(const char *option, int signal_number)
{
    int ends[2];
    char script[200], byte = 0;
    assert_int_equal(pipe(ends), 0);
    snprintf(script, sizeof script, "test $1 = 0.5 && exec echo 7; trap '' TERM; sleep 60 & printf x >/dev/fd/%d; wait",
             ends[1]);
    test_run run = test_start(
        TMGO_COMMAND("search", "x=0:1", "--budget=3", "--jobs=2", "--json", option, SCRIPT(script)), (test_streams){0});
    close(ends[1]);
    for (int started = 0; signal_number && started < 2; started++)
        assert_int_equal(read(ends[0], &byte, 1), 1);
    if (signal_number == SIGKILL) /* the guardian hears of a program just after it starts */
        poll(NULL, 0, 200);
    if (signal_number)
        kill(run.process, signal_number);
    run = test_finish(run);
    do
        assert_int_equal(poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, 20000), 1);
    while (read(ends[0], &byte, 1) > 0);
    close(ends[0]);
    return run;
}

static void no_child_is_left_running(void **state)
{
    (void)state;
    test_run run = answered(end_stubborn_program("--direct=0", SIGINT), 1);
    assert_string_equal(test_member(run.json, "status"), "interrupted");
    assert_true(number(run.json, "value") == 7 && number(run.json, "failures") == 0);
    test_run_free(&run);
    run = end_stubborn_program("--direct=0", SIGKILL);
    assert_int_equal(run.status, 128 + SIGKILL);
    test_run_free(&run);
    run = end_stubborn_program("--time-limit=0.2", 0);
    assert_string_equal(test_member(answered(run, 1).json, "status"), "limit");
    test_run_free(&run);
    run = end_stubborn_program("--eval-timeout=0.2", 0);
    assert_true(run.json ? number(run.json, "failures") == 2 : strstr(run.err, "ran past") != NULL);
    test_run_free(&run);
}

static void a_killed_search_repeats_nothing(void **state)
{
    (void)state;
    const char *script = "test -e armed && test $(wc -l <runs) -eq 12 && rm armed && kill -9 $PPID && exit; "
                         "echo $1 $2 >>runs; " BOWL;
    write_file("armed", "w", "");
    write_file("runs", "w", "");
    test_run run = RUN_TMGO("search", SQUARE, "--budget=30", "--journal=killed.jsonl", SCRIPT(script));
    assert_int_equal(run.status, 128 + SIGKILL);
    test_run_free(&run);
    write_file("killed.jsonl", "a", "{\"point\": [0.12");
    run = answered(RUN_TMGO("search", SQUARE, "--budget=30", "--json", "--journal=killed.jsonl", SCRIPT(script)), 0);
    assert_true(number(run.json, "replayed") == 12);
    assert_same_answer(&run, RUN_TMGO("search", SQUARE, "--budget=30", "--json", SCRIPT(BOWL)));
    assert_same_answer(&run,
                       RUN_TMGO("search", SQUARE, "--budget=30", "--json", "--journal=killed.jsonl", SCRIPT(script)));
    assert_shell_prints("grep -c . runs; sort runs | uniq -d", "30\n");
    test_run_free(&run);
}

static void the_first_journal_format_is_read(void **state)
{
    (void)state;
    test_run run = RUN("sh", "-c", "cat \"$0\" >old.jsonl", test_source_path("tests/cli/journal-1.jsonl").text);
    test_run_free(&run);
    run = RUN_TMGO("search", "x=0:1", "--budget=3", "--direct=0", "--json", "--journal=old.jsonl", "--", "echo");
    assert_true(number(answered(run, 0).json, "value") == -7.25);
    assert_true(number(run.json, "replayed") == 2 && number(run.json, "failures") == 1);
    test_run_free(&run);
    assert_refused(RUN_TMGO("search", "x=0:1", "--journal=old.jsonl", "--", "true"), "with command [\"echo\"]");
    write_file("edited.jsonl", "w",
               "\xef\xbb\xbf{\"tmgo_journal\":1, \"command\":[\"echo\"], \"variables\":[\"x\"], \"outputs\":1}\r\n"
               "\r\n{\"point\": [0.5], \"values\": [-3]}");
    for (int replayed = 1; replayed <= 2; replayed++) {
        run = RUN_TMGO("search", "x=0:1", "--budget=2", "--json", "--journal=edited.jsonl", "--", "echo");
        assert_true(number(answered(run, 0).json, "value") == -3 && number(run.json, "replayed") == replayed);
        test_run_free(&run);
    }
    write_file("old.jsonl", "a", "{\"point\": [1, 2], \"values\": [3]}\n");
    assert_refused(RUN_TMGO("search", "x=0:1", "--journal=old.jsonl", "--", "echo"), "old.jsonl:5:");
}

static void other_files_are_not_taken_for_journals(void **state)
{
    (void)state;
    write_file("notes", "w", "precious");
    assert_refused(RUN_TMGO("search", "x=0:1", "--journal=notes", "--", "echo"), "not a journal");
    assert_shell_prints("cat notes", "precious");
    write_file("newer", "w", "{\"tmgo_journal\": 2}\n");
    assert_refused(RUN_TMGO("search", "x=0:1", "--journal=newer", "--", "echo"), "format 2");
    assert_refused(RUN_TMGO("search", "x=0:1", "--journal=.", "--", "echo"), "not a regular file");
    assert_refused(RUN_TMGO("search", "x=0:1", "--budget=1", "--journal=held",
                            SCRIPT("exec \"$1\" search x=0:1 --journal=held -- echo"), test_build_path("tmgo").text),
                   "another search is writing");
    assert_shell_prints("cat held", "");
}

static void a_full_journal_ends_the_search_with_its_answer(void **state)
{
    (void)state;
    test_run run = RUN("sh", "-c", "ulimit -f 1; exec \"$0\" search x=0:1 --json --journal=full -- echo",
                       test_build_path("tmgo").text);
    assert_string_equal(test_member(answered(run, 3).json, "status"), "aborted");
    assert_contains(run.err, "cannot write to full");
    test_run_free(&run);
}

static void the_example_throw_is_fitted(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("surrogate", test_source_path("examples/programs/throw.bch").text, "--target=5,7,5",
                            "--json", "--", test_source_path("examples/programs/throw.sh").text);
    assert_string_equal(test_member(answered(run, 0).json, "status"), "settled");
    assert_near(coordinate(&run, "speed"), 16.526, 2e-3);
    assert_in_range(number(run.json, "evaluations"), 3, 12);
    test_run_free(&run);
}

/* The nearest point of a disc to (1, 1), where the coarse disc is out of place. */
#define FINE_DISC AWK("print x, y, 0.25 - (x - 0.4)^2 - (y - 0.2)^2")

static void assert_point(test_run run, double x, double y)
{
    assert_true(json_is_true(json_object_get(answered(run, 0).json, "feasible")));
    assert_near(coordinate(&run, "x"), x, 1e-4);
    assert_near(coordinate(&run, "y"), y, 1e-4);
    test_run_free(&run);
}

static void costly_and_cheap_constraints_are_met(void **state)
{
    (void)state;
    write_file("disc.bch", "w",
               "function coarse(x, y) return (1.1*x; y + 0.1); end\n"
               "function margins(x, y) return 0.3 - (x - 0.3)^2 - (y - 0.3)^2; end\n"
               "variables x in [0, 1]; y in [0, 1];\n");
    assert_point(RUN_TMGO("surrogate", "disc.bch", "--target=1,1", "--json", SCRIPT(FINE_DISC)), 0.7, 0.6);
    write_file("disc.bch", "a", "constraints x <= 0.95; 2*y = x + 0.2; end\n");
    assert_point(RUN_TMGO("surrogate", "disc.bch", "--target=1,1", "--json", "--plain", SCRIPT(FINE_DISC)), 0.8, 0.5);
    test_run run = RUN_TMGO("surrogate", "disc.bch", "--json", SCRIPT("echo $1 $2 -1"));
    assert_string_equal(test_member(answered(run, 1).json, "status"), "violated");
    test_run_free(&run);
}

static void a_second_program_may_be_the_coarse_model(void **state)
{
    (void)state;
    test_run run = RUN_TMGO("surrogate", "x=0:1", "--coarse=sh", "--coarse-arg=-c", "--coarse-arg=echo $0 $0",
                            "--target=0", "--margins=1", "--jobs=2", "--json", SCRIPT(AWK("print x, x^2 + x - 0.75")));
    assert_near(coordinate(&run, "x"), 0.5, 1e-4);
    test_run_free(&run);
}

static void the_global_solver_finds_a_narrow_well(void **state)
{
    (void)state;
    write_file("narrow.bch", "w",
               "function coarse(x, y) return (1 - exp(-1e5*((x - 0.913)^2 + (y - 0.171)^2)); (x - 0.9)/10; (y - "
               "0.2)/10); end\n"
               "variables x in [0, 1]; y in [0, 1];\n");
    assert_point(
        RUN_TMGO("surrogate", "narrow.bch", "--json",
                 SCRIPT(AWK("print 1.1 - exp(-1e5 * ((x - 0.913)^2 + (y - 0.171)^2)), (x - 0.9) / 9, (y - 0.2) / 9"))),
        0.913, 0.171);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_answer_is_the_last_lines_of_numbers),
        cmocka_unit_test(the_example_ends_in_the_global_well),
        cmocka_unit_test(arguments_arrive_untouched_and_bounds_as_written),
        cmocka_unit_test(workers_do_not_change_the_answer),
        cmocka_unit_test(ranks_share_the_evaluations),
        cmocka_unit_test(failures_are_explained),
        cmocka_unit_test(bad_usage_is_refused),
        cmocka_unit_test(no_child_is_left_running),
        cmocka_unit_test(a_killed_search_repeats_nothing),
        cmocka_unit_test(the_first_journal_format_is_read),
        cmocka_unit_test(other_files_are_not_taken_for_journals),
        cmocka_unit_test(a_full_journal_ends_the_search_with_its_answer),
        cmocka_unit_test(the_example_throw_is_fitted),
        cmocka_unit_test(costly_and_cheap_constraints_are_met),
        cmocka_unit_test(a_second_program_may_be_the_coarse_model),
        cmocka_unit_test(the_global_solver_finds_a_narrow_well),
    };
    return cmocka_run_group_tests(tests, enter_folder, remove_folder);
}
