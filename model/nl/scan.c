/* The items of an .nl file, which come in the same order as text and in binary. */
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "interval/decimal.h"
#include "model/nl/reader.h"
#include "model/size_limits.h"

void tmgo_nl_fail(nl_reader *r, tmgo_status status, const char *format, ...)
{
    if (r->status != TMGO_OK)
        return;
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    r->status = status;
    if (r->binary) {
        tmgo_fail(r->error, status, "at byte offset %td: %s", r->place - r->raw, message);
        tmgo_error_locate(r->error, r->file, NL_HEADER_LINES + 1, (long)(r->place - r->body) + 1, NULL, 0);
    } else {
        tmgo_fail(r->error, status, "%s", message);
        tmgo_text_locate(r->error, r->file, &r->text, (size_t)(r->place - r->text.bytes));
    }
    r->next = r->end;
}

bool tmgo_nl_check(nl_reader *r)
{
    if (r->graph->status == TMGO_NO_MEMORY || r->arena.failed || r->model->arena.failed)
        tmgo_nl_fail(r, TMGO_NO_MEMORY, "out of memory");
    else if (r->graph->status != TMGO_OK)
        tmgo_nl_fail(r, r->graph->status, "%s", r->graph->failure);
    else if (r->graph->work > TMGO_MAX_WORK)
        tmgo_nl_fail(r, TMGO_TOO_LARGE, "the model is past the limit of %d steps", TMGO_MAX_WORK);
    return r->status == TMGO_OK;
}

static void fail_expected(nl_reader *r, const char *what)
{
    if (r->next == r->end)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "the file is truncated: expected %s", what);
    else
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "expected %s", what);
}

/* Decoded text ends in a zero, which stops each of these loops. */
static void skip_spaces(nl_reader *r)
{
    while (*r->next == ' ' || *r->next == '\t')
        r->next++;
}

static void skip_comment(nl_reader *r)
{
    skip_spaces(r);
    if (*r->next == '#')
        r->next += strcspn(r->next, "\n");
}

bool tmgo_nl_at_end(nl_reader *r)
{
    if (!r->binary)
        for (skip_comment(r); *r->next == '\n'; skip_comment(r))
            r->next++;
    return r->next == r->end;
}

char tmgo_nl_key(nl_reader *r, const char *what)
{
    bool ended = tmgo_nl_at_end(r);
    r->place = r->next;
    if (!ended)
        return *r->next++;
    fail_expected(r, what);
    return '\0';
}

bool tmgo_nl_line_goes_on(nl_reader *r)
{
    skip_comment(r);
    return *r->next != '\n' && r->next != r->end;
}

/* The last line needs its end too: without one, its number may have lost digits. */
void tmgo_nl_end_line(nl_reader *r)
{
    if (r->binary)
        return;
    skip_comment(r);
    if (*r->next == '\n') {
        r->next++;
        return;
    }
    r->place = r->next;
    fail_expected(r,
                  *r->next == ',' ? "the end of the line; decimals take a point, not a comma" : "the end of the line");
}

/* Leaves `value` as it is on failure. */
static void read_binary(nl_reader *r, void *value, size_t size, const char *what)
{
    r->place = r->next;
    if ((size_t)(r->end - r->next) < size) {
        r->next = r->end;
        fail_expected(r, what);
        return;
    }
    for (size_t i = 0; i < size; i++)
        ((char *)value)[r->swaps_bytes ? size - 1 - i : i] = *r->next++;
}

static void start_item(nl_reader *r)
{
    skip_spaces(r);
    r->place = r->next;
}

int tmgo_nl_integer(nl_reader *r, const char *what)
{
    if (r->binary) {
        int32_t value = 0;
        read_binary(r, &value, sizeof value, what);
        return value;
    }
    start_item(r);
    bool negative = *r->next == '-';
    r->next += negative || *r->next == '+';
    const char *digits = r->next;
    int64_t value = 0;
    for (; tmgo_is_digit(*r->next) && value <= INT_MAX; r->next++)
        value = 10 * value + (*r->next - '0');
    if (value > INT_MAX)
        tmgo_nl_fail(r, TMGO_TOO_LARGE, "%s is past the limit of %d", what, INT_MAX);
    else if (r->next == digits || !strchr(" \t\n#", *r->next))
        fail_expected(r, what);
    return r->status == TMGO_OK ? (int)(negative ? -value : value) : 0;
}

int tmgo_nl_short(nl_reader *r, const char *what)
{
    int16_t value = 0;
    if (!r->binary)
        return tmgo_nl_integer(r, what);
    read_binary(r, &value, sizeof value, what);
    return value;
}

int tmgo_nl_below(nl_reader *r, int limit, const char *what)
{
    int value = tmgo_nl_integer(r, what);
    if (limit == 0)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "this is %s, but the header declares none", what);
    else if (value < 0 || value >= limit)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "%s must be from 0 to %d, not %d", what, limit - 1, value);
    return r->status == TMGO_OK ? value : 0;
}

static double read_decimal(nl_reader *r, const char *what)
{
    start_item(r);
    double value = 0;
    size_t length = tmgo_decimal_read(NULL, &value, r->next, (size_t)(r->end - r->next));
    if (length == 0) {
        size_t sign = *r->next == '-' || *r->next == '+';
        const char *word = r->next + sign;
        size_t letters = strcspn(word, " \t\n#");
        if (tmgo_text_is_word(word, letters, "inf") || tmgo_text_is_word(word, letters, "infinity"))
            length = sign + letters;
        value = *r->next == '-' ? -INFINITY : INFINITY;
    }
    r->next += length;
    if (length == 0 || !strchr(" \t\n#,", *r->next))
        fail_expected(r, what);
    return value;
}

double tmgo_nl_extended_real(nl_reader *r, const char *what)
{
    double value = 0;
    if (r->binary)
        read_binary(r, &value, sizeof value, what);
    else
        value = read_decimal(r, what);
    if (isnan(value))
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "%s is NaN", what);
    return r->status == TMGO_OK ? value : 0;
}

double tmgo_nl_real(nl_reader *r, const char *what)
{
    double value = tmgo_nl_extended_real(r, what);
    if (isinf(value))
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "%s must be finite", what);
    return r->status == TMGO_OK ? value : 0;
}

size_t tmgo_nl_word(nl_reader *r, const char *what)
{
    size_t length = 0;
    if (r->binary) {
        length = (size_t)tmgo_nl_below(r, INT_MAX, "the length of a name");
        r->place = r->next;
    } else {
        start_item(r);
        length = strcspn(r->next, " \t\n");
    }
    if (length > (size_t)(r->end - r->next)) {
        r->next = r->end;
        length = 0;
    }
    if (length == 0)
        fail_expected(r, what);
    r->next += length;
    return length;
}
