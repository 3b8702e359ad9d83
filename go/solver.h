/* One solve, as an object that is stepped: the search over whole boxes, and the methods that use structure. */
#ifndef TMGO_GO_SOLVER_H
#define TMGO_GO_SOLVER_H

#include "go/search.h"

typedef struct tmgo_solver tmgo_solver;

/* Both arguments must outlive the solver. NULL without memory. */
tmgo_solver *tmgo_solver_new(const tmgo_problem *problem, const tmgo_options *options, int worker_count);
/* The same for a piece of another solver's problem, with its share of the memory. The outermost has depth 0. */
tmgo_solver *tmgo_solver_new_within(const tmgo_problem *problem, const tmgo_options *options, int worker_count,
                                    size_t memory, int depth);
void tmgo_solver_free(tmgo_solver *solver);

/* Works for some milliseconds at most, and not much past the deadline. Returns TMGO_RUNNING if there is more to do. */
tmgo_outcome tmgo_solver_step(tmgo_solver *solver, const tmgo_workers *workers, double deadline);

/* The search over whole boxes. It holds the solver's bounds and best point, whichever method found them. */
tmgo_search *tmgo_solver_search(const tmgo_solver *solver);

/* `reason` may be NULL. */
tmgo_outcome tmgo_solver_outcome(const tmgo_solver *solver, const char **reason);
tmgo_counts tmgo_solver_counts(const tmgo_solver *solver);
uint64_t tmgo_solver_waiting(const tmgo_solver *solver);

/* Fills in all of the result but its time. */
void tmgo_solver_report(const tmgo_solver *solver, tmgo_result *result);

#endif
