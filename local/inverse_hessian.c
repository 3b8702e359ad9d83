#include "local/inverse_hessian.h"

#include "local/dense.h"

enum { LARGEST_DENSE = 64, MEMORY = 12 };

void tmgo_inverse_hessian_init(tmgo_inverse_hessian *estimate, tmgo_arena *arena, int capacity)
{
    size_t dense = capacity < LARGEST_DENSE ? capacity : LARGEST_DENSE;
    size_t ring = capacity > LARGEST_DENSE ? (size_t)capacity * MEMORY : 0;
    *estimate = (tmgo_inverse_hessian){
        .diagonal = TMGO_ARENA_NEW(arena, double, capacity),
        .work = TMGO_ARENA_NEW(arena, double, capacity),
        .matrix = TMGO_ARENA_NEW(arena, double, (dense * dense)),
        .pinned_columns = TMGO_ARENA_NEW(arena, double, (dense * dense)),
        .steps = TMGO_ARENA_NEW(arena, double, ring),
        .changes = TMGO_ARENA_NEW(arena, double, ring),
    };
}

static void set_matrix_to_diagonal(tmgo_inverse_hessian *estimate)
{
    int n = estimate->size;
    dense_fill(n * n, estimate->matrix, 0);
    for (int i = 0; i < n; i++)
        estimate->matrix[i * n + i] = estimate->diagonal[i];
}

void tmgo_inverse_hessian_reset(tmgo_inverse_hessian *estimate, int size, const double *typical_sizes)
{
    estimate->size = size;
    estimate->updates = 0;
    for (int i = 0; i < size; i++)
        estimate->diagonal[i] = clamped(typical_sizes[i] * typical_sizes[i], 1e-200, 1e200);
    if (size <= LARGEST_DENSE)
        set_matrix_to_diagonal(estimate);
}

static void update_matrix(tmgo_inverse_hessian *estimate, const double *step, const double *change, double curvature)
{
    int n = estimate->size;
    double *image = estimate->work;
    dense_multiply(n, n, image, estimate->matrix, change);
    double expected = dense_dot(n, change, image);
    if (!(expected > 0 && isfinite(expected)))
        return;
    /* BFGS soon shrinks an estimate that is too large, but is slow to grow one that is too small. */
    double growth = estimate->updates == 0 ? curvature / expected : clamped(curvature / expected, 1, 1e3);
    double weight = (1 + growth * expected / curvature) / curvature;
    for (int i = 0; i < n; i++)
        image[i] = 0.5 * weight * step[i] - growth * image[i] / curvature;
    for (int i = 0; i < n; i++) {
        double *row = estimate->matrix + i * n;
        for (int j = 0; j < n; j++)
            row[j] = growth * row[j] + (step[i] * image[j] + image[i] * step[j]);
    }
    estimate->updates++;
}

/* Keeps the diagonal of the BFGS update of the rescaled diagonal, which learns the scale of each variable. */
static void update_ring(tmgo_inverse_hessian *estimate, const double *step, const double *change, double curvature)
{
    int n = estimate->size;
    double *diagonal = estimate->diagonal;
    double expected = 0;
    double length = 0;
    for (int i = 0; i < n; i++) {
        expected += diagonal[i] * change[i] * change[i];
        length += step[i] * step[i] / diagonal[i];
    }
    for (int i = 0; i < n; i++) {
        double across = larger(1 - step[i] * step[i] / diagonal[i] / length, 1e-8);
        double second = expected / (curvature * diagonal[i]) * across + change[i] * change[i] / curvature;
        diagonal[i] = clamped(1 / second, 1e-200, 1e200);
    }
    int slot = estimate->updates++ % MEMORY;
    dense_copy(n, estimate->steps + slot * n, step);
    dense_copy(n, estimate->changes + slot * n, change);
}

void tmgo_inverse_hessian_update(tmgo_inverse_hessian *estimate, const double *step, const double *change)
{
    double curvature = dense_dot(estimate->size, step, change);
    if (!(curvature > 1e-300 && isfinite(curvature)))
        return;
    if (estimate->size <= LARGEST_DENSE)
        update_matrix(estimate, step, change, curvature);
    else
        update_ring(estimate, step, change, curvature);
}

