#include "tests/local/two_models.h"

#include "local/dense.h"

#include <stdlib.h>
#include <tmgo/sqp.h>

/* Angles of a damped pendulum at eight times, from its stiffness, damping, first angle and first speed. The coarse
 * model takes the angle for its sine. */
static void swing(double *angles, const double *x, bool linear)
{
    enum { STEPS = 100 };
    const double h = 0.5 / STEPS;
    double angle = x[2], speed = x[3];
    for (int i = 0; i < 8; i++) {
        for (int step = 0; step < STEPS; step++) {
            angle += 0.5 * h * speed;
            speed -= h * (x[0] * (linear ? angle : sin(angle)) + x[1] * speed);
            angle += 0.5 * h * speed;
        }
        angles[i] = angle;
    }
}

static void fine_pendulum(double *angles, const double *x)
{
    swing(angles, x, false);
}

static void coarse_pendulum(double *angles, const double *x)
{
    swing(angles, x, true);
}

const two_models pendulum = {"pendulum",
                             4,
                             8,
                             0,
                             fine_pendulum,
                             coarse_pendulum,
                             {1, 0, 0, -1},
                             {4, 1, 1.5, 1},
                             {0.9, 0.42, -0.16, -0.57, -0.66, -0.44, -0.04, 0.31}};

/* Temperatures at ten places along a radiating fin with five heaters: -u'' + u + 0.3 u^4 = q, with u = 0 at both ends.
 * The coarse model has a quarter of the cells, and no radiation. */
static void conduct(double *temperatures, const double *x, int cells, double radiation)
{
    enum { MOST_CELLS = 44 };
    double u[MOST_CELLS + 1] = {0}, ratios[MOST_CELLS] = {0}, sums[MOST_CELLS] = {0}, h = 3.0 / cells;
    for (int newton = 0; newton < 12; newton++) {
        for (int i = 1; i < cells; i++) {
            double heat = 0, cube = radiation * u[i] * u[i] * u[i];
            for (int k = 0; k < 5; k++)
                heat += x[k] * exp(-pow((i * h - 0.5 * (k + 1)) / 0.3, 2));
            ratios[i] = 1 / (2 + h * h * (1 + 4 * cube) - ratios[i - 1]);
            sums[i] = (h * h * (heat + 3 * cube * u[i]) + sums[i - 1]) * ratios[i];
        }
        for (int i = cells - 1; i > 0; i--)
            u[i] = sums[i] + ratios[i] * u[i + 1];
    }
    for (int i = 0; i < 10; i++)
        temperatures[i] = u[(i + 1) * cells / 11];
}

static void fine_fin(double *temperatures, const double *x)
{
    conduct(temperatures, x, 44, 0.3);
}

static void coarse_fin(double *temperatures, const double *x)
{
    conduct(temperatures, x, 11, 0);
}

const two_models cooling_fin = {"cooling fin",
                                5,
                                10,
                                0,
                                fine_fin,
                                coarse_fin,
                                {0, 0, 0, 0, 0},
                                {6, 6, 6, 6, 6},
                                {0.5, 0.85, 1, 1, 1, 1, 1, 1, 0.9, 0.6}};

/* The weight of a cantilever of four square sections, and the margin by which its tip stays above a limit. The fine
 * model adds fillets, shear and the beam's own weight. */
static void bend(double *outputs, const double *x, double detail)
{
    double weight = 0, deflection = 0, load = 1, moment = 0;
    for (int i = 3; i >= 0; i--) {
        double area = x[i] * x[i], own = detail * 0.02 * area, arm = 3 - i;
        for (int k = 0; k < 20; k++) {
            double s = (k + 0.5) / 20;
            deflection += (moment + load * s + own * s * s / 2) * (arm + s) / (area * area) / 20;
        }
        deflection += detail * 0.05 * load / area;
        weight += area + detail * 0.1 * x[i];
        moment += load + own / 2;
        load += own;
    }
    outputs[0] = weight;
    outputs[1] = 1 - deflection;
}

static void fine_cantilever(double *outputs, const double *x)
{
    bend(outputs, x, 1);
}

static void coarse_cantilever(double *outputs, const double *x)
{
    bend(outputs, x, 0);
}

const two_models cantilever = {"cantilever", 4,  1, 1, fine_cantilever, coarse_cantilever, {1, 1, 1, 1},
                               {4, 4, 4, 4}, {0}};

/* Two decays whose rates the data hardly tell apart: the fine Jacobian is singular where they are equal, as they are
 * at the optimum. The coarse model is linearised about the rates 0.7 and 1.4. */
static void fine_decay(double *amounts, const double *x)
{
    for (int i = 0; i < 6; i++)
        amounts[i] = exp(-x[0] * 0.4 * (i + 1)) + 0.5 * exp(-x[1] * 0.4 * (i + 1));
}

