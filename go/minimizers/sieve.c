#include "go/minimizers/sieve.h"

#include "go/split.h"
#include "interval/arithmetic.h"

enum { BATCH = 64, FEWEST_BOXES = 4 * BATCH, MOST_BOXES = 1 << 14 };

static const size_t COVER_BYTES = (size_t)16 << 20, WAITING_BYTES = (size_t)256 << 20;

tmgo_options tmgo_sieve_options(const tmgo_options *options)
{
    tmgo_options strict = tmgo_options_default();
    strict.abs_tol = strict.rel_tol = 0;
    strict.keep_ties = true;
    strict.eq_tol = options->eq_tol;
    strict.order = options->order;
    strict.bounders = options->bounders;
    strict.seed = options->seed;
    return strict;
}

static size_t boxes_in(size_t bytes, size_t share, int n)
{
    size_t count = (bytes < share ? bytes : share) / tmgo_cover_box_size(n);
    return count > FEWEST_BOXES ? count : FEWEST_BOXES;
}

bool tmgo_sieve_init(tmgo_sieve *sieve, const tmgo_problem *problem, tmgo_budget *budget, unsigned bounders)
{
    int n = problem->variable_count;
    size_t memory = tmgo_options_memory(budget->options), most = boxes_in(COVER_BYTES, memory / 32, n);
    *sieve = (tmgo_sieve){.problem = problem,
                          .options = tmgo_sieve_options(budget->options),
                          .cutoff = {.variable_count = n},
                          .budget = budget,
                          .most_boxes = most < MOST_BOXES ? most : MOST_BOXES,
                          .most_waiting = 4 * boxes_in(WAITING_BYTES / 4, memory / 32, n)};
    sieve->options.bounders &= bounders;
    for (int k = 0; k < problem->graph.constant_count; k++)
        sieve->uncertain |= problem->graph.constants[k].uncertain;
    atomic_init(&sieve->cutoff.value, INFINITY);
    atomic_flag_clear(&sieve->cutoff.busy);
    sieve->cutoff.witness = TMGO_ARENA_NEW(&sieve->arena, tmgo_interval, n);
    sieve->trials = TMGO_ARENA_NEW(&sieve->arena, tmgo_trial, BATCH);
    sieve->order = TMGO_ARENA_NEW(&sieve->arena, tmgo_trial *, BATCH);
    for (int k = 0; sieve->trials && k < BATCH; k++)
        sieve->trials[k].slopes = TMGO_ARENA_NEW(&sieve->arena, double, n);
    if (!sieve->arena.failed)
        sieve->worker = tmgo_worker_new(problem, &sieve->options, &sieve->cutoff, 0, memory);
    return sieve->worker != NULL;
}

void tmgo_sieve_clear(tmgo_sieve *sieve)
{
    tmgo_worker_free(sieve->worker);
    tmgo_arena_clear(&sieve->arena);
}

bool tmgo_side_is_narrow(tmgo_interval side, double width)
{
    return vi_is_bounded(side) && vi_width_up(side) <= fmax(width, 0x1p-49 * vi_mag(side) + DBL_MIN);
}

bool tmgo_box_is_narrow(const tmgo_problem *problem, const tmgo_interval *box, double width)
{
    for (int i = 0; i < problem->variable_count; i++)
        if (problem->tape->nodes[i] != TMGO_NO_NODE && !tmgo_side_is_narrow(box[i], width))
            return false;
    return true;
}

typedef enum pass_kind { SETTLE, HALVE, DIVE } pass_kind;

typedef struct pass {
    pass_kind kind;
    double enough, width;
    size_t most;
    int levels; /* of cuts, in a pass that halves */
    bool has_cut;
    tmgo_cover kept;
} pass;

static void keep(pass *self, const tmgo_box *box)
{
    if (self->kind == SETTLE && self->kept.count >= self->most)
        tmgo_cover_coarsen(&self->kept);
    tmgo_cover_add(&self->kept, box);
}

static void list_copy(tmgo_sieve *sieve, pass *self, const tmgo_box *box)
{
    tmgo_box *copy = tmgo_box_copy(&sieve->worker->list, box);
    if (!copy || !tmgo_box_list_push_new(&sieve->worker->list, copy))
        self->kept.failed = true;
}

/* Passes on copies of the pieces, and leaves the box as it was. */
static void cut(tmgo_sieve *sieve, pass *self, tmgo_box *box, const double *slopes, int levels)
{
    tmgo_cut where = tmgo_choose_cut(sieve->problem, box->x, slopes, 0);
    if (where.variable < 0) {
        keep(self, box);
        return;
    }
    self->has_cut = true;
    tmgo_interval side = box->x[where.variable], halves[2] = {{side.lo, where.at}, {where.at, side.hi}};
    box->depth++;
    for (int half = 0; half < 2; half++) {
        box->x[where.variable] = halves[half];
        if (levels > 1)
            cut(sieve, self, box, slopes, levels - 1);
        else if (self->kind == HALVE)
            keep(self, box);
        else
            list_copy(sieve, self, box);
    }
    box->depth--;
    box->x[where.variable] = side;
}

