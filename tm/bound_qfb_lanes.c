/* The quadratic fast bounder and quadratic pruning (the lemmas of those names in docs/proofs/bounders.md).
 *
 * Q = the sum of D_k (L_k . t - z_k)^2 / 2 is nonnegative whatever L, z and D >= 0 are, so these are guesses. What is
 * left of the polynomial after taking Q away is bounded with all its rounding errors. */
#include "tm/bound_parts.h"
#include "tm/bound_qp.h"

/* A second pass is made if it could close this part of the gap to the cutoff. */
#define WORTHWHILE_GAIN 0.25

typedef struct qfb {
    vtm_bounder *bounder;
    const vtm *model;
    int n;
    vtm_qp qp;
    vec *squares, *slopes; /* of the leftover */
    vec *absorbed;         /* the terms above degree 2 are at least minus the sum of absorbed[v] t_v^2 */
    vec *point, *offsets;  /* Q's minimizer, and z */
    vec *spans;            /* |L_k|_1 + |z_k| */
    vec *row;
} qfb;

static bool has_matrices(const tmgo_tm_support *support)
{
    return support->cross_count > 0 && support->variable_count <= TMGO_TM_QFB_MAX_VARIABLES;
}

static qfb lay_out(vtm_bounder *bounder)
{
    int count = bounder->model.support->variable_count;
    size_t n = (size_t)count;
    vec *work = bounder->work + n, *matrices = work + 7 * n;
    vtm_qp qp = {.n = count, .band = bounder->model.support->band, .gradient = bounder->model.coefficients + 1};
    if (has_matrices(bounder->model.support)) {
        qp.hessian = matrices;
        qp.factor = matrices + n * n;
        qp.work = matrices + 2 * n * n;
    }
    return (qfb){bounder,      &bounder->model, count,        qp,           work,        work + n,
                 work + 2 * n, work + 3 * n,    work + 4 * n, work + 5 * n, work + 6 * n};
}

/* Each entry off the diagonal is a coefficient, exactly. Returns the sum of their magnitudes. */
static vec load_hessian(qfb *q)
{
    const tmgo_tm_support *support = q->model->support;
    size_t n = (size_t)q->n;
    vec *hessian = q->qp.hessian, magnitude = v_zero();
    for (int v = 0; v < q->n; v++) {
        int first = vtm_band_first(&q->qp, v);
        vtm_clear(hessian + v * n + first, vtm_band_end(&q->qp, v) - first);
        hessian[v * n + v] = 2 * vtm_square_coefficient(q->model, v);
    }
    for (int k = 0; k < support->cross_count; k++) {
        int monomial = support->others[k];
        int i = support->terms[monomial].parent - 1, j = support->terms[monomial].variable;
        hessian[i * n + j] = hessian[j * n + i] = q->model->coefficients[monomial];
        magnitude += v_abs(q->model->coefficients[monomial]);
    }
    q->qp.cost += (double)n * (support->band + 4) + 4.0 * support->cross_count;
    return magnitude;
}

/* On the unit box |t^e| <= the sum of (e_v / |e|) t_v^2, by the inequality of the means. */
static void absorb_higher_terms(qfb *q)
{
    const tmgo_tm_support *support = q->model->support;
    int first = tmgo_tm_support_up_to(support, 2);
    for (int v = 0; v < q->n; v++) {
        vec sum = v_zero();
        for (int i = support->link_start[v]; i < support->link_start[v + 1]; i++) {
            const tmgo_tm_link *link = &support->links[i];
            vec coefficient = q->model->coefficients[link->monomial];
            if (link->monomial >= first)
                sum =
                    v_muladd(link->even ? v_max(v_zero(), -coefficient) : v_abs(coefficient), v_set(link->share), sum);
        }
        q->absorbed[v] = vtm_cover(sum, support->count + 2);
    }
    q->qp.cost += 3.0 * support->link_start[q->n];
}

/* Takes square k of Q from the leftover, whose t_i t_j are in the hessian's upper triangle. Returns its constant. */
static vec subtract_square(qfb *q, int k)
{
    const vec *row = q->qp.factor + (size_t)k * q->n;
    int end = vtm_row_end(&q->qp, row, k);
    vec z = q->point[k];
    for (int i = k + 1; i < end; i++)
        z = v_muladd(row[i], q->point[i], z);
    q->offsets[k] = z;
    q->spans[k] = 1 + v_abs(z) + vtm_magnitude(row, k + 1, end);
    for (int i = k; i < end; i++) {
        vec entry = i == k ? v_set(1) : row[i], weighted = row[k] * entry;
        if (vtm_all_zero(entry))
            continue;
        vec *restrict cross = q->qp.hessian + (size_t)i * q->n;
        q->squares[i] = v_muladd(-0.5 * weighted, entry, q->squares[i]);
        q->slopes[i] = v_muladd(weighted, z, q->slopes[i]);
        for (int j = i + 1; j < end; j++)
            cross[j] = v_muladd(-weighted, row[j], cross[j]);
        q->qp.cost += 10 + 2 * (end - i);
    }
    return 0.5 * (row[k] * z) * z;
}

