#include "go/split.h"

#include "interval/arithmetic.h"

/* Off the middle, so that a minimizer at a round number does not lie on the faces of 2^n boxes. */
static const double CUT_RATIO = 0.4871;

/* A range is huge when it spans this factor, or this many units around zero. */
static const double HUGE_SPAN = 4096;

static double cut_outward(double near, double far)
{
    double from = fmax(near, 1);
    return far == INFINITY ? fmin(from * fmax(7.3, sqrt(from)), DBL_MAX) : sqrt(from) * sqrt(far);
}

double tmgo_cut_point(tmgo_interval x)
{
    double at = (1 - CUT_RATIO) * x.lo + CUT_RATIO * x.hi;
    if (x.hi - x.lo > HUGE_SPAN) {
        if (x.lo < -HUGE_SPAN && x.hi > HUGE_SPAN)
            at = -0.0377;
        else if (x.hi > HUGE_SPAN * v_max(fabs(x.lo), 1))
            at = cut_outward(fabs(x.lo), x.hi);
        else if (x.lo < -HUGE_SPAN * v_max(fabs(x.hi), 1))
            at = -cut_outward(fabs(x.hi), -x.lo);
        else if (!isfinite(at))
            at = x.hi == INFINITY ? cut_outward(x.lo, x.hi) : -cut_outward(-x.hi, -x.lo);
    }
    if (x.lo < at && at < x.hi)
        return at;
    at = vi_mid(x);
    return x.lo < at && at < x.hi ? at : NAN;
}

/* Against the range that the variable started with, or its present size if that range was vast. */
static inline double relative_width(tmgo_interval x, tmgo_interval outer)
{
    double width = x.hi - x.lo;
    if (width == INFINITY)
        return 4 / (1 + 0.25 * log2(1 + vi_mig(x)));
    return width / v_min(outer.hi - outer.lo, v_max(100, vi_mag(x)));
}

static inline bool can_cut(tmgo_interval x, double min_width)
{
    double width = x.hi - x.lo;
    return width > min_width && (width > 0x1p-48 * vi_mag(x) + DBL_MIN || !isnan(tmgo_cut_point(x)));
}

tmgo_cut tmgo_choose_cut(const tmgo_problem *problem, const tmgo_interval *box, const double *slopes, double min_width)
{
    int steepest = -1, widest = -1;
    double most_harm = 0, most_width = 0, steepest_width = 0;
    for (int i = 0; i < problem->variable_count; i++) {
        if (!can_cut(box[i], min_width) || problem->tape->nodes[i] == TMGO_NO_NODE)
            continue;
        double width = relative_width(box[i], problem->outer[i]);
        double harm = slopes[i] > 0 ? slopes[i] * (box[i].hi - box[i].lo) : 0;
        if (harm > most_harm || (harm == INFINITY && width > steepest_width)) {
            most_harm = harm;
            steepest_width = width;
            steepest = i;
        }
        if (widest < 0 || width > most_width) {
            most_width = width;
            widest = i;
        }
    }
    /* An infinite slope may never become finite, and says less about what to cut. */
    double patience = most_harm == INFINITY ? 8 : 1024;
    int chosen = steepest >= 0 && steepest_width * patience >= most_width ? steepest : widest;
    return (tmgo_cut){chosen, chosen < 0 ? NAN : tmgo_cut_point(box[chosen])};
}
