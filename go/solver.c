#include "go/solver.h"

#include "go/leftover.h"
#include "go/structure/method.h"

#include <math.h>
#include <stdlib.h>

/* Counted operations in a round: the first are short, so that an easy problem starts no threads. */
static const double FIRST_ROUND = 2e5, LONGEST_ROUND = 2e7;

/* Up to about this cost the search and a method get equal shares, since either may be about to finish. */
static const double EVEN_RACE = 1e6;

/* The search's least round costs about this many evaluations. */
static const double EVALUATIONS_IN_ROUND = 50;

/* After a method has stalled, the search, whose rounding errors are smaller, gets the cost so far again and this. */
static const double LAST_CHANCE = 5e7;

/* What the rest of the process needs. */
static const size_t OTHER_MEMORY = (size_t)12 << 20;

enum { DEEPEST = 6 };

struct tmgo_solver {
    tmgo_setting setting;
    tmgo_arena arena;
    tmgo_shape shape;
    tmgo_method *method; /* made when its first turn comes, and freed when it is done */
    bool unsurveyed, racing;
    size_t memory;
    tmgo_counts method_counts;
    const char *stall_reason;
    double stall_cost; /* of the search */
    double round_cost;
};

tmgo_solver *tmgo_solver_new_within(const tmgo_problem *problem, const tmgo_options *options, int worker_count,
                                    size_t memory, int depth)
{
    tmgo_solver *solver = malloc(sizeof *solver);
    if (!solver)
        return NULL;
    *solver = (tmgo_solver){.setting = {problem, options, &solver->shape, .worker_count = worker_count, .depth = depth},
                            .memory = memory,
                            .stall_cost = INFINITY,
                            .round_cost = FIRST_ROUND};
    solver->unsurveyed = problem->constraint_count == 0 && !options->keep_ties && depth < DEEPEST;
    solver->setting.search = tmgo_search_new(problem, options, worker_count, memory);
    if (solver->setting.search)
        return solver;
    tmgo_solver_free(solver);
    return NULL;
}

tmgo_solver *tmgo_solver_new(const tmgo_problem *problem, const tmgo_options *options, int worker_count)
{
    return tmgo_solver_new_within(problem, options, worker_count, tmgo_options_memory(options), 0);
}

static void end_race(tmgo_solver *solver)
{
    if (solver->method)
        solver->method->free(solver->method);
    solver->method = NULL;
    solver->racing = false;
    tmgo_arena_clear(&solver->arena);
}

void tmgo_solver_free(tmgo_solver *solver)
{
    if (!solver)
        return;
    end_race(solver);
    tmgo_search_free(solver->setting.search);
    free(solver);
}

/* Looks for a shape, and gives its method the larger part of the memory. */
static void survey(tmgo_solver *solver)
{
    tmgo_setting *setting = &solver->setting;
    solver->shape = tmgo_shape_find(&solver->arena, setting->problem->tape, setting->options);
    solver->unsurveyed = false;
    solver->racing = solver->shape.kind != TMGO_SHAPE_NONE;
    if (!solver->racing) {
        tmgo_arena_clear(&solver->arena);
        return;
    }
    size_t memory = solver->memory;
    size_t spare = setting->depth > 0 ? memory : memory > 2 * OTHER_MEMORY ? memory - OTHER_MEMORY : memory / 4;
    setting->memory = spare / 5 * 3;
    tmgo_search_set_memory(setting->search, memory - setting->memory);
}

static bool pays_for_a_round(const tmgo_solver *solver, double cost)
{
    return cost >= EVALUATIONS_IN_ROUND * solver->setting.problem->tape->cost;
}

/* What the search may spend now. Its share falls as the race goes on but never ends, so a method that turns out to be
 * useless costs a bounded factor. */
