/* Implicit filtering, as in Gilmore and Kelley's IFFCO: a projected quasi-Newton method on differences whose scale
 * starts wide enough to step over the noise, and shrinks. */
#include "local/sampler.h"

#include "local/dense.h"
#include "local/qp.h"
#include "local/wall.h"

/* The line search tries this many lengths at once, however many workers there are. */
enum { LENGTHS = 3, LINE_SEARCH_BATCHES = 2, WALL_BATCHES = 3, STEPS_AT_ONE_SCALE = 50 };

static const double SUFFICIENT_DECREASE = 1e-4;
static const double LONGEST_STEP = 30; /* in scales */

typedef struct filter {
    tmgo_sampler *sampler;
    const tmgo_filter_settings *settings;
    double scale;
    double *x, value;
    double *gradient, *bends; /* first and second differences */
    double *open_gradient;    /* from the points that succeeded alone */
    bool whole_stencil;       /* no point of it failed */
    double *old_x, *old_gradient;
    bool has_old;
    double *hessian;
    bool has_hessian;
    double *points, *values, *image;
    tmgo_qp qp;
} filter;

static bool evaluate_stencil(filter *f)
{
    int n = f->sampler->size;
    for (int k = 0; k < 2 * n; k++) {
        double *point = f->points + k * n;
        dense_copy(n, point, f->x);
        point[k / 2] = clamped(f->x[k / 2] + (k % 2 ? f->scale : -f->scale), 0, 1);
    }
    return tmgo_sampler_evaluate(f->sampler, f->values, f->points, 2 * n);
}

/* A failed point is a hidden constraint. It takes the largest value on the stencil, which pushes away from it with a
 * force like the function's own. At a face the stencil is cut short, and the differences are uneven. */
static void take_differences(filter *f)
{
    int n = f->sampler->size;
    double largest = f->value;
    f->whole_stencil = dense_is_finite(2 * n, f->values);
    for (int k = 0; k < 2 * n; k++)
        if (isfinite(f->values[k]))
            largest = larger(f->values[k], largest);
    for (int i = 0; i < n; i++) {
        double below = f->x[i] - f->points[2 * i * n + i];
        double above = f->points[(2 * i + 1) * n + i] - f->x[i];
        double fall = f->value - smaller(f->values[2 * i], largest);
        double rise = smaller(f->values[2 * i + 1], largest) - f->value;
        f->gradient[i] = (fall + rise) / (below + above);
        double span = (isfinite(f->values[2 * i]) ? below : 0) + (isfinite(f->values[2 * i + 1]) ? above : 0);
        double change = (isfinite(f->values[2 * i]) ? fall : 0) + (isfinite(f->values[2 * i + 1]) ? rise : 0);
        f->open_gradient[i] = span > 0 ? change / span : 0;
        f->bends[i] = 0;
        if (smaller(below, above) > 0.1 * f->scale) {
            f->bends[i] = 2 * (rise / above - fall / below) / (below + above);
            f->gradient[i] -= 0.5 * f->bends[i] * (above - below);
        }
    }
}

/* The stencil gives the diagonal of the Hessian for nothing. The floor keeps the first step within a few scales. */
static void reset_hessian(filter *f)
{
    int n = f->sampler->size;
    dense_fill(n * n, f->hessian, 0);
    for (int i = 0; i < n; i++)
        f->hessian[i * n + i] = larger(larger(fabs(f->bends[i]), fabs(f->gradient[i]) / (4 * f->scale)),
                                       1e-6 * dense_largest(n, f->gradient) / f->scale + 1e-300);
    f->has_hessian = true;
}

static void add_outer_product(int n, double *matrix, double factor, const double *vector)
{
    for (int i = 0; i < n; i++)
        dense_add(n, matrix + i * n, factor * vector[i], vector);
}

static void update_hessian(filter *f)
{
    int n = f->sampler->size;
    double *step = f->old_x;
    double *change = f->old_gradient;
    dense_subtract(n, step, f->x, f->old_x);
    dense_subtract(n, change, f->gradient, f->old_gradient);
    if (dense_largest(n, step) < 0.1 * f->scale)
        return;
    dense_multiply(n, n, f->image, f->hessian, step);
    if (f->settings->update == TMGO_BLACKBOX_SR1) {
        dense_add(n, change, -1, f->image);
        double surprise = dense_dot(n, change, step);
        if (fabs(surprise) > 0.01 * dense_norm(n, change) * dense_norm(n, step))
            add_outer_product(n, f->hessian, 1 / surprise, change);
        return;
    }
    double seen = dense_dot(n, change, step);
    double expected = dense_dot(n, f->image, step);
    if (seen > 0.01 * expected && expected > 0) {
        add_outer_product(n, f->hessian, 1 / seen, change);
        add_outer_product(n, f->hessian, -1 / expected, f->image);
    }
}

/* The model's minimum on the box, left in qp.x. SR1 may need its diagonal raised first. */
static bool find_direction(filter *f)
{
    int n = f->sampler->size;
    tmgo_qp *qp = &f->qp;
    double reach = LONGEST_STEP * f->scale;
    for (int i = 0; i < n; i++) {
        qp->gradient[i] = f->gradient[i];
        qp->lower[i] = -smaller(f->x[i], reach);
        qp->upper[i] = smaller(1 - f->x[i], reach);
        qp->scales[i] = f->scale;
    }
    dense_copy(n * n, qp->hessian, f->hessian);
    double shift = 1e-3 * dense_largest(n * n, f->hessian);
    for (int attempt = 0; attempt < 8; attempt++) {
        if (tmgo_qp_factor(qp))
            return tmgo_qp_solve(qp);
        for (int i = 0; i < n; i++)
            qp->hessian[i * n + i] += shift;
        shift *= 3;
    }
    return false;
}

