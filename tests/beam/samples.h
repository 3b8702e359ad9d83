/* The defect at points of a shell in MPFR, from the map and the invariant alone: a check on the proved bounds that
 * shares neither their coordinates nor their expansions. */
#ifndef TMGO_TESTS_BEAM_SAMPLES_H
#define TMGO_TESTS_BEAM_SAMPLES_H

#include "base/random.h"
#include "beam/stability.h"
#include "local/dense.h"
#include "model/precise.h"

enum { SAMPLE_BITS = 128 };

typedef struct sampler {
    const tmgo_stability *stability;
    tmgo_random random;
    tmgo_walk walk;
    tmgo_precise point[TMGO_MAX_DIMENSION], image[TMGO_MAX_DIMENSION];
    mpfr_t w[TMGO_MAX_DIMENSION], sums[TMGO_TM_MAX_ORDER + 1], before;
} sampler;

/* A direction in Floquet coordinates, and then a fraction of the way across the shell. */
typedef struct sample {
    double place[TMGO_MAX_DIMENSION + 1];
    double defect; /* -inf if the point is not in the shell */
} sample;

static inline void sampler_start(sampler *s, const tmgo_stability *stability, tmgo_random random)
{
    *s = (sampler){.stability = stability, .random = random};
    for (int i = 0; i < stability->map->dimension; i++) {
        tmgo_precise_init(&s->point[i], SAMPLE_BITS);
        tmgo_precise_init(&s->image[i], SAMPLE_BITS);
        mpfr_init2(s->w[i], SAMPLE_BITS);
    }
    for (int degree = 0; degree <= stability->form->space.order; degree++)
        mpfr_init2(s->sums[degree], SAMPLE_BITS);
    mpfr_init2(s->before, SAMPLE_BITS);
}

static inline void sampler_clear(sampler *s)
{
    for (int i = 0; i < s->stability->map->dimension; i++) {
        tmgo_precise_clear(&s->point[i]);
        tmgo_precise_clear(&s->image[i]);
        mpfr_clear(s->w[i]);
    }
    for (int degree = 0; degree <= s->stability->form->space.order; degree++)
        mpfr_clear(s->sums[degree]);
    mpfr_clear(s->before);
    tmgo_walk_clear(&s->walk);
}

/* Horner's rule below one term of I, into sums[degree]. */
static inline void sampler_nest(sampler *s, int term, int degree, int first_variable)
{
    const tmgo_series_space *space = &s->stability->form->space;
    mpfr_set_d(s->sums[degree], s->stability->invariant[term], MPFR_RNDN);
    for (int i = first_variable; i < space->variables && degree < space->order; i++) {
        sampler_nest(s, space->products[1 + i][term], degree + 1, i);
        mpfr_mul(s->sums[degree + 1], s->sums[degree + 1], s->w[i], MPFR_RNDN);
        mpfr_add(s->sums[degree], s->sums[degree], s->sums[degree + 1], MPFR_RNDN);
    }
}

/* I at a point, into sums[0]. */
static inline void sampler_invariant(sampler *s, const tmgo_precise *x)
{
    int n = s->stability->map->dimension;
    for (int i = 0; i < n; i++) {
        mpfr_set_zero(s->w[i], 1);
        for (int j = 0; j < n; j++) {
            mpfr_mul_d(s->sums[0], x[j].lo, s->stability->form->floquet.to_floquet[i * n + j], MPFR_RNDN);
            mpfr_add(s->w[i], s->w[i], s->sums[0], MPFR_RNDN);
        }
    }
    sampler_nest(s, 0, 0, 0);
}

/* Leaves I in `before`. NaN without memory. */
static inline double sampler_defect(sampler *s, const double *x)
{
    const tmgo_map *map = s->stability->map;
    for (int i = 0; i < map->dimension; i++)
        tmgo_precise_set_interval(&s->point[i], (tmgo_interval){x[i], x[i]});
    sampler_invariant(s, s->point);
    mpfr_set(s->before, s->sums[0], MPFR_RNDN);
    if (!tmgo_precise_evaluate(s->image, &map->model->graph, map->images, map->dimension, s->point, SAMPLE_BITS,
                               &s->walk))
        return NAN;
    sampler_invariant(s, s->image);
    mpfr_sub(s->sums[0], s->sums[0], s->before, MPFR_RNDN);
    return mpfr_get_d(s->sums[0], MPFR_RNDN);
}

static inline void sampler_evaluate(sampler *s, const tmgo_shell *shell, sample *at)
{
    const tmgo_normal_form *form = s->stability->form;
    int n = form->space.variables;
    double w[TMGO_MAX_DIMENSION] = {0}, x[TMGO_MAX_DIMENSION];
    double radius = shell->inner + clamped(at->place[n], 1e-6, 1 - 1e-6) * (shell->outer - shell->inner), ratio = 2;
    dense_add(n, w, radius / dense_norm(n, at->place), at->place);
    for (int step = 0; step < 40 && fabs(ratio - 1) > 1e-7; step++) {
        ratio = radius / sqrt(tmgo_series_evaluate(&form->space, s->stability->invariant, w));
        dense_scale(n, w, ratio);
    }
    dense_multiply(n, n, x, form->floquet.from_floquet, w);
    double defect = sampler_defect(s, x), invariant = mpfr_get_d(s->before, MPFR_RNDN);
    bool inside = dense_norm(n, w) < s->stability->ball && invariant > shell->inner * shell->inner &&
                  invariant < shell->outer * shell->outer;
    at->defect = inside ? defect : -INFINITY;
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
