#include "go/minimizers/regions.h"

#include "base/array.h"
#include "interval/arithmetic.h"

#include <stdlib.h>

enum { FEW_BOXES = 256 };

static const double BEYOND_TOLERANCE = 1e-6;

/* A cluster that will not shrink may be called a continuum if it spans this share of a variable's scale. Rounding
 * errors alone blur a flat minimum by less. */
static const double CONTINUUM_SPAN = 1e-3;

static const char CROWDED[] = "too many boxes stay in it: the minimum is flat, or the bounds are weak there";
static const char NUMEROUS[] = "it seems to hold more minimizers than can be listed";

typedef struct finder {
    tmgo_regions *regions;
    tmgo_sieve *sieve;
    tmgo_newton *newton;
    double x_tol;
    tmgo_cover *waiting; /* clusters */
    size_t waiting_count, waiting_capacity, waiting_boxes;
    tmgo_interval *hull; /* of the cluster in work */
    double lower;
    bool failed;
} finder;

static double widest_side(const tmgo_problem *problem, const tmgo_interval *box)
{
    double widest = 0;
    for (int i = 0; i < problem->variable_count; i++)
        if (problem->tape->nodes[i] != TMGO_NO_NODE)
            widest = fmax(widest, box[i].hi - box[i].lo);
    return widest;
}

static bool is_point(const finder *self, const tmgo_interval *box)
{
    for (int i = 0; i < self->sieve->problem->variable_count; i++)
        if (!tmgo_side_is_narrow(box[i], self->x_tol))
            return false;
    return true;
}

static void add_region(finder *self, const tmgo_interval *box, tmgo_region region)
{
    tmgo_regions *regions = self->regions;
    region.n = self->sieve->problem->variable_count;
    region.box = tmgo_arena_copy(&regions->arena, box, (size_t)region.n, sizeof *box);
    region.lower = self->lower;
    if (is_point(self, box))
        region.kind = TMGO_REGION_POINT;
    if (region.box && TMGO_RESERVE(regions->items, regions->capacity, regions->count + 1))
        regions->items[regions->count++] = region;
    else
        self->failed = true;
}

/* On a tail of a variable's range, values tend to be equal only because they overflow, underflow or round away. */
static bool is_tail(const finder *self)
{
    for (int i = 0; i < self->sieve->problem->variable_count; i++)
        if (!vi_is_bounded(self->hull[i]) && vi_mig(self->hull[i]) > 1 + vi_mig(self->sieve->problem->outer[i]))
            return true;
    return false;
}

static void add_hull(finder *self, tmgo_region_kind kind, const char *reason)
{
    if (is_tail(self)) {
        kind = TMGO_REGION_WIDE;
        reason = "the region is unbounded, and the optimum may not be attained";
    }
    add_region(self, self->hull, (tmgo_region){.kind = kind, .reason = reason});
}

/* The hull can hold no global minimizer but the certified one, so that takes its place, unless it lies outside. */
static void add_certified(finder *self)
{
    const tmgo_certificate *certificate = tmgo_newton_certificate(self->newton);
    tmgo_cutoff_improve(&self->sieve->cutoff, certificate->value.hi, certificate->minimizer);
    for (int i = 0; i < self->sieve->problem->variable_count; i++)
        if (vi_is_empty(vi_intersect(certificate->minimizer[i], self->hull[i])))
            return;
    self->lower = fmax(self->lower, certificate->value.lo);
    const char *reason = is_point(self, certificate->minimizer) ? NULL : "rounding or an interval constant blurs it";
    add_region(self, certificate->minimizer, (tmgo_region){.kind = TMGO_REGION_WIDE, .unique = true, .reason = reason});
}

/* NULL if the hull is dealt with. */
static const char *certify(finder *self)
{
    if (!self->newton)
        return "it was not tested";
    double cost = 0;
    const char *failure = tmgo_newton_test(self->newton, self->hull, &cost);
    tmgo_budget_charge(self->sieve->budget, cost);
    if (!failure)
        add_certified(self);
    return failure;
}

static void add_waiting(finder *self, const tmgo_cover *cover, size_t first, size_t end)
{
    tmgo_cover cluster = {.n = cover->n};
    for (size_t k = first; k < end; k++)
        tmgo_cover_add(&cluster, tmgo_cover_box(cover, k));
    if (cluster.failed || !TMGO_RESERVE(self->waiting, self->waiting_capacity, self->waiting_count + 1)) {
        tmgo_cover_clear(&cluster);
        self->failed = true;
        return;
    }
    self->waiting[self->waiting_count++] = cluster;
    self->waiting_boxes += cluster.count;
}

/* Whether the cover has fallen apart, and so is dealt with. */
static bool separate(finder *self, tmgo_cover *cover)
{
    size_t *ends, clusters = tmgo_cover_cluster(&ends, cover, self->x_tol);
    if (clusters > 1 && self->regions->count + self->waiting_count + clusters > self->sieve->most_boxes / 2)
        add_hull(self, TMGO_REGION_WIDE, NUMEROUS);
    else
        for (size_t k = 0; clusters > 1 && k < clusters; k++)
            add_waiting(self, cover, k ? ends[k - 1] : 0, ends[k]);
    free(ends);
    return clusters != 1;
}

