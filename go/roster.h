/* The searches of one solve that are worth sharing and saving. A solver may make many searches, for the whole problem
 * and for parts of it, and they enrol themselves. So meetings and checkpoints need not know how the solver works.
 *
 * A search is known by a key, a hash of its problem: searches with one key solve one problem, in any process or run. */
#ifndef TMGO_GO_ROSTER_H
#define TMGO_GO_ROSTER_H

#include "go/share.h"

enum { TMGO_WHOLE_KEY = 0, TMGO_MOST_SHARED = 16 };

typedef struct tmgo_roster {
    const tmgo_problem *whole;
    uint64_t form;          /* the whole problem's in rank 0; no other form has TMGO_WHOLE_KEY */
    tmgo_search **searches; /* those that were freed stay, without workers, for what they proved */
    size_t count, capacity;
    size_t awaited;                        /* how many came from a checkpoint, and the solver has not asked for */
    tmgo_search *shared[TMGO_MOST_SHARED]; /* in the same order in every process */
    int shared_count;
    atomic_flag busy; /* searches may be made on any thread */
} tmgo_roster;

/* 0 if the problem has the model's minimizers, and otherwise a hash of it. Boxes must never pass between two forms of a
 * model, since each drops those that hold only the other's minimizers. False without memory. */
bool tmgo_problem_form(uint64_t *form, const tmgo_problem *problem);

/* After the solver is freed. */
void tmgo_roster_clear(tmgo_roster *roster);

/* A search without workers, which holds what it is given until the solver asks for one with that key. NULL without
 * memory. */
tmgo_search *tmgo_roster_await(tmgo_roster *roster, uint64_t key, int variable_count);

/* The search that awaits this problem, or NULL. */
tmgo_search *tmgo_roster_claim(tmgo_roster *roster, const tmgo_problem *problem);

/* Without memory the search stays out, and is neither shared nor saved. */
void tmgo_roster_enrol(tmgo_roster *roster, tmgo_search *search);

/* The whole problem's search, if it has workers. */
tmgo_search *tmgo_roster_whole(const tmgo_roster *roster);

void tmgo_roster_share(tmgo_roster *roster, tmgo_search *search);

/* Makes a shared search whole again. It must have learnt floors that account for every process's boxes. */
void tmgo_roster_unshare(tmgo_roster *roster, int place);

#endif
