#include "local/quasi_newton.h"

#include "local/dense.h"
#include "local/inverse_hessian.h"

#include <float.h>
#include <stdlib.h>

enum { LINE_SEARCH_TRIALS = 40, NULL_STEPS = 8, PROGRESS_WINDOW = 25 };

typedef struct point {
    double *x, *gradient;
    double value;
    double length, slope; /* along the present path */
} point;

struct tmgo_quasi_newton {
    tmgo_arena arena;
    tmgo_inverse_hessian estimate;
    point current, best, trial;
    double *direction, *change, *sizes;
    const tmgo_quasi_newton_problem *problem;
    int evaluations;
    int null_steps;  /* in a row */
    bool keep_signs; /* on the present path */
};

tmgo_quasi_newton *tmgo_quasi_newton_new(int capacity)
{
    tmgo_quasi_newton *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    double **vectors[] = {&search->current.x,     &search->current.gradient, &search->best.x,
                          &search->best.gradient, &search->trial.x,          &search->trial.gradient,
                          &search->direction,     &search->change,           &search->sizes};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = TMGO_ARENA_NEW(&search->arena, double, capacity);
    tmgo_inverse_hessian_init(&search->estimate, &search->arena, capacity);
    if (search->arena.failed) {
        tmgo_quasi_newton_free(search);
        return NULL;
    }
    return search;
}

void tmgo_quasi_newton_free(tmgo_quasi_newton *workspace)
{
    if (workspace)
        tmgo_arena_clear(&workspace->arena);
    free(workspace);
}

static void swap(point *a, point *b)
{
    point kept = *a;
    *a = *b;
    *b = kept;
}

static void evaluate(tmgo_quasi_newton *search, point *at)
{
    const tmgo_quasi_newton_problem *problem = search->problem;
    search->evaluations++;
    if (!problem->evaluate(problem->context, &at->value, at->gradient, at->x) || !isfinite(at->value)) {
        at->value = INFINITY;
        return;
    }
    /* A root or x ln x has an infinite slope at the edge of its domain. A steep one steers the same way. */
    for (int i = 0; i < problem->size; i++)
        if (!isfinite(at->gradient[i]))
            at->gradient[i] = isnan(at->gradient[i]) ? 0 : copysign(1e3 * (1 + fabs(at->value)), at->gradient[i]);
}

static double negligible_gain(const tmgo_quasi_newton *search)
{
    return larger(DBL_EPSILON * fabs(search->current.value), search->problem->tolerance);
}

static double length_to_bound(const tmgo_quasi_newton *search, int i)
{
    double move = search->direction[i];
    if (move == 0)
        return INFINITY;
    return ((move > 0 ? search->problem->upper[i] : search->problem->lower[i]) - search->current.x[i]) / move;
}

static double on_path(const tmgo_quasi_newton *search, int i, double length)
{
    double lower = larger(search->problem->lower[i], -DBL_MAX);
    double upper = smaller(search->problem->upper[i], DBL_MAX);
    double from = search->current.x[i];
    double move = length * search->direction[i];
    double bound = move > 0 ? upper : lower;
    double x = fabs(from + move - bound) < 4 * DBL_EPSILON * fabs(move) ? bound : from + move;
    if (search->keep_signs && from != 0 && x / from < 0.0625)
        x = 0.0625 * from;
    return clamped(x, lower, upper);
}

/* Evaluates the projected path. False if that point cannot be told from `near`. */
static bool try_length(tmgo_quasi_newton *search, double length, const point *near)
{
    const tmgo_quasi_newton_problem *problem = search->problem;
    point *trial = &search->trial;
    double *x = search->change;
    bool moved = false;
    for (int i = 0; i < problem->size; i++) {
        x[i] = on_path(search, i, length);
        bool on_bound = x[i] == problem->lower[i] || x[i] == problem->upper[i];
        moved |= fabs(x[i] - near->x[i]) > (on_bound ? 0 : 1e-22 * search->sizes[i]);
    }
    if (!moved)
        return false;
    dense_copy(problem->size, trial->x, x);
    evaluate(search, trial);
    trial->length = length;
    trial->slope = 0;
    for (int i = 0; i < problem->size && isfinite(trial->value); i++)
        if (x[i] == search->current.x[i] + length * search->direction[i] && x[i] > problem->lower[i] &&
            x[i] < problem->upper[i])
            trial->slope += trial->gradient[i] * search->direction[i];
    return true;
}

