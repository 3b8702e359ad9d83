/* Sharing boxes among the workers of one search, between rounds. */
#include "go/search_state.h"

/* Threads start once the search has cost this much: an easy problem is over before they would help. */
static const double SERIAL_COST = 1.5e6;

enum { MOST_MOVED = 2048 };

static size_t load_of(const tmgo_worker *worker)
{
    return tmgo_box_list_count(&worker->list);
}

static tmgo_worker *richest(const tmgo_search *search)
{
    tmgo_worker *most = search->workers[0];
    for (int i = 1; i < search->started; i++)
        if (load_of(search->workers[i]) > load_of(most))
            most = search->workers[i];
    return most;
}

/* Dealing the largest tasks in turn gives each side as much. */
static void share(tmgo_worker *from, tmgo_worker *to, size_t count)
{
    tmgo_box *kept[MOST_MOVED];
    size_t kept_count = 0;
    for (size_t i = 0; i < 2 * count; i++) {
        tmgo_box *box = tmgo_box_list_pop_largest(&from->list);
        if (!box)
            break;
        if (i % 2 == 0) {
            kept[kept_count++] = box;
        } else {
            tmgo_worker_add(to, box);
            tmgo_box_release(&from->list, box);
        }
    }
    for (size_t i = 0; i < kept_count; i++) {
        tmgo_worker_add(from, kept[i]);
        tmgo_box_release(&from->list, kept[i]);
    }
}

bool tmgo_search_start_worker(tmgo_search *search)
{
    tmgo_worker *worker =
        tmgo_worker_new(search->problem, search->options, &search->cutoff, search->started, search->worker_memory);
    if (!worker)
        return false;
    worker->context.region = search->region;
    search->workers[search->started++] = worker;
    return true;
}

tmgo_worker *tmgo_search_next_taker(tmgo_search *search)
{
    for (int tried = 0; tried < search->started; tried++) {
        search->taker = (search->taker + 1) % search->started;
        if (load_of(search->workers[search->taker]) < search->workers[search->taker]->heap_limit)
            return search->workers[search->taker];
    }
    if (search->started < search->worker_count && tmgo_search_start_worker(search))
        search->taker = search->started - 1;
    return search->workers[search->taker];
}

static void start_workers(tmgo_search *search, int most_workers)
{
    if (search->started >= most_workers || search->workers[0]->context.counts.cost < SERIAL_COST)
        return;
    size_t waiting = tmgo_search_waiting(search), lanes = (size_t)search->workers[0]->lanes;
    while (search->started < most_workers && waiting >= 2 * lanes * (size_t)(search->started + 1))
        if (!tmgo_search_start_worker(search))
            return;
}

int tmgo_search_balance(tmgo_search *search, int most_workers)
{
    start_workers(search, most_workers < search->worker_count ? most_workers : search->worker_count);
    size_t fair = tmgo_search_waiting(search) / (size_t)search->started;
    for (int i = 0; i < search->started && search->started > 1; i++) {
        tmgo_worker *poor = search->workers[i];
        if (2 * load_of(poor) > fair || load_of(poor) >= MOST_MOVED)
            continue;
        tmgo_worker *rich = richest(search);
        size_t count = (load_of(rich) - load_of(poor)) / 2;
        share(rich, poor, count < MOST_MOVED ? count : MOST_MOVED);
    }
    return search->started;
}
