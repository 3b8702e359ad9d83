#include "go/box_list.h"

#include "base/array.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Four children share a cache line. */
enum { HEAP_ARITY = 4, BOXES_PER_REFILL = 16 };

void tmgo_box_list_init(tmgo_box_list *list, int variable_count)
{
    *list = (tmgo_box_list){.box_size = sizeof(tmgo_box) + (size_t)variable_count * sizeof(tmgo_interval)};
}

void tmgo_box_list_clear(tmgo_box_list *list)
{
    tmgo_arena_clear(&list->arena);
    free(list->heap);
    free(list->stack);
    *list = (tmgo_box_list){.box_size = list->box_size};
}

void tmgo_box_release(tmgo_box_list *list, tmgo_box *box)
{
    memcpy(box, &list->spare, sizeof list->spare);
    list->spare = box;
}

tmgo_box *tmgo_box_new(tmgo_box_list *list)
{
    if (!list->spare) {
        size_t count = list->box_size > 1024 ? 1 : BOXES_PER_REFILL;
        char *boxes = tmgo_arena_alloc(&list->arena, count * list->box_size, 1);
        if (!boxes)
            return NULL;
        for (size_t i = count; i-- > 0;)
            tmgo_box_release(list, (tmgo_box *)(boxes + i * list->box_size));
    }
    tmgo_box *box = list->spare;
    memcpy(&list->spare, box, sizeof list->spare);
    return box;
}

tmgo_box *tmgo_box_copy(tmgo_box_list *list, const tmgo_box *box)
{
    tmgo_box *copy = tmgo_box_new(list);
    return copy ? memcpy(copy, box, list->box_size) : NULL;
}

static inline bool precedes(tmgo_heap_item a, tmgo_heap_item b)
{
    if (a.lower != b.lower)
        return a.lower < b.lower;
    return a.box->promise != b.box->promise ? a.box->promise < b.box->promise : a.box->depth > b.box->depth;
}

static inline void sift_up(tmgo_heap_item *heap, size_t place, tmgo_heap_item item)
{
    for (; place > 0 && precedes(item, heap[(place - 1) / HEAP_ARITY]); place = (place - 1) / HEAP_ARITY)
        heap[place] = heap[(place - 1) / HEAP_ARITY];
    heap[place] = item;
}

bool tmgo_box_list_push_ranked(tmgo_box_list *list, tmgo_box *box)
{
    if (!TMGO_RESERVE(list->heap, list->heap_capacity, list->heap_count + 1))
        return false;
    sift_up(list->heap, list->heap_count++, (tmgo_heap_item){box->lower, box});
    return true;
}

bool tmgo_box_list_push_new(tmgo_box_list *list, tmgo_box *box)
{
    if (!TMGO_RESERVE(list->stack, list->stack_capacity, list->stack_count + 1))
        return false;
    list->stack[list->stack_count++] = box;
    return true;
}

/* The hole sinks to a leaf, where the last item is most likely to belong. */
tmgo_box *tmgo_box_list_pop_best(tmgo_box_list *list)
{
    if (list->heap_count == 0)
        return NULL;
    tmgo_heap_item *heap = list->heap;
    tmgo_box *best = heap[0].box;
    size_t count = --list->heap_count, hole = 0;
    for (size_t first = 1; first < count; first = hole * HEAP_ARITY + 1) {
        size_t least = first, end = first + HEAP_ARITY < count ? first + HEAP_ARITY : count;
        for (size_t child = first + 1; child < end; child++)
            least = precedes(heap[child], heap[least]) ? child : least;
        heap[hole] = heap[least];
        hole = least;
    }
    if (count > 0)
        sift_up(heap, hole, heap[count]);
    return best;
}

tmgo_box *tmgo_box_list_pop_newest(tmgo_box_list *list)
{
    return list->stack_count ? list->stack[--list->stack_count] : NULL;
}

tmgo_box *tmgo_box_list_pop_largest(tmgo_box_list *list)
{
    if (list->heap_count > 0 || list->stack_count == 0)
        return tmgo_box_list_pop_best(list);
    tmgo_box *oldest = list->stack[0];
    memmove(list->stack, list->stack + 1, --list->stack_count * sizeof *list->stack);
    return oldest;
}

void tmgo_box_list_drop_all(tmgo_box_list *list)
{
    while (list->heap_count > 0)
        tmgo_box_release(list, list->heap[--list->heap_count].box);
    while (list->stack_count > 0)
        tmgo_box_release(list, list->stack[--list->stack_count]);
}

void tmgo_box_list_drop_heap_above(tmgo_box_list *list, double threshold)
{
    if (list->heap_count == 0 || !(list->heap[0].lower > threshold))
        return;
    while (list->heap_count > 0)
        tmgo_box_release(list, list->heap[--list->heap_count].box);
}

double tmgo_box_list_least(const tmgo_box_list *list)
{
    double least = list->heap_count ? list->heap[0].lower : INFINITY;
    for (size_t i = 0; i < list->stack_count; i++)
        if (list->stack[i]->lower < least)
            least = list->stack[i]->lower;
    return least;
}
