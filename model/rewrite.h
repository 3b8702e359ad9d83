/* Other forms of an expression that are easier to bound. Each function appends to the graph, which should be the
 * caller's own copy, and returns a node with the value and the domain of `root`. It returns `root` if it has nothing
 * better. A failure is recorded in the graph. `walk` is scratch, and may be NULL. Proofs: docs/proofs/rewriting.md. */
#ifndef TMGO_MODEL_REWRITE_H
#define TMGO_MODEL_REWRITE_H

#include "model/walk.h"

/* Local rules that remove repeated operands: x ln x, powers in a product, and the like. Exact everywhere, and linear
 * in the part of the graph that the root needs. */
int tmgo_rewrite_simplify(tmgo_graph *graph, int root, tmgo_walk *walk);

/* The same without the rules for sums, which give each root squares of its own. */
int tmgo_rewrite_simplify_products(tmgo_graph *graph, int root, tmgo_walk *walk);

/* Multiplies out the sums whose terms nearly cancel all over the box, once and in high precision. The result holds on
 * the box only, and has new interval constants: at each point, some value of them gives the value and the domain of
 * `root`. So a bound that holds for all their values holds for `root`. They widen the root by about a hundredth of
 * max(abs_tol, rel_tol * |minimum|) at most, or a fifth for a graph of thousands of nodes; pass the function that is
 * minimised, or a rel_tol of 0. A large sum stays as it is once `time_limit` seconds have passed. */
int tmgo_rewrite_cancel(tmgo_graph *graph, int root, const tmgo_interval *box, int variable_count, double abs_tol,
                        double rel_tol, double time_limit, tmgo_walk *walk);

/* Nests small polynomial sums and completes their squares, so that intervals do not meet inf - inf far from the
 * origin. Exact everywhere. Often wider than `root` on a small box, so evaluate both. */
int tmgo_rewrite_horner(tmgo_graph *graph, int root, tmgo_walk *walk);

#endif
