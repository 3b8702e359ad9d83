/* A primal active-set method in each lane, with a search along the projected Newton direction. */
#include "tm/bound_qp_parts.h"

/* Most problems need one or two faces. One that needs more than this may need hundreds. */
enum { MAX_FACES = 8 };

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
        for (int j = i + 1, end = vtm_band_end(s->qp, i); j < end; j++)
            to[j] = from[j] * s->is_free[i] * s->is_free[j];
        s->direction[i] = -s->slope[i] * s->is_free[i];
    }
    s->qp->cost += 2.0 * n * (s->qp->band + 1);
    vtm_qp_factorize(s->factor, s->qp, NULL);
    vtm_qp_solve(s->direction, s->factor, s->qp);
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
    s->qp->cost += s->qp->n * (VTM_DIVISION_COST + 20.0);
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
        vtm_qp_multiply(s->change, NULL, s->qp, s->direction);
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
    for (int i = 0; i < qp->n; i++)
        s.tolerance[i] = 0x1p-51 * (v_abs(qp->gradient[i]) +
                                    vtm_magnitude(qp->hessian + i * n, vtm_band_first(qp, i), vtm_band_end(qp, i)));
    vtm_qp_descend(point, s.slope, qp, 2);
    vmask releasing = m_full(), solved = m_none();
    for (int round = 0;; round++) {
        lanes = m_and(lanes, choose_face(&s, releasing, solved));
        if (!m_any(lanes))
            return;
        if (round == MAX_FACES)
            break;
        find_direction(&s, lanes);
        releasing = solved = follow_direction(&s, lanes);
        vtm_qp_multiply(s.slope, qp->gradient, qp, point);
    }
    vtm_qp_interior(point, qp, lanes, vtm_magnitude(s.tolerance, 0, qp->n));
}

void vtm_qp_minimize(vec *point, vtm_qp *qp, vmask wanted)
{
    vmask inside = m_full();
    for (int i = 0; i < qp->n; i++)
        point[i] = -qp->gradient[i];
    vtm_qp_solve(point, qp->factor, qp);
    for (int i = 0; i < qp->n; i++) {
        inside = m_and(inside, v_le(v_abs(point[i]), v_set(1)));
        point[i] = v_clamp(v_nan_to_zero(point[i]), -1, 1);
    }
    if (m_any(m_andnot(wanted, inside)))
        search_faces(point, qp, m_andnot(wanted, inside));
}
