#include "interval/decimal.h"

#include "interval/arithmetic.h"
#include "interval/mpfr_scope.h"

#include <stdlib.h>
#include <string.h>

/* Integers up to 2^53, and powers of ten up to this one, are doubles. */
enum { EXACT_POWER_OF_TEN = 22, EXPONENT_CAP = 100000 };

typedef struct scanner {
    const char *text;
    size_t length, at;
} scanner;

/* If `simple`, the number without its sign is exactly digits 10^exponent. */
typedef struct numeral {
    int base;
    bool simple;
    uint64_t digits;
    long exponent;
} numeral;

typedef struct reading {
    tmgo_interval enclosure;
    double nearest;
} reading;

static bool accept(scanner *input, const char *choices)
{
    bool found = input->at < input->length && input->text[input->at] && strchr(choices, input->text[input->at]);
    input->at += found;
    return found;
}

static bool accept_minus(scanner *input)
{
    return !accept(input, "+") && accept(input, "-");
}

static size_t scan_digits(scanner *input, numeral *number)
{
    size_t start = input->at;
    while (accept(input, number->base == 16 ? "0123456789abcdefABCDEF" : "0123456789")) {
        number->digits = 10 * number->digits + (uint64_t)(input->text[input->at - 1] - '0');
        number->simple &= number->digits <= UINT64_C(1) << 53;
    }
    return input->at - start;
}

static void scan_exponent(scanner *input, numeral *number)
{
    size_t start = input->at;
    if (!accept(input, number->base == 16 ? "pP" : "eE"))
        return;
    bool negative = accept_minus(input);
    numeral exponent = {.base = 10, .simple = true};
    if (!scan_digits(input, &exponent))
        input->at = start;
    else if (exponent.simple && exponent.digits < EXPONENT_CAP)
        number->exponent += negative ? -(long)exponent.digits : (long)exponent.digits;
    else
        number->simple = false;
}

static bool scan_numeral(scanner *input, numeral *number, int base)
{
    *number = (numeral){.base = base, .simple = base == 10};
    size_t whole = scan_digits(input, number);
    size_t places = accept(input, ".") ? scan_digits(input, number) : 0;
    if (whole + places == 0)
        return false;
    number->exponent = -(long)places;
    scan_exponent(input, number);
    number->simple &= labs(number->exponent) <= EXACT_POWER_OF_TEN;
    return true;
}

/* One rounded operation on exact operands. */
static reading read_simple(const numeral *number)
{
    double digits = (double)number->digits, power = 1;
    for (long i = labs(number->exponent); i > 0; i--)
        power *= 10;
    if (number->exponent < 0)
        return (reading){{v_div_down(digits, power), v_div_up(digits, power)}, digits / power};
    return (reading){{v_mul_down(digits, power), v_mul_up(digits, power)}, digits * power};
}

/* Rounded to odd at 64 bits, the number is on the same side of each double, and of each tie, as the exact one. */
static reading read_with_mpfr(const char *text, int base)
{
    enum { BITS = 64 };
    tmgo_mpfr_scope scope = tmgo_mpfr_enter();
    MPFR_DECL_INIT(value, BITS);
    if (mpfr_strtofr(value, text, NULL, base, MPFR_RNDZ) != 0 && mpfr_min_prec(value) < BITS)
        mpfr_nextabove(value);
    reading result = {{mpfr_get_d(value, MPFR_RNDD), mpfr_get_d(value, MPFR_RNDU)}, mpfr_get_d(value, MPFR_RNDN)};
    tmgo_mpfr_leave(scope);
    return result;
}

static bool read_general(reading *result, const char *text, size_t length, int base)
{
    char nearby[256];
    char *copy = length < sizeof nearby ? nearby : malloc(length + 1);
    if (!copy)
        return false;
    memcpy(copy, text, length);
    copy[length] = '\0';
    *result = read_with_mpfr(copy, base);
    if (copy != nearby)
        free(copy);
    return true;
}

size_t tmgo_decimal_read(tmgo_interval *enclosure, double *nearest, const char *text, size_t length)
{
    scanner input = {text, length, 0};
    bool negative = accept_minus(&input);
    size_t start = input.at;
    numeral number;
    if (!(accept(&input, "0") && accept(&input, "xX") && scan_numeral(&input, &number, 16))) {
        input.at = start;
        if (!scan_numeral(&input, &number, 10))
            return 0;
    }
    reading result;
    if (number.simple)
        result = read_simple(&number);
    else if (!read_general(&result, text + start, input.at - start, number.base))
        return 0;
    if (enclosure)
        *enclosure = negative ? vi_neg(result.enclosure) : result.enclosure;
    if (nearest)
        *nearest = negative ? -result.nearest : result.nearest;
    return input.at;
}
