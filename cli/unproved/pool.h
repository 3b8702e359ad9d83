/* The workers that run a user's program: --jobs on this machine, or one for each rank. Only rank 0 searches. The
 * others serve it, so they need not follow its arithmetic or its clock. */
#ifndef TMGO_CLI_UNPROVED_POOL_H
#define TMGO_CLI_UNPROVED_POOL_H

#include "cli/call.h"
#include "cli/unproved/child.h"
#include "cli/unproved/guardian.h"

#include <stdatomic.h>

typedef enum cli_role { CLI_FINE, CLI_COARSE, CLI_ROLES } cli_role;

typedef struct cli_pool {
    const cli_call *call;
    cli_invocation programs[CLI_ROLES]; /* every rank sets the words; only rank 0 needs the counts */
    int jobs;
    double began, deadline;
    atomic_bool halted;     /* set it to end the batch early */
    atomic_bool cannot_run; /* a program would not start */
    cli_guardian guardian;
} cli_pool;

cli_pool cli_pool_for(const cli_call *call);

/* Called on rank 0 as each evaluation ends, for one at a time. */
typedef void cli_listener(void *context, const double *point, const cli_evaluation *evaluation);

/* Gives each point to the first free worker. Returns the evaluations, malloc'd. After a signal, past the deadline or
 * once the pool is halted, some are unfinished. No program is left running. */
void *cli_pool_run(cli_pool *pool, cli_role role, const double *points, int count, cli_listener *listener,
                   void *context);

/* Whether a batch would be left unfinished. */
bool cli_pool_must_stop(const cli_pool *pool);

/* Runs `lead` on rank 0, while the other ranks serve its batches. */
cli_exit cli_pool_lead(cli_pool *pool, cli_exit (*lead)(cli_pool *pool));

#endif
