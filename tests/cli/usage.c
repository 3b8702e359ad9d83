/* Help, bad usage and failed writes: what every command has in common. */
#include "cli/commands.h"
#include "cli/program.h"
#include "tests/support/run.h"

#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PARABOLA "-e", "x^2", "x=-1:2"

static void assert_prints(test_run run, int status, const char *out)
{
    assert_string_equal(run.out, out);
    assert_int_equal(run.status, status);
    test_run_free(&run);
}

static char *manual_pages(void)
{
    enum { MOST_PAGES = 100 };
    glob_t pages;
    assert_int_equal(glob(test_source_path("docs/*.md").text, 0, NULL, &pages), 0);
    assert_in_range(pages.gl_pathc, 1, MOST_PAGES);
    const char *command[MOST_PAGES + 2] = {"cat"};
    for (size_t page = 0; page < pages.gl_pathc; page++)
        command[page + 1] = pages.gl_pathv[page];
    test_run run = test_finish(test_start(command, (test_streams){0}));
    char *text = strdup(run.out);
    test_run_free(&run);
    globfree(&pages);
    return text;
}

static void every_option_is_declared_once_and_documented(void **state)
{
    (void)state;
    char *manual = manual_pages();
    test_run overview = RUN_TMGO("--help");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        cli_call call = {.program = &(cli_program){.name = "tmgo"}, .command = *command};
        test_run help = RUN_TMGO((*command)->name, "--help");
        assert_int_equal(help.status, 0);
        assert_contains(overview.out, (*command)->name);
        for (int group = 0; cli_group(&call, group); group++) {
            for (const cli_option *option = cli_group(&call, group)->options; option->name; option++) {
                assert_ptr_equal(cli_find_option(&call, option->name), option);
                assert_int_equal(option->kind == CLI_FLAG, option->placeholder == NULL);
                assert_contains(help.out, option->name);
                if (!strstr(manual, option->name))
                    fail_msg("no page in docs/ names %s of %s", option->name, (*command)->name);
            }
        }
        test_run_free(&help);
    }
    test_run_free(&overview);
    free(manual);
}

static void the_version_and_the_man_page_are_printed(void **state)
{
    (void)state;
    test_run version = RUN_TMGO("--version");
    test_run manual = RUN_TMGO("--man");
    assert_int_equal(version.status + manual.status, 0);
    assert_contains(version.out, "tmgo " PACKAGE_VERSION "\nkernels on this processor: portable");
    assert_contains(manual.out, ".SS \\&solve\n");
    assert_contains(manual.out, "\\-\\-time\\-limit SECONDS");
    test_run_free(&version);
    test_run_free(&manual);
}

static void completion_offers_words_or_asks_for_files(void **state)
{
    (void)state;
    assert_prints(RUN_TMGO("--complete", "ran"), 0, "range\n");
    assert_prints(RUN_TMGO("--complete", "solve", "--time"), 0, "--time-limit\n");
    assert_prints(RUN_TMGO("--complete", "solve", "--bounders", "interval,qf"), 0, "interval,qfb\n");
    assert_prints(RUN_TMGO("--complete", "solve", "--threads", ""), 0, "");
    assert_prints(RUN_TMGO("--complete", "solve", "--json", "exa"), 1, "");
}

static void near_misses_get_a_suggestion(void **state)
{
    (void)state;
    assert_refused(RUN_TMGO("slove"), "unknown command 'slove'; did you mean 'solve'?");
    assert_refused(RUN_TMGO("solve", "--abstol", "1"), "did you mean '--abs-tol'?");
    assert_refused(RUN_TMGO("solve", "--time=1"), "did you mean '--time-limit'?");
    assert_refused(RUN_TMGO("solve", "-json"), "did you mean '--json'?");
    assert_refused(RUN_TMGO("solve", "--quux"), "unknown option '--quux'\nTry 'tmgo solve --help'.");
    assert_refused(RUN_TMGO(test_source_path("examples/trefethen.bch").text), "as in 'tmgo solve ");
}

static void bad_values_are_refused_by_name(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"--abs-tol", "-1"},
        {"--abs-tol", "-1e-999"},
        {"--abs-tol", "0,1"},
        {"--rel-tol", "nan"},
        {"--rel-tol", ""},
        {"--time-limit", "5s"},
        {"--threads", "0"},
        {"--threads", "2.5"},
        {"--threads", "4294967297"},
        {"--memory-limit", "1X"},
        {"--memory-limit", "G"},
        {"--memory-limit", "0"},
        {"--seed", "-1"},
        {"--seed", "18446744073709551616"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_refused(RUN_TMGO("solve", PARABOLA, cases[i][0], cases[i][1]), cases[i][0]);
    assert_refused(RUN_TMGO("solve", PARABOLA, "--bounders", "interval,guess"), "guess");
    assert_refused(RUN_TMGO("solve", PARABOLA, "--order"), "--order needs a value");
    assert_refused(RUN_TMGO("solve", PARABOLA, "--bounders", "--json"), "--bounders needs a value");
    assert_refused(RUN_TMGO("solve", PARABOLA, "--json=yes"), "--json takes no value");
}

