/* Problems on a box in polar coordinates: w = rho u, with u a unit vector given by angles. The variables are a radius,
 * each plane's phase, and the angles that share the amplitude among the planes. */
#ifndef TMGO_BEAM_POLAR_H
#define TMGO_BEAM_POLAR_H

#include "beam/series.h"

typedef struct tmgo_polar {
    tmgo_model *model;
    int dimension;
    /* The model's variables, and one more that stands for rho until the expansions are done. */
    tmgo_interval box[TMGO_MAX_DIMENSION + 1];
    int rho; /* what is then put in for it; at first the radius */
    int u[TMGO_MAX_DIMENSION], w[TMGO_MAX_DIMENSION];
    bool uncancelled;  /* a function of both rho and an angle could not be multiplied out */
    unsigned parities; /* bit p: some term changes sign with just the planes in the set p */
} tmgo_polar;

/* For an empty model, and 0 <= rho <= norm. Failures are recorded in the model's graph, here and below. */
void tmgo_polar_start(tmgo_polar *polar, tmgo_model *model, int dimension, tmgo_interval radii, double norm);
/* Puts rho in. */
void tmgo_polar_substitute(const tmgo_polar *polar, int *nodes, int count);
/* The node multiplied out to within about `allowance`, or as it is if that fails; either way with rho put in. */
int tmgo_polar_expand(tmgo_polar *polar, int node, double allowance);
/* Declares the variables. A phase gets half a turn where symmetry allows, so every angle in the model must have come
 * through tmgo_polar_expand. */
void tmgo_polar_finish(const tmgo_polar *polar);

/* The unit vector at these values of the variables, in plain doubles. */
void tmgo_polar_direction(double *u, int dimension, const double *variables);

#endif
