/* The integral of a model's objective over its box. */
#ifndef TMGO_INTEGRATE_H
#define TMGO_INTEGRATE_H

#include <tmgo/error.h>
#include <tmgo/model.h>
#include <tmgo/solve.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Where the integrand has a value. The integral is over those points. */
typedef enum tmgo_coverage {
    TMGO_COVERS_BOX = 0,     /* proved defined on all of the box */
    TMGO_COVERS_UNKNOWN = 1, /* neither is proved, as where it is undefined at single points */
    TMGO_COVERS_PART = 2     /* proved undefined on a part of the box that has volume */
} tmgo_coverage;

/* Encloses the integral of the objective, as written, between tmgo_result_lower and tmgo_result_upper, whatever the
 * outcome. The result has no point. `coverage` and `options` may be NULL; of the options, the tolerances, the limits,
 * the threads, the least width, the order and the monitor apply. A model with constraints is refused. Every outcome is
 * TMGO_OK; on any other status *result is NULL. */
TMGO_API tmgo_status tmgo_integrate(tmgo_result **result, tmgo_coverage *coverage, const tmgo_model *model,
                                    const tmgo_options *options, tmgo_error **error);

#ifdef __cplusplus
}
#endif

#endif