static void values_are_read_in_their_units_and_never_rounded_up(void **state)
{
    (void)state;
    cli_value value;
    assert_int_equal(cli_value_read(&value, &(cli_option){.kind = CLI_NUMBER}, "0.1", NULL), TMGO_OK);
    assert_true(value.number == 0x1.9999999999999p-4);
    assert_int_equal(cli_value_read(&value, &(cli_option){.kind = CLI_SIZE}, "1.5GiB", NULL), TMGO_OK);
    assert_int_equal(value.bits, 3UL << 29);
    assert_int_equal(cli_value_read(&value, &(cli_option){.kind = CLI_SIZE}, "200m", NULL), TMGO_OK);
    assert_int_equal(value.bits, 200UL << 20);
}

static void a_missing_or_extra_file_is_refused(void **state)
{
    (void)state;
    const char *alone[] = {NULL, NULL};
    test_path program = test_build_path("tmgo");
    alone[0] = program.text;
    assert_refused(test_finish(test_start(alone, (test_streams){0})), "Usage: tmgo COMMAND");
    assert_refused(RUN_TMGO("solve"), "solve needs a file");
    assert_refused(RUN_TMGO("solve", "x^2", "x=0:1"), "a formula needs -e");
    assert_refused(RUN_TMGO("solve", "no-such-file.bch"), "no-such-file.bch");
    assert_refused(RUN_TMGO("solve", "--", "--json"), "--json");
}

static test_run solve_text(const char *text)
{
    FILE *file = tmpfile();
    assert_non_null(file);
    fputs(text, file);
    rewind(file);
    test_run run = test_finish(test_start(TMGO_COMMAND("solve", "-"), (test_streams){.in = fileno(file)}));
    fclose(file);
    return run;
}

static void an_error_shows_its_line_and_a_caret(void **state)
{
    (void)state;
    static const char text[] = "variables\n x in [0, 1];\nminimize\n\t/* \xc3\xa9 */ x + zeta;\n";
    assert_refused(solve_text(text), "<stdin>:4:14: ");
    assert_refused(solve_text(text), "\n     /* \xc3\xa9 */ x + zeta;\n                 ^\n");
}

static void a_long_line_is_cut_around_the_fault(void **state)
{
    (void)state;
    char text[4096];
    int length = sprintf(text, "variables x in [0, 1]; minimize ");
    for (int term = 0; term < 400; term++)
        length += sprintf(text + length, term == 200 ? "zeta + " : "x + ");
    sprintf(text + length, "x;");
    test_run run = solve_text(text);
    const char *excerpt = strchr(run.err, '\n') + 1;
    const char *caret_line = strchr(excerpt, '\n') + 1;
    assert_in_range(caret_line - excerpt, 20, 140);
    assert_int_equal(strstr(excerpt, "zeta") - excerpt, strchr(caret_line, '^') - caret_line);
    test_run_free(&run);
}

static void assert_write_fails(int descriptor)
{
    test_run run = test_finish(test_start(TMGO_COMMAND("solve", PARABOLA), (test_streams){.out = descriptor}));
    assert_int_equal(run.status, 3);
    assert_contains(run.err, "cannot write to standard output");
    test_run_free(&run);
    close(descriptor);
}

static void a_failed_write_gives_status_3(void **state)
{
    (void)state;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    assert_write_fails(ends[1]);
    assert_write_fails(open("/dev/null", O_RDONLY));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_option_is_declared_once_and_documented),
        cmocka_unit_test(the_version_and_the_man_page_are_printed),
        cmocka_unit_test(completion_offers_words_or_asks_for_files),
        cmocka_unit_test(near_misses_get_a_suggestion),
        cmocka_unit_test(bad_values_are_refused_by_name),
        cmocka_unit_test(values_are_read_in_their_units_and_never_rounded_up),
        cmocka_unit_test(a_missing_or_extra_file_is_refused),
        cmocka_unit_test(an_error_shows_its_line_and_a_caret),
        cmocka_unit_test(a_long_line_is_cut_around_the_fault),
        cmocka_unit_test(a_failed_write_gives_status_3),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
