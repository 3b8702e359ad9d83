/* A search's knowledge and its boxes, taken out and put in between rounds: by meetings, and by checkpoints.
 *
 * A search is either whole, when its own boxes and floors account for every point, or shared, when only those of all
 * the processes together do. A shared search raises its lower bound only by what it learns. */
#ifndef TMGO_GO_SHARE_H
#define TMGO_GO_SHARE_H

#include "go/search.h"
#include "go/worker.h"

/* All that a search knows, less its waiting boxes and its witness. */
typedef struct tmgo_standing {
    double lower, upper; /* of the infimum */
    bool found;          /* there is a witness */
    double dropped;      /* no point was dropped unless it lies above this */
    tmgo_aside aside;
    uint64_t waiting;
    double least; /* of the waiting boxes' bounds */
} tmgo_standing;

/* Knows those bounds, and accounts for no point. */
tmgo_standing tmgo_standing_of_bounds(double lower, double upper, bool found);

/* Pools two processes' standings in one problem. */
void tmgo_standing_merge(tmgo_standing *total, const tmgo_standing *other);

/* A lower bound of the infimum, if the standing is that of a whole search or of all the shares of one. */
double tmgo_standing_floor(const tmgo_standing *standing);

tmgo_standing tmgo_search_standing(const tmgo_search *search);

/* Takes on the lower bound and the floors, and with a witness the upper bound. Boxes come by tmgo_search_take. */
void tmgo_search_learn(tmgo_search *search, const tmgo_standing *standing, const tmgo_interval *witness);

/* Boxes travel packed one after another, each of this size. */
static inline size_t tmgo_box_size(int variable_count)
{
    return sizeof(tmgo_box) + (size_t)variable_count * sizeof(tmgo_interval);
}

static inline tmgo_box *tmgo_box_at(const void *boxes, size_t index, size_t box_size)
{
    return (tmgo_box *)((const char *)boxes + index * box_size);
}

/* Removes up to `most` of the largest tasks, and returns how many. */
size_t tmgo_search_give(tmgo_search *search, void *boxes, size_t most);
void tmgo_search_take(tmgo_search *search, const void *boxes, size_t count);

/* Confines the genetic search to the hull of these boxes. */
void tmgo_search_aim(tmgo_search *search, const void *boxes, size_t count);

/* Removes every waiting box. Something else must account for them: another process, or a floor. */
void tmgo_search_forget_boxes(tmgo_search *search);

typedef void tmgo_box_visitor(void *context, const tmgo_box *box);
void tmgo_search_visit(const tmgo_search *search, tmgo_box_visitor *visit, void *context);

#endif
