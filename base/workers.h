/* How a lower layer uses threads without knowing what provides them. */
#ifndef TMGO_BASE_WORKERS_H
#define TMGO_BASE_WORKERS_H

#include <stddef.h>

/* One item of a batch. No two items run at once with the same `worker`, which is below the workers' count. */
typedef void tmgo_task(void *context, size_t item, int worker);

typedef struct tmgo_workers {
    int count;
    /* Runs items 0 .. items-1, each on the first free worker and in the library's floating-point mode. */
    void (*run)(const struct tmgo_workers *workers, size_t items, tmgo_task *task, void *context);
} tmgo_workers;

/* `workers` may be NULL: the items then run in order on the calling thread. */
static inline void tmgo_workers_run(const tmgo_workers *workers, size_t items, tmgo_task *task, void *context)
{
    if (workers && workers->count > 1 && items > 1) {
        workers->run(workers, items, task, context);
        return;
    }
    for (size_t item = 0; item < items; item++)
        task(context, item, 0);
}

static inline int tmgo_workers_count(const tmgo_workers *workers)
{
    return workers ? workers->count : 1;
}

#endif
