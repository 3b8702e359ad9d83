#include "cli/optimize.h"

#include "base/error.h"
#include "cli/bounds.h"
#include "cli/checkpoint.h"
#include "cli/groups.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "cli/team.h"
#include "interval/decimal.h"
#include "parallel/threads.h"

#include <string.h>

/* A tolerance that rounds down to 0 would make the equalities exact, and the bounds those of another problem. */
static tmgo_status set_eq_tol(tmgo_options *options, const cli_value *value, tmgo_error **error)
{
    tmgo_interval enclosure;
    tmgo_decimal_read(&enclosure, NULL, value->text, strlen(value->text));
    if (value->number == 0 && enclosure.hi > 0)
        return tmgo_fail(error, TMGO_BAD_INPUT, "--eq-tol needs 0 or at least 5e-324, not '%s'", value->text);
    return tmgo_options_set_eq_tol(options, value->number, error);
}

/* A command may have an --order of its own, which is not the search's. */
static tmgo_status apply(tmgo_options *options, const cli_value *value, tmgo_error **error)
{
    const char *name = value->option->name;
    if (value->option == cli_order_options.options)
        return tmgo_options_set_order(options, value->integer, error);
    if (strcmp(name, "--eq-tol") == 0)
        return set_eq_tol(options, value, error);
    if (strcmp(name, "--time-limit") == 0)
        return tmgo_options_set_time_limit(options, value->number, error);
    if (strcmp(name, "--memory-limit") == 0)
        return tmgo_options_set_memory_limit(options, (size_t)value->bits, error);
    if (strcmp(name, "--threads") == 0)
        return tmgo_options_set_threads(options, value->integer, error);
    if (strcmp(name, "--min-width") == 0)
        return tmgo_options_set_min_width(options, value->number, error);
    if (strcmp(name, "--bounders") == 0)
        return tmgo_options_set_bounders(options, value->text, error);
    if (strcmp(name, "--meeting-interval") == 0)
        return tmgo_options_set_meeting_interval(options, value->number, error);
    if (strcmp(name, "--seed") == 0)
        tmgo_options_set_seed(options, value->bits);
    return TMGO_OK;
}

cli_exit cli_solver_options(const cli_call *call, tmgo_options **options)
{
    *options = tmgo_options_new();
    if (!*options)
        cli_out_of_memory();
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_options_set_abs_tol(*options, cli_abs_tol(call), &error);
    if (status == TMGO_OK)
        status = tmgo_options_set_rel_tol(*options, cli_rel_tol(call), &error);
    for (int index = 0; index < call->value_count && status == TMGO_OK; index++)
        status = apply(*options, &call->values[index], &error);
    tmgo_options_join(*options, cli_team(call));
    cli_exit outcome = status == TMGO_OK ? cli_checkpoint_attach(call, *options) : cli_check(call, status, &error);
    if (outcome != CLI_DONE) {
        tmgo_options_free(*options);
        *options = NULL;
    }
    return outcome;
}

typedef struct watcher {
    const cli_call *call;
    const cli_search *search;
    cli_progress progress;
} watcher;

static int monitor(const tmgo_result *so_far, void *context)
{
    watcher *self = context;
    cli_checkpoint_poll(self->call, &self->progress);
    cli_progress_bounds(&self->progress, tmgo_result_lower(so_far), tmgo_result_upper(so_far),
                        tmgo_result_waiting(so_far));
    bool stop = self->search->watch && self->search->watch(so_far, self->search->watch_context);
    return stop || cli_interrupted();
}

static tmgo_status solve(tmgo_result **result, const cli_search *search, tmgo_error **error)
{
    if (search->goal == CLI_MINIMUM)
        return tmgo_minimize(result, search->model, search->options, error);
    if (search->goal == CLI_MAXIMUM)
        return tmgo_maximize(result, search->model, search->options, error);
    return tmgo_solve(result, search->model, search->options, error);
}

cli_exit cli_optimize(const cli_call *call, tmgo_result **result, const cli_search *search)
{
    watcher self = {call, search, cli_progress_start(call)};
    tmgo_error *error = NULL;
    cli_catch_interrupts();
    tmgo_options_set_monitor(search->options, monitor, &self);
    tmgo_status status = solve(result, search, &error);
    tmgo_options_set_monitor(search->options, NULL, NULL);
    cli_checkpoint_poll(call, &self.progress);
    cli_progress_clear(&self.progress);
    return cli_check(call, status, &error);
}

cli_exit cli_outcome_exit(tmgo_outcome outcome)
{
    return outcome == TMGO_OPTIMAL || outcome == TMGO_INFEASIBLE ? CLI_DONE : CLI_UNPROVED;
}
