/* Many quests taking turns on the workers, with few solvers alive at a time. */
#ifndef TMGO_GO_STRUCTURE_ERRANDS_H
#define TMGO_GO_STRUCTURE_ERRANDS_H

#include "go/structure/quest.h"

typedef struct tmgo_errands {
    const tmgo_setting *setting;
    tmgo_quest **queue; /* a ring of those that are running */
    int capacity, first, count;
    int alive, most_alive;
    tmgo_counts counts;
    uint64_t turns;
} tmgo_errands;

/* `capacity` is the most quests that may run at once. A failure is recorded in the arena. */
tmgo_errands tmgo_errands_of(tmgo_arena *arena, const tmgo_setting *setting, int capacity);
void tmgo_errands_clear(tmgo_errands *errands);

/* Sets a quest running that is not. It leaves the queue when it has another outcome. */
void tmgo_errands_add(tmgo_errands *errands, tmgo_quest *quest);

/* Spends about `cost` on each worker. */
void tmgo_errands_run(tmgo_errands *errands, const tmgo_workers *workers, double cost, double deadline);

uint64_t tmgo_errands_waiting(const tmgo_errands *errands);

#endif
