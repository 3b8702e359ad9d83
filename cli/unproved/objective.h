/* A user's program as the function that a search calls: with its journal, its counts and what is said of its
 * failures. */
#ifndef TMGO_CLI_UNPROVED_OBJECTIVE_H
#define TMGO_CLI_UNPROVED_OBJECTIVE_H

#include "cli/progress.h"
#include "cli/unproved/box.h"
#include "cli/unproved/journal.h"
#include "cli/unproved/pool.h"

typedef struct cli_objective {
    cli_pool *pool;
    cli_role role;
    const cli_box *box;
    cli_journal journal;
    cli_progress progress;
    double best;                          /* for the progress line, unless NaN */
    long evaluations, failures, replayed; /* the first includes the other two */
    cli_evaluation *failure;              /* the first of this run, or what kept the program from starting */
    double *failed_point;
} cli_objective;

extern const cli_option_group cli_evaluation_options; /* --jobs, --eval-timeout, --time-limit, --journal */

/* The objective must be closed either way. Only the fine program has a journal. */
cli_exit cli_objective_open(cli_objective *objective, cli_pool *pool, cli_role role, const cli_box *box, int outputs);
cli_exit cli_objective_close(cli_objective *objective, cli_exit outcome);

/* A tmgo_batch_function. */
int cli_objective_evaluate(void *objective, double *results, const double *points, int count);

/* After the search: complains if the program could not start, or if it was never stopped and never succeeded. */
cli_exit cli_objective_check(cli_objective *objective, bool stopped);

#endif