/* Leaves the parabolas of the quadratic part less Q, and returns a lower bound of the rest of that difference. */
static vec subtract_quadratic(qfb *q)
{
    vec magnitude = load_hessian(q), constant = v_zero(), spans = v_zero(), cross = v_zero();
    for (int v = 0; v < q->n; v++) {
        q->squares[v] = vtm_square_coefficient(q->model, v);
        q->slopes[v] = q->model->coefficients[1 + v];
        magnitude += v_abs(q->squares[v]) + v_abs(q->slopes[v]);
    }
    for (int k = 0; k < q->n; k++) {
        constant += subtract_square(q, k);
        magnitude = v_muladd(0.5 * q->qp.factor[(size_t)k * q->n + k] * q->spans[k], q->spans[k], magnitude);
        spans += q->spans[k];
        cross += vtm_magnitude(q->qp.hessian + (size_t)k * q->n, k + 1, vtm_band_end(&q->qp, k));
    }
    vec error = v_muladd(spans, v_set(VTM_UNDERFLOW), vtm_rounding_error(magnitude, q->n + 3));
    vec loss = v_add_up(constant, vtm_cover_sum(cross + error, 2 * q->n + 2));
    return v_select(v_lt(magnitude, v_set(0x1p1020)), -loss, v_set(-INFINITY));
}

/* Where Q <= level. With y solving L y = e_v, t_v is y . z plus the sum of y_k (L_k . t - z_k), up to rounding. */
static vinterval ellipsoid_side(qfb *q, int v, vec level, const vec *inverse_pivots)
{
    vec *y = q->row, centre = v_zero(), variance = v_zero(), magnitude = v_zero();
    vtm_clear(y + v, q->n - v);
    y[v] = v_set(1);
    for (int k = v; k < q->n; k++) {
        const vec *row = q->qp.factor + (size_t)k * q->n;
        vec entry = y[k], size = v_abs(entry);
        for (int j = k + 1, end = vtm_band_end(&q->qp, k); j < end; j++)
            y[j] = v_muladd(-entry, row[j], y[j]);
        centre = v_muladd(entry, q->offsets[k], centre);
        variance = v_muladd_up(v_mul_up(size, inverse_pivots[k]), size, variance);
        magnitude = v_muladd(size, q->spans[k], magnitude);
    }
    q->qp.cost += 50 + (q->n - v) * (fmin(q->n - v, 2 * q->qp.band) + 10);
    vec half_width = v_sqrt_up(v_mul_up(v_add_up(level, level), variance));
    vinterval side = vtm_widen(vi_point(centre), v_add_up(half_width, vtm_rounding_error(magnitude, q->n + 1)));
    return vi_select(v_lt(magnitude, v_set(0x1p1020)), side, vi_entire());
}

static void prune(qfb *q, vec level)
{
    vmask open = m_and(vtm_undecided(q->bounder), v_isfinite(level));
    if (!m_any(open))
        return;
    vec *inverse_pivots = q->squares;
    for (int k = 0; k < q->n; k++)
        inverse_pivots[k] = v_div_up(v_set(1), q->qp.factor[(size_t)k * q->n + k]);
    for (int v = 0; v < q->n; v++) {
        /* The half width is at least the root of 2 level / D_v, and cuts nothing if it reaches the far face. */
        vec far = 1 + v_abs(q->point[v]);
        if (m_any(m_and(open, v_lt(2 * level * inverse_pivots[v], far * far))))
            vtm_narrow(q->bounder, v, ellipsoid_side(q, v, level, inverse_pivots), open);
    }
}

/* Bounds and prunes with the Q that comes from the loaded hessian. */
static void run_pass(qfb *q, vmask lanes, bool absorbing)
{
    vtm_qp_convexify(&q->qp);
    vtm_qp_minimize(q->point, &q->qp, lanes);
    vec rest = subtract_quadratic(q);
    if (absorbing)
        for (int v = 0; v < q->n; v++)
            q->squares[v] = v_sub_down(q->squares[v], q->absorbed[v]);
    else
        rest = v_add_down(rest, vtm_others_range(q->model, q->model->support->cross_count).lo);
    vtm_minorant minorant = {q->squares, q->slopes, v_add_down(rest, vtm_least_offset(q->model))};
    vec minimum = vtm_minorant_minimum(q->bounder, &minorant);
    vtm_minorant_apply(q->bounder, &minorant, minimum);
    prune(q, v_sub_up(q->bounder->cutoff, minimum));
}

