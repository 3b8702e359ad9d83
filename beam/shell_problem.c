/* The defect on a shell as a problem on a box (docs/beams.md, "A shell as a box"). A point is w = rho u, with u a unit
 * vector given by angles, and rho the length at which I = s^2. The cancellation in the defect is done here, once. */
#include <stdlib.h>

#include "base/error.h"
#include "beam/stability.h"
#include "interval/arithmetic.h"
#include "local/dense.h"
#include "model/estimate.h"
#include "model/polynomial.h"
#include "model/precise.h"

enum { MOST_REFINEMENTS = 12, SEARCH_STEPS = 2000 };

static const int64_t most_work = 4000000000;

typedef struct builder {
    const tmgo_stability *stability;
    const tmgo_shell *shell;
    tmgo_graph *graph;
    int dimension;
    double tolerance;
    /* The model's variables, and one more that stands for rho until the expansions are done. */
    tmgo_interval box[TMGO_MAX_DIMENSION + 1];
    int substitutes[TMGO_MAX_DIMENSION + 1];
    int direction[TMGO_MAX_DIMENSION];
} builder;

static int push_angle(tmgo_model *model, const char *kind, int number, double half_turns)
{
    char name[32];
    snprintf(name, sizeof name, "%s%d", kind, number);
    int end = tmgo_graph_number(&model->graph, half_turns * tmgo_interval_pi().hi);
    return tmgo_model_push_variable(model, name, TMGO_NODE_ZERO, end);
}

/* Plane k has the amplitude sin(mix_1) ... sin(mix_k) cos(mix_k+1); the last has no cosine. */
static void declare_variables(builder *b, tmgo_model *model)
{
    tmgo_graph *graph = b->graph;
    int planes = b->dimension / 2, phases[TMGO_MAX_PLANES], rest = TMGO_NODE_ONE;
    tmgo_model_push_variable(model, "radius", tmgo_graph_number(graph, b->shell->inner),
                             tmgo_graph_number(graph, b->shell->outer));
    for (int k = 0; k < planes; k++)
        phases[k] = push_angle(model, "phase", k + 1, 2);
    for (int k = 0; k < planes; k++) {
        int amplitude = rest;
        if (k + 1 < planes) {
            int mix = push_angle(model, "mix", k + 1, 0.5);
            amplitude = tmgo_graph_mul(graph, rest, tmgo_graph_function(graph, TMGO_FN_COS, mix));
            rest = tmgo_graph_mul(graph, rest, tmgo_graph_function(graph, TMGO_FN_SIN, mix));
        }
        b->direction[2 * k] = tmgo_graph_mul(graph, amplitude, tmgo_graph_function(graph, TMGO_FN_COS, phases[k]));
        b->direction[2 * k + 1] = tmgo_graph_mul(graph, amplitude, tmgo_graph_function(graph, TMGO_FN_SIN, phases[k]));
    }
    for (int i = 0; i <= b->dimension; i++) {
        b->box[i] = i < model->variable_count ? model->variables[i].outward : (tmgo_interval){0, b->shell->norm};
        b->substitutes[i] = TMGO_NO_NODE;
    }
}

static void substitute(const builder *b, int *nodes, int count)
{
    tmgo_graph_copy(b->graph, nodes, b->graph, nodes, count, b->substitutes, NULL);
}

/* The node multiplied out and nested, or as it is if that fails; either way with rho put in. */
static int expanded(const builder *b, int node, double allowance)
{
    tmgo_poly_ring *ring = calloc(1, sizeof *ring);
    if (!ring)
        return tmgo_graph_fail(b->graph, TMGO_NO_MEMORY, NULL);
    ring->work_left = most_work;
    tmgo_poly *a = tmgo_poly_expand(ring, b->graph, node, b->box, allowance / 2).polynomial;
    if (a)
        a = tmgo_poly_to_harmonics(ring, a, larger(allowance - a->remainder, 0));
    if (a && a->remainder <= 2 * allowance) {
        substitute(b, ring->atoms, ring->atom_count);
        substitute(b, ring->angles, ring->pair_count);
        node = tmgo_poly_plan(b->graph, ring, a);
    } else {
        substitute(b, &node, 1);
    }
    free(a);
    tmgo_poly_ring_clear(ring);
    free(ring);
    return node;
}

