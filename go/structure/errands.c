#include "go/structure/errands.h"

#include "base/clock.h"

#include <math.h>

enum { LARGEST_BATCH = 32, MOST_ALIVE = 32 };

/* Counted operations: a turn that finishes most quests, and the least work that is worth waking the threads for. */
static const double SHORTEST_TURN = 1e6, WORTH_THREADS = 7e5;

typedef struct batch {
    const tmgo_errands *errands;
    const tmgo_workers *workers; /* for each quest, if they run one after another */
    tmgo_quest *quests[LARGEST_BATCH];
    int count;
    double cost, deadline;
} batch;

tmgo_errands tmgo_errands_of(tmgo_arena *arena, const tmgo_setting *setting, int capacity)
{
    return (tmgo_errands){setting, TMGO_ARENA_NEW(arena, tmgo_quest *, capacity), capacity,
                          .most_alive = capacity < MOST_ALIVE ? capacity : MOST_ALIVE};
}

static tmgo_quest **place(const tmgo_errands *errands, int index)
{
    return &errands->queue[(errands->first + index) % errands->capacity];
}

void tmgo_errands_clear(tmgo_errands *errands)
{
    for (int i = 0; i < errands->count; i++)
        tmgo_quest_rest(*place(errands, i));
    errands->count = errands->alive = 0;
}

void tmgo_errands_add(tmgo_errands *errands, tmgo_quest *quest)
{
    quest->outcome = TMGO_RUNNING;
    *place(errands, errands->count++) = quest;
}

static void take_turn(void *context, size_t item, int worker)
{
    (void)worker;
    const batch *b = context;
    const tmgo_setting *setting = b->errands->setting;
    tmgo_quest_turn(b->quests[item], setting, setting->memory / (size_t)b->errands->most_alive, b->workers, b->cost,
                    b->deadline);
}

/* Every quest gets a first turn, for the sake of early bounds. One that then lost its solver waits for a free place. */
static void fill(batch *b, tmgo_errands *errands, int wanted)
{
    int places = errands->most_alive - errands->alive;
    for (int left = errands->count; left > 0 && b->count < wanted; left--) {
        tmgo_quest *quest = *place(errands, 0);
        errands->first = (errands->first + 1) % errands->capacity;
        errands->count--;
        if (!quest->run && quest->counts.cost > 0 && places-- <= 0) {
            tmgo_errands_add(errands, quest);
            continue;
        }
        errands->alive -= quest->run != NULL;
        b->quests[b->count++] = quest;
    }
}

/* Those that have been alive for longest come first, and keep their places. */
static void settle(tmgo_errands *errands, const batch *b, const bool *was_alive)
{
    for (int newcomers = 0; newcomers < 2; newcomers++)
        for (int i = 0; i < b->count; i++) {
            tmgo_quest *quest = b->quests[i];
            if (was_alive[i] == newcomers)
                continue;
            tmgo_counts_add(&errands->counts, &quest->counts);
            errands->turns++;
            if (quest->outcome != TMGO_RUNNING)
                continue;
            if (errands->alive < errands->most_alive)
                errands->alive++;
            else
                tmgo_quest_rest(quest);
            tmgo_errands_add(errands, quest);
        }
}

void tmgo_errands_run(tmgo_errands *errands, const tmgo_workers *workers, double cost, double deadline)
{
    int threads = cost >= WORTH_THREADS ? tmgo_workers_count(workers) : 1;
    double end = errands->counts.cost + cost * threads;
    for (double last = -1; errands->count > 0 && errands->counts.cost > last && errands->counts.cost < end;) {
        last = errands->counts.cost;
        double usual = errands->turns ? last / (double)errands->turns : cost;
        batch b = {errands, .deadline = deadline};
        fill(&b, errands, (int)fmin(fmax((end - last) / (usual + 1), threads), LARGEST_BATCH));
        bool was_alive[LARGEST_BATCH], side_by_side = threads > 1 && b.count >= threads;
        for (int i = 0; i < b.count; i++)
            was_alive[i] = b.quests[i]->run != NULL;
        b.workers = threads > 1 && !side_by_side ? workers : NULL;
        b.cost = fmax((end - last) / b.count, SHORTEST_TURN);
        tmgo_workers_run(side_by_side ? workers : NULL, (size_t)b.count, take_turn, &b);
        settle(errands, &b, was_alive);
        if (tmgo_now() >= deadline)
            break;
    }
}

uint64_t tmgo_errands_waiting(const tmgo_errands *errands)
{
    uint64_t waiting = 0;
    for (int i = 0; i < errands->count; i++)
        waiting += tmgo_quest_waiting(*place(errands, i));
    return waiting;
}
