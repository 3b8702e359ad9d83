#include "model/tape_doubles.h"

#include <math.h>
#include <string.h>

static double sign_of(double x)
{
    return (x > 0) - (x < 0);
}

static double reciprocal(double x)
{
    return 1 / x;
}

static double x_ln_x(double x)
{
    return x * log(x);
}

static double apply(tmgo_function function, double x)
{
    static double (*const functions[TMGO_FN_COUNT])(double) = {
        [TMGO_FN_RECIP] = reciprocal, [TMGO_FN_SQRT] = sqrt, [TMGO_FN_EXP] = exp,      [TMGO_FN_LN] = log,
        [TMGO_FN_XLNX] = x_ln_x,      [TMGO_FN_SIN] = sin,   [TMGO_FN_COS] = cos,      [TMGO_FN_TAN] = tan,
        [TMGO_FN_ASIN] = asin,        [TMGO_FN_ACOS] = acos, [TMGO_FN_ATAN] = atan,    [TMGO_FN_SINH] = sinh,
        [TMGO_FN_COSH] = cosh,        [TMGO_FN_TANH] = tanh, [TMGO_FN_ASINH] = asinh,  [TMGO_FN_ACOSH] = acosh,
        [TMGO_FN_ATANH] = atanh,      [TMGO_FN_ABS] = fabs,  [TMGO_FN_SIGN] = sign_of, [TMGO_FN_FLOOR] = floor,
        [TMGO_FN_CEIL] = ceil,
    };
    return functions[function](x);
}

static double derivative(tmgo_function function, double x, double value)
{
    switch (function) {
    case TMGO_FN_RECIP:
        return -value * value;
    case TMGO_FN_SQRT:
        return 0.5 / value;
    case TMGO_FN_EXP:
        return value;
    case TMGO_FN_LN:
        return 1 / x;
    case TMGO_FN_XLNX:
        return 1 + value / x;
    case TMGO_FN_SIN:
        return cos(x);
    case TMGO_FN_COS:
        return -sin(x);
    case TMGO_FN_TAN:
        return 1 + value * value;
    case TMGO_FN_ASIN:
        return 1 / sqrt(1 - x * x);
    case TMGO_FN_ACOS:
        return -1 / sqrt(1 - x * x);
    case TMGO_FN_ATAN:
        return 1 / (1 + x * x);
    case TMGO_FN_SINH:
        return cosh(x);
    case TMGO_FN_COSH:
        return sinh(x);
    case TMGO_FN_TANH:
        return 1 - value * value;
    case TMGO_FN_ASINH:
        return 1 / sqrt(x * x + 1);
    case TMGO_FN_ACOSH:
        return 1 / sqrt(x * x - 1);
    case TMGO_FN_ATANH:
        return 1 / (1 - x * x);
    case TMGO_FN_ABS:
        return sign_of(x);
    default:
        return 0;
    }
}

static double integer_power(double x, long long n)
{
    double result = 1;
    if (n < 0)
        x = 1 / x;
    for (unsigned long long bits = (unsigned long long)(n < 0 ? -n : n); bits; bits >>= 1) {
        if (bits & 1U)
            result *= x;
        x *= x;
    }
    return result;
}

static inline double step_value(const tmgo_tape *tape, const tmgo_step *step, const double *values)
{
    if (step->op == TMGO_STEP_SUM || step->op == TMGO_STEP_CONSTANT) {
        double total = step->guess;
        for (int i = 0; i < step->n; i++)
            total += tape->terms[step->a + i].guess * values[tape->terms[step->a + i].slot];
        return total;
    }
    double a = values[step->a], b = step->b < 0 ? 0 : values[step->b];
    switch (step->op) {
    case TMGO_STEP_MUL:
        return a * b;
    case TMGO_STEP_SQR:
        return a * a;
    case TMGO_STEP_DIV:
        return a / b;
    case TMGO_STEP_FUNCTION:
        return apply((tmgo_function)step->function, a);
    case TMGO_STEP_POWN:
        return integer_power(a, step->n);
    case TMGO_STEP_POW:
        return a > 0 || (a == 0 && b > 0) ? pow(a, b) : NAN;
    case TMGO_STEP_ATAN2:
        return a == 0 && b == 0 ? NAN : atan2(a + 0.0, b);
    case TMGO_STEP_MIN:
        return a < b ? a : b;
    case TMGO_STEP_MAX:
        return a > b ? a : b;
    default:
        return NAN;
    }
}

bool tmgo_tape_values(const tmgo_tape *tape, double *values)
{
    for (int slot = tape->variable_count; slot < tape->slot_count; slot++) {
        values[slot] = step_value(tape, &tape->steps[slot], values);
        if (!isfinite(values[slot]))
            return false;
    }
    return !tape->undefined;
}

/* An infinite slope, as of a root at zero, still has to point somewhere. */
static double finite_slope(double slope)
{
    return isfinite(slope) ? slope : isnan(slope) ? 0 : copysign(1e30, slope);
}

static inline void through_step(const tmgo_step *step, const double *values, double value, double adjoint,
                                double *adjoints)
{
    double a = values[step->a], b = step->b < 0 ? 0 : values[step->b], by_a = 0, by_b = 0;
    switch (step->op) {
    case TMGO_STEP_MUL:
        by_a = b;
        by_b = a;
        break;
    case TMGO_STEP_SQR:
        by_a = 2 * a;
        break;
    case TMGO_STEP_DIV:
        by_a = 1 / b;
        by_b = -value * by_a;
        break;
    case TMGO_STEP_FUNCTION:
        by_a = finite_slope(derivative((tmgo_function)step->function, a, value));
        break;
    case TMGO_STEP_POWN:
        by_a = step->n == 0 ? 0 : step->n * integer_power(a, step->n - 1LL);
        break;
    case TMGO_STEP_POW:
        by_a = finite_slope(b * (a > 0 ? value / a : pow(a, b - 1)));
        by_b = a > 0 ? value * log(a) : 0;
        break;
    case TMGO_STEP_ATAN2:
        by_a = b / (a * a + b * b);
        by_b = -a / (a * a + b * b);
        break;
    default:
        by_a = value == a;
        by_b = 1 - by_a;
    }
    adjoints[step->a] += adjoint * by_a;
    if (step->b >= 0)
        adjoints[step->b] += adjoint * by_b;
}

void tmgo_tape_adjoints(const tmgo_tape *tape, const double *values, double *adjoints)
{
    for (int slot = tape->slot_count - 1; slot >= tape->variable_count; slot--) {
        const tmgo_step *step = &tape->steps[slot];
        double adjoint = adjoints[slot];
        if (adjoint == 0 || step->op == TMGO_STEP_CONSTANT)
            continue;
        if (step->op != TMGO_STEP_SUM)
            through_step(step, values, values[slot], adjoint, adjoints);
        else
            for (const tmgo_term *term = tape->terms + step->a, *end = term + step->n; term < end; term++)
                adjoints[term->slot] += adjoint * term->guess;
    }
    for (int i = 0; i < tape->variable_count; i++)
        adjoints[i] = finite_slope(adjoints[i]);
}

void tmgo_tape_gradient(const tmgo_tape *tape, const double *values, double *adjoints, int slot)
{
    memset(adjoints, 0, (size_t)tape->slot_count * sizeof *adjoints);
    adjoints[slot] = 1;
    tmgo_tape_adjoints(tape, values, adjoints);
}