static bool is_blocked(double move, double x, double lower, double upper)
{
    return (x <= lower && move <= 0) || (x >= upper && move >= 0);
}

/* Holds one more variable, by a step of Cholesky's elimination: what is left of the matrix is the inverse of the
 * Hessian's block in the free variables. */
static void pin_variable(tmgo_inverse_hessian *estimate, double *direction, int variable, int pinned)
{
    int n = estimate->size;
    double *column = estimate->pinned_columns + pinned * n;
    dense_copy(n, column, estimate->matrix + variable * n);
    for (int k = 0; k < pinned; k++) {
        const double *earlier = estimate->pinned_columns + k * n;
        dense_add(n, column, -earlier[variable], earlier);
    }
    if (column[variable] > 0) {
        dense_add(n, direction, -direction[variable] / column[variable], column);
        dense_scale(n, column, 1 / sqrt(column[variable]));
    } else {
        dense_fill(n, column, 0);
    }
    estimate->work[variable] = 0;
}

/* In both forms, `work` holds 1 for a free variable and 0 for a held one. */
static void matrix_direction(tmgo_inverse_hessian *estimate, double *direction, const double *gradient, const double *x,
                             const double *lower, const double *upper)
{
    int n = estimate->size;
    const double *is_free = estimate->work;
    int pinned = 0;
    dense_fill(n, direction, 0);
    for (int i = 0; i < n; i++)
        if (is_free[i] != 0)
            dense_add(n, direction, -gradient[i], estimate->matrix + i * n);
    for (int i = 0; i < n; i++)
        if (is_free[i] == 0)
            pin_variable(estimate, direction, i, pinned++);
    for (int i = 0; i < n; i++) {
        if (is_free[i] != 0 && is_blocked(direction[i], x[i], lower[i], upper[i])) {
            pin_variable(estimate, direction, i, pinned++);
            i = -1;
        }
    }
}

static void add_masked(int n, double *sum, double factor, const double *a, const double *mask)
{
    for (int i = 0; i < n; i++)
        sum[i] += factor * a[i] * mask[i];
}

static void ring_direction(tmgo_inverse_hessian *estimate, double *direction, const double *gradient)
{
    int n = estimate->size;
    const double *is_free = estimate->work;
    int oldest = estimate->updates > MEMORY ? estimate->updates - MEMORY : 0;
    double shares[MEMORY];
    double reciprocals[MEMORY];
    for (int i = 0; i < n; i++)
        direction[i] = -gradient[i] * is_free[i];
    for (int k = estimate->updates - 1; k >= oldest; k--) {
        int slot = k % MEMORY;
        const double *step = estimate->steps + slot * n;
        const double *change = estimate->changes + slot * n;
        double curvature = 0;
        for (int i = 0; i < n; i++)
            curvature += step[i] * change[i] * is_free[i];
        reciprocals[slot] = curvature > 1e-300 ? 1 / curvature : 0;
        shares[slot] = reciprocals[slot] * dense_dot(n, step, direction);
        add_masked(n, direction, -shares[slot], change, is_free);
    }
    for (int i = 0; i < n; i++)
        direction[i] *= estimate->diagonal[i];
    for (int k = oldest; k < estimate->updates; k++) {
        int slot = k % MEMORY;
        double share = shares[slot] - reciprocals[slot] * dense_dot(n, estimate->changes + slot * n, direction);
        add_masked(n, direction, share, estimate->steps + slot * n, is_free);
    }
}

void tmgo_inverse_hessian_direction(tmgo_inverse_hessian *estimate, double *direction, const double *gradient,
                                    const double *x, const double *lower, const double *upper)
{
    int n = estimate->size;
    for (int i = 0; i < n; i++)
        estimate->work[i] = !is_blocked(-gradient[i], x[i], lower[i], upper[i]);
    if (n <= LARGEST_DENSE)
        matrix_direction(estimate, direction, gradient, x, lower, upper);
    else
        ring_direction(estimate, direction, gradient);
    for (int i = 0; i < n; i++)
        if (estimate->work[i] == 0 || is_blocked(direction[i], x[i], lower[i], upper[i]))
            direction[i] = 0;
}
