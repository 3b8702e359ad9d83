#include "cli/bounds.h"

#include "interval/decimal.h"

#include <float.h>
#include <math.h>
#include <mpfr.h>

/* The nearest double is below one millionth, as a tolerance must be. */
static const double default_tolerance = 1e-6;

double cli_abs_tol(const cli_call *call)
{
    return cli_number(call, "--abs-tol", default_tolerance);
}

double cli_rel_tol(const cli_call *call)
{
    return cli_number(call, "--rel-tol", default_tolerance);
}

/* Rounding to 17 digits moves each bound by at most 1e-16 of its size. The margin is several times that, which covers
 * the rounding errors of this test too. */
static bool rounding_could_decide(const cli_call *call, double lower, double upper)
{
    double size = fmax(fabs(lower), fabs(upper));
    double tolerance = fmax(cli_abs_tol(call), cli_rel_tol(call) * size);
    double margin = 8 * DBL_EPSILON * size + 4 * DBL_TRUE_MIN;
    return isfinite(size) && size > 0 && fabs(upper - lower - tolerance) <= margin;
}

cli_decimal cli_every_digit(double x)
{
    cli_decimal decimal;
    MPFR_DECL_INIT(exact, DBL_MANT_DIG);
    mpfr_set_d(exact, x == 0 ? 0 : x, MPFR_RNDN);
    mpfr_snprintf(decimal.text, sizeof decimal.text, "%.*Rg", (int)CLI_EXACT_DIGITS, exact);
    return decimal;
}

cli_bounds cli_format_bounds(const cli_call *call, double lower, double upper)
{
    if (rounding_could_decide(call, lower, upper))
        return (cli_bounds){cli_every_digit(lower), cli_every_digit(upper)};
    cli_bounds bounds;
    snprintf(bounds.lower.text, sizeof bounds.lower.text, "%s", tmgo_decimal_down(lower, CLI_DIGITS).text);
    snprintf(bounds.upper.text, sizeof bounds.upper.text, "%s", tmgo_decimal_up(upper, CLI_DIGITS).text);
    return bounds;
}
