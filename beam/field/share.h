/* One slab's share in the potentials about one cell.
 *
 * A potential is harmonic in the cell, so its derivatives at the centre follow from those that have at most one
 * derivative along the patch's normal. Only these are summed. */
#ifndef TMGO_BEAM_FIELD_SHARE_H
#define TMGO_BEAM_FIELD_SHARE_H

#include "beam/field/patch.h"

#include <math.h>

enum {
    TMGO_MOST_KERNEL_DEGREE = 48,
    TMGO_MAJORANT =
        3 /* after the channels, from the normal one down: the same sum with each term's size in its place */
};

typedef struct tmgo_target {
    double centre[3], radius[3]; /* by x, y, z */
    double ball;                 /* at least the length of `radius` */
    double accuracy;             /* to which each element's series is taken, as a share of its field */
    int most_degree;
} tmgo_target;

typedef struct tmgo_share {
    int degree; /* the derivatives past it are zero */
    /* Bounds on what the derivatives leave out of each component of the field: the part that a smaller cell would
     * reduce, and the part that needs smaller elements. Then all that they leave out of the normal potential. */
    double series_error, source_error, potential_error;
    double derivatives[][2][4]; /* [tmgo_share_index][along the normal][channel], with lengths in tmgo_share_unit */
} tmgo_share;

static inline int tmgo_share_index(int first, int second)
{
    return (first + second) * (first + second + 1) / 2 + second;
}

static inline size_t tmgo_share_size(int most_degree)
{
    return sizeof(tmgo_share) + (size_t)tmgo_share_index(most_degree + 1, 0) * sizeof(double[2][4]);
}

/* A power of two, so that scaling by it is exact, and no less than the reach of the cell or of an element. */
static inline double tmgo_share_unit(const tmgo_target *target, const tmgo_patch *patch)
{
    return ldexp(1, ilogb(1.01 * (target->ball + patch->reach)) + 1);
}

struct tmgo_share_kernel {
    /* One worker's scratch, for patches whose spaces have no more than that order. NULL without memory. */
    void *(*new_summer)(tmgo_arena *arena, int source_order);
    /* Fills in a zeroed share. */
    void (*sum)(void *summer, tmgo_share *share, const tmgo_slab *slab, const tmgo_target *target);
};
TMGO_KERNEL_TABLE(struct tmgo_share_kernel, tmgo_share_kernel);

#endif
