/* The linear algebra of the quadratic programs. */
#include "tm/bound_qp_parts.h"

/* Adds factor * from[first .. end - 1] to the same part of `to`. */
static inline void add_multiple(vec *restrict to, vec factor, const vec *from, int first, int end)
{
    for (int j = first; j < end; j++)
        to[j] = v_muladd(factor, from[j], to[j]);
}

static int row_length(const vtm_qp *qp)
{
    return qp->band < qp->n / 2 ? 2 * qp->band + 1 : qp->n;
}

/* A pivot too small would turn a later diagonal entry negative. Take the least that avoids this, or the one that
 * dominates its column if that is less: for two variables no smaller total shift exists. */
static vec choose_pivot(const vec *matrix, int n, int k, int end, vec least)
{
    const vec *row = matrix + (size_t)k * n;
    vec pivot = v_max(row[k], least), inverse = 1 / pivot;
    vmask too_small = m_none();
    for (int i = k + 1; i < end; i++)
        too_small = m_or(too_small, v_gt(row[i] * inverse * row[i], v_max(matrix[(size_t)i * n + i], v_zero())));
    if (!m_any(too_small))
        return pivot;
    vec dominant = v_zero(), harmless = v_zero();
    for (int i = k + 1; i < end; i++) {
        vec entry = v_abs(row[i]);
        dominant += entry;
        harmless = v_max(entry / v_max(matrix[(size_t)i * n + i], v_zero()) * entry, harmless);
    }
    return v_select(too_small, v_max(v_min(harmless, dominant), pivot), pivot);
}

/* A change of diagonal entry k that is lost in rounding errors. It is positive. */
static vec negligible(const vtm_qp *qp, int k)
{
    return v_muladd(v_abs(qp->hessian[(size_t)k * qp->n + k]) + v_abs(qp->gradient[k]), v_set(0x1p-53),
                    v_set(VTM_UNDERFLOW));
}

/* Zeros are skipped, also inside the band. */
void vtm_qp_factorize(vec *matrix, vtm_qp *qp, vec *raised)
{
    int n = qp->n;
    for (int k = 0; k < n; k++) {
        vec *row = matrix + (size_t)k * n;
        int end = vtm_row_end(qp, row, k);
        vec pivot = choose_pivot(matrix, n, k, end, negligible(qp, k)), inverse = 1 / pivot;
        if (raised)
            raised[(size_t)k * n + k] += pivot - row[k];
        row[k] = pivot;
        for (int i = k + 1; i < end; i++) {
            vec multiplier = row[i] * inverse;
            if (!vtm_all_zero(multiplier)) {
                add_multiple(matrix + (size_t)i * n, -multiplier, row, i, end);
                qp->cost += 2 * (end - i);
            }
            row[i] = multiplier;
        }
        qp->cost += 2 * VTM_DIVISION_COST + 2 * (vtm_band_end(qp, k) - k) + 8 * (end - k);
    }
}

/* Rounding errors could make a semidefinite matrix look indefinite, so the diagonal first rises by about as much. */
void vtm_qp_convexify(vtm_qp *qp)
{
    int n = qp->n;
    for (int i = 0; i < n; i++) {
        vec *row = qp->hessian + (size_t)i * n;
        row[i] += (n + 2) * negligible(qp, i);
        for (int j = i, end = vtm_band_end(qp, i); j < end; j++)
            qp->factor[(size_t)i * n + j] = row[j];
    }
    vtm_qp_factorize(qp->factor, qp, qp->hessian);
}

void vtm_qp_solve(vec *x, const vec *factor, vtm_qp *qp)
{
    int n = qp->n;
    for (int k = 0; k < n; k++)
        add_multiple(x, -x[k], factor + (size_t)k * n, k + 1, vtm_band_end(qp, k));
    for (int k = n - 1; k >= 0; k--) {
        const vec *row = factor + (size_t)k * n;
        vec sum = x[k] / row[k];
        for (int j = vtm_band_end(qp, k) - 1; j > k; j--)
            sum = v_muladd(-row[j], x[j], sum);
        x[k] = sum;
    }
    qp->cost += n * (2.0 * row_length(qp) + VTM_DIVISION_COST);
}

void vtm_qp_multiply(vec *product, const vec *base, vtm_qp *qp, const vec *x)
{
    int n = qp->n;
    for (int i = 0; i < n; i++)
        product[i] = base ? base[i] : v_zero();
    for (int i = 0; i < n; i++) {
        if (!vtm_all_zero(x[i])) {
            add_multiple(product, x[i], qp->hessian + (size_t)i * n, vtm_band_first(qp, i), vtm_band_end(qp, i));
            qp->cost += 2 * row_length(qp);
        }
    }
}

void vtm_qp_descend(vec *point, vec *slope, vtm_qp *qp, int sweeps)
{
    int n = qp->n;
    vtm_qp_multiply(slope, qp->gradient, qp, point);
    for (int sweep = 0; sweep < sweeps; sweep++) {
        for (int i = 0; i < n; i++) {
            const vec *row = qp->hessian + (size_t)i * n;
            vec best = vtm_parabola_minimizer(0.5 * row[i], slope[i] - row[i] * point[i]);
            add_multiple(slope, best - point[i], row, vtm_band_first(qp, i), vtm_band_end(qp, i));
            point[i] = best;
        }
    }
    qp->cost += sweeps * n * (2.0 * row_length(qp) + 2 * VTM_DIVISION_COST);
}
