/* Finds the sums that cancel, by their values at a few points, and replaces each by its expansion. */
#include <math.h>
#include <stdlib.h>

#include "base/arena.h"
#include "base/clock.h"
#include "interval/mpfr_scope.h"
#include "model/estimate.h"
#include "model/polynomial.h"
#include "model/precise.h"
#include "model/rewrite.h"
#include "model/rewrite_pass.h"

enum { PROBES = 5, SEARCH_STEPS = 256, MOST_ATTEMPTS = 32, WORK_FOR_A_NODE = 60000, TERMS_FOR_A_NODE = 200 };

static const double heavy_cancellation = 64; /* summands over their sum, at every probe */
static const double least_gain = 16;         /* the size before cancelling over that after */

typedef struct canceller {
    tmgo_graph *graph;
    const tmgo_walk *walk;
    const tmgo_interval *box;
    int variable_count;
    tmgo_estimate_search search;
    double *points; /* PROBES, and one more for the search */
    double *values, *gross;
    int *votes; /* the probes at which a node cancelled; negative once it did not */
    int *image;
    bool *needed;
    double budget; /* for one sum, as an error of the root */
    int64_t work_left;
    double deadline;
} canceller;

/* A large graph's expansion costs more than the search, and each digit doubles that. So it gets more of the tolerance.
 */
static bool is_large(const canceller *c)
{
    return c->walk->count >= 5000;
}

static double *point_at(const canceller *c, int index)
{
    return c->points + (size_t)index * (size_t)c->variable_count;
}

static double evaluate(const canceller *c, const double *point)
{
    tmgo_estimate_walk(c->values, 0, c->graph, c->walk, point);
    return c->values[c->walk->count - 1];
}

/* Returns how many sums may still cancel. A probe at which a sum is undefined says nothing of it. */
static int probe(canceller *c, const double *point)
{
    const int *place = c->walk->place;
    int candidates = 0;
    evaluate(c, point);
    for (int i = 0; i < c->walk->count; i++) {
        tmgo_node node = c->graph->nodes[c->walk->nodes[i]];
        c->gross[i] = fabs(c->values[i]);
        if (node.op == TMGO_OP_NEG) {
            c->gross[i] = c->gross[place[node.a]];
        } else if (node.op == TMGO_OP_MUL && tmgo_graph_constant(c->graph, node.a)) {
            c->gross[i] = c->gross[place[node.a]] * c->gross[place[node.b]];
        } else if (tmgo_node_is_sum(node)) {
            c->gross[i] = c->gross[place[node.a]] + c->gross[place[node.b]];
            if (c->votes[i] >= 0 && isfinite(c->gross[i]))
                c->votes[i] = c->gross[i] > heavy_cancellation * fabs(c->values[i]) ? c->votes[i] + 1 : -1;
            candidates += c->votes[i] >= 0;
        }
    }
    return candidates;
}

static bool cancels(const canceller *c, int place)
{
    return c->votes[place] >= 2;
}

/* The outermost sums that cancel; they hide those within them. */
static int count_targets(const canceller *c)
{
    int count = 0;
    c->needed[c->walk->count - 1] = true;
    for (int i = c->walk->count - 1; i >= 0; i--) {
        tmgo_node node = c->graph->nodes[c->walk->nodes[i]];
        count += c->needed[i] && cancels(c, i);
        if (c->needed[i] && !cancels(c, i) && node.a != TMGO_NO_NODE)
            c->needed[c->walk->place[node.a]] = c->needed[c->walk->place[node.b == TMGO_NO_NODE ? node.a : node.b]] =
                true;
    }
    return count;
}

/* Moves the first probe to a low point, and guesses |minimum| from below: a negative value proves that much. */
static double minimum_scale(canceller *c, int root, tmgo_interval *scratch)
{
    double *best = point_at(c, 0);
    tmgo_estimate_minimum(best, &c->search, SEARCH_STEPS);
    for (int i = 0; i < c->variable_count; i++)
        scratch[i] = (tmgo_interval){best[i], best[i]};
    tmgo_interval value;
    tmgo_regularity regularity;
    if (!tmgo_precise_range(&value, &regularity, c->graph, root, scratch, 128) || regularity < TMGO_DEFINED ||
        !isfinite(value.hi))
        return 0;
    return value.hi < 0 ? -value.hi : 0x1p-20 * value.hi;
}

