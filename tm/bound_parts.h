/* What the bounders share. */
#ifndef TMGO_TM_BOUND_PARTS_H
#define TMGO_TM_BOUND_PARTS_H

#include "tm/bound_error.h"
#include "tm/bounders.h"

static inline vec vtm_square_coefficient(const vtm *model, int v)
{
    return model->support->squares[v] ? model->coefficients[model->support->squares[v]] : v_zero();
}

/* A lower bound of the constant coefficient plus the remainder. */
static inline vec vtm_least_offset(const vtm *model)
{
    return v_add_down(model->coefficients[0], model->remainder.lo);
}

/* The least value of a t^2 + b t on [-1, 1], rounded down. */
static inline vec vtm_parabola_minimum(vec a, vec b)
{
    vec slope = v_abs(b), at_end = v_sub_down(a, slope);
    vmask inside = v_gt(a + a, slope);
    if (!m_any(inside))
        return at_end;
    vec half = v_mul_up(slope, v_set(0.5));
    return v_select(inside, -v_mul_up(half, v_div_up(half, a)), at_end);
}

/* Where it is taken, roughly; never NaN. */
static inline vec vtm_parabola_minimizer(vec a, vec b)
{
    vec end = v_select(v_lt(a, v_zero()), v_copysign(v_set(1), -b), v_sign(-b));
    return v_select(v_gt(a + a, v_abs(b)), v_nan_to_zero(-0.5 * b / a), end);
}

/* The lanes that may still hold a point below the cutoff, and have a model that can tell. */
static inline vmask vtm_undecided(const vtm_bounder *bounder)
{
    return m_and(v_le(bounder->lower, bounder->cutoff), v_gt(bounder->model.remainder.lo, v_set(-INFINITY)));
}

/* The range of the terms support->others[first ...], where `first` is 0 or the support's cross_count. */
vinterval vtm_others_range(const vtm *model, int first) LANE_SYMBOL(vtm_others_range);

/* A lower bound of f: rest + the sum of squares[v] t_v^2 + slopes[v] t_v, in the coordinates of the bounder's model. */
typedef struct vtm_minorant {
    const vec *squares, *slopes;
    vec rest;
} vtm_minorant;

/* Its least value, rounded down; perhaps NaN. Writes that of each parabola to the first vectors of bounder->work. */
vec vtm_minorant_minimum(vtm_bounder *bounder, const vtm_minorant *minorant) LANE_SYMBOL(vtm_minorant_minimum);

/* Given that minimum, raises the lower bound and narrows the box. */
void vtm_minorant_apply(vtm_bounder *bounder, const vtm_minorant *minorant, vec minimum)
    LANE_SYMBOL(vtm_minorant_apply);

/* Records that in these lanes every point below the cutoff has its model coordinate v in `kept`. */
void vtm_narrow(vtm_bounder *bounder, int v, vinterval kept, vmask lanes) LANE_SYMBOL(vtm_narrow);

/* Sets one coordinate of the guess from the model's coordinate, in these lanes. */
static inline void vtm_suggest(vtm_bounder *bounder, int v, vec t, vmask lanes)
{
    bounder->point[v] = v_select(lanes, v_muladd(bounder->scale[v], t, bounder->shift[v]), bounder->point[v]);
}

/* Re-expands the model on the box if that has become much narrower in one of these lanes, and says whether it did. */
bool vtm_reexpand_if_narrowed(vtm_bounder *bounder, vmask lanes) LANE_SYMBOL(vtm_reexpand_if_narrowed);

#endif
