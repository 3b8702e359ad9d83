/* Sums as small polynomials with exact coefficients, written as squares plus a nested form (Lemma "squares"). */
#include <stdlib.h>
#include <string.h>

#include "model/rewrite.h"
#include "model/rewrite_pass.h"

enum { MOST_BASES = 6, MOST_TERMS = 256, LONGEST_SHIFT = 8, MOST_PENDING = 32, MOST_STEPS = 8192 };

typedef struct monomial {
    int weight; /* a constant node */
    int count;
    tmgo_power powers[MOST_BASES]; /* by ascending base, with positive exponents */
} monomial;

typedef struct polynomial {
    tmgo_graph *graph;
    monomial terms[MOST_TERMS];
    int count;
    int steps;
    bool too_large;
} polynomial;

static int degree_in(const monomial *m, int base)
{
    for (int i = 0; i < m->count; i++)
        if (m->powers[i].base == base)
            return m->powers[i].exponent;
    return 0;
}

/* The exponent may be negative, down to minus the base's degree. */
static void multiply_by(polynomial *p, monomial *m, int base, int exponent)
{
    int i = 0;
    while (i < m->count && m->powers[i].base < base)
        i++;
    if (i == m->count || m->powers[i].base != base) {
        if (m->count == MOST_BASES) {
            p->too_large = true;
            return;
        }
        memmove(&m->powers[i + 1], &m->powers[i], (size_t)(m->count++ - i) * sizeof *m->powers);
        m->powers[i] = (tmgo_power){base, 0};
    }
    m->powers[i].exponent += exponent;
    p->too_large |= m->powers[i].exponent > MOST_STEPS;
    if (m->powers[i].exponent == 0)
        memmove(&m->powers[i], &m->powers[i + 1], (size_t)(--m->count - i) * sizeof *m->powers);
}

static bool can_be_dropped(const tmgo_graph *graph, const monomial *m)
{
    for (int i = 0; i < m->count; i++)
        if (!graph->nodes[m->powers[i].base].total)
            return false;
    return tmgo_graph_is_number(graph, m->weight, 0);
}

static monomial take_term(polynomial *p, int index)
{
    monomial taken = p->terms[index];
    p->terms[index] = p->terms[--p->count];
    return taken;
}

static void add_term(polynomial *p, monomial m)
{
    for (int i = 0; i < p->count; i++) {
        if (p->terms[i].count == m.count && !memcmp(p->terms[i].powers, m.powers, m.count * sizeof *m.powers)) {
            m.weight = tmgo_graph_add(p->graph, m.weight, take_term(p, i).weight);
            break;
        }
    }
    p->too_large |= p->count == MOST_TERMS;
    if (!p->too_large && !can_be_dropped(p->graph, &m))
        p->terms[p->count++] = m;
}

/* The factors that still have to be multiplied in. */
typedef struct pending {
    int node;
    const struct pending *next;
} pending;

/* Adds m times the pending factors, multiplying sums out. A power of a sum stays whole: it is sharp as it is. */
static void add_product(polynomial *p, monomial m, const pending *factors, int depth)
{
    tmgo_graph *graph = p->graph;
    p->too_large |= ++p->steps > MOST_STEPS || depth > MOST_PENDING;
    if (p->too_large)
        return;
    if (!factors) {
        add_term(p, m);
        return;
    }
    tmgo_node node = graph->nodes[factors->node];
    pending second = {node.b, factors->next}, first = {node.a, factors->next};
    const pending *rest = factors->next;
    if (tmgo_rewrite_is_fixed(graph, factors->node)) {
        m.weight = tmgo_graph_mul(graph, m.weight, factors->node);
    } else if (tmgo_node_is_sum(node)) {
        if (node.op != TMGO_OP_NEG)
            add_product(p, m, &first, depth + 1);
        if (node.op != TMGO_OP_ADD)
            m.weight = tmgo_graph_neg(graph, m.weight);
        rest = node.op == TMGO_OP_NEG ? &first : &second;
    } else if (node.op == TMGO_OP_MUL) {
        first.next = &second;
        rest = &first;
    } else if (node.op == TMGO_OP_DIV && tmgo_rewrite_is_fixed_nonzero(graph, node.b)) {
        m.weight = tmgo_graph_div(graph, m.weight, node.b);
        rest = &first;
    } else {
        tmgo_power power = tmgo_rewrite_unwrap(graph, (tmgo_power){factors->node, 1});
        if (power.exponent < 0)
            power = (tmgo_power){factors->node, 1};
        multiply_by(p, &m, power.base, power.exponent);
    }
    add_product(p, m, rest, depth + 1);
}

