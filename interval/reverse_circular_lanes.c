/* The reverse of sin, cos and tan: lemma "branches". */
#include "interval/reverse.h"

#include "interval/estimate.h"

/* The solutions on branch n, where the function is monotone, given those on branch 0. The branch spans n pi +- pi/2,
 * or n pi to (n + 1) pi for cos. */
LANE_STEP vinterval branch_solutions(tmgo_function function, vinterval principal, vec n)
{
    vmask reflected = function == TMGO_FN_TAN ? m_none() : v_is_odd(n);
    vec turns = function == TMGO_FN_COS ? v_select(reflected, n + 1.0, n) : n;
    return vi_add(vi_scale(vi_pi(), turns), vi_select(reflected, vi_neg(principal), principal));
}

/* A bound, itself at least `from`, below which no solution at or above `from` lies. */
LANE_STEP vec first_solution(tmgo_function function, vinterval principal, vec from)
{
    vmask moderate = v_lt(v_abs(from), v_set(0x1p48));
    vec turns = v_select(moderate, from, v_zero()) * 0x1.45f306dc9c883p-2 + (function == TMGO_FN_COS ? 0 : 0.5);
    /* The margin exceeds the error of `turns`, so every earlier branch ends below `from`. */
    vec n = v_floor(turns - 0x1p-50 * (v_abs(turns) + 1.0));
    vinterval here = branch_solutions(function, principal, n);
    vec first = v_select(v_ge(here.hi, from), here.lo, branch_solutions(function, principal, n + 1.0).lo);
    return v_select(moderate, v_max(first, from), from);
}

/* The last solution is the first one of the mirrored problem. */
LANE_STEP vinterval trim_to_solutions(tmgo_function function, vinterval principal, vinterval x)
{
    vinterval mirrored = function == TMGO_FN_COS ? principal : vi_neg(principal);
    vinterval trimmed = vi_make(first_solution(function, principal, x.lo), -first_solution(function, mirrored, -x.hi));
    return vi_select(vi_is_empty(principal), vi_empty(), trimmed);
}

static vmask allows_every_sine(vinterval c)
{
    return vi_is_subset(vi_constant(-1, 1), c);
}

vinterval vi_sin_rev(vinterval c, vinterval x)
{
    return m_all(allows_every_sine(c)) ? x : trim_to_solutions(TMGO_FN_SIN, vi_asin(c), x);
}

vinterval vi_cos_rev(vinterval c, vinterval x)
{
    return m_all(allows_every_sine(c)) ? x : trim_to_solutions(TMGO_FN_COS, vi_acos(c), x);
}

vinterval vi_tan_rev(vinterval c, vinterval x)
{
    return m_all(vi_is_subset(vi_entire(), c)) ? x : trim_to_solutions(TMGO_FN_TAN, vi_atan(c), x);
}
