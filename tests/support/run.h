/* Running the built program as a user would. Any failure to do so fails the test. */
#ifndef TMGO_TESTS_RUN_H
#define TMGO_TESTS_RUN_H

#include "tests/support/test.h"

#include <jansson.h>
#include <stdio.h>
#include <sys/types.h>

typedef struct test_run {
    int status; /* the exit status, or 128 plus the signal that ended it */
    char *out, *err;
    json_t *json; /* all of standard output, or NULL if that is not one JSON object */
    pid_t process;
    FILE *out_file, *err_file;
} test_run;

/* Descriptors for the child. Zero means an empty input, or output that is captured. */
typedef struct test_streams {
    int in, out, err;
} test_streams;

/* `command` ends with NULL. Its first word is looked for on PATH unless it has a slash. */
test_run test_start(const char *const *command, test_streams streams);
test_run test_finish(test_run started);
void test_run_free(test_run *run);

#define TMGO_COMMAND(...) ((const char *const[]){test_build_path("tmgo").text, __VA_ARGS__, NULL})
#define RUN_TMGO(...) test_finish(test_start(TMGO_COMMAND(__VA_ARGS__), (test_streams){0}))

/* The string that is that member. */
const char *test_member(const json_t *object, const char *key);

/* The sign of a - b, for decimals of up to a thousand digits, "inf" and "-inf". */
int test_compare_decimals(const char *a, const char *b);

/* "lower" <= exact <= "upper". */
void assert_bounds_hold(const json_t *object, const char *exact);

void assert_contains(const char *text, const char *part);

/* Exit status 2, nothing on standard output, and `part` in the message. Frees the run. */
void assert_refused(test_run run, const char *part);

#endif
