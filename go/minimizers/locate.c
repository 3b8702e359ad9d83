/* The second search, from a result to regions. */
#include "base/error.h"
#include "go/minimizers/cancelled.h"
#include "go/minimizers/minimizers.h"
#include "go/minimizers/product.h"

#include <math.h>
#include <stdlib.h>

static void take_cutoff(tmgo_sieve *sieve, const tmgo_result *result)
{
    if (!result->has_point && !result->has_point_box)
        return;
    tmgo_cutoff_improve(&sieve->cutoff, result->minimum.hi, result->point_box);
    tmgo_scout_try(sieve->worker->scout, result->point, true);
}

static bool search(tmgo_minimizers *self, tmgo_sieve *sieve, const tmgo_result *result, double x_tol)
{
    tmgo_cover cover = {.n = self->problem->variable_count};
    take_cutoff(sieve, result);
    if (result->outcome != TMGO_OPTIMAL || !tmgo_cover_by_groups(&cover, sieve, x_tol))
        tmgo_cover_add_sides(&cover, self->problem->outer, -INFINITY);
    if (result->outcome == TMGO_OPTIMAL)
        tmgo_settle_cancelled(&cover, sieve, &self->problem->graph, x_tol);
    tmgo_sieve_settle(sieve, &cover, result->outcome == TMGO_STALLED ? result->minimum.lo : INFINITY, x_tol);
    if (!tmgo_regions_find(&self->regions, sieve, self->newton, &cover, x_tol))
        return false;
    self->minimum = (tmgo_interval){result->minimum.lo, tmgo_cutoff_value(&sieve->cutoff)};
    self->boxes = sieve->budget->boxes;
    return true;
}

__attribute__((noinline)) static tmgo_status locate(tmgo_minimizers *self, const tmgo_result *result, double x_tol,
                                                    const tmgo_options *options, tmgo_fp_mode callers_mode,
                                                    tmgo_error **error)
{
    if (!(x_tol >= 0 && x_tol < INFINITY))
        return tmgo_fail(error, TMGO_BAD_INPUT, "the tolerance on x must be a finite number, and not negative");
    if (result->variable_count != self->model->variable_count)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the result is not of this model");
    if (result->outcome == TMGO_INFEASIBLE)
        return TMGO_OK;
    tmgo_options strict = tmgo_sieve_options(options);
    tmgo_status status = tmgo_problem_new(&self->problem, self->model, self->maximize, &strict, error);
    if (status != TMGO_OK)
        return status;
    self->newton = tmgo_newton_new(self->problem, self->model);
    if (!self->newton)
        return self->problem->graph.status == TMGO_OK ? tmgo_fail_memory(error)
                                                      : tmgo_graph_check(&self->problem->graph, error);
    tmgo_budget budget = tmgo_budget_make(result, options, callers_mode);
    tmgo_sieve sieve;
    bool found =
        tmgo_sieve_init(&sieve, self->problem, &budget, TMGO_ALL_BOUNDERS) && search(self, &sieve, result, x_tol);
    tmgo_sieve_clear(&sieve);
    return found ? TMGO_OK : tmgo_fail_memory(error);
}

tmgo_status tmgo_locate(tmgo_minimizers **minimizers, const tmgo_model *model, const tmgo_result *result, double x_tol,
                        const tmgo_options *options, tmgo_error **error)
{
    tmgo_minimizers *self = *minimizers = malloc(sizeof *self);
    if (!self)
        return tmgo_fail_memory(error);
    *self = (tmgo_minimizers){.model = model, .maximize = result->maximize, .minimum = result->minimum};
    tmgo_options settings = options ? *options : tmgo_options_default();
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = locate(self, result, x_tol, &settings, mode, error);
    tmgo_fp_leave(mode);
    if (status != TMGO_OK) {
        tmgo_minimizers_free(self);
        *minimizers = NULL;
    }
    return status;
}