static double search_allowance(const tmgo_solver *solver)
{
    double theirs = solver->method_counts.cost;
    double due = FIRST_ROUND + sqrt(EVEN_RACE * theirs) + theirs / solver->shape.promise;
    return due - tmgo_search_counts(solver->setting.search).cost;
}

static void step_method(tmgo_solver *solver, const tmgo_workers *workers, double deadline)
{
    if (!solver->method)
        solver->method = (solver->shape.kind == TMGO_SHAPE_TREE ? tmgo_cells_new : tmgo_pieces_new)(&solver->setting);
    tmgo_outcome outcome = TMGO_LIMIT;
    if (solver->method) {
        outcome = solver->method->step(solver->method, workers, solver->round_cost, deadline);
        solver->method_counts = solver->method->counts;
    }
    if (outcome == TMGO_STALLED) {
        solver->stall_reason = solver->method->reason;
        solver->stall_cost = tmgo_search_counts(solver->setting.search).cost + solver->method_counts.cost + LAST_CHANCE;
    }
    if (outcome != TMGO_RUNNING) {
        end_race(solver);
        tmgo_search_set_memory(solver->setting.search, solver->memory);
    }
}

static void race(tmgo_solver *solver, const tmgo_workers *workers, double deadline)
{
    double allowance = search_allowance(solver);
    if (pays_for_a_round(solver, allowance))
        tmgo_search_round(solver->setting.search, workers, fmin(allowance / tmgo_workers_count(workers), LONGEST_ROUND),
                          deadline);
    if (tmgo_solver_outcome(solver, NULL) == TMGO_RUNNING)
        step_method(solver, workers, deadline);
}

tmgo_outcome tmgo_solver_step(tmgo_solver *solver, const tmgo_workers *workers, double deadline)
{
    if (tmgo_solver_outcome(solver, NULL) == TMGO_RUNNING) {
        /* An easy problem ends in the first round, and pays nothing for structure. */
        if (solver->unsurveyed && (solver->round_cost > FIRST_ROUND || !pays_for_a_round(solver, FIRST_ROUND)))
            survey(solver);
        if (solver->racing)
            race(solver, workers, deadline);
        else
            tmgo_search_round(solver->setting.search, workers, solver->round_cost, deadline);
        solver->round_cost = fmin(2 * solver->round_cost, LONGEST_ROUND);
    }
    return tmgo_solver_outcome(solver, NULL);
}

tmgo_search *tmgo_solver_search(const tmgo_solver *solver)
{
    return solver->setting.search;
}

tmgo_outcome tmgo_solver_outcome(const tmgo_solver *solver, const char **reason)
{
    tmgo_outcome outcome = tmgo_search_outcome(solver->setting.search, reason);
    if (outcome != TMGO_RUNNING || !solver->stall_reason ||
        tmgo_search_counts(solver->setting.search).cost < solver->stall_cost)
        return outcome;
    if (reason)
        *reason = solver->stall_reason;
    return TMGO_STALLED;
}

tmgo_counts tmgo_solver_counts(const tmgo_solver *solver)
{
    tmgo_counts counts = tmgo_search_counts(solver->setting.search);
    tmgo_counts_add(&counts, &solver->method_counts);
    return counts;
}

uint64_t tmgo_solver_waiting(const tmgo_solver *solver)
{
    return tmgo_search_waiting(solver->setting.search) + (solver->method ? solver->method->waiting : 0);
}

void tmgo_solver_report(const tmgo_solver *solver, tmgo_result *result)
{
    result->outcome = tmgo_solver_outcome(solver, &result->reason);
    result->minimum = tmgo_search_bounds(solver->setting.search);
    result->counts = tmgo_solver_counts(solver);
    result->waiting = result->outcome == TMGO_OPTIMAL ? 0 : tmgo_solver_waiting(solver);
    tmgo_search_leftover(solver->setting.search, result);
    result->kernel = solver->setting.problem->kernel;
    tmgo_result_set_witness(result, tmgo_search_witness(solver->setting.search));
}