static int term_node(tmgo_graph *graph, const monomial *m)
{
    int node = TMGO_NODE_ONE;
    for (int i = 0; i < m->count; i++)
        node = tmgo_graph_mul(graph, node, tmgo_graph_pown(graph, m->powers[i].base, m->powers[i].exponent));
    return tmgo_graph_mul(graph, m->weight, node);
}

/* Takes weight * (the sum of parts)^2 out of the polynomial, and returns it. */
static int take_square(polynomial *p, int weight, const monomial *parts, int count)
{
    tmgo_graph *graph = p->graph;
    int sum = TMGO_NODE_ZERO, minus_weight = tmgo_graph_neg(graph, weight);
    for (int i = 0; i < count; i++) {
        sum = tmgo_graph_add(graph, sum, term_node(graph, &parts[i]));
        for (int j = 0; j < count; j++) {
            monomial m = parts[i];
            m.weight = tmgo_graph_mul(graph, minus_weight, tmgo_graph_mul(graph, m.weight, parts[j].weight));
            for (int k = 0; k < parts[j].count; k++)
                multiply_by(p, &m, parts[j].powers[k].base, parts[j].powers[k].exponent);
            add_term(p, m);
        }
    }
    return tmgo_graph_mul(graph, weight, tmgo_graph_pown(graph, sum, 2));
}

/* For a term a y^2 where y is otherwise linear, with coefficient L: a (y + L/2a)^2. Otherwise TMGO_NO_NODE. */
static int complete_square(polynomial *p, int index)
{
    monomial square = p->terms[index];
    if (square.count != 1 || square.powers[0].exponent != 2 || !tmgo_rewrite_is_fixed_nonzero(p->graph, square.weight))
        return TMGO_NO_NODE;
    int y = square.powers[0].base, count = 1;
    monomial parts[LONGEST_SHIFT] = {{TMGO_NODE_ONE, 1, {{y, 1}}}};
    for (int i = 0; i < p->count; i++) {
        int degree = i == index ? 0 : degree_in(&p->terms[i], y);
        if (degree > 1 || (degree == 1 && count == LONGEST_SHIFT))
            return TMGO_NO_NODE;
        if (degree == 1)
            parts[count++] = p->terms[i];
    }
    if (count == 1)
        return TMGO_NO_NODE;
    int twice = tmgo_graph_add(p->graph, square.weight, square.weight);
    for (int i = 1; i < count; i++) {
        multiply_by(p, &parts[i], y, -1);
        parts[i].weight = tmgo_graph_div(p->graph, parts[i].weight, twice);
    }
    return take_square(p, square.weight, parts, count);
}

/* The weight of the base's highest pure power, if that is above twice `power`; otherwise zero. */
static double dominating_weight(const polynomial *p, tmgo_power power)
{
    int degree = 2 * power.exponent;
    double weight = 0;
    for (int i = 0; i < p->count; i++) {
        if (p->terms[i].count == 1 && degree_in(&p->terms[i], power.base) > degree &&
            tmgo_rewrite_is_fixed(p->graph, p->terms[i].weight)) {
            degree = p->terms[i].powers[0].exponent;
            weight = tmgo_graph_constant(p->graph, p->terms[i].weight)->value.lo;
        }
    }
    return weight;
}

