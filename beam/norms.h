/* Bounds on the invariant and on the map in balls |w| <= norm, from the norms of their homogeneous parts. */
#ifndef TMGO_BEAM_NORMS_H
#define TMGO_BEAM_NORMS_H

#include "beam/stability.h"

void tmgo_stability_find_norms(tmgo_stability *stability);
/* Bounds the terms of degree `first` and up of |I / |w|^2 - 1|, for |w| <= norm. */
double tmgo_stability_excess(const tmgo_stability *stability, double norm, int first);
/* Whether that proves I > radius^2 on the sphere. If it does on two spheres, it holds between them. */
bool tmgo_is_barrier(const tmgo_stability *stability, double norm, double radius);
/* Nearly the smallest such sphere, or NaN. */
double tmgo_nearest_barrier(const tmgo_stability *stability, double radius);

/* Bounds |w| after one turn from the ball; infinite unless the map is proved defined there. */
tmgo_status tmgo_bound_image(double *length, const tmgo_stability *stability, double norm, tmgo_error **error);

#endif
