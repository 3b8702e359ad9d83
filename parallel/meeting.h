/* Meetings of the processes of one solve. At each they pool their bounds, decide whether to stop or to save, and deal
 * out the short list. No box is in transit before a meeting or after it. docs/proofs/cluster.md has the proof. */
#ifndef TMGO_PARALLEL_MEETING_H
#define TMGO_PARALLEL_MEETING_H

#include "go/roster.h"
#include "parallel/pace.h"
#include "parallel/short_list.h"

typedef struct tmgo_meetings {
    const tmgo_team *team;
    const tmgo_options *options;
    tmgo_roster roster;
    tmgo_search *known; /* no search, but the best bounds of the optimum and their witness, from any source */
    tmgo_short_list short_list;
    tmgo_pace pace;
    double start, adjourned;          /* on this process's clock */
    double due;                       /* the next meeting */
    double last_length;               /* of the last meeting */
    double idle;                      /* since then */
    double total_idle, total_meeting; /* in seconds */
    uint64_t count;
    uint64_t boxes, waiting; /* of all the processes, at the last meeting */
    uint64_t earlier_boxes;  /* bounded before a checkpoint */
} tmgo_meetings;

/* The team is the options'. False without memory; it must be cleared either way, after the solver is freed. */
bool tmgo_meetings_init(tmgo_meetings *meetings, const tmgo_problem *problem, const tmgo_options *options,
                        double start);
void tmgo_meetings_clear(tmgo_meetings *meetings);

/* What one process asks for, and then what all have decided. */
typedef struct tmgo_motion {
    tmgo_outcome outcome; /* TMGO_RUNNING to go on */
    int mover;            /* the rank that came with that outcome, or -1 if it follows from the pooled bounds */
    bool save;
} tmgo_motion;

/* Collective. `own` is this process's solver's report. */
tmgo_motion tmgo_meet(tmgo_meetings *meetings, const tmgo_result *own, tmgo_motion motion);

/* Call it after each step of the solver. It keeps the shared searches moving, whichever the solver attends to, and
 * returns whether it is time to meet. */
bool tmgo_meetings_attend(tmgo_meetings *meetings, const tmgo_workers *workers);

/* Tells the whole problem's search of the best bounds. */
void tmgo_meetings_inform(const tmgo_meetings *meetings);

/* Brings one process's report up to what it knows of the others. Not collective. */
void tmgo_meetings_update(const tmgo_meetings *meetings, tmgo_result *result);

/* Collective, after the last meeting: turns each process's report into one result, the same in all. */
void tmgo_meetings_conclude(const tmgo_meetings *meetings, tmgo_result *result, tmgo_motion decision);

#endif
