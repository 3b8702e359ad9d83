/* The insides of a result. */
#ifndef TMGO_GO_RESULT_H
#define TMGO_GO_RESULT_H

#include <stdbool.h>
#include <tmgo/solve.h>

#include "go/bounder.h"
#include "interval/kernel.h"

typedef struct tmgo_spread {
    double least, sum, most;
} tmgo_spread;

/* How the processes fared. */
typedef struct tmgo_ranks {
    int count; /* 0 if they never met */
    uint64_t meetings;
    tmgo_spread boxes, idle_seconds, meeting_seconds;
} tmgo_ranks;

struct tmgo_result {
    tmgo_outcome outcome;
    const char *reason; /* static text */
    bool maximize;
    tmgo_interval minimum; /* of the objective, or under `maximize` of its negative */
    int variable_count;
    bool has_point, has_point_box;
    double *point;
    tmgo_interval *point_box;
    /* For advice (go/leftover.h): the box that is left with the worst bound, and the hull of a sample of the rest. */
    bool has_leftover;
    tmgo_interval *worst_box, *open_box;
    tmgo_counts counts;
    uint64_t waiting;
    double seconds;
    tmgo_kernel kernel;
    tmgo_ranks ranks;
    uint64_t earlier_boxes; /* those of the count that were bounded before a checkpoint */
    char reason_text[200];  /* holds a reason that came from another process */
};

tmgo_result *tmgo_result_new(int variable_count, bool maximize); /* NULL without memory */

/* Takes a box that holds a feasible point, or NULL. A box of no width is a point. */
void tmgo_result_set_witness(tmgo_result *result, const tmgo_interval *box);

#endif
