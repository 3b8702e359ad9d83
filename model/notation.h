/* Notation that the readers and the C interface share, in terms of the graph's operations. */
#ifndef TMGO_MODEL_NOTATION_H
#define TMGO_MODEL_NOTATION_H

#include "model/model.h"

/* base^exponent, where an exponent that is a constant integer allows a negative base. `bounded` tells that the base is
 * in the model's variables, whose bounds may then show that the distinction does not matter. */
int tmgo_model_power(tmgo_model *model, int base, int exponent, bool bounded);

/* Adds lower <= node <= upper. The bounds are constants, or TMGO_NO_NODE where infinite. `name` may be NULL. */
void tmgo_model_constrain_range(tmgo_model *model, int node, int lower, int upper, const char *name);

/* `negative` where test <= 0, and otherwise `positive`. Defined only where all three are. */
int tmgo_graph_chi(tmgo_graph *graph, int test, int negative, int positive);
/* x minus the nearest integer, with halves rounded away from zero. */
int tmgo_graph_saw(tmgo_graph *graph, int x);

/* The exact ends of a constant's range, TMGO_NO_NODE where infinite. False if it is no constant, or depends on an
 * interval through more than sums, and products or quotients with plain numbers. */
bool tmgo_graph_ends(int ends[2], tmgo_graph *graph, int node);

#endif
