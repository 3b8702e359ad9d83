/* Between steps, the waiting pieces and the settled ones make up the box (lemma "the sum"). */
#include "go/integral/quadrature.h"

#include "go/integral/cut.h"
#include "go/integral/rule.h"
#include "go/integral/sum.h"

#include <stdlib.h>

enum { FEWEST_HALVES = 64, MOST_HALVES = 4096, UNBOUNDED_AT_ONCE = 16 };

/* In the integrand's counted operations. */
static const double STEP_COST = 4e7, THREAD_COST = 4e5, AFTERTHOUGHT_COST = 4e8;
/* Unbounded pieces go first, and the deepest of them, which soon shows whether a bound can be finite at all. */
static const double UNBOUNDED_PRIORITY = 0x1p1000;

typedef struct tally {
    tmgo_sum integral;
    double width; /* of the pieces with a bounded integral */
    bool some_doubtful, some_nowhere, some_elsewhere;
} tally;

struct tmgo_quadrature {
    const tmgo_integrand *integrand;
    const tmgo_options *options;
    const struct tmgo_rule_kernel *kernel;
    void **rules; /* [worker] */
    size_t lanes, step_size, most_waiting;
    tmgo_pieces waiting, cut, halves;
    int *pair_counts; /* for each piece that is being cut */
    tally settled, total;
    bool too_narrow; /* a piece was settled because it could not be cut */
    uint64_t bounded, next_sum;
    uint64_t last_box; /* 0 until a bound is infinite for good; then the other is refined until this count */
    tmgo_outcome outcome;
    const char *reason;
    tmgo_arena arena;
};

static void count_in(tally *sum, const tmgo_piece *piece)
{
    tmgo_sum_add(&sum->integral, piece->integral);
    if (vi_is_bounded(piece->integral))
        sum->width += piece->integral.hi - piece->integral.lo;
    sum->some_doubtful |= !piece->defined;
    sum->some_nowhere |= piece->nowhere;
    sum->some_elsewhere |= !piece->nowhere;
}

static double finite_size(tmgo_interval x)
{
    return fmax(isfinite(x.lo) ? fabs(x.lo) : 0, isfinite(x.hi) ? fabs(x.hi) : 0);
}

static double priority_of(const tmgo_quadrature *self, const tmgo_piece *piece)
{
    if (vi_is_bounded(piece->integral))
        return fmin(piece->integral.hi - piece->integral.lo, UNBOUNDED_PRIORITY / 2);
    if (!self->last_box)
        return UNBOUNDED_PRIORITY * (1 + piece->depth);
    return exp2(-0.5 * piece->depth); /* a guess at what its finite end has to gain */
}

/* There is room for it among the waiting. */
static void keep(tmgo_quadrature *self, tmgo_piece *piece, bool worth_cutting)
{
    piece->priority = priority_of(self, piece);
    bool negligible = piece->defined && vi_width_up(piece->integral) <= 0x1p-40 * self->options->abs_tol;
    if (worth_cutting && !negligible && piece->integral.lo < piece->integral.hi)
        tmgo_pieces_push(&self->waiting, piece);
    else
        count_in(&self->settled, piece);
}

static void bound_task(void *context, size_t item, int worker)
{
    tmgo_quadrature *self = context;
    self->kernel->apply(self->rules[worker], &self->halves, item * self->lanes);
}

static void bound_halves(tmgo_quadrature *self, const tmgo_workers *workers)
{
    size_t count = self->halves.count;
    bool worth_threads = (double)count * self->integrand->cost > THREAD_COST;
    tmgo_workers_run(worth_threads ? workers : NULL, (count + self->lanes - 1) / self->lanes, bound_task, self);
    self->bounded += count;
}

/* Takes the pieces that are nearly as wide as the widest, and more while lanes would go spare. */
static void cut_widest(tmgo_quadrature *self)
{
    double top = tmgo_piece_at(&self->waiting, 0)->priority;
    size_t most = top >= UNBOUNDED_PRIORITY ? UNBOUNDED_AT_ONCE : TMGO_MAX_LANES + self->waiting.count / 4;
    self->cut.count = self->halves.count = 0;
    while (self->waiting.count > 0 && self->cut.count < most && self->halves.count < self->step_size) {
        const tmgo_piece *piece = tmgo_piece_at(&self->waiting, 0);
        if (piece->priority < top / 16 && self->halves.count >= self->lanes)
            break;
        int pairs = tmgo_cut_piece(&self->halves, piece, self->integrand, self->options->min_width);
        if (pairs > 0) {
            self->pair_counts[self->cut.count] = pairs;
            tmgo_pieces_append(&self->cut, piece);
        } else {
            count_in(&self->settled, piece);
            self->too_narrow = true;
        }
        tmgo_pieces_pop(&self->waiting);
    }
}