static bool is_finished(const tmgo_sieve *sieve, const pass *self, const tmgo_trial *trial)
{
    if (self->kind == HALVE)
        return false;
    if (tmgo_box_is_narrow(sieve->problem, trial->box->x, self->width))
        return true;
    double enough = fmin(self->enough, tmgo_threshold(sieve->budget->options, tmgo_cutoff_value(&sieve->cutoff)));
    return self->kind == SETTLE && (trial->at_noise || trial->box->lower >= enough);
}

static int take_batch(tmgo_sieve *sieve)
{
    int count = 0;
    for (tmgo_box *box; count < BATCH && (box = tmgo_box_list_pop_newest(&sieve->worker->list)) != NULL; count++) {
        tmgo_trial *trial = sieve->order[count] = &sieve->trials[count];
        *trial = (tmgo_trial){.box = box, .slopes = trial->slopes, .shrink = 1};
        for (int i = 0; i < sieve->problem->variable_count; i++)
            trial->slopes[i] = 0;
    }
    return count;
}

/* Interval bounds may never remove a box that reaches infinity, so no region can wait for the proof of growth. */
static bool lies_beyond_growth(tmgo_worker *worker, tmgo_box *box)
{
    if (!worker->growth)
        return false;
    tmgo_growth_advance(worker->growth, true);
    return !tmgo_growth_narrow(worker->growth, box->x);
}

static void step(tmgo_sieve *sieve, pass *self)
{
    tmgo_worker *worker = sieve->worker;
    tmgo_step_refresh_threshold(&worker->context);
    int count = take_batch(sieve);
    worker->context.counts.boxes += (uint64_t)count;
    worker->kernel->bound(worker->stepper, sieve->order, count);
    if (worker->context.improved)
        tmgo_scout_follow(worker->scout, NULL);
    for (tmgo_trial *trial = sieve->trials + count; trial-- > sieve->trials;) {
        if (!trial->removed && !(trial->box->lower > worker->context.threshold) &&
            !lies_beyond_growth(worker, trial->box)) {
            if (is_finished(sieve, self, trial))
                keep(self, trial->box);
            else
                cut(sieve, self, trial->box, trial->slopes, self->levels);
        }
        tmgo_box_release(&worker->list, trial->box);
    }
    sieve->budget->boxes += (uint64_t)count;
    tmgo_budget_charge(sieve->budget, worker->context.counts.cost - sieve->charged);
    sieve->charged = worker->context.counts.cost;
}

/* False if it stopped early. The boxes that were still waiting are then kept as they are, except by a dive. */
static bool run(tmgo_sieve *sieve, pass *self, const tmgo_cover *cover)
{
    tmgo_box_list *list = &sieve->worker->list;
    self->kept = (tmgo_cover){.n = cover->n, .failed = cover->failed};
    for (size_t k = 0; k < cover->count; k++)
        list_copy(sieve, self, tmgo_cover_box(cover, k));
    while (tmgo_box_list_count(list) > 0 && !sieve->budget->spent && !self->kept.failed &&
           (self->kind != DIVE || self->kept.count < self->most)) {
        step(sieve, self);
        if (tmgo_box_list_count(list) > sieve->most_waiting)
            sieve->budget->spent = "the memory for locating ran out";
    }
    bool complete = tmgo_box_list_count(list) == 0;
    for (tmgo_box *box; (box = tmgo_box_list_pop_newest(list)) != NULL; tmgo_box_release(list, box))
        if (self->kind != DIVE)
            keep(self, box);
    return complete;
}

static void run_in_place(tmgo_sieve *sieve, pass *self, tmgo_cover *cover)
{
    run(sieve, self, cover);
    tmgo_cover_clear(cover);
    *cover = self->kept;
}

void tmgo_sieve_settle(tmgo_sieve *sieve, tmgo_cover *cover, double enough, double width)
{
    pass self = {SETTLE, .enough = enough, .width = width, .most = sieve->most_boxes, .levels = 1};
    run_in_place(sieve, &self, cover);
}

bool tmgo_sieve_halve(tmgo_sieve *sieve, tmgo_cover *cover)
{
    pass self = {HALVE, .levels = cover->count == 1 ? 3 : cover->count <= 8 ? 2 : 1};
    run_in_place(sieve, &self, cover);
    return self.has_cut;
}

bool tmgo_sieve_dive(tmgo_sieve *sieve, tmgo_cover *fine, const tmgo_cover *cover, double width, size_t most)
{
    pass self = {DIVE, .width = width, .most = most, .levels = 1};
    bool complete = run(sieve, &self, cover);
    *fine = self.kept;
    return complete;
}
