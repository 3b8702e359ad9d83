/* The public intervals as sets: making, comparing and measuring them. */
#include "interval/entry.h"

static double measure(double (*function)(tmgo_interval), tmgo_interval x)
{
    tmgo_fp_mode mode = enter(&x, 1);
    double result = is_empty(x) ? NAN : function(x);
    PIN(result);
    tmgo_fp_leave(mode);
    return result;
}

static double radius(tmgo_interval x)
{
    double mid = vi_mid(x);
    return v_max(v_sub_up(mid, x.lo), v_sub_up(x.hi, mid));
}

tmgo_interval tmgo_interval_make(double lo, double hi)
{
    tmgo_interval x = {lo, hi};
    tmgo_fp_mode mode = enter(&x, 1);
    return leave(mode, x);
}

tmgo_interval tmgo_interval_empty(void)
{
    return vi_empty();
}

tmgo_interval tmgo_interval_entire(void)
{
    return vi_entire();
}

tmgo_interval tmgo_interval_pi(void)
{
    return vi_pi();
}

bool tmgo_interval_is_subset(tmgo_interval x, tmgo_interval of)
{
    tmgo_interval sets[] = {x, of};
    tmgo_fp_mode mode = enter(sets, 2);
    bool result = is_empty(sets[0]) || vi_is_subset(sets[0], sets[1]);
    PIN(result);
    tmgo_fp_leave(mode);
    return result;
}

bool tmgo_interval_is_empty(tmgo_interval x)
{
    return tmgo_interval_is_subset(x, vi_empty());
}

bool tmgo_interval_is_bounded(tmgo_interval x)
{
    return tmgo_interval_is_subset(x, vi_make(-DBL_MAX, DBL_MAX));
}

bool tmgo_interval_contains(tmgo_interval x, double point)
{
    return !tmgo_interval_is_empty(vi_point(point)) && tmgo_interval_is_subset(vi_point(point), x);
}

bool tmgo_interval_equal(tmgo_interval a, tmgo_interval b)
{
    return tmgo_interval_is_subset(a, b) && tmgo_interval_is_subset(b, a);
}

double tmgo_interval_mid(tmgo_interval x)
{
    return measure(vi_mid, x);
}

double tmgo_interval_rad(tmgo_interval x)
{
    return measure(radius, x);
}

double tmgo_interval_width(tmgo_interval x)
{
    return measure(vi_width_up, x);
}

double tmgo_interval_mag(tmgo_interval x)
{
    return measure(vi_mag, x);
}

double tmgo_interval_mig(tmgo_interval x)
{
    return measure(vi_mig, x);
}

tmgo_interval tmgo_interval_hull(tmgo_interval a, tmgo_interval b)
{
    tmgo_interval sets[] = {tmgo_interval_make(a.lo, a.hi), tmgo_interval_make(b.lo, b.hi)};
    tmgo_fp_mode mode = enter(sets, 2);
    return leave(mode, vi_hull(sets[0], sets[1]));
}

tmgo_interval tmgo_interval_intersect(tmgo_interval a, tmgo_interval b)
{
    return binary(vi_intersect, a, b);
}
