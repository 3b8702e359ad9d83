/* Dynamic programming over cells, as a method: rounds of bounding the new tuples, passing messages up and down, and
 * refining. A round is a row of phases, and may be left between any two slices of one. */
#include "base/array.h"
#include "base/clock.h"
#include "go/structure/messages.h"
#include "go/structure/tuples.h"
#include "model/tape_intervals.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef enum phase { BOUND, UP, DOWN, CUT, PHASE_COUNT } phase;

/* Counted operations for each tuple, beside those of its form, for each cell in a pass, and for each table. */
static const double TUPLE_COSTS[PHASE_COUNT] = {120, 30, 70, 150}, CELL_COST = 40, TABLE_COST = 300;

/* Counted operations in a slice: the least that is worth waking the threads for, and the most for each of them. */
static const double WORTH_THREADS = 1e5, LONGEST_SLICE = 4e6;

/* The part of the cost that local searches may take. */
static const double POLISH_SHARE = 0.1;

/* A tuple that loses less than this part of its bag's share in the gap waits, unless they all do. */
static const double PATIENCE = 0.25;

/* The rounding errors of the passes, relative to the magnitudes that they handle. */
static const double NOISE = 0x1p-44;

enum { TUPLES_IN_JOB = 1024 };

typedef struct job {
    tmgo_table *table;
    int first, end; /* tuples */
} job;

typedef struct cells {
    tmgo_method method;
    const tmgo_setting *setting;
    const tmgo_tuples_kernel *kernel;
    tmgo_grid grid;
    void **scratch; /* for each worker */
    vtape_scratch whole;
    phase phase;
    job *jobs;
    size_t job_capacity, job_count, next_job;
    tmgo_refinement refinement;
    atomic_bool failed;
    double *point;
    unsigned rounds;
    double patience;
    double best_value, polish_cost;
} cells;

static void free_cells(tmgo_method *method)
{
    cells *c = (cells *)method;
    tmgo_grid_clear(&c->grid);
    free(c->jobs);
    free(c);
}

static bool add_job(cells *c, job added)
{
    if (!TMGO_RESERVE(c->jobs, c->job_capacity, c->job_count + 1))
        return false;
    c->jobs[c->job_count++] = added;
    return true;
}

static bool begin(cells *c, phase next)
{
    int count = c->grid.tree->count;
    bool listed = true;
    c->phase = next;
    c->job_count = c->next_job = 0;
    for (int i = 0; listed && i < count; i++) {
        tmgo_table *table = &c->grid.tables[next == DOWN ? count - 1 - i : i];
        if (next != BOUND)
            listed = add_job(c, (job){table, next == CUT ? table->first_new : 0, table->count});
        for (int first = table->first_new; next == BOUND && listed && first < table->count; first += TUPLES_IN_JOB)
            listed = add_job(
                c, (job){table, first, table->count - first < TUPLES_IN_JOB ? table->count : first + TUPLES_IN_JOB});
    }
    return listed;
}

static bool do_job(cells *c, job at, int worker)
{
    switch (c->phase) {
    case BOUND:
        c->kernel->bound(&c->grid, at.table, at.first, at.end, c->scratch[worker]);
        return true;
    case UP:
        return tmgo_pass_up(&c->grid, at.table);
    case DOWN:
        return tmgo_pass_down(&c->grid, at.table, &c->refinement) && tmgo_refine_cells(at.table);
    default:
        return tmgo_refine_tuples(&c->grid, at.table);
    }
}

static void run_job(void *context, size_t item, int worker)
{
    cells *c = context;
    if (!do_job(c, c->jobs[c->next_job + item], worker))
        atomic_store(&c->failed, true);
}

static double cost_of(const cells *c, job at)
{
    int count = at.end - at.first, lanes = tmgo_kernel_lanes(c->setting->problem->kernel);
    double corners = (1 << at.table->width) / 4.0, links = fmax(at.table->bag->child_count, 1);
    double cost = TABLE_COST + TUPLE_COSTS[c->phase] * count * corners * links;
    int batches = (count + lanes - 1) / lanes;
    if (c->phase == BOUND)
        return cost + at.table->form->planning_cost + batches * at.table->form->cost;
    return c->phase == CUT ? cost : cost + CELL_COST * corners * at.table->cell_count;
}

