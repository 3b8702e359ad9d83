#include "beam/norms.h"

#include "base/error.h"
#include "local/dense.h"
#include "model/expand.h"

enum { IMAGE_ORDER = 6 };

static tmgo_interval add_square(tmgo_interval sum, tmgo_interval x)
{
    return vi_add(sum, vi_sqr(x));
}

/* Bombieri's norm: by Cauchy-Schwarz, |sum c w^a| <= sqrt(sum c^2 a!/k!) |w|^k over the terms of degree k. */
static void add_to_squared_norm(tmgo_interval *sum, double coefficient, const uint8_t *exponents, int variables)
{
    tmgo_interval square = vi_sqr(vi_point(coefficient));
    for (int variable = 0, degree = 0; variable < variables; variable++)
        for (int k = 1; k <= exponents[variable]; k++)
            square = vi_div(vi_scale(square, k), vi_point(++degree));
    *sum = vi_add(*sum, square);
}

void tmgo_stability_find_norms(tmgo_stability *stability)
{
    const tmgo_series_space *space = &stability->form->space;
    for (int degree = 3; degree <= space->order; degree++) {
        tmgo_interval sum = {0, 0};
        for (int term = space->degree_start[degree]; term < space->degree_start[degree + 1]; term++)
            add_to_squared_norm(&sum, stability->invariant[term], tmgo_series_exponents(space, term), space->variables);
        stability->norms[degree] = vi_sqrt(sum).hi;
    }
}

double tmgo_stability_excess(const tmgo_stability *stability, double norm, int first)
{
    tmgo_interval sum = {0, 0};
    for (int degree = stability->form->space.order; degree >= 3; degree--)
        sum = vi_scale(vi_add(sum, (tmgo_interval){0, degree >= first ? stability->norms[degree] : 0}), norm);
    return sum.hi;
}

/* Bounds I from below on the sphere |w| = norm. */
static double least_invariant(const tmgo_stability *stability, double norm)
{
    if (!isfinite(norm))
        return -INFINITY;
    tmgo_interval factor = vi_sub(vi_point(1), (tmgo_interval){0, tmgo_stability_excess(stability, norm, 3)});
    return vi_mul(vi_sqr(vi_point(norm)), factor).lo;
}

bool tmgo_is_barrier(const tmgo_stability *stability, double norm, double radius)
{
    return least_invariant(stability, norm) > vi_sqr(vi_point(radius)).hi;
}

double tmgo_nearest_barrier(const tmgo_stability *stability, double radius)
{
    double norm = radius;
    for (int step = 0; step < 1000 && isfinite(norm); step++) {
        if (tmgo_is_barrier(stability, norm, radius))
            return norm;
        norm = 1.0001 * radius / sqrt(1 - tmgo_stability_excess(stability, norm, 3));
    }
    return NAN;
}

/* The 2-norm of a matrix A is at most the root of the largest row sum of |A'A|. */
static tmgo_interval linear_norm(const vdense *models, const tmgo_tm_space *space)
{
    tmgo_interval largest = {0, 0};
    for (int i = 0; i < space->variables; i++) {
        tmgo_interval row = {0, 0};
        for (int j = 0; j < space->variables; j++) {
            tmgo_interval entry = {0, 0};
            for (const vdense *m = models; m < models + space->variables; m++)
                entry = vi_add(entry, vi_scale(vi_point(m->coefficients[tmgo_space_raise(space, 0, i)]),
                                               m->coefficients[tmgo_space_raise(space, 0, j)]));
            row = vi_add(row, vi_abs(entry));
        }
        largest = vi_max(largest, row);
    }
    return vi_sqrt(largest);
}

/* Bounds the length of a vector of Taylor models on the unit ball of their variables; infinite if one is undefined. */
static double length_on_ball(const vdense *models, const tmgo_tm_space *space)
{
    tmgo_interval squares[IMAGE_ORDER + 1] = {{0, 0}}, remainders = {0, 0};
    for (const vdense *m = models; m < models + space->variables; m++) {
        if (!m_all(m->defined))
            return INFINITY;
        remainders = add_square(remainders, m->remainder);
        for (int term = 0; term < space->terms; term++)
            add_to_squared_norm(&squares[space->degree[term]], m->coefficients[term], tmgo_space_exponents(space, term),
                                space->variables);
    }
    tmgo_interval length = vi_sqrt(remainders);
    for (int degree = 0; degree <= IMAGE_ORDER; degree++)
        length = vi_add(length, degree == 1 ? linear_norm(models, space) : vi_sqrt(squares[degree]));
    return length.hi;
}

static tmgo_status bound_image(double *length, tmgo_graph *graph, const tmgo_stability *stability, double norm,
                               tmgo_error **error)
{
    int n = stability->map->dimension, w[TMGO_MAX_DIMENSION], image[TMGO_MAX_DIMENSION];
    for (int i = 0; i < n; i++)
        w[i] = tmgo_graph_variable(graph, i);
    tmgo_turn_nodes(image, graph, stability, w);
    tmgo_tm_space *space = NULL;
    tmgo_status status = tmgo_graph_check(graph, error);
    if (status == TMGO_OK)
        status = tmgo_tm_space_new(&space, n, IMAGE_ORDER, error);
    if (status != TMGO_OK)
        return status;
    tmgo_arena arena = {0};
    vdense *models = vdense_new(&arena, space, n);
    vdense_expander *expander = vdense_expander_new(&arena, graph, image, n, space);
    if (models && expander) {
        for (int i = 0; i < n; i++)
            vdense_set_variable(&models[i], i, &(vdense_axis){{-norm, norm}, 0, norm});
        vdense_expand(models, expander, models);
        *length = length_on_ball(models, space);
    } else {
        status = tmgo_fail_memory(error);
    }
    tmgo_arena_clear(&arena);
    tmgo_tm_space_free(space);
    return status;
}

tmgo_status tmgo_bound_image(double *length, const tmgo_stability *stability, double norm, tmgo_error **error)
{
    tmgo_graph graph;
    *length = INFINITY;
    tmgo_status status =
        tmgo_graph_init(&graph) ? bound_image(length, &graph, stability, norm, error) : tmgo_fail_memory(error);
    tmgo_graph_clear(&graph);
    return status;
}
