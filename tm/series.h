/* Taylor coefficients and Taylor remainders of the functions of one argument, as intervals on lanes. */
#ifndef TMGO_TM_SERIES_H
#define TMGO_TM_SERIES_H

#include "interval/arithmetic.h"
#include "tm/series_function.h"

/* The range of f over the part of x where it is defined. */
vinterval vtm_series_value(const tmgo_series_function *f, vinterval x) LANE_SYMBOL(vtm_series_value);

/* The lanes where x is bounded and f is analytic on a neighbourhood of it. */
vmask vtm_series_smooth(const tmgo_series_function *f, vinterval x) LANE_SYMBOL(vtm_series_smooth);

/* series[k] encloses f^(k)(t) / k! for every t in x and k = 0 .. order. Lanes that are not smooth hold garbage. */
void vtm_series(vinterval *series, const tmgo_series_function *f, vinterval x, int order) LANE_SYMBOL(vtm_series);

/* Encloses f(x) - T(x - centre) for every x in `range`, where T is the exact Taylor polynomial of that order about
 * `centre`, and `series` is what vtm_series gave at the point `centre`. The centre may lie outside the range. Lanes
 * where f is not smooth on the hull of the two get the whole line. `work` has room for order + 2 intervals. */
vinterval vtm_series_remainder(const tmgo_series_function *f, const vinterval *series, int order, vec centre,
                               vinterval range, vinterval *work) LANE_SYMBOL(vtm_series_remainder);

#endif
