/* A graph's values in MPFR intervals. */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "model/precise_parts.h"

static void set_rational(tmgo_precise *result, const tmgo_constant *constant)
{
    if (constant->big) {
        mpfr_set_q(result->lo, constant->big, MPFR_RNDD);
        mpfr_set_q(result->hi, constant->big, MPFR_RNDU);
    } else if (constant->value.lo != constant->value.hi) {
        tmgo_precise_set_ends(result, (double)constant->numerator, (double)constant->numerator);
        mpfr_div_si(result->lo, result->lo, constant->denominator, MPFR_RNDD);
        mpfr_div_si(result->hi, result->hi, constant->denominator, MPFR_RNDU);
    } else {
        tmgo_precise_set_interval(result, constant->value);
    }
}

void tmgo_precise_constant(tmgo_precise *result, const tmgo_constant *constant, const tmgo_precise *a,
                           const tmgo_precise *b)
{
    result->regularity = TMGO_SMOOTH;
    switch (constant->kind) {
    case TMGO_CONSTANT_RATIONAL:
        set_rational(result, constant);
        break;
    case TMGO_CONSTANT_PI:
        mpfr_const_pi(result->lo, MPFR_RNDD);
        mpfr_const_pi(result->hi, MPFR_RNDU);
        break;
    case TMGO_CONSTANT_INTERVAL:
        tmgo_precise_set_ends(result, -INFINITY, INFINITY);
        if (a)
            mpfr_set(result->lo, a->lo, MPFR_RNDD);
        if (b)
            mpfr_set(result->hi, b->hi, MPFR_RNDU);
        break;
    case TMGO_CONSTANT_DERIVED:
        tmgo_precise_apply(result, constant->recipe, a, b);
        if (result->regularity == TMGO_DEFINED)
            result->regularity = TMGO_SMOOTH;
        break;
    default:
        result->regularity = TMGO_NOWHERE_DEFINED;
    }
}

static const tmgo_precise *value_of(const tmgo_precise *values, const tmgo_walk *walk, int node)
{
    return node == TMGO_NO_NODE ? NULL : &values[walk->place[node]];
}

/* Folding may have proved more of a constant, with more bits, than its recipe shows at this precision. */
static void add_known_facts(tmgo_precise *value, const tmgo_constant *constant)
{
    if (constant->kind != TMGO_CONSTANT_DERIVED || value->regularity == TMGO_NOWHERE_DEFINED)
        return;
    if (constant->defined)
        value->regularity = TMGO_SMOOTH;
    if (mpfr_cmp_d(value->lo, constant->value.lo) < 0)
        mpfr_set_d(value->lo, constant->value.lo, MPFR_RNDD);
    if (mpfr_cmp_d(value->hi, constant->value.hi) > 0)
        mpfr_set_d(value->hi, constant->value.hi, MPFR_RNDU);
}

static void evaluate_node(tmgo_precise *values, const tmgo_graph *graph, const tmgo_walk *walk, int place,
                          const tmgo_precise *box)
{
    const tmgo_node *node = &graph->nodes[walk->nodes[place]];
    const tmgo_constant *constant = tmgo_graph_constant(graph, walk->nodes[place]);
    if (constant) {
        tmgo_precise_constant(&values[place], constant, value_of(values, walk, constant->recipe.a),
                              value_of(values, walk, constant->recipe.b));
        add_known_facts(&values[place], constant);
    } else if (node->op == TMGO_OP_VARIABLE) {
        tmgo_precise_set(&values[place], &box[node->n]);
    } else {
        tmgo_precise_apply(&values[place], *node, &values[walk->place[node->a]], value_of(values, walk, node->b));
    }
}

/* One allocation holds the intervals and their digits, so it can fail cleanly, and is freed without clearing them. */
static tmgo_precise *new_intervals(int count, mpfr_prec_t precision)
{
    size_t digit_bytes = mpfr_custom_get_size(precision);
    tmgo_precise *intervals = calloc((size_t)count + 1, sizeof *intervals + 2 * digit_bytes);
    for (int i = 0; intervals && i < count; i++) {
        char *digits = (char *)(intervals + count) + 2 * digit_bytes * (size_t)i;
        (mpfr_custom_init_set)(intervals[i].lo, MPFR_ZERO_KIND, 0, precision, digits);
        (mpfr_custom_init_set)(intervals[i].hi, MPFR_ZERO_KIND, 0, precision, digits + digit_bytes);
    }
    return intervals;
}

bool tmgo_precise_evaluate(tmgo_precise *values, const tmgo_graph *graph, const int *roots, int root_count,
                           const tmgo_precise *box, mpfr_prec_t precision, tmgo_walk *walk)
{
    tmgo_walk own = {0};
    walk = walk ? walk : &own;
    tmgo_precise *all =
        tmgo_walk_with_recipes(walk, graph, roots, root_count) ? new_intervals(walk->count, precision) : NULL;
    bool ok = all != NULL;
    for (int place = 0; ok && place < walk->count; place++)
        evaluate_node(all, graph, walk, place, box);
    for (int i = 0; ok && i < root_count; i++)
        tmgo_precise_set(&values[i], &all[walk->place[roots[i]]]);
    free(all);
    tmgo_walk_clear(&own);
    return ok;
}

bool tmgo_precise_range(tmgo_interval *range, tmgo_regularity *regularity, const tmgo_graph *graph, int root,
                        const tmgo_interval *box, mpfr_prec_t precision)
{
    tmgo_walk walk = {0};
    bool ok = tmgo_walk_from(&walk, graph, &root, 1);
    int count = 0;
    for (int i = 0; ok && i < walk.count; i++) {
        const tmgo_node *node = &graph->nodes[walk.nodes[i]];
        if (node->op == TMGO_OP_VARIABLE && node->n >= count)
            count = node->n + 1;
    }
    tmgo_precise *intervals = ok ? new_intervals(count + 1, DBL_MANT_DIG) : NULL; /* the box, and then the result */
    for (int i = 0; intervals && i < count; i++)
        tmgo_precise_set_interval(&intervals[i], box[i]);
    ok = intervals && tmgo_precise_evaluate(&intervals[count], graph, &root, 1, intervals, precision, &walk);
    if (ok) {
        *range = tmgo_precise_get_interval(&intervals[count]);
        *regularity = intervals[count].regularity;
    }
    free(intervals);
    tmgo_walk_clear(&walk);
    return ok;
}
