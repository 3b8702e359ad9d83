#include "model/estimate.h"

#include <math.h>
#include <string.h>

static double square(double x)
{
    return x * x;
}

static double reciprocal(double x)
{
    return 1 / x;
}

static double x_ln_x(double x)
{
    return x * log(x);
}

static double sign(double x)
{
    return (x > 0) - (x < 0);
}

static double (*const functions[TMGO_FN_COUNT])(double) = {
    [TMGO_FN_SQR] = square,  [TMGO_FN_RECIP] = reciprocal, [TMGO_FN_SQRT] = sqrt, [TMGO_FN_EXP] = exp,
    [TMGO_FN_LN] = log,      [TMGO_FN_XLNX] = x_ln_x,      [TMGO_FN_SIN] = sin,   [TMGO_FN_COS] = cos,
    [TMGO_FN_TAN] = tan,     [TMGO_FN_ASIN] = asin,        [TMGO_FN_ACOS] = acos, [TMGO_FN_ATAN] = atan,
    [TMGO_FN_SINH] = sinh,   [TMGO_FN_COSH] = cosh,        [TMGO_FN_TANH] = tanh, [TMGO_FN_ASINH] = asinh,
    [TMGO_FN_ACOSH] = acosh, [TMGO_FN_ATANH] = atanh,      [TMGO_FN_ABS] = fabs,  [TMGO_FN_SIGN] = sign,
    [TMGO_FN_FLOOR] = floor, [TMGO_FN_CEIL] = ceil};

double tmgo_estimate_operation(tmgo_node operation, double a, double b)
{
    switch (operation.op) {
    case TMGO_OP_ADD:
        return a + b;
    case TMGO_OP_SUB:
        return a - b;
    case TMGO_OP_MUL:
        return a * b;
    case TMGO_OP_DIV:
        return a / b;
    case TMGO_OP_NEG:
        return -a;
    case TMGO_OP_FUNCTION:
        return functions[operation.function](a);
    case TMGO_OP_POWN:
        return pow(a, operation.n);
    case TMGO_OP_POW:
        return a < 0 ? NAN : pow(a, b);
    case TMGO_OP_ATAN2:
        return atan2(a, b);
    case TMGO_OP_MIN:
        return a < b ? a : b;
    case TMGO_OP_MAX:
        return a > b ? a : b;
    default:
        return NAN;
    }
}

void tmgo_estimate_walk(double *values, int first, const tmgo_graph *graph, const tmgo_walk *walk, const double *point)
{
    for (int i = first; i < walk->count; i++) {
        tmgo_node node = graph->nodes[walk->nodes[i]];
        if (node.op == TMGO_OP_CONSTANT)
            values[i] = 0.5 * graph->constants[node.n].value.lo + 0.5 * graph->constants[node.n].value.hi;
        else if (node.op == TMGO_OP_VARIABLE)
            values[i] = point[node.n];
        else
            values[i] = tmgo_estimate_operation(node, values[walk->place[node.a]],
                                                node.b == TMGO_NO_NODE ? 0 : values[walk->place[node.b]]);
    }
}

void tmgo_estimate_draw(double *point, tmgo_estimate_search *search, const double *near, double reach)
{
    for (int i = 0; i < search->variable_count; i++) {
        tmgo_interval side = search->box[i];
        double lo = isfinite(side.lo) ? side.lo : fmin(side.hi, 0) - 1;
        double hi = isfinite(side.hi) ? side.hi : fmax(lo, 0) + 1;
        double t = tmgo_random_unit(&search->random);
        double x = near ? near[i] + reach * (2 * t - 1) * (hi - lo) : (1 - t) * lo + t * hi;
        point[i] = fmin(fmax(x, lo), hi);
    }
}

static double value_at(const tmgo_estimate_search *search, const double *point)
{
    tmgo_estimate_walk(search->values, 0, search->graph, search->walk, point);
    return search->values[search->walk->count - 1];
}

double tmgo_estimate_minimum(double *best, tmgo_estimate_search *search, int steps)
{
    double least = value_at(search, best);
    for (int step = 0; step < steps; step++) {
        tmgo_estimate_draw(search->trial, search, step < steps / 2 ? NULL : best, ldexp(0.5, -(step % 6)));
        double value = value_at(search, search->trial);
        if (value < least || isnan(least)) {
            least = value;
            memcpy(best, search->trial, (size_t)search->variable_count * sizeof *best);
        }
    }
    return least;
}
