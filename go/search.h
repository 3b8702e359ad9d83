/* Branch and bound over whole boxes, as an object that is stepped. Between rounds every box is in a list, and only the
 * calling thread touches the search.
 *
 * The invariant: the infimum is at least the least of the waiting boxes' bounds, the bounds of the boxes set aside,
 * and the thresholds above which points were dropped. docs/proofs/search.md proves it. */
#ifndef TMGO_GO_SEARCH_H
#define TMGO_GO_SEARCH_H

#include "base/workers.h"
#include "go/problem.h"
#include "go/result.h"

typedef struct tmgo_search tmgo_search;

/* Both arguments must outlive the search. The tolerances may be changed between rounds, but what was dropped under a
 * wider one stays dropped. `memory` is the number of bytes for waiting boxes. NULL without memory. */
tmgo_search *tmgo_search_new(const tmgo_problem *problem, const tmgo_options *options, int worker_count, size_t memory);
void tmgo_search_free(tmgo_search *search);
void tmgo_search_set_memory(tmgo_search *search, size_t memory);

/* Works until one worker has spent about `cost` counted operations or has run dry, or the clock (base/clock.h) passes
 * `deadline`. With one worker, a sequence of rounds that meets no deadline gives one result, bit for bit. */
void tmgo_search_round(tmgo_search *search, const tmgo_workers *workers, double cost, double deadline);

/* TMGO_RUNNING until more rounds are useless. `reason` may be NULL. */
tmgo_outcome tmgo_search_outcome(const tmgo_search *search, const char **reason);

/* Encloses the infimum. */
tmgo_interval tmgo_search_bounds(const tmgo_search *search);

/* A box, mostly a point, that holds a feasible point whose value is at most the upper bound. NULL if there is none. */
const tmgo_interval *tmgo_search_witness(const tmgo_search *search);

/* A guess: it moves the cutoff only after a rigorous evaluation. With `polish`, a local search starts from it. */
void tmgo_search_suggest(tmgo_search *search, const double *point, bool polish);

/* A lower bound of the infimum that was proved some other way. */
void tmgo_search_raise_lower(tmgo_search *search, double lower);

tmgo_counts tmgo_search_counts(const tmgo_search *search);
uint64_t tmgo_search_waiting(const tmgo_search *search);

#endif
