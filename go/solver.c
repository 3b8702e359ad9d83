#include "go/solver.h"

#include "go/leftover.h"

#include <math.h>
#include <stdlib.h>

/* Counted operations in a round: the first are short, so that an easy problem starts no threads. */
static const double FIRST_ROUND = 2e5, LONGEST_ROUND = 2e7;

struct tmgo_solver {
    const tmgo_problem *problem;
    tmgo_search *search;
    double round_cost;
};

tmgo_solver *tmgo_solver_new(const tmgo_problem *problem, const tmgo_options *options, int worker_count)
{
    tmgo_solver *solver = calloc(1, sizeof *solver);
    if (!solver)
        return NULL;
    solver->problem = problem;
    solver->round_cost = FIRST_ROUND;
    solver->search = tmgo_search_new(problem, options, worker_count, tmgo_options_memory(options));
    if (solver->search)
        return solver;
    free(solver);
    return NULL;
}

void tmgo_solver_free(tmgo_solver *solver)
{
    if (!solver)
        return;
    tmgo_search_free(solver->search);
    free(solver);
}

tmgo_outcome tmgo_solver_step(tmgo_solver *solver, const tmgo_workers *workers, double deadline)
{
    if (tmgo_search_outcome(solver->search, NULL) == TMGO_RUNNING) {
        tmgo_search_round(solver->search, workers, solver->round_cost, deadline);
        solver->round_cost = fmin(2 * solver->round_cost, LONGEST_ROUND);
    }
    return tmgo_search_outcome(solver->search, NULL);
}

void tmgo_solver_report(const tmgo_solver *solver, tmgo_result *result)
{
    result->outcome = tmgo_search_outcome(solver->search, &result->reason);
    result->minimum = tmgo_search_bounds(solver->search);
    result->counts = tmgo_search_counts(solver->search);
    result->waiting = result->outcome == TMGO_OPTIMAL ? 0 : tmgo_search_waiting(solver->search);
    tmgo_search_leftover(solver->search, result);
    result->kernel = solver->problem->kernel;
    tmgo_result_set_witness(result, tmgo_search_witness(solver->search));
}
