/* Bounding a piece, halving it, and keeping its remainder in the frame. */
#include "beam/track/piece.h"

void vpiece_bound(vinterval *box, vec *margin, const vpiece *piece)
{
    int n = piece->dimension;
    for (int i = 0; i < n; i++)
        margin[i] = v_zero();
    vmatrix_add_reach(margin, piece->frame, piece->spread, n);
    for (int i = 0; i < n; i++)
        box[i] = vi_add(piece->polynomials[i].range, vi_make(-margin[i], margin[i]));
}

/* frame e + r = frame (e + frame^-1 r) */
void vpiece_absorb_remainders(vpiece *piece)
{
    int n = piece->dimension;
    vec sizes[TMGO_TRACK_DIMENSION], gain[TMGO_TRACK_DIMENSION];
    vmatrix inverse;
    for (int i = 0; i < n; i++) {
        sizes[i] = vi_mag(piece->polynomials[i].remainder);
        gain[i] = v_zero();
        vdense_set_remainder(&piece->polynomials[i], vi_point(v_zero()));
    }
    vmatrix_transpose(inverse, piece->frame, n);
    vmatrix_add_reach(gain, inverse, sizes, n);
    vmatrix_correct_bound(gain, inverse, piece->frame, n);
    for (int i = 0; i < n; i++)
        piece->spread[i] = v_add_up(piece->spread[i], gain[i]);
}

void vpiece_take(vpiece *piece, vmask lanes, const vdense *changed)
{
    for (int i = 0; i < piece->dimension; i++)
        vdense_select(&piece->polynomials[i], lanes, &changed[i], &piece->polynomials[i]);
    vpiece_absorb_remainders(piece);
}

void vpiece_halve(vpiece *piece, vec cut, vpiece_scratch *scratch)
{
    vdense_axis whole[TMGO_TRACK_DIMENSION], half[TMGO_TRACK_DIMENSION];
    for (int j = 0; j < piece->dimension; j++) {
        whole[j] = vdense_axis_of(vi_constant(-1, 1));
        half[j] = vdense_axis_of(vi_make(v_select(v_eq(cut, v_set(j + 1)), v_zero(), v_set(-1)),
                                         v_select(v_eq(cut, v_set(-j - 1)), v_zero(), v_set(1))));
    }
    for (int i = 0; i < piece->dimension; i++)
        vdense_restrict(&scratch->changed[i], &piece->polynomials[i], whole, half);
    vpiece_take(piece, m_not(v_eq(cut, v_zero())), scratch->changed);
}
