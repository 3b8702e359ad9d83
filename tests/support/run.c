#include "tests/support/run.h"

#include <fcntl.h>
#include <mpfr.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DECIMAL_BITS = 4000, SIGNALLED = 128 };

extern char **environ;

test_run test_start(const char *const *command, test_streams streams)
{
    test_run run = {.out_file = tmpfile(), .err_file = tmpfile()};
    assert_true(run.out_file && run.err_file);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (streams.in)
        posix_spawn_file_actions_adddup2(&actions, streams.in, STDIN_FILENO);
    else
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, streams.out ? streams.out : fileno(run.out_file), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, streams.err ? streams.err : fileno(run.err_file), STDERR_FILENO);
    int failure = posix_spawnp(&run.process, command[0], &actions, NULL, (char *const *)command, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure)
        fail_msg("cannot run %s: %s", command[0], strerror(failure));
    return run;
}

static char *read_and_close(FILE *file)
{
    assert_int_equal(fseek(file, 0, SEEK_END), 0);
    size_t size = (size_t)ftell(file);
    char *text = calloc(size + 1, 1);
    assert_non_null(text);
    rewind(file);
    assert_int_equal(fread(text, 1, size, file), size);
    fclose(file);
    return text;
}

test_run test_finish(test_run started)
{
    int status = 0;
    assert_int_equal(waitpid(started.process, &status, 0), started.process);
    test_run run = {.status = WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status),
                    .out = read_and_close(started.out_file),
                    .err = read_and_close(started.err_file)};
    /* A sanitizer's exit status could pass for the program's own. */
    if (strstr(run.err, "Sanitizer:") || strstr(run.err, "runtime error:"))
        fail_msg("%s", run.err);
    run.json = json_loads(run.out, JSON_REJECT_DUPLICATES, NULL);
    return run;
}

void test_run_free(test_run *run)
{
    free(run->out);
    free(run->err);
    json_decref(run->json);
    *run = (test_run){0};
}

const char *test_member(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    if (!text)
        fail_msg("no string \"%s\" in the output", key);
    return text;
}

int test_compare_decimals(const char *a, const char *b)
{
    MPFR_DECL_INIT(first, DECIMAL_BITS);
    MPFR_DECL_INIT(second, DECIMAL_BITS);
    if (mpfr_set_str(first, a, 10, MPFR_RNDN) != 0 || mpfr_set_str(second, b, 10, MPFR_RNDN) != 0 ||
        mpfr_unordered_p(first, second))
        fail_msg("'%s' or '%s' is not a decimal", a, b);
    return mpfr_greater_p(first, second) - mpfr_less_p(first, second);
}

void assert_bounds_hold(const json_t *object, const char *exact)
{
    const char *lower = test_member(object, "lower");
    const char *upper = test_member(object, "upper");
    if (test_compare_decimals(lower, exact) > 0 || test_compare_decimals(exact, upper) > 0)
        fail_msg("[%s, %s] does not hold %s", lower, upper, exact);
}

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in:\n%s", part, text);
}

void assert_refused(test_run run, const char *part)
{
    assert_contains(run.err, part);
    assert_int_equal(run.status, 2);
    assert_string_equal(run.out, "");
    test_run_free(&run);
}
