/* A primal active-set method in each lane, with a search along the projected Newton direction. */
#include "tm/bound_qp.h"

#include "tm/bound_parts.h"

enum { DIVISION_COST = 16 };

/* Adds factor * from[first .. end - 1] to the same part of `to`. */
static inline void add_multiple(vec *restrict to, vec factor, const vec *from, int first, int end)
{
    for (int j = first; j < end; j++)
        to[j] = v_muladd(factor, from[j], to[j]);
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

/* L D L' in place, from the upper triangle. Zeros are skipped, so that a band costs little. If `raised` is given, its
 * diagonal takes the shifts. */
static void factorize(vec *matrix, vtm_qp *qp, vec *raised)
{
    int n = qp->n;
    for (int k = 0; k < n; k++) {
        vec *row = matrix + (size_t)k * n;
        int end = vtm_row_end(row, k, n);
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
        qp->cost += 2 * DIVISION_COST + 2 * (n - k) + 8 * (end - k);
    }
}

/* Rounding errors could make a semidefinite matrix look indefinite, so the diagonal first rises by about as much. */
void vtm_qp_convexify(vtm_qp *qp)
{
    int n = qp->n;
    for (int i = 0; i < n; i++) {
        vec *row = qp->hessian + (size_t)i * n;
        row[i] += (n + 2) * negligible(qp, i);
        for (int j = i; j < n; j++)
            qp->factor[(size_t)i * n + j] = row[j];
    }
    factorize(qp->factor, qp, qp->hessian);
}

static void solve(vec *x, const vec *factor, vtm_qp *qp)
{
    int n = qp->n;
    for (int k = 0; k < n; k++)
        add_multiple(x, -x[k], factor + (size_t)k * n, k + 1, n);
    for (int k = n - 1; k >= 0; k--) {
        const vec *row = factor + (size_t)k * n;
        vec sum = x[k] / row[k];
        for (int j = n - 1; j > k; j--)
            sum = v_muladd(-row[j], x[j], sum);
        x[k] = sum;
    }
    qp->cost += n * (2.0 * n + DIVISION_COST);
}

/* product = base + hessian x; `base` may be NULL. */
static void multiply(vec *product, const vec *base, vtm_qp *qp, const vec *x)
{
    int n = qp->n;
    for (int i = 0; i < n; i++)
        product[i] = base ? base[i] : v_zero();
    for (int i = 0; i < n; i++) {
        if (!vtm_all_zero(x[i])) {
            add_multiple(product, x[i], qp->hessian + (size_t)i * n, 0, n);
            qp->cost += 2 * n;
        }
    }
}

void vtm_qp_descend(vec *point, vec *slope, vtm_qp *qp, int sweeps)
{
    int n = qp->n;
    multiply(slope, qp->gradient, qp, point);
    for (int sweep = 0; sweep < sweeps; sweep++) {
        for (int i = 0; i < n; i++) {
            const vec *row = qp->hessian + (size_t)i * n;
            vec best = vtm_parabola_minimizer(0.5 * row[i], slope[i] - row[i] * point[i]);
            add_multiple(slope, best - point[i], row, 0, n);
            point[i] = best;
        }
    }
    qp->cost += sweeps * n * (2.0 * n + 2 * DIVISION_COST);
}

typedef struct search {
    vtm_qp *qp;
    vec *point, *slope, *direction, *change, *tolerance;
    vec *is_free; /* 1 or 0 */
    vec *factor;
} search;

static vmask at_bound(vec x)
{
    return v_ge(v_abs(x), v_set(1));
}

/* Frees the variables inside the box, and in the `releasing` lanes those that their bound holds back from descent.
 * Returns the lanes that are not yet optimal; in a `solved` one, only the bounds can be at fault. */
static vmask choose_face(search *s, vmask releasing, vmask solved)
{
    vmask unfinished = m_none();
    for (int i = 0; i < s->qp->n; i++) {
        vmask inside = m_not(at_bound(s->point[i]));
        vmask held = m_andnot(v_gt(s->point[i] * s->slope[i], s->tolerance[i]), inside);
        vmask sloping = m_and(inside, v_gt(v_abs(s->slope[i]), s->tolerance[i]));
        unfinished = m_or(unfinished, m_or(held, m_andnot(sloping, solved)));
        s->is_free[i] = v_select(m_or(inside, m_and(held, releasing)), v_set(1), v_zero());
    }
    return unfinished;
}

static void find_direction(search *s, vmask lanes)
{
    int n = s->qp->n;
    for (int i = 0; i < n; i++)
        s->is_free[i] = v_select(lanes, s->is_free[i], v_zero());
    for (int i = 0; i < n; i++) {
        const vec *from = s->qp->hessian + (size_t)i * n;
        vec *to = s->factor + (size_t)i * n;
        to[i] = from[i];
        for (int j = i + 1; j < n; j++)
            to[j] = from[j] * s->is_free[i] * s->is_free[j];
        s->direction[i] = -s->slope[i] * s->is_free[i];
    }
    s->qp->cost += 1.5 * n * n;
    factorize(s->factor, s->qp, NULL);
    solve(s->direction, s->factor, s->qp);
}

/* Stops the variables that would leave the box, and returns the lanes that had one. `room` receives the longest step
 * that each variable can take, and `reach` the least of them. */
static vmask project_direction(search *s, vec *room, vec *reach)
{
    vmask stopped = m_none();
    *reach = v_set(INFINITY);
    for (int i = 0; i < s->qp->n; i++) {
        vmask leaves = m_and(at_bound(s->point[i]), v_gt(s->point[i] * s->direction[i], v_zero()));
        stopped = m_or(stopped, leaves);
        s->direction[i] = v_select(leaves, v_zero(), s->direction[i]);
        room[i] = v_abs((v_copysign(v_set(1), s->direction[i]) - s->point[i]) / s->direction[i]);
        *reach = v_min(room[i], *reach);
    }
    s->qp->cost += s->qp->n * (DIVISION_COST + 20.0);
    return stopped;
}

/* Goes down the projected path to its first minimum. Returns the lanes that met no bound, and so solved their face. */
static vmask follow_direction(search *s, vmask moving)
{
    int n = s->qp->n;
    vec *room = s->is_free;
    vmask bent = m_none();
    for (int piece = 0; piece <= n && m_any(moving); piece++) {
        vec reach, descent = v_zero(), curvature = v_zero();
        bent = m_or(bent, m_and(moving, project_direction(s, room, &reach)));
        multiply(s->change, NULL, s->qp, s->direction);
        for (int i = 0; i < n; i++) {
            descent = v_muladd(-s->slope[i], s->direction[i], descent);
            curvature = v_muladd(s->change[i], s->direction[i], curvature);
        }
        moving = m_and(moving, v_gt(descent, v_zero()));
        vec best = v_select(bent, descent / v_max(curvature, v_zero()), v_set(1));
        vec step = v_select(moving, v_min(best, reach), v_zero());
        for (int i = 0; i < n; i++) {
            vec moved = v_select(v_le(room[i], step), v_sign(s->direction[i]),
                                 v_clamp(v_muladd(step, s->direction[i], s->point[i]), -1, 1));
            s->point[i] = v_select(moving, v_nan_to_zero(moved), s->point[i]);
            s->slope[i] = v_muladd(step, s->change[i], s->slope[i]);
        }
        moving = m_and(moving, v_lt(reach, best));
        bent = m_or(bent, moving);
    }
    return m_not(bent);
}

/* Bounds are released only from the minimum of a face. Those minima fall, so no face comes twice. */
static void search_faces(vec *point, vtm_qp *qp, vmask lanes)
{
    size_t n = (size_t)qp->n;
    vec *work = qp->work;
    search s = {qp, point, work, work + n, work + 2 * n, work + 3 * n, work + 4 * n, work + 5 * n};
    for (size_t i = 0; i < n; i++)
        s.tolerance[i] = 0x1p-51 * (v_abs(qp->gradient[i]) + vtm_magnitude(qp->hessian + i * n, 0, qp->n));
    vtm_qp_descend(point, s.slope, qp, 2);
    vmask releasing = m_full(), solved = m_none();
    for (int round = 0; round < 10 + 4 * qp->n; round++) {
        lanes = m_and(lanes, choose_face(&s, releasing, solved));
        if (!m_any(lanes))
            return;
        find_direction(&s, lanes);
        releasing = solved = follow_direction(&s, lanes);
        multiply(s.slope, qp->gradient, qp, point);
    }
}

void vtm_qp_minimize(vec *point, vtm_qp *qp, vmask wanted)
{
    vmask inside = m_full();
    for (int i = 0; i < qp->n; i++)
        point[i] = -qp->gradient[i];
    solve(point, qp->factor, qp);
    for (int i = 0; i < qp->n; i++) {
        inside = m_and(inside, v_le(v_abs(point[i]), v_set(1)));
        point[i] = v_clamp(v_nan_to_zero(point[i]), -1, 1);
    }
    if (m_any(m_andnot(wanted, inside)))
        search_faces(point, qp, m_andnot(wanted, inside));
}
