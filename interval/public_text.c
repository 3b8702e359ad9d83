/* The public intervals to and from text. */
#include "base/error.h"
#include "interval/decimal.h"
#include "interval/entry.h"

#include <stdio.h>
#include <string.h>

static void skip_blanks(const char **at)
{
    *at += strspn(*at, " \t\r\n");
}

static bool accept(const char **at, const char *word)
{
    skip_blanks(at);
    if (strncmp(*at, word, strlen(word)) != 0)
        return false;
    *at += strlen(word);
    return true;
}

static bool read_number(tmgo_interval *number, const char **at)
{
    skip_blanks(at);
    size_t used = tmgo_decimal_read(number, NULL, *at, strlen(*at));
    *at += used;
    return used > 0;
}

static bool read_end(tmgo_interval *end, const char **at)
{
    bool negative = accept(at, "-inf");
    if (!negative && !accept(at, "inf") && !accept(at, "+inf"))
        return read_number(end, at);
    if (**at == 'i')
        accept(at, "inity");
    *end = vi_point(negative ? -INFINITY : INFINITY);
    return true;
}

/* These return what they expected at *at, or NULL on success. */
static const char *read_inside_brackets(tmgo_interval *x, const char **at)
{
    if (accept(at, "empty")) {
        *x = vi_empty();
        return NULL;
    }
    if (accept(at, "entire")) {
        *x = vi_entire();
        return NULL;
    }
    const char *start = *at;
    if (!read_end(x, at))
        return "a number";
    tmgo_interval upper = *x;
    if (accept(at, ",") && !read_end(&upper, at))
        return "a number";
    x->hi = upper.hi;
    if (!is_empty(*x))
        return NULL;
    *at = start;
    return "ends with a real number between them";
}

static const char *read_interval(tmgo_interval *x, const char **at)
{
    if (accept(at, "[")) {
        const char *expected = read_inside_brackets(x, at);
        if (expected)
            return expected;
        if (!accept(at, "]"))
            return "']'";
    } else if (!read_number(x, at)) {
        return "a number or '['";
    }
    skip_blanks(at);
    return **at ? "the end of the text" : NULL;
}

tmgo_status tmgo_interval_parse(tmgo_interval *result, const char *text, tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    const char *at = text;
    const char *expected = read_interval(result, &at);
    tmgo_fp_leave(mode);
    if (!expected)
        return TMGO_OK;
    *result = vi_entire();
    return tmgo_fail(error, TMGO_BAD_INPUT, "'%.80s' is not an interval: expected %s at character %td", text, expected,
                     at - text + 1);
}

char *tmgo_interval_format(char text[TMGO_INTERVAL_TEXT_SIZE], tmgo_interval x, int digits)
{
    tmgo_fp_mode mode = enter(&x, 1);
    if (is_empty(x))
        (void)snprintf(text, TMGO_INTERVAL_TEXT_SIZE, "[empty]");
    else
        (void)snprintf(text, TMGO_INTERVAL_TEXT_SIZE, "[%.28s, %.28s]", tmgo_decimal_down(x.lo, digits).text,
                       tmgo_decimal_up(x.hi, digits).text);
    tmgo_fp_leave(mode);
    return text;
}