/* The terms of I of one degree, at the unit vector. */
static int angular_part(const builder *b, int degree, double allowance)
{
    const tmgo_series_space *space = &b->stability->form->space;
    double *part = calloc((size_t)space->terms, sizeof *part);
    if (!part)
        return tmgo_graph_fail(b->graph, TMGO_NO_MEMORY, NULL);
    int first = space->degree_start[degree];
    dense_copy(space->degree_start[degree + 1] - first, part + first, b->stability->invariant + first);
    int node = tmgo_series_node(b->graph, space, part, b->direction);
    free(part);
    return node == TMGO_NODE_ZERO ? node : expanded(b, node, allowance / pow(b->shell->norm, degree - 2));
}

/* The highest degree of I that matters, if an error of `allowance` in I / rho^2 does not. */
static int degree_for(const builder *b, double allowance)
{
    int degree = 2;
    while (tmgo_stability_excess(b->stability, b->shell->norm, degree + 1) > allowance)
        degree++;
    return degree;
}

/* s / sqrt(I / rho^2), with the terms past `degree` as an interval. The true rho is a fixed point of this. */
static int refine(const builder *b, const int *parts, int degree, int rho)
{
    tmgo_graph *graph = b->graph;
    double tail = tmgo_stability_excess(b->stability, b->shell->norm, degree + 1);
    int sum = TMGO_NODE_ZERO;
    for (int k = degree; k >= 3; k--)
        sum = tmgo_graph_mul(graph, rho, tmgo_graph_add(graph, sum, parts[k]));
    sum = tmgo_graph_add(graph, sum, tmgo_graph_interval(graph, vi_add(vi_point(1), (tmgo_interval){-tail, tail})));
    return tmgo_graph_div(graph, tmgo_graph_variable(graph, 0), tmgo_graph_function(graph, TMGO_FN_SQRT, sum));
}

/* Every refinement holds the true rho. Their number decides only how narrowly: the defect goes as rho^(order + 1). */
static int length_node(const builder *b)
{
    int order = b->stability->form->space.order, parts[TMGO_TM_MAX_ORDER + 1] = {0};
    double norm = b->shell->norm, error = tmgo_stability_excess(b->stability, norm, 3), slope = 0;
    double allowance = b->tolerance / (16 * (order + 1));
    int highest = degree_for(b, allowance);
    for (int degree = 3; degree <= highest; degree++) {
        parts[degree] = angular_part(b, degree, allowance / (highest - 2));
        slope += tmgo_stability_excess(b->stability, norm, degree);
    }
    double contraction = smaller(0.5 * slope / (1 - error), 0.6);
    int rho = refine(b, parts, 2, TMGO_NO_NODE);
    for (int step = 0; step < MOST_REFINEMENTS && error > 2 * allowance; step++) {
        error *= contraction;
        rho = refine(b, parts, error > 2 * allowance ? degree_for(b, error / 4) : highest, rho);
    }
    return rho;
}

/* Finds a point of the outer surface where the defect is large. False without memory. */
static bool find_large_defect(double *point, const builder *b, int defect)
{
    int n = b->dimension, lowered = tmgo_graph_neg(b->graph, defect);
    substitute(b, &lowered, 1);
    tmgo_interval surface[TMGO_MAX_DIMENSION];
    memcpy(surface, b->box, sizeof surface);
    surface[0].lo = surface[0].hi;
    tmgo_walk walk = {0};
    double trial[TMGO_MAX_DIMENSION], *values = NULL;
    if (tmgo_walk_from(&walk, b->graph, &lowered, 1))
        values = malloc((size_t)walk.count * sizeof *values);
    bool found = values != NULL;
    if (found) {
        tmgo_estimate_search search = {b->graph, &walk, surface, n, values, trial, {0}};
        tmgo_estimate_draw(point, &search, NULL, 0);
        tmgo_estimate_minimum(point, &search, SEARCH_STEPS);
        tmgo_estimate_walk(values, 0, b->graph, &walk, point);
        int place = walk.place[b->substitutes[n]];
        point[n] = place >= 0 ? clamped(values[place], 0, b->shell->norm) : b->shell->outer;
    }
    free(values);
    tmgo_walk_clear(&walk);
    return found;
}

