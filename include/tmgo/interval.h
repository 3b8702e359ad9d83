/* Intervals of doubles: the bare, set-based intervals of IEEE 1788.
 *
 * Each operation encloses its range over the part of the operands where it is defined. An interval may be empty or
 * unbounded; it never holds an infinity. No result depends on the caller's rounding mode, and none changes it. */
#ifndef TMGO_INTERVAL_H
#define TMGO_INTERVAL_H

#include <stdbool.h>
#include <tmgo/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Empty unless lo <= hi, lo < inf and hi > -inf. Results that are empty have lo = inf and hi = -inf. */
typedef struct tmgo_interval {
    double lo, hi;
} tmgo_interval;

TMGO_API tmgo_interval tmgo_interval_make(double lo, double hi);
TMGO_API tmgo_interval tmgo_interval_empty(void);
TMGO_API tmgo_interval tmgo_interval_entire(void);
TMGO_API tmgo_interval tmgo_interval_pi(void);

/* The tightest interval around a decimal or hexadecimal number ("0.1" is one tenth), or around "[lo, hi]", "[x]",
 * "[empty]" or "[entire]". An end may be "inf" or "-inf". */
TMGO_API tmgo_status tmgo_interval_parse(tmgo_interval *result, const char *text, tmgo_error **error);

enum { TMGO_INTERVAL_TEXT_SIZE = 64 };

/* Writes "[lo, hi]" rounded outward to 1 to 17 significant digits, or "[empty]". Returns `text`. */
TMGO_API char *tmgo_interval_format(char text[TMGO_INTERVAL_TEXT_SIZE], tmgo_interval x, int digits);

TMGO_API bool tmgo_interval_is_empty(tmgo_interval x);
TMGO_API bool tmgo_interval_is_bounded(tmgo_interval x);
TMGO_API bool tmgo_interval_contains(tmgo_interval x, double point);
TMGO_API bool tmgo_interval_is_subset(tmgo_interval x, tmgo_interval of);
TMGO_API bool tmgo_interval_equal(tmgo_interval a, tmgo_interval b);

/* NaN for the empty set. The midpoint is finite; the radius about it and the width are rounded up. */
TMGO_API double tmgo_interval_mid(tmgo_interval x);
TMGO_API double tmgo_interval_rad(tmgo_interval x);
TMGO_API double tmgo_interval_width(tmgo_interval x);
TMGO_API double tmgo_interval_mag(tmgo_interval x);
TMGO_API double tmgo_interval_mig(tmgo_interval x);

/* These give the tightest result. */
TMGO_API tmgo_interval tmgo_interval_hull(tmgo_interval a, tmgo_interval b);
TMGO_API tmgo_interval tmgo_interval_intersect(tmgo_interval a, tmgo_interval b);
TMGO_API tmgo_interval tmgo_interval_add(tmgo_interval a, tmgo_interval b);
TMGO_API tmgo_interval tmgo_interval_sub(tmgo_interval a, tmgo_interval b);
TMGO_API tmgo_interval tmgo_interval_mul(tmgo_interval a, tmgo_interval b);
TMGO_API tmgo_interval tmgo_interval_div(tmgo_interval a, tmgo_interval b);
TMGO_API tmgo_interval tmgo_interval_min(tmgo_interval a, tmgo_interval b);
TMGO_API tmgo_interval tmgo_interval_max(tmgo_interval a, tmgo_interval b);
TMGO_API tmgo_interval tmgo_interval_neg(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_recip(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_sqr(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_sqrt(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_abs(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_sign(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_floor(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_ceil(tmgo_interval x);

/* Each end is within 8 units in the last place of the tightest. */
TMGO_API tmgo_interval tmgo_interval_exp(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_ln(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_sin(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_cos(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_tan(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_asin(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_acos(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_atan(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_sinh(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_cosh(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_tanh(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_asinh(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_acosh(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_atanh(tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_atan2(tmgo_interval y, tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_pown(tmgo_interval x, int n);
TMGO_API tmgo_interval tmgo_interval_pow(tmgo_interval x, tmgo_interval y);

/* Reverse operations enclose the t in x for which f(t) is in c. */
TMGO_API tmgo_interval tmgo_interval_sqr_rev(tmgo_interval c, tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_abs_rev(tmgo_interval c, tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_sin_rev(tmgo_interval c, tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_cos_rev(tmgo_interval c, tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_tan_rev(tmgo_interval c, tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_cosh_rev(tmgo_interval c, tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_pown_rev(tmgo_interval c, tmgo_interval x, int n);
/* The t in x with t b in c, for some member of b. */
TMGO_API tmgo_interval tmgo_interval_mul_rev(tmgo_interval b, tmgo_interval c, tmgo_interval x);
/* The bases in x, and the exponents in y, for which x^y can be in c. */
TMGO_API tmgo_interval tmgo_interval_pow_rev_base(tmgo_interval y, tmgo_interval c, tmgo_interval x);
TMGO_API tmgo_interval tmgo_interval_pow_rev_exponent(tmgo_interval x, tmgo_interval c, tmgo_interval y);

#ifdef __cplusplus
}
#endif

#endif
