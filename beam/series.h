/* Truncated power series in plain doubles, for the algebra that suggests an invariant. Nothing here is enclosed.
 * A series is an array of `terms` coefficients by degree: 1, x, y, x^2, ... A map is its components in a row. */
#ifndef TMGO_BEAM_SERIES_H
#define TMGO_BEAM_SERIES_H

#include "beam/map.h"
#include "tm/dense_space.h"

enum { TMGO_MAX_PLANES = 3, TMGO_MAX_DIMENSION = 2 * TMGO_MAX_PLANES };

typedef struct tmgo_series_space {
    tmgo_tm_space *monomials;
    int variables, order, terms;
    const int *degree_start; /* degree d fills [degree_start[d], degree_start[d + 1]) */
    int **products;          /* [i][j]: the term i times j, for each j that keeps it within the order */
    double *scratch;         /* a series for each degree, so one space serves one thread */
    tmgo_arena arena;        /* also for the series of the space's owner */
} tmgo_series_space;

/* For a zeroed space, which must be cleared either way. The order is at least 1. */
tmgo_status tmgo_series_space_init(tmgo_series_space *space, int variables, int order, tmgo_error **error);
void tmgo_series_space_clear(tmgo_series_space *space);
/* Zeros that last as long as the space. A failure shows in its arena. */
double *tmgo_series_new(tmgo_series_space *space, int count);

static inline const uint8_t *tmgo_series_exponents(const tmgo_series_space *space, int term)
{
    return tmgo_space_exponents(space->monomials, space->monomials->graded[term]);
}

static inline int tmgo_series_degree(const tmgo_series_space *space, int term)
{
    return space->monomials->degree[space->monomials->graded[term]];
}

int tmgo_series_find(const tmgo_series_space *space, const uint8_t *exponents); /* or -1 past the order */

/* No result may be an operand. `order` is the highest degree that is computed. */
void tmgo_series_add_product(const tmgo_series_space *space, double *sum, double factor, const double *a,
                             const double *b, int order);
void tmgo_series_derivative(const tmgo_series_space *space, double *out, const double *a, int variable);
/* The Poisson bracket. `work` is two series. */
void tmgo_series_bracket(const tmgo_series_space *space, double *out, const double *a, const double *b, int order,
                         double *work);
/* `count` series of `outer` after the map `inner`, whose constant terms are ignored. */
void tmgo_series_compose(const tmgo_series_space *space, double *out, const double *outer, int count,
                         const double *inner, int order);
/* The inverse of a map that is the identity to first order. `work` is one map. */
void tmgo_series_invert(const tmgo_series_space *space, double *out, const double *map, double *work);
/* The map x -> matrix x, with the matrix by rows. */
void tmgo_series_set_linear(const tmgo_series_space *space, double *map, const double *matrix);
double tmgo_series_evaluate(const tmgo_series_space *space, const double *a, const double *point);

/* The Taylor series of a map about the origin. */
tmgo_status tmgo_series_of_map(const tmgo_series_space *space, double *out, const tmgo_map *map, tmgo_error **error);
/* The polynomial with exactly these coefficients, at the given nodes. A failure is recorded in the graph. */
int tmgo_series_node(tmgo_graph *graph, const tmgo_series_space *space, const double *a, const int *arguments);

#endif
