#include "go/search_state.h"

#include "base/clock.h"

#include <math.h>
#include <stdlib.h>

/* Once a box is stuck below the threshold, the search gets as much again as it has had, and this, to find a point
 * that closes the gap after all, or at least to sharpen the bounds. */
static const double STUCK_ALLOWANCE = 5e7;

/* What the rest of the process needs beside the lists. */
static const size_t OTHER_MEMORY = (size_t)12 << 20;

tmgo_search *tmgo_search_new(const tmgo_problem *problem, const tmgo_options *options, int worker_count, size_t memory)
{
    tmgo_search *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    search->problem = problem;
    search->options = options;
    search->worker_count = worker_count;
    search->worker_memory = (memory > 2 * OTHER_MEMORY ? memory - OTHER_MEMORY : memory / 8) / 10 * 8 / worker_count;
    search->give_up_cost = INFINITY;
    atomic_init(&search->cutoff.value, INFINITY);
    atomic_flag_clear(&search->cutoff.busy);
    search->cutoff.variable_count = problem->variable_count;
    search->cutoff.witness = calloc((size_t)problem->variable_count + 1, sizeof *search->cutoff.witness);
    search->workers = calloc((size_t)worker_count, sizeof *search->workers);
    tmgo_worker *first = search->workers && search->cutoff.witness
                             ? tmgo_worker_new(problem, options, &search->cutoff, 0, search->worker_memory)
                             : NULL;
    if (!first) {
        tmgo_search_free(search);
        return NULL;
    }
    search->workers[search->started++] = first;
    search->proved_lower = first->kernel->root_bound(first->stepper);
    tmgo_worker_add_root(first, search->proved_lower);
    tmgo_scout_start(first->scout);
    return search;
}

void tmgo_search_free(tmgo_search *search)
{
    if (!search)
        return;
    for (int i = 0; i < search->started; i++)
        tmgo_worker_free(search->workers[i]);
    free(search->workers);
    free(search->cutoff.witness);
    free(search);
}

typedef struct round {
    tmgo_search *search;
    double cost, deadline;
    atomic_bool over;
} round_state;

/* The first worker to finish ends the round for all, so that none waits for long. */
static void work(void *context, size_t item, int thread)
{
    (void)thread;
    round_state *state = context;
    tmgo_worker *worker = state->search->workers[item];
    const double *cost = &worker->context.counts.cost;
    double end = *cost + state->cost, next_look = *cost + 5e5;
    if (!tmgo_worker_step(worker))
        return;
    while (*cost < end && !atomic_load_explicit(&state->over, memory_order_relaxed) && tmgo_worker_step(worker))
        if (*cost >= next_look) {
            if (tmgo_now() >= state->deadline)
                break;
            next_look = *cost + 5e5;
        }
    atomic_store_explicit(&state->over, true, memory_order_relaxed);
}

static double threshold_of(const tmgo_search *search)
{
    return tmgo_threshold(search->options, tmgo_cutoff_value(&search->cutoff));
}

void tmgo_search_round(tmgo_search *search, const tmgo_workers *workers, double cost, double deadline)
{
    round_state state = {search, cost, deadline, false};
    int started = tmgo_search_balance(search, tmgo_workers_count(workers));
    tmgo_workers_run(workers, (size_t)started, work, &state);
    tmgo_search_raise_lower(search, tmgo_search_least(search));
    if (!(tmgo_search_aside(search).stuck_lower < threshold_of(search)))
        search->give_up_cost = INFINITY;
    else if (search->give_up_cost == INFINITY)
        search->give_up_cost = 2 * tmgo_search_counts(search).cost + STUCK_ALLOWANCE;
}

double tmgo_search_least(const tmgo_search *search)
{
    double least = INFINITY;
    for (int i = 0; i < search->started; i++) {
        const tmgo_worker *worker = search->workers[i];
        least = fmin(least, fmin(worker->context.threshold, worker->aside.lower));
        least = fmin(least, tmgo_box_list_least(&worker->list));
    }
    return least;
}

tmgo_aside tmgo_search_aside(const tmgo_search *search)
{
    tmgo_aside total = {.lower = INFINITY, .stuck_lower = INFINITY};
    for (int i = 0; i < search->started; i++) {
        const tmgo_aside *aside = &search->workers[i]->aside;
        if (aside->stuck_lower < total.stuck_lower) {
            total.stuck_lower = aside->stuck_lower;
            total.at_noise = aside->at_noise;
        }
        total.lower = fmin(total.lower, aside->lower);
        total.no_memory |= aside->no_memory;
        total.count += aside->count;
    }
    return total;
}

static const char *why_stalled(const tmgo_search *search, tmgo_aside aside)
{
    if (aside.lower < aside.stuck_lower)
        return "the boxes that are left are narrower than the least width";
    if (!search->cutoff.found)
        return "no point could be proved feasible with a finite value";
    if (aside.stuck_lower == -INFINITY)
        return "the objective seems unbounded";
    return aside.at_noise ? "the tolerance is below the rounding errors, or the width of an interval constant"
                          : "the tolerance is not met on boxes as narrow as doubles allow";
}

tmgo_outcome tmgo_search_outcome(const tmgo_search *search, const char **reason)
{
    const char *unused;
    if (!reason)
        reason = &unused;
    *reason = NULL;
    tmgo_interval bounds = tmgo_search_bounds(search);
    if (tmgo_gap_is_closed(search->options, bounds.lo, bounds.hi))
        return TMGO_OPTIMAL;
    if (bounds.lo == INFINITY)
        return TMGO_INFEASIBLE;
    tmgo_aside aside = tmgo_search_aside(search);
    if (aside.no_memory) {
        *reason = "the memory ran out";
        return TMGO_LIMIT;
    }
    if (tmgo_search_waiting(search) > 0 && tmgo_search_counts(search).cost < search->give_up_cost)
        return TMGO_RUNNING;
    *reason = why_stalled(search, aside);
    return TMGO_STALLED;
}

tmgo_interval tmgo_search_bounds(const tmgo_search *search)
{
    return (tmgo_interval){search->proved_lower, tmgo_cutoff_value(&search->cutoff)};
}

const tmgo_interval *tmgo_search_witness(const tmgo_search *search)
{
    return search->cutoff.found ? search->cutoff.witness : NULL;
}

void tmgo_search_suggest(tmgo_search *search, const double *point, bool polish)
{
    tmgo_scout_try(search->workers[0]->scout, point, polish);
}

void tmgo_search_raise_lower(tmgo_search *search, double lower)
{
    if (lower > search->proved_lower)
        search->proved_lower = lower;
}

tmgo_counts tmgo_search_counts(const tmgo_search *search)
{
    tmgo_counts total = {0};
    for (int i = 0; i < search->started; i++)
        tmgo_counts_add(&total, &search->workers[i]->context.counts);
    return total;
}

uint64_t tmgo_search_waiting(const tmgo_search *search)
{
    uint64_t waiting = 0;
    for (int i = 0; i < search->started; i++)
        waiting += tmgo_box_list_count(&search->workers[i]->list);
    return waiting;
}
