/* Symbolic derivatives in reverse mode. */
#include <stdlib.h>

#include "model/walk.h"

static int square(tmgo_graph *graph, int x)
{
    return tmgo_graph_function(graph, TMGO_FN_SQR, x);
}

static int square_root(tmgo_graph *graph, int x)
{
    return tmgo_graph_function(graph, TMGO_FN_SQRT, x);
}

static int times(tmgo_graph *graph, double factor, int x)
{
    return tmgo_graph_mul(graph, tmgo_graph_number(graph, factor), x);
}

/* weight * f'(x), given fx = f(x). Each form has x once, which keeps its interval enclosure tight. */
static int through_function(tmgo_graph *graph, tmgo_function function, int weight, int x, int fx)
{
    const int one = TMGO_NODE_ONE;
    switch (function) {
    case TMGO_FN_SQR:
        return tmgo_graph_mul(graph, times(graph, 2, weight), x);
    case TMGO_FN_RECIP:
        return tmgo_graph_neg(graph, tmgo_graph_mul(graph, weight, square(graph, fx)));
    case TMGO_FN_SQRT:
        return tmgo_graph_div(graph, times(graph, 0.5, weight), fx);
    case TMGO_FN_EXP:
        return tmgo_graph_mul(graph, weight, fx);
    case TMGO_FN_LN:
        return tmgo_graph_div(graph, weight, x);
    case TMGO_FN_XLNX:
        return tmgo_graph_mul(graph, weight, tmgo_graph_add(graph, one, tmgo_graph_function(graph, TMGO_FN_LN, x)));
    case TMGO_FN_SIN:
        return tmgo_graph_mul(graph, weight, tmgo_graph_function(graph, TMGO_FN_COS, x));
    case TMGO_FN_COS:
        return tmgo_graph_neg(graph, tmgo_graph_mul(graph, weight, tmgo_graph_function(graph, TMGO_FN_SIN, x)));
    case TMGO_FN_TAN:
        return tmgo_graph_mul(graph, weight, tmgo_graph_add(graph, one, square(graph, fx)));
    case TMGO_FN_ASIN:
    case TMGO_FN_ACOS:
        weight = function == TMGO_FN_ACOS ? tmgo_graph_neg(graph, weight) : weight;
        return tmgo_graph_div(graph, weight, square_root(graph, tmgo_graph_sub(graph, one, square(graph, x))));
    case TMGO_FN_ATAN:
        return tmgo_graph_div(graph, weight, tmgo_graph_add(graph, one, square(graph, x)));
    case TMGO_FN_SINH:
        return tmgo_graph_mul(graph, weight, tmgo_graph_function(graph, TMGO_FN_COSH, x));
    case TMGO_FN_COSH:
        return tmgo_graph_mul(graph, weight, tmgo_graph_function(graph, TMGO_FN_SINH, x));
    case TMGO_FN_TANH:
        return tmgo_graph_mul(graph, weight, tmgo_graph_sub(graph, one, square(graph, fx)));
    case TMGO_FN_ASINH:
        return tmgo_graph_div(graph, weight, square_root(graph, tmgo_graph_add(graph, one, square(graph, x))));
    case TMGO_FN_ACOSH:
        return tmgo_graph_div(graph, weight, square_root(graph, tmgo_graph_sub(graph, square(graph, x), one)));
    case TMGO_FN_ATANH:
        return tmgo_graph_div(graph, weight, tmgo_graph_sub(graph, one, square(graph, x)));
    case TMGO_FN_ABS:
        return tmgo_graph_mul(graph, weight, tmgo_graph_function(graph, TMGO_FN_SIGN, x));
    default:
        return TMGO_NODE_ZERO;
    }
}

static int through_integer_power(tmgo_graph *graph, int weight, int x, int n, int power)
{
    if (n == 0)
        return TMGO_NODE_ZERO;
    int lower = n < -INT32_MAX + 1 ? tmgo_graph_div(graph, power, x) : tmgo_graph_pown(graph, x, n - 1);
    return tmgo_graph_mul(graph, times(graph, n, weight), lower);
}

