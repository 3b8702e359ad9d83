/* One running copy of a user's program. It has a process group of its own, so that what it starts ends with it. */
#ifndef TMGO_CLI_UNPROVED_CHILD_H
#define TMGO_CLI_UNPROVED_CHILD_H

#include "cli/unproved/evaluation.h"

#include <stdbool.h>
#include <sys/types.h>

typedef struct cli_invocation {
    char *const *words; /* the program and its own arguments; ends with NULL */
    int size, outputs;  /* how many coordinates follow those, and how many numbers it prints */
    double timeout;     /* in seconds */
} cli_invocation;

/* The end of what came through a pipe: at least the last `kept` bytes. */
typedef struct cli_tail {
    int descriptor; /* -1 after the last byte */
    char *bytes;
    size_t length, kept;
} cli_tail;

typedef struct cli_child {
    pid_t process; /* 0 while none runs */
    const cli_invocation *invocation;
    cli_evaluation *evaluation;
    cli_tail out, err;
    double deadline; /* for its answer, and once it was asked to end, for that */
    bool asked_to_end;
} cli_child;

/* If it cannot start, the evaluation says why. */
bool cli_child_start(cli_child *child, cli_evaluation *evaluation, const cli_invocation *invocation,
                     const double *point);

/* Takes its output and minds its deadline, without waiting. True when it has ended and the evaluation is complete. */
bool cli_child_tend(cli_child *child);

/* Asks it to end. Its evaluation stays unfinished. */
void cli_child_cancel(cli_child *child);

#endif