/* The lanes where a second pass could gain enough: it cannot beat the value of its minorant at `point`, where the
 * quadratic part has the gradient `slopes`. */
static vmask may_gain(const qfb *q)
{
    vec value = vtm_least_offset(q->model), noise = v_abs(value);
    for (int v = 0; v < q->n; v++) {
        vec t = q->point[v];
        value += t * (0.5 * (q->slopes[v] + q->qp.gradient[v]) - q->absorbed[v] * t);
        noise += v_abs(q->qp.gradient[v]) + v_abs(vtm_square_coefficient(q->model, v));
    }
    vec gain = value - q->bounder->lower, gap = q->bounder->cutoff - q->bounder->lower;
    vec needed = v_select(v_isfinite(gap), WORTHWHILE_GAIN * gap, v_zero());
    return m_and(vtm_undecided(q->bounder), v_gt(gain, v_max(needed, q->n * q->n * 0x1p-48 * noise)));
}

/* The second pass takes the higher terms from the diagonal, where they cost nothing near the centre. And it adds each
 * active bound's multiplier there, which costs nothing on that face and may make the matrix definite. */
static void run_second_pass(qfb *q, vmask lanes)
{
    size_t stride = (size_t)q->n + 1;
    for (int v = 0; v < q->n; v++)
        q->qp.hessian[v * stride] -= 2 * q->absorbed[v];
    vtm_qp_descend(q->point, q->slopes, &q->qp, 2);
    for (int v = 0; v < q->n; v++) {
        vec multiplier = v_max(-q->point[v] * q->slopes[v], v_zero());
        q->qp.hessian[v * stride] += v_select(v_ge(v_abs(q->point[v]), v_set(1)), multiplier, v_zero());
    }
    run_pass(q, lanes, true);
}

/* Without a matrix the parabolas are Q already. */
static void run_separable(qfb *q, vmask lanes)
{
    const vtm *model = q->model;
    vec cross = v_zero();
    for (int k = 0; k < model->support->cross_count; k++)
        cross = v_add_up(cross, v_abs(model->coefficients[model->support->others[k]]));
    absorb_higher_terms(q);
    for (int v = 0; v < q->n; v++) {
        vec square = vtm_square_coefficient(model, v);
        q->squares[v] = v_sub_down(square, q->absorbed[v]);
        vtm_suggest(q->bounder, v, vtm_parabola_minimizer(square, q->qp.gradient[v]), lanes);
    }
    vtm_minorant minorant = {q->squares, q->qp.gradient, v_sub_down(vtm_least_offset(model), cross)};
    vtm_minorant_apply(q->bounder, &minorant, vtm_minorant_minimum(q->bounder, &minorant));
}

static void run_coupled(qfb *q, vmask lanes)
{
    load_hessian(q);
    run_pass(q, lanes, false);
    load_hessian(q);
    vtm_qp_descend(q->point, q->slopes, &q->qp, 1);
    for (int v = 0; v < q->n; v++)
        vtm_suggest(q->bounder, v, q->point[v], lanes);
    if (!m_any(vtm_undecided(q->bounder)))
        return;
    absorb_higher_terms(q);
    vmask promising = may_gain(q);
    if (m_any(promising))
        run_second_pass(q, promising);
}

void vtm_qfb(vtm_bounder *bounder)
{
    vmask lanes = vtm_undecided(bounder);
    if (!m_any(lanes))
        return;
    vtm_reexpand_if_narrowed(bounder, lanes);
    qfb q = lay_out(bounder);
    if (has_matrices(q.model->support))
        run_coupled(&q, lanes);
    else
        run_separable(&q, lanes);
    bounder->cost += q.qp.cost;
}

void vtm_guess(vtm_bounder *bounder)
{
    qfb q = lay_out(bounder);
    if (has_matrices(q.model->support)) {
        load_hessian(&q);
        vtm_qp_convexify(&q.qp);
        vtm_qp_minimize(q.point, &q.qp, m_full());
    } else {
        for (int v = 0; v < q.n; v++)
            q.point[v] = vtm_parabola_minimizer(vtm_square_coefficient(q.model, v), q.qp.gradient[v]);
    }
    for (int v = 0; v < q.n; v++)
        vtm_suggest(bounder, v, q.point[v], m_full());
    bounder->cost += q.qp.cost;
}
