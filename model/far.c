#include "model/far.h"

#include "model/precise.h"

#include <math.h>
#include <stdlib.h>

/* Weights are even, so that a square root halves a degree exactly. A variable's highest power gets COMMON_DEGREE, or
 * near it, and an exponential outweighs any polynomial of ordinary degree. */
enum { COMMON_DEGREE = 24, EXPONENTIAL_POWER = 12, MOST_DEGREE = 4000 };

static double power_in(tmgo_node node, double a, double b)
{
    switch (node.op) {
    case TMGO_OP_MUL:
        return a + b;
    case TMGO_OP_DIV:
        return a - b;
    case TMGO_OP_POWN:
        return a * node.n;
    case TMGO_OP_NEG:
        return a;
    case TMGO_OP_FUNCTION:
        return node.function == TMGO_FN_SQR     ? 2 * a
               : node.function == TMGO_FN_SQRT  ? a / 2
               : node.function == TMGO_FN_RECIP ? -a
               : node.function == TMGO_FN_ABS   ? a
                                                : 0;
    default:
        return fmax(a, b);
    }
}

static double highest_power(double *powers, const tmgo_graph *graph, const tmgo_walk *walk, int variable)
{
    for (int place = 0; place < walk->count; place++) {
        tmgo_node node = graph->nodes[walk->nodes[place]];
        if (node.op == TMGO_OP_CONSTANT || node.op == TMGO_OP_VARIABLE)
            powers[place] = node.op == TMGO_OP_VARIABLE && node.n == variable;
        else
            powers[place] = power_in(node, powers[walk->place[node.a]], node.b < 0 ? 0 : powers[walk->place[node.b]]);
    }
    return powers[walk->count - 1];
}

