/* The insides of the options, and the meaning of the tolerances. */
#ifndef TMGO_GO_OPTIONS_H
#define TMGO_GO_OPTIONS_H

#include <stdbool.h>
#include <tmgo/solve.h>

#include "go/bounder.h"

struct tmgo_options {
    double abs_tol, rel_tol, eq_tol;
    double time_limit;
    size_t memory_limit; /* 0: half of the machine's */
    int threads;         /* 0: all that are available */
    double min_width;
    int order;         /* 0: chosen by the search */
    unsigned bounders; /* bit i allows bounder i */
    uint64_t seed;
    tmgo_monitor *monitor;
    void *monitor_context;
    bool keep_ties;                       /* no step may drop a global minimizer, even for another that is as good */
    const struct tmgo_observer *observer; /* or NULL */
    double meeting_interval;              /* 0: it adapts */
    struct tmgo_checkpoint *checkpoint;   /* or NULL */
    const struct tmgo_team *team;         /* NULL for one process */
    struct tmgo_roster *roster;           /* set by the driver, where searches are shared or saved */
};

tmgo_options tmgo_options_default(void);
size_t tmgo_options_memory(const tmgo_options *options);

static inline bool tmgo_options_allow(const tmgo_options *options, tmgo_bounder bounder)
{
    return (options->bounders >> bounder) & 1U;
}

/* Whether the bounds are finite and proved to meet the tolerance. */
bool tmgo_gap_is_closed(const tmgo_options *options, double lower, double upper);

/* A value that closes the gap to `upper` as a lower bound, with a little to spare. Points above it may be dropped. */
double tmgo_threshold(const tmgo_options *options, double upper);

#endif
