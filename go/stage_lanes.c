/* What the stages share: narrowing, the monotonicity test, and trying a point for the cutoff. */
#include "go/stage.h"

bool vstep_narrow(tmgo_stepper *stepper, vgroup *group, tmgo_bounder bounder, const vinterval *box, vmask lanes)
{
    vmask empty = m_none(), shrunk = m_none();
    lanes = m_and(lanes, group->live);
    if (stepper->context->options->observer)
        vstep_show(stepper, group, bounder, box, lanes);
    for (int i = 0; i < stepper->problem->variable_count; i++) {
        vinterval old = group->box[i], next = vi_intersect(box[i], old);
        empty = m_or(empty, m_and(lanes, v_gt(next.lo, next.hi)));
        vmask changed = m_and(m_andnot(lanes, empty), m_or(v_gt(next.lo, old.lo), v_lt(next.hi, old.hi)));
        group->box[i] = vi_select(changed, next, old);
        shrunk = m_or(shrunk, changed);
    }
    vmask counted = group->shrunk_by == bounder ? group->shrunk : m_none();
    shrunk = m_andnot(m_andnot(shrunk, empty), counted);
    stepper->context->counts.bounders[bounder].shrunk += (unsigned)__builtin_popcount(m_bits(shrunk));
    group->shrunk = m_or(counted, shrunk);
    group->shrunk_by = bounder;
    return vstep_remove(stepper, group, bounder, empty);
}

vtape_domain vstep_forward(tmgo_stepper *stepper, const tmgo_tape *tape, const vinterval *box, bool for_gradient)
{
    for (int i = 0; i < tape->variable_count; i++)
        stepper->scratch.values[i] = box[i];
    return vtape_forward(tape, &stepper->scratch, for_gradient);
}

vmask vstep_is_free(const tmgo_stepper *stepper, const tmgo_tape *tape, vtape_domain domain)
{
    vmask free = domain.smooth;
    for (int i = 1; i <= stepper->problem->constraint_count; i++) {
        vinterval value = stepper->scratch.values[tape->outputs[i]];
        tmgo_interval assured = stepper->problem->assured[i];
        if (assured.lo > -INFINITY)
            free = m_and(free, v_gt(value.lo, v_set(assured.lo)));
        if (assured.hi < INFINITY)
            free = m_and(free, v_lt(value.hi, v_set(assured.hi)));
    }
    return free;
}

/* Where f does not fall as x grows, the low face of x is as good as the rest. If the true bound may lie in x, the face
 * is the sliver that holds that bound. Otherwise, if f strictly rises and the box is bounded, better points lie just
 * beyond the face, and no minimizer is in the box. */
static inline vinterval keep_low_face(vinterval x, vinterval slope, double edge, vmask free, vmask bounded,
                                      vmask *beaten)
{
    vmask rises = m_and(m_and(free, v_ge(slope.lo, v_zero())), v_gt(x.lo, v_set(-INFINITY)));
    vmask inside = v_gt(x.lo, v_set(edge));
    *beaten = m_or(*beaten, m_and(m_and(rises, bounded), m_and(inside, v_gt(slope.lo, v_zero()))));
    return vi_make(x.lo, v_select(rises, v_select(inside, x.lo, v_min(x.hi, v_set(edge))), x.hi));
}

bool vstep_follow_slopes(tmgo_stepper *stepper, vgroup *group, tmgo_bounder bounder, vinterval *gradient, vmask free)
{
    const tmgo_problem *problem = stepper->problem;
    vmask bounded = m_full(), beaten = m_none();
    for (int i = 0; i < problem->variable_count; i++)
        bounded = m_and(bounded, vi_is_bounded(group->box[i]));
    for (int i = 0; i < problem->variable_count; i++) {
        /* Only a strict slope shows that the face is better than the rest, and not just as good. */
        if (stepper->context->options->keep_ties)
            gradient[i] = vi_select(vi_has_zero(gradient[i]), vi_entire(), gradient[i]);
        /* An empty inner range has the ends +inf and -inf, so that such a variable keeps all of its width. */
        vinterval x = keep_low_face(group->box[i], gradient[i], problem->inner[i].lo, free, bounded, &beaten);
        vmask falls = m_andnot(free, v_lt(x.hi, group->box[i].hi));
        gradient[i] =
            vi_neg(keep_low_face(vi_neg(x), vi_neg(gradient[i]), -problem->inner[i].hi, falls, bounded, &beaten));
    }
    return vstep_remove(stepper, group, bounder, beaten) && vstep_narrow(stepper, group, bounder, gradient, free);
}

static void move_cutoff(tmgo_stepper *stepper, vec upper, vmask better)
{
    tmgo_step_context *context = stepper->context;
    int best = -1;
    for (int lane = 0; lane < LANES; lane++)
        if (m_get(better, lane) && (best < 0 || v_get(upper, lane) < v_get(upper, best)))
            best = lane;
    for (int i = 0; i < stepper->problem->variable_count; i++)
        stepper->witness[i] = vi_get(stepper->scratch.values[i], best);
    if (tmgo_cutoff_improve(context->cutoff, v_get(upper, best), stepper->witness)) {
        for (int i = 0; i < stepper->problem->variable_count; i++)
            context->best_point[i] = stepper->witness[i].lo;
        context->improved = true;
    }
    tmgo_step_refresh_threshold(context);
}

vinterval vstep_try_point(tmgo_stepper *stepper, const tmgo_tape *tape, vmask lanes, vmask *feasible)
{
    const tmgo_problem *problem = stepper->problem;
    vinterval *values = stepper->scratch.values;
    for (int i = 0; i < problem->variable_count; i++) {
        tmgo_interval inner = problem->inner[i];
        bool has_double = inner.lo <= inner.hi;
        values[i] = has_double ? vi_point(stepper->point[i]) : vi_set(problem->outer[i]);
        if (has_double)
            lanes = m_and(lanes, vi_is_subset(values[i], vi_set(inner)));
    }
    vmask defined = vtape_forward(tape, &stepper->scratch, false).defined;
    lanes = m_and(lanes, defined);
    for (int i = 1; i <= problem->constraint_count; i++)
        lanes = m_and(lanes, vi_is_subset(values[tape->outputs[i]], vi_set(problem->assured[i])));
    vinterval value = values[tape->outputs[0]];
    vmask better = m_and(lanes, v_lt(value.hi, v_set(tmgo_cutoff_value(stepper->context->cutoff))));
    if (m_any(better))
        move_cutoff(stepper, value.hi, better);
    if (feasible)
        *feasible = lanes;
    return vi_select(defined, value, vi_entire());
}
