#include "go/search_state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

tmgo_standing tmgo_standing_of_bounds(double lower, double upper, bool found)
{
    return (tmgo_standing){lower, upper, found, INFINITY, {.lower = INFINITY, .stuck_lower = INFINITY}, 0, INFINITY};
}

static void merge_aside(tmgo_aside *total, const tmgo_aside *other)
{
    if (other->stuck_lower <= total->stuck_lower) {
        total->at_noise = other->at_noise || (other->stuck_lower == total->stuck_lower && total->at_noise);
        total->stuck_lower = other->stuck_lower;
    }
    total->lower = fmin(total->lower, other->lower);
    total->no_memory |= other->no_memory;
}

void tmgo_standing_merge(tmgo_standing *total, const tmgo_standing *other)
{
    total->lower = fmax(total->lower, other->lower);
    total->upper = fmin(total->upper, other->upper);
    total->found |= other->found;
    total->dropped = fmin(total->dropped, other->dropped);
    merge_aside(&total->aside, &other->aside);
    total->waiting += other->waiting;
    total->least = fmin(total->least, other->least);
}

double tmgo_standing_floor(const tmgo_standing *standing)
{
    return fmin(standing->least, fmin(standing->dropped, standing->aside.lower));
}

tmgo_aside tmgo_search_aside(const tmgo_search *search)
{
    tmgo_aside total = search->aside;
    for (int i = 0; i < search->started; i++) {
        merge_aside(&total, &search->workers[i]->aside);
        total.count += search->workers[i]->aside.count;
    }
    return total;
}

tmgo_standing tmgo_search_standing(const tmgo_search *search)
{
    tmgo_standing standing = {search->proved_lower,
                              tmgo_cutoff_value(&search->cutoff),
                              search->cutoff.found,
                              search->dropped,
                              tmgo_search_aside(search),
                              tmgo_search_waiting(search),
                              INFINITY};
    for (int i = 0; i < search->started; i++) {
        standing.dropped = fmin(standing.dropped, search->workers[i]->context.threshold);
        standing.least = fmin(standing.least, tmgo_box_list_least(&search->workers[i]->list));
    }
    for (const tmgo_pile *pile = search->piles; pile; pile = pile->next) {
        standing.waiting += pile->count;
        standing.least = fmin(standing.least, pile->least);
    }
    return standing;
}

void tmgo_search_learn(tmgo_search *search, const tmgo_standing *standing, const tmgo_interval *witness)
{
    tmgo_search_raise_lower(search, standing->lower);
    if (witness && standing->found)
        tmgo_cutoff_improve(&search->cutoff, standing->upper, witness);
    search->dropped = fmin(search->dropped, standing->dropped);
    merge_aside(&search->aside, &standing->aside);
}

static size_t box_size_of(const tmgo_search *search)
{
    return tmgo_box_size(search->cutoff.variable_count);
}

size_t tmgo_search_give(tmgo_search *search, void *boxes, size_t most)
{
    size_t count = 0, size = box_size_of(search);
    for (int turn = 0, empty = 0; count < most && empty < search->started; turn = (turn + 1) % search->started) {
        tmgo_box_list *list = &search->workers[turn]->list;
        tmgo_box *box = tmgo_box_list_pop_largest(list);
        empty = box ? 0 : empty + 1;
        if (box) {
            memcpy(tmgo_box_at(boxes, count++, size), box, size);
            tmgo_box_release(list, box);
        }
    }
    return count;
}

static void pile_up(tmgo_search *search, const void *boxes, size_t count)
{
    size_t size = box_size_of(search);
    double least = INFINITY;
    for (size_t i = 0; i < count; i++)
        least = fmin(least, tmgo_box_at(boxes, i, size)->lower);
    tmgo_pile *pile = malloc(sizeof *pile + count * size);
    if (!pile) {
        merge_aside(&search->aside, &(tmgo_aside){least, INFINITY, .no_memory = true});
        return;
    }
    *pile = (tmgo_pile){search->piles, count, least};
    memcpy(pile->boxes, boxes, count * size);
    search->piles = pile;
}

void tmgo_search_take(tmgo_search *search, const void *boxes, size_t count)
{
    if (search->started == 0 && count > 0)
        pile_up(search, boxes, count);
    for (size_t i = 0; search->started > 0 && i < count; i++)
        tmgo_worker_add(tmgo_search_next_taker(search), tmgo_box_at(boxes, i, box_size_of(search)));
}

void tmgo_search_aim(tmgo_search *search, const void *boxes, size_t count)
{
    for (size_t k = 0; search->region && k < count; k++) {
        const tmgo_interval *x = tmgo_box_at(boxes, k, box_size_of(search))->x;
        for (int i = 0; i < search->cutoff.variable_count; i++) {
            tmgo_interval *hull = &search->region[i];
            hull->lo = k == 0 || x[i].lo < hull->lo ? x[i].lo : hull->lo;
            hull->hi = k == 0 || x[i].hi > hull->hi ? x[i].hi : hull->hi;
        }
    }
}

void tmgo_search_forget_boxes(tmgo_search *search)
{
    for (int i = 0; i < search->started; i++)
        tmgo_box_list_drop_all(&search->workers[i]->list);
    while (search->piles) {
        tmgo_pile *next = search->piles->next;
        free(search->piles);
        search->piles = next;
    }
}

void tmgo_search_visit(const tmgo_search *search, tmgo_box_visitor *visit, void *context)
{
    for (int i = 0; i < search->started; i++) {
        const tmgo_box_list *list = &search->workers[i]->list;
        for (size_t k = 0; k < list->heap_count; k++)
            visit(context, list->heap[k].box);
        for (size_t k = 0; k < list->stack_count; k++)
            visit(context, list->stack[k]);
    }
    for (const tmgo_pile *pile = search->piles; pile; pile = pile->next)
        for (size_t k = 0; k < pile->count; k++)
            visit(context, tmgo_box_at(pile->boxes, k, box_size_of(search)));
}
