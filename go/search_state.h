/* The insides of a search, for the files that make it up. */
#ifndef TMGO_GO_SEARCH_STATE_H
#define TMGO_GO_SEARCH_STATE_H

#include "go/search.h"
#include "go/worker.h"

struct tmgo_search {
    const tmgo_problem *problem;
    const tmgo_options *options;
    tmgo_cutoff cutoff;
    tmgo_worker **workers;
    int worker_count, started; /* workers are made when there are boxes for them */
    size_t worker_memory;
    double proved_lower; /* the best lower bound so far */
    double give_up_cost; /* when to end a search that a stuck box keeps from its tolerance */
};

/* The least bound of all that this search has listed, set aside or dropped. */
double tmgo_search_least(const tmgo_search *search);

tmgo_aside tmgo_search_aside(const tmgo_search *search);

/* Moves boxes from the longest lists to workers that are short of them. Returns how many workers have been started. */
int tmgo_search_balance(tmgo_search *search, int most_workers);

#endif
