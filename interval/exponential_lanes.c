/* exp, ln and x ln x. */
#include "interval/elementary.h"

#include "interval/ln_core.h"

/* Adding -0 costs nothing, where adding +0 could change a sign. */
LANE_STEP vinterval exp_at(vec x)
{
    return ve_exp((vestimate){x, v_set(-0.0), v_set(-0.0)});
}

vinterval vi_exp_point(vec x)
{
    return exp_at(x);
}

vinterval vi_exp(vinterval x)
{
    return vi_make(exp_at(x.lo).lo, exp_at(x.hi).hi);
}

LANE_STEP vinterval ln_between(vec lo, vec hi)
{
    vec least = ve_enclose_padded(ln_estimate(lo)).lo, most = ve_enclose_padded(ln_estimate(hi)).hi;
    vinterval range =
        vi_make(v_select(v_gt(lo, v_zero()), least, v_set(-INFINITY)), v_select(v_isfinite(hi), most, hi));
    return vi_select(v_gt(hi, v_zero()), range, vi_empty());
}

vinterval vi_ln_point(vec x)
{
    return ln_between(x, x);
}

vinterval vi_ln(vinterval x)
{
    return ln_between(x.lo, x.hi);
}

/* With the limit 0 at and below 0. */
LANE_STEP vinterval xlnx_at(vec x)
{
    return vi_select(v_gt(x, v_zero()), vi_scale(vi_ln_point(x), x), vi_point(v_zero()));
}

/* Convex, with its minimum -1/e at 1/e. */
vinterval vi_xlnx(vinterval x)
{
    const vinterval inverse_e = vi_constant(0x1.78b56362cef37p-2, 0x1.78b56362cef38p-2);
    vinterval ends = vi_hull(xlnx_at(x.lo), xlnx_at(x.hi));
    ends.lo = v_select(vi_is_empty(vi_intersect(x, inverse_e)), ends.lo, -inverse_e.hi);
    return vi_select(v_gt(x.hi, v_zero()), ends, vi_empty());
}
