/* A genetic search of a box (differential evolution), one generation at a time. It proves nothing. */
#ifndef TMGO_LOCAL_GENETIC_H
#define TMGO_LOCAL_GENETIC_H

#include <stdbool.h>
#include <stdint.h>

/* Coordinate i of point k is points[i * count + k], so that vector lanes load neighbouring points. `count` is the
 * population. A value of NaN or +inf marks an undefined point; constraints enter as the caller's penalty. */
typedef void tmgo_population_function(void *context, double *values, const double *points, int count);

typedef struct tmgo_genetic tmgo_genetic;

/* The population is rounded up to a multiple of 8; 0 chooses it from the size. NULL without memory. Nothing else
 * allocates, and one seed and one sequence of calls give one result. */
tmgo_genetic *tmgo_genetic_new(int size, int population, uint64_t seed);
void tmgo_genetic_free(tmgo_genetic *search);
int tmgo_genetic_population(const tmgo_genetic *search);

/* Forgets everything and starts on a region, with lower <= upper. Bounds may be infinite. Must be called first. */
void tmgo_genetic_start(tmgo_genetic *search, const double *lower, const double *upper);

/* Adds a point, moved into the region, to the next generation, where it competes with one of the worst members.
 * False if half of that generation is such points already. */
bool tmgo_genetic_suggest(tmgo_genetic *search, const double *point);

/* Breeds and evaluates one generation; a population that has converged is scattered again. True if the best point
 * improved. */
bool tmgo_genetic_step(tmgo_genetic *search, tmgo_population_function *evaluate, void *context);

/* The best since the start: NULL and +inf until a point is defined. */
const double *tmgo_genetic_best_point(const tmgo_genetic *search);
double tmgo_genetic_best_value(const tmgo_genetic *search);

/* The present member of that rank, 0 being the best: a start for a local search. Valid after a step. */
const double *tmgo_genetic_member(const tmgo_genetic *search, int rank);

#endif
