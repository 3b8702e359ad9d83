/* The insides of a normal form. With w = K x the Floquet coordinates and M the map in them, B(M(w)) = N(B(w)) through
 * the order, where N holds only terms that depend on the amplitudes, and resonances. */
#ifndef TMGO_BEAM_NORMAL_FORM_H
#define TMGO_BEAM_NORMAL_FORM_H

#include "beam/floquet.h"

/* The denominator of the terms whose phase is the sum of multiples[k] times the phase of plane k. */
typedef struct tmgo_denominator {
    int multiples[TMGO_MAX_PLANES];
    int order;   /* the sum of their magnitudes */
    int degree;  /* of the first such terms in the map */
    double size; /* the least |product of eigenvalues - eigenvalue| among them */
    bool driven; /* some such term is not zero */
    bool kept;   /* below the threshold, and so left in the normal form */
} tmgo_denominator;

/* A term of a plane's tune, and of the logarithm of its first eigenvalue's modulus, in powers of the invariants. */
typedef struct tmgo_tune_term {
    int plane;
    int exponents[TMGO_MAX_PLANES];
    double tune, growth;
} tmgo_tune_term;

struct tmgo_normal_form {
    tmgo_series_space space;
    int plane_count;
    double threshold;
    tmgo_floquet floquet;
    double *taylor;            /* the map as given */
    double *to_normal;         /* B */
    double *normal;            /* N */
    double *invariants;        /* in w, for each plane: Q^2 + P^2 of B, or Q P if it is hyperbolic */
    double fixed_point_error;  /* bounds the origin's image */
    double *symplectic_errors; /* [degree]: the largest coefficient of {M_i, M_j} - {x_i, x_j}, below the order */
    bool symplectic;           /* to about six digits */
    tmgo_tune_term *tune_terms;
    int tune_term_count;
    tmgo_denominator *denominators; /* the small ones, smallest first */
    int denominator_count;
    size_t denominator_capacity;
};

/* Checks that the map has a normal form, and sets up the space, `taylor` and the errors. */
tmgo_status tmgo_normal_form_start(tmgo_normal_form *form, const tmgo_map *map, int order, tmgo_error **error);
/* From `normal`. False without memory. */
bool tmgo_normal_form_find_tunes(tmgo_normal_form *form);

/* Changes the terms of one degree from the Floquet coordinates to the eigenvectors' (see tmgo_plane), or back. `work`
 * is as long as a series. */
void tmgo_change_basis(const tmgo_normal_form *form, double complex *a, int degree, bool back, double complex *work);

/* These return new series in the form's space, or NULL without memory: the invariants and the map to normal
 * coordinates as functions of x, and the map from normal coordinates to x. */
double *tmgo_normal_form_given_invariants(tmgo_normal_form *form);
double *tmgo_normal_form_given_to_normal(tmgo_normal_form *form);
double *tmgo_normal_form_normal_to_given(tmgo_normal_form *form);

#endif
