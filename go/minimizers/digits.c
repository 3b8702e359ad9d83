#include "go/minimizers/digits.h"

#include "model/precise_parts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SPARE_DIGITS = 3, DOUBLE_DIGITS = 17, MOST_LEADING_ZEROS = 4 };

int tmgo_digits_proved(const tmgo_precise *x, int most)
{
    if (mpfr_equal_p(x->lo, x->hi))
        return most;
    if (!mpfr_number_p(x->lo) || !mpfr_number_p(x->hi))
        return 0;
    mpfr_t width;
    mpfr_init2(width, 64);
    mpfr_sub(width, x->hi, x->lo, MPFR_RNDU);
    if (!tmgo_precise_has_zero(x)) {
        mpfr_div(width, width, tmgo_precise_sign(x->lo) > 0 ? x->lo : x->hi, MPFR_RNDA);
        mpfr_abs(width, width, MPFR_RNDU);
    }
    mpfr_mul_2ui(width, width, 1, MPFR_RNDU);
    mpfr_log10(width, width, MPFR_RNDU);
    long digits = -mpfr_get_si(width, MPFR_RNDU);
    mpfr_clear(width);
    return digits < 0 ? 0 : digits < most ? (int)digits : most;
}

/* The value is 0.DIGITS times 10^exponent, and the digits end in no zero. */
static void lay_out(char *text, size_t size, const char *digits, long exponent)
{
    int count = (int)strlen(digits);
    if (exponent < -MOST_LEADING_ZEROS || (exponent > count && exponent > DOUBLE_DIGITS))
        snprintf(text, size, "%c%s%se%ld", digits[0], count > 1 ? "." : "", digits + 1, exponent - 1);
    else if (exponent <= 0)
        snprintf(text, size, "0.%.*s%s", (int)-exponent, "0000", digits);
    else if (exponent < count)
        snprintf(text, size, "%.*s.%s", (int)exponent, digits, digits + exponent);
    else
        snprintf(text, size, "%s%.*s", digits, (int)exponent - count, "0000000000000000");
}

static const char *write_end(tmgo_arena *arena, mpfr_srcptr x, int count, mpfr_rnd_t rounding)
{
    int sign = tmgo_precise_sign(x);
    if (sign == 0 || mpfr_inf_p(x))
        return sign == 0 ? "0" : sign < 0 ? "-inf" : "inf";
    size_t size = (size_t)count + 32;
    char *text = TMGO_ARENA_NEW(arena, char, size), *digits = malloc(size);
    if (text && digits) {
        mpfr_exp_t exponent;
        mpfr_get_str(digits, &exponent, 10, (size_t)count, x, rounding);
        for (size_t end = strlen(digits); digits[end - 1] == '0'; end--)
            digits[end - 1] = 0;
        text[0] = '-';
        lay_out(text + (sign < 0), size - 1, digits + (sign < 0), exponent);
    }
    arena->failed |= !digits;
    free(digits);
    return text;
}

tmgo_digits tmgo_digits_of(tmgo_arena *arena, const tmgo_precise *x, int most)
{
    int proved = tmgo_digits_proved(x, most), count = proved + SPARE_DIGITS;
    if (tmgo_precise_has_zero(x) && proved == most)
        count = SPARE_DIGITS;
    else if (count < DOUBLE_DIGITS)
        count = DOUBLE_DIGITS;
    return (tmgo_digits){write_end(arena, x->lo, count, MPFR_RNDD), write_end(arena, x->hi, count, MPFR_RNDU), proved};
}
