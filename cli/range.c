#include "base/clock.h"
#include "cli/commands.h"
#include "cli/groups.h"
#include "cli/input.h"
#include "cli/message.h"
#include "cli/optimize.h"
#include "cli/result.h"

#include <math.h>

/* So that neither search starves, the first may take half of the time, and the second has what is left. */
static cli_exit search_within(const cli_call *call, tmgo_result **result, const cli_search *search, double seconds)
{
    tmgo_error *error = NULL;
    cli_exit outcome = CLI_DONE;
    if (isfinite(seconds))
        outcome = cli_check(call, tmgo_options_set_time_limit(search->options, seconds, &error), &error);
    return outcome == CLI_DONE ? cli_optimize(call, result, search) : outcome;
}

static cli_exit print(const cli_call *call, const tmgo_model *model, const tmgo_result *min, const tmgo_result *max)
{
    if (cli_given(call, "--json")) {
        json_t *json = json_object();
        cli_json_set(json, "min", cli_result_json(call, model, min));
        cli_json_set(json, "max", cli_result_json(call, model, max));
        cli_json_print(call, json);
    } else {
        cli_print_result(call, model, min, "minimum");
        fputc('\n', call->out);
        cli_print_result(call, model, max, "maximum");
    }
    cli_exit outcome = cli_outcome_exit(tmgo_result_outcome(min));
    return outcome == CLI_DONE ? cli_outcome_exit(tmgo_result_outcome(max)) : outcome;
}

static cli_exit search_both_ways(const cli_call *call, const tmgo_model *model, tmgo_options *options)
{
    double limit = cli_number(call, "--time-limit", INFINITY);
    double start = tmgo_now();
    tmgo_result *min = NULL;
    tmgo_result *max = NULL;
    cli_search search = {.model = model, .options = options, .goal = CLI_MINIMUM};
    cli_exit outcome = search_within(call, &min, &search, limit / 2);
    search.goal = CLI_MAXIMUM;
    if (outcome == CLI_DONE)
        outcome = search_within(call, &max, &search, fmax(limit - (tmgo_now() - start), limit / 100));
    if (outcome == CLI_DONE)
        outcome = print(call, model, min, max);
    tmgo_result_free(min);
    tmgo_result_free(max);
    return outcome;
}

static cli_exit run(cli_call *call)
{
    tmgo_options *options = NULL;
    tmgo_model *model = NULL;
    cli_exit outcome = cli_solver_options(call, &options);
    if (outcome == CLI_DONE)
        outcome = cli_read_model(call, &model);
    if (outcome == CLI_DONE)
        outcome = search_both_ways(call, model, options);
    tmgo_model_free(model);
    tmgo_options_free(options);
    return outcome;
}

const cli_command cli_range_command = {
    .name = "range",
    .operands = CLI_MODEL_OPERANDS,
    .summary = "enclose the minimum and the maximum",
    .description = "Encloses the minimum and the maximum of the objective over the feasible points, each as solve "
                   "does. The two searches share the time limit.",
    .example = "-e 'x*sin(x)' x=0:10",
    .groups = (const cli_option_group *const[]){&cli_model_options, CLI_SOLVER_GROUPS, NULL},
    .run = run,
};
