/* Rules that make an operand occur once, where intervals are exact (Lemma "local rules"). */
#include <math.h>
#include <stdlib.h>

#include "model/rewrite.h"
#include "model/rewrite_pass.h"

enum { MOST_FACTORS = 12 };

/* A completed square rounds at the size of its constant, which must stay near that of ordinary values. */
static const double largest_square_constant = 1024;

typedef struct product {
    tmgo_power factors[MOST_FACTORS];
    int count;
    int room; /* how many more multiplications may be opened, which keeps the pass linear */
    bool merged;
} product;

/* Exponents of opposite signs stay apart: x/x has no value at zero. */
static void push_factor(product *p, tmgo_power power)
{
    for (int i = 0; i < p->count; i++) {
        if (p->factors[i].base == power.base && (p->factors[i].exponent > 0) == (power.exponent > 0)) {
            p->factors[i].exponent += power.exponent;
            p->merged = true;
            return;
        }
    }
    p->factors[p->count++] = power;
}

static void list_factors(product *p, const tmgo_graph *graph, int id, int exponent)
{
    tmgo_node node = graph->nodes[id];
    if (p->room > 0 && (node.op == TMGO_OP_MUL || (node.op == TMGO_OP_DIV && exponent > 0))) {
        p->room--;
        list_factors(p, graph, node.a, exponent);
        list_factors(p, graph, node.b, node.op == TMGO_OP_DIV ? -exponent : exponent);
    } else if (p->room > 0 && node.op == TMGO_OP_NEG) {
        p->room--;
        p->factors[p->count++] = (tmgo_power){TMGO_NO_NODE, 0}; /* stands for -1 */
        list_factors(p, graph, node.a, exponent);
    } else if (node.op == TMGO_OP_CONSTANT) {
        p->factors[p->count++] = (tmgo_power){id, exponent};
    } else {
        push_factor(p, tmgo_rewrite_unwrap(graph, (tmgo_power){id, exponent}));
    }
}

/* The constant c with argument = c * x, or TMGO_NO_NODE. */
static int ratio_to(tmgo_graph *graph, int argument, int x)
{
    tmgo_node node = graph->nodes[argument];
    if (argument == x)
        return TMGO_NODE_ONE;
    if (node.op == TMGO_OP_MUL && node.b == x && tmgo_rewrite_is_fixed_nonzero(graph, node.a))
        return node.a;
    if (node.op == TMGO_OP_DIV && node.a == x && tmgo_rewrite_is_fixed_nonzero(graph, node.b))
        return tmgo_graph_div(graph, TMGO_NODE_ONE, node.b);
    return TMGO_NO_NODE;
}

/* x ln(cx) = xlnx(cx) / c, and both need cx > 0. */
static void pair_logarithm(product *p, tmgo_graph *graph, tmgo_power *logarithm)
{
    int argument = graph->nodes[logarithm->base].a;
    for (int i = 0; i < p->count; i++) {
        tmgo_power *x = &p->factors[i];
        int ratio = x->exponent >= logarithm->exponent ? ratio_to(graph, argument, x->base) : TMGO_NO_NODE;
        if (ratio == TMGO_NO_NODE)
            continue;
        x->exponent -= logarithm->exponent;
        logarithm->base = tmgo_graph_div(graph, tmgo_graph_function(graph, TMGO_FN_XLNX, argument), ratio);
        p->merged = true;
        return;
    }
}

static int multiply_out(const product *p, tmgo_graph *graph)
{
    int constant = TMGO_NODE_ONE, above = TMGO_NODE_ONE, below = TMGO_NODE_ONE;
    for (int i = 0; i < p->count; i++) {
        tmgo_power factor = p->factors[i];
        if (factor.base == TMGO_NO_NODE)
            constant = tmgo_graph_neg(graph, constant);
        else if (tmgo_graph_constant(graph, factor.base))
            constant = tmgo_graph_mul(graph, constant, tmgo_graph_pown(graph, factor.base, factor.exponent));
        else if (factor.exponent > 0)
            above = tmgo_graph_mul(graph, above, tmgo_graph_pown(graph, factor.base, factor.exponent));
        else if (factor.exponent < 0)
            below = tmgo_graph_mul(graph, below, tmgo_graph_pown(graph, factor.base, -factor.exponent));
    }
    return tmgo_graph_mul(graph, constant, tmgo_graph_div(graph, above, below));
}