/* In a pass, only tables of one height may run together. */
static void run_slice(cells *c, const tmgo_workers *workers, double most)
{
    const job *first = &c->jobs[c->next_job];
    bool in_order = c->phase == UP || c->phase == DOWN;
    size_t count = 0, threads = (size_t)tmgo_workers_count(workers);
    double cost = 0;
    tmgo_bounder_counts *own = &c->method.counts.bounders[TMGO_BOUNDER_CELLS];
    for (; c->next_job + count < c->job_count && (cost < most || count < threads); count++) {
        if (in_order && first[count].table->bag->height != first->table->bag->height)
            break;
        cost += cost_of(c, first[count]);
        own->tried += c->phase == BOUND ? (uint64_t)(first[count].end - first[count].first) : 0;
    }
    bool together = cost >= WORTH_THREADS && own->cost >= 10 * WORTH_THREADS;
    tmgo_workers_run(together ? workers : NULL, count, run_job, c);
    c->next_job += count;
    own->cost += cost;
    c->method.counts.cost = own->cost;
    c->method.counts.boxes = own->tried;
}

/* The least value that the objective may have at the point, whatever its interval constants are. */
static double value_at_point(cells *c)
{
    const tmgo_tape *tape = c->setting->problem->tape;
    for (int i = 0; i < tape->variable_count; i++)
        c->whole.values[i] = vi_point(c->point[i]);
    c->method.counts.bounders[TMGO_BOUNDER_CELLS].cost += tape->cost;
    return vtape_forward(tape, &c->whole, false).defined ? c->whole.values[tape->outputs[0]].lo : INFINITY;
}

/* The best tuples lie in a minimizer's basin long before they are small, so a local search pays. */
static void suggest(cells *c, double value, bool last)
{
    tmgo_search *search = c->setting->search;
    bool affordable = c->polish_cost <= POLISH_SHARE * c->method.counts.cost - 100 * c->setting->problem->tape->cost;
    if (!last && !affordable && !(value < tmgo_search_bounds(search).hi))
        return;
    double before = tmgo_search_counts(search).cost;
    tmgo_search_suggest(search, c->point, last || affordable);
    c->polish_cost += tmgo_search_counts(search).cost - before;
}

/* Every point lies in the tuples or above a threshold, and the thresholds only fall. */
static tmgo_outcome conclude(cells *c)
{
    tmgo_search *search = c->setting->search;
    tmgo_refinement *refinement = &c->refinement;
    double bound = tmgo_grid_bound(&c->grid);
    tmgo_search_raise_lower(search, fmin(bound, refinement->threshold));
    if (tmgo_search_outcome(search, NULL) != TMGO_RUNNING)
        return TMGO_RUNNING;
    tmgo_setting_best_point(c->point, c->setting);
    double size = tmgo_grid_best_point(c->point, &c->grid, c->rounds++ % 3 == 2), value = value_at_point(c);
    bool last = value - bound <= fmax(NOISE * size, 0.01 * tmgo_setting_tolerance(c->setting, value));
    if (value < INFINITY)
        suggest(c, value, last);
    double cutoff = tmgo_search_bounds(search).hi;
    refinement->threshold = fmin(tmgo_threshold(c->setting->options, cutoff), refinement->threshold);
    c->best_value = fmin(value, c->best_value);
    double gap = fmin(cutoff, c->best_value) - bound;
    refinement->least_error = isfinite(gap) ? c->patience * gap / c->grid.tree->count : 0;
    c->method.reason = TMGO_REASON_ROUNDING;
    return last ? TMGO_STALLED : TMGO_RUNNING;
}

