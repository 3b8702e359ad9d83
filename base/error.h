/* Making errors. */
#ifndef TMGO_BASE_ERROR_H
#define TMGO_BASE_ERROR_H

#include <stddef.h>
#include <tmgo/error.h>

/* Records the message unless one is recorded already, and returns `status`. */
tmgo_status tmgo_fail(tmgo_error **error, tmgo_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

tmgo_status tmgo_fail_memory(tmgo_error **error);

/* Gives a recorded error its place. `source_line` may be NULL, and need not end in a zero. */
void tmgo_error_locate(tmgo_error **error, const char *file, long line, long column, const char *source_line,
                       size_t source_length);

#endif
