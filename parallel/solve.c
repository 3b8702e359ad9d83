/* The driver: steps the solver on threads, and minds the clock, the monitor, the meetings and the checkpoints. */
#include "base/clock.h"
#include "base/error.h"
#include "base/fp_mode.h"
#include "model/fingerprint.h"
#include "parallel/checkpoint.h"
#include "parallel/threads.h"

#include <math.h>

static const double MONITOR_INTERVAL = 0.02;

typedef struct driver {
    tmgo_options options;
    tmgo_fp_mode callers_mode;
    double start, next_monitor;
    tmgo_workers workers;
    tmgo_problem *problem;
    tmgo_solver *solver;
    tmgo_result *result;
    bool meets; /* with other processes, or with its own past and future through a checkpoint */
    tmgo_meetings meetings;
    tmgo_saver saver;
} driver;

static void report(driver *self)
{
    tmgo_solver_report(self->solver, self->result);
    self->result->seconds = tmgo_now() - self->start;
}

/* The monitor is the caller's code, and runs in the caller's floating-point mode. */
static bool monitor_stops(driver *self)
{
    report(self);
    if (self->meets)
        tmgo_meetings_update(&self->meetings, self->result);
    tmgo_fp_leave(self->callers_mode);
    int stop = self->options.monitor(self->result, self->options.monitor_context);
    tmgo_fp_enter();
    return stop != 0;
}

/* Returns TMGO_RUNNING when it is time to meet or to save, and otherwise why this process would stop. */
static tmgo_outcome work(driver *self, double deadline)
{
    double next_meeting = self->meets ? self->meetings.due : INFINITY;
    while (tmgo_solver_step(self->solver, &self->workers, fmin(deadline, next_meeting)) == TMGO_RUNNING) {
        bool must_meet = self->meets && tmgo_meetings_attend(&self->meetings, &self->workers);
        double now = tmgo_now();
        if (now >= deadline)
            return TMGO_LIMIT;
        if (self->options.monitor && now >= self->next_monitor) {
            self->next_monitor = self->options.observer ? now : now + MONITOR_INTERVAL; /* a picture wants each step */
            if (monitor_stops(self))
                return TMGO_INTERRUPTED;
        }
        if (must_meet || now >= tmgo_saver_due(&self->saver))
            break;
    }
    return TMGO_RUNNING;
}

static void work_and_report(driver *self)
{
    tmgo_outcome stop = work(self, self->start + self->options.time_limit);
    report(self);
    if (stop != TMGO_RUNNING && self->result->outcome == TMGO_RUNNING) {
        self->result->outcome = stop;
        self->result->reason = stop == TMGO_LIMIT ? "the time limit was reached" : "the search was interrupted";
    }
}

static void work_and_meet(driver *self)
{
    bool saves = self->options.checkpoint && self->options.checkpoint->save_path;
    tmgo_motion motion;
    do {
        work_and_report(self);
        motion = (tmgo_motion){self->result->outcome, .save = tmgo_now() >= tmgo_saver_due(&self->saver)};
        motion = tmgo_meet(&self->meetings, self->result, motion);
        bool proved = motion.outcome == TMGO_OPTIMAL || motion.outcome == TMGO_INFEASIBLE;
        if (saves && (motion.save || motion.outcome != TMGO_RUNNING))
            tmgo_saver_save(&self->saver, proved);
    } while (motion.outcome == TMGO_RUNNING);
    self->result->seconds = tmgo_now() - self->start;
    tmgo_meetings_conclude(&self->meetings, self->result, motion);
}

/* Boxes from a process with another problem would give a false bound, and other settings could leave one waiting. */
static tmgo_status check_alike(const tmgo_options *options, uint64_t fingerprint, tmgo_error **error)
{
    const double settings[] = {options->abs_tol, options->rel_tol, options->eq_tol, options->min_width,
                               options->checkpoint ? 1 + (options->checkpoint->save_path != NULL) : 0};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        fingerprint = tmgo_hash_word(fingerprint, tmgo_bits_of(settings[i]));
    uint64_t first = fingerprint;
    tmgo_team_broadcast(options->team, 0, &first, sizeof first);
    if (tmgo_team_any(options->team, first != fingerprint))
        return tmgo_fail(error, TMGO_BAD_INPUT, "the processes were given different models or options");
    return TMGO_OK;
}

