#include "model/polynomial_parts.h"

#include <math.h>

#include "interval/arithmetic.h"
#include "model/estimate.h"
#include "model/precise.h"
#include "model/rewrite_pass.h"

enum { MOST_RANGES = 4 * TMGO_POLY_ATOMS };

/* A series is used where its terms fall at least this fast. */
static const double largest_series_ratio = 0.35;

typedef struct survey {
    tmgo_part *parts;
    tmgo_graph *graph;
    const tmgo_walk *walk;
    tmgo_part absent; /* the second operand of an operation that has none */
} survey;

static tmgo_part *part_of(survey *s, int node)
{
    return node == TMGO_NO_NODE ? &s->absent : &s->parts[s->walk->place[node]];
}

static double magnitude(const tmgo_part *part)
{
    return fabs(part->centre) + part->spread;
}

/* The exponent of a natural power, or 0. */
static int natural_exponent(tmgo_node node)
{
    if (node.op == TMGO_OP_POWN)
        return node.n > 0 && node.n < TMGO_POLY_EXPONENTS ? node.n : 0;
    return tmgo_node_is_function(node, TMGO_FN_SQR) ? 2 : 0;
}

static bool is_polynomial(tmgo_node node)
{
    return tmgo_node_is_sum(node) || node.op == TMGO_OP_MUL || natural_exponent(node) > 0;
}

static void mark_polynomial_part(survey *s)
{
    s->parts[s->walk->count - 1].covered = true;
    for (int i = s->walk->count - 1; i >= 0; i--) {
        tmgo_node node = s->graph->nodes[s->walk->nodes[i]];
        if (s->parts[i].covered && (is_polynomial(node) || node.op == TMGO_OP_DIV))
            part_of(s, node.a)->covered = true;
        if (s->parts[i].covered && is_polynomial(node))
            part_of(s, node.b)->covered = true;
    }
}

static void multiply_estimates(tmgo_part *product, const tmgo_part *a, const tmgo_part *b)
{
    double spread = fabs(a->centre) * b->spread + a->spread * magnitude(b);
    product->centre = a->centre * b->centre;
    product->spread = spread;
}

static void estimate_polynomial(tmgo_part *part, tmgo_node node, const tmgo_part *a, const tmgo_part *b)
{
    if (tmgo_node_is_sum(node)) {
        part->centre = tmgo_estimate_operation(node, a->centre, b->centre);
        part->spread = a->spread + b->spread;
    } else if (node.op == TMGO_OP_MUL) {
        multiply_estimates(part, a, b);
    } else {
        part->centre = 1;
        for (int k = natural_exponent(node); k > 0; k--)
            multiply_estimates(part, part, a);
    }
}

static bool is_circular(tmgo_node node)
{
    return tmgo_node_is_function(node, TMGO_FN_SIN) || tmgo_node_is_function(node, TMGO_FN_COS);
}

/* A series helps only if its terms can cancel against others, so an angle that occurs nowhere else keeps its sine. */
static bool estimate_series(tmgo_part *part, tmgo_node node, const tmgo_part *a, const tmgo_part *b)
{
    bool quotient = node.op == TMGO_OP_DIV;
    tmgo_node function = quotient ? (tmgo_node){.op = TMGO_OP_FUNCTION, .function = TMGO_FN_RECIP} : node;
    const tmgo_part *x = quotient ? b : a;
    if ((is_circular(node) && !x->covered) ||
        !(x->spread < largest_series_ratio * tmgo_poly_series_reach(function, x->centre)))
        return false;
    if (node.op == TMGO_OP_POW && b->kind != TMGO_PART_CONSTANT)
        return false;
    part->centre = tmgo_estimate_operation(function, x->centre, b->centre);
    part->spread = 2 * fmax(fabs(tmgo_estimate_operation(function, x->centre + x->spread, b->centre) - part->centre),
                            fabs(tmgo_estimate_operation(function, x->centre - x->spread, b->centre) - part->centre));
    if (quotient)
        multiply_estimates(part, part, a);
    return true;
}

/* An atom that keeps away from zero is measured from its middle, about which series fall faster. Cosines and sines
 * are not, as they may pair off. */
static bool bound_atom(tmgo_part *part, const tmgo_graph *graph, int node, const tmgo_interval *box, double nearest)
{
    tmgo_interval range;
    tmgo_regularity regularity;
    if (!tmgo_precise_range(&range, &regularity, graph, node, box, 64) || regularity == TMGO_NOWHERE_DEFINED)
        return false;
    if (!is_circular(graph->nodes[node]) && vi_mig(range) > nearest * vi_mag(range))
        part->centre = vi_mid(range);
    part->spread = fmax(vi_mag(vi_sub(range, vi_point(part->centre))), 0x1p-500);
    part->defined = regularity >= TMGO_DEFINED;
    return true;
}

static bool has_angles(survey *s)
{
    for (int i = 0; i < s->walk->count; i++) {
        tmgo_node node = s->graph->nodes[s->walk->nodes[i]];
        if (is_circular(node) && s->parts[i].covered && !part_of(s, node.a)->covered)
            return true;
    }
    return false;
}