static int simplify_product(tmgo_graph *graph, int id)
{
    product p = {.room = MOST_FACTORS - 1};
    list_factors(&p, graph, id, 1);
    for (int i = 0; i < p.count; i++)
        if (p.factors[i].exponent > 0 && tmgo_node_is_function(graph->nodes[p.factors[i].base], TMGO_FN_LN))
            pair_logarithm(&p, graph, &p.factors[i]);
    return p.merged ? multiply_out(&p, graph) : id;
}

static bool is_even_power(tmgo_node node)
{
    return tmgo_node_is_function(node, TMGO_FN_SQR) || (node.op == TMGO_OP_POWN && node.n % 2 == 0);
}

static bool is_nonnegative(tmgo_node node)
{
    return is_even_power(node) || tmgo_node_is_function(node, TMGO_FN_ABS) ||
           tmgo_node_is_function(node, TMGO_FN_SQRT) || tmgo_node_is_function(node, TMGO_FN_EXP) ||
           tmgo_node_is_function(node, TMGO_FN_COSH);
}

static int simplify_other(tmgo_graph *graph, int id)
{
    tmgo_node node = graph->nodes[id];
    if (node.a == TMGO_NO_NODE)
        return id;
    if (node.op == TMGO_OP_MUL || node.op == TMGO_OP_DIV)
        return simplify_product(graph, id);
    if (node.op == TMGO_OP_POW && tmgo_graph_is_number(graph, node.b, -0.5))
        return tmgo_graph_function(graph, TMGO_FN_RECIP, tmgo_graph_function(graph, TMGO_FN_SQRT, node.a));
    int ratio = node.op == TMGO_OP_POW ? ratio_to(graph, node.b, node.a) : TMGO_NO_NODE;
    if (ratio != TMGO_NO_NODE) /* x^(cx) = exp(c x ln x), and both need x > 0 */
        return tmgo_graph_function(graph, TMGO_FN_EXP,
                                   tmgo_graph_mul(graph, ratio, tmgo_graph_function(graph, TMGO_FN_XLNX, node.a)));

    tmgo_node operand = graph->nodes[node.a];
    if (tmgo_node_is_function(node, TMGO_FN_ABS) && is_nonnegative(operand))
        return node.a;
    if (is_even_power(node) && tmgo_node_is_function(operand, TMGO_FN_ABS))
        return tmgo_graph_apply(graph, node, operand.a, TMGO_NO_NODE);
    if (tmgo_node_is_function(node, TMGO_FN_LN) && tmgo_node_is_function(operand, TMGO_FN_EXP))
        return operand.a;
    return id;
}

/* A summand as weight * base^exponent. */
typedef struct term {
    tmgo_power power;
    int weight; /* without the summand's sign */
    int index;
    bool negative;
} term;

static term term_of(const tmgo_graph *graph, tmgo_summand summand, int index)
{
    tmgo_node node = graph->nodes[summand.node];
    term t = {{summand.node, 1}, TMGO_NODE_ONE, index, summand.negative};
    if ((node.op == TMGO_OP_MUL || node.op == TMGO_OP_DIV) && tmgo_rewrite_is_fixed_nonzero(graph, node.a)) {
        t.weight = node.a;
        t.power = (tmgo_power){node.b, node.op == TMGO_OP_MUL ? 1 : -1};
    }
    t.power = tmgo_rewrite_unwrap(graph, t.power);
    return t;
}

