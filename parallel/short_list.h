/* The short list: the largest tasks of all the processes, which a meeting deals out shuffled. Each process only ever
 * holds its own section of it. */
#ifndef TMGO_PARALLEL_SHORT_LIST_H
#define TMGO_PARALLEL_SHORT_LIST_H

#include "base/random.h"
#include "go/share.h"
#include "parallel/team.h"

typedef struct tmgo_short_list {
    size_t bytes; /* of each buffer */
    char *section, *outgoing, *incoming;
    tmgo_random random; /* the same stream in every process */
} tmgo_short_list;

/* Serves searches of up to that many variables. False without memory; it must be cleared either way. */
bool tmgo_short_list_init(tmgo_short_list *list, int variable_count);
void tmgo_short_list_clear(tmgo_short_list *list);

/* The most boxes in a section. */
size_t tmgo_short_list_section(const tmgo_short_list *list, int variable_count);

/* Refills the sections from the long lists, shuffles them, and adds each to its process's long list. Collective. */
void tmgo_short_list_deal(tmgo_short_list *list, const tmgo_team *team, tmgo_search *search, int variable_count);

#endif
