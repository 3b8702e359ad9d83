/* From a cover to regions: clusters of boxes are refined until each is one minimizer, or will not shrink. */
#ifndef TMGO_GO_MINIMIZERS_REGIONS_H
#define TMGO_GO_MINIMIZERS_REGIONS_H

#include "go/minimizers/newton.h"
#include "go/minimizers/sieve.h"

#include <tmgo/minimizers.h>

typedef struct tmgo_region {
    tmgo_interval *box;
    int n;
    double lower; /* of the objective on any minimizing sequence in the box */
    tmgo_region_kind kind;
    bool unique;
    const char *reason;  /* static text, or NULL */
    tmgo_digits *digits; /* for each variable, after a refinement */
} tmgo_region;

/* A zeroed list is empty. */
typedef struct tmgo_regions {
    tmgo_region *items;
    size_t count, capacity;
    tmgo_arena arena;
} tmgo_regions;

/* Empties the cover into regions, in ascending order. Without `newton` none is unique. False without memory. */
bool tmgo_regions_find(tmgo_regions *regions, tmgo_sieve *sieve, tmgo_newton *newton, tmgo_cover *cover, double x_tol);
void tmgo_regions_clear(tmgo_regions *regions);

#endif
