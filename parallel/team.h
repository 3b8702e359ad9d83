/* The processes that work together, without naming what connects them. A transport supplies messages between two of
 * them. The rest is built on those, and is collective: every process makes the same calls in the same order. */
#ifndef TMGO_PARALLEL_TEAM_H
#define TMGO_PARALLEL_TEAM_H

#include <stdbool.h>
#include <stddef.h>
#include <tmgo/model.h>

enum { TMGO_LARGEST_MESSAGE = 1 << 30 };

typedef struct tmgo_team tmgo_team;

/* Messages between two processes arrive in order. A transport that fails ends the job, so no call returns a status. */
struct tmgo_team {
    int rank, size;
    int neighbours;       /* the processes on this machine, this one included */
    int core_sharers;     /* those of them that may run on this one's cores */
    bool from_any_thread; /* whether any thread may use the transport, one at a time */
    void (*send)(const tmgo_team *team, int to, const void *bytes, size_t size);
    /* These two return the size of what came. */
    size_t (*receive)(const tmgo_team *team, int from, void *bytes, size_t capacity);
    size_t (*swap)(const tmgo_team *team, int partner, const void *out, size_t size, void *in, size_t capacity);
    int (*caller)(const tmgo_team *team); /* a process whose message is waiting, or -1; does not block */
};

/* One process on its own, which never sends. */
extern const tmgo_team tmgo_team_of_one;

/* Must give the same result whichever of the two is `total`. */
typedef void tmgo_combiner(void *total, const void *other, size_t size);

/* Leaves the combination of all the processes' values with each. `scratch` is as large as `value`. */
void tmgo_team_combine(const tmgo_team *team, void *value, void *scratch, size_t size, tmgo_combiner *combine);
void tmgo_team_broadcast(const tmgo_team *team, int root, void *bytes, size_t size);
bool tmgo_team_any(const tmgo_team *team, bool flag);

/* TMGO_OK if every process says so. Otherwise each gets the status and the message of the first that failed. */
tmgo_status tmgo_team_agree(const tmgo_team *team, tmgo_status status, tmgo_error **error);

/* Rank 0 reads the file, or standard input for "-". Each process gets its malloc'd bytes, and a zero after them. */
tmgo_status tmgo_team_read_file(const tmgo_team *team, char **bytes, size_t *size, const char *path,
                                tmgo_error **error);

/* The same for a model. Only rank 0 has the names that an .nl file keeps beside it. */
tmgo_status tmgo_team_read_model(const tmgo_team *team, tmgo_model **model, const char *path, tmgo_error **error);

/* Fills in the zeroed result of one item, on the thread that started the batch. */
typedef void tmgo_item_task(void *context, size_t item, void *result);

/* Runs each item on the first process that is free. Every process gets all the results, each of `size` bytes. */
void tmgo_team_run_batch(const tmgo_team *team, size_t items, size_t size, tmgo_item_task *task, void *context,
                         void *results);
/* The same, but rank 0 sees each result of another process as it arrives, perhaps on a thread beside its own task. */
void tmgo_team_run_watched_batch(const tmgo_team *team, size_t items, size_t size, tmgo_item_task *task,
                                 tmgo_item_task *arrived, void *context, void *results);

#endif
