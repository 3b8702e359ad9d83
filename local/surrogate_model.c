/* The corrected coarse model, and the measures by which points are compared. */
#include "local/surrogate.h"

#include "local/dense.h"

static double side(const tmgo_mapping *mapping, int i)
{
    return mapping->settings->upper[i] - mapping->settings->lower[i];
}

void tmgo_mapping_move_to(const tmgo_mapping *mapping, double *move, const double *point)
{
    for (int i = 0; i < mapping->size; i++)
        move[i] = side(mapping, i) > 0 ? (point[i] - mapping->centre[i]) / side(mapping, i) : 0;
}

/* A move to a face must land on it exactly. */
void tmgo_mapping_point_at(const tmgo_mapping *mapping, double *point, const double *move)
{
    for (int i = 0; i < mapping->size; i++) {
        double lower = mapping->settings->lower[i], upper = mapping->settings->upper[i];
        double x = mapping->centre[i] + move[i] * side(mapping, i), rounding = 1e-15 * side(mapping, i);
        point[i] = x < lower + rounding ? lower : x > upper - rounding ? upper : clamped(x, lower, upper);
    }
}

void tmgo_mapping_run_coarse(tmgo_mapping *mapping, double *results, const double *points, int count)
{
    dense_fill(count * mapping->coarse_count, results, NAN);
    if (!tmgo_mapping_is_done(mapping))
        mapping->stopped = mapping->coarse(mapping->coarse_context, results, points, count) != 0;
}

void tmgo_mapping_correct(const tmgo_mapping *mapping, double *values, const double *coarse, const double *move)
{
    int rows = mapping->fine_count;
    dense_copy(mapping->coarse_count, values, coarse);
    for (int i = 0; i < rows; i++) {
        values[i] = mapping->base[i] + dense_dot(mapping->size, mapping->tilt + i * mapping->size, move);
        for (int j = 0; j < rows; j++)
            values[i] += mapping->gain[i * rows + j] * (coarse[j] - mapping->centre_coarse[j]);
    }
}

tmgo_standing tmgo_mapping_standing(const tmgo_mapping *mapping, const double *values)
{
    const tmgo_surrogate *settings = mapping->settings;
    if (!dense_is_finite(mapping->coarse_count, values))
        return (tmgo_standing){INFINITY, INFINITY};
    double misfit = 0, violation = 0;
    for (int i = 0; i < settings->responses; i++)
        misfit = hypot(misfit, values[i]);
    for (int i = settings->responses; i < mapping->coarse_count; i++) {
        bool is_equality = i >= mapping->coarse_count - settings->equalities;
        violation = larger((is_equality ? fabs(values[i]) : -values[i]) / mapping->scales[i], violation);
    }
    return (tmgo_standing){misfit, violation > larger(0.01 * settings->tolerance, 1e-9) ? violation : 0};
}

static double spread(const double *values, int count, int stride)
{
    double least = INFINITY, most = -INFINITY;
    for (int k = 0; k < count; k++) {
        if (isfinite(values[k * stride])) {
            least = smaller(values[k * stride], least);
            most = larger(values[k * stride], most);
        }
    }
    return larger(most - least, 0);
}

/* From the centre and its images on the faces: a slope could vanish by chance. */
void tmgo_mapping_measure_scales(tmgo_mapping *mapping)
{
    const tmgo_surrogate *settings = mapping->settings;
    int n = mapping->size, count = 2 * n + 1;
    double *points = TMGO_ARENA_NEW(&mapping->arena, double, (count * n));
    double *values = TMGO_ARENA_NEW(&mapping->arena, double, (count * mapping->coarse_count));
    if (mapping->arena.failed) {
        mapping->status = tmgo_fail_memory(mapping->error);
        return;
    }
    for (int k = 0; k < count; k++) {
        dense_copy(n, points + k * n, mapping->centre);
        if (k < 2 * n)
            points[k * n + k / 2] = (k % 2 ? settings->upper : settings->lower)[k / 2];
    }
    tmgo_mapping_run_coarse(mapping, values, points, count);
    for (int i = 0; i < mapping->coarse_count; i++)
        mapping->scales[i] = spread(values + i, count, mapping->coarse_count);
    dense_fill(settings->responses, mapping->scales, dense_norm(settings->responses, mapping->scales));
    for (int i = 0; i < mapping->coarse_count; i++)
        if (!isnormal(mapping->scales[i]))
            mapping->scales[i] = 1;
}
