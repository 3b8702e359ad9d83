/* The public calls of manifold mapping. */
#include "base/fp_mode.h"
#include "local/box_settings.h"
#include "local/surrogate.h"

#include <stdlib.h>

enum { MOST_OUTPUTS = 2000, BUDGET_FOR_EACH_VARIABLE = 20 };

static tmgo_status check_outputs(int first, int least, int second, const char *names, tmgo_error **error)
{
    if (first < least || second < 0)
        return tmgo_fail(error, TMGO_BAD_INPUT, "there cannot be %d and %d %s", first, second, names);
    if (first > MOST_OUTPUTS - second)
        return tmgo_fail(error, TMGO_TOO_LARGE, "manifold mapping takes at most %d %s", MOST_OUTPUTS, names);
    return TMGO_OK;
}

static tmgo_status check_sides(int size, const double *lower, const double *upper, tmgo_error **error)
{
    tmgo_status status = tmgo_check_box(size, lower, upper, error);
    for (int i = 0; i < size && status == TMGO_OK; i++)
        if (fabs(lower[i]) > 1e300 || fabs(upper[i]) > 1e300)
            status = tmgo_fail(error, TMGO_BAD_INPUT, "the bounds of variable %d must lie within 1e300 of zero", i);
    return status;
}

tmgo_status tmgo_surrogate_new(tmgo_surrogate **search, int size, const double *lower, const double *upper,
                               int responses, int constraints, tmgo_error **error)
{
    *search = NULL;
    tmgo_status status = check_sides(size, lower, upper, error);
    if (status == TMGO_OK)
        status = check_outputs(responses, 1, constraints, "responses and constraints", error);
    if (status != TMGO_OK)
        return status;
    tmgo_surrogate *made = malloc(sizeof *made);
    if (!made)
        return tmgo_fail_memory(error);
    *made = (tmgo_surrogate){.size = size,
                             .responses = responses,
                             .constraints = constraints,
                             .budget = BUDGET_FOR_EACH_VARIABLE * (size + 1),
                             .tolerance = 1e-5,
                             .trust_region = true,
                             .value = NAN};
    made->lower = tmgo_arena_copy(&made->arena, lower, (size_t)size, sizeof *lower);
    made->upper = tmgo_arena_copy(&made->arena, upper, (size_t)size, sizeof *upper);
    made->start = TMGO_ARENA_NEW(&made->arena, double, size);
    made->point = TMGO_ARENA_NEW(&made->arena, double, size);
    made->target = TMGO_ARENA_NEW(&made->arena, double, responses);
    made->outputs = TMGO_ARENA_NEW(&made->arena, double, responses + constraints);
    if (made->arena.failed) {
        tmgo_surrogate_free(made);
        return tmgo_fail_memory(error);
    }
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_set_centre(made->start, size, lower, upper);
    tmgo_fp_leave(mode);
    *search = made;
    return TMGO_OK;
}

void tmgo_surrogate_free(tmgo_surrogate *search)
{
    if (search)
        tmgo_arena_clear(&search->arena);
    free(search);
}

tmgo_status tmgo_surrogate_set_target(tmgo_surrogate *search, const double *target, tmgo_error **error)
{
    if (!dense_is_finite(search->responses, target))
        return tmgo_fail(error, TMGO_BAD_INPUT, "the target must be finite");
    dense_copy(search->responses, search->target, target);
    return TMGO_OK;
}

tmgo_status tmgo_surrogate_set_start(tmgo_surrogate *search, const double *start, tmgo_error **error)
{
    return tmgo_set_start(search->start, start, search->size, search->lower, search->upper, error);
}

tmgo_status tmgo_surrogate_set_budget(tmgo_surrogate *search, int evaluations, tmgo_error **error)
{
    return tmgo_set_count(&search->budget, evaluations, 1, "the budget", error);
}

tmgo_status tmgo_surrogate_set_tolerance(tmgo_surrogate *search, double tolerance, tmgo_error **error)
{
    if (isnan(tolerance) || tolerance < 0.99e-10 || tolerance > 0.01)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the step tolerance must be from 1e-10 to 0.01");
    search->tolerance = tolerance;
    return TMGO_OK;
}

void tmgo_surrogate_set_trust_region(tmgo_surrogate *search, int wanted)
{
    search->trust_region = wanted != 0;
}

tmgo_status tmgo_surrogate_set_cheap_constraints(tmgo_surrogate *search, int inequalities, int equalities,
                                                 tmgo_error **error)
{
    tmgo_status status = check_outputs(inequalities, 0, equalities, "cheap inequalities and equalities", error);
    if (status == TMGO_OK) {
        search->inequalities = inequalities;
        search->equalities = equalities;
    }
    return status;
}

void tmgo_surrogate_set_solver(tmgo_surrogate *search, tmgo_surrogate_solver *solver, void *context)
{
    search->solver = solver;
    search->solver_context = context;
}

tmgo_status tmgo_surrogate_minimize(tmgo_surrogate *search, tmgo_batch_function *fine, void *fine_context,
                                    tmgo_batch_function *coarse, void *coarse_context, tmgo_error **error)
{
    int fine_count = search->responses + search->constraints;
    int coarse_count = fine_count + search->inequalities + search->equalities;
    tmgo_mapping mapping = {
        search,        search->size,   fine_count,
        coarse_count,  fine,           coarse,
        fine_context,  coarse_context, .seen = {.size = search->size, .outputs = fine_count + coarse_count},
        .current = -1, .error = error};
    search->value = NAN;
    search->feasible = false;
    search->evaluations = 0;
    tmgo_fp_mode mode = tmgo_fp_enter();
    mapping.status = tmgo_lapack_open(&mapping.lapack, error);
    if (mapping.status == TMGO_OK)
        tmgo_mapping_run(&mapping, search);
    tmgo_fp_leave(mode);
    tmgo_lapack_close(&mapping.lapack);
    tmgo_point_table_clear(&mapping.seen);
    tmgo_arena_clear(&mapping.arena);
    return mapping.status;
}

tmgo_blackbox_outcome tmgo_surrogate_result(const tmgo_surrogate *search)
{
    return search->outcome;
}

const double *tmgo_surrogate_point(const tmgo_surrogate *search)
{
    return isnan(search->value) ? NULL : search->point;
}

const double *tmgo_surrogate_outputs(const tmgo_surrogate *search)
{
    return isnan(search->value) ? NULL : search->outputs;
}

double tmgo_surrogate_value(const tmgo_surrogate *search)
{
    return search->value;
}

int tmgo_surrogate_is_feasible(const tmgo_surrogate *search)
{
    return search->feasible;
}

int tmgo_surrogate_evaluations(const tmgo_surrogate *search)
{
    return search->evaluations;
}
