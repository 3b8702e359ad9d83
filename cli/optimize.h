/* Running the verified search as the command line asks. */
#ifndef TMGO_CLI_OPTIMIZE_H
#define TMGO_CLI_OPTIMIZE_H

#include "cli/program.h"

#include <tmgo/solve.h>

/* Makes the options from those groups of groups.h that the command lists. On failure *options is NULL. */
cli_exit cli_solver_options(const cli_call *call, tmgo_options **options);

typedef struct cli_search {
    const tmgo_model *model;
    tmgo_options *options; /* the monitor is replaced while the search runs, and removed after */
    cli_goal goal;
    tmgo_monitor *watch; /* may be NULL; called beside the progress line and the check for signals */
    void *watch_context;
} cli_search;

/* Searches on all the processes, with a progress line, until it ends or a signal comes.
 * CLI_DONE means that there is a result, whatever its outcome. */
cli_exit cli_optimize(const cli_call *call, tmgo_result **result, const cli_search *search);

cli_exit cli_outcome_exit(tmgo_outcome outcome);

#endif
