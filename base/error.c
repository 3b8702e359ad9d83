#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MESSAGE_SIZE = 2048 };

struct tmgo_error {
    char *file;
    char *source_line;
    long line;
    long column;
    char message[MESSAGE_SIZE];
};

tmgo_status tmgo_fail(tmgo_error **error, tmgo_status status, const char *format, ...)
{
    if (!error || *error)
        return status;
    *error = calloc(1, sizeof **error);
    if (*error) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf((*error)->message, MESSAGE_SIZE, format, arguments);
        va_end(arguments);
    }
    return status;
}

tmgo_status tmgo_fail_memory(tmgo_error **error)
{
    return tmgo_fail(error, TMGO_NO_MEMORY, "out of memory");
}

void tmgo_error_locate(tmgo_error **error, const char *file, long line, long column, const char *source_line,
                       size_t source_length)
{
    if (!error || !*error || (*error)->file)
        return;
    (*error)->file = strdup(file);
    (*error)->source_line = source_line ? strndup(source_line, source_length) : NULL;
    (*error)->line = line;
    (*error)->column = column;
}

const char *tmgo_error_message(const tmgo_error *error)
{
    return error ? error->message : "out of memory";
}

const char *tmgo_error_file(const tmgo_error *error)
{
    return error ? error->file : NULL;
}

long tmgo_error_line(const tmgo_error *error)
{
    return error ? error->line : 0;
}

long tmgo_error_column(const tmgo_error *error)
{
    return error ? error->column : 0;
}

const char *tmgo_error_source_line(const tmgo_error *error)
{
    return error ? error->source_line : NULL;
}

void tmgo_error_free(tmgo_error *error)
{
    if (!error)
        return;
    free(error->file);
    free(error->source_line);
    free(error);
}
