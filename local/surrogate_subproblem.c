/* Optimizing the corrected coarse model: SQP from the centre, and from whatever a wider search finds. */
#include "local/surrogate.h"

#include "local/dense.h"

#include <tmgo/sqp.h>

static const double DIFFERENCE = 1e-5; /* of a side */
static const double PENALTY = 100;     /* on a violation, for the search that knows no constraints */

typedef struct subproblem {
    tmgo_mapping *mapping;
    tmgo_arena arena;
    tmgo_sqp *sqp;
    double unit;          /* of the misfit */
    double *least, *most; /* moves */
    double *values;       /* at the latest move */
    double *move, *points, *coarse, *above, *below;
} subproblem;

static tmgo_standing evaluate(subproblem *s, const double *move)
{
    tmgo_mapping_point_at(s->mapping, s->points, move);
    tmgo_mapping_run_coarse(s->mapping, s->coarse, s->points, 1);
    tmgo_mapping_correct(s->mapping, s->values, s->coarse, move);
    return tmgo_mapping_standing(s->mapping, s->values);
}

static int sqp_values(void *context, double *result, const double *move)
{
    subproblem *s = context;
    const tmgo_mapping *mapping = s->mapping;
    double misfit = evaluate(s, move).misfit / s->unit;
    result[0] = misfit * misfit;
    for (int i = mapping->settings->responses; i < mapping->coarse_count; i++)
        *++result = s->values[i] / mapping->scales[i];
    return !isfinite(misfit * misfit);
}

/* The values at point k of the stencil, or at its middle if that fails. Returns where they were taken. */
static double stencil_values(subproblem *s, double *values, int k, const double *middle)
{
    const tmgo_mapping *mapping = s->mapping;
    tmgo_mapping_move_to(mapping, s->move, s->points + k * mapping->size);
    tmgo_mapping_correct(mapping, values, s->coarse + k * mapping->coarse_count, s->move);
    if (dense_is_finite(mapping->coarse_count, values))
        return s->move[k / 2];
    dense_copy(mapping->coarse_count, values, s->values);
    return middle[k / 2];
}

/* Centred differences, as one batch. */
static int sqp_gradients(void *context, double *result, const double *move)
{
    subproblem *s = context;
    tmgo_mapping *mapping = s->mapping;
    int n = mapping->size, m = mapping->settings->responses;
    for (int k = 0; k < 2 * n; k++) {
        dense_copy(n, s->move, move);
        s->move[k / 2] += k % 2 ? DIFFERENCE : -DIFFERENCE;
        tmgo_mapping_point_at(mapping, s->points + k * n, s->move);
    }
    tmgo_mapping_run_coarse(mapping, s->coarse, s->points, 2 * n);
    for (int j = 0; j < n; j++) {
        double span = stencil_values(s, s->above, 2 * j + 1, move) - stencil_values(s, s->below, 2 * j, move);
        dense_subtract(mapping->coarse_count, s->above, s->above, s->below);
        dense_scale(mapping->coarse_count, s->above, span > 0 ? 1 / span : 0);
        result[j] = 2 * dense_dot(m, s->values, s->above) / s->unit / s->unit;
        for (int i = m; i < mapping->coarse_count; i++)
            result[(i - m + 1) * n + j] = s->above[i] / mapping->scales[i];
    }
    return tmgo_mapping_is_done(mapping);
}

static tmgo_status make_sqp(subproblem *s)
{
    const tmgo_mapping *mapping = s->mapping;
    int count = mapping->coarse_count - mapping->settings->responses;
    dense_fill(count, s->below, 0);
    dense_fill(count, s->above, 0);
    dense_fill(count - mapping->settings->equalities, s->above, INFINITY);
    tmgo_status status = tmgo_sqp_new(&s->sqp, mapping->size, count, 0, mapping->error);
    if (status != TMGO_OK)
        return status;
    tmgo_sqp_set_functions(s->sqp, sqp_values, sqp_gradients, s);
    tmgo_sqp_set_budget(s->sqp, 100 + 30L * mapping->size, NULL);
    tmgo_sqp_set_constraint_bounds(s->sqp, s->below, s->above, NULL);
    return tmgo_sqp_set_bounds(s->sqp, s->least, s->most, mapping->error);
}

static tmgo_standing descend(subproblem *s, double *move)
{
    if (!tmgo_mapping_is_done(s->mapping))
        s->mapping->status = tmgo_sqp_minimize(s->sqp, move, s->mapping->error);
    return evaluate(s, move);
}

/* The corrected model in the form that a solver takes, with the responses in units of the misfit. */
static void write_matrix(const subproblem *s, double *row)
{
    const tmgo_mapping *mapping = s->mapping;
    const tmgo_surrogate *settings = mapping->settings;
    int count = mapping->fine_count, n = mapping->size;
    for (int i = 0; i < count; i++, row += count + n + 1) {
        dense_copy(count, row, mapping->gain + i * count);
        for (int j = 0; j < n; j++) {
            double side = settings->upper[j] - settings->lower[j];
            row[count + j] = side > 0 ? mapping->tilt[i * n + j] / side : 0;
        }
        row[count + n] = mapping->base[i] - dense_dot(count, row, mapping->centre_coarse) -
                         dense_dot(n, row + count, mapping->centre);
        dense_scale(count + n + 1, row, 1 / (i < settings->responses ? s->unit : mapping->scales[i]));
    }
}

