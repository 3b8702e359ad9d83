/* The insides of a search, for the files that make it up, share it and save it. */
#ifndef TMGO_GO_SEARCH_STATE_H
#define TMGO_GO_SEARCH_STATE_H

#include "go/share.h"

/* Boxes that wait for their search to get workers. */
typedef struct tmgo_pile {
    struct tmgo_pile *next;
    size_t count;
    double least;
    double boxes[];
} tmgo_pile;

struct tmgo_search {
    const tmgo_problem *problem; /* these two are NULL while there is no worker */
    const tmgo_options *options;
    tmgo_cutoff cutoff;
    tmgo_worker **workers;
    int worker_count, started; /* workers are made when there are boxes for them */
    int taker;                 /* the worker that last got a box from outside */
    size_t worker_memory;
    double proved_lower; /* the best lower bound so far */
    double give_up_cost; /* when to end a search that a stuck box keeps from its tolerance */
    double dropped;      /* floors beside the workers' own: from other processes, or from before a checkpoint */
    tmgo_aside aside;
    tmgo_pile *piles;
    tmgo_interval *region; /* of the genetic search */
    uint64_t key;
    bool enrolled, awaited, shared;
    double idle_seconds; /* shared, and without a box; meetings reset it */
};

/* Without workers, it only holds what it learns and takes. NULL without memory. */
tmgo_search *tmgo_search_new_empty(int variable_count);

/* The least bound of all that a whole search has listed, set aside or dropped; of a shared one, the last agreed. */
double tmgo_search_least(const tmgo_search *search);

tmgo_aside tmgo_search_aside(const tmgo_search *search);

/* False without memory. */
bool tmgo_search_start_worker(tmgo_search *search);

/* Moves boxes from the longest lists to workers that are short of them. Returns how many workers have been started. */
int tmgo_search_balance(tmgo_search *search, int most_workers);

/* Each worker in turn, and a new one when a list has used up its memory. */
tmgo_worker *tmgo_search_next_taker(tmgo_search *search);

#endif
