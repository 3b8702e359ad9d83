/* Guessing a hidden constraint: the plane that best parts the failed points from the others near a centre. */
#ifndef TMGO_LOCAL_WALL_H
#define TMGO_LOCAL_WALL_H

#include "local/sampler.h"

/* On the unit box. `normal` gets length 1 and points to the failures; the plane lies *distance from the centre along
 * it. Points within `reach` on every axis count. False if none of them failed, or no plane parts them. */
bool tmgo_find_wall(tmgo_sampler *sampler, double *normal, double *distance, const double *centre, double reach);

#endif
