#include "interval/decimal.h"

#include "interval/mpfr_scope.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MAX_DIGITS = 17, MAX_LEADING_ZEROS = 4 };

/* Writes 0.digits times 10^point, in the manner of %g. */
static void lay_out(char *out, size_t size, const char *digits, int point)
{
    static const char zeros[] = "00000000000000000";
    int count = (int)strlen(digits);
    while (count > 1 && digits[count - 1] == '0')
        count--;
    if (point > MAX_DIGITS || point <= -MAX_LEADING_ZEROS)
        (void)snprintf(out, size, "%c%s%.*se%+03d", digits[0], count > 1 ? "." : "", count - 1, digits + 1, point - 1);
    else if (point <= 0)
        (void)snprintf(out, size, "0.%.*s%.*s", -point, zeros, count, digits);
    else if (point >= count)
        (void)snprintf(out, size, "%.*s%.*s", count, digits, point - count, zeros);
    else
        (void)snprintf(out, size, "%.*s.%.*s", point, digits, count - point, digits + point);
}

static tmgo_decimal write_rounded(double x, int count, mpfr_rnd_t rounding)
{
    if (isnan(x))
        return (tmgo_decimal){"nan"};
    if (isinf(x))
        return x < 0 ? (tmgo_decimal){"-inf"} : (tmgo_decimal){"inf"};
    if (x == 0)
        return (tmgo_decimal){"0"};
    count = count < 1 ? 1 : count > MAX_DIGITS ? MAX_DIGITS : count;

    char digits[MAX_DIGITS + 2];
    mpfr_exp_t point;
    tmgo_mpfr_scope scope = tmgo_mpfr_enter();
    MPFR_DECL_INIT(value, DBL_MANT_DIG);
    mpfr_set_d(value, x, MPFR_RNDN);
    mpfr_get_str(digits, &point, 10, (size_t)count, value, rounding);
    tmgo_mpfr_leave(scope);

    tmgo_decimal result = {"-"};
    size_t sign = x < 0;
    lay_out(result.text + sign, sizeof result.text - sign, digits + sign, (int)point);
    return result;
}

tmgo_decimal tmgo_decimal_down(double x, int digits)
{
    return write_rounded(x, digits, MPFR_RNDD);
}

tmgo_decimal tmgo_decimal_up(double x, int digits)
{
    return write_rounded(x, digits, MPFR_RNDU);
}

tmgo_decimal tmgo_decimal_nearest(double x, int digits)
{
    return write_rounded(x, digits, MPFR_RNDN);
}

tmgo_decimal tmgo_decimal_round_trip(double x)
{
    if (x == 0 && signbit(x))
        return (tmgo_decimal){"-0"};
    for (int digits = DBL_DIG; digits < MAX_DIGITS; digits++) {
        tmgo_decimal decimal = tmgo_decimal_nearest(x, digits);
        double back;
        if (tmgo_decimal_read(NULL, &back, decimal.text, strlen(decimal.text)) && back == x)
            return decimal;
    }
    return tmgo_decimal_nearest(x, MAX_DIGITS);
}
