#include "beam/polar.h"

#include <stdio.h>
#include <stdlib.h>

#include "local/dense.h"
#include "model/polynomial.h"

static const int64_t most_work = 2000000000;

/* Plane k has the amplitude sin(mix_1) ... sin(mix_k) cos(mix_k+1); the last has no cosine. */
void tmgo_polar_start(tmgo_polar *polar, tmgo_model *model, int dimension, tmgo_interval radii, double norm)
{
    tmgo_graph *graph = &model->graph;
    *polar = (tmgo_polar){model, dimension, .rho = tmgo_graph_variable(graph, 0)};
    int planes = dimension / 2, rest = TMGO_NODE_ONE;
    for (int k = 0; k < planes; k++) {
        int amplitude = rest, phase = tmgo_graph_variable(graph, 1 + k);
        if (k + 1 < planes) {
            int mix = tmgo_graph_variable(graph, 1 + planes + k);
            amplitude = tmgo_graph_mul(graph, rest, tmgo_graph_function(graph, TMGO_FN_COS, mix));
            rest = tmgo_graph_mul(graph, rest, tmgo_graph_function(graph, TMGO_FN_SIN, mix));
        }
        polar->u[2 * k] = tmgo_graph_mul(graph, amplitude, tmgo_graph_function(graph, TMGO_FN_COS, phase));
        polar->u[2 * k + 1] = tmgo_graph_mul(graph, amplitude, tmgo_graph_function(graph, TMGO_FN_SIN, phase));
    }
    for (int i = 0; i < dimension; i++) {
        polar->w[i] = tmgo_graph_mul(graph, tmgo_graph_variable(graph, dimension), polar->u[i]);
        polar->box[i] = i == 0 ? radii : (tmgo_interval){0, (i <= planes ? 2 : 0.5) * tmgo_interval_pi().hi};
    }
    polar->box[dimension] = (tmgo_interval){0, norm};
}

void tmgo_polar_direction(double *u, int dimension, const double *variables)
{
    int planes = dimension / 2;
    double rest = 1;
    for (int k = 0; k < planes; k++) {
        double mix = k + 1 < planes ? variables[1 + planes + k] : 0;
        u[2 * k] = rest * cos(mix) * cos(variables[1 + k]);
        u[2 * k + 1] = rest * cos(mix) * sin(variables[1 + k]);
        rest *= sin(mix);
    }
}

void tmgo_polar_substitute(const tmgo_polar *polar, int *nodes, int count)
{
    int substitutes[TMGO_MAX_DIMENSION + 1];
    for (int i = 0; i <= polar->dimension; i++)
        substitutes[i] = i < polar->dimension ? TMGO_NO_NODE : polar->rho;
    tmgo_graph_copy(&polar->model->graph, nodes, &polar->model->graph, nodes, count, substitutes, NULL);
}

/* The set of just the plane whose phase this node is; empty for any other node. */
static unsigned plane_of(const tmgo_polar *polar, int id)
{
    tmgo_node node = polar->model->graph.nodes[id];
    return node.op == TMGO_OP_VARIABLE && node.n >= 1 && 2 * node.n <= polar->dimension ? 1U << (node.n - 1) : 0;
}

/* A node that stays whole: nothing is known of how it behaves in the phases that it has. */
static void note_whole(tmgo_polar *polar, int node)
{
    const tmgo_graph *graph = &polar->model->graph;
    tmgo_walk walk = {0};
    bool walked = tmgo_walk_from(&walk, graph, &node, 1), has_rho = false, has_angle = false;
    for (int i = 0; walked && i < walk.count; i++) {
        tmgo_node part = graph->nodes[walk.nodes[i]];
        if (part.op == TMGO_OP_VARIABLE)
            *(part.n == polar->dimension ? &has_rho : &has_angle) = true;
        polar->parities |= 1U << plane_of(polar, walk.nodes[i]);
    }
    polar->parities |= walked ? 0 : ~0U;
    polar->uncancelled |= has_rho && has_angle;
    tmgo_walk_clear(&walk);
}

/* Half a turn multiplies cos^a sin^b by (-1)^(a + b), and the harmonic m by (-1)^m. */
static void note_parities(tmgo_polar *polar, const tmgo_poly_ring *ring, const tmgo_poly *a)
{
    for (int atom = 0; atom < ring->atom_count; atom++)
        if (atom >= 2 * ring->pair_count || !plane_of(polar, ring->angles[atom / 2]))
            note_whole(polar, ring->atoms[atom]);
    for (int i = 0; i < a->count; i++) {
        unsigned odd = 0;
        for (int atom = 0; atom < 2 * ring->pair_count; atom++)
            odd ^= a->terms[i].monomial.exponents[atom] % 2 ? plane_of(polar, ring->angles[atom / 2]) : 0;
        polar->parities |= 1U << odd;
    }
}

int tmgo_polar_expand(tmgo_polar *polar, int node, double allowance)
{
    tmgo_graph *graph = &polar->model->graph;
    tmgo_poly_ring *ring = calloc(1, sizeof *ring);
    if (!ring)
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    ring->work_left = most_work;
    tmgo_poly *a = tmgo_poly_expand(ring, graph, node, polar->box, allowance / 2).polynomial;
    if (a)
        a = tmgo_poly_to_harmonics(ring, a, larger(allowance - a->remainder, 0));
    if (a && a->remainder <= 2 * allowance) {
        note_parities(polar, ring, a);
        tmgo_polar_substitute(polar, ring->atoms, ring->atom_count);
        tmgo_polar_substitute(polar, ring->angles, ring->pair_count);
        node = tmgo_poly_plan(graph, ring, a);
    } else {
        note_whole(polar, node);
        tmgo_polar_substitute(polar, &node, 1);
    }
    free(a);
    tmgo_poly_ring_clear(ring);
    free(ring);
    return node;
}

static bool is_symmetry(const tmgo_polar *polar, unsigned planes)
{
    for (unsigned odd = 1; odd < 1U << TMGO_MAX_PLANES; odd++)
        if (polar->parities >> odd & 1 && __builtin_parity(odd & planes))
            return false;
    return true;
}

/* Whether half a turn of this plane, with some of the later ones, changes nothing. */
static bool needs_only_half(const tmgo_polar *polar, int plane)
{
    for (unsigned planes = 1U << plane; planes < 1U << polar->dimension / 2; planes += 2U << plane)
        if (is_symmetry(polar, planes))
            return true;
    return false;
}

void tmgo_polar_finish(const tmgo_polar *polar)
{
    tmgo_graph *graph = &polar->model->graph;
    int planes = polar->dimension / 2;
    for (int i = 0; i < polar->dimension; i++) {
        char name[32] = "radius";
        if (i > 0)
            snprintf(name, sizeof name, "%s%d", i <= planes ? "phase" : "mix", i <= planes ? i : i - planes);
        double share = i > 0 && i <= planes && needs_only_half(polar, i - 1) ? 0.5 : 1;
        int lower = tmgo_graph_number(graph, polar->box[i].lo);
        tmgo_model_push_variable(polar->model, name, lower, tmgo_graph_number(graph, share * polar->box[i].hi));
    }
}