static int compare_terms(const void *left, const void *right)
{
    const term *a = left, *b = right;
    if (a->power.base != b->power.base)
        return a->power.base < b->power.base ? -1 : 1;
    if (abs(a->power.exponent) != abs(b->power.exponent))
        return abs(a->power.exponent) - abs(b->power.exponent);
    return a->index - b->index;
}

static int signed_weight(tmgo_graph *graph, const term *t)
{
    return t->negative ? tmgo_graph_neg(graph, t->weight) : t->weight;
}

/* With t the lower power: bt + at = (a + b)t, and bt + at^2 = a(t + b/2a)^2 - b^2/4a. Otherwise TMGO_NO_NODE. */
static int join_terms(tmgo_graph *graph, const term *low, const term *high)
{
    bool alike = high->power.exponent == low->power.exponent;
    if (tmgo_graph_constant(graph, low->power.base) || (!alike && high->power.exponent != 2 * low->power.exponent))
        return TMGO_NO_NODE;
    int a = signed_weight(graph, high), b = signed_weight(graph, low);
    int t = tmgo_graph_pown(graph, low->power.base, low->power.exponent);
    if (alike)
        return tmgo_graph_mul(graph, tmgo_graph_add(graph, a, b), t);
    int shift = tmgo_graph_div(graph, b, tmgo_graph_add(graph, a, a));
    int constant = tmgo_graph_mul(graph, a, tmgo_graph_pown(graph, shift, 2));
    if (!tmgo_rewrite_is_fixed(graph, constant) ||
        fabs(tmgo_graph_constant(graph, constant)->value.lo) > largest_square_constant)
        return TMGO_NO_NODE;
    int square = tmgo_graph_pown(graph, tmgo_graph_add(graph, shift, t), 2);
    return tmgo_graph_sub(graph, tmgo_graph_mul(graph, a, square), constant);
}

/* Joins the two terms of each base that has just two. With more, a square would hide the leading power. */
static bool join_pairs(tmgo_graph *graph, tmgo_summand *summands, const term *terms, int count)
{
    bool joined = false;
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && terms[end].power.base == terms[first].power.base)
            end++;
        int node = end - first == 2 ? join_terms(graph, &terms[first], &terms[first + 1]) : TMGO_NO_NODE;
        if (node == TMGO_NO_NODE)
            continue;
        summands[terms[first].index] = (tmgo_summand){node, false};
        summands[terms[first + 1].index] = (tmgo_summand){TMGO_NODE_ZERO, false};
        joined = true;
    }
    return joined;
}

static int simplify_sum(tmgo_graph *graph, int id, const tmgo_summand *summands, int count)
{
    if (count < 2)
        return id;
    term *terms = malloc((size_t)count * sizeof *terms);
    tmgo_summand *changed = malloc((size_t)count * sizeof *changed);
    if (terms && changed) {
        for (int i = 0; i < count; i++) {
            changed[i] = summands[i];
            terms[i] = term_of(graph, summands[i], i);
        }
        qsort(terms, (size_t)count, sizeof *terms, compare_terms);
        if (join_pairs(graph, changed, terms, count)) {
            id = TMGO_NODE_ZERO;
            for (int i = 0; i < count; i++)
                id = (changed[i].negative ? tmgo_graph_sub : tmgo_graph_add)(graph, id, changed[i].node);
        }
    } else {
        id = tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    }
    free(terms);
    free(changed);
    return id;
}

int tmgo_rewrite_simplify(tmgo_graph *graph, int root, tmgo_walk *walk)
{
    static const tmgo_rewrite_rules rules = {simplify_sum, simplify_other};
    return tmgo_rewrite_pass(graph, root, walk, &rules);
}

int tmgo_rewrite_simplify_products(tmgo_graph *graph, int root, tmgo_walk *walk)
{
    static const tmgo_rewrite_rules rules = {NULL, simplify_other};
    return tmgo_rewrite_pass(graph, root, walk, &rules);
}
