/* What a command needs to run alike in one process and in many. Every process runs the command, with the same
 * arguments, and only the first one's output is kept. Each call here, like cli_optimize, must be made by all of them
 * in the same order: so whatever steers a command must be the same in all. */
#ifndef TMGO_CLI_TEAM_H
#define TMGO_CLI_TEAM_H

#include "cli/call.h"
#include "parallel/team.h"

const tmgo_team *cli_team(const cli_call *call); /* for its rank and size; never NULL */

/* Whether the flag is set in any process. A decision that rests on a clock or a signal must pass through here. */
bool cli_any(const cli_call *call, bool flag);

/* Gives every process the first one's bytes. */
void cli_share(const cli_call *call, void *bytes, size_t size);

/* The first process reads the file, or standard input for "-", and all get its malloc'd bytes with a zero after them.
 * On failure it has printed why. */
cli_exit cli_read_bytes(const cli_call *call, char **bytes, size_t *size, const char *path);

/* Runs each item on the first process that is free, and gives all the results, each of `size` bytes, to every process.
 * An item may use the process's threads, but nothing from this header. */
void cli_run_batch(const cli_call *call, size_t items, size_t size, tmgo_item_task *task, void *context, void *results);

#endif
