/* Workers that are OpenMP threads. */
#ifndef TMGO_PARALLEL_THREADS_H
#define TMGO_PARALLEL_THREADS_H

#include "base/workers.h"
#include "parallel/team.h"

#include <tmgo/solve.h>

/* A count of 0 takes the cores that are available. No thread starts before a batch needs it. */
tmgo_workers tmgo_threads(int count);

/* Makes the options the team's. Unless they name their threads and memory, each process gets its share of the machine.
 */
void tmgo_options_join(tmgo_options *options, const tmgo_team *team);

#endif
