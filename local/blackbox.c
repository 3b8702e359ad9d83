/* The public calls of the search by values alone. */
#include "base/arena.h"
#include "base/error.h"
#include "base/fp_mode.h"
#include "local/box_settings.h"
#include "local/sampler.h"

#include <stdlib.h>

enum { BUDGET_FOR_EACH_VARIABLE = 100 };

struct tmgo_blackbox {
    tmgo_arena arena;
    tmgo_sampler sampler;
    tmgo_filter_settings filter;
    int direct_budget; /* negative for the default share */
    double *start, *point;
    tmgo_blackbox_outcome outcome;
    int evaluations;
};

tmgo_status tmgo_blackbox_new(tmgo_blackbox **search, int size, const double *lower, const double *upper,
                              tmgo_error **error)
{
    *search = NULL;
    tmgo_status status = tmgo_check_box(size, lower, upper, error);
    if (status != TMGO_OK)
        return status;
    tmgo_blackbox *made = malloc(sizeof *made);
    if (!made)
        return tmgo_fail_memory(error);
    *made = (tmgo_blackbox){.filter = {.min_scale = 0x1p-16, .restarts = 100}, .direct_budget = -1};
    made->start = TMGO_ARENA_NEW(&made->arena, double, size);
    made->point = TMGO_ARENA_NEW(&made->arena, double, size);
    made->sampler = (tmgo_sampler){.size = size,
                                   .start = made->start,
                                   .budget = BUDGET_FOR_EACH_VARIABLE * size,
                                   .seen = {.size = size, .outputs = 1},
                                   .best_value = INFINITY};
    made->sampler.lower = tmgo_arena_copy(&made->arena, lower, (size_t)size, sizeof *lower);
    made->sampler.upper = tmgo_arena_copy(&made->arena, upper, (size_t)size, sizeof *upper);
    made->sampler.scratch = TMGO_ARENA_NEW(&made->arena, double, size);
    made->sampler.best = TMGO_ARENA_NEW(&made->arena, double, size);
    if (made->arena.failed) {
        tmgo_blackbox_free(made);
        return tmgo_fail_memory(error);
    }
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_set_centre(made->start, size, lower, upper);
    tmgo_fp_leave(mode);
    *search = made;
    return TMGO_OK;
}

void tmgo_blackbox_free(tmgo_blackbox *search)
{
    if (search)
        tmgo_arena_clear(&search->arena);
    free(search);
}

tmgo_status tmgo_blackbox_set_start(tmgo_blackbox *search, const double *start, tmgo_error **error)
{
    const tmgo_sampler *sampler = &search->sampler;
    return tmgo_set_start(search->start, start, sampler->size, sampler->lower, sampler->upper, error);
}

tmgo_status tmgo_blackbox_set_budget(tmgo_blackbox *search, int evaluations, tmgo_error **error)
{
    return tmgo_set_count(&search->sampler.budget, evaluations, 1, "the budget", error);
}

tmgo_status tmgo_blackbox_set_direct_budget(tmgo_blackbox *search, int evaluations, tmgo_error **error)
{
    return tmgo_set_count(&search->direct_budget, evaluations, 0, "the budget of DIRECT", error);
}

tmgo_status tmgo_blackbox_set_restarts(tmgo_blackbox *search, int restarts, tmgo_error **error)
{
    return tmgo_set_count(&search->filter.restarts, restarts, 0, "the number of restarts", error);
}

tmgo_status tmgo_blackbox_set_min_scale(tmgo_blackbox *search, double scale, tmgo_error **error)
{
    if (isnan(scale) || scale < 0x1p-50 || scale > 0.5)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the smallest scale must be from 1e-15 to 0.5");
    search->filter.min_scale = scale;
    return TMGO_OK;
}

tmgo_status tmgo_blackbox_set_update(tmgo_blackbox *search, tmgo_blackbox_update update, tmgo_error **error)
{
    if (update != TMGO_BLACKBOX_BFGS && update != TMGO_BLACKBOX_SR1)
        return tmgo_fail(error, TMGO_BAD_INPUT, "there is no update %d", (int)update);
    search->filter.update = update;
    return TMGO_OK;
}

static void run(tmgo_blackbox *search)
{
    tmgo_sampler *sampler = &search->sampler;
    double value = 0;
    tmgo_sampler_to_unit(sampler, search->point, search->start);
    if (tmgo_sampler_evaluate(sampler, &value, search->point, 1))
        tmgo_direct_search(sampler, search->direct_budget < 0 ? sampler->budget / 5 : search->direct_budget);
    tmgo_implicit_filtering(sampler, &search->filter);
    tmgo_sampler_from_unit(sampler, search->point, sampler->best);
}

tmgo_status tmgo_blackbox_minimize(tmgo_blackbox *search, tmgo_batch_function *function, void *context,
                                   tmgo_error **error)
{
    tmgo_sampler *sampler = &search->sampler;
    sampler->function = function;
    sampler->context = context;
    sampler->best_value = INFINITY;
    sampler->spent = sampler->stopped = sampler->out_of_memory = false;
    tmgo_fp_mode mode = tmgo_fp_enter();
    run(search);
    tmgo_fp_leave(mode);
    search->outcome = sampler->stopped ? TMGO_BLACKBOX_STOPPED
                      : sampler->spent ? TMGO_BLACKBOX_BUDGET
                                       : TMGO_BLACKBOX_SETTLED;
    search->evaluations = sampler->seen.count;
    tmgo_point_table_clear(&sampler->seen);
    return sampler->out_of_memory ? tmgo_fail_memory(error) : TMGO_OK;
}

tmgo_blackbox_outcome tmgo_blackbox_result(const tmgo_blackbox *search)
{
    return search->outcome;
}

const double *tmgo_blackbox_point(const tmgo_blackbox *search)
{
    return isfinite(search->sampler.best_value) ? search->point : NULL;
}

double tmgo_blackbox_value(const tmgo_blackbox *search)
{
    return isfinite(search->sampler.best_value) ? search->sampler.best_value : NAN;
}

int tmgo_blackbox_evaluations(const tmgo_blackbox *search)
{
    return search->evaluations;
}