/* Each step that can fail in one process alone ends in an agreement, so that none is left waiting. */
static tmgo_status convene(driver *self, tmgo_status status, const tmgo_model *model, bool maximize, tmgo_error **error)
{
    tmgo_options *options = &self->options;
    uint64_t fingerprint = 0;
    if (status == TMGO_OK)
        status = tmgo_model_fingerprint(&fingerprint, model, error);
    fingerprint = tmgo_hash_word(fingerprint, (uint64_t)maximize | (uint64_t)options->keep_ties << 1);
    if (status == TMGO_OK && !tmgo_meetings_init(&self->meetings, self->problem, options, self->start))
        status = tmgo_fail_memory(error);
    if ((status = tmgo_team_agree(options->team, status, error)) != TMGO_OK ||
        (status = check_alike(options, fingerprint, error)) != TMGO_OK)
        return status;
    options->roster = &self->meetings.roster;
    tmgo_team_broadcast(options->team, 0, &options->roster->form, sizeof options->roster->form);
    return options->checkpoint ? tmgo_saver_begin(&self->saver, &self->meetings, fingerprint, error) : TMGO_OK;
}

static tmgo_status prepare(driver *self, const tmgo_model *model, bool maximize, tmgo_error **error)
{
    tmgo_status status = tmgo_problem_new(&self->problem, model, maximize, &self->options, error);
    if (self->meets)
        status = convene(self, status, model, maximize, error);
    if (status != TMGO_OK)
        return status;
    self->solver = tmgo_solver_new(self->problem, &self->options, self->workers.count);
    self->result = self->solver ? tmgo_result_new(self->problem->variable_count, maximize) : NULL;
    if (self->result && self->meets)
        tmgo_meetings_inform(&self->meetings);
    return tmgo_team_agree(self->options.team, self->result ? TMGO_OK : tmgo_fail_memory(error), error);
}

__attribute__((noinline)) static tmgo_status solve(tmgo_result **result, driver *self, const tmgo_model *model,
                                                   bool maximize, tmgo_error **error)
{
    tmgo_status status = prepare(self, model, maximize, error);
    if (status != TMGO_OK)
        tmgo_result_free(self->result);
    else if (self->meets)
        work_and_meet(self);
    else
        work_and_report(self);
    *result = status == TMGO_OK ? self->result : NULL;
    tmgo_solver_free(self->solver);
    tmgo_saver_clear(&self->saver);
    tmgo_meetings_clear(&self->meetings);
    tmgo_problem_free(self->problem);
    return status;
}

static tmgo_status solve_in_sense(tmgo_result **result, const tmgo_model *model, bool maximize,
                                  const tmgo_options *options, tmgo_error **error)
{
    driver self = {options ? *options : tmgo_options_default(), tmgo_fp_enter(), .start = tmgo_now()};
    tmgo_options_join(&self.options, self.options.team ? self.options.team : &tmgo_team_of_one);
    self.options.roster = NULL;
    self.options.seed += tmgo_mix_bits((uint64_t)self.options.team->rank); /* 0 for rank 0 */
    self.workers = tmgo_threads(self.options.threads);
    self.meets = self.options.team->size > 1 || self.options.checkpoint;
    tmgo_status status = solve(result, &self, model, maximize, error);
    tmgo_fp_leave(self.callers_mode);
    return status;
}

tmgo_status tmgo_solve(tmgo_result **result, const tmgo_model *model, const tmgo_options *options, tmgo_error **error)
{
    return solve_in_sense(result, model, model && model->maximize, options, error);
}

tmgo_status tmgo_minimize(tmgo_result **result, const tmgo_model *model, const tmgo_options *options,
                          tmgo_error **error)
{
    return solve_in_sense(result, model, false, options, error);
}

tmgo_status tmgo_maximize(tmgo_result **result, const tmgo_model *model, const tmgo_options *options,
                          tmgo_error **error)
{
    return solve_in_sense(result, model, true, options, error);
}