static bool classify(survey *s, const tmgo_interval *box)
{
    int ranges = 0;
    /* Beside angles the other atoms are radii. Few of their powers survive, unless they are measured from elsewhere. */
    double nearest = has_angles(s) ? 0.9 : 0.125;
    for (int i = 0; i < s->walk->count; i++) {
        int id = s->walk->nodes[i];
        tmgo_node node = s->graph->nodes[id];
        tmgo_part *part = &s->parts[i];
        const tmgo_part *a = part_of(s, node.a), *b = part_of(s, node.b);
        part->covered |= node.op != TMGO_OP_VARIABLE && a->covered && b->covered;
        if (tmgo_rewrite_is_fixed(s->graph, id)) {
            part->kind = TMGO_PART_CONSTANT;
            part->centre = tmgo_graph_constant(s->graph, id)->value.lo;
        } else if (is_polynomial(node)) {
            part->kind = TMGO_PART_POLYNOMIAL;
            estimate_polynomial(part, node, a, b);
        } else if (node.a != TMGO_NO_NODE && estimate_series(part, node, a, b)) {
            part->kind = TMGO_PART_SERIES;
        } else if (++ranges > MOST_RANGES || !bound_atom(part, s->graph, id, box, nearest)) {
            return false;
        }
    }
    return true;
}

static void use_operand(tmgo_part *operand, const tmgo_part *user, bool by_a_sum, double slope)
{
    operand->uses++;
    operand->in_a_sum |= by_a_sum;
    operand->influence += user->influence * slope;
}

static void spread_influence(survey *s)
{
    s->parts[s->walk->count - 1].uses = 1;
    s->parts[s->walk->count - 1].influence = 1;
    for (int i = s->walk->count - 1; i >= 0; i--) {
        const tmgo_part *part = &s->parts[i];
        if (part->uses == 0 || part->kind == TMGO_PART_ATOM || part->kind == TMGO_PART_CONSTANT)
            continue;
        tmgo_node node = s->graph->nodes[s->walk->nodes[i]];
        tmgo_part *a = part_of(s, node.a), *b = part_of(s, node.b);
        double by_a = 1, by_b = 1;
        if (node.op == TMGO_OP_MUL) {
            by_a = magnitude(b);
            by_b = magnitude(a);
        } else if (node.op == TMGO_OP_DIV) {
            by_a = 1 / (fabs(b->centre) - b->spread);
            by_b = magnitude(a) * by_a * by_a;
        } else if (natural_exponent(node) > 0) {
            by_a = natural_exponent(node) * pow(magnitude(a), natural_exponent(node) - 1);
        } else if (part->kind == TMGO_PART_SERIES && part->spread > 0) {
            by_a = part->spread / a->spread;
        }
        use_operand(a, part, tmgo_node_is_sum(node), by_a);
        use_operand(b, part, tmgo_node_is_sum(node), by_b);
    }
}

static void place_atom(survey *s, tmgo_poly_ring *ring, int node, double unit)
{
    tmgo_part *part = part_of(s, node);
    part->slot = ring->atom_count++;
    part->unit = unit;
    if (part->centre != 0)
        node = tmgo_graph_sub(s->graph, node, tmgo_graph_number(s->graph, part->centre));
    ring->atoms[part->slot] = tmgo_graph_mul(s->graph, tmgo_graph_number(s->graph, 1 / unit), node);
}

static void place_pairs(survey *s, tmgo_poly_ring *ring, const int *atoms, int count)
{
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            tmgo_node cosine = s->graph->nodes[atoms[i]], sine = s->graph->nodes[atoms[j]];
            if (tmgo_node_is_function(cosine, TMGO_FN_COS) && tmgo_node_is_function(sine, TMGO_FN_SIN) &&
                cosine.a == sine.a) {
                ring->angles[ring->pair_count++] = sine.a;
                place_atom(s, ring, atoms[i], 1);
                place_atom(s, ring, atoms[j], 1);
            }
        }
    }
}

static bool start_ring(survey *s, tmgo_poly_ring *ring)
{
    int atoms[TMGO_POLY_ATOMS], count = 0;
    for (int i = 0; i < s->walk->count; i++) {
        if (s->parts[i].uses == 0 || s->parts[i].kind != TMGO_PART_ATOM)
            continue;
        if (count == TMGO_POLY_ATOMS || !(s->parts[i].spread < 0x1p500))
            return false;
        atoms[count++] = s->walk->nodes[i];
    }
    place_pairs(s, ring, atoms, count);
    double bounds[TMGO_POLY_ATOMS];
    for (int slot = 0; slot < ring->atom_count; slot++)
        bounds[slot] = 1;
    for (int i = 0; i < count; i++) {
        if (part_of(s, atoms[i])->unit > 0)
            continue;
        int exponent;
        bounds[ring->atom_count] = frexp(part_of(s, atoms[i])->spread, &exponent);
        place_atom(s, ring, atoms[i], ldexp(1, exponent));
    }
    tmgo_poly_ring_start(ring, bounds);
    return true;
}

bool tmgo_poly_find_parts(tmgo_part *parts, tmgo_poly_ring *ring, tmgo_graph *graph, const tmgo_walk *walk,
                          const tmgo_interval *box)
{
    survey s = {parts, graph, walk, {.covered = true}};
    mark_polynomial_part(&s);
    if (!classify(&s, box))
        return false;
    spread_influence(&s);
    return start_ring(&s, ring);
}
