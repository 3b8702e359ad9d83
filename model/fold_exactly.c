/* Operations on rational constants whose results are rational. */
#include <stdlib.h>

#include "model/intern.h"
#include "model/size_limits.h"

/* Most constants are short decimals, which need no GMP. */
static int fold_small(tmgo_graph *graph, tmgo_op op, const tmgo_constant *a, const tmgo_constant *b)
{
    int64_t top = 0;
    int64_t bottom = 0;
    int64_t other = 0;
    bool overflow = true;
    if (op == TMGO_OP_NEG)
        return tmgo_graph_ratio(graph, -a->numerator, a->denominator);
    if (op == TMGO_OP_ADD || op == TMGO_OP_SUB)
        overflow = __builtin_mul_overflow(a->numerator, b->denominator, &top) ||
                   __builtin_mul_overflow(op == TMGO_OP_ADD ? b->numerator : -b->numerator, a->denominator, &other) ||
                   __builtin_add_overflow(top, other, &top) ||
                   __builtin_mul_overflow(a->denominator, b->denominator, &bottom);
    else if (op == TMGO_OP_MUL || op == TMGO_OP_DIV)
        overflow = __builtin_mul_overflow(a->numerator, op == TMGO_OP_MUL ? b->numerator : b->denominator, &top) ||
                   __builtin_mul_overflow(a->denominator, op == TMGO_OP_MUL ? b->denominator : b->numerator, &bottom);
    return overflow ? TMGO_NO_NODE : tmgo_graph_ratio(graph, top, bottom);
}

static size_t bit_count(const mpq_t x)
{
    return mpz_sizeinbase(mpq_numref(x), 2) + mpz_sizeinbase(mpq_denref(x), 2);
}

/* Each of these works in place, and is false where it cannot give the value. */

static bool raise(mpq_t x, long exponent)
{
    if ((exponent < 0 && mpq_sgn(x) == 0) || (size_t)labs(exponent) > 2 * (size_t)TMGO_MAX_RATIONAL_BITS / bit_count(x))
        return false;
    if (exponent < 0)
        mpq_inv(x, x);
    mpz_pow_ui(mpq_numref(x), mpq_numref(x), (unsigned long)labs(exponent));
    mpz_pow_ui(mpq_denref(x), mpq_denref(x), (unsigned long)labs(exponent));
    return true;
}

static bool take_root(mpq_t x, unsigned long degree)
{
    return mpq_sgn(x) >= 0 && mpz_root(mpq_numref(x), mpq_numref(x), degree) &&
           mpz_root(mpq_denref(x), mpq_denref(x), degree);
}

static bool apply_function(mpq_t x, tmgo_function function)
{
    switch (function) {
    case TMGO_FN_SQR:
        return raise(x, 2);
    case TMGO_FN_RECIP:
        return raise(x, -1);
    case TMGO_FN_SQRT:
        return take_root(x, 2);
    case TMGO_FN_ABS:
        mpq_abs(x, x);
        return true;
    case TMGO_FN_SIGN:
        mpq_set_si(x, mpq_sgn(x), 1);
        return true;
    case TMGO_FN_FLOOR:
    case TMGO_FN_CEIL:
        (function == TMGO_FN_FLOOR ? mpz_fdiv_q : mpz_cdiv_q)(mpq_numref(x), mpq_numref(x), mpq_denref(x));
        mpz_set_ui(mpq_denref(x), 1);
        return true;
    default:
        return false;
    }
}

static bool apply(mpq_t x, tmgo_node operation, const mpq_t y)
{
    switch (operation.op) {
    case TMGO_OP_ADD:
        mpq_add(x, x, y);
        return true;
    case TMGO_OP_SUB:
        mpq_sub(x, x, y);
        return true;
    case TMGO_OP_MUL:
        mpq_mul(x, x, y);
        return true;
    case TMGO_OP_DIV: /* the builder has dealt with a zero divisor */
        mpq_div(x, x, y);
        return true;
    case TMGO_OP_NEG:
        mpq_neg(x, x);
        return true;
    case TMGO_OP_FUNCTION:
        return apply_function(x, operation.function);
    case TMGO_OP_POWN:
        return raise(x, operation.n);
    case TMGO_OP_POW:
        return mpq_sgn(x) > 0 && bit_count(y) < 24 && take_root(x, mpz_get_ui(mpq_denref(y))) &&
               raise(x, mpz_get_si(mpq_numref(y)));
    case TMGO_OP_MIN:
    case TMGO_OP_MAX:
        if ((mpq_cmp(y, x) < 0) == (operation.op == TMGO_OP_MIN))
            mpq_set(x, y);
        return true;
    default:
        return false;
    }
}

static bool is_transcendental(tmgo_node operation)
{
    return operation.op == TMGO_OP_FUNCTION && operation.function >= TMGO_FN_EXP && operation.function <= TMGO_FN_ATANH;
}

int tmgo_graph_fold_exactly(tmgo_graph *graph, tmgo_node operation)
{
    int last = operation.b == TMGO_NO_NODE ? operation.a : operation.b;
    const tmgo_constant *a = tmgo_graph_constant(graph, operation.a);
    const tmgo_constant *b = tmgo_graph_constant(graph, last);
    bool square = operation.op == TMGO_OP_FUNCTION && operation.function == TMGO_FN_SQR;
    int node =
        a->denominator && b->denominator ? fold_small(graph, square ? TMGO_OP_MUL : operation.op, a, b) : TMGO_NO_NODE;
    if (node != TMGO_NO_NODE || is_transcendental(operation) || graph->rational_bytes > TMGO_MAX_RATIONAL_BYTES)
        return node;
    mpq_t x;
    mpq_t y;
    mpq_init(x);
    mpq_init(y);
    tmgo_graph_get_rational(x, graph, operation.a);
    tmgo_graph_get_rational(y, graph, last);
    graph->work += TMGO_WORK_GMP + (bit_count(x) + bit_count(y)) / 4;
    if (apply(x, operation, y) && bit_count(x) <= TMGO_MAX_RATIONAL_BITS)
        node = tmgo_graph_rational(graph, x);
    mpq_clear(x);
    mpq_clear(y);
    return node;
}
