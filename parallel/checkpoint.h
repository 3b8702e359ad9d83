/* Checkpoints of a team. Rank 0 alone touches the file, and boxes stream to it and from it in small batches. */
#ifndef TMGO_PARALLEL_CHECKPOINT_H
#define TMGO_PARALLEL_CHECKPOINT_H

#include "go/checkpoint/file.h"
#include "go/solver.h"
#include "parallel/meeting.h"

#include <tmgo/checkpoint.h>

struct tmgo_checkpoint {
    char *save_path, *resume_path;
    double interval, due;
    atomic_bool requested;
    bool opened;
    uint64_t failure_count;
    tmgo_error *failure;
    bool failing;
    tmgo_saved saved; /* on rank 0: the file last written or resumed, which holds the run's other solves */
};

/* One solve's use of a checkpoint. */
typedef struct tmgo_saver {
    tmgo_checkpoint *checkpoint;
    tmgo_meetings *meetings;
    tmgo_solve_record solve;
    size_t place;    /* on rank 0: among the saved solves, or SIZE_MAX while it is not there */
    uint64_t *words; /* for one record */
    void *decoded;   /* as many bytes */
} tmgo_saver;

/* Collective, before the solver is made. Puts what was saved of this solve in the roster, where the solver's searches
 * will find it. The saver must be cleared even after a failure. */
tmgo_status tmgo_saver_begin(tmgo_saver *saver, tmgo_meetings *meetings, uint64_t fingerprint, tmgo_error **error);
void tmgo_saver_clear(tmgo_saver *saver);

/* When the next write is due on this process's clock; -inf if one was asked for, inf if there is to be none. */
double tmgo_saver_due(const tmgo_saver *saver);

/* Collective, straight after a meeting. Once the optimum is proved, its bounds say all that there is to say. */
void tmgo_saver_save(tmgo_saver *saver, bool bounds_only);

/* The collective part of tmgo_saver_begin that reads the saved solve. */
tmgo_status tmgo_saver_load(tmgo_saver *saver, tmgo_error **error);

#endif
