#include "cli/message.h"

#include "cli/program.h"

#include <stdarg.h>

/* A generated model may be one line of megabytes: show this many characters on each side of the fault. */
enum { CONTEXT = 60 };

static const char *next_character(const char *text)
{
    do
        text++;
    while ((*text & 0xc0) == 0x80);
    return text;
}

/* Control characters in a file must not reach the terminal. */
static void print_character(FILE *stream, const char *text)
{
    unsigned char first = (unsigned char)*text;
    if (first < ' ' || first == 0x7f || (first == 0xc2 && (unsigned char)text[1] < 0xa0))
        fputc(' ', stream);
    else
        fwrite(text, 1, (size_t)(next_character(text) - text), stream);
}

static void print_excerpt(FILE *stream, const char *line, long column)
{
    long first = column > CONTEXT ? column - CONTEXT : 1;
    const char *indent = first > 1 ? "    ..." : "    ";
    long at = 1;
    int margin = fprintf(stream, "%s", indent);
    for (; *line && at <= first + 2L * CONTEXT; line = next_character(line), at++)
        if (at >= first)
            print_character(stream, line);
    fputs(*line ? "...\n" : "\n", stream);
    if (column > 0)
        fprintf(stream, "%*s^\n", margin + (int)(column - first), "");
}

static void print_error(const cli_call *call, const tmgo_error *error)
{
    const char *file = tmgo_error_file(error);
    long line = tmgo_error_line(error);
    long column = tmgo_error_column(error);
    fprintf(call->err, "%s:", file ? file : call->program->name);
    if (line > 0)
        fprintf(call->err, "%ld:%ld:", line, column > 0 ? column : 1);
    fprintf(call->err, " %s\n", tmgo_error_message(error));
    if (tmgo_error_source_line(error))
        print_excerpt(call->err, tmgo_error_source_line(error), column);
}

cli_exit cli_check(const cli_call *call, tmgo_status status, tmgo_error **error)
{
    if (status == TMGO_OK)
        return CLI_DONE;
    print_error(call, *error);
    tmgo_error_free(*error);
    *error = NULL;
    return status == TMGO_NO_MEMORY || status == TMGO_SYSTEM ? CLI_SYSTEM : CLI_BAD_INPUT;
}

__attribute__((format(printf, 2, 0))) static void print_line(const cli_call *call, const char *format,
                                                             va_list arguments)
{
    fprintf(call->err, "%s: ", call->program->name);
    vfprintf(call->err, format, arguments);
    fputc('\n', call->err);
}

cli_exit cli_complain(const cli_call *call, cli_exit outcome, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(call, format, arguments);
    va_end(arguments);
    return outcome;
}

cli_exit cli_usage_error(const cli_call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(call, format, arguments);
    va_end(arguments);
    fprintf(call->err, "Try '%s %s%s--help'.\n", call->program->name, call->command ? call->command->name : "",
            call->command ? " " : "");
    return CLI_BAD_INPUT;
}

cli_exit cli_unknown(const cli_call *call, const char *noun, const cli_suggestion *suggestion)
{
    if (!suggestion->best)
        return cli_usage_error(call, "unknown %s '%s'", noun, suggestion->typed);
    return cli_usage_error(call, "unknown %s '%s'; did you mean '%s'?", noun, suggestion->typed, suggestion->best);
}
