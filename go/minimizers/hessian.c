#include "go/minimizers/hessian.h"

#include "interval/arithmetic.h"

static const double PRODUCT_COST = 30;

bool tmgo_hessian_resize(tmgo_hessian *hessian, int size)
{
    if (size > hessian->capacity) {
        tmgo_arena *arena = &hessian->arena;
        tmgo_hessian_clear(hessian);
        hessian->entries = TMGO_ARENA_NEW(arena, tmgo_interval, size * size);
        hessian->factor = TMGO_ARENA_NEW(arena, double, size *size);
        hessian->weights = TMGO_ARENA_NEW(arena, double, size *size);
        hessian->row = TMGO_ARENA_NEW(arena, tmgo_interval, size);
        hessian->scaled = TMGO_ARENA_NEW(arena, tmgo_interval, size);
        hessian->defects = TMGO_ARENA_NEW(arena, double, size);
        if (arena->failed)
            return false;
        hessian->capacity = size;
    }
    hessian->size = size;
    return true;
}

void tmgo_hessian_clear(tmgo_hessian *hessian)
{
    tmgo_arena_clear(&hessian->arena);
    *hessian = (tmgo_hessian){0};
}

/* Cholesky's factor of the middle of H, and its inverse W, in plain doubles: the proof holds for any W. */
static bool choose_weights(tmgo_hessian *hessian)
{
    int m = hessian->size;
    for (int i = 0; i < m; i++) {
        double *row = hessian->factor + i * m, *weights = hessian->weights + i * m;
        int first = 0;
        while (first < i && vi_mid(hessian->entries[i * m + first]) == 0)
            row[first++] = 0;
        for (int j = first; j <= i; j++) {
            const double *above = hessian->factor + j * m;
            double rest = vi_mid(hessian->entries[i * m + j]);
            for (int k = first; k < j; k++)
                rest -= row[k] * above[k];
            row[j] = j < i ? rest / above[j] : sqrt(rest);
        }
        if (!(row[i] > 0 && row[i] < INFINITY))
            return false;
        for (int j = 0; j < m; j++)
            weights[j] = j == i ? 1 / row[i] : 0;
        for (int k = first; k < i; k++)
            for (int j = 0; j <= k; j++)
                weights[j] -= row[k] / row[i] * hessian->weights[k * m + j];
        for (int j = 0; j <= i; j++)
            if (!isfinite(weights[j]))
                return false;
        hessian->cost += 4.0 * (i - first + 1) * m;
    }
    return true;
}

/* From the last row up, since a row of the product needs only those above it. */
static void multiply_by_weights(tmgo_hessian *hessian)
{
    int m = hessian->size;
    for (int i = m - 1; i >= 0; i--) {
        for (int j = 0; j < m; j++)
            hessian->row[j] = vi_point(0);
        for (int k = 0; k <= i; k++) {
            double weight = hessian->weights[i * m + k];
            if (weight == 0)
                continue;
            for (int j = 0; j < m; j++)
                hessian->row[j] = vi_add(hessian->row[j], vi_scale(hessian->entries[k * m + j], weight));
            hessian->cost += PRODUCT_COST * m;
        }
        for (int j = 0; j < m; j++)
            hessian->entries[i * m + j] = hessian->row[j];
    }
}

static void transpose(tmgo_interval *entries, int m)
{
    for (int i = 0; i < m; i++)
        for (int j = 0; j < i; j++) {
            tmgo_interval entry = entries[i * m + j];
            entries[i * m + j] = entries[j * m + i];
            entries[j * m + i] = entry;
        }
}

/* If each row of I - W H W' sums to less than 1 in magnitude, Gershgorin's discs keep the eigenvalues of W H W'
 * positive. Then W is regular, and H is positive definite. */
bool tmgo_hessian_prove_definite(tmgo_hessian *hessian)
{
    int m = hessian->size;
    tmgo_interval *entries = hessian->entries;
    for (int i = 0; i < m; i++)
        for (int j = 0; j <= i; j++) {
            tmgo_interval entry = vi_intersect(entries[i * m + j], entries[j * m + i]);
            if (vi_is_empty(entry) || !vi_is_bounded(entry) || (i == j && !(entry.lo > 0)))
                return false;
            entries[i * m + j] = entries[j * m + i] = entry;
        }
    if (!choose_weights(hessian))
        return false;
    multiply_by_weights(hessian);
    transpose(entries, m);
    multiply_by_weights(hessian);
    hessian->defect = 0;
    for (int i = 0; i < m; i++) {
        double sum = 0;
        for (int j = 0; j < m; j++)
            sum = v_add_up(sum, vi_mag(vi_sub(vi_point(i == j), entries[i * m + j])));
        if (!(sum < 1))
            return false;
        hessian->defects[i] = sum;
        hessian->defect = fmax(hessian->defect, sum);
    }
    return true;
}

/* The solution is W' z, where z = W v + (I - W H W') z. So |z| <= |W v| / (1 - defect) in the maximum norm. */
void tmgo_hessian_solve(tmgo_hessian *hessian, tmgo_interval *vector)
{
    int m = hessian->size;
    tmgo_interval *z = hessian->scaled;
    double largest = 0;
    for (int i = 0; i < m; i++) {
        z[i] = vi_point(0);
        for (int k = 0; k <= i; k++)
            z[i] = vi_add(z[i], vi_scale(vector[k], hessian->weights[i * m + k]));
        largest = fmax(largest, vi_mag(z[i]));
    }
    largest = v_div_up(largest, v_sub_down(1, hessian->defect));
    for (int i = 0; i < m; i++)
        z[i] = vi_add(z[i], vi_scale(vi_make(-largest, largest), hessian->defects[i]));
    for (int k = 0; k < m; k++) {
        vector[k] = vi_point(0);
        for (int i = k; i < m; i++)
            vector[k] = vi_add(vector[k], vi_scale(z[i], hessian->weights[i * m + k]));
    }
    hessian->cost += PRODUCT_COST * m * m;
}

/* The inverse is W' (W H W')^-1 W. */
double tmgo_hessian_inverse_norm(const tmgo_hessian *hessian)
{
    int m = hessian->size;
    double by_rows = 0, by_columns = 0;
    for (int i = 0; i < m; i++) {
        double row = 0, column = 0;
        for (int j = 0; j < m; j++) {
            row = v_add_up(row, fabs(hessian->weights[i * m + j]));
            column = v_add_up(column, fabs(hessian->weights[j * m + i]));
        }
        by_rows = fmax(by_rows, row);
        by_columns = fmax(by_columns, column);
    }
    return v_div_up(v_mul_up(by_rows, by_columns), v_sub_down(1, hessian->defect));
}
