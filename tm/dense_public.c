/* Public Taylor models: making them, reading them, and the checks that their operations share. */
#include "tm/dense_public.h"

#include <stdlib.h>

#include "base/error.h"

static bool is_empty(tmgo_interval x)
{
    return !(x.lo <= x.hi && x.lo < INFINITY && x.hi > -INFINITY);
}

tmgo_status tmgo_tm_check_interval(tmgo_interval value, const char *role, tmgo_error **error)
{
    return is_empty(value) ? tmgo_fail(error, TMGO_BAD_INPUT, "the %s is empty or not a number", role) : TMGO_OK;
}

tmgo_status tmgo_tm_check_variable(const tmgo_tm *model, int variable, tmgo_error **error)
{
    int count = model->dense.space->variables;
    if (variable < 0 || variable >= count)
        return tmgo_fail(error, TMGO_BAD_INPUT, "there is no variable %d in a space of %d variables", variable, count);
    return TMGO_OK;
}

tmgo_status tmgo_tm_check_box(const tmgo_interval *box, const tmgo_interval *within, int count, tmgo_error **error)
{
    for (int i = 0; i < count; i++) {
        if (is_empty(box[i]) || !vi_is_bounded(box[i]))
            return tmgo_fail(error, TMGO_BAD_INPUT, "the interval for variable %d is empty or unbounded", i);
        if (within && !vi_is_subset(box[i], within[i]))
            return tmgo_fail(error, TMGO_BAD_INPUT, "the interval for variable %d leaves the Taylor model's box", i);
    }
    return TMGO_OK;
}

tmgo_status tmgo_tm_check_operands(const tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error)
{
    const tmgo_tm_space *space = a->dense.space;
    if (out->dense.space != space || b->dense.space != space)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the Taylor models belong to different spaces");
    for (int i = 0; a != b && i < space->variables; i++)
        if (a->box[i].lo != b->box[i].lo || a->box[i].hi != b->box[i].hi)
            return tmgo_fail(error, TMGO_BAD_INPUT, "the Taylor models' boxes differ in variable %d", i);
    return TMGO_OK;
}

void tmgo_tm_set_box(tmgo_tm *out, const tmgo_interval *box)
{
    for (int i = 0; box != out->box && i < out->dense.space->variables; i++) {
        out->axes[i] = vdense_axis_of(box[i]);
        out->box[i] = box[i];
        out->centre[i] = out->axes[i].centre;
        out->radius[i] = out->axes[i].radius;
    }
}

static tmgo_status make_model(tmgo_tm **model, const tmgo_tm_space *space, const tmgo_interval *box, tmgo_error **error)
{
    tmgo_tm *made = calloc(1, sizeof *made);
    if (!made)
        return tmgo_fail_memory(error);
    made->axes = TMGO_ARENA_NEW(&made->arena, vdense_axis, space->variables);
    made->box = TMGO_ARENA_NEW(&made->arena, tmgo_interval, space->variables);
    made->centre = TMGO_ARENA_NEW(&made->arena, double, space->variables);
    made->radius = TMGO_ARENA_NEW(&made->arena, double, space->variables);
    const vdense *dense = vdense_new(&made->arena, space, 1);
    if (made->arena.failed) {
        tmgo_tm_free(made);
        return tmgo_fail_memory(error);
    }
    made->dense = *dense;
    tmgo_tm_set_box(made, box);
    *model = made;
    return TMGO_OK;
}

tmgo_status tmgo_tm_new(tmgo_tm **model, const tmgo_tm_space *space, const tmgo_interval *box, tmgo_error **error)
{
    *model = NULL;
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = tmgo_tm_check_box(box, NULL, space->variables, error);
    if (status == TMGO_OK)
        status = make_model(model, space, box, error);
    tmgo_fp_leave(mode);
    return status;
}

void tmgo_tm_free(tmgo_tm *model)
{
    if (model)
        tmgo_arena_clear(&model->arena);
    free(model);
}

tmgo_status tmgo_tm_set_constant(tmgo_tm *out, tmgo_interval value, tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = tmgo_tm_check_interval(value, "constant", error);
    if (status == TMGO_OK)
        vdense_set_constant(&out->dense, value);
    tmgo_fp_leave(mode);
    return status;
}

tmgo_status tmgo_tm_set_variable(tmgo_tm *out, int variable, tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = tmgo_tm_check_variable(out, variable, error);
    if (status == TMGO_OK)
        vdense_set_variable(&out->dense, variable, &out->axes[variable]);
    tmgo_fp_leave(mode);
    return status;
}

tmgo_status tmgo_tm_set_terms(tmgo_tm *out, const double *coefficients, tmgo_interval remainder, tmgo_error **error)
{
    const tmgo_tm_space *space = out->dense.space;
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = tmgo_tm_check_interval(remainder, "remainder", error);
    for (int index = 0; status == TMGO_OK && index < space->terms; index++)
        if (!isfinite(coefficients[index]))
            status = tmgo_fail(error, TMGO_BAD_INPUT, "coefficient %d is not finite", index);
    if (status == TMGO_OK) {
        for (int index = 0; index < space->terms; index++)
            out->dense.coefficients[space->graded[index]] = coefficients[index];
        vdense_set_remainder(&out->dense, remainder);
    }
    tmgo_fp_leave(mode);
    return status;
}

const tmgo_tm_space *tmgo_tm_get_space(const tmgo_tm *model)
{
    return model->dense.space;
}

const tmgo_interval *tmgo_tm_box(const tmgo_tm *model)
{
    return model->box;
}

const double *tmgo_tm_centre(const tmgo_tm *model)
{
    return model->centre;
}

const double *tmgo_tm_radius(const tmgo_tm *model)
{
    return model->radius;
}

tmgo_interval tmgo_tm_remainder(const tmgo_tm *model)
{
    return model->dense.remainder;
}

bool tmgo_tm_is_defined(const tmgo_tm *model)
{
    return model->dense.defined;
}

double tmgo_tm_term(int *exponents, const tmgo_tm *model, size_t index)
{
    const tmgo_tm_space *space = model->dense.space;
    if (index >= (size_t)space->terms)
        return NAN;
    int term = space->graded[index];
    for (int i = 0; exponents && i < space->variables; i++)
        exponents[i] = tmgo_space_exponents(space, term)[i];
    return model->dense.coefficients[term];
}

double tmgo_tm_coefficient(const tmgo_tm *model, const int *exponents)
{
    int term = tmgo_space_find(model->dense.space, exponents);
    return term < 0 ? 0 : model->dense.coefficients[term];
}
