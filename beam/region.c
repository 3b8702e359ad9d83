/* The region in which the level sets of I are single shells about the origin (docs/beams.md, "The region"). */
#include <string.h>

#include "base/error.h"
#include "beam/stability.h"
#include "interval/decimal.h"
#include "local/dense.h"
#include "model/expand.h"

enum { IMAGE_ORDER = 6, SHOWN_DIGITS = 3 };

static tmgo_interval exactly(double x)
{
    return (tmgo_interval){x, x};
}

static tmgo_interval add_square(tmgo_interval sum, tmgo_interval x)
{
    return vi_add(sum, vi_sqr(x));
}

/* Bombieri's norm: by Cauchy-Schwarz, |sum c w^a| <= sqrt(sum c^2 a!/k!) |w|^k over the terms of degree k. */
static void add_to_squared_norm(tmgo_interval *sum, double coefficient, const uint8_t *exponents, int variables)
{
    tmgo_interval square = vi_sqr(exactly(coefficient));
    for (int variable = 0, degree = 0; variable < variables; variable++)
        for (int k = 1; k <= exponents[variable]; k++)
            square = vi_div(vi_scale(square, k), exactly(++degree));
    *sum = vi_add(*sum, square);
}

static void find_norms(tmgo_stability *stability)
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
    tmgo_interval factor = vi_sub(exactly(1), (tmgo_interval){0, tmgo_stability_excess(stability, norm, 3)});
    return vi_mul(vi_sqr(exactly(norm)), factor).lo;
}

static bool is_barrier(const tmgo_stability *stability, double norm, double radius)
{
    return least_invariant(stability, norm) > vi_sqr(exactly(radius)).hi;
}

/* Nearly the smallest sphere on which I > radius^2, or NaN. */
static double nearest_barrier(const tmgo_stability *stability, double radius)
{
    double norm = radius;
    for (int step = 0; step < 1000 && isfinite(norm); step++) {
        if (is_barrier(stability, norm, radius))
            return norm;
        norm = 1.0001 * radius / sqrt(1 - tmgo_stability_excess(stability, norm, 3));
    }
    return NAN;
}

static tmgo_status refuse_radius(const tmgo_stability *stability, double radius, tmgo_error **error)
{
    double reach = 0;
    for (int step = 0; step < 1 << 16; step++)
        reach = larger(sqrt(least_invariant(stability, radius * exp2(-step / 64.0))), reach);
    return tmgo_fail(error, TMGO_BAD_INPUT,
                     "the radius %s is beyond the invariant's reach: its level sets are proved to close around the "
                     "origin only up to a radius of about %s; use smaller radii or a lower order",
                     tmgo_decimal_round_trip(radius).text, tmgo_decimal_down(reach, 2).text);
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
                entry = vi_add(entry, vi_scale(exactly(m->coefficients[tmgo_space_raise(space, 0, i)]),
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

/* Bounds |w| after one turn from |w| <= norm. */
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

/* The double at or just above a short decimal that is at least x. What is proved for it, and for the next double,
 * holds for every decimal in between, and so for the region as it is printed. */
static double shown_above(double x)
{
    tmgo_decimal decimal = tmgo_decimal_up(x, SHOWN_DIGITS);
    tmgo_interval read = {INFINITY, INFINITY};
    tmgo_decimal_read(&read, NULL, decimal.text, strlen(decimal.text));
    return read.hi;
}

/* The box around the ellipsoid |K x| <= norm: side i is norm times the length of row i of K^-1. */
static void find_box(tmgo_stability *stability, tmgo_graph *graph, double norm)
{
    int n = stability->map->dimension;
    tmgo_interval squares[TMGO_MAX_DIMENSION] = {{0, 0}};
    for (int j = 0; j < n; j++) {
        int axis[TMGO_MAX_DIMENSION] = {TMGO_NODE_ZERO}, column[TMGO_MAX_DIMENSION];
        axis[j] = TMGO_NODE_ONE;
        tmgo_given_nodes(column, graph, stability, axis);
        for (int i = 0; i < n; i++)
            squares[i] = add_square(squares[i], tmgo_graph_constant(graph, column[i])->value);
    }
    for (int i = 0; i < n; i++) {
        double side = shown_above(vi_scale(vi_sqrt(squares[i]), norm).hi);
        stability->box[i] = (tmgo_interval){-side, side};
    }
}

/* |K x| is convex, so it is largest at a corner. */
static double corner_norm(const tmgo_stability *stability)
{
    int n = stability->map->dimension;
    double largest = 0;
    for (int corner = 0; corner < 1 << n; corner++) {
        tmgo_interval sum = {0, 0};
        for (int i = 0; i < n; i++) {
            tmgo_interval w = {0, 0};
            for (int j = 0; j < n; j++) {
                double x = nextafter(stability->box[j].hi, INFINITY) * (corner >> j & 1 ? 1 : -1);
                w = vi_add(w, vi_scale(exactly(stability->form->floquet.to_floquet[i * n + j]), x));
            }
            sum = add_square(sum, w);
        }
        largest = larger(vi_sqrt(sum).hi, largest);
    }
    return largest;
}

static tmgo_status enclose_image(tmgo_stability *stability, tmgo_graph *graph, tmgo_error **error)
{
    const tmgo_shell *last = &stability->shells[stability->shell_count - 1];
    double image = INFINITY;
    tmgo_status status = bound_image(&image, graph, stability, last->norm, error);
    if (status != TMGO_OK)
        return status;
    if (!isfinite(image))
        return tmgo_fail(error, TMGO_BAD_INPUT,
                         "the map is not proved defined and bounded out to the radius %s; use smaller radii",
                         tmgo_decimal_round_trip(last->outer).text);
    double norm = larger(image, last->norm);
    stability->ball = shown_above(norm);
    if (!is_barrier(stability, nextafter(stability->ball, INFINITY), last->outer))
        return tmgo_fail(error, TMGO_BAD_INPUT,
                         "the radius %s is beyond the invariant's reach: one turn may carry a particle out to where "
                         "other level sets lie; use smaller radii or a lower order",
                         tmgo_decimal_round_trip(last->outer).text);
    find_box(stability, graph, norm);
    if (is_barrier(stability, corner_norm(stability), last->outer))
        stability->ball = INFINITY;
    return tmgo_graph_check(graph, error);
}

tmgo_status tmgo_stability_find_region(tmgo_stability *stability, tmgo_error **error)
{
    find_norms(stability);
    for (int k = stability->shell_count - 1; k >= 0; k--) {
        tmgo_shell *shell = &stability->shells[k];
        shell->norm = nearest_barrier(stability, shell->outer);
        if (isnan(shell->norm))
            return refuse_radius(stability, shell->outer, error);
    }
    tmgo_graph graph;
    tmgo_status status = tmgo_graph_init(&graph) ? enclose_image(stability, &graph, error) : tmgo_fail_memory(error);
    tmgo_graph_clear(&graph);
    return status;
}
