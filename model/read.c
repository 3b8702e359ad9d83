/* The public ways to read a model. */
#include "base/error.h"
#include "base/fp_mode.h"
#include "model/readers.h"
#include "model/size_limits.h"
#include "model/text.h"

static tmgo_status keep_if_ok(tmgo_model **model, tmgo_status status)
{
    if (status != TMGO_OK) {
        tmgo_model_free(*model);
        *model = NULL;
    }
    return status;
}

tmgo_status tmgo_model_read_loaded(tmgo_model **model, const void *bytes, size_t size, const char *name,
                                   const char *path, tmgo_error **error)
{
    *model = NULL;
    if (size > TMGO_MAX_FILE_BYTES)
        return tmgo_fail(error, TMGO_TOO_LARGE, "%s is past the limit of %d MiB", name, TMGO_MAX_FILE_BYTES >> 20);
    *model = tmgo_model_new();
    if (!*model)
        return tmgo_fail_memory(error);
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = tmgo_nl_recognize(bytes, size, name) ? tmgo_nl_read(*model, bytes, size, name, path, error)
                                                              : tmgo_minibex_read(*model, bytes, size, name, error);
    tmgo_fp_leave(mode);
    return keep_if_ok(model, status);
}

tmgo_status tmgo_model_read_buffer(tmgo_model **model, const void *bytes, size_t size, const char *name,
                                   tmgo_error **error)
{
    return tmgo_model_read_loaded(model, bytes, size, name ? name : "<text>", NULL, error);
}

tmgo_status tmgo_model_read_descriptor(tmgo_model **model, int descriptor, const char *name, tmgo_error **error)
{
    name = name ? name : "<input>";
    *model = NULL;
    tmgo_text raw;
    tmgo_status status = tmgo_text_load_descriptor(&raw, descriptor, name, error);
    if (status == TMGO_OK)
        status = tmgo_model_read_buffer(model, raw.bytes, raw.length, name, error);
    tmgo_text_clear(&raw);
    return status;
}

tmgo_status tmgo_model_read_file(tmgo_model **model, const char *path, tmgo_error **error)
{
    *model = NULL;
    tmgo_text raw;
    tmgo_status status = tmgo_text_load(&raw, path, error);
    if (status == TMGO_OK)
        status = tmgo_model_read_loaded(model, raw.bytes, raw.length, path, path, error);
    tmgo_text_clear(&raw);
    return status;
}

tmgo_status tmgo_model_read_expression(tmgo_model **model, const char *expression, const char *const *variables,
                                       int variable_count, tmgo_error **error)
{
    *model = tmgo_model_new();
    if (!*model)
        return tmgo_fail_memory(error);
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = tmgo_minibex_read_expression(*model, expression, variables, variable_count, error);
    tmgo_fp_leave(mode);
    return keep_if_ok(model, status);
}
