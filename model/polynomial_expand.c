/* Multiplying a graph out. Each node gets an equal share of the root's allowance. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/arena.h"
#include "model/polynomial_parts.h"
#include "model/rewrite_pass.h"

enum { LARGE_GRAPH = 1000, MOST_GENEROUS_PASSES = 3 };

typedef struct expander {
    tmgo_poly_ring *ring;
    tmgo_graph *graph;
    tmgo_walk walk;
    tmgo_part *parts;
    tmgo_summand *stack;
    double share;
} expander;

static tmgo_part *part_of(const expander *e, int node)
{
    return &e->parts[e->walk.place[node]];
}

static double allowance_of(const expander *e, const tmgo_part *part)
{
    return e->share / fmax(part->influence, 0x1p-500);
}

/* A sum or product that only one sum uses is added straight into it. */
static bool is_inlined(const expander *e, int id)
{
    tmgo_node node = e->graph->nodes[id];
    return part_of(e, id)->uses == 1 && part_of(e, id)->in_a_sum && (tmgo_node_is_sum(node) || node.op == TMGO_OP_MUL);
}

static void release(const expander *e, int node)
{
    tmgo_part *part = part_of(e, node);
    if (--part->uses == 0) {
        free(part->polynomial);
        part->polynomial = NULL;
    }
}

static void add_sum_of_products(const expander *e, int root, double allowance)
{
    int depth = 0;
    e->stack[depth++] = (tmgo_summand){root, false};
    while (depth > 0) {
        tmgo_summand top = e->stack[--depth];
        tmgo_node node = e->graph->nodes[top.node];
        double sign = top.negative ? -1 : 1;
        if (part_of(e, top.node)->polynomial) {
            tmgo_poly_add(e->ring, sign, part_of(e, top.node)->polynomial);
            release(e, top.node);
        } else if (node.op == TMGO_OP_MUL) {
            tmgo_poly_add_product(e->ring, sign, part_of(e, node.a)->polynomial, part_of(e, node.b)->polynomial,
                                  allowance);
            release(e, node.a);
            release(e, node.b);
        } else {
            e->stack[depth++] = (tmgo_summand){node.a, top.negative != (node.op == TMGO_OP_NEG)};
            if (node.op != TMGO_OP_NEG)
                e->stack[depth++] = (tmgo_summand){node.b, top.negative != (node.op == TMGO_OP_SUB)};
        }
    }
}

static tmgo_poly *natural_power(tmgo_poly_ring *ring, const tmgo_poly *base, int exponent, double allowance)
{
    tmgo_poly *power = NULL;
    for (int k = 2; k <= exponent && !ring->failed; k++) {
        double share = allowance / (exponent * fmax(pow(tmgo_poly_magnitude(base), exponent - k), 0x1p-200));
        tmgo_poly_add_product(ring, 1, power ? power : base, base, share);
        free(power);
        power = tmgo_poly_take(ring, share);
    }
    return power;
}

static tmgo_poly *quotient(tmgo_poly_ring *ring, const tmgo_poly *a, const tmgo_poly *b, double allowance)
{
    tmgo_node reciprocal = {.op = TMGO_OP_FUNCTION, .function = TMGO_FN_RECIP};
    tmgo_poly *inverse = tmgo_poly_series(ring, reciprocal, b, allowance / tmgo_poly_magnitude(a));
    tmgo_poly_add_product(ring, 1, a, inverse, allowance / 2);
    free(inverse);
    return tmgo_poly_take(ring, allowance / 2);
}

/* exp(b ln a). The logarithm's series proves a > 0. */
static tmgo_poly *real_power(tmgo_poly_ring *ring, const tmgo_poly *a, const tmgo_poly *b, double size,
                             double allowance)
{
    double share = allowance / (4 * size);
    tmgo_node function = {.op = TMGO_OP_FUNCTION, .function = TMGO_FN_LN};
    tmgo_poly *logarithm = tmgo_poly_series(ring, function, a, share / tmgo_poly_magnitude(b));
    tmgo_poly_add_product(ring, 1, b, logarithm, share);
    tmgo_poly *exponent = tmgo_poly_take(ring, 0);
    function.function = TMGO_FN_EXP;
    tmgo_poly *power = tmgo_poly_series(ring, function, exponent, allowance / 2);
    free(logarithm);
    free(exponent);
    return power;
}

static tmgo_poly *expand_operation(const expander *e, tmgo_node node, const tmgo_part *part, double allowance)
{
    const tmgo_poly *a = part_of(e, node.a)->polynomial;
    tmgo_poly *result;
    if (node.op == TMGO_OP_DIV) {
        result = quotient(e->ring, a, part_of(e, node.b)->polynomial, allowance);
        release(e, node.b);
    } else if (node.op == TMGO_OP_POW) {
        result = real_power(e->ring, a, part_of(e, node.b)->polynomial, part->centre + part->spread, allowance);
        release(e, node.b);
    } else if (part->kind == TMGO_PART_SERIES) {
        result = tmgo_poly_series(e->ring, node, a, allowance);
    } else {
        result = natural_power(e->ring, a, node.op == TMGO_OP_POWN ? node.n : 2, allowance);
    }
    release(e, node.a);
    return result;
}

