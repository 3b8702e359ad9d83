/* Theorem "shrink wrapping". With N near the inverse of the linear part, G(t) = N P(t) - t, H a bound on |G'| over a
 * box that holds |t| <= 1 + d, and need >= |N frame| spread: if need + H d < d, then P maps |t| <= 1 + d onto a
 * superset of the piece. */
#include "beam/track/piece.h"

enum { ITERATIONS = 12 };

/* How much farther than twice the need a stretch may go, and the margin that lets the iteration settle. */
static const double ROOM = 1.0 / 16, INFLATION = 1 + 1.0 / 64;
/* Exceeds all the underflow in a sum over the terms, and is too large to make later arithmetic slow. */
static const double UNDERFLOW_ALLOWANCE = 0x1p-960;

/* The monomials at a point of entries 1 or more. That of degree k is rounded fewer than k times. */
static void find_powers(vec *powers, const tmgo_tm_space *space, const vec *point)
{
    powers[0] = v_set(1);
    for (int term = 0; term < space->terms; term++) {
        if (space->degree[term] == space->order)
            continue;
        for (int j = space->variables - 1; j >= 0; j--) {
            powers[tmgo_space_raise(space, term, j)] = powers[term] * point[j];
            if (tmgo_space_exponents(space, term)[j] > 0)
                break;
        }
    }
}

/* Bounds the coefficient of one term in component i of G, but for the rounding of the last sum. A sum of n + 1 terms
 * is off by less than (n + 1) 2^-52 of their magnitudes. */
static vec coefficient_size(const vpiece *piece, const vec *inverse, int i, int term, double identity)
{
    int n = piece->dimension;
    vec sum = v_set(-identity), size = v_set(identity);
    for (int k = 0; k < n; k++) {
        vec product = inverse[i * n + k] * piece->polynomials[k].coefficients[term];
        sum += product;
        size += v_abs(product);
    }
    return v_abs(sum) + (size * ((n + 1) * 0x1p-52) + UNDERFLOW_ALLOWANCE);
}

/* On |t| <= reach, the derivative of t^a by t_j is at most a_j reach^a / reach_j. */
static void bound_slopes(vec *slopes, const vpiece *piece, const vec *inverse, const vec *reach, vec *powers)
{
    int n = piece->dimension;
    const tmgo_tm_space *space = piece->polynomials->space;
    find_powers(powers, space, reach);
    for (int k = 0; k < n * n; k++)
        slopes[k] = v_zero();
    for (int term = 1; term < space->terms; term++) {
        const uint8_t *exponents = tmgo_space_exponents(space, term);
        for (int i = 0; i < n; i++) {
            double identity = space->degree[term] == 1 && exponents[i] == 1;
            vec size = coefficient_size(piece, inverse, i, term, identity) * powers[term];
            for (int j = 0; j < n; j++)
                slopes[i * n + j] = v_muladd(size, v_set(exponents[j]), slopes[i * n + j]);
        }
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            slopes[i * n + j] = v_div_up(v_mul_up(slopes[i * n + j], v_set(space->sum_slack)), reach[j]);
}

/* Looks for a stretch with need + slopes stretch < stretch <= most, and returns those of `lanes` that have one. */
static vmask find_stretch(vec *stretch, vmask lanes, const vec *need, const vec *slopes, const vec *most, int n)
{
    vmask proved = m_none();
    vec image[TMGO_TRACK_DIMENSION];
    for (int i = 0; i < n; i++)
        stretch[i] = image[i] = need[i];
    for (int iteration = 0; iteration < ITERATIONS && m_any(m_andnot(lanes, proved)); iteration++) {
        for (int i = 0; i < n; i++) {
            stretch[i] = v_select(proved, stretch[i], image[i] * INFLATION + 0x1p-60);
            lanes = m_and(lanes, v_le(stretch[i], most[i]));
            image[i] = need[i];
        }
        vmatrix_add_reach(image, slopes, stretch, n);
        proved = lanes;
        for (int i = 0; i < n; i++)
            proved = m_and(proved, v_lt(image[i], stretch[i]));
    }
    return proved;
}

/* P(t) becomes P(scale t). The constant is untouched, and each other coefficient is rounded at most `order` times. */
static void scale_variables(vpiece *piece, vmask lanes, const vec *scale, vec *powers)
{
    const tmgo_tm_space *space = piece->polynomials->space;
    find_powers(powers, space, scale);
    for (int i = 0; i < piece->dimension; i++) {
        vdense *polynomial = &piece->polynomials[i];
        vec size = v_zero();
        for (int term = 1; term < space->terms; term++) {
            polynomial->coefficients[term] *= powers[term];
            size = v_muladd(v_abs(polynomial->coefficients[term]), v_set(space->degree[term]), size);
        }
        vec error = v_muladd_up(size, v_set(0x1.00001p-53 * space->sum_slack), v_set(UNDERFLOW_ALLOWANCE));
        error = v_select(lanes, error, v_zero());
        polynomial->remainder = vi_make(-error, error);
    }
}

/* A stretch multiplies no coefficient by more than the largest power, which is that of one variable. */
static vmask cannot_overflow(const vpiece *piece, const vec *powers)
{
    const tmgo_tm_space *space = piece->polynomials->space;
    vec largest = v_zero(), size = v_zero();
    for (int term = space->degree_start[space->order]; term < space->terms; term++)
        largest += powers[space->graded[term]];
    for (int i = 0; i < piece->dimension; i++)
        size += vi_width_up(piece->polynomials[i].range);
    return v_lt(size * largest, v_set(0x1p1000));
}

vmask vpiece_shrink_wrap(vpiece *piece, vmask lanes, const vec *inverse, vpiece_scratch *scratch)
{
    int n = piece->dimension;
    vec need[TMGO_TRACK_DIMENSION], most[TMGO_TRACK_DIMENSION], reach[TMGO_TRACK_DIMENSION];
    vec stretch[TMGO_TRACK_DIMENSION];
    vmatrix sizes, slopes;
    vmatrix_bound_product(sizes, inverse, piece->frame, n);
    for (int i = 0; i < n; i++)
        need[i] = v_zero();
    vmatrix_add_reach(need, sizes, piece->spread, n);
    for (int i = 0; i < n; i++) {
        most[i] = 2 * need[i] + ROOM;
        reach[i] = v_add_up(v_set(1), most[i]);
    }
    bound_slopes(slopes, piece, inverse, reach, scratch->powers);
    lanes = find_stretch(stretch, m_and(lanes, cannot_overflow(piece, scratch->powers)), need, slopes, most, n);
    if (!m_any(lanes))
        return lanes;
    for (int i = 0; i < n; i++) {
        reach[i] = v_select(lanes, v_add_up(v_set(1), stretch[i]), v_set(1));
        piece->spread[i] = v_select(lanes, v_zero(), piece->spread[i]);
    }
    scale_variables(piece, lanes, reach, scratch->powers);
    vpiece_absorb_remainders(piece);
    return lanes;
}
