/* A quest: the minimum of an excerpt, or of its negative, sought by a solver of its own. The solver exists only while
 * it is needed; what it has proved stays. */
#ifndef TMGO_GO_STRUCTURE_QUEST_H
#define TMGO_GO_STRUCTURE_QUEST_H

#include "go/solver.h"
#include "go/structure/method.h"

typedef struct tmgo_quest {
    tmgo_excerpt excerpt;
    bool negate;
    double abs_tol, rel_tol; /* read when a solver starts */
    tmgo_outcome outcome;    /* set it to TMGO_RUNNING to start again, with other tolerances */
    const char *reason;
    tmgo_interval minimum;
    double *point;      /* attains the upper bound, if that is finite */
    tmgo_counts counts; /* of the last turn */
    struct tmgo_quest_run *run;
} tmgo_quest;

/* Spends about `cost`. `memory` is for a solver that starts now. Quests of one setting may run at the same time. */
void tmgo_quest_turn(tmgo_quest *quest, const tmgo_setting *setting, size_t memory, const tmgo_workers *workers,
                     double cost, double deadline);

uint64_t tmgo_quest_waiting(const tmgo_quest *quest);

/* Frees the solver, if there is one. */
void tmgo_quest_rest(tmgo_quest *quest);

#endif
