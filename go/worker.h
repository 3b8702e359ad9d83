/* One worker of a search: its boxes, its scratch, and the loop that takes a batch, bounds it and splits what is left.
 */
#ifndef TMGO_GO_WORKER_H
#define TMGO_GO_WORKER_H

#include "go/growth.h"
#include "go/scout.h"

/* Boxes that are not split any further. Their bounds still count. */
typedef struct tmgo_aside {
    double lower;       /* of them all; inf if there is none */
    double stuck_lower; /* of those that no option put here */
    bool at_noise;      /* why the least of those is stuck: rounding, or else the resolution of doubles */
    bool no_memory;
    uint64_t count;
} tmgo_aside;

typedef struct tmgo_worker {
    tmgo_step_context context;
    const tmgo_step_kernel *kernel;
    tmgo_stepper *stepper;
    tmgo_scout *scout;
    tmgo_growth *growth; /* or NULL */
    tmgo_box_list list;
    tmgo_aside aside;
    tmgo_box *worst_aside; /* one with the least bound, for advice; or NULL */
    size_t heap_limit;     /* boxes */
    int lanes, batch_size, batch_limit;
    unsigned batches;
    tmgo_trial *trials, **order;
} tmgo_worker;

/* NULL without memory. */
tmgo_worker *tmgo_worker_new(const tmgo_problem *problem, const tmgo_options *options, tmgo_cutoff *cutoff, int index,
                             size_t memory);
void tmgo_worker_free(tmgo_worker *worker);

/* Puts a copy of the box on the list. Without memory the box is set aside, so that it still counts. */
void tmgo_worker_add(tmgo_worker *worker, const tmgo_box *box);

/* Puts the whole box on the list. */
void tmgo_worker_add_root(tmgo_worker *worker, double lower);

/* Bounds one batch. False if the list is empty. */
bool tmgo_worker_step(tmgo_worker *worker);

#endif
