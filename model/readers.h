/* The readers of each format. They fill a new model, which the caller frees if they fail. */
#ifndef TMGO_MODEL_READERS_H
#define TMGO_MODEL_READERS_H

#include "model/model.h"

tmgo_status tmgo_minibex_read(tmgo_model *model, const void *bytes, size_t size, const char *name, tmgo_error **error);
tmgo_status tmgo_minibex_read_expression(tmgo_model *model, const char *expression, const char *const *variables,
                                         int variable_count, tmgo_error **error);

#endif
