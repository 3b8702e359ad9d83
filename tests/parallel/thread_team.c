#include "tests/parallel/thread_team.h"

#include <mpfr.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A send waits for its receive, as MPI allows, so an order of calls that could deadlock does. */
typedef struct slot {
    const void *bytes;
    size_t size;
    bool full;
} slot;

typedef struct network {
    pthread_mutex_t lock;
    pthread_cond_t changed[MOST_RANKS];
    slot slots[MOST_RANKS][MOST_RANKS]; /* by sender and receiver */
    rank_function *function;
    void *context;
} network;

typedef struct member {
    tmgo_team team;
    network *net;
} member;

void require_at(bool holds, const char *condition, const char *file, int line)
{
    if (holds)
        return;
    fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
    abort();
}

/* Either partner may be -1. */
static size_t transfer(const tmgo_team *team, int to, const void *out, size_t size, int from, void *in, size_t capacity)
{
    network *net = ((const member *)team)->net;
    size_t received = 0;
    pthread_mutex_lock(&net->lock);
    if (to >= 0) {
        net->slots[team->rank][to] = (slot){out, size, true};
        pthread_cond_broadcast(&net->changed[to]);
    }
    if (from >= 0) {
        slot *message = &net->slots[from][team->rank];
        while (!message->full)
            pthread_cond_wait(&net->changed[team->rank], &net->lock);
        REQUIRE(message->size <= capacity);
        memcpy(in, message->bytes, received = message->size);
        message->full = false;
        pthread_cond_broadcast(&net->changed[from]);
    }
    while (to >= 0 && net->slots[team->rank][to].full)
        pthread_cond_wait(&net->changed[team->rank], &net->lock);
    pthread_mutex_unlock(&net->lock);
    return received;
}

static void send_to(const tmgo_team *team, int to, const void *bytes, size_t size)
{
    transfer(team, to, bytes, size, -1, NULL, 0);
}

static size_t receive_from(const tmgo_team *team, int from, void *bytes, size_t capacity)
{
    return transfer(team, -1, NULL, 0, from, bytes, capacity);
}

static size_t swap_with(const tmgo_team *team, int partner, const void *out, size_t size, void *in, size_t capacity)
{
    return transfer(team, partner, out, size, partner, in, capacity);
}

static int find_caller(const tmgo_team *team)
{
    network *net = ((const member *)team)->net;
    int caller = -1;
    pthread_mutex_lock(&net->lock);
    for (int rank = 0; rank < team->size; rank++)
        caller = net->slots[rank][team->rank].full ? rank : caller;
    pthread_mutex_unlock(&net->lock);
    return caller;
}

static void *run_member(void *context)
{
    const member *self = context;
    self->net->function(&self->team, self->net->context);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    return NULL;
}

void run_team(int size, rank_function *function, void *context)
{
    network net = {PTHREAD_MUTEX_INITIALIZER, .function = function, .context = context};
    member members[MOST_RANKS];
    pthread_t threads[MOST_RANKS];
    for (int rank = 0; rank < size; rank++)
        pthread_cond_init(&net.changed[rank], NULL);
    for (int rank = 0; rank < size; rank++) {
        members[rank] = (member){{rank, size, size, size, true, send_to, receive_from, swap_with, find_caller}, &net};
        REQUIRE(pthread_create(&threads[rank], NULL, run_member, &members[rank]) == 0);
    }
    for (int rank = 0; rank < size; rank++)
        pthread_join(threads[rank], NULL);
    for (int rank = 0; rank < size; rank++)
        pthread_cond_destroy(&net.changed[rank]);
}