/* False if the cuts that were ordered do not fit in the memory, or there can be none. */
static bool approve_cuts(cells *c)
{
    uint64_t dropped = 0, kept = 0;
    c->method.waiting = 0;
    for (const tmgo_table *table = c->grid.tables; table < c->grid.tables + c->grid.tree->count; table++) {
        dropped += table->dropped;
        tmgo_search_raise_lower(c->setting->search, fmin(table->bound, c->refinement.threshold));
        kept += (uint64_t)table->count;
        c->method.waiting += (uint64_t)table->next_count;
    }
    c->method.counts.bounders[TMGO_BOUNDER_CELLS].removed = dropped;
    bool any = c->method.waiting > kept, hopeless = !any && c->patience == 0;
    c->patience = any ? PATIENCE : c->patience == PATIENCE ? PATIENCE / 1000 : 0;
    return !hopeless && tmgo_grid_bytes(&c->grid) <= c->setting->memory / 2;
}

static tmgo_outcome end_phase(cells *c)
{
    tmgo_outcome outcome = c->phase == UP ? conclude(c) : TMGO_RUNNING;
    if (c->phase == DOWN && !approve_cuts(c))
        return TMGO_LIMIT;
    return begin(c, (c->phase + 1) % PHASE_COUNT) ? outcome : TMGO_LIMIT;
}

/* The tables of a long sum take a while, so they too are made within the steps. */
static tmgo_outcome add_table(cells *c)
{
    double *cost = &c->method.counts.bounders[TMGO_BOUNDER_CELLS].cost;
    if (!tmgo_grid_add_table(&c->grid, cost))
        return TMGO_LIMIT;
    c->method.counts.cost = *cost;
    if (c->grid.ready_count < c->grid.tree->count)
        return TMGO_RUNNING;
    for (int i = 0; i < c->setting->worker_count; i++)
        c->scratch[i] = c->kernel->prepare(&c->grid);
    return !c->grid.arena.failed && begin(c, BOUND) ? TMGO_RUNNING : TMGO_LIMIT;
}

static tmgo_outcome step(tmgo_method *method, const tmgo_workers *workers, double cost, double deadline)
{
    cells *c = (cells *)method;
    int threads = tmgo_workers_count(workers);
    double end = method->counts.cost + cost * threads, next_look = method->counts.cost + WORTH_THREADS;
    tmgo_outcome outcome = TMGO_RUNNING;
    while (outcome == TMGO_RUNNING && method->counts.cost < end) {
        if (c->grid.ready_count < c->grid.tree->count) {
            outcome = add_table(c);
        } else if (c->next_job < c->job_count) {
            run_slice(c, workers, fmin(end - method->counts.cost, LONGEST_SLICE * threads));
            outcome = atomic_load(&c->failed) ? TMGO_LIMIT : TMGO_RUNNING;
        } else {
            outcome = end_phase(c);
            if (c->phase == DOWN && tmgo_search_outcome(c->setting->search, NULL) != TMGO_RUNNING)
                break;
        }
        if (method->counts.cost >= next_look) {
            if (tmgo_now() >= deadline)
                break;
            next_look = method->counts.cost + WORTH_THREADS;
        }
    }
    return outcome;
}

tmgo_method *tmgo_cells_new(const tmgo_setting *setting)
{
    cells *c = malloc(sizeof *c);
    if (!c)
        return NULL;
    *c = (cells){{.step = step, .free = free_cells},
                 setting,
                 TMGO_FOR_KERNEL(setting->problem->kernel, tmgo_tuples_kernel),
                 .refinement = {.threshold = INFINITY},
                 .best_value = INFINITY,
                 .patience = PATIENCE};
    if (tmgo_grid_init(&c->grid, setting)) {
        tmgo_arena *arena = &c->grid.arena;
        c->point = TMGO_ARENA_NEW(arena, double, setting->problem->variable_count);
        vtape_scratch_init(&c->whole, arena, setting->problem->tape->slot_count, 0);
        c->scratch = TMGO_ARENA_NEW(arena, void *, setting->worker_count);
        if (!arena->failed)
            return &c->method;
    }
    free_cells(&c->method);
    return NULL;
}
