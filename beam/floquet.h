/* Coordinates in which the linear part of a map acts on each plane alone. */
#ifndef TMGO_BEAM_FLOQUET_H
#define TMGO_BEAM_FLOQUET_H

#include <complex.h>

#include "beam/series.h"

typedef enum tmgo_plane_kind {
    TMGO_PLANE_ELLIPTIC,  /* a rotation */
    TMGO_PLANE_DAMPED,    /* both eigenvalues inside the unit circle */
    TMGO_PLANE_GROWING,   /* a rotation that also stretches */
    TMGO_PLANE_HYPERBOLIC /* real eigenvalues, one of them on or outside the circle */
} tmgo_plane_kind;

/* With coordinates (q, p), the eigenvalues belong to q - ip and q + ip if the plane rotates, and else to q and p. */
typedef struct tmgo_plane {
    tmgo_plane_kind kind;
    bool rotates;
    double complex eigenvalues[2];
} tmgo_plane;

typedef struct tmgo_floquet {
    tmgo_plane planes[TMGO_MAX_PLANES];
    /* By rows of the map's dimension. They are symplectic where the map is, and inverses up to rounding. */
    double to_floquet[TMGO_MAX_DIMENSION * TMGO_MAX_DIMENSION];
    double from_floquet[TMGO_MAX_DIMENSION * TMGO_MAX_DIMENSION];
} tmgo_floquet;

tmgo_status tmgo_floquet_find(tmgo_floquet *floquet, const double *matrix, int dimension, tmgo_error **error);
const char *tmgo_plane_kind_name(tmgo_plane_kind kind);

#endif
