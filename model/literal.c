/* The constants that are written down: decimals, pi and intervals. */
#include <math.h>
#include <stdlib.h>

#include "model/intern.h"
#include "model/size_limits.h"
#include "model/text.h"

enum { INT64_DIGITS = 18 };

/* The value is the integer in `digits` times ten to the `exponent`. */
typedef struct decimal {
    char digits[TMGO_MAX_DIGITS + 1];
    size_t count; /* without leading zeros; may be more than were stored */
    int64_t exponent;
} decimal;

static bool scan_exponent(int64_t *exponent, const char *text, const char *end)
{
    bool negative = text < end && *text == '-';
    if (text < end && (*text == '-' || *text == '+'))
        text++;
    if (text == end)
        return false;
    int64_t value = 0;
    for (; text < end && tmgo_is_digit(*text); text++)
        if (value < INT64_MAX / 100)
            value = 10 * value + (*text - '0');
    *exponent += negative ? -value : value;
    return text == end;
}

static bool scan(decimal *number, const char *text, const char *end)
{
    bool after_point = false;
    bool any_digit = false;
    number->count = 0;
    number->exponent = 0;
    for (; text < end && (tmgo_is_digit(*text) || (*text == '.' && !after_point)); text++) {
        if (*text == '.') {
            after_point = true;
            continue;
        }
        any_digit = true;
        number->exponent -= after_point;
        if (number->count < TMGO_MAX_DIGITS)
            number->digits[number->count] = *text;
        number->count += number->count > 0 || *text != '0';
    }
    if (!any_digit || text == end)
        return any_digit;
    return (*text == 'e' || *text == 'E') && scan_exponent(&number->exponent, text + 1, end);
}

static int short_decimal(tmgo_graph *graph, const decimal *number)
{
    int64_t integer = 0;
    int64_t scale = 1;
    for (size_t i = 0; i < number->count; i++)
        integer = 10 * integer + (number->digits[i] - '0');
    for (int64_t i = 0; i < llabs(number->exponent); i++)
        scale *= 10;
    return number->exponent < 0 ? tmgo_graph_ratio(graph, integer, scale) : tmgo_graph_ratio(graph, integer * scale, 1);
}

static int long_decimal(tmgo_graph *graph, const char *digits, int exponent)
{
    mpq_t value;
    mpq_init(value);
    mpz_set_str(mpq_numref(value), digits, 10);
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)abs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
    int node = tmgo_graph_rational(graph, value);
    mpq_clear(value);
    return node;
}

int tmgo_graph_decimal(tmgo_graph *graph, const char *text, size_t length)
{
    decimal number;
    if (!scan(&number, text, text + length))
        return TMGO_NO_NODE;
    if (number.count == 0)
        return TMGO_NODE_ZERO;
    if (number.count > TMGO_MAX_DIGITS)
        return tmgo_graph_fail(graph, TMGO_TOO_LARGE, "this number is past the limit of 2000 digits");
    for (; number.digits[number.count - 1] == '0'; number.count--)
        number.exponent++;
    number.digits[number.count] = '\0';
    if (llabs(number.exponent) > TMGO_MAX_DECIMAL_EXPONENT)
        return tmgo_graph_fail(graph, TMGO_TOO_LARGE, "this number's exponent is past the limit of 100000000");
    int exponent = (int)number.exponent;
    if (exponent >= -INT64_DIGITS && (int)number.count + (exponent > 0 ? exponent : 0) <= INT64_DIGITS)
        return short_decimal(graph, &number);
    if (abs(exponent) <= TMGO_MAX_DIGITS)
        return long_decimal(graph, number.digits, exponent);
    int scale = tmgo_graph_pown(graph, tmgo_graph_number(graph, 10), exponent);
    return tmgo_graph_mul(graph, long_decimal(graph, number.digits, 0), scale);
}

static tmgo_constant leaf(tmgo_constant_kind kind, double lo, double hi)
{
    return (tmgo_constant){.value = {lo, hi},
                           .kind = kind,
                           .defined = lo <= hi,
                           .weight = 1,
                           .recipe = {.a = TMGO_NO_NODE, .b = TMGO_NO_NODE}};
}

int tmgo_graph_pi(tmgo_graph *graph)
{
    tmgo_constant pi = leaf(TMGO_CONSTANT_PI, 0x1.921fb54442d18p+1, 0x1.921fb54442d19p+1);
    return tmgo_graph_intern_constant(graph, &pi);
}

int tmgo_graph_undefined(tmgo_graph *graph)
{
    tmgo_constant undefined = leaf(TMGO_CONSTANT_UNDEFINED, INFINITY, -INFINITY);
    return tmgo_graph_intern_constant(graph, &undefined);
}

const char *tmgo_graph_range_fault(tmgo_graph *graph, int lower, int upper)
{
    int ends[2] = {lower, upper};
    for (int i = 0; i < 2; i++) {
        const tmgo_constant *end = ends[i] == TMGO_NO_NODE ? NULL : tmgo_graph_constant(graph, ends[i]);
        if (ends[i] != TMGO_NO_NODE && !end)
            return "a bound must be a constant";
        if (end && !end->defined)
            return end->kind == TMGO_CONSTANT_UNDEFINED ? "a bound is undefined" : "a bound cannot be proved defined";
    }
    tmgo_order order =
        lower == TMGO_NO_NODE || upper == TMGO_NO_NODE ? TMGO_BELOW : tmgo_graph_compare(graph, lower, upper);
    if (order == TMGO_ABOVE)
        return "the lower bound is above the upper bound";
    /* The order of uncertain ends may depend on their values. The hull of their ranges holds whatever is between. */
    if (order != TMGO_UNORDERED || tmgo_graph_is_uncertain(graph, lower) || tmgo_graph_is_uncertain(graph, upper))
        return NULL;
    return "the bounds are too close to be proved in order; if equal, write them alike";
}

int tmgo_graph_between(tmgo_graph *graph, int lower, int upper)
{
    const char *fault = tmgo_graph_range_fault(graph, lower, upper);
    if (fault)
        return tmgo_graph_fail(graph, TMGO_BAD_INPUT, fault);
    if (lower == upper && lower != TMGO_NO_NODE && !tmgo_graph_is_uncertain(graph, lower))
        return lower;
    tmgo_constant unknown =
        leaf(TMGO_CONSTANT_INTERVAL, lower == TMGO_NO_NODE ? -INFINITY : tmgo_graph_constant(graph, lower)->value.lo,
             upper == TMGO_NO_NODE ? INFINITY : tmgo_graph_constant(graph, upper)->value.hi);
    unknown.uncertain = true;
    /* The serial number keeps two unknowns with the same ends apart. */
    unknown.recipe = (tmgo_node){.a = lower, .b = upper, .n = graph->constant_count};
    return tmgo_graph_intern_constant(graph, &unknown);
}

int tmgo_graph_interval(tmgo_graph *graph, tmgo_interval range)
{
    int lower = range.lo == -INFINITY ? TMGO_NO_NODE : tmgo_graph_number(graph, range.lo);
    int upper = range.hi == INFINITY ? TMGO_NO_NODE : tmgo_graph_number(graph, range.hi);
    return tmgo_graph_between(graph, lower, upper);
}
