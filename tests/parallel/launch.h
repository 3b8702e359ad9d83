/* Starting real MPI jobs on this machine, with the launcher in $MPIRUN. */
#ifndef TMGO_TESTS_LAUNCH_H
#define TMGO_TESTS_LAUNCH_H

#include "tests/support/run.h"

enum { MOST_RANKS = 5 };

/* A cmocka group's set-up and tear-down: the launcher's settings, and a folder for launch_path. */
int launch_prepare(void **state);
int launch_clean_up(void **state);

test_path launch_path(const char *name);
test_path launch_write(const char *name, const char *text);

/* `program` is in the build folder, and `arguments` ends with NULL. With 0 ranks there is no launcher. A job that hangs
 * is ended after two minutes. */
test_run launch(int ranks, const char *program, const char *const *arguments, test_streams streams);

#define START_MPI(ranks, ...)                                                                                          \
    launch(ranks, (ranks) ? "tmgo-mpi" : "tmgo", (const char *const[]){__VA_ARGS__, NULL}, (test_streams){0})
#define RUN_MPI(ranks, ...) test_finish(START_MPI(ranks, __VA_ARGS__))

/* Signals one process of the last job, once it has started. They are numbered in the order that they did. */
void launch_signal(int process, int number);

/* Sleeps a little in a loop that waits for the last job, and fails the test if that has ended. */
void launch_pause(void);

#endif
