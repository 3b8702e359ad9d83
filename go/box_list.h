/* One worker's waiting boxes: a heap that gives the best first, and a stack that gives the newest first. */
#ifndef TMGO_GO_BOX_LIST_H
#define TMGO_GO_BOX_LIST_H

#include "base/arena.h"

#include <tmgo/interval.h>

typedef struct tmgo_box {
    double lower;
    float promise; /* a value seen in the box or its parent; breaks ties */
    int depth;     /* the splits that made it */
    tmgo_interval x[];
} tmgo_box;

typedef struct tmgo_heap_item {
    double lower;
    tmgo_box *box;
} tmgo_heap_item;

typedef struct tmgo_box_list {
    size_t box_size;
    tmgo_arena arena;
    void *spare; /* boxes for reuse, each starting with a pointer to the next */
    tmgo_heap_item *heap;
    tmgo_box **stack;
    size_t heap_count, heap_capacity, stack_count, stack_capacity;
} tmgo_box_list;

void tmgo_box_list_init(tmgo_box_list *list, int variable_count);
void tmgo_box_list_clear(tmgo_box_list *list);

/* A box belongs to the list that made it. NULL without memory. */
tmgo_box *tmgo_box_new(tmgo_box_list *list);
tmgo_box *tmgo_box_copy(tmgo_box_list *list, const tmgo_box *box);
void tmgo_box_release(tmgo_box_list *list, tmgo_box *box);

/* False without memory; the box is then still the caller's. */
bool tmgo_box_list_push_ranked(tmgo_box_list *list, tmgo_box *box);
bool tmgo_box_list_push_new(tmgo_box_list *list, tmgo_box *box);

/* NULL if that part of the list is empty. */
tmgo_box *tmgo_box_list_pop_best(tmgo_box_list *list);
tmgo_box *tmgo_box_list_pop_newest(tmgo_box_list *list);

/* The largest task: the best box, and failing that the oldest. NULL if the list is empty. */
tmgo_box *tmgo_box_list_pop_largest(tmgo_box_list *list);

void tmgo_box_list_drop_all(tmgo_box_list *list);

/* Releases the heap's boxes if all of them lie above the threshold. */
void tmgo_box_list_drop_heap_above(tmgo_box_list *list, double threshold);

double tmgo_box_list_least(const tmgo_box_list *list); /* inf if empty */

static inline size_t tmgo_box_list_count(const tmgo_box_list *list)
{
    return list->heap_count + list->stack_count;
}

/* Of memory, for one box in the heap. */
static inline size_t tmgo_box_list_bytes_per_box(const tmgo_box_list *list)
{
    return list->box_size + 2 * sizeof(tmgo_heap_item);
}

#endif
