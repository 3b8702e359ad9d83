/* Proved enclosures of the image of a box under a map, turn after turn. The image is covered by pieces, each a Taylor
 * model. With interval constants in the map, the enclosures hold for every value of them. */
#ifndef TMGO_TRACK_H
#define TMGO_TRACK_H

#include <stdbool.h>
#include <stdint.h>
#include <tmgo/beam.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tmgo_tracker tmgo_tracker;

typedef enum tmgo_track_state {
    TMGO_TRACK_ENCLOSED = 0, /* every turn taken is enclosed, and more may follow */
    TMGO_TRACK_BLOWN_UP = 1, /* the enclosure overflowed; the tracker has gone back to the last good one */
    TMGO_TRACK_UNDEFINED = 2 /* the map is not proved to be defined on all of the enclosure */
} tmgo_track_state;

/* A tracker at turn 0. `box` has a bounded interval for each coordinate; NULL takes the `variables` of the map's file.
 * Zero chooses the order, the most pieces and the threads. The map has at most 16 coordinates, and must outlive the
 * tracker. On failure *tracker is NULL. */
TMGO_API tmgo_status tmgo_tracker_new(tmgo_tracker **tracker, const tmgo_map *map, const tmgo_interval *box, int order,
                                      int most_pieces, int threads, tmgo_error **error);
TMGO_API void tmgo_tracker_free(tmgo_tracker *tracker);

/* Takes that many more turns, or fewer if the state changes. The result does not depend on the threads, or on how the
 * turns are shared among calls. */
TMGO_API tmgo_track_state tmgo_tracker_advance(tmgo_tracker *tracker, int64_t turns);
/* Narrows the box by splitting the pieces at its sides. It is worth calling after the last turn. */
TMGO_API void tmgo_tracker_tighten(tmgo_tracker *tracker);

/* The box, one interval for each coordinate, holds the image after this many turns. It lasts until the next call that
 * changes the tracker. */
TMGO_API int64_t tmgo_tracker_turns(const tmgo_tracker *tracker);
TMGO_API const tmgo_interval *tmgo_tracker_box(const tmgo_tracker *tracker);
/* The boxes of the pieces cover that image too. After a blow-up there is one piece. False past the last. */
TMGO_API int tmgo_tracker_pieces(const tmgo_tracker *tracker);
TMGO_API bool tmgo_tracker_piece(tmgo_interval *box, const tmgo_tracker *tracker, int piece);
TMGO_API int tmgo_tracker_order(const tmgo_tracker *tracker);

#ifdef __cplusplus
}
#endif

#endif
