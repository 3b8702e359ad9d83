#include "cli/unproved/objective.h"

#include "cli/memory.h"
#include "cli/message.h"
#include "cli/signals.h"
#include "interval/decimal.h"
#include "local/dense.h"

#include <stdlib.h>

static const cli_option options[] = {
    {"--jobs", CLI_INTEGER, "N", .alias = "-j", .least = 1, .most = 4096,
     .help = "run this many copies of the program at once (default 1)"},
    {"--eval-timeout", CLI_NUMBER, "SECONDS", .help = "a longer evaluation is ended, and fails (default none)"},
    {"--time-limit", CLI_NUMBER, "SECONDS", .help = "stop with the best point so far (default none)"},
    {"--journal", CLI_PATH, "FILE", .help = "record each evaluation, and repeat none that the file holds"},
    {0},
};

const cli_option_group cli_evaluation_options = {"Running the program", options};

cli_exit cli_objective_open(cli_objective *objective, cli_pool *pool, cli_role role, const cli_box *box, int outputs)
{
    *objective = (cli_objective){pool, role, box, .best = NAN};
    pool->programs[role].size = box->size;
    pool->programs[role].outputs = outputs;
    cli_catch_interrupts();
    if (role != CLI_FINE)
        return CLI_DONE;
    objective->progress = cli_progress_start(pool->call);
    return cli_journal_open(&objective->journal, pool->call, &pool->programs[role], box->names);
}

cli_exit cli_objective_close(cli_objective *objective, cli_exit outcome)
{
    free(objective->failure);
    free(objective->failed_point);
    return objective->pool ? cli_journal_close(&objective->journal, objective->pool->call, outcome) : outcome;
}

static void note_ending(void *context, const double *point, const cli_evaluation *evaluation)
{
    cli_objective *self = context;
    if (evaluation->ending != CLI_SUCCEEDED && evaluation->ending != CLI_FAILED)
        return;
    if (!cli_journal_add(&self->journal, point, evaluation))
        self->pool->halted = true;
    self->evaluations++;
    self->failures += evaluation->ending == CLI_FAILED;
    if (!cli_progress_due(&self->progress))
        return;
    char best[40] = "";
    if (!isnan(self->best))
        snprintf(best, sizeof best, "  best %.9g", self->best);
    cli_progress_show(&self->progress, "%ld evaluations  %ld failed%s", self->evaluations, self->failures, best);
}

static void keep_failure(cli_objective *self, const double *point, const cli_evaluation *evaluation)
{
    if (self->failure && (evaluation->ending == CLI_FAILED || self->failure->ending != CLI_FAILED))
        return;
    self->failure = memcpy(cli_resize(self->failure, 1, sizeof *evaluation), evaluation, sizeof *evaluation);
    self->failed_point = cli_resize(self->failed_point, (size_t)self->box->size, sizeof *point);
    dense_copy(self->box->size, self->failed_point, point);
}

int cli_objective_evaluate(void *objective, double *results, const double *points, int count)
{
    cli_objective *self = objective;
    int size = self->box->size, outputs = self->pool->programs[self->role].outputs, fresh = 0;
    double *wanted = cli_allocate((size_t)count * size, sizeof *wanted);
    int *places = cli_allocate((size_t)count, sizeof *places);
    for (int k = 0; k < count; k++) {
        const double *recorded = cli_journal_find(&self->journal, points + (size_t)k * size);
        if (recorded) {
            dense_copy(outputs, results + (size_t)k * outputs, recorded);
            self->evaluations++;
            self->replayed++;
            self->failures += isnan(recorded[0]) != 0;
        } else {
            dense_copy(size, wanted + (size_t)fresh * size, points + (size_t)k * size);
            places[fresh++] = k;
        }
    }
    void *evaluations = cli_pool_run(self->pool, self->role, wanted, fresh, note_ending, self);
    for (int k = 0; k < fresh; k++) {
        const cli_evaluation *evaluation = cli_evaluation_at(evaluations, outputs, (size_t)k);
        if (evaluation->ending == CLI_SUCCEEDED)
            dense_copy(outputs, results + (size_t)places[k] * outputs, evaluation->values);
        else if (evaluation->ending != CLI_UNFINISHED)
            keep_failure(self, wanted + (size_t)k * size, evaluation);
    }
    free(evaluations);
    free(places);
    free(wanted);
    return cli_pool_must_stop(self->pool);
}

static void describe_failure(const cli_objective *self)
{
    FILE *err = self->pool->call->err;
    fputs("At", err);
    for (int i = 0; i < self->box->size; i++)
        fprintf(err, " %s=%s", self->box->names[i], tmgo_decimal_round_trip(self->failed_point[i]).text);
    const char *errors = self->failure->errors;
    size_t length = strlen(errors);
    fprintf(err, ", %s. %s\n%s%s", self->failure->cause,
            length == 0                                 ? "Its standard error was empty."
            : length + 1 < sizeof self->failure->errors ? "Its standard error:"
                                                        : "The end of its standard error:",
            errors, length > 0 && errors[length - 1] != '\n' ? "\n" : "");
}

cli_exit cli_objective_check(cli_objective *objective, bool stopped)
{
    const cli_call *call = objective->pool->call;
    const char *program = objective->pool->programs[objective->role].words[0];
    const cli_evaluation *failure = objective->failure;
    cli_progress_clear(&objective->progress);
    if (failure && failure->ending != CLI_FAILED) {
        if (objective->evaluations == 0 && objective->journal.earlier.count == 0)
            cli_journal_forget_failures(&objective->journal);
        return cli_complain(call, failure->ending == CLI_STARVED ? CLI_SYSTEM : CLI_BAD_INPUT, "cannot run '%s': %s",
                            program, failure->cause);
    }
    if (objective->evaluations == 0 || objective->failures < objective->evaluations)
        return CLI_DONE;
    cli_complain(call, CLI_BAD_INPUT, "'%s' failed at every point (%ld tried)", program, objective->evaluations);
    if (failure)
        describe_failure(objective);
    if (stopped)
        return CLI_DONE;
    cli_journal_forget_failures(&objective->journal);
    return CLI_BAD_INPUT;
}
