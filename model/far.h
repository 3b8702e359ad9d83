/* An expression far from the origin, as one on a bounded box. With x_i = u_i / t^w_i for the far variables, each node
 * is g(u, t) / t^k for t > 0, and its degree k is chosen so that g mostly stays bounded as t falls to 0. Lemma "far"
 * in docs/proofs/rewriting.md. Both functions record a failure in the graph. */
#ifndef TMGO_MODEL_FAR_H
#define TMGO_MODEL_FAR_H

#include "model/walk.h"

/* weights[i] is not 0 for the far variables. Sets those to positive w_i under which the highest powers of each
 * variable in `root` have the same degree. */
void tmgo_far_weigh(int *weights, int variable_count, tmgo_graph *graph, int root, tmgo_walk *walk);

/* One face of the cube of the u_i. */
typedef struct tmgo_far_face {
    const int *weights;
    int variable;             /* its u is `side`, and in the result it stands for t */
    double side;              /* 1 or -1 */
    const tmgo_interval *box; /* of the u_i and t; it only steers the choice of degrees */
} tmgo_far_face;

/* A node that is defined wherever `root` is, for t > 0, and has its sign there. TMGO_NO_NODE if a degree is vast. */
int tmgo_far_rewrite(tmgo_graph *graph, int root, const tmgo_far_face *face, tmgo_walk *walk);

#endif
