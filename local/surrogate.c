/* The iteration of manifold mapping, after Echeverria's "Two new variants of the manifold-mapping technique". */
#include "local/surrogate.h"

#include "local/dense.h"

/* In tolerances: the length of a probe, and how near a neighbour must be for its slope to be believed at the end. */
static const double PROBE = 3, NEAR = 30;
static const double FARTHEST_NEIGHBOUR = 10; /* in sides */

typedef struct iteration {
    tmgo_mapping *mapping;
    double radius, damping;
    int revisits; /* steps since a point was new */
    bool spent;
    double *move, *points, *fine, *coarse, *values;
} iteration;

/* The fine outputs less the target, and then the cheap constraints. */
static void fine_values(const tmgo_mapping *mapping, double *values, int index)
{
    const double *results = tmgo_point_table_results(&mapping->seen, index);
    dense_copy(mapping->coarse_count, values, results + mapping->fine_count);
    dense_copy(mapping->fine_count, values, results);
    dense_subtract(mapping->settings->responses, values, values, mapping->settings->target);
}

static tmgo_standing standing_of(const iteration *it, int index)
{
    const tmgo_mapping *mapping = it->mapping;
    if (index < 0 || !dense_is_finite(mapping->seen.outputs, tmgo_point_table_results(&mapping->seen, index)))
        return (tmgo_standing){INFINITY, INFINITY};
    fine_values(mapping, it->values, index);
    return tmgo_mapping_standing(mapping, it->values);
}

static bool is_over(const iteration *it)
{
    return it->spent || tmgo_mapping_is_done(it->mapping);
}

/* Evaluates both models at those of it->points that are new, within the budget. Returns how many were. */
static int evaluate(iteration *it, int count)
{
    tmgo_mapping *mapping = it->mapping;
    tmgo_point_table *seen = &mapping->seen;
    int first = seen->count;
    for (const double *point = it->points; count-- > 0 && !is_over(it); point += mapping->size) {
        if (tmgo_point_table_find(seen, point) >= 0)
            continue;
        it->spent = seen->count >= mapping->settings->budget;
        if (!it->spent && tmgo_point_table_add(seen, point) < 0)
            mapping->status = tmgo_fail_memory(mapping->error);
    }
    int added = seen->count - first;
    if (added == 0)
        return 0;
    tmgo_mapping_run_coarse(mapping, it->coarse, tmgo_point_table_point(seen, first), added);
    dense_fill(added * mapping->fine_count, it->fine, NAN);
    if (!tmgo_mapping_is_done(mapping))
        mapping->stopped = mapping->fine(mapping->fine_context, it->fine, tmgo_point_table_point(seen, first), added);
    for (int k = 0; k < added; k++) {
        double *results = tmgo_point_table_results(seen, first + k);
        dense_copy(mapping->fine_count, results, it->fine + k * mapping->fine_count);
        dense_copy(mapping->coarse_count, results + mapping->fine_count, it->coarse + k * mapping->coarse_count);
    }
    return added;
}

/* Returns the index of the point, or -1 if the search ended first. */
static int evaluate_move(iteration *it)
{
    tmgo_mapping_point_at(it->mapping, it->points, it->move);
    it->revisits = evaluate(it, 1) ? 0 : it->revisits + 1;
    return tmgo_point_table_find(&it->mapping->seen, it->points);
}

static void centre_on(iteration *it, int index)
{
    tmgo_mapping *mapping = it->mapping;
    mapping->current = index;
    dense_copy(mapping->size, mapping->centre, tmgo_point_table_point(&mapping->seen, index));
    dense_copy(mapping->fine_count, mapping->centre_coarse,
               tmgo_point_table_results(&mapping->seen, index) + mapping->fine_count);
    fine_values(mapping, mapping->base, index);
}

/* Starts at the coarse optimum. Where the fine model fails there, it retreats towards the given start. */
static bool begin(iteration *it)
{
    static const double shares[] = {1, 0.9, 0.75, 0.5, 0};
    tmgo_mapping *mapping = it->mapping;
    dense_copy(mapping->size, mapping->centre, mapping->settings->start);
    dense_add(mapping->settings->responses, mapping->base, -1, mapping->settings->target);
    tmgo_mapping_measure_scales(mapping);
    tmgo_mapping_fit(mapping, 0);
    if (isinf(tmgo_mapping_solve(mapping, it->move, 1).misfit))
        return false;
    for (size_t k = 0; k < sizeof shares / sizeof *shares && mapping->current < 0 && !is_over(it); k++) {
        dense_scale(mapping->size, it->move, k ? shares[k] / shares[k - 1] : 1);
        int index = evaluate_move(it);
        if (isfinite(standing_of(it, index).misfit))
            centre_on(it, index);
    }
    return mapping->current >= 0;
}