static void keep_halves(tmgo_quadrature *self)
{
    size_t first = 0;
    for (size_t index = 0; index < self->cut.count; first += 2 * (size_t)self->pair_counts[index++]) {
        const tmgo_piece *piece = tmgo_piece_at(&self->cut, index);
        size_t best = tmgo_best_cut(&self->halves, first, self->pair_counts[index], piece, self->integrand);
        tmgo_piece *lower = tmgo_piece_at(&self->halves, best), *upper = tmgo_piece_at(&self->halves, best + 1);
        bool gained = vi_width_up(lower->integral) + vi_width_up(upper->integral) < 0.85 * vi_width_up(piece->integral);
        keep(self, lower, gained || !piece->noisy || !lower->noisy);
        keep(self, upper, gained || !piece->noisy || !upper->noisy);
    }
}

/* From now on an unbounded piece is no longer urgent. Pushing a heap's own pieces in turn never overwrites one that is
 * still to come. */
static void give_up_one_bound(tmgo_quadrature *self)
{
    self->last_box = self->bounded + 1 + (uint64_t)(AFTERTHOUGHT_COST / self->integrand->cost);
    size_t count = self->waiting.count;
    self->waiting.count = 0;
    for (size_t index = 0; index < count; index++) {
        self->halves.count = 0;
        keep(self, tmgo_pieces_append(&self->halves, tmgo_piece_at(&self->waiting, index)), true);
    }
}

static const char *reason_to_stall(const tmgo_quadrature *self)
{
    if (self->last_box)
        return self->integrand->unbounded_box ? "the box is unbounded, and no finite bound was found for its far part"
                                              : "the integrand seems unbounded";
    if (self->integrand->uncertain)
        return "the interval constants, or rounding, leave a wider gap than the tolerance";
    return self->too_narrow ? "the tolerance needs pieces narrower than the least width"
                            : "the tolerance is below the rounding errors";
}

static void end(tmgo_quadrature *self, tmgo_outcome outcome, const char *reason)
{
    self->outcome = outcome;
    self->reason = reason;
}

void tmgo_quadrature_add_up(tmgo_quadrature *quadrature)
{
    double open = 0;
    quadrature->total = quadrature->settled;
    for (size_t index = 0; index < quadrature->waiting.count; index++) {
        count_in(&quadrature->total, tmgo_piece_at(&quadrature->waiting, index));
        open += tmgo_piece_at(&quadrature->waiting, index)->priority;
    }
    quadrature->next_sum = quadrature->bounded + quadrature->waiting.count / 8;

    tmgo_interval bounds = tmgo_sum_value(&quadrature->total.integral),
                  settled = tmgo_sum_value(&quadrature->settled.integral);
    double tolerance = fmax(quadrature->options->abs_tol, quadrature->options->rel_tol * finite_size(bounds));
    bool out_of_reach = quadrature->settled.width > tolerance && open < quadrature->settled.width / 4;
    bool nothing_finite = !isfinite(settled.lo) && !isfinite(settled.hi);
    bool finite_end_done =
        quadrature->last_box && (nothing_finite || open <= tolerance || quadrature->bounded >= quadrature->last_box);
    if (!quadrature->total.some_elsewhere)
        end(quadrature, TMGO_STALLED, "the integrand is undefined on all of the box");
    else if (tmgo_gap_is_closed(quadrature->options, bounds.lo, bounds.hi))
        end(quadrature, TMGO_OPTIMAL, NULL);
    else if (quadrature->waiting.count == 0 || out_of_reach || finite_end_done)
        end(quadrature, TMGO_STALLED, reason_to_stall(quadrature));
}

