/* What the tests of teams, meetings and checkpoints share. */
#ifndef TMGO_TESTS_CLUSTER_H
#define TMGO_TESTS_CLUSTER_H

#include "tests/support/test.h"

#include "parallel/checkpoint.h"
#include "tests/parallel/thread_team.h"

extern const char rugged_model[];

enum { ONLY_INTERVALS = 1U << TMGO_BOUNDER_INTERVAL };

tmgo_model *read_text(const char *text);

/* A path in the test program's own folder, which is removed at the end. */
test_path scratch_path(const char *name);

typedef struct job {
    const tmgo_model *model;
    tmgo_options options;
    const char *save, *resume;
    bool stop_early; /* with intervals alone, until the last rank's monitor is first called */
    /* What came of it, which is required to be the same on every rank. */
    tmgo_status status;
    tmgo_outcome outcome;
    double lower, upper;
    uint64_t boxes, earlier_boxes, failed_writes;
    char message[512]; /* the error, or why the last write failed */
} job;

job job_for(const tmgo_model *model);
void run_job(job *work, int ranks);

void collectives_agree(void **state);
void batches_run_each_item_once(void **state);
void boxes_are_conserved(void **state);
void parts_are_shared_and_resumed(void **state);
void teams_reach_every_outcome(void **state);
void teams_agree_with_one_process(void **state);
void different_problems_are_refused(void **state);
void searches_resume_on_other_teams(void **state);
void boxes_stay_with_their_form(void **state);
void a_sequence_of_solves_resumes(void **state);
void constrained_searches_are_shared_and_resumed(void **state);
void damaged_checkpoints_are_refused(void **state);
void foreign_checkpoints_are_refused(void **state);
void a_failed_write_keeps_the_last_checkpoint(void **state);
void the_first_format_still_resumes(void **state);

#endif
