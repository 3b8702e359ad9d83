/* The form of a problem that the linear relaxation works on. There it pays to share nonlinear steps among the roots,
 * more than to have each variable occur once. */
#ifndef TMGO_GO_CONSTRAINTS_LIFTED_H
#define TMGO_GO_CONSTRAINTS_LIFTED_H

#include "model/tape.h"

/* A tape of the same functions, in which 2 x y and 3 x y are multiples of one product. NULL without memory,
 * or if the graph fails. */
const tmgo_tape *tmgo_lifted_tape(tmgo_arena *arena, tmgo_graph *graph, const int *roots, int root_count,
                                  int variable_count, tmgo_walk *walk);

/* Long products are linear in logarithms, where their relaxation is far closer than that of one factor at a time.
 *
 * Returns a copy of the tape with more steps, which only describe and are not meant to be run: logarithms of its slots,
 * and sums of those logarithms. Wherever the tape is defined and the arguments of its logarithms are positive,
 * - a sum with b < 0 is zero;
 * - a sum with b >= 0 has no weights yet. It lists the logarithm of each term of slot b, which is a sum with positive
 *   weights and no constant, and then that of slot b.
 * It is the tape itself if that has no long product. NULL without memory. */
const tmgo_tape *tmgo_lifted_logarithms(tmgo_arena *arena, const tmgo_tape *tape);

#endif
