/* Checkpoints through the public calls. */
#include "tests/parallel/cluster.h"

#include "model/text.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static void expect_minimum_of_one(const job *work, tmgo_outcome outcome)
{
    assert_string_equal(work->message, "");
    assert_int_equal(work->outcome, outcome);
    assert_true(work->lower <= 1 && 1 <= work->upper);
}

static void expect_refusal(job work, int ranks, const char *words)
{
    run_job(&work, ranks);
    assert_int_equal(work.status, TMGO_BAD_INPUT);
    if (!strstr(work.message, words) || !strstr(work.message, work.resume ? work.resume : work.save))
        fail_msg("'%s' lacks '%s' or the file's name", work.message, words);
}

static tmgo_text load(const char *path)
{
    tmgo_text bytes;
    assert_int_equal(tmgo_text_load(&bytes, path, NULL), TMGO_OK);
    return bytes;
}

static void store(const char *path, const char *bytes, size_t size)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

/* Saves the first moments of a search, and returns a job that resumes it. */
static job begin(job work, const char *path)
{
    job first = work;
    first.save = path;
    first.stop_early = true;
    run_job(&first, 1);
    assert_int_equal(first.outcome, TMGO_INTERRUPTED);
    work.resume = path;
    return work;
}

void searches_resume_on_other_teams(void **state)
{
    (void)state;
    tmgo_model *model = read_text(rugged_model);
    test_path file = scratch_path("resumed");
    job work = begin(job_for(model), file.text);
    work.save = file.text;
    work.lower = -INFINITY;
    for (int leg = 0; leg < 5; leg++) {
        job before = work;
        work.stop_early = leg < 3;
        if (leg == 4) /* only the saved proof can end this one */
            work.options.bounders = ONLY_INTERVALS;
        run_job(&work, (int[]){3, 1, 5, 2, 4}[leg]);
        expect_minimum_of_one(&work, work.stop_early ? TMGO_INTERRUPTED : TMGO_OPTIMAL);
        assert_true(leg == 0 || (work.earlier_boxes == before.boxes && work.upper <= before.upper));
        assert_true(work.lower >= before.lower);
    }
    tmgo_model_free(model);
}

/* The objective rises with x, so the first run keeps only x = -1. A loose tolerance sweeps x/5000 into an interval
 * constant, and what is left falls with x. The deep well, below -29, is too narrow to be found by luck. */
void boxes_stay_with_their_form(void **state)
{
    (void)state;
    tmgo_model *model = read_text(
        "variables x in [-1,1]; a in [-3,4]; b in [-3,4]; c in [-3,4]; d in [-3,4];"
        "minimize exp((x+30)^2 - x^2 - 60*x - 900 + x/5000) - x/10000 + sin(7*a*b+c) + sin(9*b*c+d) + sin(8*c*d+a)"
        " + sin(6*a*d+b) - 30*exp(-1e6*((a+b-1.7)^2 + (a-b+c-2.1)^2 + (c+d*a-0.3)^2 + (d-a-b+1)^2));");
    test_path file = scratch_path("forms");
    job work = job_for(model);
    work.save = file.text;
    work.options.time_limit = 0;
    run_job(&work, 1);
    assert_int_equal(work.outcome, TMGO_LIMIT);
    work = job_for(model);
    work.resume = file.text;
    for (int leg = 0; leg < 4; leg++) {
        work.options.abs_tol = leg < 2 ? 1 : tmgo_options_default().abs_tol;
        run_job(&work, 1 + leg % 2);
        assert_int_equal(work.outcome, TMGO_OPTIMAL);
        assert_true(work.lower <= -29.91191 && -29.91193 <= work.upper && work.earlier_boxes > 0);
    }
    tmgo_model_free(model);
}

/* Takes one step towards the minimum, and perhaps one towards the maximum. Each must go on from its count of boxes. */
static void solve_both_ways(uint64_t boxes[2], const tmgo_model *model, tmgo_checkpoint *checkpoint, int solves)
{
    tmgo_options *options = tmgo_options_new();
    tmgo_options_set_checkpoint(options, checkpoint);
    options->bounders = ONLY_INTERVALS;
    assert_int_equal(tmgo_options_set_time_limit(options, 0, NULL), TMGO_OK);
    for (int i = 0; i < solves; i++) {
        tmgo_result *result;
        assert_int_equal((i ? tmgo_maximize : tmgo_minimize)(&result, model, options, NULL), TMGO_OK);
        assert_int_equal(result->earlier_boxes, boxes[i]);
        assert_true(i ? tmgo_result_upper(result) > 7 : tmgo_result_lower(result) <= 1);
        boxes[i] = tmgo_result_boxes(result);
        assert_true(boxes[i] > result->earlier_boxes);
        tmgo_result_free(result);
    }
    tmgo_options_free(options);
    tmgo_checkpoint_free(checkpoint);
}

/* A run that ends in its first solve must still pass the second on, even to a file of another name. */
void a_sequence_of_solves_resumes(void **state)
{
    (void)state;
    tmgo_model *model = read_text(rugged_model);
    test_path first = scratch_path("first"), second = scratch_path("second");
    uint64_t boxes[2] = {0, 0};
    solve_both_ways(boxes, model, tmgo_checkpoint_new(first.text, NULL), 2);
    solve_both_ways(boxes, model, tmgo_checkpoint_new(second.text, first.text), 1);
    solve_both_ways(boxes, model, tmgo_checkpoint_new(second.text, second.text), 2);
    solve_both_ways(boxes, model, tmgo_checkpoint_new(NULL, second.text), 2);
    tmgo_model_free(model);
}