static tmgo_poly *expand_node(const expander *e, int id)
{
    const tmgo_part *part = part_of(e, id);
    tmgo_node node = e->graph->nodes[id];
    if (part->kind == TMGO_PART_CONSTANT) {
        tmgo_poly_add_constant(e->ring, e->graph, id);
    } else if (part->kind == TMGO_PART_ATOM) {
        tmgo_monomial monomial = {{0, 0}};
        tmgo_poly_add_term(e->ring, monomial, part->centre, 0, 0);
        monomial.exponents[part->slot] = 1;
        tmgo_poly_add_term(e->ring, monomial, part->unit, 0, 0);
    } else if (tmgo_node_is_sum(node) || node.op == TMGO_OP_MUL) {
        add_sum_of_products(e, id, allowance_of(e, part));
        return tmgo_poly_take(e->ring, allowance_of(e, part));
    } else {
        return expand_operation(e, node, part, allowance_of(e, part));
    }
    return tmgo_poly_take(e->ring, 0);
}

/* u^0 - 1 is zero where u is defined, and keeps the domain of an atom that cancels away. */
static int guard_of_atoms(const expander *e, const tmgo_part *parts)
{
    int guard = TMGO_NODE_ZERO;
    for (int i = 0; i < e->walk.count; i++) {
        if (parts[i].uses > 0 && parts[i].kind == TMGO_PART_ATOM && !parts[i].defined) {
            int zero = tmgo_graph_sub(e->graph, tmgo_graph_pown(e->graph, e->walk.nodes[i], 0), TMGO_NODE_ONE);
            guard = tmgo_graph_add(e->graph, guard, zero);
        }
    }
    return guard;
}

static tmgo_poly *expand_once(expander *e, const tmgo_part *fresh, double share)
{
    memcpy(e->parts, fresh, (size_t)e->walk.count * sizeof *fresh);
    e->share = share;
    for (int i = 0; i < e->walk.count && !e->ring->failed; i++)
        if (e->parts[i].uses > 0 && !is_inlined(e, e->walk.nodes[i]))
            e->parts[i].polynomial = expand_node(e, e->walk.nodes[i]);
    for (int i = 0; i < e->walk.count - 1; i++)
        free(e->parts[i].polynomial);
    return e->parts[e->walk.count - 1].polynomial;
}

/* In a large graph few nodes use up their share, and the influences are much too high. So it gets a cheap pass with
 * generous shares first, whose remainder shows what they may be. */
static tmgo_poly *expand_within(expander *e, const tmgo_part *fresh, double allowance)
{
    int operations = 1;
    for (int i = 0; i < e->walk.count; i++)
        operations += fresh[i].uses > 0 && fresh[i].kind >= TMGO_PART_POLYNOMIAL;
    double fair = allowance / operations, share = operations < LARGE_GRAPH ? fair : allowance / 4;
    for (int pass = 1;; pass++) {
        tmgo_poly *a = expand_once(e, fresh, share);
        if (!a || a->remainder <= allowance || share <= fair)
            return a;
        share = pass < MOST_GENEROUS_PASSES ? fmax(0.6 * share * allowance / a->remainder, fair) : fair;
        free(a);
    }
}

tmgo_expansion tmgo_poly_expand(tmgo_poly_ring *ring, tmgo_graph *graph, int node, const tmgo_interval *box,
                                double allowance)
{
    expander e = {.ring = ring, .graph = graph};
    tmgo_arena arena = {0};
    tmgo_expansion expansion = {0};
    if (tmgo_walk_from(&e.walk, graph, &node, 1)) {
        e.parts = TMGO_ARENA_NEW(&arena, tmgo_part, e.walk.count);
        e.stack = TMGO_ARENA_NEW(&arena, tmgo_summand, e.walk.count + 1);
        tmgo_part *fresh = TMGO_ARENA_NEW(&arena, tmgo_part, e.walk.count);
        if (!arena.failed && tmgo_poly_find_parts(fresh, ring, graph, &e.walk, box)) {
            expansion.uncancelled = fabs(fresh[e.walk.count - 1].centre) + fresh[e.walk.count - 1].spread;
            expansion.guard = guard_of_atoms(&e, fresh);
            expansion.polynomial = expand_within(&e, fresh, allowance);
        }
    }
    tmgo_arena_clear(&arena);
    tmgo_walk_clear(&e.walk);
    return expansion;
}
