/* The insides of a tracker. Each point of the image lies both in the set and in the box of some piece. */
#ifndef TMGO_BEAM_TRACK_TRACKER_H
#define TMGO_BEAM_TRACK_TRACKER_H

#include <tmgo/track.h>

#include "base/workers.h"
#include "beam/track/batch.h"

typedef struct tmgo_track_batch {
    double *now, *next;
    bool stale; /* its pieces changed since the kernel last saw it */
} tmgo_track_batch;

struct tmgo_tracker {
    tmgo_track_plan plan;
    tmgo_tm_space *space;
    tmgo_track_rows rows;
    const struct tmgo_track_kernel *kernel;
    int dimension, lanes;
    tmgo_workers workers;
    void **scratch; /* [worker] */

    tmgo_track_batch *batches;
    size_t batch_capacity;
    int pieces, most_pieces;

    tmgo_track_state state;
    int64_t turns, good_turns;
    tmgo_interval box[TMGO_TRACK_DIMENSION], good_box[TMGO_TRACK_DIMENSION];
    tmgo_arena arena;
};

/* Adds room for the lanes of one more batch. False without memory. */
bool tmgo_tracker_add_batch(tmgo_tracker *tracker);

/* The box that the model's variables give the map's coordinates: by name, or else in order. */
tmgo_status tmgo_track_box_of(tmgo_interval *box, const tmgo_map *map, const tmgo_model *model, tmgo_error **error);

static inline double *tmgo_piece_now(const tmgo_tracker *tracker, int piece, size_t row)
{
    return &tracker->batches[piece / tracker->lanes].now[row * tracker->lanes + piece % tracker->lanes];
}

static inline double tmgo_piece_next(const tmgo_tracker *tracker, int piece, size_t row)
{
    return tracker->batches[piece / tracker->lanes].next[row * tracker->lanes + piece % tracker->lanes];
}

#endif
