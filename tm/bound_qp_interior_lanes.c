/* Mehrotra's predictor and corrector on the unit box. Its number of steps hardly depends on the conditioning, or on
 * how many bounds are active. */
#include "tm/bound_qp_parts.h"

enum { MAX_STEPS = 40 };

/* Side 0 is the lower bound and side 1 the upper. Distances are kept apart from the point, for their precision. */
typedef struct path {
    vtm_qp *qp;
    vec *point, *slope, *direction;
    vec *distances[2], *multipliers[2], *pulls[2]; /* a pull is the multiplier that the step aims at */
    vec *factor;
} path;

static vec distance_change(const path *p, int side, int i)
{
    return side ? -p->direction[i] : p->direction[i];
}

static vec multiplier_change(const path *p, int side, int i)
{
    return p->pulls[side][i] - p->multipliers[side][i] * (1 + distance_change(p, side, i) / p->distances[side][i]);
}

/* How far the tangent plane at the point falls on the box: what the bound will lose. */
static vec tangent_drop(path *p, const vec *point)
{
    vec drop = v_zero();
    vtm_qp_multiply(p->slope, p->qp->gradient, p->qp, point);
    for (int i = 0; i < p->qp->n; i++)
        drop += v_muladd(p->slope[i], point[i], v_abs(p->slope[i]));
    return drop;
}

/* The mean product of distance and multiplier. */
static vec complementarity(const path *p, vec step, bool stepped)
{
    vec sum = v_zero();
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < p->qp->n; i++) {
            vec distance = p->distances[side][i], multiplier = p->multipliers[side][i];
            if (stepped) {
                distance += step * distance_change(p, side, i);
                multiplier += step * multiplier_change(p, side, i);
            }
            sum = v_muladd(distance, multiplier, sum);
        }
    }
    return sum / (2.0 * p->qp->n);
}

static void factorize(path *p)
{
    size_t n = (size_t)p->qp->n;
    for (int i = 0; i < p->qp->n; i++) {
        for (int j = i, end = vtm_band_end(p->qp, i); j < end; j++)
            p->factor[i * n + j] = p->qp->hessian[i * n + j];
        for (int side = 0; side < 2; side++) {
            p->factor[i * n + i] += p->multipliers[side][i] / p->distances[side][i];
            p->pulls[side][i] = v_zero();
        }
    }
    vtm_qp_factorize(p->factor, p->qp, NULL);
}

/* Finds Newton's direction for the pulls, and returns a step that keeps distances and multipliers positive. */
static vec aim(path *p)
{
    for (int i = 0; i < p->qp->n; i++)
        p->direction[i] = p->pulls[0][i] - p->pulls[1][i] - p->slope[i];
    vtm_qp_solve(p->direction, p->factor, p->qp);
    vec fastest = v_zero();
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < p->qp->n; i++) {
            fastest = v_max(-distance_change(p, side, i) / p->distances[side][i], fastest);
            fastest = v_max(-multiplier_change(p, side, i) / p->multipliers[side][i], fastest);
        }
    }
    return v_min(0.995 / fastest, v_set(1));
}

static void advance(path *p)
{
    factorize(p);
    vec now = complementarity(p, v_zero(), false), ratio = complementarity(p, aim(p), true) / now;
    vec target = now * ratio * ratio * ratio;
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < p->qp->n; i++)
            p->pulls[side][i] =
                (target - distance_change(p, side, i) * multiplier_change(p, side, i)) / p->distances[side][i];
    vec step = aim(p);
    for (int i = 0; i < p->qp->n; i++) {
        for (int side = 0; side < 2; side++) {
            p->multipliers[side][i] += step * multiplier_change(p, side, i);
            p->distances[side][i] += step * distance_change(p, side, i);
        }
        p->point[i] = v_clamp(v_muladd(step, p->direction[i], p->point[i]), -1, 1);
    }
    p->qp->cost += 22.0 * VTM_DIVISION_COST * p->qp->n;
}

void vtm_qp_interior(vec *point, vtm_qp *qp, vmask lanes, vec tolerance)
{
    size_t n = (size_t)qp->n;
    vec *w = qp->work;
    path p = {qp,       w, w + n, w + 2 * n, {w + 3 * n, w + 4 * n}, {w + 5 * n, w + 6 * n}, {w + 7 * n, w + 8 * n},
              w + 9 * n};
    vec best = tangent_drop(&p, point), margin = vtm_magnitude(qp->gradient, 0, qp->n) / (double)n;
    for (size_t i = 0; i < n; i++) {
        p.point[i] = v_zero();
        p.slope[i] = qp->gradient[i];
        p.distances[0][i] = p.distances[1][i] = v_set(1);
        p.multipliers[0][i] = margin + v_max(qp->gradient[i], v_zero());
        p.multipliers[1][i] = margin + v_max(-qp->gradient[i], v_zero());
    }
    for (int step = 0; step < MAX_STEPS && m_any(lanes); step++) {
        advance(&p);
        vec drop = tangent_drop(&p, p.point);
        vmask better = m_and(lanes, v_lt(drop, best));
        for (size_t i = 0; i < n; i++)
            point[i] = v_select(better, p.point[i], point[i]);
        best = v_select(better, drop, best);
        lanes = m_and(lanes, v_gt(drop, tolerance));
    }
}
