/* The variables that each node depends on. Only small sets are stored, so memory is linear in the graph. */
#ifndef TMGO_MODEL_VARIABLE_SETS_H
#define TMGO_MODEL_VARIABLE_SETS_H

#include "base/arena.h"
#include "model/walk.h"

typedef struct tmgo_variable_set {
    const int *variables; /* ascending; NULL if there are more than the limit */
    int count;            /* the limit plus one if there are more */
} tmgo_variable_set;

/* One set for each node that the graph has now, in the arena. NULL without memory. */
tmgo_variable_set *tmgo_variable_sets(tmgo_arena *arena, const tmgo_graph *graph, int limit);

/* Writes all the variables of one node, ascending, and returns their count, or -1 without memory. */
int tmgo_variables_of(int *variables, const tmgo_graph *graph, int node, tmgo_walk *walk);

#endif
