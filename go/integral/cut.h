/* Where to cut a piece. Nothing here affects a bound: the two halves always make up the piece. */
#ifndef TMGO_GO_INTEGRAL_CUT_H
#define TMGO_GO_INTEGRAL_CUT_H

#include "go/integral/integrand.h"
#include "go/integral/pieces.h"

/* Appends a pair of halves for the side that the piece names, or else for each side that can be cut, and returns how
 * many pairs. `halves` has room for two pieces for each side. */
int tmgo_cut_piece(tmgo_pieces *halves, const tmgo_piece *piece, const tmgo_integrand *integrand, double min_width);

/* Of those pairs, which start at `first` and now have their integrals, the index of the one to keep. */
size_t tmgo_best_cut(const tmgo_pieces *halves, size_t first, int pairs, const tmgo_piece *piece,
                     const tmgo_integrand *integrand);

#endif
