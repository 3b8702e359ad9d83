/* Signals belong to the process, so this is the program's only global state. */
#ifndef TMGO_CLI_SIGNALS_H
#define TMGO_CLI_SIGNALS_H

#include <stdbool.h>

/* A closed pipe or a file size limit makes the write fail, instead of killing the process. */
void cli_survive_failed_writes(void);

/* From now on SIGINT and SIGTERM only make cli_interrupted true, and a blocked call fails with EINTR. Call it when
 * work starts that can stop early with an answer. Another signal a second or more later ends the process. */
void cli_catch_interrupts(void);
bool cli_interrupted(void);

/* From now on SIGUSR1, a scheduler's warning, is only noted. Each one makes cli_take_warning true once. */
void cli_catch_warnings(void);
bool cli_take_warning(void);

#endif
