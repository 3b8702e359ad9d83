/* Taylor models: a polynomial with double coefficients and an interval that together enclose a function on a box.
 *
 * The polynomial is in the unit variables t[i] = (x[i] - centre[i]) / radius[i] (0 where the radius is 0). At every x
 * of the box where the function is defined, its value lies in polynomial(t) + remainder.
 *
 * `out` may be one of the operands. The operands of one call share a space and a box; `out` shares their space and
 * takes their box. A call that fails leaves `out` as it was. */
#ifndef TMGO_TM_H
#define TMGO_TM_H

#include <stdbool.h>
#include <stddef.h>
#include <tmgo/error.h>
#include <tmgo/interval.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The tables for one number of variables and one order. Read-only: threads may share one. It outlives its models. */
typedef struct tmgo_tm_space tmgo_tm_space;
typedef struct tmgo_tm tmgo_tm;

/* TMGO_TOO_LARGE, at once, past any of: 4096 variables; order 255; 2^25 for variables times terms; 2^28
 * multiplications in one product. */
TMGO_API tmgo_status tmgo_tm_space_new(tmgo_tm_space **space, int variables, int order, tmgo_error **error);
TMGO_API void tmgo_tm_space_free(tmgo_tm_space *space);
TMGO_API int tmgo_tm_space_variables(const tmgo_tm_space *space);
TMGO_API int tmgo_tm_space_order(const tmgo_tm_space *space);
TMGO_API size_t tmgo_tm_space_terms(const tmgo_tm_space *space);

/* The zero function on `box`, which has one bounded, non-empty interval for each variable. */
TMGO_API tmgo_status tmgo_tm_new(tmgo_tm **model, const tmgo_tm_space *space, const tmgo_interval *box,
                                 tmgo_error **error);
TMGO_API void tmgo_tm_free(tmgo_tm *model);

/* These keep the box of `out`. Variables count from 0. */
TMGO_API tmgo_status tmgo_tm_set_constant(tmgo_tm *out, tmgo_interval value, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_set_variable(tmgo_tm *out, int variable, tmgo_error **error);
/* One finite coefficient for each term, in the order of tmgo_tm_term. */
TMGO_API tmgo_status tmgo_tm_set_terms(tmgo_tm *out, const double *coefficients, tmgo_interval remainder,
                                       tmgo_error **error);

TMGO_API const tmgo_tm_space *tmgo_tm_get_space(const tmgo_tm *model);
TMGO_API const tmgo_interval *tmgo_tm_box(const tmgo_tm *model);
TMGO_API const double *tmgo_tm_centre(const tmgo_tm *model);
TMGO_API const double *tmgo_tm_radius(const tmgo_tm *model);
TMGO_API tmgo_interval tmgo_tm_remainder(const tmgo_tm *model);
/* Whether the function is proved to be defined on all of the box. */
TMGO_API bool tmgo_tm_is_defined(const tmgo_tm *model);
/* The coefficient of term `index` (NaN past the last), and its exponents unless that pointer is NULL. Terms come by
 * degree, and within a degree with the higher powers of the earlier variables first: 1, x, y, x^2, xy, y^2. */
TMGO_API double tmgo_tm_term(int *exponents, const tmgo_tm *model, size_t index);
/* 0 for a monomial that the space does not hold. */
TMGO_API double tmgo_tm_coefficient(const tmgo_tm *model, const int *exponents);

TMGO_API tmgo_status tmgo_tm_copy(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_neg(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_add(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_sub(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_mul(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_div(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_min(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_max(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_atan2(tmgo_tm *out, const tmgo_tm *y, const tmgo_tm *x, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_add_constant(tmgo_tm *out, const tmgo_tm *a, tmgo_interval value, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_mul_constant(tmgo_tm *out, const tmgo_tm *a, tmgo_interval value, tmgo_error **error);

/* pown takes any base. The other two need a positive base, or zero with a positive exponent. */
TMGO_API tmgo_status tmgo_tm_pown(tmgo_tm *out, const tmgo_tm *a, int exponent, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_pow_constant(tmgo_tm *out, const tmgo_tm *a, tmgo_interval exponent, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_pow(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *exponent, tmgo_error **error);

TMGO_API tmgo_status tmgo_tm_sqr(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_recip(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_sqrt(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_exp(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_ln(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_xlnx(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_sin(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_cos(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_tan(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_asin(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_acos(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_atan(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_sinh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_cosh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_tanh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_asinh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_acosh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_atanh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_abs(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_sign(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_floor(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_ceil(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error);

/* The integral along one variable from the centre of the box. */
TMGO_API tmgo_status tmgo_tm_antiderivative(tmgo_tm *out, const tmgo_tm *a, int variable, tmgo_error **error);
/* The integral along one variable between two values within the box: a function of the other variables. */
TMGO_API tmgo_status tmgo_tm_integral(tmgo_tm *out, const tmgo_tm *a, int variable, double from, double to,
                                      tmgo_error **error);
/* outer(inner[0], inner[1], ...), with one inner model for each variable of `outer`, whose space may be another.
 * Their bounds must lie within the box of `outer`. */
TMGO_API tmgo_status tmgo_tm_compose(tmgo_tm *out, const tmgo_tm *outer, const tmgo_tm *const *inner,
                                     tmgo_error **error);
/* The same function, expanded about the centre of `box`, which lies within the box of `a`. */
TMGO_API tmgo_status tmgo_tm_restrict(tmgo_tm *out, const tmgo_tm *a, const tmgo_interval *box, tmgo_error **error);

/* Encloses the function on `part`, a point or a box within the model's box. */
TMGO_API tmgo_status tmgo_tm_evaluate(tmgo_interval *value, const tmgo_tm *model, const tmgo_interval *part,
                                      tmgo_error **error);
/* Encloses the function on the whole box, term by term. */
TMGO_API tmgo_interval tmgo_tm_bound(const tmgo_tm *model);

/* The linear dominated bounder with domain reduction, and the quadratic fast bounder with quadratic pruning. *lower
 * bounds the function from below on the whole box. `kept`, unless NULL, receives a box that holds every point where the
 * function is at most `cutoff` (which may be infinite); its intervals are empty if there is none. */
TMGO_API tmgo_status tmgo_tm_ldb(double *lower, tmgo_interval *kept, const tmgo_tm *model, double cutoff,
                                 tmgo_error **error);
TMGO_API tmgo_status tmgo_tm_qfb(double *lower, tmgo_interval *kept, const tmgo_tm *model, double cutoff,
                                 tmgo_error **error);

#ifdef __cplusplus
}
#endif

#endif
