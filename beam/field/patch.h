/* A patch of sources, which is a face of the box or the box of a charge, cut into elements.
 *
 * A patch has axes of its own, a cyclic shift of x, y, z in which the normal comes last. Its channels are densities:
 * on a face, the outward sign times each component of the field; in a charge, minus the density as the last component
 * alone. docs/proofs/fields.md says how the field follows from their potentials. */
#ifndef TMGO_BEAM_FIELD_PATCH_H
#define TMGO_BEAM_FIELD_PATCH_H

#include "model/graph.h"
#include "tm/dense_space.h"

enum { TMGO_NORMAL = 2, TMGO_MOST_SOURCE_ORDER = 16, TMGO_MOST_TABLE_DEGREE = 7 };

/* The numbers kept for an element. Its point t of the unit box lies within SLIP of CENTRE + RADIUS t. Over 4 pi, the
 * channels' polynomials add up in size to at most MASS over it, and their remainders to at most REST. Each channel's
 * moments, the means of its polynomial times each monomial in graded order, follow in turn from the normal one down. */
enum {
    TMGO_ELEMENT_CENTRE = 0,
    TMGO_ELEMENT_RADIUS = 3,
    TMGO_ELEMENT_SLIP = 6,
    TMGO_ELEMENT_MASS,
    TMGO_ELEMENT_REST,
    TMGO_ELEMENT_MOMENTS
};

typedef struct tmgo_patch {
    int normal;                    /* among x, y, z */
    int dimension, channels;       /* 2 and 3 for a face; 3 and 1 for a charge */
    double sign;                   /* of the channels */
    const tmgo_interval *knots[3]; /* each encloses a true coordinate; a face has one along its normal */
    int spans[3], pieces[3];       /* the gaps between knots, and the elements to a gap; both 1 along a face's normal */
    size_t count;                  /* of elements */
    double reach;                  /* about the largest distance within an element from its centre */

    const tmgo_graph *graph; /* formulas in x, y, z, or NULL */
    const int *roots;        /* the x, y and z components, or the density */
    /* Without formulas, the three components at each pair of knots, the second axis running fastest. */
    const tmgo_interval *samples;
    int degree; /* of their interpolant */

    const tmgo_tm_space *space;
    const double *means; /* [rank * terms + term]: of the product of two monomials over the unit box */
    double *elements;    /* [group of lanes][number][lane] */
} tmgo_patch;

/* Elements of one patch that are worked on together. `first` is a multiple of TMGO_MAX_LANES. */
typedef struct tmgo_slab {
    const tmgo_patch *patch;
    size_t first, count;
    tmgo_interval flux;      /* the integral of the normal channel */
    double gross_flux, mass; /* about that of its size, and the sum of the elements' masses */
    bool late;               /* the deadline came before its last element was measured */
    bool faulty;             /* a channel is not proved defined and bounded near `fault` */
    double fault[3];
} tmgo_slab;

static inline int tmgo_patch_axis(const tmgo_patch *patch, int own_axis)
{
    return (patch->normal + 1 + own_axis) % 3;
}

static inline size_t tmgo_patch_numbers(const tmgo_patch *patch)
{
    return TMGO_ELEMENT_MOMENTS + (size_t)patch->channels * (size_t)patch->space->terms;
}

struct tmgo_moment_kernel {
    /* Fills in the slab's elements and its totals, until the deadline. False without memory. */
    bool (*measure)(tmgo_slab *slab, double deadline);
};
TMGO_KERNEL_TABLE(struct tmgo_moment_kernel, tmgo_moment_kernel);

#endif
