/* What the tracker asks of a kernel. A batch is one piece for each lane, stored as rows of doubles, [row][lane]. */
#ifndef TMGO_BEAM_TRACK_BATCH_H
#define TMGO_BEAM_TRACK_BATCH_H

#include "beam/map.h"
#include "model/tape.h"
#include "tm/dense_space.h"

enum { TMGO_TRACK_DIMENSION = 16 };

/* What all workers share. */
typedef struct tmgo_track_plan {
    const tmgo_map *map;
    const tmgo_tape *tape; /* of the map's images */
    const tmgo_tm_space *space;
} tmgo_track_plan;

/* The first row of each part of a batch, and the number of rows. */
typedef struct tmgo_track_rows {
    size_t coefficients; /* [coordinate][term] */
    size_t frame, spread;
    size_t lo, hi; /* [coordinate]: a box that holds the piece's share of the image */
    size_t margin; /* [coordinate]: how far the spread reaches */
    size_t excess; /* [coordinate]: an estimate of the error that halving the piece would reduce */
    size_t axis;   /* the variable to halve for that */
    size_t fault;  /* a tmgo_track_state */
    size_t cut;    /* a halving still to be done, as for vpiece_halve */
    size_t count;
} tmgo_track_rows;

static inline tmgo_track_rows tmgo_track_rows_of(const tmgo_tm_space *space)
{
    size_t n = (size_t)space->variables, frame = n * (size_t)space->terms, spread = frame + n * n;
    size_t axis = spread + 5 * n;
    return (tmgo_track_rows){0,    frame,    spread,   spread + n, spread + 2 * n, spread + 3 * n, spread + 4 * n,
                             axis, axis + 1, axis + 2, axis + 3};
}

/* Batches are aligned for any vector. Each call on one first does its halvings, in place. */
struct tmgo_track_kernel {
    /* One worker's scratch; NULL without memory. */
    void *(*new_worker)(tmgo_arena *arena, const tmgo_track_plan *plan);
    /* Fills a batch with pieces that hold the box. */
    void (*start)(void *worker, double *batch, const tmgo_interval *box);
    /* `next` gets the images of the pieces. Its excess is that of this turn, where it is above the tolerance. */
    void (*turn)(void *worker, double *next, double *batch, const double *tolerance);
    /* The excess becomes that of the box over the set. */
    void (*measure)(void *worker, double *batch);
};
TMGO_KERNEL_TABLE(struct tmgo_track_kernel, tmgo_track_kernel);

#endif
