/* Dealing the items of a batch to whichever process is free. Rank 0 keeps the count. It deals on a thread of its own,
 * so that nobody waits while it runs an item itself. */
#include "parallel/team.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

static const size_t NO_ITEM = SIZE_MAX;

typedef struct batch {
    const tmgo_team *team;
    size_t items, size;
    char *results;
    atomic_size_t next;
    tmgo_item_task *arrived;
    void *context;
} batch;

static size_t take_item(batch *self)
{
    size_t item = atomic_fetch_add(&self->next, 1);
    return item < self->items ? item : NO_ITEM;
}

/* The pauses grow, so that long items lose no core to the waiting and short ones lose no time. */
static int await_caller(const tmgo_team *team)
{
    for (long nanoseconds = 1000;; nanoseconds += nanoseconds < 1000000 ? nanoseconds / 4 : 0) {
        int caller = team->caller(team);
        if (caller >= 0)
            return caller;
        nanosleep(&(struct timespec){.tv_nsec = nanoseconds}, NULL);
    }
}

static void *deal(void *context)
{
    batch *self = context;
    const tmgo_team *team = self->team;
    for (int working = team->size - 1; working > 0;) {
        int caller = await_caller(team);
        size_t done = NO_ITEM;
        team->receive(team, caller, &done, sizeof done);
        size_t item = take_item(self);
        if (done != NO_ITEM)
            team->receive(team, caller, self->results + done * self->size, self->size);
        if (done != NO_ITEM && self->arrived)
            self->arrived(self->context, done, self->results + done * self->size);
        team->send(team, caller, &item, sizeof item);
        working -= item == NO_ITEM;
    }
    return NULL;
}

static void lead(batch *self, tmgo_item_task *task, void *context)
{
    pthread_t dealer;
    bool alone = self->team->size == 1;
    if (!alone && (!self->team->from_any_thread || pthread_create(&dealer, NULL, deal, self) != 0)) {
        deal(self);
        return;
    }
    for (size_t item = take_item(self); item != NO_ITEM; item = take_item(self))
        task(context, item, self->results + item * self->size);
    if (!alone)
        pthread_join(dealer, NULL);
}

static void follow(const batch *self, tmgo_item_task *task, void *context)
{
    const tmgo_team *team = self->team;
    for (size_t item = NO_ITEM;;) {
        team->send(team, 0, &item, sizeof item);
        if (item != NO_ITEM)
            team->send(team, 0, self->results + item * self->size, self->size);
        team->receive(team, 0, &item, sizeof item);
        if (item == NO_ITEM)
            return;
        task(context, item, self->results + item * self->size);
    }
}

void tmgo_team_run_batch(const tmgo_team *team, size_t items, size_t size, tmgo_item_task *task, void *context,
                         void *results)
{
    tmgo_team_run_watched_batch(team, items, size, task, NULL, context, results);
}

void tmgo_team_run_watched_batch(const tmgo_team *team, size_t items, size_t size, tmgo_item_task *task,
                                 tmgo_item_task *arrived, void *context, void *results)
{
    if (items == 0)
        return;
    batch self = {team, items, size, memset(results, 0, items * size), 0, arrived, context};
    if (team->rank == 0)
        lead(&self, task, context);
    else
        follow(&self, task, context);
    tmgo_team_broadcast(team, 0, results, items * size);
}
