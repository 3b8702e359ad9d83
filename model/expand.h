/* Taylor models of the nodes of a graph, on lanes. */
#ifndef TMGO_MODEL_EXPAND_H
#define TMGO_MODEL_EXPAND_H

#include "model/graph.h"
#include "tm/dense.h"

/* A plan and the models that it works in: one for each worker. The graph must outlive it. */
typedef struct vdense_expander vdense_expander;

/* For the `count` nodes in `roots`. NULL without memory. */
vdense_expander *vdense_expander_new(tmgo_arena *arena, const tmgo_graph *graph, const int *roots, int count,
                                     const tmgo_tm_space *space) LANE_SYMBOL(vdense_expander_new);

/* out[k] encloses root k, where the graph's variable i is variables[i]. The two arrays may be the same. */
void vdense_expand(vdense *out, vdense_expander *expander, const vdense *variables) LANE_SYMBOL(vdense_expand);

#endif