static bool spans_much(const finder *self)
{
    const tmgo_problem *problem = self->sieve->problem;
    for (int i = 0; i < problem->variable_count; i++) {
        tmgo_interval side = self->hull[i], outer = problem->outer[i];
        if (side.hi - side.lo > CONTINUUM_SPAN * fmin(outer.hi - outer.lo, fmax(1, vi_mig(side))))
            return true;
    }
    return false;
}

/* Depth first, isolated minimizers leave few fine boxes, and those replace the cover. If fine boxes keep coming, and
 * hang together, they follow a continuum. Returns whether the cover is dealt with. */
static bool dive(finder *self, tmgo_cover *cover)
{
    tmgo_sieve *sieve = self->sieve;
    tmgo_cover fine;
    double width = 1e-6 * fmin(1, widest_side(sieve->problem, self->hull));
    size_t most = sieve->most_boxes / 8;
    if (tmgo_sieve_dive(sieve, &fine, cover, width, most) && fine.count < most) {
        tmgo_cover_clear(cover);
        *cover = fine;
        return false;
    }
    size_t *ends, clusters = tmgo_cover_cluster(&ends, &fine, 4 * width);
    if (sieve->budget->spent)
        add_hull(self, TMGO_REGION_WIDE, sieve->budget->spent);
    else if (!(tmgo_cutoff_value(&sieve->cutoff) < INFINITY))
        add_hull(self, TMGO_REGION_WIDE, "no point is proved feasible, so no box can be shown to be worse");
    else if (sieve->uncertain)
        add_hull(self, TMGO_REGION_WIDE, "an interval constant blurs it, or the minimum is flat");
    else if (!spans_much(self))
        add_hull(self, TMGO_REGION_WIDE, CROWDED);
    else if (clusters > fine.count / 16)
        add_hull(self, TMGO_REGION_WIDE, NUMEROUS);
    else
        add_hull(self, TMGO_REGION_CONTINUUM, "no bound tells apart the values along a curve or a surface in it");
    self->failed |= fine.failed;
    free(ends);
    tmgo_cover_clear(&fine);
    return true;
}

/* The last word on a cluster that is narrow, or cannot be worked on any more. */
static void finish(finder *self, bool narrow)
{
    const char *failure = self->sieve->budget->spent && !narrow ? self->sieve->budget->spent : certify(self);
    if (failure && narrow && !is_point(self, self->hull))
        add_hull(self, TMGO_REGION_CONTINUUM, "the model does not depend on every variable");
    else if (failure)
        add_hull(self, TMGO_REGION_WIDE, failure);
}

static void refine(finder *self, tmgo_cover *cover)
{
    tmgo_sieve *sieve = self->sieve;
    double tested_width = INFINITY;
    for (bool can_cut = true, fresh = true; cover->count > 0 && !cover->failed; fresh = false) {
        self->lower = tmgo_cover_hull(self->hull, cover);
        if (self->lower > tmgo_cutoff_value(&sieve->cutoff) || separate(self, cover))
            return;
        double width = widest_side(sieve->problem, self->hull);
        bool narrow = tmgo_box_is_narrow(sieve->problem, self->hull, self->x_tol);
        /* While it is cheap, a narrow cluster goes on: it may yet be removed, or proved unique. */
        bool cheap = fresh || (cover->count <= FEW_BOXES && width > BEYOND_TOLERANCE * self->x_tol);
        if ((narrow && !cheap) || !can_cut || sieve->budget->spent) {
            finish(self, narrow);
            return;
        }
        if (width < 0.5 * tested_width) {
            tested_width = width;
            if (!certify(self))
                return;
        }
        size_t room = self->waiting_boxes < 3 * sieve->most_boxes ? sieve->most_boxes : sieve->most_boxes / 4;
        if (cover->count < room)
            can_cut = tmgo_sieve_halve(sieve, cover);
        else if (dive(self, cover))
            return;
    }
}

static int by_corner(const void *first, const void *second)
{
    const tmgo_region *a = first, *b = second;
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < a->n; i++) {
            /* Sides that hold the same number differ in their last digits, which should not decide. */
            double x = pass ? a->box[i].lo : round(1e9 * vi_mid(a->box[i]));
            double y = pass ? b->box[i].lo : round(1e9 * vi_mid(b->box[i]));
            if (x != y)
                return x < y ? -1 : 1;
        }
    return 0;
}

bool tmgo_regions_find(tmgo_regions *regions, tmgo_sieve *sieve, tmgo_newton *newton, tmgo_cover *cover, double x_tol)
{
    finder self = {regions, sieve, newton, x_tol, .hull = TMGO_ARENA_NEW(&regions->arena, tmgo_interval, cover->n)};
    self.failed = !self.hull;
    for (;;) {
        if (!self.failed)
            refine(&self, cover);
        self.failed |= cover->failed;
        tmgo_cover_clear(cover);
        if (self.waiting_count == 0)
            break;
        *cover = self.waiting[--self.waiting_count];
        self.waiting_boxes -= cover->count;
    }
    free(self.waiting);
    size_t kept = 0;
    for (size_t k = 0; k < regions->count; k++)
        if (!(regions->items[k].lower > tmgo_cutoff_value(&sieve->cutoff)))
            regions->items[kept++] = regions->items[k];
    regions->count = kept;
    if (kept > 1)
        qsort(regions->items, kept, sizeof *regions->items, by_corner);
    return !self.failed;
}

void tmgo_regions_clear(tmgo_regions *regions)
{
    free(regions->items);
    tmgo_arena_clear(&regions->arena);
    *regions = (tmgo_regions){0};
}
