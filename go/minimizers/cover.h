/* A cover: an array of boxes, which may overlap. A zeroed one with its `n` set is empty. */
#ifndef TMGO_GO_MINIMIZERS_COVER_H
#define TMGO_GO_MINIMIZERS_COVER_H

#include "go/box_list.h"

typedef struct tmgo_cover {
    int n;
    size_t count, capacity;
    char *boxes;
    bool failed; /* a box was lost for want of memory; stays set */
} tmgo_cover;

static inline size_t tmgo_cover_box_size(int n)
{
    return sizeof(tmgo_box) + (size_t)n * sizeof(tmgo_interval);
}

static inline tmgo_box *tmgo_cover_box(const tmgo_cover *cover, size_t index)
{
    return (tmgo_box *)(cover->boxes + index * tmgo_cover_box_size(cover->n));
}

void tmgo_cover_clear(tmgo_cover *cover);

/* Both append a copy, and return it; NULL without memory. What they copy must lie outside the cover. */
tmgo_box *tmgo_cover_add(tmgo_cover *cover, const tmgo_box *box);
tmgo_box *tmgo_cover_add_sides(tmgo_cover *cover, const tmgo_interval *sides, double lower);

/* The hull of a cover that is not empty. Returns its least bound. */
double tmgo_cover_hull(tmgo_interval *hull, const tmgo_cover *cover);

/* Orders the boxes into clusters, so that any two clusters lie more than `gap` apart in some variable. Returns how
 * many there are, and a malloc'd list of where each ends. Sets `failed` and returns 0 without memory. */
size_t tmgo_cover_cluster(size_t **ends, tmgo_cover *cover, double gap);

/* Halves the count, by putting its hull in the place of each pair of neighbours. */
void tmgo_cover_coarsen(tmgo_cover *cover);

#endif
