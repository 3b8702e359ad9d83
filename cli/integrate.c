#include "cli/commands.h"
#include "cli/groups.h"
#include "cli/input.h"
#include "cli/json.h"
#include "cli/message.h"
#include "cli/optimize.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "cli/text.h"

#include <inttypes.h>
#include <tmgo/integrate.h>

static void print_json(const cli_call *call, const tmgo_result *result, tmgo_coverage coverage)
{
    static const char *const coverages[] = {"box", "unknown", "part"};
    json_t *json = json_pack("{ss ss*}", "status", tmgo_outcome_name(tmgo_result_outcome(result)), "reason",
                             tmgo_result_reason(result));
    cli_json_set_bounds(json, call, tmgo_result_lower(result), tmgo_result_upper(result));
    cli_json_set(json, "defined_on", json_string(coverages[coverage]));
    cli_json_set(json, "boxes", cli_json_count(tmgo_result_boxes(result)));
    cli_json_set(json, "seconds", cli_json_seconds(tmgo_result_seconds(result)));
    cli_json_set(json, "kernel", cli_json_text(tmgo_result_kernel(result)));
    cli_json_print(call, json);
}

static void print_text(const cli_call *call, const tmgo_result *result, tmgo_coverage coverage)
{
    const char *reason = tmgo_result_reason(result);
    cli_print_row(call, "status", "%s%s%s", tmgo_outcome_name(tmgo_result_outcome(result)), reason ? ": " : "",
                  reason ? reason : "");
    cli_print_bounds(call, "integral", tmgo_result_lower(result), tmgo_result_upper(result));
    if (coverage != TMGO_COVERS_BOX)
        cli_print_row(call, "domain",
                      "%s the whole box; the integral is over the points where the integrand is defined",
                      coverage == TMGO_COVERS_PART ? "not" : "not proved to be");
    cli_print_row(call, "boxes", "%" PRIu64 " in %.3f s on the %s kernel", tmgo_result_boxes(result),
                  tmgo_result_seconds(result), tmgo_result_kernel(result));
}

static int monitor(const tmgo_result *so_far, void *progress)
{
    cli_progress_bounds(progress, tmgo_result_lower(so_far), tmgo_result_upper(so_far), tmgo_result_waiting(so_far));
    return cli_interrupted();
}

static cli_exit integrate(const cli_call *call, const tmgo_model *model, tmgo_options *options)
{
    cli_progress progress = cli_progress_start(call);
    cli_catch_interrupts();
    tmgo_options_set_monitor(options, monitor, &progress);
    tmgo_result *result = NULL;
    tmgo_coverage coverage;
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_integrate(&result, &coverage, model, options, &error);
    cli_progress_clear(&progress);
    if (status != TMGO_OK)
        return cli_check(call, status, &error);
    (cli_given(call, "--json") ? print_json : print_text)(call, result, coverage);
    cli_exit outcome = cli_outcome_exit(tmgo_result_outcome(result));
    tmgo_result_free(result);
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
        outcome = integrate(call, model, options);
    tmgo_model_free(model);
    tmgo_options_free(options);
    return outcome;
}

const cli_command cli_integrate_command = {
    .name = "integrate",
    .operands = CLI_MODEL_OPERANDS,
    .summary = "enclose the objective's integral over the box",
    .description = "Encloses the integral between two proved bounds, by Taylor models on pieces of the box. The bounds "
                   "are true however the work ends, Ctrl-C included. An unbounded integrand or box may leave one of "
                   "them infinite.",
    .example = "-e 'sin(x+exp(x))' x=0:8 --abs-tol 1e-9 --rel-tol 0",
    .groups = (const cli_option_group *const[]){&cli_model_options, &cli_tolerance_options, &cli_limit_options,
                                                &cli_thread_options, &cli_order_options, NULL},
    .run = run,
};
