#include "go/search_state.h"

#include "base/clock.h"
#include "go/roster.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Once a box is stuck below the threshold, the search gets as much again as it has had, and this, to find a point
 * that closes the gap after all, or at least to sharpen the bounds. */
static const double STUCK_ALLOWANCE = 5e7;

/* What the rest of the process needs beside the lists. */
static const size_t OTHER_MEMORY = (size_t)12 << 20;

/* A part that costs less is quicker to solve in every process, and again after a checkpoint, than to keep track of. */
static const double ENROLMENT_COST = 2e7;

tmgo_search *tmgo_search_new_empty(int variable_count)
{
    tmgo_search *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    search->proved_lower = -INFINITY;
    search->give_up_cost = search->dropped = search->aside.lower = search->aside.stuck_lower = INFINITY;
    atomic_init(&search->cutoff.value, INFINITY);
    atomic_flag_clear(&search->cutoff.busy);
    search->cutoff.variable_count = variable_count;
    search->cutoff.witness = calloc((size_t)variable_count + 1, sizeof *search->cutoff.witness);
    if (search->cutoff.witness)
        return search;
    free(search);
    return NULL;
}

static bool clip(tmgo_box *box, const tmgo_problem *problem)
{
    for (int i = 0; i < problem->variable_count; i++) {
        box->x[i] = (tmgo_interval){fmax(box->x[i].lo, problem->outer[i].lo), fmin(box->x[i].hi, problem->outer[i].hi)};
        if (box->x[i].lo > box->x[i].hi)
            return false;
    }
    return true;
}

/* A saved box may reach beyond the box that this version searches. No feasible point lies out there. */
static void list_piles(tmgo_search *search)
{
    size_t size = tmgo_box_size(search->problem->variable_count);
    while (search->piles) {
        tmgo_pile *pile = search->piles;
        for (size_t i = 0; i < pile->count; i++)
            if (clip(tmgo_box_at(pile->boxes, i, size), search->problem))
                tmgo_search_take(search, tmgo_box_at(pile->boxes, i, size), 1);
        search->piles = pile->next;
        free(pile);
    }
}

void tmgo_search_set_memory(tmgo_search *search, size_t memory)
{
    size_t for_lists = (memory > 2 * OTHER_MEMORY ? memory - OTHER_MEMORY : memory / 8) / 10 * 8;
    search->worker_memory = for_lists / (size_t)search->worker_count;
    for (int i = 0; i < search->started; i++)
        search->workers[i]->heap_limit = search->worker_memory / tmgo_box_list_bytes_per_box(&search->workers[i]->list);
}

static bool staff(tmgo_search *search, const tmgo_problem *problem, const tmgo_options *options, int worker_count,
                  size_t memory)
{
    size_t n = (size_t)problem->variable_count;
    search->problem = problem;
    search->options = options;
    search->worker_count = worker_count;
    tmgo_search_set_memory(search, memory);
    search->workers = calloc((size_t)worker_count, sizeof *search->workers);
    search->region = calloc(n + 1, sizeof *search->region);
    if (!search->workers || !search->region)
        return false;
    memcpy(search->region, problem->outer, n * sizeof *search->region);
    return tmgo_search_start_worker(search);
}

tmgo_search *tmgo_search_new(const tmgo_problem *problem, const tmgo_options *options, int worker_count, size_t memory)
{
    tmgo_search *saved = options->roster ? tmgo_roster_claim(options->roster, problem) : NULL;
    tmgo_search *search = saved ? saved : tmgo_search_new_empty(problem->variable_count);
    if (!search || !staff(search, problem, options, worker_count, memory)) {
        tmgo_search_free(search);
        return NULL;
    }
    tmgo_worker *first = search->workers[0];
    tmgo_search_raise_lower(search, first->kernel->root_bound(first->stepper));
    if (saved)
        list_piles(search);
    else
        tmgo_worker_add_root(first, search->proved_lower);
    if (!saved && options->roster && problem == options->roster->whole)
        tmgo_roster_enrol(options->roster, search);
    tmgo_scout_start(first->scout);
    return search;
}

void tmgo_search_free(tmgo_search *search)
{
    if (!search)
        return;
    /* The roster keeps the search, whose floors must then stand for its boxes. */
    if (search->enrolled) {
        tmgo_standing standing = tmgo_search_standing(search);
        standing.dropped = fmin(standing.dropped, standing.least);
        tmgo_search_learn(search, &standing, NULL);
    }
    for (; search->started > 0; search->started--)
        tmgo_worker_free(search->workers[search->started - 1]);
    tmgo_search_forget_boxes(search);
    free(search->workers);
    free(search->region);
    search->workers = NULL;
    search->region = NULL;
    search->problem = NULL;
    search->options = NULL;
    if (search->enrolled)
        return;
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
    double end = *cost + state->cost;
    if (!tmgo_worker_step(worker))
        return;
    while (*cost < end && !atomic_load_explicit(&state->over, memory_order_relaxed) &&
           (state->deadline == INFINITY || tmgo_now() < state->deadline) && tmgo_worker_step(worker))
        continue;
    atomic_store_explicit(&state->over, true, memory_order_relaxed);
}

static double threshold_of(const tmgo_search *search)
{
    return tmgo_threshold(search->options, tmgo_cutoff_value(&search->cutoff));
}

/* A process without boxes hunts for better points until a meeting brings it some. */
static void breed(void *context, size_t item, int thread)
{
    (void)thread;
    tmgo_search *search = context;
    tmgo_worker *worker = search->workers[item];
    tmgo_step_refresh_threshold(&worker->context);
    tmgo_scout_breed(worker->scout, search->region);
}

void tmgo_search_round(tmgo_search *search, const tmgo_workers *workers, double cost, double deadline)
{
    round_state state = {search, cost, deadline, false};
    int started = tmgo_search_balance(search, tmgo_workers_count(workers));
    if (search->shared && tmgo_search_waiting(search) == 0) {
        double start = tmgo_now();
        tmgo_workers_run(workers, (size_t)started, breed, search);
        search->idle_seconds += tmgo_now() - start;
    } else {
        tmgo_workers_run(workers, (size_t)started, work, &state);
    }
    if (search->options->roster && !search->enrolled && tmgo_search_counts(search).cost >= ENROLMENT_COST)
        tmgo_roster_enrol(search->options->roster, search);
    tmgo_search_raise_lower(search, tmgo_search_least(search));
    if (!(tmgo_search_aside(search).stuck_lower < threshold_of(search)))
        search->give_up_cost = INFINITY;
    else if (search->give_up_cost == INFINITY)
        search->give_up_cost = 2 * tmgo_search_counts(search).cost + STUCK_ALLOWANCE;
}

double tmgo_search_least(const tmgo_search *search)
{
    if (search->shared)
        return search->proved_lower;
    tmgo_standing standing = tmgo_search_standing(search);
    return tmgo_standing_floor(&standing);
}

static const char *why_stalled(const tmgo_search *search, tmgo_aside aside)
{
    if (aside.lower < aside.stuck_lower)
        return "the boxes that are left are narrower than the least width";
    if (!search->cutoff.found)
        return "no point could be proved feasible with a finite value";
    if (aside.stuck_lower == -INFINITY)
        return "the objective seems unbounded, or a singularity or an overflow hides its bound";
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
    if ((search->shared || tmgo_search_waiting(search) > 0) && tmgo_search_counts(search).cost < search->give_up_cost)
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
