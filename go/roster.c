#include "go/roster.h"

#include "base/array.h"
#include "go/search_state.h"
#include "model/fingerprint.h"

#include <stdlib.h>

static void lock(tmgo_roster *roster)
{
    while (atomic_flag_test_and_set_explicit(&roster->busy, memory_order_acquire))
        continue;
}

static void unlock(tmgo_roster *roster)
{
    atomic_flag_clear_explicit(&roster->busy, memory_order_release);
}

void tmgo_roster_clear(tmgo_roster *roster)
{
    for (size_t i = 0; i < roster->count; i++) {
        roster->searches[i]->enrolled = false;
        tmgo_search_free(roster->searches[i]);
    }
    free(roster->searches);
    *roster = (tmgo_roster){0};
}

static uint64_t hash_intervals(uint64_t hash, const tmgo_interval *intervals, int count)
{
    for (int i = 0; i < count; i++)
        hash = tmgo_hash_word(tmgo_hash_word(hash, tmgo_bits_of(intervals[i].lo)), tmgo_bits_of(intervals[i].hi));
    return hash;
}

static bool hash_problem(uint64_t *hash, const tmgo_problem *problem)
{
    int n = problem->variable_count, root_count = 1 + problem->constraint_count;
    *hash = hash_intervals(hash_intervals((uint64_t)n, problem->outer, n), problem->inner, n);
    *hash = hash_intervals(hash_intervals(*hash, problem->allowed, root_count), problem->assured, root_count);
    for (int i = 0; problem->origins && i < n; i++)
        *hash = tmgo_hash_word(*hash, (uint64_t)problem->origins[i]);
    return tmgo_graph_fingerprint(hash, &problem->graph, problem->roots, root_count) && *hash != TMGO_WHOLE_KEY;
}

bool tmgo_problem_form(uint64_t *form, const tmgo_problem *problem)
{
    *form = 0;
    return !problem->moves_minimizers || hash_problem(form, problem);
}

/* The whole problem is known by the model's fingerprint and its form. A part is known by what it computes, so a version
 * that cuts the model otherwise finds no saved part, and starts its own afresh. */
static bool find_key(uint64_t *key, const tmgo_roster *roster, const tmgo_problem *problem)
{
    if (problem != roster->whole)
        return hash_problem(key, problem);
    bool known = tmgo_problem_form(key, problem);
    *key ^= roster->form;
    return known;
}

static bool append(tmgo_roster *roster, tmgo_search *search, uint64_t key)
{
    lock(roster);
    search->key = key;
    search->enrolled = TMGO_RESERVE(roster->searches, roster->capacity, roster->count + 1);
    if (search->enrolled)
        roster->searches[roster->count++] = search;
    unlock(roster);
    return search->enrolled;
}

tmgo_search *tmgo_roster_await(tmgo_roster *roster, uint64_t key, int variable_count)
{
    tmgo_search *search = tmgo_search_new_empty(variable_count);
    if (!search || !append(roster, search, key)) {
        tmgo_search_free(search);
        return NULL;
    }
    search->awaited = true;
    roster->awaited++;
    return search;
}

tmgo_search *tmgo_roster_claim(tmgo_roster *roster, const tmgo_problem *problem)
{
    lock(roster);
    bool any = roster->awaited > 0;
    unlock(roster);
    uint64_t key;
    if (!any || !find_key(&key, roster, problem))
        return NULL;
    tmgo_search *found = NULL;
    lock(roster);
    for (size_t i = 0; i < roster->count && !found; i++) {
        tmgo_search *search = roster->searches[i];
        if (search->awaited && search->key == key && search->cutoff.variable_count == problem->variable_count) {
            found = search;
            found->awaited = false;
            roster->awaited--;
        }
    }
    unlock(roster);
    return found;
}

void tmgo_roster_enrol(tmgo_roster *roster, tmgo_search *search)
{
    uint64_t key;
    if (search->problem->variable_count <= roster->whole->variable_count && find_key(&key, roster, search->problem))
        append(roster, search, key);
}

tmgo_search *tmgo_roster_whole(const tmgo_roster *roster)
{
    for (size_t i = 0; i < roster->count; i++)
        if (roster->searches[i]->key == TMGO_WHOLE_KEY && roster->searches[i]->started > 0)
            return roster->searches[i];
    return NULL;
}

void tmgo_roster_share(tmgo_roster *roster, tmgo_search *search)
{
    search->shared = true;
    roster->shared[roster->shared_count++] = search;
}

void tmgo_roster_unshare(tmgo_roster *roster, int place)
{
    roster->shared[place]->shared = false;
    roster->shared[place] = roster->shared[--roster->shared_count];
}
