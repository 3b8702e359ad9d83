/* The shuffle is a butterfly. In each of log2 P stages every process trades every other box of its section with a
 * partner, so each ends with an even sample of the whole list: as many boxes as the others, and as hard. */
#include "parallel/short_list.h"

#include <stdlib.h>
#include <string.h>

enum { SECTION_BYTES = 256 << 10, MOST_IN_SECTION = 1024, LEAST_IN_SECTION = 8 };

bool tmgo_short_list_init(tmgo_short_list *list, int variable_count)
{
    size_t size = tmgo_box_size(variable_count), bytes = MOST_IN_SECTION * size;
    if (bytes > SECTION_BYTES)
        bytes = LEAST_IN_SECTION * size > SECTION_BYTES ? LEAST_IN_SECTION * size : SECTION_BYTES;
    *list = (tmgo_short_list){bytes, malloc(bytes), malloc(bytes / 2), malloc(bytes / 2), {0}};
    return list->section && list->outgoing && list->incoming;
}

void tmgo_short_list_clear(tmgo_short_list *list)
{
    free(list->section);
    free(list->outgoing);
    free(list->incoming);
    *list = (tmgo_short_list){0};
}

/* An even number, so that half of one section and half of another never exceed it. */
size_t tmgo_short_list_section(const tmgo_short_list *list, int variable_count)
{
    size_t count = list->bytes / tmgo_box_size(variable_count);
    return (count < MOST_IN_SECTION ? count : MOST_IN_SECTION) / 2 * 2;
}

/* Keeps the section in order of bounds, so that taking every other box halves the work as well as the count. */
static void merge(tmgo_short_list *list, size_t kept, size_t received, size_t size)
{
    while (received > 0) {
        const tmgo_box *theirs = tmgo_box_at(list->incoming, received - 1, size);
        tmgo_box *last = tmgo_box_at(list->section, kept + received - 1, size);
        if (kept > 0 && tmgo_box_at(list->section, kept - 1, size)->lower > theirs->lower)
            memcpy(last, tmgo_box_at(list->section, --kept, size), size);
        else
            memcpy(last, tmgo_box_at(list->incoming, --received, size), size);
    }
}

/* Both partners keep the places of one parity, so that their counts end at most one apart. */
static size_t trade(tmgo_short_list *list, const tmgo_team *team, int partner, size_t count, size_t size, size_t parity)
{
    size_t kept = 0, sent = 0;
    for (size_t i = 0; i < count; i++) {
        void *to =
            i % 2 == parity ? tmgo_box_at(list->section, kept++, size) : tmgo_box_at(list->outgoing, sent++, size);
        memmove(to, tmgo_box_at(list->section, i, size), size);
    }
    size_t received = team->swap(team, partner, list->outgoing, sent * size, list->incoming, list->bytes / 2) / size;
    merge(list, kept, received, size);
    return kept + received;
}

void tmgo_short_list_deal(tmgo_short_list *list, const tmgo_team *team, tmgo_search *search, int variable_count)
{
    size_t size = tmgo_box_size(variable_count);
    size_t count = tmgo_search_give(search, list->section, tmgo_short_list_section(list, variable_count));
    /* Unless P is a power of two some places lack a partner at some stages, so the places turn at each meeting. */
    int turn = tmgo_random_below(&list->random, team->size), place = (team->rank + turn) % team->size;
    for (int bit = 1; bit < team->size; bit *= 2) {
        uint64_t coin = tmgo_mix_bits(tmgo_random_bits(&list->random) + (uint64_t)(place | bit));
        if ((place ^ bit) < team->size)
            count = trade(list, team, ((place ^ bit) + team->size - turn) % team->size, count, size, coin & 1);
    }
    tmgo_search_take(search, list->section, count);
    tmgo_search_aim(search, list->section, count);
}