/* A filter in place of a penalty: the latest other point that is as good in both misfit and violation, or -1. */
static int rival_of(const iteration *it, int index)
{
    tmgo_standing standing = standing_of(it, index);
    for (int k = it->mapping->seen.count - 1; k >= 0; k--) {
        tmgo_standing other = standing_of(it, k);
        if (k != index && other.misfit <= standing.misfit && other.violation <= standing.violation)
            return k;
    }
    return -1;
}

/* The free variable that lies farthest from the first `count` directions, or -1. Adds what is new in it to those. */
static int add_missing_axis(iteration *it, int count)
{
    tmgo_mapping *mapping = it->mapping;
    int n = mapping->size, best = -1;
    double longest = 1e-3;
    for (int i = 0; i < n && count < n; i++) {
        dense_fill(n, it->move, 0);
        it->move[i] = mapping->settings->lower[i] < mapping->settings->upper[i];
        double length = tmgo_mapping_project_out(mapping, it->move, count);
        if (length > longest) {
            longest = length;
            best = i;
            dense_copy(n, mapping->directions + count * n, it->move);
            dense_scale(n, mapping->directions + count * n, 1 / length);
        }
    }
    return best;
}

/* Slopes from distant or aligned points can hold the iteration at a wrong place. This looks `length` away in each
 * direction that has no neighbour within `reach`. False if there is no such direction. */
static bool probe(iteration *it, double length, double reach)
{
    tmgo_mapping *mapping = it->mapping;
    const tmgo_surrogate *settings = mapping->settings;
    int n = mapping->size, count = 0, first = mapping->seen.count;
    tmgo_mapping_choose_neighbours(mapping, reach);
    for (int axis = 0; (axis = add_missing_axis(it, mapping->neighbour_count + count)) >= 0; count++) {
        double *point = it->points + count * n;
        dense_fill(n, it->move, 0);
        bool upward = settings->upper[axis] - mapping->centre[axis] > mapping->centre[axis] - settings->lower[axis];
        it->move[axis] = upward ? length : -length;
        tmgo_mapping_point_at(mapping, point, it->move);
        if (tmgo_point_table_find(&mapping->seen, point) >= 0) { /* it failed there */
            it->move[axis] *= -1;
            tmgo_mapping_point_at(mapping, point, it->move);
        }
    }
    int added = evaluate(it, count);
    for (int index = first; index < first + added; index++)
        if (standing_of(it, index).violation == 0 && rival_of(it, index) < 0)
            centre_on(it, index);
    return added > 0;
}

/* After a step too short to take: whether anything is left to try. Unless the target is met, the optimum depends on
 * the fine slopes. */
static bool reconsider(iteration *it, tmgo_standing here)
{
    double tolerance = it->mapping->settings->tolerance;
    if (it->damping > 0) {
        it->damping = 0;
        return true;
    }
    if (here.violation == 0 && here.misfit <= tolerance * it->mapping->scales[0])
        return false;
    it->radius = larger(it->radius, NEAR * tolerance);
    return probe(it, PROBE * tolerance, NEAR * tolerance);
}

/* If the slopes were to blame, a smaller region alone would not help. */
static void reject_step(iteration *it, double length, bool failed)
{
    const tmgo_surrogate *settings = it->mapping->settings;
    double near = larger(0.1 * length, settings->tolerance);
    bool relearned = !failed && probe(it, near, 100 * near);
    it->radius = (relearned ? 0.5 : 0.3) * length;
    it->damping = settings->trust_region;
}

