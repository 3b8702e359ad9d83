/* The reverse sweep. Each factor encloses the slopes of its step between any two points of its operands' ranges, so
 * by the chain rule for slopes their products enclose the slopes of the whole. */
#include "interval/elementary.h"
#include "model/tape_intervals.h"

/* A mark says that the slot has an adjoint, which saves clearing them and skips what the output does not need. */
static inline void accumulate(vtape_scratch *scratch, int slot, vinterval part)
{
    scratch->adjoints[slot] = scratch->marks[slot] ? vi_add(scratch->adjoints[slot], part) : part;
    scratch->marks[slot] = true;
}

/* An empty or NaN factor means that the derivative exists nowhere in the range. */
static inline vinterval or_entire(vinterval factor)
{
    return vi_select(vi_is_empty(factor), vi_entire(), factor);
}

static inline vinterval function_slope(const tmgo_step *step, const vtape_scratch *scratch, int slot)
{
    switch (step->function) {
    case TMGO_FN_EXP:
        return scratch->values[slot];
    case TMGO_FN_RECIP:
        return vi_neg(vi_sqr(scratch->values[slot]));
    case TMGO_FN_SIN:
    case TMGO_FN_COS:
        return scratch->slopes[slot];
    default:
        return or_entire(
            vi_apply_derivative((tmgo_function)step->function, scratch->values[step->a], scratch->values[slot]));
    }
}

static vinterval pown_slope(vinterval x, int n)
{
    if (n == 0)
        return vi_point(v_zero());
    return n == INT32_MIN ? vi_entire() : vi_scale(or_entire(vi_pown(x, n - 1)), v_set(n));
}

static void through_power(const tmgo_tape *tape, vtape_scratch *scratch, const tmgo_step *step, int slot)
{
    vinterval base = scratch->values[step->a], exponent = scratch->values[step->b], adjoint = scratch->adjoints[slot];
    vinterval lowered = or_entire(vi_pow(base, vi_sub(exponent, vi_constant(1, 1))));
    accumulate(scratch, step->a, vi_mul(adjoint, vi_mul(exponent, lowered)));
    if (tape->steps[step->b].op != TMGO_STEP_CONSTANT)
        accumulate(scratch, step->b, vi_mul(adjoint, vi_mul(scratch->values[slot], or_entire(vi_ln(base)))));
}

static void through_angle(vtape_scratch *scratch, const tmgo_step *step, vinterval adjoint)
{
    vinterval y = scratch->values[step->a], x = scratch->values[step->b];
    vinterval radius_squared = vi_add(vi_sqr(x), vi_sqr(y));
    vmask continuous = m_or(v_gt(vi_mig(y), v_zero()), v_gt(x.lo, v_zero()));
    vinterval by_y = vi_select(continuous, or_entire(vi_div(x, radius_squared)), vi_entire());
    vinterval by_x = vi_select(continuous, or_entire(vi_div(vi_neg(y), radius_squared)), vi_entire());
    accumulate(scratch, step->a, vi_mul(adjoint, by_y));
    accumulate(scratch, step->b, vi_mul(adjoint, by_x));
}

/* The slope of a minimum in one operand: 1 where that is always the less, 0 where never, and otherwise between. */
static inline vinterval share(vinterval less, vinterval more)
{
    return vi_make(v_select(v_lt(less.hi, more.lo), v_set(1), v_zero()),
                   v_select(v_lt(more.hi, less.lo), v_zero(), v_set(1)));
}

static inline void through_step(const tmgo_tape *tape, vtape_scratch *scratch, int slot)
{
    const tmgo_step *step = &tape->steps[slot];
    const vinterval *values = scratch->values;
    vinterval adjoint = scratch->adjoints[slot];
    int a = step->a, b = step->b;
    switch (step->op) {
    case TMGO_STEP_SUM:
        for (const tmgo_term *term = tape->terms + a, *end = term + step->n; term < end; term++)
            accumulate(scratch, term->slot, vtape_weigh(term->kind, term->weight, adjoint));
        break;
    case TMGO_STEP_MUL:
        accumulate(scratch, a, vi_mul(adjoint, values[b]));
        accumulate(scratch, b, vi_mul(adjoint, values[a]));
        break;
    case TMGO_STEP_SQR:
        accumulate(scratch, a, vi_mul(adjoint, vi_add(values[a], values[a])));
        break;
    case TMGO_STEP_DIV:
        adjoint = or_entire(vi_div(adjoint, values[b]));
        accumulate(scratch, a, adjoint);
        accumulate(scratch, b, vi_neg(vi_mul(adjoint, values[slot])));
        break;
    case TMGO_STEP_FUNCTION:
        accumulate(scratch, a, vi_mul(adjoint, function_slope(step, scratch, slot)));
        break;
    case TMGO_STEP_POWN:
        accumulate(scratch, a, vi_mul(adjoint, pown_slope(values[a], step->n)));
        break;
    case TMGO_STEP_POW:
        through_power(tape, scratch, step, slot);
        break;
    case TMGO_STEP_ATAN2:
        through_angle(scratch, step, adjoint);
        break;
    case TMGO_STEP_MIN:
        accumulate(scratch, a, vi_mul(adjoint, share(values[a], values[b])));
        accumulate(scratch, b, vi_mul(adjoint, share(values[b], values[a])));
        break;
    case TMGO_STEP_MAX:
        accumulate(scratch, a, vi_mul(adjoint, share(values[b], values[a])));
        accumulate(scratch, b, vi_mul(adjoint, share(values[a], values[b])));
        break;
    case TMGO_STEP_TABLE:
        accumulate(scratch, a, vi_mul(adjoint, scratch->slopes[slot]));
        break;
    default:
        break;
    }
}

void vtape_gradient(const tmgo_tape *tape, vtape_scratch *scratch, int slot)
{
    for (int i = 0; i < tape->slot_count; i++)
        scratch->marks[i] = false;
    accumulate(scratch, slot, vi_constant(1, 1));
    for (int i = slot; i >= tape->variable_count; i--)
        if (scratch->marks[i])
            through_step(tape, scratch, i);
    for (int i = 0; i < tape->variable_count; i++)
        if (!scratch->marks[i])
            scratch->adjoints[i] = vi_point(v_zero());
}
