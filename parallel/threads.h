/* Workers that are OpenMP threads. */
#ifndef TMGO_PARALLEL_THREADS_H
#define TMGO_PARALLEL_THREADS_H

#include "base/workers.h"

/* A count of 0 takes the cores that are available. No thread starts before a batch needs it. */
tmgo_workers tmgo_threads(int count);

#endif
