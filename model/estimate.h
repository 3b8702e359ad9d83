/* A graph's values in plain doubles, by libm. They prove nothing, and serve to choose among true forms. */
#ifndef TMGO_MODEL_ESTIMATE_H
#define TMGO_MODEL_ESTIMATE_H

#include "base/random.h"
#include "model/walk.h"

double tmgo_estimate_operation(tmgo_node operation, double a, double b);

/* Fills values[first ...], which follow the walk's order; the earlier ones are taken as they are. */
void tmgo_estimate_walk(double *values, int first, const tmgo_graph *graph, const tmgo_walk *walk, const double *point);

/* A rough search for low values of the walk's last node. */
typedef struct tmgo_estimate_search {
    const tmgo_graph *graph;
    const tmgo_walk *walk;
    const tmgo_interval *box;
    int variable_count;
    double *values; /* scratch, one for each node of the walk */
    double *trial;  /* scratch, one for each variable */
    tmgo_random random;
} tmgo_estimate_search;

/* A point within `reach` times the box's width of `near`, or anywhere in the box if that is NULL. */
void tmgo_estimate_draw(double *point, tmgo_estimate_search *search, const double *near, double reach);
/* Moves `best` downhill, first by draws from the whole box and then by small steps. Returns the value there. */
double tmgo_estimate_minimum(double *best, tmgo_estimate_search *search, int steps);

#endif
