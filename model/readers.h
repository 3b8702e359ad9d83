/* The readers of each format. They fill a new model, which the caller frees if they fail. */
#ifndef TMGO_MODEL_READERS_H
#define TMGO_MODEL_READERS_H

#include "model/model.h"

tmgo_status tmgo_minibex_read(tmgo_model *model, const void *bytes, size_t size, const char *name, tmgo_error **error);
tmgo_status tmgo_minibex_read_expression(tmgo_model *model, const char *expression, const char *const *variables,
                                         int variable_count, tmgo_error **error);

/* Whether the name, or else the first characters, are those of an .nl file. */
bool tmgo_nl_recognize(const void *bytes, size_t size, const char *name);
/* `path` is the file's own, beside which its .col and .row files may lie, or NULL. */
tmgo_status tmgo_nl_read(tmgo_model *model, const void *bytes, size_t size, const char *name, const char *path,
                         tmgo_error **error);

/* tmgo_model_read_buffer for the bytes of the file at `path`, beside which .nl keeps its names. It may be NULL. */
tmgo_status tmgo_model_read_loaded(tmgo_model **model, const void *bytes, size_t size, const char *name,
                                   const char *path, tmgo_error **error);

#endif
