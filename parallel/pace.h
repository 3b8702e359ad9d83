/* How long to work between meetings. Meeting too often wastes the meetings' time, and too seldom lets processes run
 * dry; the interval moves to where the two losses balance. */
#ifndef TMGO_PARALLEL_PACE_H
#define TMGO_PARALLEL_PACE_H

/* Times are in seconds, and means over the processes unless named otherwise. */
typedef struct tmgo_period {
    double elapsed;       /* since the solve began */
    double meeting;       /* the last one, with the wait for latecomers */
    double bare_meeting;  /* the same for the process that waited least */
    double idle;          /* since then */
    double boxes_in_hand; /* the time that bounding each box of a section once would take; inf if none is shared */
} tmgo_period;

typedef struct tmgo_pace {
    double patience; /* the interval, in units of boxes_in_hand; 0 at first */
} tmgo_pace;

double tmgo_pace_next(tmgo_pace *pace, const tmgo_period *period);

#endif
