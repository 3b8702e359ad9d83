/* A graph's values in plain doubles, by libm. They prove nothing, and serve to choose among true forms. */
#ifndef TMGO_MODEL_ESTIMATE_H
#define TMGO_MODEL_ESTIMATE_H

#include "model/walk.h"

double tmgo_estimate_operation(tmgo_node operation, double a, double b);

/* Fills values[first ...], which follow the walk's order; the earlier ones are taken as they are. */
void tmgo_estimate_walk(double *values, int first, const tmgo_graph *graph, const tmgo_walk *walk, const double *point);

#endif