static void ask_solver(subproblem *s, double *point, const double *lower, const double *upper)
{
    tmgo_mapping *mapping = s->mapping;
    int entries = mapping->fine_count * (mapping->fine_count + mapping->size + 1);
    double *matrix = TMGO_ARENA_NEW(&s->arena, double, entries);
    if (!matrix)
        return;
    write_matrix(s, matrix);
    if (dense_is_finite(entries, matrix))
        mapping->stopped =
            mapping->settings->solver(mapping->settings->solver_context, point, lower, upper, matrix) != 0;
}

static int penalized_misfits(void *context, double *results, const double *points, int count)
{
    subproblem *s = context;
    tmgo_mapping *mapping = s->mapping;
    for (int first = 0, n = mapping->size; first < count; first += 2 * n) {
        int batch = count - first < 2 * n ? count - first : 2 * n;
        tmgo_mapping_run_coarse(mapping, s->coarse, points + (size_t)first * n, batch);
        for (int k = 0; k < batch; k++) {
            tmgo_mapping_move_to(mapping, s->move, points + (size_t)(first + k) * n);
            tmgo_mapping_correct(mapping, s->values, s->coarse + k * mapping->coarse_count, s->move);
            tmgo_standing standing = tmgo_mapping_standing(mapping, s->values);
            results[first + k] = standing.misfit / s->unit + PENALTY * standing.violation;
        }
    }
    return tmgo_mapping_is_done(mapping);
}

static void sample_box(subproblem *s, double *point, const double *lower, const double *upper)
{
    tmgo_mapping *mapping = s->mapping;
    tmgo_blackbox *search = NULL;
    tmgo_status status = tmgo_blackbox_new(&search, mapping->size, lower, upper, mapping->error);
    if (status == TMGO_OK)
        status = tmgo_blackbox_set_direct_budget(search, 70 * mapping->size, mapping->error);
    if (status == TMGO_OK)
        status = tmgo_blackbox_minimize(search, penalized_misfits, s, mapping->error);
    if (status == TMGO_OK && tmgo_blackbox_point(search))
        dense_copy(mapping->size, point, tmgo_blackbox_point(search));
    tmgo_blackbox_free(search);
    mapping->status = status;
}

/* A distant optimum must be clearly better than the near one, or ties would keep the iteration from settling. */
static tmgo_standing search_widely(subproblem *s, double *move, tmgo_standing near)
{
    tmgo_mapping *mapping = s->mapping;
    int n = mapping->size;
    double margin = 1e-3 * near.misfit + mapping->settings->tolerance * mapping->scales[0];
    double *lower = TMGO_ARENA_NEW(&s->arena, double, (4 * n));
    if (!lower || tmgo_mapping_is_done(mapping) || (near.violation == 0 && near.misfit <= margin))
        return near;
    double *upper = lower + n, *point = upper + n, *other = point + n;
    tmgo_mapping_point_at(mapping, lower, s->least);
    tmgo_mapping_point_at(mapping, upper, s->most);
    tmgo_mapping_point_at(mapping, point, move);
    (mapping->settings->solver ? ask_solver : sample_box)(s, point, lower, upper);
    tmgo_mapping_move_to(mapping, other, point);
    for (int i = 0; i < n; i++)
        other[i] = clamped(other[i], s->least[i], s->most[i]);
    tmgo_standing far = descend(s, other);
    if (near.violation > 0 ? far.violation >= 0.99 * near.violation
                           : far.violation > 0 || far.misfit >= near.misfit - margin)
        return near;
    dense_copy(n, move, other);
    return far;
}

tmgo_standing tmgo_mapping_solve(tmgo_mapping *mapping, double *move, double radius)
{
    const tmgo_surrogate *settings = mapping->settings;
    int n = mapping->size;
    subproblem s = {.mapping = mapping, .unit = mapping->scales[0]};
    if (mapping->current >= 0)
        s.unit = larger(dense_norm(settings->responses, mapping->base), 1e-3 * s.unit);
    double **vectors[] = {&s.least, &s.most, &s.move, &s.values, &s.above, &s.below};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = TMGO_ARENA_NEW(&s.arena, double, (n + mapping->coarse_count));
    s.points = TMGO_ARENA_NEW(&s.arena, double, (2 * n * n));
    s.coarse = TMGO_ARENA_NEW(&s.arena, double, (2 * n * mapping->coarse_count));
    tmgo_standing standing = {INFINITY, INFINITY};
    dense_fill(n, move, 0);
    if (!s.arena.failed && !tmgo_mapping_is_done(mapping)) {
        tmgo_mapping_move_to(mapping, s.least, settings->lower);
        tmgo_mapping_move_to(mapping, s.most, settings->upper);
        for (int i = 0; i < n; i++) {
            s.least[i] = larger(s.least[i], -radius);
            s.most[i] = smaller(s.most[i], radius);
        }
        mapping->status = make_sqp(&s);
        standing = descend(&s, move);
        if (settings->solver || mapping->current < 0)
            standing = search_widely(&s, move, standing);
    }
    if (s.arena.failed)
        mapping->status = tmgo_fail_memory(mapping->error);
    tmgo_sqp_free(s.sqp);
    tmgo_arena_clear(&s.arena);
    return standing;
}