tmgo_outcome tmgo_quadrature_step(tmgo_quadrature *quadrature, const tmgo_workers *workers)
{
    if (quadrature->outcome != TMGO_RUNNING)
        return quadrature->outcome;
    if (quadrature->waiting.count > quadrature->most_waiting ||
        !tmgo_pieces_reserve(&quadrature->waiting, quadrature->step_size)) {
        end(quadrature, TMGO_LIMIT, "the memory limit was reached");
        tmgo_quadrature_add_up(quadrature);
        return quadrature->outcome;
    }
    cut_widest(quadrature);
    bound_halves(quadrature, workers);
    keep_halves(quadrature);
    if (!quadrature->last_box && !vi_is_bounded(tmgo_sum_value(&quadrature->settled.integral)))
        give_up_one_bound(quadrature);
    if (quadrature->bounded >= quadrature->next_sum || quadrature->waiting.count == 0)
        tmgo_quadrature_add_up(quadrature);
    return quadrature->outcome;
}

static bool allocate(tmgo_quadrature *self, int worker_count)
{
    const tmgo_integrand *integrand = self->integrand;
    self->rules = TMGO_ARENA_NEW(&self->arena, void *, worker_count);
    self->pair_counts = TMGO_ARENA_NEW(&self->arena, int, self->step_size);
    if (self->arena.failed)
        return false;
    for (int worker = 0; worker < worker_count; worker++) {
        self->rules[worker] = self->kernel->new_rule(&self->arena, integrand);
        if (!self->rules[worker])
            return false;
    }
    self->waiting = self->cut = self->halves = tmgo_pieces_of(integrand->dimension);
    size_t memory = tmgo_options_memory(self->options);
    /* An array that doubles may hold twice what it needs. */
    self->most_waiting = (memory > self->arena.bytes ? memory - self->arena.bytes : 0) / 2 / self->waiting.piece_size;
    return tmgo_pieces_reserve(&self->waiting, 1) && tmgo_pieces_reserve(&self->cut, self->step_size) &&
           tmgo_pieces_reserve(&self->halves, self->step_size + 2 * (size_t)integrand->dimension);
}

tmgo_quadrature *tmgo_quadrature_new(const tmgo_integrand *integrand, const tmgo_options *options, int worker_count)
{
    tmgo_quadrature *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    double share = fmin(fmax(STEP_COST / integrand->cost, FEWEST_HALVES), MOST_HALVES);
    *self = (tmgo_quadrature){.integrand = integrand,
                              .options = options,
                              .kernel = TMGO_FOR_KERNEL(integrand->kernel, tmgo_rule_kernel),
                              .lanes = (size_t)tmgo_kernel_lanes(integrand->kernel),
                              .step_size = 2 * (size_t)(share / 2) * (size_t)((worker_count + 3) / 4),
                              .outcome = TMGO_RUNNING};
    if (!allocate(self, worker_count)) {
        tmgo_quadrature_free(self);
        return NULL;
    }
    tmgo_piece *box = tmgo_piece_at(&self->halves, self->halves.count++);
    box->depth = 0;
    for (int i = 0; i < integrand->dimension; i++)
        box->sides[i] = integrand->outward[i];
    bound_halves(self, NULL);
    keep(self, box, true);
    tmgo_quadrature_add_up(self);
    return self;
}

void tmgo_quadrature_free(tmgo_quadrature *quadrature)
{
    if (!quadrature)
        return;
    tmgo_pieces_clear(&quadrature->waiting);
    tmgo_pieces_clear(&quadrature->cut);
    tmgo_pieces_clear(&quadrature->halves);
    tmgo_arena_clear(&quadrature->arena);
    free(quadrature);
}

void tmgo_quadrature_report(const tmgo_quadrature *quadrature, tmgo_result *result, tmgo_coverage *coverage)
{
    result->outcome = quadrature->outcome;
    result->reason = quadrature->reason;
    result->minimum = tmgo_sum_value(&quadrature->total.integral);
    result->counts.boxes = quadrature->bounded;
    result->waiting = quadrature->waiting.count;
    result->kernel = quadrature->integrand->kernel;
    *coverage = quadrature->total.some_nowhere    ? TMGO_COVERS_PART
                : quadrature->total.some_doubtful ? TMGO_COVERS_UNKNOWN
                                                  : TMGO_COVERS_BOX;
}
