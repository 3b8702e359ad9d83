#include "go/constraints/lifted_ranges.h"

#include "go/constraints/envelopes.h"
#include "interval/elementary.h"

bool vlifted_init(vlifted *lifted, tmgo_arena *arena)
{
    lifted->ranges = TMGO_ARENA_NEW(arena, vinterval, lifted->tape->slot_count);
    lifted->positive = TMGO_ARENA_NEW(arena, vmask, lifted->tape->slot_count);
    return venvelopes_init(&lifted->relaxation, arena, lifted->tape);
}

static vec size_of_term(const tmgo_term *term, const double *touch)
{
    return v_set(fmin(fmax(touch ? term->guess * touch[term->slot] : 1, 1e-30), 1e30));
}

/* For shares s_i > 0 of sum 1, ln(sum w_i x_i) >= sum s_i ln(w_i x_i / s_i), as ln is concave. It is exact where the
 * terms have those shares. Sets the weights that make the slot the left side less the right. */
static void weigh_mean(vlifted *lifted, int slot, const double *touch)
{
    const tmgo_step *step = &lifted->tape->steps[slot], *sum = &lifted->tape->steps[step->b];
    const tmgo_term *terms = lifted->tape->terms + sum->a;
    vrelaxation *relaxation = &lifted->relaxation;
    vinterval total = vi_point(v_zero()), constant = total;
    for (int i = 0; i < sum->n; i++)
        total = vi_add(total, vi_point(size_of_term(&terms[i], touch)));
    for (int i = 0; i < sum->n; i++) {
        vinterval share = vi_div(vi_point(size_of_term(&terms[i], touch)), total);
        constant = vi_sub(constant, vi_mul(share, vi_ln(vi_div(vi_set(terms[i].weight), share))));
        relaxation->weights[step->a + i] = vi_neg(share);
    }
    relaxation->weights[step->a + sum->n] = vi_constant(1, 1);
    relaxation->constants[slot] = constant;
    relaxation->cost += 200.0 * sum->n;
}

static vinterval range_of_identity(const vlifted *lifted, const tmgo_step *step)
{
    vmask holds = m_full();
    for (int i = 0; i < step->n; i++)
        holds = m_and(holds, lifted->positive[tmgo_step_operand(lifted->tape, step, i)]);
    return vi_select(holds, vi_constant(0, step->b < 0 ? 0 : INFINITY), vi_entire());
}

/* Where an argument may not be positive, its logarithm stands for the number 0, and nothing ties it to the rest. */
static void untie_false_logarithms(vlifted *lifted)
{
    vrelaxation *relaxation = &lifted->relaxation;
    for (int group = 0; group < relaxation->shape.group_count; group++) {
        int slot = relaxation->shape.groups[group][0];
        for (int k = 0; slot >= lifted->value_count && k < VLP_GROUP_SIZE; k++) {
            vinterval *range = &relaxation->facets[group][k].range;
            *range = vi_select(lifted->positive[slot], *range, vi_entire());
        }
    }
}

void vlifted_load(vlifted *lifted, const vinterval *values, vmask live, const double *touch)
{
    const tmgo_tape *tape = lifted->tape;
    vinterval *ranges = lifted->ranges, one = vi_constant(1, 1);
    for (int slot = 0; slot < tape->slot_count; slot++) {
        const tmgo_step *step = &tape->steps[slot];
        if (slot < lifted->value_count) {
            ranges[slot] = vi_select(live, values[slot], one);
        } else if (step->op == TMGO_STEP_SUM) {
            ranges[slot] = range_of_identity(lifted, step);
            if (step->b >= 0)
                weigh_mean(lifted, slot, touch);
        } else {
            lifted->positive[slot] = v_gt(ranges[step->a].lo, v_zero());
            ranges[slot] = vi_ln(vi_select(lifted->positive[slot], ranges[step->a], one));
        }
        lifted->relaxation.ranges[slot] = ranges[slot];
    }
    venvelopes_set(&lifted->relaxation, tape, touch);
    untie_false_logarithms(lifted);
}
