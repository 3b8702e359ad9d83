/* A polynomial as nested sums. A group is one atom, or the cosine and sine of one angle. The innermost sums weigh
 * products of the first few groups, which they all share; each further group multiplies sums that do not depend on it.
 * So most terms cost one multiply-add on a small Taylor model, and few products have many variables. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/polynomial.h"

typedef struct plan {
    tmgo_graph *graph;
    const tmgo_poly_ring *ring;
    tmgo_poly *polynomial;
    int group_count;
    int groups[TMGO_POLY_ATOMS]; /* each by its first atom, innermost first */
    int shared;                  /* how many of them the innermost sums take */
    tmgo_monomial *scratch;
} plan;

static int group_width(const plan *p, int group)
{
    return group < 2 * p->ring->pair_count ? 2 : 1;
}

static int compare_monomials(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(tmgo_monomial));
}

/* The exponents of groups first .. end-1, outermost first, so that sorting by them nests the terms. */
static tmgo_monomial nesting_key(const plan *p, tmgo_monomial monomial, int first, int end)
{
    tmgo_monomial key = {{0, 0}};
    for (int level = end - 1, at = 0; level >= first; level--)
        for (int k = 0; k < group_width(p, p->groups[level]); k++)
            key.exponents[at++] = monomial.exponents[p->groups[level] + k];
    return key;
}

static int count_distinct(const plan *p, int first, int end)
{
    int count = p->polynomial->count, distinct = 0;
    for (int i = 0; i < count; i++)
        p->scratch[i] = nesting_key(p, p->polynomial->terms[i].monomial, first, end);
    qsort(p->scratch, (size_t)count, sizeof *p->scratch, compare_monomials);
    for (int i = 0; i < count; i++)
        distinct += i == 0 || compare_monomials(&p->scratch[i - 1], &p->scratch[i]) != 0;
    return distinct;
}

static void swap_groups(plan *p, int i, int j)
{
    int group = p->groups[i];
    p->groups[i] = p->groups[j];
    p->groups[j] = group;
}

static int variables_in(const tmgo_graph *graph, int node)
{
    tmgo_walk walk = {0};
    int count = 0;
    if (tmgo_walk_from(&walk, graph, &node, 1))
        for (int i = 0; i < walk.count; i++)
            count += graph->nodes[walk.nodes[i]].op == TMGO_OP_VARIABLE;
    tmgo_walk_clear(&walk);
    return count;
}

/* Less is better: a group of few variables, and among those the one that leaves the fewest sums. */
static double rank_at(const plan *p, int level)
{
    return variables_in(p->graph, p->ring->atoms[p->groups[level]]) * 0x1p32 +
           count_distinct(p, level + 1, p->group_count);
}

static void order_groups(plan *p)
{
    for (int level = 0; level + 1 < p->group_count; level++) {
        double best = rank_at(p, level);
        for (int other = level + 1; other < p->group_count; other++) {
            swap_groups(p, level, other);
            double rank = rank_at(p, level);
            if (rank < best)
                best = rank;
            else
                swap_groups(p, level, other);
        }
    }
}

/* Rough costs on Taylor models of order 3, counting a group as a variable. */
static double sum_cost(int variables)
{
    return (variables + 1) * (variables + 2) * (variables + 3) / 6.0 + 8;
}

static double product_cost(int variables)
{
    return 3 * sum_cost(variables) + 40;
}

static void choose_shared(plan *p)
{
    double nested[TMGO_POLY_ATOMS + 1] = {0}, basis = 0, least = INFINITY;
    for (int level = p->group_count - 1; level > 0; level--)
        nested[level] = nested[level + 1] + count_distinct(p, level, p->group_count) * product_cost(level + 1);
    for (int shared = 1; shared <= p->group_count; shared++) {
        basis += count_distinct(p, 0, shared) * product_cost(shared);
        double cost = basis + p->polynomial->count * sum_cost(shared) + nested[shared];
        if (cost < least) {
            least = cost;
            p->shared = shared;
        }
    }
}

/* The factor of one group, from the exponents at `at`. */
static int group_factor(const plan *p, int group, const uint8_t *at)
{
    tmgo_graph *graph = p->graph;
    bool paired = group_width(p, group) == 2;
    if (paired && p->ring->harmonic[group / 2]) {
        if (at[0] + at[1] == 0)
            return TMGO_NODE_ONE;
        int angle = tmgo_graph_mul(graph, tmgo_graph_number(graph, at[0] + at[1]), p->ring->angles[group / 2]);
        return tmgo_graph_function(graph, at[0] ? TMGO_FN_COS : TMGO_FN_SIN, angle);
    }
    int factor = TMGO_NODE_ONE;
    for (int k = 0; k <= paired; k++)
        if (at[k] > 0)
            factor = tmgo_graph_mul(graph, factor, tmgo_graph_pown(graph, p->ring->atoms[group + k], at[k]));
    return factor;
}

static int shared_factor(const plan *p, int level, const uint8_t *at)
{
    if (level < 0)
        return TMGO_NODE_ONE;
    int inner = shared_factor(p, level - 1, at + group_width(p, p->groups[level]));
    return tmgo_graph_mul(p->graph, group_factor(p, p->groups[level], at), inner);
}

/* The terms hold their nesting keys, and agree before `offset`. */
static int nest(const plan *p, const tmgo_poly_term *terms, int count, int level, int offset)
{
    int sum = TMGO_NODE_ZERO;
    for (int first = 0, end = 0; first < count; first = end) {
        const uint8_t *at = terms[first].monomial.exponents + offset;
        int factor, rest;
        if (level < p->shared) {
            factor = shared_factor(p, level, at);
            rest = tmgo_graph_number(p->graph, terms[end++].hi);
        } else {
            int width = group_width(p, p->groups[level]);
            while (end < count && !memcmp(at, terms[end].monomial.exponents + offset, (size_t)width))
                end++;
            factor = group_factor(p, p->groups[level], at);
            rest = nest(p, terms + first, end - first, level - 1, offset + width);
        }
        sum = tmgo_graph_add(p->graph, sum, tmgo_graph_mul(p->graph, rest, factor));
    }
    return sum;
}

int tmgo_poly_plan(tmgo_graph *graph, const tmgo_poly_ring *ring, tmgo_poly *a)
{
    plan p = {.graph = graph, .ring = ring, .polynomial = a};
    p.scratch = malloc(((size_t)a->count + 1) * sizeof *p.scratch);
    if (!p.scratch)
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    for (int atom = 0; atom < ring->atom_count; atom += group_width(&p, atom))
        p.groups[p.group_count++] = atom;
    order_groups(&p);
    choose_shared(&p);
    free(p.scratch);

    for (int i = 0; i < a->count; i++)
        a->terms[i].monomial = nesting_key(&p, a->terms[i].monomial, 0, p.group_count);
    qsort(a->terms, (size_t)a->count, sizeof *a->terms, compare_monomials);
    /* The low parts are dropped, each at most 2^-53 of its term. */
    double radius = (a->remainder + 0x1p-53 * a->size_from[0]) * (1 + 0x1p-50);
    int sum = nest(&p, a->terms, a->count, p.group_count - 1, 0);
    return tmgo_graph_add(graph, tmgo_graph_interval(graph, (tmgo_interval){-radius, radius}), sum);
}
