#include "go/constraints/blame.h"

/* Infinite sizes are capped, so that they share the blame. */
static inline vec width_of(vinterval x)
{
    return v_min(x.hi - x.lo, v_set(1e100));
}

static inline vec size_of(vinterval x)
{
    return v_min(vi_mag(x), v_set(1e100));
}

static void share_out_sum(vec *blame, const tmgo_term *terms, int count, const vinterval *ranges, vec amount)
{
    vec total = v_set(DBL_MIN);
    for (int i = 0; i < count; i++)
        total += fabs(terms[i].guess) * width_of(ranges[terms[i].slot]);
    vec inverse = 1 / total;
    for (int i = 0; i < count; i++)
        blame[terms[i].slot] += amount * (fabs(terms[i].guess) * width_of(ranges[terms[i].slot]) * inverse);
}

double vblame_hand_down(vec *blame, const tmgo_tape *tape, const vinterval *ranges)
{
    for (int slot = tape->slot_count - 1; slot >= tape->variable_count; slot--) {
        const tmgo_step *step = &tape->steps[slot];
        if (step->op == TMGO_STEP_SUM) {
            share_out_sum(blame, tape->terms + step->a, step->n, ranges, blame[slot]);
        } else if (step->b >= 0) {
            vec of_a = width_of(ranges[step->a]), of_b = width_of(ranges[step->b]);
            if (step->op == TMGO_STEP_MUL || step->op == TMGO_STEP_DIV) {
                of_a *= size_of(ranges[step->b]);
                of_b *= size_of(ranges[step->a]);
            }
            vec share = of_a / (of_a + of_b + DBL_MIN);
            blame[step->a] += blame[slot] * share;
            blame[step->b] += blame[slot] * (1 - share);
        } else if (step->a >= 0) {
            blame[step->a] += blame[slot];
        }
    }
    return 20.0 * (tape->slot_count - tape->variable_count) + 6.0 * tape->term_count;
}

void vblame_set_slopes(vgroup *group, const vec *blame, int variable_count, double old_weight, vmask lanes)
{
    vec total = v_zero(), old_total = v_set(DBL_MIN);
    for (int i = 0; i < variable_count; i++) {
        total += blame[i];
        if (old_weight > 0)
            old_total += v_min(group->slopes[i], v_set(1e100)) * width_of(group->box[i]);
    }
    lanes = m_and(lanes, m_and(v_gt(total, v_zero()), v_isfinite(total)));
    for (int i = 0; i < variable_count; i++) {
        vec width = width_of(group->box[i]), harm = blame[i] / total;
        if (old_weight > 0)
            harm += old_weight * (v_min(group->slopes[i], v_set(1e100)) * width / old_total);
        group->slopes[i] =
            v_select(lanes, v_select(v_gt(width, v_set(1e-300)), harm / width, v_zero()), group->slopes[i]);
    }
    group->has_slopes = m_or(group->has_slopes, lanes);
}
