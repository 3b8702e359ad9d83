/* The defect at points of a shell in MPFR, from the map and the invariant alone: a check on the proved bounds that
 * shares neither their coordinates nor their expansions. */
#ifndef TMGO_TESTS_BEAM_SAMPLES_H
#define TMGO_TESTS_BEAM_SAMPLES_H

#include "base/random.h"
#include "beam/stability.h"
#include "local/dense.h"
#include "model/precise.h"

typedef struct sampler {
    const tmgo_stability *stability;
    tmgo_random random;
    tmgo_graph graph;
    tmgo_walk walk;
    int roots[2]; /* I, and its growth */
    tmgo_precise point[TMGO_MAX_DIMENSION], values[2];
} sampler;

/* A direction in Floquet coordinates, and then a fraction of the way across the shell. */
typedef struct sample {
    double place[TMGO_MAX_DIMENSION + 1];
    double defect; /* from below; -inf if the point is not proved to be in the shell */
} sample;

static inline bool sampler_start(sampler *s, const tmgo_stability *stability, tmgo_random random)
{
    *s = (sampler){.stability = stability, .random = random};
    int n = stability->map->dimension, x[2][TMGO_MAX_DIMENSION] = {{0}}, w[TMGO_MAX_DIMENSION];
    if (!tmgo_graph_init(&s->graph))
        return false;
    for (int i = 0; i < n; i++) {
        x[0][i] = tmgo_graph_variable(&s->graph, i);
        tmgo_precise_init(&s->point[i], 128);
    }
    tmgo_graph_copy(&s->graph, x[1], &stability->map->model->graph, stability->map->images, n, NULL, NULL);
    for (int turn = 0; turn < 2; turn++) {
        tmgo_floquet_nodes(w, &s->graph, stability, x[turn]);
        s->roots[turn] = tmgo_invariant_node(&s->graph, stability, w);
        tmgo_precise_init(&s->values[turn], 128);
    }
    s->roots[1] = tmgo_graph_sub(&s->graph, s->roots[1], s->roots[0]);
    return s->graph.status == TMGO_OK;
}

static inline void sampler_clear(sampler *s)
{
    for (int i = 0; i < s->stability->map->dimension; i++)
        tmgo_precise_clear(&s->point[i]);
    tmgo_precise_clear(&s->values[0]);
    tmgo_precise_clear(&s->values[1]);
    tmgo_walk_clear(&s->walk);
    tmgo_graph_clear(&s->graph);
}

static inline void sampler_evaluate(sampler *s, const tmgo_shell *shell, sample *at)
{
    const tmgo_normal_form *form = s->stability->form;
    int n = form->space.variables;
    double w[TMGO_MAX_DIMENSION] = {0}, x[TMGO_MAX_DIMENSION];
    double radius = shell->inner + clamped(at->place[n], 1e-6, 1 - 1e-6) * (shell->outer - shell->inner), ratio = 2;
    dense_add(n, w, radius / dense_norm(n, at->place), at->place);
    for (int step = 0; step < 40 && fabs(ratio - 1) > 1e-9; step++) {
        ratio = radius / sqrt(tmgo_series_evaluate(&form->space, s->stability->invariant, w));
        dense_scale(n, w, ratio);
    }
    dense_multiply(n, n, x, form->floquet.from_floquet, w);
    for (int i = 0; i < n; i++)
        tmgo_precise_set_interval(&s->point[i], (tmgo_interval){x[i], x[i]});
    at->defect = -INFINITY;
    if (!(dense_norm(n, w) < s->stability->ball) ||
        !tmgo_precise_evaluate(s->values, &s->graph, s->roots, 2, s->point, 128, &s->walk))
        return;
    tmgo_interval invariant = tmgo_precise_get_interval(&s->values[0]);
    if (invariant.lo > shell->inner * shell->inner && invariant.hi < shell->outer * shell->outer)
        at->defect = tmgo_precise_get_interval(&s->values[1]).lo;
}

/* Roughly normal. */
static inline double sampler_deviate(sampler *s)
{
    return tmgo_random_unit(&s->random) + tmgo_random_unit(&s->random) + tmgo_random_unit(&s->random) - 1.5;
}

/* The best of `count` points, half of them on the shell's surfaces. */
static inline sample sampler_draw(sampler *s, const tmgo_shell *shell, int count)
{
    int n = s->stability->map->dimension;
    sample best = {.defect = -INFINITY}, trial = {0};
    for (int k = 0; k < count; k++) {
        for (int i = 0; i < n; i++)
            trial.place[i] = sampler_deviate(s);
        trial.place[n] = clamped(2 * tmgo_random_unit(&s->random) - 0.1, 0, 1);
        sampler_evaluate(s, shell, &trial);
        best = trial.defect > best.defect ? trial : best;
    }
    return best;
}

/* A local search whose steps grow after a success and shrink after a failure. */
static inline sample sampler_climb(sampler *s, const tmgo_shell *shell, sample best, int steps)
{
    int n = s->stability->map->dimension;
    double length = 0.1;
    for (int step = 0; step < steps; step++) {
        sample trial = best;
        for (int i = 0; i < n; i++)
            trial.place[i] += length * sampler_deviate(s);
        trial.place[n] = clamped(trial.place[n] + length * (step % 4 ? 0 : 4 * sampler_deviate(s)), 0, 1);
        sampler_evaluate(s, shell, &trial);
        length = clamped(length * (trial.defect > best.defect ? 1.4 : 0.93), 1e-3, 0.5);
        best = trial.defect > best.defect ? trial : best;
    }
    return best;
}

#endif
