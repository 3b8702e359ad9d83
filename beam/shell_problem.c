/* The defect on a shell as a problem in polar coordinates (docs/proofs/stability.md, "A shell as a box"). Its
 * cancellation is done here, once. */
#include <stdlib.h>

#include "base/error.h"
#include "beam/norms.h"
#include "beam/polar.h"
#include "interval/arithmetic.h"
#include "local/dense.h"
#include "model/estimate.h"
#include "model/precise.h"

enum { MOST_REFINEMENTS = 12, SEARCH_STEPS = 1000, BISECTIONS = 20 };

typedef struct builder {
    const tmgo_stability *stability;
    const tmgo_shell *shell;
    tmgo_graph *graph;
    tmgo_polar polar;
    double tolerance;
} builder;

/* The terms of I of one degree, at the unit vector. */
static int angular_part(builder *b, int degree, double allowance)
{
    const tmgo_series_space *space = &b->stability->form->space;
    double *part = calloc((size_t)space->terms, sizeof *part);
    if (!part)
        return tmgo_graph_fail(b->graph, TMGO_NO_MEMORY, NULL);
    int first = space->degree_start[degree];
    dense_copy(space->degree_start[degree + 1] - first, part + first, b->stability->invariant + first);
    int node = tmgo_series_node(b->graph, space, part, b->polar.u);
    free(part);
    return node == TMGO_NODE_ZERO ? node
                                  : tmgo_polar_expand(&b->polar, node, allowance / pow(b->shell->norm, degree - 2));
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
static int length_node(builder *b)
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

/* The length at which a ray meets the shell's outer surface. */
static double length_to_surface(const builder *b, const double *variables)
{
    double u[TMGO_MAX_DIMENSION], inside = 0, outside = b->shell->norm;
    tmgo_polar_direction(u, b->polar.dimension, variables);
    for (int step = 0; step < BISECTIONS; step++) {
        double w[TMGO_MAX_DIMENSION] = {0}, middle = (inside + outside) / 2;
        dense_add(b->polar.dimension, w, middle, u);
        double invariant = tmgo_series_evaluate(&b->stability->form->space, b->stability->invariant, w);
        *(invariant <= b->shell->outer * b->shell->outer ? &inside : &outside) = middle;
    }
    return inside;
}

/* Finds a point of the outer surface where the defect is large, by a search on a sphere near it. False without
 * memory. */
static bool find_large_defect(double *point, const builder *b, int defect)
{
    int n = b->polar.dimension, lowered = tmgo_graph_neg(b->graph, defect);
    tmgo_interval sphere[TMGO_MAX_DIMENSION + 1];
    memcpy(sphere, b->polar.box, sizeof sphere);
    sphere[0] = sphere[n] = vi_point(smaller(b->shell->outer, b->shell->norm));
    tmgo_walk walk = {0};
    double trial[TMGO_MAX_DIMENSION + 1], *values = NULL;
    if (tmgo_walk_from(&walk, b->graph, &lowered, 1))
        values = malloc((size_t)walk.count * sizeof *values);
    bool found = values != NULL;
    if (found) {
        tmgo_estimate_search search = {b->graph, &walk, sphere, n + 1, values, trial, {0}};
        tmgo_estimate_draw(point, &search, NULL, 0);
        tmgo_estimate_minimum(point, &search, SEARCH_STEPS);
        point[n] = length_to_surface(b, point);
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
    for (int i = 0; i <= b->polar.dimension; i++)
        at[i] = vi_point(point[i]);
    if (!tmgo_precise_range(&value, &regularity, b->graph, defect, at, 192) || !tmgo_interval_is_bounded(value))
        return floor;
    /* Under damping the defect is nearest to zero on the inner surface. */
    double shrink = value.hi < 0 && b->shell->inner > 0 ? pow(b->shell->inner / b->shell->outer, 2) : 1;
    return larger(vi_mag(value) * shrink, floor);
}

/* An error in I / R^2 counts (order + 1) / 2 times in the defect. */
static void constrain(builder *b)
{
    const tmgo_shell *shell = b->shell;
    double top = shell->outer * shell->outer,
           allowance = top * b->tolerance / (8 * (b->stability->form->space.order + 1));
    int invariant = tmgo_polar_expand(&b->polar, tmgo_invariant_node(b->graph, b->stability, b->polar.w), allowance);
    int scale = tmgo_graph_number(b->graph, ldexp(1, -ilogb(top)));
    for (int side = shell->inner > 0 ? 0 : 1; side < 2; side++) {
        int level = tmgo_graph_pown(b->graph, tmgo_graph_number(b->graph, side ? shell->outer : shell->inner), 2);
        int excess = tmgo_graph_mul(b->graph, scale, tmgo_graph_sub(b->graph, invariant, level));
        tmgo_model_push_constraint(b->polar.model, excess, side ? TMGO_AT_MOST : TMGO_AT_LEAST, NULL);
    }
}

/* On the shell inner^2 <= I <= rho^2 (1 + excess). */
static double least_length(const tmgo_shell *shell, const tmgo_stability *stability)
{
    tmgo_interval factor = vi_add(vi_point(1), (tmgo_interval){0, tmgo_stability_excess(stability, shell->norm, 3)});
    return smaller(vi_div(vi_point(shell->inner), vi_sqrt(factor)).lo, shell->norm);
}

static tmgo_status build(bool *uncancelled, tmgo_shell *shell, const tmgo_stability *stability, double tolerance,
                         tmgo_error **error)
{
    tmgo_model_free(shell->model);
    tmgo_model *model = shell->model = tmgo_model_new();
    if (!model)
        return tmgo_fail_memory(error);
    tmgo_graph *graph = &model->graph;
    builder b = {.stability = stability, .shell = shell, .graph = graph, .tolerance = tolerance};
    tmgo_interval radii = {shell->inner, shell->outer};
    if (shell->is_far)
        radii = (tmgo_interval){least_length(shell, stability), shell->norm};
    tmgo_polar_start(&b.polar, model, stability->map->dimension, radii, shell->norm);
    if (shell->is_far)
        constrain(&b);
    else
        b.polar.rho = length_node(&b);
    memcpy(shell->floquet_nodes, b.polar.w, sizeof shell->floquet_nodes);
    tmgo_polar_substitute(&b.polar, shell->floquet_nodes, b.polar.dimension);

    int defect = tmgo_defect_node(graph, stability, b.polar.w);
    double size = estimate_size(&b, defect);
    shell->unit = ldexp(1, ilogb(size));
    defect = tmgo_polar_expand(&b.polar, defect, size * tolerance / 12);
    model->objective = tmgo_graph_mul(graph, tmgo_graph_number(graph, 1 / shell->unit), defect);
    model->maximize = true;
    tmgo_polar_finish(&b.polar);
    *uncancelled = b.polar.uncancelled;
    return tmgo_graph_check(graph, error);
}

/* Where the defect's terms have not cancelled, each would bring the whole uncertainty of rho. */
tmgo_status tmgo_shell_build(tmgo_shell *shell, const tmgo_stability *stability, double tolerance, tmgo_error **error)
{
    bool uncancelled = false;
    tmgo_status status = build(&uncancelled, shell, stability, tolerance, error);
    if (status != TMGO_OK || !uncancelled || shell->is_far)
        return status;
    shell->is_far = true;
    return build(&uncancelled, shell, stability, tolerance, error);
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
