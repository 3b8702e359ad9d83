/* A small process that outlives this one just long enough to kill the programs that it left running. It covers the
 * endings that no handler sees: SIGKILL, a crash, a closed terminal. */
#ifndef TMGO_CLI_UNPROVED_GUARDIAN_H
#define TMGO_CLI_UNPROVED_GUARDIAN_H

#include <stdbool.h>
#include <sys/types.h>

typedef struct cli_guardian {
    pid_t process; /* 0 until it is started */
    int pipe;
} cli_guardian;

bool cli_guardian_start(cli_guardian *guardian, int slots); /* false with errno set */
/* The process group that the slot now holds, or 0. */
void cli_guardian_note(const cli_guardian *guardian, int slot, pid_t group);
void cli_guardian_stop(cli_guardian *guardian);

/* A pipe that programs do not inherit. False with errno set. */
bool cli_private_pipe(int ends[2]);

#endif
