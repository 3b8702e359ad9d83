/* A tape in interval arithmetic, one box in each lane: values, gradients and backward propagation. */
#ifndef TMGO_MODEL_TAPE_INTERVALS_H
#define TMGO_MODEL_TAPE_INTERVALS_H

#include "interval/arithmetic.h"
#include "model/tape.h"

/* One worker's scratch. It serves any tape no larger than the one that it was made for. */
typedef struct vtape_scratch {
    vinterval *values; /* by slot; the first are the box */
    vinterval *adjoints;
    vinterval *slopes; /* derivatives that the forward pass gets for free */
    vinterval *partial_sums;
    bool *marks;
} vtape_scratch;

/* False without memory. */
bool vtape_scratch_init(vtape_scratch *scratch, tmgo_arena *arena, int slot_count, int widest_sum)
    LANE_SYMBOL(vtape_scratch_init);

/* What a forward pass proves of all the outputs together. */
typedef struct vtape_domain {
    vmask empty;   /* defined nowhere in the box; the lane's values are garbage */
    vmask defined; /* defined on all of the box */
    vmask smooth;  /* analytic on a neighbourhood of the box */
} vtape_domain;

/* The caller puts a non-empty box in the first values. Each later value then encloses its step at the points of the
 * box where all steps are defined. `for_gradient` must be true if vtape_gradient is to follow. */
vtape_domain vtape_forward(const tmgo_tape *tape, vtape_scratch *scratch, bool for_gradient) LANE_SYMBOL(vtape_forward);

/* After a forward pass, leaves the gradient of one slot in the first adjoints. In the `defined` lanes, any two points
 * of the box have f(x) - f(y) = g . (x - y) for some g in it, kinks and jumps included. Other lanes hold garbage. */
void vtape_gradient(const tmgo_tape *tape, vtape_scratch *scratch, int slot) LANE_SYMBOL(vtape_gradient);

/* After a forward pass, narrows the box in the first values to one that still holds every point where all steps are
 * defined and output i lies in targets[i]. Returns the lanes of `live` that may have such a point. The other values
 * then enclose their steps at those points only. `defined` is from the forward pass. */
vmask vtape_backward(const tmgo_tape *tape, vtape_scratch *scratch, const vinterval *targets, vmask live, vmask defined)
    LANE_SYMBOL(vtape_backward);

/* weight * x, for a weight of the given kind. */
static inline vinterval vtape_weigh(tmgo_weight_kind kind, tmgo_interval weight, vinterval x)
{
    if (kind == TMGO_WEIGHT_ONE)
        return x;
    if (kind == TMGO_WEIGHT_MINUS_ONE)
        return vi_neg(x);
    if (kind == TMGO_WEIGHT_ANY)
        return vi_mul(x, vi_set(weight));
    vinterval ends = kind == TMGO_WEIGHT_POSITIVE ? x : vi_make(x.hi, x.lo);
    vec least = v_set(weight.lo), most = v_set(weight.hi);
    return vi_make(v_mul_down(ends.lo, v_select(v_lt(ends.lo, v_zero()), most, least)),
                   v_mul_up(ends.hi, v_select(v_lt(ends.hi, v_zero()), least, most)));
}

#endif