/* The root's change for a unit change of one node; infinite if a change as large as its value leaves the domain. */
static double sensitivity(const canceller *c, int place)
{
    double largest = 0x1p-100;
    for (int k = 0; k < PROBES; k++) {
        double before = evaluate(c, point_at(c, k)), value = c->values[place];
        double step = fmax(0.5 * fabs(value), 0x1p-50 * c->gross[place]);
        for (int side = -1; side <= 1 && isfinite(before); side += 2) {
            c->values[place] = value + side * step;
            tmgo_estimate_walk(c->values, place + 1, c->graph, c->walk, point_at(c, k));
            double change = fabs(c->values[c->walk->count - 1] - before) + 0x1p-52 * fabs(before);
            largest = isnan(change) ? INFINITY : fmax(largest, change / step);
        }
    }
    return largest;
}

/* TMGO_NO_NODE if the expansion is too costly, too loose or no better. */
static int expand_sum(canceller *c, int node, double allowance)
{
    tmgo_poly_ring *ring = calloc(1, sizeof *ring);
    if (!ring)
        return TMGO_NO_NODE;
    ring->work_left = c->work_left;
    ring->deadline = c->deadline;
    tmgo_expansion expansion = tmgo_poly_expand(ring, c->graph, node, c->box, allowance * (is_large(c) ? 0.75 : 0.33));
    tmgo_poly *a = expansion.polynomial;
    if (a)
        a = tmgo_poly_to_harmonics(ring, a, fmax(allowance - a->remainder - 0x1p-53 * a->size_from[0], 0) * 0.99);
    int result = TMGO_NO_NODE;
    if (a && a->remainder <= allowance + 0x1p-50 * a->size_from[0] &&
        least_gain * a->size_from[0] <= expansion.uncancelled && a->count / TERMS_FOR_A_NODE <= c->walk->count)
        result = tmgo_graph_add(c->graph, expansion.guard, tmgo_poly_plan(c->graph, ring, a));
    c->work_left = ring->work_left;
    free(a);
    tmgo_poly_ring_clear(ring);
    free(ring);
    return result;
}

static int size_of(const tmgo_graph *graph, int node)
{
    tmgo_walk walk = {0};
    int size = tmgo_walk_from(&walk, graph, &node, 1) ? walk.count : 0;
    tmgo_walk_clear(&walk);
    return size;
}

static bool is_root(const tmgo_graph *graph, int node)
{
    return tmgo_node_is_function(graph->nodes[node], TMGO_FN_SQRT);
}

/* sqrt(A) - r = D / (sqrt(r^2 + D) + r) for r > 0, where D = A - r^2. r is the cheaper of two roots, or a constant. */
static int expand_roots(canceller *c, tmgo_node difference, double allowance)
{
    tmgo_graph *graph = c->graph;
    bool swapped = size_of(graph, difference.a) < size_of(graph, difference.b); /* a constant is smaller than a root */
    int kept = swapped ? difference.a : difference.b, other = swapped ? difference.b : difference.a;
    tmgo_interval range;
    tmgo_regularity regularity;
    if (!tmgo_precise_range(&range, &regularity, graph, kept, c->box, 64) || regularity < TMGO_DEFINED ||
        !(range.lo > 0))
        return TMGO_NO_NODE;
    int b = is_root(graph, kept) ? graph->nodes[kept].a : tmgo_graph_mul(graph, kept, kept);
    int d = expand_sum(c, tmgo_graph_sub(graph, graph->nodes[other].a, b), 2 * range.lo * allowance);
    if (d == TMGO_NO_NODE)
        return d;
    int sum = tmgo_graph_add(graph, tmgo_graph_function(graph, TMGO_FN_SQRT, tmgo_graph_add(graph, b, d)), kept);
    return tmgo_graph_div(graph, swapped ? tmgo_graph_neg(graph, d) : d, sum);
}

static bool subtracts_roots(const tmgo_graph *graph, tmgo_node node)
{
    if (node.op != TMGO_OP_SUB)
        return false;
    int roots = is_root(graph, node.a) + is_root(graph, node.b);
    return roots == 2 || (roots == 1 && (tmgo_rewrite_is_fixed(graph, node.a) || tmgo_rewrite_is_fixed(graph, node.b)));
}

