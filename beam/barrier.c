#include "beam/barrier.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/random.h"
#include "beam/norms.h"
#include "beam/polar.h"
#include "interval/arithmetic.h"
#include "local/dense.h"

enum { RANDOM_RAYS = 400, MOST_RAYS = RANDOM_RAYS + 64, RAY_STEPS = 600, SEARCHES = 3 };

static const double ray_step = 1.005;
/* In radius. The finest search's tolerance is within the smaller of these. */
static const double crossing_margin = 1.04, staying_margin = 1.01;
static const double tolerances[SEARCHES] = {0.2, 0.04, 0.01};

static double *parts_of(const tmgo_rays *rays, int ray)
{
    return rays->parts + (size_t)ray * (size_t)(rays->stability->form->space.order + 1);
}

static void add_ray(tmgo_rays *rays, const double *u)
{
    const tmgo_series_space *space = &rays->stability->form->space;
    if (rays->count == MOST_RAYS)
        return;
    double *parts = parts_of(rays, rays->count++);
    for (int term = 0; term < space->terms; term++) {
        double value = rays->stability->invariant[term];
        for (int i = 0; i < space->variables && value != 0; i++)
            for (int power = tmgo_series_exponents(space, term)[i]; power > 0; power--)
                value *= u[i];
        parts[tmgo_series_degree(space, term)] += value;
    }
}

bool tmgo_rays_start(tmgo_rays *rays, const tmgo_stability *stability)
{
    const tmgo_series_space *space = &stability->form->space;
    *rays = (tmgo_rays){stability, calloc((size_t)MOST_RAYS * (size_t)(space->order + 1), sizeof(double)), 0};
    tmgo_random random = {1};
    while (rays->parts && rays->count < RANDOM_RAYS) {
        double u[TMGO_MAX_DIMENSION];
        for (int i = 0; i < space->variables; i++)
            u[i] = tmgo_random_unit(&random) - tmgo_random_unit(&random);
        dense_scale(space->variables, u, 1 / dense_norm(space->variables, u));
        add_ray(rays, u);
    }
    return rays->parts != NULL;
}

static bool all_exceed(const tmgo_rays *rays, double radius, double norm)
{
    for (int ray = 0; ray < rays->count; ray++) {
        double value = 0;
        for (int degree = rays->stability->form->space.order; degree >= 0; degree--)
            value = value * norm + parts_of(rays, ray)[degree];
        if (!(value > radius * radius))
            return false;
    }
    return true;
}

double tmgo_rays_crossing(const tmgo_rays *rays, double radius)
{
    double norm = radius / 2;
    for (int step = 0; step < RAY_STEPS; step++) {
        if (all_exceed(rays, crossing_margin * radius, norm))
            return norm;
        norm *= ray_step;
    }
    return NAN;
}

bool tmgo_rays_stay_above(const tmgo_rays *rays, double radius, tmgo_interval norms)
{
    for (int step = 0; step <= RAY_STEPS; step++)
        if (!all_exceed(rays, staying_margin * radius, norms.lo * pow(norms.hi / norms.lo, (double)step / RAY_STEPS)))
            return false;
    return true;
}

/* One thread, so that every process that runs this gets the same result. */
static tmgo_status minimise(tmgo_result **result, const tmgo_model *model, double tolerance, tmgo_error **error)
{
    tmgo_options *options = tmgo_options_new();
    tmgo_status status = options ? tmgo_options_set_threads(options, 1, error) : tmgo_fail_memory(error);
    if (status == TMGO_OK)
        status = tmgo_stability_set_tolerance(options, tolerance, error);
    if (status == TMGO_OK)
        status = tmgo_solve(result, model, options, error);
    tmgo_options_free(options);
    return status;
}

/* The objective is I over an upper bound of radius^2. */
static void build(tmgo_model *model, const tmgo_stability *stability, double radius, tmgo_interval norms,
                  double tolerance)
{
    tmgo_graph *graph = &model->graph;
    tmgo_polar polar;
    tmgo_polar_start(&polar, model, stability->map->dimension, norms, norms.hi);
    double level = vi_sqr(vi_point(radius)).hi;
    int invariant = tmgo_polar_expand(&polar, tmgo_invariant_node(graph, stability, polar.w), level * tolerance / 8);
    model->objective = tmgo_graph_div(graph, invariant, tmgo_graph_number(graph, level));
    tmgo_polar_finish(&polar);
}

tmgo_status tmgo_prove_barrier(bool *proved, tmgo_rays *rays, double radius, tmgo_interval norms, tmgo_error **error)
{
    const tmgo_stability *stability = rays->stability;
    if (tmgo_is_barrier(stability, norms.lo, radius))
        while (norms.lo < norms.hi && tmgo_is_barrier(stability, smaller(1.01 * norms.lo, norms.hi), radius))
            norms.lo = smaller(1.01 * norms.lo, norms.hi);
    *proved = norms.lo == norms.hi && tmgo_is_barrier(stability, norms.lo, radius);
    tmgo_status status = TMGO_OK;
    bool open = !*proved;
    for (int search = 0; search < SEARCHES && open && status == TMGO_OK; search++) {
        tmgo_result *result = NULL;
        tmgo_model *model = tmgo_model_new();
        if (!model)
            return tmgo_fail_memory(error);
        build(model, stability, radius, norms, tolerances[search]);
        status = minimise(&result, model, tolerances[search], error);
        if (status == TMGO_OK) {
            *proved = tmgo_result_lower(result) > 1 && tmgo_result_outcome(result) != TMGO_INFEASIBLE;
            open = !*proved && tmgo_result_upper(result) > 1 && search + 1 < SEARCHES;
        }
        if (status == TMGO_OK && !*proved && !open && tmgo_result_point(result)) {
            double u[TMGO_MAX_DIMENSION];
            tmgo_polar_direction(u, stability->map->dimension, tmgo_result_point(result));
            add_ray(rays, u);
        }
        tmgo_result_free(result);
        tmgo_model_free(model);
    }
    return status;
}
