/* A costly function seen on the unit box, with a budget, and a memory that keeps any point from being paid for twice.
 */
#ifndef TMGO_LOCAL_SAMPLER_H
#define TMGO_LOCAL_SAMPLER_H

#include "local/point_table.h"

#include <stdbool.h>
#include <tmgo/blackbox.h>

typedef struct tmgo_sampler {
    int size;
    const double *lower, *upper;
    const double *start; /* the one point whose coordinates survive the scaling exactly */
    tmgo_batch_function *function;
    void *context;
    int budget;
    tmgo_point_table seen; /* in the function's own coordinates; its count is that of the evaluations */
    double *scratch;       /* for one point */
    double *best;          /* on the unit box */
    double best_value;     /* +inf until a point succeeds */
    bool spent, stopped, out_of_memory;
} tmgo_sampler;

static inline bool tmgo_sampler_is_done(const tmgo_sampler *sampler)
{
    return sampler->spent || sampler->stopped || sampler->out_of_memory;
}

void tmgo_sampler_to_unit(const tmgo_sampler *sampler, double *unit, const double *point);
void tmgo_sampler_from_unit(const tmgo_sampler *sampler, double *point, const double *unit);

/* Evaluates the new ones among the points as one batch. A point that fails, or that the budget does not reach, gets
 * +inf. False when the search must end. */
bool tmgo_sampler_evaluate(tmgo_sampler *sampler, double *values, const double *units, int count);

/* direct.c: the DIRECT search of Jones, Perttunen and Stuckman. It goes past `budget` until some point succeeds. */
void tmgo_direct_search(tmgo_sampler *sampler, int budget);

typedef struct tmgo_filter_settings {
    double min_scale;
    int restarts;
    tmgo_blackbox_update update;
} tmgo_filter_settings;

/* implicit_filtering.c: goes on from the sampler's best point. */
void tmgo_implicit_filtering(tmgo_sampler *sampler, const tmgo_filter_settings *settings);

#endif
