/* A bounder's box: starting it, narrowing it, re-expanding the model on it, and reading it. */
#include "tm/bound_parts.h"

/* A side is worth a re-expansion once it has shrunk to this fraction, unless it was this thin before. */
#define WORTHWHILE_SHRINKAGE 0.75
#define THINNEST_SCALE 0x1p-40

void vtm_bounder_start(vtm_bounder *bounder, const vtm *model, vec cutoff, vec *scratch)
{
    size_t n = (size_t)model->support->variable_count;
    *bounder = (vtm_bounder){
        .lower = vtm_range(model).lo,
        .cutoff = cutoff,
        .box = (vinterval *)scratch,
        .point = scratch + 2 * n,
        .cost = tmgo_tm_plain_cost(model->support),
        .first = *model,
        .model = *model,
        .shift = scratch + 3 * n,
        .scale = scratch + 4 * n,
        .expansion = scratch + 5 * n,
        .work = scratch + 5 * n + model->support->count,
    };
    for (size_t v = 0; v < n; v++) {
        bounder->box[v] = vi_constant(-1, 1);
        bounder->point[v] = bounder->shift[v] = v_zero();
        bounder->scale[v] = v_set(1);
    }
}

/* centre + radius t, for radius >= 0. */
static vinterval mapped(vinterval t, vec centre, vec radius)
{
    return vi_make(v_muladd_down(radius, t.lo, centre), v_muladd_up(radius, t.hi, centre));
}

void vtm_narrow(vtm_bounder *bounder, int v, vinterval kept, vmask lanes)
{
    vinterval side = vi_intersect(mapped(kept, bounder->shift[v], bounder->scale[v]), bounder->box[v]);
    vmask empty = m_and(lanes, v_gt(side.lo, side.hi));
    bounder->lower = v_select(empty, v_set(INFINITY), bounder->lower);
    bounder->box[v] = vi_select(m_andnot(lanes, empty), side, bounder->box[v]);
}

/* Puts shift + scale t for variable v, by repeated synthetic division (lemma "Re-expansion"). */
static void substitute(vec *coefficients, const tmgo_tm_support *support, int v, vec shift, vec scale)
{
    const tmgo_tm_link *first = support->links + support->link_start[v];
    const tmgo_tm_link *end = support->links + support->link_start[v + 1];
    for (int pass = 1; pass <= first->exponent; pass++)
        for (const tmgo_tm_link *link = first; link < end && link->exponent >= pass; link++)
            coefficients[link->quotient] = v_muladd(shift, coefficients[link->monomial], coefficients[link->quotient]);
    for (const tmgo_tm_link *link = first; link < end; link++) {
        vec scaled = coefficients[link->monomial] * scale;
        for (int left = link->exponent - 1; left > 0; left--)
            scaled *= scale;
        coefficients[link->monomial] = scaled;
    }
}

/* Always from the first model, so that errors do not pile up. Its constant stays out of the roundings. */
static void reexpand(vtm_bounder *bounder)
{
    const vtm *first = &bounder->first;
    const tmgo_tm_support *support = first->support;
    vec *coefficients = bounder->expansion;
    coefficients[0] = v_zero();
    for (int i = 1; i < support->count; i++)
        coefficients[i] = first->coefficients[i];
    vec error = vtm_rounding_error(vtm_magnitude(coefficients, 1, support->count),
                                   support->variable_count + 5 * support->degree);
    for (int v = 0; v < support->variable_count; v++) {
        bounder->shift[v] = 0.5 * (bounder->box[v].lo + bounder->box[v].hi);
        bounder->scale[v] = vtm_radius_about(bounder->box[v], bounder->shift[v]);
        if (!vtm_all_zero(bounder->shift[v]) || !vtm_all_zero(bounder->scale[v] - 1))
            substitute(coefficients, support, v, bounder->shift[v], bounder->scale[v]);
    }
    vinterval constant = vi_add(vi_point(coefficients[0]), vi_point(first->coefficients[0]));
    coefficients[0] = constant.lo;
    vinterval remainder = vi_add(vtm_widen(first->remainder, error), vi_make(v_zero(), vi_width_up(constant)));
    vmask finite = v_isfinite(vtm_magnitude(coefficients, 0, support->count) + error);
    bounder->model = (vtm){support, coefficients, vi_select(finite, remainder, vi_entire())};
    bounder->cost += tmgo_tm_ldb_cost(support) - tmgo_tm_plain_cost(support);
}

bool vtm_reexpand_if_narrowed(vtm_bounder *bounder, vmask lanes)
{
    for (int v = 0; v < bounder->first.support->variable_count; v++) {
        vec scale = bounder->scale[v];
        vmask shrunk = v_lt(bounder->box[v].hi - bounder->box[v].lo, 2 * WORTHWHILE_SHRINKAGE * scale);
        if (m_any(m_and(lanes, m_and(shrunk, v_gt(scale, v_set(THINNEST_SCALE)))))) {
            reexpand(bounder);
            return true;
        }
    }
    return false;
}

void vtm_bounder_results(vinterval *box, vec *point, const vtm_bounder *bounder, vtm_frame frame)
{
    const tmgo_tm_support *support = bounder->first.support;
    for (int v = 0; v < support->variable_count; v++) {
        int i = support->variables[v];
        vinterval unit = bounder->box[v];
        vinterval side = vi_intersect(mapped(unit, frame.centre[i], frame.radius[i]), box[i]);
        box[i] = vi_select(m_andnot(v_gt(frame.radius[i], v_zero()), vi_is_empty(side)), side, box[i]);
        if (point) {
            vec t = v_min(v_max(bounder->point[v], unit.lo), unit.hi);
            point[i] = v_min(v_max(v_muladd(frame.radius[i], t, frame.centre[i]), box[i].lo), box[i].hi);
        }
    }
}
