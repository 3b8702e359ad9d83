/* The Taylor model of a model's objective. */
#ifndef TMGO_EXPAND_H
#define TMGO_EXPAND_H

#include <tmgo/error.h>
#include <tmgo/model.h>
#include <tmgo/tm.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Expands the objective, as written, on the box of the variables' bounds, which must be finite. Constraints play no
 * part. `space` has as many variables as the model, and gives the order. Where tmgo_tm_is_defined is false for the
 * result, the objective may be undefined on part or all of the box, and is enclosed only where it is defined. */
TMGO_API tmgo_status tmgo_model_expand(tmgo_tm **expansion, const tmgo_model *model, const tmgo_tm_space *space,
                                       tmgo_error **error);

#ifdef __cplusplus
}
#endif

#endif
