#include "go/worker.h"

#include "base/random.h"
#include "go/split.h"

#include <math.h>
#include <stdlib.h>

/* Up to this many boxes the best goes first. Beyond, the heap would spill out of the cache, and most batches go depth
 * first. */
enum { SMALL_HEAP = 1 << 14, LARGE_HEAP = 1 << 20, GROUPS_PER_BATCH = 8 };

/* Limits, signals and meetings wait for the batch in hand, so batches that cost more than this are halved. */
static const double DEAR_BATCH = 1e8;

void tmgo_step_refresh_threshold(tmgo_step_context *context)
{
    double threshold = tmgo_threshold(context->options, tmgo_cutoff_value(context->cutoff));
    if (threshold < context->threshold)
        context->threshold = threshold;
}

static bool allocate(tmgo_worker *worker, int n, uint64_t seed)
{
    tmgo_arena *arena = &worker->list.arena;
    worker->context.best_point = TMGO_ARENA_NEW(arena, double, n);
    worker->trials = TMGO_ARENA_NEW(arena, tmgo_trial, worker->batch_limit);
    worker->order = TMGO_ARENA_NEW(arena, tmgo_trial *, worker->batch_limit);
    worker->stepper = worker->kernel->create(&worker->context);
    worker->scout = worker->stepper ? tmgo_scout_new(&worker->context, worker->stepper, seed) : NULL;
    worker->growth = tmgo_growth_new(&worker->context);
    return worker->scout && !arena->failed;
}

tmgo_worker *tmgo_worker_new(const tmgo_problem *problem, const tmgo_options *options, tmgo_cutoff *cutoff, int index,
                             size_t memory)
{
    /* Whole cache lines, so that no two workers share one. */
    tmgo_worker *worker = aligned_alloc(128, (sizeof *worker + 127) / 128 * 128);
    if (!worker)
        return NULL;
    int lanes = tmgo_kernel_lanes(problem->kernel);
    *worker = (tmgo_worker){.context = {problem, options, cutoff, .threshold = INFINITY},
                            .kernel = TMGO_FOR_KERNEL(problem->kernel, tmgo_step_kernel),
                            .aside = {.lower = INFINITY, .stuck_lower = INFINITY},
                            .lanes = lanes,
                            .batch_limit = problem->tape->cost > 1e6 ? lanes : GROUPS_PER_BATCH * lanes};
    worker->batch_size = worker->batch_limit;
    tmgo_box_list_init(&worker->list, problem->variable_count);
    worker->heap_limit = memory / tmgo_box_list_bytes_per_box(&worker->list);
    if (allocate(worker, problem->variable_count, tmgo_mix_bits(options->seed) + tmgo_mix_bits((uint64_t)index)))
        return worker;
    tmgo_worker_free(worker);
    return NULL;
}

void tmgo_worker_free(tmgo_worker *worker)
{
    if (!worker)
        return;
    tmgo_growth_free(worker->growth);
    tmgo_scout_free(worker->scout);
    worker->kernel->destroy(worker->stepper);
    tmgo_box_list_clear(&worker->list);
    free(worker);
}

static void count_aside(tmgo_worker *worker, double lower)
{
    worker->aside.lower = fmin(worker->aside.lower, lower);
    worker->aside.count++;
}

static void lose_to_memory(tmgo_worker *worker, double lower)
{
    count_aside(worker, lower);
    worker->aside.no_memory = true;
}

static void push(tmgo_worker *worker, tmgo_box *box, bool ranked)
{
    tmgo_box_list *list = &worker->list;
    if (ranked ? tmgo_box_list_push_ranked(list, box) : tmgo_box_list_push_new(list, box))
        return;
    lose_to_memory(worker, box->lower);
    tmgo_box_release(list, box);
}

void tmgo_worker_add(tmgo_worker *worker, const tmgo_box *box)
{
    tmgo_box *copy = tmgo_box_copy(&worker->list, box);
    if (copy)
        push(worker, copy, true);
    else
        lose_to_memory(worker, box->lower);
}

void tmgo_worker_add_root(tmgo_worker *worker, double lower)
{
    tmgo_box *root = tmgo_box_new(&worker->list);
    if (!root) {
        lose_to_memory(worker, lower);
        return;
    }
    *root = (tmgo_box){.lower = lower};
    for (int i = 0; i < worker->context.problem->variable_count; i++)
        root->x[i] = worker->context.problem->outer[i];
    push(worker, root, true);
}

static bool goes_best_first(tmgo_worker *worker)
{
    size_t count = worker->list.heap_count;
    worker->batches++;
    if (count >= worker->heap_limit)
        return false;
    if (count < SMALL_HEAP)
        return true;
    return worker->batches % (count < LARGE_HEAP ? 8 : 32) == 0;
}

static bool open_trial(tmgo_worker *worker, int place, tmgo_box *box)
{
    tmgo_trial *trial = &worker->trials[place];
    int n = worker->context.problem->variable_count;
    double *slopes = trial->slopes ? trial->slopes : TMGO_ARENA_NEW(&worker->list.arena, double, n);
    if (!slopes)
        return false;
    *trial = (tmgo_trial){.box = box, .slopes = slopes, .shrink = 1};
    for (int i = 0; i < n; i++)
        slopes[i] = 0;
    worker->order[place] = trial;
    return true;
}