/* 1 where `larger` is the larger, and 0 where it is the smaller. */
static int step(tmgo_graph *graph, int larger, int smaller)
{
    int sign = tmgo_graph_function(graph, TMGO_FN_SIGN, tmgo_graph_sub(graph, larger, smaller));
    return times(graph, 0.5, tmgo_graph_add(graph, TMGO_NODE_ONE, sign));
}

/* The weight times the derivative of node `index` in its first operand, or in its second. */
static int through(tmgo_graph *graph, int index, int weight, bool second)
{
    tmgo_node node = graph->nodes[index];
    int self = second ? node.b : node.a;
    int other = second ? node.a : node.b;
    int part = TMGO_NO_NODE;
    switch (node.op) {
    case TMGO_OP_ADD:
        return weight;
    case TMGO_OP_SUB:
        return second ? tmgo_graph_neg(graph, weight) : weight;
    case TMGO_OP_NEG:
        return tmgo_graph_neg(graph, weight);
    case TMGO_OP_MUL:
        return tmgo_graph_mul(graph, weight, other);
    case TMGO_OP_DIV:
        part = tmgo_graph_div(graph, weight, node.b);
        return second ? tmgo_graph_neg(graph, tmgo_graph_mul(graph, part, index)) : part;
    case TMGO_OP_FUNCTION:
        return through_function(graph, node.function, weight, self, index);
    case TMGO_OP_POWN:
        return through_integer_power(graph, weight, self, node.n, index);
    case TMGO_OP_POW:
        if (second && node.a == TMGO_NODE_ZERO)
            return TMGO_NODE_ZERO;
        part = second ? tmgo_graph_function(graph, TMGO_FN_LN, node.a) : node.b;
        part = tmgo_graph_mul(graph, weight, part);
        return tmgo_graph_mul(
            graph, part, second ? index : tmgo_graph_pow(graph, self, tmgo_graph_sub(graph, other, TMGO_NODE_ONE)));
    case TMGO_OP_ATAN2:
        part = square(graph, node.a);
        part = tmgo_graph_div(graph, other, tmgo_graph_add(graph, part, square(graph, node.b)));
        return tmgo_graph_mul(graph, second ? tmgo_graph_neg(graph, weight) : weight, part);
    default:
        return tmgo_graph_mul(graph, weight,
                              node.op == TMGO_OP_MAX ? step(graph, self, other) : step(graph, other, self));
    }
}

static void pass_down(tmgo_graph *graph, int *adjoints, const tmgo_walk *walk, int place)
{
    int index = walk->nodes[place];
    for (int side = 0; side < 2; side++) {
        int operand = side ? graph->nodes[index].b : graph->nodes[index].a;
        if (operand == TMGO_NO_NODE || graph->nodes[operand].op == TMGO_OP_CONSTANT)
            continue;
        int *adjoint = &adjoints[walk->place[operand]];
        *adjoint = tmgo_graph_add(graph, *adjoint, through(graph, index, adjoints[place], side));
    }
}

void tmgo_graph_gradient(tmgo_graph *graph, int *gradient, int variable_count, int root, tmgo_walk *walk)
{
    tmgo_walk own = {0};
    walk = walk ? walk : &own;
    for (int i = 0; i < variable_count; i++)
        gradient[i] = TMGO_NODE_ZERO;
    int *adjoints = tmgo_walk_from(walk, graph, &root, 1) ? calloc((size_t)walk->count, sizeof *adjoints) : NULL;
    if (adjoints)
        adjoints[walk->place[root]] = TMGO_NODE_ONE;
    else
        tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    graph->work += (uint64_t)walk->count;
    for (int place = walk->count - 1; adjoints && place >= 0; place--) {
        tmgo_node node = graph->nodes[walk->nodes[place]];
        if (node.op == TMGO_OP_VARIABLE && node.n < variable_count)
            gradient[node.n] = adjoints[place];
        else if (adjoints[place] != TMGO_NODE_ZERO)
            pass_down(graph, adjoints, walk, place);
    }
    free(adjoints);
    tmgo_walk_clear(&own);
}
