#include "go/integral/cut.h"

#include "interval/arithmetic.h"

/* A piece whose integral is still unbounded at this scale, or beyond its inverse, is taken to hold a singularity. */
static const double SINGULAR_SCALE = 0x1p-128;

static double cutting_point(tmgo_interval side)
{
    if (vi_is_bounded(side))
        return vi_mid(side);
    if (side.lo < 0 && side.hi > 0)
        return 0;
    return side.lo >= 0 ? fmax(2 * side.lo, 1) : fmin(2 * side.hi, -1);
}

/* The side's length as a share of the box's; on an unbounded axis, after mapping that to a bounded one. */
static double relative_length(tmgo_interval side, tmgo_interval whole)
{
    if (vi_is_bounded(whole))
        return (side.hi / 2 - side.lo / 2) / (whole.hi / 2 - whole.lo / 2);
    double distance = 1 + vi_mig(side);
    return fmin(side.hi - side.lo, distance) / distance / distance;
}

static bool can_cut(const tmgo_piece *piece, int i, const tmgo_integrand *integrand, double min_width)
{
    tmgo_interval side = piece->sides[i];
    double point = cutting_point(side), length = side.hi - side.lo;
    if (!(side.lo < point && point < side.hi) || length < min_width)
        return false;
    if (vi_is_bounded(piece->integral))
        return true;
    return isfinite(length) ? length > SINGULAR_SCALE * fmin(1, vi_width_up(integrand->outward[i]))
                            : fabs(point) * SINGULAR_SCALE < 1;
}

int tmgo_cut_piece(tmgo_pieces *halves, const tmgo_piece *piece, const tmgo_integrand *integrand, double min_width)
{
    int named = piece->side_to_cut, pairs = 0;
    bool try_all = named == TMGO_TRY_EVERY_SIDE || !can_cut(piece, named, integrand, min_width);
    for (int i = 0; i < integrand->dimension; i++) {
        if (try_all ? !can_cut(piece, i, integrand, min_width) : i != named)
            continue;
        tmgo_piece *lower = tmgo_pieces_append(halves, piece), *upper = tmgo_pieces_append(halves, piece);
        lower->sides[i].hi = upper->sides[i].lo = cutting_point(piece->sides[i]);
        lower->depth = upper->depth = piece->depth + 1;
        pairs++;
    }
    return pairs;
}

static int infinite_ends(const tmgo_piece *piece)
{
    return !isfinite(piece->integral.lo) + !isfinite(piece->integral.hi);
}

/* What is left of the piece's width, or of its infinite ends, in a pair of halves: below 1 is a gain. */
static double share_left(const tmgo_piece *piece, const tmgo_piece *lower, const tmgo_piece *upper)
{
    if (infinite_ends(piece))
        return (infinite_ends(lower) + infinite_ends(upper)) / (2.0 * infinite_ends(piece));
    return (vi_width_up(lower->integral) + vi_width_up(upper->integral)) / vi_width_up(piece->integral);
}

/* The cut that gains most, if it gains enough; otherwise that of the longest side, so that none is starved. */
size_t tmgo_best_cut(const tmgo_pieces *halves, size_t first, int pairs, const tmgo_piece *piece,
                     const tmgo_integrand *integrand)
{
    size_t best = first;
    double best_share = INFINITY, best_length = 0;
    for (size_t index = first; pairs > 1 && index < first + 2 * (size_t)pairs; index += 2) {
        const tmgo_piece *lower = tmgo_piece_at(halves, index);
        int i = 0;
        while (lower->sides[i].hi == piece->sides[i].hi)
            i++;
        double share = fmin(share_left(piece, lower, tmgo_piece_at(halves, index + 1)), 0.85);
        double length = relative_length(piece->sides[i], integrand->outward[i]);
        if (share < best_share || (share == best_share && length > best_length)) {
            best = index;
            best_share = share;
            best_length = length;
        }
    }
    return best;
}