/* Roughly the size of the largest defect. It only sets the tolerances. */
static double estimate_size(const builder *b, int defect)
{
    double point[TMGO_MAX_DIMENSION + 1], floor = 0x1p-75 * b->shell->outer * b->shell->outer;
    tmgo_interval at[TMGO_MAX_DIMENSION + 1], value;
    tmgo_regularity regularity;
    if (!find_large_defect(point, b, defect))
        return floor;
    for (int i = 0; i <= b->dimension; i++)
        at[i] = vi_point(point[i]);
    if (!tmgo_precise_range(&value, &regularity, b->graph, defect, at, 192) || !tmgo_interval_is_bounded(value))
        return floor;
    /* Under damping the defect is nearest to zero on the inner surface. */
    double shrink = value.hi < 0 && b->shell->inner > 0 ? pow(b->shell->inner / b->shell->outer, 2) : 1;
    return larger(vi_mag(value) * shrink, floor);
}

tmgo_status tmgo_shell_build(tmgo_shell *shell, const tmgo_stability *stability, double tolerance, tmgo_error **error)
{
    tmgo_model_free(shell->model);
    tmgo_model *model = shell->model = tmgo_model_new();
    if (!model)
        return tmgo_fail_memory(error);
    tmgo_graph *graph = &model->graph;
    builder b = {.stability = stability, .shell = shell, .graph = graph, .tolerance = tolerance};
    b.dimension = stability->map->dimension;
    declare_variables(&b, model);
    for (int i = 0; i < b.dimension; i++)
        shell->floquet_nodes[i] = tmgo_graph_mul(graph, tmgo_graph_variable(graph, b.dimension), b.direction[i]);
    int defect = tmgo_defect_node(graph, stability, shell->floquet_nodes);
    b.substitutes[b.dimension] = length_node(&b);
    substitute(&b, shell->floquet_nodes, b.dimension);

    double size = estimate_size(&b, defect);
    shell->unit = ldexp(1, ilogb(size));
    defect = expanded(&b, defect, size * tolerance / 12);
    model->objective = tmgo_graph_mul(graph, tmgo_graph_number(graph, 1 / shell->unit), defect);
    model->maximize = true;
    return tmgo_graph_check(graph, error);
}

double tmgo_shell_sample(double *x, const tmgo_stability *stability, const tmgo_shell *shell, const double *variables)
{
    int n = stability->map->dimension, roots[TMGO_MAX_DIMENSION + 1] = {shell->model->objective};
    memcpy(roots + 1, shell->floquet_nodes, sizeof shell->floquet_nodes);
    tmgo_walk walk = {0};
    double defect = NAN, w[TMGO_MAX_DIMENSION] = {0}, *values = NULL;
    if (tmgo_walk_from(&walk, &shell->model->graph, roots, n + 1))
        values = malloc((size_t)walk.count * sizeof *values);
    if (values) {
        tmgo_estimate_walk(values, 0, &shell->model->graph, &walk, variables);
        defect = shell->unit * values[walk.place[roots[0]]];
        for (int i = 0; i < n; i++)
            w[i] = values[walk.place[roots[1 + i]]];
    }
    if (x)
        dense_multiply(n, n, x, stability->form->floquet.from_floquet, w);
    free(values);
    tmgo_walk_clear(&walk);
    return defect;
}
