/* Pieces of an image, one in each lane. A piece stands for the set {P(t) + frame e : |t| <= 1, |e| <= spread}, and
 * keeps no record of which orbit is where. The lemmas named are in docs/proofs/tracking.md. */
#ifndef TMGO_BEAM_TRACK_PIECE_H
#define TMGO_BEAM_TRACK_PIECE_H

#include "beam/track/matrix.h"
#include "tm/dense.h"

typedef struct vpiece {
    int dimension;
    vdense *polynomials; /* [coordinate]; between operations their remainders are zero */
    vec *frame;          /* nearly orthogonal */
    vec *spread;         /* may be infinite, but is not NaN */
} vpiece;

/* What reshaping a piece needs: one for each worker. */
typedef struct vpiece_scratch {
    vdense *changed, *inner; /* [coordinate] */
    vdense_composer *composer;
    vec *powers; /* [term] */
} vpiece_scratch;

/* The set lies in `box`, one interval for each coordinate. The spread's share of it is `margin` on each side. */
void vpiece_bound(vinterval *box, vec *margin, const vpiece *piece) LANE_SYMBOL(vpiece_bound);

/* Moves the remainders of the polynomials into the spread. */
void vpiece_absorb_remainders(vpiece *piece) LANE_SYMBOL(vpiece_absorb_remainders);

/* Keeps the half of variable |cut| - 1 that has the sign of `cut`. Zero keeps all. */
void vpiece_halve(vpiece *piece, vec cut, vpiece_scratch *scratch) LANE_SYMBOL(vpiece_halve);

/* Changes the variables so that the columns of the linear part are orthogonal, in the lanes where that pays. The set
 * can only grow. Returns the lanes whose columns are now far enough from dependent for shrink wrapping to pay. */
vmask vpiece_realign(vpiece *piece, vec *inverse, vpiece_scratch *scratch) LANE_SYMBOL(vpiece_realign);

/* In those of `lanes` where it can be proved, stretches the polynomials until they cover the spread. `inverse` is near
 * that of the linear part. Returns the lanes where it did. */
vmask vpiece_shrink_wrap(vpiece *piece, vmask lanes, const vec *inverse, vpiece_scratch *scratch)
    LANE_SYMBOL(vpiece_shrink_wrap);

/* Takes the polynomials of `changed` in those lanes, and absorbs their remainders. */
void vpiece_take(vpiece *piece, vmask lanes, const vdense *changed) LANE_SYMBOL(vpiece_take);

#endif