/* Most domains end where a variable is zero. Holding back only such variables lets the others go on. */
static bool start_keeping_signs(tmgo_quasi_newton *search)
{
    if (search->keep_signs || isfinite(search->trial.value))
        return false;
    for (int i = 0; i < search->problem->size; i++)
        search->keep_signs |= search->current.x[i] != 0 && search->trial.x[i] / search->current.x[i] <= 0;
    return search->keep_signs;
}

/* The minimiser of the cubic through both ends of a bracket, kept away from the ends. */
static double length_between(const point *near, const point *far)
{
    double width = far->length - near->length;
    if (!isfinite(far->value))
        return near->length + 0.25 * width;
    double a = near->slope * width;
    double b = far->slope * width;
    double rise = far->value - near->value;
    double bend = a + b - 3 * rise;
    double root = sqrt(bend * bend - a * b);
    double share = 1 - (b + root - bend) / (b - a + 2 * root);
    if (!(share > 0 && share < 1))
        share = -a / (2 * (rise - a));
    return near->length + width * clamped(share, near->length > 0 ? 0.1 : 0.01, near->length > 0 ? 0.9 : 0.6);
}

static double first_bend(const tmgo_quasi_newton *search)
{
    double length = INFINITY;
    for (int i = 0; i < search->problem->size; i++)
        length = smaller(length_to_bound(search, i), length);
    return length;
}

/* Leaves the step in `best`. The weak Wolfe condition lets a step cross a kink, which BFGS then learns as a large
 * curvature. */
static bool search_line(tmgo_quasi_newton *search, double length)
{
    const point *start = &search->current;
    const point *near = start;
    point far = {.length = INFINITY};
    double bend = first_bend(search);
    search->keep_signs = false;
    search->trial.value = INFINITY;
    for (int trials = 0; trials < LINE_SEARCH_TRIALS && search->evaluations < search->problem->budget; trials++) {
        if (!try_length(search, length, near))
            break;
        if (start_keeping_signs(search))
            continue;
        bool reaches_bound = length == bend && search->trial.value <= near->value;
        if (search->trial.value < near->value || reaches_bound) {
            swap(&search->best, &search->trial);
            near = &search->best;
            if (near->slope >= 0.9 * start->slope || reaches_bound || far.value == INFINITY)
                break;
        } else {
            /* A slope that stays uphill however short the step shows a kink at the start. */
            if (near == start && trials >= 3 && far.slope > 0 && search->trial.slope > 0.9 * far.slope &&
                search->null_steps < NULL_STEPS / 2)
                break;
            far = search->trial;
        }
        length = isfinite(far.length) ? length_between(near, &far) : (trials < 3 ? 4 : 64) * length;
        /* Shorter steps would only creep towards the bound. */
        if (length < bend && bend < far.length && near == start)
            length = bend;
        else if ((length - near->length) * -near->slope <= negligible_gain(search) && isfinite(far.length))
            break;
    }
    return near != start;
}

/* The length to try first: a tenth of a typical size while nothing is known of the curvature. */
static double first_length(const tmgo_quasi_newton *search)
{
    double reach = 0;
    for (int i = 0; i < search->problem->size; i++)
        reach = larger(fabs(search->direction[i]) / larger(search->sizes[i], fabs(search->current.x[i])), reach);
    return search->estimate.updates == 0 ? 0.1 / reach : smaller(1, 100 / reach);
}

