#include "go/structure/outer.h"

#include "model/tape_doubles.h"

bool tmgo_outer_init(tmgo_outer *outer, tmgo_arena *arena, const tmgo_tape *tape)
{
    outer->tape = tape;
    outer->slopes = TMGO_ARENA_NEW(arena, tmgo_interval, tape->variable_count);
    outer->ends = TMGO_ARENA_NEW(arena, int8_t, tape->slot_count);
    return vtape_scratch_init(&outer->scratch, arena, tape->slot_count, tape->widest_sum);
}

static vtape_domain evaluate(tmgo_outer *outer, const tmgo_interval *box, bool for_gradient)
{
    for (int i = 0; i < outer->tape->variable_count; i++)
        outer->scratch.values[i] = box[i];
    return vtape_forward(outer->tape, &outer->scratch, for_gradient);
}

/* Where a slope has one sign on the box, moving that piece to one end cannot raise the value. */
double tmgo_outer_bound(tmgo_outer *outer, const tmgo_interval *box)
{
    const tmgo_tape *tape = outer->tape;
    tmgo_interval *values = outer->scratch.values;
    vtape_domain domain = evaluate(outer, box, true);
    double lower = domain.empty ? INFINITY : values[tape->outputs[0]].lo;
    if (domain.defined)
        vtape_gradient(tape, &outer->scratch, tape->outputs[0]);
    for (int i = 0; i < tape->variable_count; i++) {
        tmgo_interval slope = outer->slopes[i] = domain.defined ? outer->scratch.adjoints[i] : vi_entire();
        if (slope.lo >= 0 && isfinite(box[i].lo))
            values[i].hi = box[i].lo;
        else if (slope.hi <= 0 && isfinite(box[i].hi))
            values[i].lo = box[i].hi;
    }
    if (domain.defined && !vtape_forward(tape, &outer->scratch, false).empty)
        lower = fmax(lower, values[tape->outputs[0]].lo);
    return lower;
}

static double end_of(tmgo_interval range, int end)
{
    return v_clamp(end < 0 ? range.lo : range.hi, -DBL_MAX, DBL_MAX);
}

/* One step in plain doubles; NaN where it has no value. */
static double apply(tmgo_step step, double a, double b)
{
    step.a = 0;
    step.b = step.b < 0 ? step.b : 1;
    tmgo_step steps[3] = {[2] = step};
    double values[3] = {a, b};
    tmgo_tape tape = {.variable_count = 2, .slot_count = 3, .steps = steps};
    return tmgo_tape_values(&tape, values) ? values[2] : NAN;
}

static void want(tmgo_outer *outer, int slot, int end)
{
    if (slot >= 0 && outer->ends[slot] == 0)
        outer->ends[slot] = (int8_t)end;
}

/* Asks of the operands the ends that take this step furthest towards its own. */
static void hand_down(tmgo_outer *outer, int slot)
{
    const tmgo_step *step = &outer->tape->steps[slot];
    const tmgo_interval *values = outer->scratch.values;
    int end = outer->ends[slot] < 0 ? -1 : 1, best_a = end, best_b = end;
    if (step->op == TMGO_STEP_SUM) {
        for (const tmgo_term *term = outer->tape->terms + step->a, *last = term + step->n; term < last; term++)
            want(outer, term->slot, term->guess < 0 ? -end : end);
        return;
    }
    double best = -INFINITY;
    for (int corner = 0; step->a >= 0 && corner < (step->b < 0 ? 2 : 4); corner++) {
        int a = corner & 1 ? -end : end, b = corner & 2 ? -end : end;
        double value = end * apply(*step, end_of(values[step->a], a), step->b < 0 ? 0 : end_of(values[step->b], b));
        if (value > best) {
            best = value;
            best_a = a;
            best_b = b;
        }
    }
    want(outer, step->a, best_a);
    want(outer, step->b, best_b);
}

double tmgo_outer_corner(tmgo_outer *outer, const tmgo_interval *box)
{
    const tmgo_tape *tape = outer->tape;
    evaluate(outer, box, false);
    for (int slot = 0; slot < tape->slot_count; slot++)
        outer->ends[slot] = 0;
    for (int i = 0; i < tape->variable_count; i++)
        outer->ends[i] = (int8_t)(outer->slopes[i].lo >= 0 ? -1 : outer->slopes[i].hi <= 0);
    outer->ends[tape->outputs[0]] = -1;
    for (int slot = tape->slot_count - 1; slot >= tape->variable_count; slot--)
        hand_down(outer, slot);
    for (int i = 0; i < tape->variable_count; i++)
        outer->scratch.values[i] = vi_point(end_of(box[i], outer->ends[i]));
    return vtape_forward(tape, &outer->scratch, false).defined ? outer->scratch.values[tape->outputs[0]].lo : INFINITY;
}
