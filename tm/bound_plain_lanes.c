/* The bounds that take one pass over the coefficients. */
#include "tm/bound_parts.h"

vinterval vtm_others_range(const vtm *model, int first)
{
    const tmgo_tm_support *support = model->support;
    const vec *coefficients = model->coefficients;
    vec below = v_zero(), above = v_zero();
    int i = first;
    for (; i + 1 < support->odd_count; i += 2) {
        below += v_abs(coefficients[support->others[i]]);
        above += v_abs(coefficients[support->others[i + 1]]);
    }
    if (i < support->odd_count)
        below += v_abs(coefficients[support->others[i]]);
    below = above = below + above;
    for (i = support->odd_count; i < support->other_count; i++) {
        below += v_max(v_zero(), -coefficients[support->others[i]]);
        above += v_max(v_zero(), coefficients[support->others[i]]);
    }
    return vi_make(-vtm_cover_sum(below, support->other_count), vtm_cover_sum(above, support->other_count));
}

/* The offset is added last, since it may be much the largest. */
static vinterval with_offset(const vtm *model, vinterval x)
{
    x = vi_add(vi_add(x, model->remainder), vi_point(model->coefficients[0]));
    return vi_intersect(x, vi_entire());
}

vinterval vtm_range(const vtm *model)
{
    vinterval range = vtm_others_range(model, 0);
    for (int v = 0; v < model->support->variable_count; v++) {
        vec a = vtm_square_coefficient(model, v), b = model->coefficients[1 + v];
        range = vi_add(range, vi_make(vtm_parabola_minimum(a, b), -vtm_parabola_minimum(-a, b)));
    }
    return with_offset(model, range);
}

vinterval vtm_affine(const vtm *model)
{
    vinterval range = vtm_others_range(model, 0);
    for (int v = 0; v < model->support->variable_count; v++) {
        vec a = vtm_square_coefficient(model, v);
        range = vi_add(range, vi_make(v_min(v_zero(), a), v_max(v_zero(), a)));
    }
    return with_offset(model, range);
}

/* c t = slope (x - centre) + (c - slope radius) t */
vinterval vtm_affine_in_frame(vec *slopes, const vtm *model, vtm_frame frame)
{
    vec error = v_zero();
    for (int v = 0; v < model->support->variable_count; v++) {
        int i = model->support->variables[v];
        vec coefficient = model->coefficients[1 + v], slope = coefficient / frame.radius[i];
        slopes[i] = v_select(v_isfinite(slope), slope, v_zero());
        error = v_add_up(error, vtm_radius_about(vi_scale(vi_point(slopes[i]), frame.radius[i]), coefficient));
    }
    return vi_intersect(vtm_widen(vtm_affine(model), error), vi_entire());
}

void vtm_add_nonlinearity(vec *shares, const vtm *model, int least_degree)
{
    const tmgo_tm_support *support = model->support;
    int first = tmgo_tm_support_up_to(support, least_degree - 1);
    for (int v = 0; v < support->variable_count; v++) {
        vec share = v_zero();
        for (int i = support->link_start[v]; i < support->link_start[v + 1]; i++) {
            const tmgo_tm_link *link = &support->links[i];
            if (link->monomial >= first)
                share = v_muladd(v_abs(model->coefficients[link->monomial]), v_set(link->share), share);
        }
        shares[support->variables[v]] += share;
    }
}