/* Armijo's search, in batches, from twice the model's step. The sampler keeps the best point, so only success is
 * reported. */
static bool search_line(filter *f, int batches)
{
    int n = f->sampler->size;
    double slope = dense_dot(n, f->gradient, f->qp.x);
    double length = 2;
    for (int batch = 0; batch < batches && slope < 0; batch++) {
        double lengths[LENGTHS];
        for (int k = 0; k < LENGTHS; k++) {
            lengths[k] = length;
            length *= length > 1 ? 0.5 : 0.4;
            for (int i = 0; i < n; i++)
                f->points[k * n + i] = clamped(f->x[i] + lengths[k] * f->qp.x[i], 0, 1);
        }
        if (!tmgo_sampler_evaluate(f->sampler, f->values, f->points, LENGTHS))
            return false;
        for (int k = 0; k < LENGTHS; k++)
            if (f->values[k] - f->value < SUFFICIENT_DECREASE * lengths[k] * slope)
                return true;
    }
    return false;
}

/* At a slanted hidden constraint every axis leads uphill or to failure. This tries steps downhill along the wall, and
 * each batch of them shows better where the wall is. */
static void slide_along_wall(filter *f)
{
    int n = f->sampler->size;
    double *normal = f->image, *direction = f->qp.x, distance = 0;
    for (int batch = 0; batch < WALL_BATCHES; batch++) {
        /* Far points fix the plane better, unless the wall is curved. */
        if (!tmgo_find_wall(f->sampler, normal, &distance, f->x, 32 * f->scale) &&
            !tmgo_find_wall(f->sampler, normal, &distance, f->x, 4 * f->scale))
            return;
        double across = dense_dot(n, normal, f->open_gradient);
        for (int i = 0; i < n; i++)
            direction[i] = across * normal[i] - f->open_gradient[i];
        double along = dense_norm(n, direction), length = 8 * f->scale;
        if (across >= 0 || !isnormal(along))
            return;
        for (int k = 0; k < LENGTHS; k++) {
            for (int i = 0; i < n; i++)
                f->points[k * n + i] = clamped(f->x[i] + length * direction[i] / along + distance * normal[i], 0, 1);
            length *= 0.3;
        }
        if (!tmgo_sampler_evaluate(f->sampler, f->values, f->points, LENGTHS) || f->sampler->best_value < f->value)
            return;
    }
}

/* One stencil and one line search. Returns what the scale should be multiplied by. */
static double take_step(filter *f)
{
    int n = f->sampler->size;
    dense_copy(n, f->x, f->sampler->best);
    f->value = f->sampler->best_value;
    if (!evaluate_stencil(f))
        return 0;
    bool stencil_gains = f->sampler->best_value < f->value;
    take_differences(f);
    if (!f->has_hessian)
        reset_hessian(f);
    else if (f->has_old && f->whole_stencil)
        update_hessian(f);
    dense_copy(n, f->old_x, f->x);
    dense_copy(n, f->old_gradient, f->gradient);
    f->has_old = f->whole_stencil;
    bool line_gains = find_direction(f) && search_line(f, stencil_gains ? LINE_SEARCH_BATCHES : 1);
    f->has_hessian = line_gains;
    if (!f->whole_stencil && !stencil_gains && !line_gains)
        slide_along_wall(f);
    double moved = 0;
    for (int i = 0; i < n; i++)
        moved = larger(fabs(f->sampler->best[i] - f->x[i]), moved);
    if (moved > 4 * f->scale)
        return 2;
    if (stencil_gains || moved >= f->scale)
        return 1;
    return line_gains && moved < 0.25 * f->scale ? 0.25 : 0.5;
}

static void sweep_scales(filter *f, double first_scale)
{
    f->scale = first_scale;
    f->has_hessian = false;
    for (int steps = 1; f->scale >= f->settings->min_scale; steps++) {
        double factor = take_step(f);
        f->scale = smaller(f->scale * factor * (steps % STEPS_AT_ONE_SCALE == 0 ? 0.5 : 1), first_scale);
    }
}

static void filter_with_restarts(filter *f)
{
    /* Each restart has scales of its own, or it would only meet the points of the last. */
    double first_scale = 0.5;
    for (int sweep = 0, idle = 0; sweep <= f->settings->restarts && idle < 2; sweep++) {
        double before = f->sampler->best_value;
        sweep_scales(f, larger(first_scale, f->settings->min_scale));
        idle = f->sampler->best_value < before ? 0 : idle + 1;
        first_scale *= first_scale > 0.25 ? 0.618 : 1.9;
    }
}

void tmgo_implicit_filtering(tmgo_sampler *sampler, const tmgo_filter_settings *settings)
{
    size_t n = sampler->size;
    tmgo_arena arena = {0};
    filter f = {.sampler = sampler, .settings = settings};
    double **vectors[] = {&f.x, &f.gradient, &f.open_gradient, &f.bends, &f.old_x, &f.old_gradient, &f.image};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = TMGO_ARENA_NEW(&arena, double, n);
    f.hessian = TMGO_ARENA_NEW(&arena, double, (n * n));
    f.points = TMGO_ARENA_NEW(&arena, double, ((2 * n + LENGTHS) * n));
    f.values = TMGO_ARENA_NEW(&arena, double, (2 * n + LENGTHS));
    tmgo_qp_init(&f.qp, &arena, sampler->size, 0);
    sampler->out_of_memory |= arena.failed;
    if (!tmgo_sampler_is_done(sampler) && isfinite(sampler->best_value))
        filter_with_restarts(&f);
    tmgo_arena_clear(&arena);
}
