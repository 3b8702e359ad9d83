/* A pair of bounds as decimals. */
#ifndef TMGO_CLI_BOUNDS_H
#define TMGO_CLI_BOUNDS_H

#include "cli/call.h"

enum { CLI_DIGITS = 17, CLI_EXACT_DIGITS = 767 /* the longest decimal expansion of a double */ };

typedef struct cli_decimal {
    char text[CLI_EXACT_DIGITS + 16];
} cli_decimal;

typedef struct cli_bounds {
    cli_decimal lower, upper;
} cli_bounds;

cli_decimal cli_every_digit(double x); /* the exact value */

/* --abs-tol and --rel-tol, or their defaults. */
double cli_abs_tol(const cli_call *call);
double cli_rel_tol(const cli_call *call);

/* Rounds outward to CLI_DIGITS. If that alone might carry the gap past the call's tolerance, gives every digit. */
cli_bounds cli_format_bounds(const cli_call *call, double lower, double upper);

#endif
