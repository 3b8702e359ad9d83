/* One solve, as an object that is stepped: the search over whole boxes, and the methods that use structure. */
#ifndef TMGO_GO_SOLVER_H
#define TMGO_GO_SOLVER_H

#include "go/search.h"

typedef struct tmgo_solver tmgo_solver;

/* Both arguments must outlive the solver. NULL without memory. */
tmgo_solver *tmgo_solver_new(const tmgo_problem *problem, const tmgo_options *options, int worker_count);
void tmgo_solver_free(tmgo_solver *solver);

/* Works for some milliseconds at most, and not much past the deadline. Returns TMGO_RUNNING if there is more to do. */
tmgo_outcome tmgo_solver_step(tmgo_solver *solver, const tmgo_workers *workers, double deadline);

/* Fills in all of the result but its time. */
void tmgo_solver_report(const tmgo_solver *solver, tmgo_result *result);

#endif