/* c u v = c/2 ((u + v)^2 - u^2 - v^2), where higher powers outgrow u^2 and v^2. The square gets their sign. */
static int absorb_cross_term(polynomial *p, int index)
{
    tmgo_graph *graph = p->graph;
    monomial cross = p->terms[index];
    if (cross.count != 2 || !tmgo_rewrite_is_fixed_nonzero(graph, cross.weight))
        return TMGO_NO_NODE;
    double leading = dominating_weight(p, cross.powers[0]);
    if (!(leading * dominating_weight(p, cross.powers[1]) > 0))
        return TMGO_NO_NODE;
    int sign =
        tmgo_graph_number(graph, (tmgo_graph_constant(graph, cross.weight)->value.lo > 0) == (leading > 0) ? 1 : -1);
    int weight = tmgo_graph_mul(graph, tmgo_graph_mul(graph, sign, cross.weight), tmgo_graph_number(graph, 0.5));
    monomial parts[2] = {{TMGO_NODE_ONE, 1, {cross.powers[0]}}, {sign, 1, {cross.powers[1]}}};
    return take_square(p, weight, parts, 2);
}

/* Each square removes a term, but inexact weights may leave a trace of it: hence the limit on their number. */
static int take_squares(polynomial *p, int (*take)(polynomial *, int))
{
    int sum = TMGO_NODE_ZERO;
    for (int i = 0, left = p->count; i < p->count && left > 0 && !p->too_large; i++) {
        int square = take(p, i);
        if (square != TMGO_NO_NODE) {
            sum = tmgo_graph_add(p->graph, sum, square);
            left--;
            i = -1;
        }
    }
    return sum;
}

/* The base that most terms have, to its least degree among them; the exponent is 0 if no two share one. */
static tmgo_power commonest_factor(const monomial *terms, int count)
{
    tmgo_power best = {TMGO_NO_NODE, 0};
    int most = 1;
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < terms[i].count; k++) {
            tmgo_power common = terms[i].powers[k];
            int sharing = 0;
            for (int j = i; j < count; j++) {
                int degree = degree_in(&terms[j], common.base);
                sharing += degree > 0;
                if (degree > 0 && degree < common.exponent)
                    common.exponent = degree;
            }
            if (sharing > most) {
                most = sharing;
                best = common;
            }
        }
    }
    return best;
}

static int nest(polynomial *p, monomial *terms, int count)
{
    tmgo_graph *graph = p->graph;
    int sum = TMGO_NODE_ZERO;
    for (tmgo_power factor; (factor = commonest_factor(terms, count)).exponent > 0;) {
        int sharing = 0;
        for (int i = 0; i < count; i++) {
            if (degree_in(&terms[i], factor.base) > 0) {
                monomial quotient = terms[i];
                multiply_by(p, &quotient, factor.base, -factor.exponent);
                terms[i] = terms[sharing];
                terms[sharing++] = quotient;
            }
        }
        int power = tmgo_graph_pown(graph, factor.base, factor.exponent);
        sum = tmgo_graph_add(graph, sum, tmgo_graph_mul(graph, power, nest(p, terms, sharing)));
        terms += sharing;
        count -= sharing;
    }
    for (int i = 0; i < count; i++)
        sum = tmgo_graph_add(graph, sum, term_node(graph, &terms[i]));
    return sum;
}

static int rewrite_sum(tmgo_graph *graph, int id, const tmgo_summand *summands, int count)
{
    polynomial *p = malloc(sizeof *p);
    if (!p)
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    p->graph = graph;
    p->count = p->steps = 0;
    p->too_large = false;
    for (int i = 0; i < count && !p->too_large; i++) {
        monomial sign = {.weight = tmgo_graph_number(graph, summands[i].negative ? -1 : 1)};
        add_product(p, sign, &(pending){summands[i].node, NULL}, 0);
    }
    if (!p->too_large && commonest_factor(p->terms, p->count).exponent > 0) {
        int squares = take_squares(p, complete_square);
        squares = tmgo_graph_add(graph, squares, take_squares(p, absorb_cross_term));
        if (!p->too_large)
            id = tmgo_graph_add(graph, squares, nest(p, p->terms, p->count));
    }
    free(p);
    return id;
}

int tmgo_rewrite_horner(tmgo_graph *graph, int root, tmgo_walk *walk)
{
    static const tmgo_rewrite_rules rules = {rewrite_sum, NULL};
    return tmgo_rewrite_pass(graph, root, walk, &rules);
}