static int replacement(canceller *c, int place)
{
    tmgo_node node = c->graph->nodes[c->walk->nodes[place]];
    double allowance = c->budget / sensitivity(c, place);
    if (!(allowance > 0))
        return TMGO_NO_NODE;
    int expanded = subtracts_roots(c->graph, node) ? expand_roots(c, node, allowance) : TMGO_NO_NODE;
    return expanded != TMGO_NO_NODE ? expanded : expand_sum(c, c->walk->nodes[place], allowance);
}

static int replace_targets(canceller *c)
{
    const int *place = c->walk->place;
    for (int i = 0, attempts = 0; i < c->walk->count; i++) {
        int id = c->walk->nodes[i], replaced = TMGO_NO_NODE;
        tmgo_node node = c->graph->nodes[id];
        if (c->needed[i] && cancels(c, i)) {
            replaced = attempts++ < MOST_ATTEMPTS ? replacement(c, i) : TMGO_NO_NODE;
        } else if (c->needed[i] && node.a != TMGO_NO_NODE) {
            int a = c->image[place[node.a]], b = node.b == TMGO_NO_NODE ? node.b : c->image[place[node.b]];
            if (a != node.a || b != node.b)
                replaced = tmgo_graph_apply(c->graph, node, a, b);
        }
        c->image[i] = replaced == TMGO_NO_NODE ? id : replaced;
    }
    return c->image[c->walk->count - 1];
}

static int cancel(canceller *c, tmgo_arena *arena, int root, double abs_tol, double rel_tol)
{
    int count = c->walk->count;
    c->points = TMGO_ARENA_NEW(arena, double, (size_t)(PROBES + 1) * (size_t)c->variable_count);
    c->values = TMGO_ARENA_NEW(arena, double, count);
    c->gross = TMGO_ARENA_NEW(arena, double, count);
    c->votes = TMGO_ARENA_NEW(arena, int, count);
    if (arena->failed)
        return root;
    c->search =
        (tmgo_estimate_search){c->graph, c->walk, c->box, c->variable_count, c->values, point_at(c, PROBES), {0}};
    for (int k = 0; k < PROBES; k++) {
        tmgo_estimate_draw(point_at(c, k), &c->search, NULL, 0);
        if (probe(c, point_at(c, k)) == 0)
            return root;
    }
    c->image = TMGO_ARENA_NEW(arena, int, count);
    c->needed = TMGO_ARENA_NEW(arena, bool, count);
    tmgo_interval *scratch = TMGO_ARENA_NEW(arena, tmgo_interval, c->variable_count);
    int targets = arena->failed ? 0 : count_targets(c);
    if (targets == 0)
        return root;
    tmgo_mpfr_scope scope = tmgo_mpfr_enter();
    /* The constants are radii, so the width is twice their sum. */
    c->budget = 0.5 * (is_large(c) ? 0.2 : 0.01) * fmax(abs_tol, rel_tol * minimum_scale(c, root, scratch)) / targets;
    c->work_left = (int64_t)WORK_FOR_A_NODE * count;
    root = replace_targets(c);
    tmgo_mpfr_leave(scope);
    return root;
}

int tmgo_rewrite_cancel(tmgo_graph *graph, int root, const tmgo_interval *box, int variable_count, double abs_tol,
                        double rel_tol, double time_limit, tmgo_walk *walk)
{
    if (root == TMGO_NO_NODE || graph->nodes[root].a == TMGO_NO_NODE)
        return root;
    tmgo_walk own = {0};
    tmgo_arena arena = {0};
    walk = walk ? walk : &own;
    canceller c = {.graph = graph, .walk = walk, .box = box, .variable_count = variable_count};
    c.deadline = tmgo_now() + time_limit;
    bool walked = tmgo_walk_from(walk, graph, &root, 1);
    if (walked)
        root = cancel(&c, &arena, root, abs_tol, rel_tol);
    if (!walked || arena.failed)
        root = tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    tmgo_arena_clear(&arena);
    tmgo_walk_clear(&own);
    return root;
}
