/* The invariant and its defect as nodes of a graph. K is the form's matrix, taken as exact. */
#include <math.h>

#include "beam/stability.h"
#include "model/walk.h"

void tmgo_floquet_nodes(int *w, tmgo_graph *graph, const tmgo_stability *stability, const int *x)
{
    int n = stability->map->dimension;
    for (int i = 0; i < n; i++) {
        w[i] = TMGO_NODE_ZERO;
        for (int j = 0; j < n; j++) {
            int entry = tmgo_graph_number(graph, stability->form->floquet.to_floquet[i * n + j]);
            if (entry != TMGO_NODE_ZERO)
                w[i] = tmgo_graph_add(graph, w[i], tmgo_graph_mul(graph, entry, x[j]));
        }
    }
}

static double size_of(const tmgo_graph *graph, int constant)
{
    return fabs(tmgo_graph_constant(graph, constant)->value.lo);
}

/* Gauss-Jordan elimination on the graph's rationals. Each row is that of K, then that of the identity. */
static void eliminate(tmgo_graph *graph, int *rows[], int n)
{
    for (int k = 0; k < n; k++) {
        for (int i = k + 1; i < n; i++) {
            if (size_of(graph, rows[i][k]) > size_of(graph, rows[k][k])) {
                int *larger = rows[i];
                rows[i] = rows[k];
                rows[k] = larger;
            }
        }
        for (int j = 2 * n - 1; j >= k; j--)
            rows[k][j] = tmgo_graph_div(graph, rows[k][j], rows[k][k]);
        for (int i = 0; i < n; i++)
            for (int j = 2 * n - 1; j >= k && i != k; j--)
                rows[i][j] = tmgo_graph_sub(graph, rows[i][j], tmgo_graph_mul(graph, rows[i][k], rows[k][j]));
    }
}

void tmgo_given_nodes(int *x, tmgo_graph *graph, const tmgo_stability *stability, const int *w)
{
    int n = stability->map->dimension, entries[TMGO_MAX_DIMENSION][2 * TMGO_MAX_DIMENSION], *rows[TMGO_MAX_DIMENSION];
    for (int i = 0; i < n; i++) {
        rows[i] = entries[i];
        for (int j = 0; j < n; j++) {
            rows[i][j] = tmgo_graph_number(graph, stability->form->floquet.to_floquet[i * n + j]);
            rows[i][n + j] = i == j ? TMGO_NODE_ONE : TMGO_NODE_ZERO;
        }
    }
    eliminate(graph, rows, n);
    for (int i = 0; i < n; i++) {
        x[i] = TMGO_NODE_ZERO;
        for (int j = 0; j < n; j++)
            if (rows[i][n + j] != TMGO_NODE_ZERO)
                x[i] = tmgo_graph_add(graph, x[i], tmgo_graph_mul(graph, rows[i][n + j], w[j]));
    }
}

void tmgo_turn_nodes(int *image, tmgo_graph *graph, const tmgo_stability *stability, const int *w)
{
    const tmgo_map *map = stability->map;
    int x[TMGO_MAX_DIMENSION], turned[TMGO_MAX_DIMENSION] = {0};
    tmgo_given_nodes(x, graph, stability, w);
    tmgo_graph_copy(graph, turned, &map->model->graph, map->images, map->dimension, x, NULL);
    tmgo_floquet_nodes(image, graph, stability, turned);
}

int tmgo_invariant_node(tmgo_graph *graph, const tmgo_stability *stability, const int *w)
{
    return tmgo_series_node(graph, &stability->form->space, stability->invariant, w);
}

int tmgo_defect_node(tmgo_graph *graph, const tmgo_stability *stability, const int *w)
{
    int image[TMGO_MAX_DIMENSION];
    tmgo_turn_nodes(image, graph, stability, w);
    int after = tmgo_invariant_node(graph, stability, image);
    return tmgo_graph_sub(graph, after, tmgo_invariant_node(graph, stability, w));
}
