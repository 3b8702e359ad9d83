/* Spheres on which I exceeds a level, beyond where its norms can show that: guessed on rays, and proved by a search. */
#ifndef TMGO_BEAM_BARRIER_H
#define TMGO_BEAM_BARRIER_H

#include "beam/stability.h"

typedef struct tmgo_rays {
    const tmgo_stability *stability;
    double *parts; /* for each ray, I's terms of each degree at its unit vector */
    int count;
} tmgo_rays;

/* Some random rays, always the same. False without memory; free `parts` either way. */
bool tmgo_rays_start(tmgo_rays *rays, const tmgo_stability *stability);
/* A norm by which I has passed radius^2 on every ray, with a margin; or NaN. */
double tmgo_rays_crossing(const tmgo_rays *rays, double radius);
bool tmgo_rays_stay_above(const tmgo_rays *rays, double radius, tmgo_interval norms);

/* Tries to prove I > radius^2 wherever |w| is among the norms. If it fails, the ray on which I is least joins the
 * others. */
tmgo_status tmgo_prove_barrier(bool *proved, tmgo_rays *rays, double radius, tmgo_interval norms, tmgo_error **error);

#endif
