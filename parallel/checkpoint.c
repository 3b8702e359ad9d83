/* The checkpoint object, and finding a solve in its file. */
#include "parallel/checkpoint.h"

#include "base/clock.h"
#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double DEFAULT_INTERVAL = 60;

tmgo_checkpoint *tmgo_checkpoint_new(const char *save_path, const char *resume_path)
{
    tmgo_checkpoint *checkpoint = malloc(sizeof *checkpoint);
    if (!checkpoint)
        return NULL;
    *checkpoint = (tmgo_checkpoint){save_path ? strdup(save_path) : NULL, resume_path ? strdup(resume_path) : NULL,
                                    DEFAULT_INTERVAL, .saved = {.descriptor = -1}};
    if ((!save_path || checkpoint->save_path) && (!resume_path || checkpoint->resume_path))
        return checkpoint;
    tmgo_checkpoint_free(checkpoint);
    return NULL;
}

void tmgo_checkpoint_free(tmgo_checkpoint *checkpoint)
{
    if (!checkpoint)
        return;
    tmgo_saved_close(&checkpoint->saved);
    tmgo_error_free(checkpoint->failure);
    free(checkpoint->save_path);
    free(checkpoint->resume_path);
    free(checkpoint);
}

tmgo_status tmgo_checkpoint_set_interval(tmgo_checkpoint *checkpoint, double seconds, tmgo_error **error)
{
    if (!(seconds >= 0))
        return tmgo_fail(error, TMGO_BAD_INPUT, "the interval between checkpoints must not be negative");
    checkpoint->interval = seconds;
    return TMGO_OK;
}

void tmgo_checkpoint_request(tmgo_checkpoint *checkpoint)
{
    atomic_store(&checkpoint->requested, true);
}

uint64_t tmgo_checkpoint_failure_count(const tmgo_checkpoint *checkpoint)
{
    return checkpoint->failure_count;
}

const char *tmgo_checkpoint_failure(const tmgo_checkpoint *checkpoint)
{
    return checkpoint->failing ? tmgo_error_message(checkpoint->failure) : NULL;
}

void tmgo_options_set_checkpoint(tmgo_options *options, tmgo_checkpoint *checkpoint)
{
    options->checkpoint = checkpoint;
}

/* What was dropped or set aside is gone, so a resumed search can be asked for less than before, but not for more. */
static tmgo_status check_options(const tmgo_solve_record *was, const tmgo_solve_record *now, const char *name,
                                 tmgo_error **error)
{
    const struct {
        const char *option;
        double was, now;
        bool may_grow;
    } settings[] = {{"--eq-tol", was->eq_tol, now->eq_tol, false},
                    {"--abs-tol", was->abs_tol, now->abs_tol, true},
                    {"--rel-tol", was->rel_tol, now->rel_tol, true},
                    {"--min-width", was->min_width, now->min_width, true}};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        /* A decimal is read as either of the doubles beside it, depending on the caller. */
        bool same = settings[i].now == settings[i].was;
        if (!same && !(settings[i].may_grow && nextafter(settings[i].now, INFINITY) >= settings[i].was))
            return tmgo_fail(error, TMGO_BAD_INPUT,
                             "cannot resume from %s: the checkpoint was made with %s %g, and cannot go on with %s",
                             name, settings[i].option, settings[i].was, settings[i].may_grow ? "less" : "another");
    }
    return TMGO_OK;
}

/* The first solve of a run must fit the file. A later one that does not is started afresh. */
static tmgo_status find_solve(tmgo_saver *saver, bool first, tmgo_error **error)
{
    tmgo_saved *saved = &saver->checkpoint->saved;
    for (size_t i = 0; i < saved->count; i++) {
        tmgo_saved_solve *solve = &saved->solves[i];
        if (solve->claimed || solve->record.fingerprint != saver->solve.fingerprint ||
            solve->record.variable_count != saver->solve.variable_count)
            continue;
        tmgo_status status = check_options(&solve->record, &saver->solve, saved->name, first ? error : NULL);
        if (status != TMGO_OK && first)
            return status;
        if (status != TMGO_OK)
            continue;
        size_t each = (size_t)(solve->box_bytes / (uint64_t)saver->meetings->team->size);
        if (each > tmgo_options_memory(saver->meetings->options))
            return tmgo_fail(
                error, TMGO_BAD_INPUT,
                "cannot resume from %s: its boxes take %zu MiB in each process, which is past the memory limit",
                saved->name, (each >> 20) + 1);
        solve->claimed = true;
        saver->place = i;
        return TMGO_OK;
    }
    if (first && saved->first_fingerprint != saver->solve.fingerprint)
        return tmgo_fail(error, TMGO_BAD_INPUT, "cannot resume from %s: the checkpoint is of a different model",
                         saved->name);
    return TMGO_OK;
}

static tmgo_status open_files(tmgo_saver *saver, tmgo_error **error)
{
    tmgo_checkpoint *checkpoint = saver->checkpoint;
    tmgo_saved_close(&checkpoint->saved);
    checkpoint->saved.first_fingerprint = saver->solve.fingerprint;
    tmgo_status status = TMGO_OK;
    if (checkpoint->resume_path)
        status = tmgo_saved_open(&checkpoint->saved, checkpoint->resume_path, error);
    if (status == TMGO_OK && checkpoint->save_path)
        status = tmgo_draft_probe(checkpoint->save_path, error);
    return status;
}

tmgo_status tmgo_saver_begin(tmgo_saver *saver, tmgo_meetings *meetings, uint64_t fingerprint, tmgo_error **error)
{
    const tmgo_options *options = meetings->options;
    tmgo_checkpoint *checkpoint = options->checkpoint;
    int n = meetings->roster.whole->variable_count;
    *saver = (tmgo_saver){checkpoint,
                          meetings,
                          {fingerprint, n, options->abs_tol, options->rel_tol, options->eq_tol, options->min_width, 0},
                          SIZE_MAX,
                          .words = calloc(tmgo_record_capacity(n), sizeof(uint64_t)),
                          .decoded = calloc(tmgo_record_capacity(n), sizeof(uint64_t))};
    tmgo_status status = saver->words && saver->decoded ? TMGO_OK : tmgo_fail_memory(error);
    if (status == TMGO_OK && meetings->team->rank == 0 && !checkpoint->opened)
        status = open_files(saver, error);
    if (status == TMGO_OK && meetings->team->rank == 0)
        status = find_solve(saver, !checkpoint->opened, error);
    if ((status = tmgo_team_agree(meetings->team, status, error)) != TMGO_OK)
        return status;
    checkpoint->opened = true;
    status = tmgo_saver_load(saver, error);
    checkpoint->due = tmgo_now() + checkpoint->interval;
    return status;
}

void tmgo_saver_clear(tmgo_saver *saver)
{
    free(saver->words);
    free(saver->decoded);
    *saver = (tmgo_saver){0};
}

double tmgo_saver_due(const tmgo_saver *saver)
{
    if (!saver->checkpoint || !saver->checkpoint->save_path)
        return INFINITY;
    return atomic_load(&saver->checkpoint->requested) ? -INFINITY : saver->checkpoint->due;
}