/* A batch takes a small part of a short list, so that it stays close to best first. */
static int take_batch(tmgo_worker *worker, bool best_first)
{
    tmgo_box_list *list = &worker->list;
    tmgo_box_list_drop_heap_above(list, worker->context.threshold);
    size_t wanted = (tmgo_box_list_count(list) / (2 * (size_t)worker->lanes) + 1) * (size_t)worker->lanes;
    int count = 0;
    while (count < worker->batch_size && (size_t)count < wanted) {
        tmgo_box *box = best_first ? tmgo_box_list_pop_best(list) : tmgo_box_list_pop_newest(list);
        if (!box && !(box = best_first ? tmgo_box_list_pop_newest(list) : tmgo_box_list_pop_best(list)))
            break;
        if (box->lower > worker->context.threshold || (worker->growth && !tmgo_growth_narrow(worker->growth, box->x))) {
            tmgo_box_release(list, box);
        } else if (open_trial(worker, count, box)) {
            count++;
        } else {
            lose_to_memory(worker, box->lower);
            tmgo_box_release(list, box);
        }
    }
    return count;
}

/* A box that is stuck far out makes the proof of growth urgent. */
static bool is_too_far(tmgo_worker *worker, tmgo_box *box)
{
    if (!worker->growth)
        return false;
    tmgo_growth_advance(worker->growth, true);
    return !tmgo_growth_narrow(worker->growth, box->x);
}

static void set_aside(tmgo_worker *worker, const tmgo_trial *trial)
{
    tmgo_box *box = trial->box;
    if (is_too_far(worker, box)) {
        tmgo_box_release(&worker->list, box);
        return;
    }
    bool by_option = !trial->at_noise && worker->context.options->min_width > 0 &&
                     tmgo_choose_cut(worker->context.problem, box->x, trial->slopes, 0).variable >= 0;
    if (box->lower <= worker->aside.lower || worker->aside.count < 64)
        tmgo_scout_try_last(worker->scout, box->x);
    count_aside(worker, box->lower);
    if (!by_option && box->lower < worker->aside.stuck_lower) {
        worker->aside.stuck_lower = box->lower;
        worker->aside.at_noise = trial->at_noise;
    }
    if (!worker->worst_aside || box->lower < worker->worst_aside->lower) {
        box = worker->worst_aside;
        worker->worst_aside = trial->box;
    }
    if (box)
        tmgo_box_release(&worker->list, box);
}

/* Cuts the box `levels` times over, and lists the pieces. False if it cannot be cut at all. */
static bool split(tmgo_worker *worker, tmgo_box *box, const double *slopes, int levels, bool ranked)
{
    tmgo_cut cut = tmgo_choose_cut(worker->context.problem, box->x, slopes, worker->context.options->min_width);
    if (cut.variable < 0)
        return false;
    box->depth += box->depth < INT32_MAX;
    tmgo_box *halves[2] = {box, tmgo_box_copy(&worker->list, box)};
    if (!halves[1]) {
        lose_to_memory(worker, box->lower);
        tmgo_box_release(&worker->list, box);
        return true;
    }
    halves[0]->x[cut.variable].hi = halves[1]->x[cut.variable].lo = cut.at;
    for (int i = 0; i < 2; i++)
        if (levels == 1 || !split(worker, halves[i], slopes, levels - 1, ranked))
            push(worker, halves[i], ranked);
    return true;
}

/* Lanes that would stay empty cost nothing to fill. */
static int levels_to_fill_lanes(const tmgo_worker *worker, int survivors)
{
    int levels = 1;
    while (survivors > 0 &&
           tmgo_box_list_count(&worker->list) + ((size_t)survivors << (levels + 1)) <= (size_t)worker->lanes)
        levels++;
    return levels;
}

static const tmgo_box *release_removed(tmgo_worker *worker, int count, int *survivors)
{
    const tmgo_box *promising = NULL;
    *survivors = 0;
    for (int i = 0; i < count; i++) {
        tmgo_trial *trial = &worker->trials[i];
        if (trial->removed || trial->box->lower > worker->context.threshold) {
            tmgo_box_release(&worker->list, trial->box);
            continue;
        }
        worker->order[(*survivors)++] = trial;
        if (!promising || trial->box->promise < promising->promise)
            promising = trial->box;
    }
    return promising;
}

static void resize_batches(tmgo_worker *worker, double last_cost)
{
    if (last_cost > DEAR_BATCH && worker->batch_size > worker->lanes)
        worker->batch_size /= 2;
    else if (4 * last_cost < DEAR_BATCH && worker->batch_size < worker->batch_limit)
        worker->batch_size *= 2;
}

bool tmgo_worker_step(tmgo_worker *worker)
{
    tmgo_step_context *context = &worker->context;
    tmgo_step_refresh_threshold(context);
    if (worker->growth)
        tmgo_growth_advance(worker->growth, false);
    bool best_first = goes_best_first(worker);
    int count = take_batch(worker, best_first), survivors;
    if (count == 0)
        return false;
    context->counts.boxes += (uint64_t)count;
    double cost = context->counts.cost;
    worker->kernel->bound(worker->stepper, worker->order, count);
    resize_batches(worker, context->counts.cost - cost);
    const tmgo_box *promising = release_removed(worker, count, &survivors);
    if (promising || context->improved)
        tmgo_scout_follow(worker->scout, promising ? promising->x : NULL);
    int levels = levels_to_fill_lanes(worker, survivors);
    for (int i = survivors - 1; i >= 0; i--) {
        tmgo_trial *trial = worker->order[i];
        /* A box that shrank much deserves another try as it is. */
        if (!trial->at_noise && trial->shrink < 0.1 && levels == 1)
            push(worker, trial->box, best_first);
        else if (trial->at_noise || !split(worker, trial->box, trial->slopes, levels, best_first))
            set_aside(worker, trial);
    }
    return true;
}