static void try_step(iteration *it, tmgo_standing here, tmgo_standing predicted)
{
    double length = dense_largest(it->mapping->size, it->move);
    int index = evaluate_move(it);
    tmgo_standing there = standing_of(it, index);
    bool guarded = it->mapping->settings->trust_region;
    int rival = rival_of(it, index);
    if (isinf(there.misfit) || (guarded && (it->revisits > 0 || rival >= 0))) {
        /* The way back to the constraints is barred by a point that is nearer to them already. */
        if (isfinite(there.misfit) && rival >= 0 && standing_of(it, rival).violation < here.violation)
            centre_on(it, rival);
        reject_step(it, length, isinf(there.misfit));
        return;
    }
    centre_on(it, index);
    it->damping /= 2;
    bool poor = here.violation == 0 && here.misfit - there.misfit < 0.25 * (here.misfit - predicted.misfit);
    it->radius = guarded && poor ? 0.5 * length : larger(it->radius, 2 * length);
}

static tmgo_blackbox_outcome iterate(iteration *it)
{
    tmgo_mapping *mapping = it->mapping;
    const tmgo_surrogate *settings = mapping->settings;
    for (bool going = begin(it); going && !is_over(it);) {
        if (!settings->trust_region && it->revisits > mapping->seen.count)
            return TMGO_BLACKBOX_STALLED;
        tmgo_mapping_choose_neighbours(mapping, FARTHEST_NEIGHBOUR);
        /* Damping bends the slopes. Unless it fades with the region, short steps too would fail. */
        it->damping = smaller(it->damping, it->radius);
        tmgo_mapping_fit(mapping, it->damping);
        tmgo_standing here = standing_of(it, mapping->current);
        tmgo_standing predicted = tmgo_mapping_solve(mapping, it->move, it->radius);
        bool restores = here.violation > 0 && predicted.violation == 0;
        if (dense_largest(mapping->size, it->move) > (restores ? 1e-3 : 1) * settings->tolerance)
            try_step(it, here, predicted);
        else
            going = reconsider(it, here);
    }
    return mapping->stopped ? TMGO_BLACKBOX_STOPPED : it->spent ? TMGO_BLACKBOX_BUDGET : TMGO_BLACKBOX_SETTLED;
}

/* A violation within the tolerance is allowed, but priced, so that no point wins by its violation alone. */
static tmgo_standing final_standing(const iteration *it, int index)
{
    tmgo_standing standing = standing_of(it, index);
    if (standing.violation > it->mapping->settings->tolerance)
        return standing;
    return (tmgo_standing){standing.misfit + 100 * standing.violation * it->mapping->scales[0], 0};
}

static void keep_best(const iteration *it, tmgo_surrogate *result)
{
    const tmgo_mapping *mapping = it->mapping;
    tmgo_standing best = {INFINITY, INFINITY};
    for (int index = 0; index < mapping->seen.count; index++) {
        tmgo_standing standing = final_standing(it, index);
        if (standing.violation == best.violation ? standing.misfit >= best.misfit : standing.violation > best.violation)
            continue;
        best = standing;
        dense_copy(mapping->size, result->point, tmgo_point_table_point(&mapping->seen, index));
        dense_copy(mapping->fine_count, result->outputs, tmgo_point_table_results(&mapping->seen, index));
        result->value = standing_of(it, index).misfit;
    }
    result->feasible = best.violation == 0;
    result->evaluations = mapping->seen.count;
}

void tmgo_mapping_run(tmgo_mapping *mapping, tmgo_surrogate *result)
{
    size_t n = mapping->size, fine = mapping->fine_count, coarse = mapping->coarse_count;
    iteration it = {mapping, .radius = 1, .damping = mapping->settings->trust_region};
    const struct {
        double **array;
        size_t count;
    } arrays[] = {
        {&mapping->scales, coarse},
        {&mapping->centre, n},
        {&mapping->centre_coarse, fine},
        {&mapping->base, coarse},
        {&mapping->gain, fine * fine},
        {&mapping->tilt, fine * n},
        {&mapping->directions, n * n},
        {&it.move, n},
        {&it.points, n * n},
        {&it.fine, n * fine},
        {&it.coarse, n * coarse},
        {&it.values, coarse},
    };
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        *arrays[i].array = TMGO_ARENA_NEW(&mapping->arena, double, arrays[i].count);
    mapping->neighbours = TMGO_ARENA_NEW(&mapping->arena, int, n);
    if (mapping->arena.failed) {
        mapping->status = tmgo_fail_memory(mapping->error);
        return;
    }
    result->outcome = iterate(&it);
    keep_best(&it, result);
}
