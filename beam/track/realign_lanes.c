/* QR preconditioning of the variables (lemma "realignment"). A map that shears turns the columns of the linear part
 * towards one direction, and shrink wrapping then loses a factor of their skew. */
#include "beam/track/piece.h"

/* The largest ratio of a column's part along the earlier columns to its part across them, for shrink wrapping. */
static const double MOST_SKEW = 8;
/* Realigning may lengthen the sides by the first share, plus the spread's share of them times the weight. A spread
 * that is left in the frame grows exponentially, so it pays to act while it is small. */
static const double FREE_GROWTH = 1.0 / 64, SPREAD_WEIGHT = 1024;

/* linear part . permutation = q . upper */
typedef struct factors {
    vmatrix q, upper, permutation;
} factors;

static void factor_linear_part(factors *linear, vec *inverse, const vpiece *piece)
{
    int n = piece->dimension;
    const tmgo_tm_space *space = piece->polynomials->space;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            linear->upper[i * n + j] = piece->polynomials[i].coefficients[tmgo_space_raise(space, 0, j)];
    vmatrix_qr(linear->q, linear->upper, linear->permutation, n);
    vmatrix left, right;
    vmatrix_invert_upper(right, linear->upper, n);
    vmatrix_multiply(left, linear->permutation, right, n);
    vmatrix_transpose(right, linear->q, n);
    vmatrix_multiply(inverse, left, right, n);
}

static vmask is_upright(const factors *linear, int n)
{
    vmask upright = m_full();
    for (int j = 0; j < n; j++) {
        vec along = v_zero();
        for (int i = 0; i < j; i++)
            along += v_abs(linear->upper[i * n + j]);
        upright = m_and(upright, v_lt(along, MOST_SKEW * v_abs(linear->upper[j * n + j])));
    }
    return upright;
}

static vmask realigning_pays(const factors *linear, const vpiece *piece)
{
    int n = piece->dimension;
    vmatrix transposed, turned;
    vmatrix_transpose(transposed, linear->q, n);
    vmatrix_multiply(turned, transposed, piece->frame, n);
    vec growth = v_zero(), spread_share = v_zero();
    for (int i = 0; i < n; i++) {
        vec side = v_abs(linear->upper[i * n + i]), added = v_zero(), spread = v_zero();
        for (int j = 0; j < n; j++)
            spread += v_abs(turned[i * n + j]) * piece->spread[j];
        for (int j = i + 1; j < n; j++)
            added += v_abs(linear->upper[i * n + j]);
        growth += added / side;
        spread_share += spread / side;
    }
    return v_lt(growth, FREE_GROWTH + SPREAD_WEIGHT * spread_share);
}

/* Finds `change` with orthogonal columns in linear part . change. Returns the lanes where change . unit box is proved
 * to hold the unit box. */
static vmask find_change(vec *change, const factors *linear, int n)
{
    vmatrix shear, unshear, transposed, inverse;
    vec ones[TMGO_TRACK_DIMENSION], reach[TMGO_TRACK_DIMENSION];
    for (int i = 0; i < n; i++) {
        vec length = v_zero();
        for (int j = 0; j < n; j++)
            length += v_abs(linear->upper[i * n + j]);
        for (int j = 0; j < n; j++)
            shear[i * n + j] = linear->upper[i * n + j] / (length * (1 + 0x1p-40));
        ones[i] = v_set(1);
        reach[i] = v_zero();
    }
    vmatrix_invert_upper(unshear, shear, n);
    vmatrix_multiply(change, linear->permutation, unshear, n);
    vmatrix_transpose(transposed, linear->permutation, n);
    vmatrix_multiply(inverse, shear, transposed, n);
    vmatrix_add_reach(reach, inverse, ones, n);
    vmatrix_correct_bound(reach, inverse, change, n);
    vmask covers = m_full();
    for (int i = 0; i < n; i++)
        covers = m_and(covers, v_le(reach[i], v_set(1)));
    return covers;
}

static void substitute(vpiece *piece, vmask lanes, const vec *change, vpiece_scratch *scratch)
{
    int n = piece->dimension;
    for (int i = 0; i < n; i++) {
        vdense *inner = &scratch->inner[i];
        vdense_set_constant(inner, vi_point(v_zero()));
        for (int j = 0; j < n; j++)
            inner->coefficients[tmgo_space_raise(inner->space, 0, j)] = v_select(lanes, change[i * n + j], v_zero());
        vdense_set_remainder(inner, vi_point(v_zero()));
    }
    vdense_compose(scratch->changed, piece->polynomials, n, scratch->inner, scratch->composer);
    vpiece_take(piece, lanes, scratch->changed);
}

vmask vpiece_realign(vpiece *piece, vec *inverse, vpiece_scratch *scratch)
{
    int n = piece->dimension;
    factors linear;
    factor_linear_part(&linear, inverse, piece);
    vmask upright = is_upright(&linear, n);
    if (m_all(upright))
        return upright;
    vmatrix change;
    vmask lanes = m_andnot(realigning_pays(&linear, piece), upright);
    if (m_any(lanes))
        lanes = m_and(lanes, find_change(change, &linear, n));
    if (!m_any(lanes))
        return upright;
    substitute(piece, lanes, change, scratch);
    factor_linear_part(&linear, inverse, piece);
    return is_upright(&linear, n);
}
