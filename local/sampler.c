#include "local/sampler.h"

#include "local/dense.h"

/* Halving first keeps the widest box from overflowing. */
static double to_unit(const tmgo_sampler *sampler, int i, double x)
{
    double half_width = 0.5 * sampler->upper[i] - 0.5 * sampler->lower[i];
    return half_width > 0 ? clamped((0.5 * x - 0.5 * sampler->lower[i]) / half_width, 0, 1) : 0.5;
}

void tmgo_sampler_to_unit(const tmgo_sampler *sampler, double *unit, const double *point)
{
    for (int i = 0; i < sampler->size; i++)
        unit[i] = to_unit(sampler, i, point[i]);
}

void tmgo_sampler_from_unit(const tmgo_sampler *sampler, double *point, const double *unit)
{
    for (int i = 0; i < sampler->size; i++) {
        double x = (1 - unit[i]) * sampler->lower[i] + unit[i] * sampler->upper[i];
        bool is_start = unit[i] == to_unit(sampler, i, sampler->start[i]);
        point[i] = is_start ? sampler->start[i] : clamped(x, sampler->lower[i], sampler->upper[i]);
    }
}

static int find(tmgo_sampler *sampler, const double *unit)
{
    tmgo_sampler_from_unit(sampler, sampler->scratch, unit);
    return tmgo_point_table_find(&sampler->seen, sampler->scratch);
}

bool tmgo_sampler_evaluate(tmgo_sampler *sampler, double *values, const double *units, int count)
{
    tmgo_point_table *seen = &sampler->seen;
    int first = seen->count;
    for (int k = 0; k < count && !tmgo_sampler_is_done(sampler); k++) {
        if (find(sampler, units + (size_t)k * sampler->size) >= 0)
            continue;
        sampler->spent = seen->count >= sampler->budget;
        sampler->out_of_memory = !sampler->spent && tmgo_point_table_add(seen, sampler->scratch) < 0;
    }
    if (seen->count > first)
        sampler->stopped = sampler->function(sampler->context, tmgo_point_table_results(seen, first),
                                             tmgo_point_table_point(seen, first), seen->count - first) != 0;
    for (int k = 0; k < count; k++) {
        const double *unit = units + (size_t)k * sampler->size;
        int index = find(sampler, unit);
        values[k] = index >= 0 && isfinite(seen->results[index]) ? seen->results[index] : INFINITY;
        if (values[k] < sampler->best_value) {
            sampler->best_value = values[k];
            dense_copy(sampler->size, sampler->best, unit);
        }
    }
    return !tmgo_sampler_is_done(sampler);
}