static void coarse_decay(double *amounts, const double *x)
{
    for (int i = 0; i < 6; i++) {
        double t = 0.4 * (i + 1), slow = (x[0] - 0.7) * t, fast = (x[1] - 1.4) * t;
        amounts[i] = exp(-0.7 * t) * (1 - slow) + 0.5 * exp(-1.4 * t) * (1 - fast);
    }
}

const two_models twin_decay = {
    "twin decay", 2, 6, 0, fine_decay, coarse_decay, {0.1, 0.1}, {3, 3}, {1.1, 0.72, 0.44, 0.26, 0.14, 0.07}};

int run_fine(void *context, double *results, const double *points, int count)
{
    trail *path = context;
    const two_models *problem = path->problem;
    for (int k = 0; k < count && path->count < MOST_RUNS; k++) {
        dense_copy(problem->size, path->points[path->count++], points + k * problem->size);
        problem->fine(results + k * (problem->responses + problem->constraints), points + k * problem->size);
    }
    return 0;
}

int run_coarse(void *context, double *results, const double *points, int count)
{
    const two_models *problem = ((trail *)context)->problem;
    for (int k = 0; k < count; k++)
        problem->coarse(results + k * (problem->responses + problem->constraints), points + k * problem->size);
    return 0;
}

tmgo_surrogate *surrogate_for(const two_models *problem)
{
    tmgo_surrogate *search = NULL;
    if (tmgo_surrogate_new(&search, problem->size, problem->lower, problem->upper, problem->responses,
                           problem->constraints, NULL) ||
        tmgo_surrogate_set_target(search, problem->target, NULL))
        abort();
    return search;
}

void follow_mapping(trail *path, const two_models *problem, bool trust_region)
{
    path->problem = problem;
    path->count = 0;
    tmgo_surrogate *search = surrogate_for(problem);
    tmgo_surrogate_set_trust_region(search, trust_region);
    if (tmgo_surrogate_minimize(search, run_fine, path, run_coarse, path, NULL) || !tmgo_surrogate_point(search))
        abort();
    dense_copy(problem->size, path->result, tmgo_surrogate_point(search));
    path->converged = tmgo_surrogate_result(search) == TMGO_BLACKBOX_SETTLED && tmgo_surrogate_is_feasible(search);
    tmgo_surrogate_free(search);
}

static void from_unit(const two_models *problem, double *x, const double *unit)
{
    for (int i = 0; i < problem->size; i++)
        x[i] = problem->lower[i] + unit[i] * (problem->upper[i] - problem->lower[i]);
}

static int squared_misfit(void *context, double *result, const double *unit)
{
    const two_models *problem = ((trail *)context)->problem;
    double x[MOST_DESIGNS], outputs[MOST_OUTPUTS] = {0};
    from_unit(problem, x, unit);
    run_fine(context, outputs, x, 1);
    dense_subtract(problem->responses, outputs, outputs, problem->target);
    result[0] = dense_dot(problem->responses, outputs, outputs);
    for (int i = 0; i < problem->constraints; i++)
        result[1 + i] = -outputs[problem->responses + i];
    return 0;
}

void follow_sqp(trail *path, const two_models *problem, const double *start)
{
    double zeros[MOST_DESIGNS] = {0}, ones[MOST_DESIGNS], unit[MOST_DESIGNS];
    for (int i = 0; i < problem->size; i++) {
        ones[i] = 1;
        unit[i] = (start[i] - problem->lower[i]) / (problem->upper[i] - problem->lower[i]);
    }
    path->problem = problem;
    path->count = 0;
    tmgo_sqp *sqp = NULL;
    if (tmgo_sqp_new(&sqp, problem->size, problem->constraints, 0, NULL))
        abort();
    tmgo_sqp_set_functions(sqp, squared_misfit, NULL, path);
    if (tmgo_sqp_set_bounds(sqp, zeros, ones, NULL) || tmgo_sqp_set_budget(sqp, MOST_RUNS, NULL) ||
        tmgo_sqp_minimize(sqp, unit, NULL))
        abort();
    from_unit(problem, path->result, unit);
    path->converged = tmgo_sqp_result(sqp) == TMGO_SQP_CONVERGED;
    tmgo_sqp_free(sqp);
}

double distance_between(const two_models *problem, const double *a, const double *b)
{
    double distance = 0;
    for (int i = 0; i < problem->size; i++)
        distance = larger(fabs(a[i] - b[i]) / (problem->upper[i] - problem->lower[i]), distance);
    return distance;
}

int runs_to_reach(const trail *path, const double *optimum)
{
    for (int k = 0; k < path->count; k++)
        if (distance_between(path->problem, path->points[k], optimum) <= 1e-4)
            return k + 1;
    return -1;
}
