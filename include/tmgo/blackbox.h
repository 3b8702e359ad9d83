/* Minimising a function that is noisy, costly or partly undefined, from its values alone: DIRECT finds a start, and
 * implicit filtering refines it. Nothing is proved. */
#ifndef TMGO_BLACKBOX_H
#define TMGO_BLACKBOX_H

#include <tmgo/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Evaluates `count` points, stored one after another, in any order or side by side. The results are NaN on entry, and
 * one that is not finite on return marks a failed point. Returns 0, or non-zero to stop the search. */
typedef int tmgo_batch_function(void *context, double *results, const double *points, int count);

typedef struct tmgo_blackbox tmgo_blackbox;

typedef enum tmgo_blackbox_outcome {
    TMGO_BLACKBOX_SETTLED = 0, /* the method found nothing more to gain */
    TMGO_BLACKBOX_BUDGET = 1,  /* the evaluations ran out */
    TMGO_BLACKBOX_STOPPED = 2, /* the function asked to stop */
    TMGO_BLACKBOX_STALLED = 3  /* plain manifold mapping went round in a circle */
} tmgo_blackbox_outcome;

typedef enum tmgo_blackbox_update { TMGO_BLACKBOX_BFGS = 0, TMGO_BLACKBOX_SR1 = 1 } tmgo_blackbox_update;

/* The bounds must be finite, and are copied. On failure *search is NULL. */
TMGO_API tmgo_status tmgo_blackbox_new(tmgo_blackbox **search, int size, const double *lower, const double *upper,
                                       tmgo_error **error);
TMGO_API void tmgo_blackbox_free(tmgo_blackbox *search);

/* A setter that refuses its value changes nothing. The defaults are the centre of the box, 100 evaluations for each
 * variable, a fifth of those for DIRECT, 2^-16 of each side as the last scale, up to 100 restarts, and BFGS. */
TMGO_API tmgo_status tmgo_blackbox_set_start(tmgo_blackbox *search, const double *start, tmgo_error **error);
TMGO_API tmgo_status tmgo_blackbox_set_budget(tmgo_blackbox *search, int evaluations, tmgo_error **error);
TMGO_API tmgo_status tmgo_blackbox_set_direct_budget(tmgo_blackbox *search, int evaluations, tmgo_error **error);
TMGO_API tmgo_status tmgo_blackbox_set_min_scale(tmgo_blackbox *search, double scale, tmgo_error **error);
TMGO_API tmgo_status tmgo_blackbox_set_restarts(tmgo_blackbox *search, int restarts, tmgo_error **error);
TMGO_API tmgo_status tmgo_blackbox_set_update(tmgo_blackbox *search, tmgo_blackbox_update update, tmgo_error **error);

/* The points asked for depend only on the settings and the results, and none is asked for twice. */
TMGO_API tmgo_status tmgo_blackbox_minimize(tmgo_blackbox *search, tmgo_batch_function *function, void *context,
                                            tmgo_error **error);

/* What the latest run found. If every point failed, the point is NULL and the value NaN. */
TMGO_API tmgo_blackbox_outcome tmgo_blackbox_result(const tmgo_blackbox *search);
TMGO_API const double *tmgo_blackbox_point(const tmgo_blackbox *search);
TMGO_API double tmgo_blackbox_value(const tmgo_blackbox *search);
TMGO_API int tmgo_blackbox_evaluations(const tmgo_blackbox *search);

#ifdef __cplusplus
}
#endif

#endif
