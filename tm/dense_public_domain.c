/* The public operations that involve a model's box: integrals, composition, restriction and evaluation. */
#include "base/error.h"
#include "tm/dense_parts.h"
#include "tm/dense_public.h"

static tmgo_status check_along(const tmgo_tm *out, const tmgo_tm *a, int variable, tmgo_error **error)
{
    tmgo_status status = tmgo_tm_check_operands(out, a, a, error);
    return status == TMGO_OK ? tmgo_tm_check_variable(a, variable, error) : status;
}

tmgo_status tmgo_tm_antiderivative(tmgo_tm *out, const tmgo_tm *a, int variable, tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = check_along(out, a, variable, error);
    if (status == TMGO_OK) {
        vdense_antiderivative(&out->dense, &a->dense, variable, a->radius[variable]);
        tmgo_tm_set_box(out, a->box);
    }
    tmgo_fp_leave(mode);
    return status;
}

static bool holds(tmgo_interval side, double x)
{
    return side.lo <= x && x <= side.hi;
}

tmgo_status tmgo_tm_integral(tmgo_tm *out, const tmgo_tm *a, int variable, double from, double to, tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = check_along(out, a, variable, error);
    if (status == TMGO_OK && !(holds(a->box[variable], from) && holds(a->box[variable], to)))
        status = tmgo_fail(error, TMGO_BAD_INPUT, "a limit of the integral lies outside the Taylor model's box");
    if (status == TMGO_OK) {
        vdense_integral(&out->dense, &a->dense, variable, &a->axes[variable], from, to);
        tmgo_tm_set_box(out, a->box);
    }
    tmgo_fp_leave(mode);
    return status;
}

static tmgo_status check_inner(const tmgo_tm *out, const tmgo_tm *outer, const tmgo_tm *const *inner,
                               tmgo_error **error)
{
    tmgo_status status = TMGO_OK;
    for (int i = 0; status == TMGO_OK && i < outer->dense.space->variables; i++) {
        status = tmgo_tm_check_operands(out, inner[0], inner[i], error);
        if (status == TMGO_OK && !vi_is_subset(vdense_bound(&inner[i]->dense), outer->box[i]))
            status = tmgo_fail(error, TMGO_BAD_INPUT, "inner model %d is not proved to stay within the outer box", i);
    }
    return status;
}

static void to_unit(vdense *unit, const vdense *value, const vdense_axis *axis)
{
    vinterval range = vdense_axis_to_unit(axis, vdense_bound(value));
    vdense_add_constant(unit, value, vi_point(-axis->centre));
    vdense_scale(unit, unit, axis->radius > 0 ? vi_recip(vi_point(axis->radius)) : vi_point(0));
    unit->range = range;
}

static tmgo_status compose(tmgo_tm *out, const tmgo_tm *outer, const tmgo_tm *const *inner, tmgo_error **error)
{
    int count = outer->dense.space->variables;
    tmgo_arena arena = {0};
    vdense *units = vdense_new(&arena, out->dense.space, count);
    vdense_composer *composer = vdense_composer_new(&arena, outer->dense.space, out->dense.space);
    if (composer) {
        vinterval range = vdense_bound(&outer->dense);
        for (int i = 0; i < count; i++)
            to_unit(&units[i], &inner[i]->dense, &outer->axes[i]);
        vdense_compose(&out->dense, &outer->dense, 1, units, composer);
        out->dense.range = vdense_narrow(range, out->dense.range);
        if (count > 0)
            tmgo_tm_set_box(out, inner[0]->box);
    }
    tmgo_arena_clear(&arena);
    return composer ? TMGO_OK : tmgo_fail_memory(error);
}

tmgo_status tmgo_tm_compose(tmgo_tm *out, const tmgo_tm *outer, const tmgo_tm *const *inner, tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = check_inner(out, outer, inner, error);
    if (status == TMGO_OK)
        status = compose(out, outer, inner, error);
    tmgo_fp_leave(mode);
    return status;
}

static tmgo_status restrict_to(tmgo_tm *out, const tmgo_tm *a, const tmgo_interval *box, tmgo_error **error)
{
    tmgo_arena arena = {0};
    const vdense_axis *from = tmgo_arena_copy(&arena, a->axes, (size_t)a->dense.space->variables, sizeof *from);
    if (from) {
        tmgo_tm_set_box(out, box);
        vdense_restrict(&out->dense, &a->dense, from, out->axes);
    }
    tmgo_arena_clear(&arena);
    return from ? TMGO_OK : tmgo_fail_memory(error);
}

tmgo_status tmgo_tm_restrict(tmgo_tm *out, const tmgo_tm *a, const tmgo_interval *box, tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = tmgo_tm_check_operands(out, a, a, error);
    if (status == TMGO_OK)
        status = tmgo_tm_check_box(box, a->box, a->dense.space->variables, error);
    if (status == TMGO_OK)
        status = restrict_to(out, a, box, error);
    tmgo_fp_leave(mode);
    return status;
}

static tmgo_status evaluate(tmgo_interval *value, const tmgo_tm *model, const tmgo_interval *part, tmgo_error **error)
{
    const vdense *dense = &model->dense;
    tmgo_arena arena = {0};
    vinterval *unit = TMGO_ARENA_NEW(&arena, vinterval, dense->space->variables);
    if (unit) {
        for (int i = 0; i < dense->space->variables; i++)
            unit[i] = vdense_axis_to_unit(&model->axes[i], part[i]);
        *value = vdense_narrow(vdense_bound(dense), vi_add(vdense_polynomial_at(dense, unit), dense->remainder));
    }
    tmgo_arena_clear(&arena);
    return unit ? TMGO_OK : tmgo_fail_memory(error);
}

tmgo_status tmgo_tm_evaluate(tmgo_interval *value, const tmgo_tm *model, const tmgo_interval *part, tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = tmgo_tm_check_box(part, model->box, model->dense.space->variables, error);
    if (status == TMGO_OK)
        status = evaluate(value, model, part, error);
    tmgo_fp_leave(mode);
    return status;
}

tmgo_interval tmgo_tm_bound(const tmgo_tm *model)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_interval bound = vdense_bound(&model->dense);
    tmgo_fp_leave(mode);
    return bound;
}