void damaged_checkpoints_are_refused(void **state)
{
    (void)state;
    tmgo_model *model = read_text(rugged_model);
    test_path file = scratch_path("damaged");
    job work = begin(job_for(model), file.text);
    tmgo_text good = load(file.text);
    tmgo_random random = test_random();
    for (size_t at = 1; at < good.length; at += at < 64 || at + 40 > good.length ? 1 : 1 + (good.length - at) / 8) {
        store(file.text, good.bytes, at);
        expect_refusal(work, 1, "truncated");
        char byte = good.bytes[at];
        good.bytes[at] = (char)(byte ^ (1 << tmgo_random_below(&random, 8)));
        store(file.text, good.bytes, good.length);
        expect_refusal(work, 1, at < 16 ? "not a tmgo checkpoint" : at < 24 ? "format version" : "altered");
        good.bytes[at] = byte;
    }
    store(file.text, good.bytes, good.length + 1);
    expect_refusal(work, 3, "altered");
    store(file.text, good.bytes, 0);
    expect_refusal(work, 3, "empty");
    remove(file.text);
    expect_refusal(work, 3, "No such file");
    tmgo_text_clear(&good);
    tmgo_model_free(model);
}

void foreign_checkpoints_are_refused(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "constants c in [1,2]; d in [1,2]; variables x in [0,1]; y in [0,3]; minimize c*x - 0.1*y/c; constraints x<=y;",
        "constants k in [1,2]; variables a in [0.0,1]; b in [0,3]; // same\nminimize a*k - 1e-1*b/k; constraints a<=b;",
        "constants c in [1,2]; d in [1,2]; variables x in [0,1]; y in [0,3]; minimize c*x - 0.1*y/d; constraints x<=y;",
        "constants c in [1,2]; variables x in [0,1]; y in [0,3]; maximize c*x - 0.1*y/c; constraints x<=y;",
        "constants c in [1,2]; variables x in [0,1]; y in [0,3]; minimize c*x - 0.1*y/c; constraints x>=y;",
        "constants c in [1,2]; variables x in [0,1]; y in [0,3]; minimize c*x - 0.1*y/c;",
        "constants c in [1,2]; variables y in [0,3]; x in [0,1]; minimize c*x - 0.1*y/c; constraints x<=y;",
        "constants c in [1,2]; variables x in [0,1]; y in [0,3+1e-30]; minimize c*x - 0.1*y/c; constraints x<=y;",
        "constants c in [1,2]; variables x in [0,1]; y in [0,3]; minimize c*x - (0.1+1e-30)*y/c; constraints x<=y;",
        "constants c in [1,2]; variables x in [0,1]; y in [0,3]; minimize c*x - 0.1*y/c + 0*ln(x); constraints x<=y;",
    };
    test_path file = scratch_path("foreign");
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        tmgo_model *model = read_text(texts[i]);
        job work = job_for(model);
        work.options.time_limit = 0;
        *(i == 0 ? &work.save : &work.resume) = file.text;
        if (i < 2) {
            run_job(&work, 1);
            assert_string_equal(work.message, "");
        } else {
            expect_refusal(work, 2, "a different model");
        }
        tmgo_model_free(model);
    }

    tmgo_model *model = read_text(rugged_model);
    job work = job_for(model);
    work.options.min_width = 1e-12;
    work = begin(work, file.text);
    job other[] = {work, work, work, work};
    other[0].options.abs_tol = other[1].options.rel_tol = other[2].options.eq_tol = other[3].options.min_width = 1e-13;
    for (int i = 0; i < 4; i++)
        expect_refusal(other[i], 2, (const char *[]){"--abs-tol", "--rel-tol", "--eq-tol", "--min-width"}[i]);
    work.options.abs_tol = 10;
    run_job(&work, 2);
    expect_minimum_of_one(&work, TMGO_OPTIMAL);

    work.save = work.resume;
    work.resume = NULL;
    store(file.text, rugged_model, strlen(rugged_model));
    expect_refusal(work, 2, "not overwritten");
    tmgo_model_free(model);
}

void a_failed_write_keeps_the_last_checkpoint(void **state)
{
    (void)state;
    tmgo_model *model = read_text(rugged_model);
    test_path file = scratch_path("kept");
    job work = begin(job_for(model), file.text);
    tmgo_text before = load(file.text);
    work.save = file.text;
    work.stop_early = true;

    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    fflush(NULL);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){200, usual.rlim_max}), 0);
    run_job(&work, 3);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);

    assert_int_equal(work.outcome, TMGO_INTERRUPTED);
    assert_int_equal(work.failed_writes, 1);
    assert_non_null(strstr(work.message, "cannot write the checkpoint"));
    tmgo_text after = load(file.text);
    assert_int_equal(after.length, before.length);
    assert_memory_equal(after.bytes, before.bytes, before.length);
    assert_int_not_equal(access(scratch_path("kept.partial").text, F_OK), 0);
    tmgo_text_clear(&before);
    tmgo_text_clear(&after);
    tmgo_model_free(model);
}

/* If this fails, people's checkpoints no longer resume. Mend the reader or the fingerprint, never the sample. */
void the_first_format_still_resumes(void **state)
{
    (void)state;
    tmgo_model *model;
    assert_int_equal(tmgo_model_read_file(&model, test_source_path("tests/parallel/sample.bch").text, NULL), TMGO_OK);
    test_path file = test_source_path("tests/fuzz/corpus/checkpoint/seed-version-1");
    for (int ranks = 1; ranks <= 2; ranks++) {
        job work = job_for(model);
        work.resume = file.text;
        run_job(&work, ranks);
        expect_minimum_of_one(&work, TMGO_OPTIMAL);
        assert_true(work.earlier_boxes > 0);
    }
    tmgo_model_free(model);
}