static void learn_curvature(tmgo_quasi_newton *search, const point *to)
{
    const tmgo_quasi_newton_problem *problem = search->problem;
    const point *from = &search->current;
    double *step = search->direction;
    for (int i = 0; i < problem->size; i++) {
        step[i] = to->x[i] - from->x[i];
        bool held = step[i] == 0 && (from->x[i] == problem->lower[i] || from->x[i] == problem->upper[i]);
        search->change[i] = held ? 0 : to->gradient[i] - from->gradient[i];
    }
    tmgo_inverse_hessian_update(&search->estimate, step, search->change);
}

static bool take_step(tmgo_quasi_newton *search)
{
    const tmgo_quasi_newton_problem *problem = search->problem;
    point *current = &search->current;
    tmgo_inverse_hessian_direction(&search->estimate, search->direction, current->gradient, current->x, problem->lower,
                                   problem->upper);
    current->length = 0;
    current->slope = dense_dot(problem->size, current->gradient, search->direction);
    double length = first_length(search);
    if (!(length * -current->slope > negligible_gain(search)) || !dense_is_finite(problem->size, search->direction))
        return false;
    if (search_line(search, length)) {
        learn_curvature(search, &search->best);
        swap(current, &search->best);
        search->null_steps = 0;
        return true;
    }
    /* No gain, but the gradient from beyond a kink turns the next direction along it. */
    if (!isfinite(search->trial.value) || !(search->trial.slope > 0) || ++search->null_steps > NULL_STEPS)
        return false;
    learn_curvature(search, &search->trial);
    return true;
}

/* Starts from no knowledge of the curvature, and steps until stuck. */
static void descend(tmgo_quasi_newton *search)
{
    const tmgo_quasi_newton_problem *problem = search->problem;
    for (int i = 0; i < problem->size; i++)
        search->sizes[i] = typical_size(search->current.x[i], problem->lower[i], problem->upper[i]);
    tmgo_inverse_hessian_reset(&search->estimate, problem->size, search->sizes);
    search->null_steps = 0;
    double earlier = search->current.value;
    for (int steps = 1; search->evaluations < problem->budget && take_step(search); steps++) {
        if (steps % PROGRESS_WINDOW != 0)
            continue;
        if (earlier - search->current.value <= 1e-9 * fabs(earlier))
            return;
        earlier = search->current.value;
    }
}

/* Whether the gradient is so small that a fresh start is not worth its evaluations. */
static bool is_stationary(const tmgo_quasi_newton *search)
{
    const point *at = &search->current;
    for (int i = 0; i < search->problem->size; i++) {
        double room = at->gradient[i] > 0 ? at->x[i] - search->problem->lower[i] : search->problem->upper[i] - at->x[i];
        if (1e-9 * fabs(at->gradient[i]) * smaller(room, search->sizes[i]) > negligible_gain(search))
            return false;
    }
    return true;
}

tmgo_quasi_newton_result tmgo_quasi_newton_minimize(tmgo_quasi_newton *workspace, double *x,
                                                    const tmgo_quasi_newton_problem *problem)
{
    point *current = &workspace->current;
    workspace->problem = problem;
    workspace->evaluations = 0;
    for (int i = 0; i < problem->size; i++)
        current->x[i] = clamped(isfinite(x[i]) ? x[i] : 0, problem->lower[i], problem->upper[i]);
    current->value = INFINITY;
    if (problem->budget > 0 && dense_is_finite(problem->size, current->x))
        evaluate(workspace, current);
    bool converged = false;
    /* A spoilt estimate looks like convergence, so only a fresh start that gains nothing ends the run. */
    while (isfinite(current->value) && !converged && workspace->evaluations < problem->budget) {
        double before = current->value;
        descend(workspace);
        bool stuck = before - current->value <= 100 * negligible_gain(workspace);
        converged = workspace->evaluations < problem->budget && (stuck || is_stationary(workspace));
    }
    dense_copy(problem->size, x, current->x);
    return (tmgo_quasi_newton_result){current->value, workspace->evaluations, converged};
}