static int common_divisor(int a, int b)
{
    while (b > 0) {
        int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

void tmgo_far_weigh(int *weights, int variable_count, tmgo_graph *graph, int root, tmgo_walk *walk)
{
    double *powers = tmgo_walk_from(walk, graph, &root, 1) ? calloc((size_t)walk->count, sizeof *powers) : NULL;
    if (!powers) {
        tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
        return;
    }
    int divisor = 0;
    for (int i = 0; i < variable_count; i++)
        if (weights[i]) {
            double power = highest_power(powers, graph, walk, i);
            weights[i] = (int)lround(COMMON_DEGREE / (power >= 1 ? fmin(power, COMMON_DEGREE) : 2));
            divisor = common_divisor(weights[i], divisor);
        }
    for (int i = 0; divisor > 0 && i < variable_count; i++)
        weights[i] = 2 * weights[i] / divisor;
    free(powers);
}

/* node / t^degree */
typedef struct scaled {
    int node;
    int64_t degree;
} scaled;

typedef struct rewriter {
    tmgo_graph *graph;
    const tmgo_far_face *face;
    int t;
} rewriter;

/* The node that stands for x at another degree. */
static int at_degree(const rewriter *r, scaled x, int64_t degree)
{
    if (degree == x.degree)
        return x.node;
    int power = tmgo_graph_pown(r->graph, r->t, (int)llabs(degree - x.degree));
    return (degree > x.degree ? tmgo_graph_mul : tmgo_graph_div)(r->graph, x.node, power);
}

/* k t^k ln t, for t > 0. */
static int vanishing_logarithm(const rewriter *r, int64_t k)
{
    return tmgo_graph_function(r->graph, TMGO_FN_XLNX, tmgo_graph_pown(r->graph, r->t, (int)k));
}

/* exp(g / t^k) = exp((g + m t^k ln t) / t^k) / t^m, for any m. The sign of g says which m keeps that of use. */
static scaled scale_exponential(const rewriter *r, scaled x)
{
    tmgo_graph *graph = r->graph;
    tmgo_interval range;
    tmgo_regularity regularity;
    int64_t degree = 0;
    if (x.degree > 0 && tmgo_precise_range(&range, &regularity, graph, x.node, r->face->box, 53))
        degree = (int64_t)EXPONENTIAL_POWER * r->face->weights[r->face->variable] * ((range.lo > 0) - (range.hi < 0));
    if (degree != 0)
        x.node = tmgo_graph_add(
            graph, x.node,
            tmgo_graph_mul(graph, tmgo_graph_ratio(graph, degree, x.degree), vanishing_logarithm(r, x.degree)));
    return (scaled){tmgo_graph_function(graph, TMGO_FN_EXP, at_degree(r, x, 0)), degree};
}

/* ln(g / t^k) = (t ln g - k t ln t) / t */
static scaled scale_logarithm(const rewriter *r, scaled x)
{
    tmgo_graph *graph = r->graph;
    scaled logarithm = {tmgo_graph_function(graph, TMGO_FN_LN, x.node), 0};
    if (x.degree == 0)
        return logarithm;
    int rest = tmgo_graph_mul(graph, tmgo_graph_ratio(graph, x.degree, 1), vanishing_logarithm(r, 1));
    return (scaled){tmgo_graph_sub(graph, at_degree(r, logarithm, 1), rest), 1};
}

static scaled scale_function(const rewriter *r, tmgo_function function, scaled x)
{
    int64_t from = x.degree, to = 0;
    switch (function) {
    case TMGO_FN_EXP:
        return scale_exponential(r, x);
    case TMGO_FN_LN:
        return scale_logarithm(r, x);
    case TMGO_FN_XLNX: {
        scaled logarithm = scale_logarithm(r, x);
        return (scaled){tmgo_graph_mul(r->graph, x.node, logarithm.node), x.degree + logarithm.degree};
    }
    case TMGO_FN_SQR:
        to = 2 * from;
        break;
    case TMGO_FN_SQRT:
        from += from % 2 != 0;
        to = from / 2;
        break;
    case TMGO_FN_RECIP:
        to = -from;
        break;
    case TMGO_FN_ABS:
        to = from;
        break;
    default:
        from = 0;
    }
    return (scaled){tmgo_graph_function(r->graph, function, at_degree(r, x, from)), to};
}

static scaled scale_operation(const rewriter *r, tmgo_node node, scaled a, scaled b)
{
    int64_t most = a.degree > b.degree ? a.degree : b.degree;
    switch (node.op) {
    case TMGO_OP_FUNCTION:
        return scale_function(r, (tmgo_function)node.function, a);
    case TMGO_OP_NEG:
        return (scaled){tmgo_graph_neg(r->graph, a.node), a.degree};
    case TMGO_OP_POWN:
        return (scaled){tmgo_graph_pown(r->graph, a.node, node.n), a.degree * node.n};
    case TMGO_OP_MUL:
        return (scaled){tmgo_graph_mul(r->graph, a.node, b.node), a.degree + b.degree};
    case TMGO_OP_DIV:
        return (scaled){tmgo_graph_div(r->graph, a.node, b.node), a.degree - b.degree};
    case TMGO_OP_POW:
    case TMGO_OP_ATAN2:
        most = 0;
        break;
    default: /* sums, min and max commute with a positive factor */
        break;
    }
    int first = at_degree(r, a, most);
    return (scaled){tmgo_graph_apply(r->graph, node, first, at_degree(r, b, most)), most};
}

static scaled scale_node(const rewriter *r, int id, const scaled *done, const tmgo_walk *walk)
{
    tmgo_node node = r->graph->nodes[id];
    if (node.op == TMGO_OP_CONSTANT)
        return (scaled){id, 0};
    if (node.op == TMGO_OP_VARIABLE)
        return (scaled){node.n == r->face->variable ? tmgo_graph_number(r->graph, r->face->side) : id,
                        r->face->weights[node.n]};
    scaled a = done[walk->place[node.a]];
    return scale_operation(r, node, a, node.b < 0 ? a : done[walk->place[node.b]]);
}

int tmgo_far_rewrite(tmgo_graph *graph, int root, const tmgo_far_face *face, tmgo_walk *walk)
{
    rewriter r = {graph, face, tmgo_graph_variable(graph, face->variable)};
    scaled *done = tmgo_walk_from(walk, graph, &root, 1) ? calloc((size_t)walk->count, sizeof *done) : NULL;
    if (!done)
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    int result = TMGO_NODE_ZERO;
    for (int place = 0; place < walk->count && result != TMGO_NO_NODE; place++) {
        done[place] = scale_node(&r, walk->nodes[place], done, walk);
        result = llabs(done[place].degree) > MOST_DEGREE ? TMGO_NO_NODE : done[place].node;
    }
    free(done);
    return result;
}
