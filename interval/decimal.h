/* Numbers to and from text, whatever the locale. */
#ifndef TMGO_INTERVAL_DECIMAL_H
#define TMGO_INTERVAL_DECIMAL_H

#include <stddef.h>
#include <tmgo/interval.h>

/* Reads the longest number at the start of `text`, which has `length` characters and need not end in a zero: an
 * optional sign, then digits with an optional point and exponent, or C's hexadecimal form. Returns the characters
 * used: 0 if no number is there, or if memory is short for one of hundreds of digits. Gives the tightest enclosure
 * (a half line on overflow) and the nearest double; either pointer may be NULL. */
size_t tmgo_decimal_read(tmgo_interval *enclosure, double *nearest, const char *text, size_t length);

/* Returned by value, so that tmgo_decimal_down(x, 17).text can be an argument. */
typedef struct tmgo_decimal {
    char text[32];
} tmgo_decimal;

/* A decimal <= x, or >= x, of at most `digits` (1 to 17) significant digits. Also "inf", "-inf" and "nan". */
tmgo_decimal tmgo_decimal_down(double x, int digits);
tmgo_decimal tmgo_decimal_up(double x, int digits);
/* The nearest such decimal, which bounds nothing. */
tmgo_decimal tmgo_decimal_nearest(double x, int digits);

/* A short decimal whose nearest double is x. */
tmgo_decimal tmgo_decimal_round_trip(double x);

#endif
