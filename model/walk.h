/* Passes over the part of a graph that some roots need. None recurses, and each takes time in proportion to that part
 * if it is given a walk to reuse. */
#ifndef TMGO_MODEL_WALK_H
#define TMGO_MODEL_WALK_H

#include "model/graph.h"

/* A zeroed walk is ready for use, and may serve any number of graphs in turn. */
typedef struct tmgo_walk {
    int *nodes; /* those reached, each after its operands */
    int count;
    int *place; /* place[node] is the node's index in `nodes`, or -1 */
    int *stack;
    size_t node_capacity, place_capacity, stack_capacity;
} tmgo_walk;

/* False without memory. Roots that are TMGO_NO_NODE are skipped. */
bool tmgo_walk_from(tmgo_walk *walk, const tmgo_graph *graph, const int *roots, int root_count);
/* The same, going on into the recipes of constants. */
bool tmgo_walk_with_recipes(tmgo_walk *walk, const tmgo_graph *graph, const int *roots, int root_count);
void tmgo_walk_clear(tmgo_walk *walk);

/* Rebuilds the roots in `to`, which may be `from`, with variable i replaced by the node substitutes[i] of `to`. A NULL
 * `substitutes`, or an entry TMGO_NO_NODE, keeps the variable. `copies` may be `roots`; `walk` may be NULL. A failure
 * is recorded in `to`. Interval constants are tied within one call, and independent between calls across graphs. */
void tmgo_graph_copy(tmgo_graph *to, int *copies, const tmgo_graph *from, const int *roots, int root_count,
                     const int *substitutes, tmgo_walk *walk);

/* gradient[i] becomes the root's derivative in variable i < variable_count, by one reverse sweep. It is right wherever
 * the root is smooth, and says nothing of the root's domain. `walk` may be NULL. A failure is recorded in the graph. */
void tmgo_graph_gradient(tmgo_graph *graph, int *gradient, int variable_count, int root, tmgo_walk *walk);

#endif
