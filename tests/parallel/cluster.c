#include "tests/parallel/cluster.h"

#include "tests/parallel/rugged.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char rugged_model[] = RUGGED_MODEL;

static char folder[] = "/tmp/tmgo-cluster-XXXXXX";

tmgo_model *read_text(const char *text)
{
    tmgo_model *model;
    tmgo_error *error = NULL;
    if (tmgo_model_read_buffer(&model, text, strlen(text), "test", &error) != TMGO_OK)
        fail_msg("%s", tmgo_error_message(error));
    return model;
}

test_path scratch_path(const char *name)
{
    test_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

job job_for(const tmgo_model *model)
{
    job work = {.model = model, .options = tmgo_options_default()};
    work.options.threads = 1;
    return work;
}

static int stop_at_once(const tmgo_result *so_far, void *context)
{
    (void)context;
    return tmgo_result_outcome(so_far) == TMGO_RUNNING;
}

static void run_rank(const tmgo_team *team, void *context)
{
    job *work = (job *)context + team->rank;
    tmgo_options options = work->options;
    options.team = team;
    options.checkpoint = work->save || work->resume ? tmgo_checkpoint_new(work->save, work->resume) : NULL;
    options.monitor = work->stop_early && team->rank == team->size - 1 ? stop_at_once : NULL;
    options.bounders = work->stop_early ? ONLY_INTERVALS : options.bounders;
    tmgo_result *result;
    tmgo_error *error = NULL;
    work->status = tmgo_solve(&result, work->model, &options, &error);
    const char *failure = options.checkpoint ? tmgo_checkpoint_failure(options.checkpoint) : NULL;
    snprintf(work->message, sizeof work->message, "%s", error ? tmgo_error_message(error) : failure ? failure : "");
    if (result) {
        work->outcome = tmgo_result_outcome(result);
        work->lower = tmgo_result_lower(result);
        work->upper = tmgo_result_upper(result);
        work->boxes = tmgo_result_boxes(result);
        work->earlier_boxes = result->earlier_boxes;
        work->failed_writes = options.checkpoint ? tmgo_checkpoint_failure_count(options.checkpoint) : 0;
        REQUIRE((tmgo_result_reason(result) == NULL) == (work->outcome <= TMGO_INFEASIBLE));
    }
    tmgo_result_free(result);
    tmgo_error_free(error);
    tmgo_checkpoint_free(options.checkpoint);
}

void run_job(job *work, int ranks)
{
    job copies[MOST_RANKS];
    for (int rank = 0; rank < ranks; rank++)
        copies[rank] = *work;
    run_team(ranks, run_rank, copies);
    *work = copies[0];
    for (const job *other = copies; other < copies + ranks; other++) {
        assert_int_equal(other->status, work->status);
        assert_int_equal(other->outcome, work->outcome);
        assert_true(other->lower == work->lower && other->upper == work->upper);
        assert_int_equal(other->boxes, work->boxes);
        assert_string_equal(other->message, work->message);
    }
}

static int make_folder(void **state)
{
    (void)state;
    return mkdtemp(folder) ? 0 : -1;
}

static int remove_folder(void **state)
{
    (void)state;
    glob_t files = {0};
    glob(scratch_path("*").text, 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++)
        remove(files.gl_pathv[i]);
    globfree(&files);
    return rmdir(folder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(collectives_agree),
        cmocka_unit_test(batches_run_each_item_once),
        cmocka_unit_test(boxes_are_conserved),
        cmocka_unit_test(parts_are_shared_and_resumed),
        cmocka_unit_test(teams_reach_every_outcome),
        cmocka_unit_test(teams_agree_with_one_process),
        cmocka_unit_test(different_problems_are_refused),
        cmocka_unit_test(searches_resume_on_other_teams),
        cmocka_unit_test(boxes_stay_with_their_form),
        cmocka_unit_test(a_sequence_of_solves_resumes),
        cmocka_unit_test(constrained_searches_are_shared_and_resumed),
        cmocka_unit_test(damaged_checkpoints_are_refused),
        cmocka_unit_test(foreign_checkpoints_are_refused),
        cmocka_unit_test(a_failed_write_keeps_the_last_checkpoint),
        cmocka_unit_test(the_first_format_still_resumes),
    };
    alarm((unsigned)test_rounds(600)); /* a deadlock must fail, not hang */
    return cmocka_run_group_tests(tests, make_folder, remove_folder);
}
