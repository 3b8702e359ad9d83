#include "cli/commands.h"
#include "cli/groups.h"
#include "cli/input.h"
#include "cli/minimizers.h"
#include "cli/optimize.h"
#include "cli/result.h"

static void print(const cli_call *call, const tmgo_model *model, const tmgo_result *result,
                  const tmgo_minimizers *minimizers)
{
    if (cli_given(call, "--json")) {
        json_t *json = cli_result_json(call, model, result);
        if (minimizers)
            cli_minimizers_json(json, call, model, minimizers);
        cli_json_print(call, json);
        return;
    }
    cli_print_result(call, model, result, tmgo_model_is_maximized(model) ? "maximum" : "minimum");
    if (minimizers)
        cli_print_minimizers(call, model, minimizers);
    cli_print_bounders(call, result);
}

static cli_exit run(cli_call *call)
{
    tmgo_options *options = NULL;
    tmgo_model *model = NULL;
    tmgo_result *result = NULL;
    tmgo_minimizers *minimizers = NULL;
    cli_exit outcome = cli_solver_options(call, &options);
    if (outcome == CLI_DONE)
        outcome = cli_read_model(call, &model);
    if (outcome == CLI_DONE)
        outcome = cli_optimize(call, &result, &(cli_search){.model = model, .options = options});
    if (outcome == CLI_DONE)
        outcome = cli_locate(call, &minimizers, model, result, options);
    if (outcome == CLI_DONE) {
        print(call, model, result, minimizers);
        outcome = cli_outcome_exit(tmgo_result_outcome(result));
    }
    tmgo_minimizers_free(minimizers);
    tmgo_result_free(result);
    tmgo_model_free(model);
    tmgo_options_free(options);
    return outcome;
}

const cli_command cli_solve_command = {
    .name = "solve",
    .operands = CLI_MODEL_OPERANDS,
    .summary = "prove the global optimum of a model",
    .description = "Encloses the global optimum between two proved bounds, and gives the best point proved feasible. "
                   "The bounds are true however the search ends, Ctrl-C included.\n"
                   "FILE is Minibex (.bch, .mbx) or AMPL (.nl), or - for standard input.",
    .example = "-e '100*(y-x^2)^2+(1-x)^2' x=-2:2 y=-2:2",
    .groups = (const cli_option_group *const[]){&cli_model_options, CLI_SOLVER_GROUPS, &cli_minimizer_options, NULL},
    .run = run,
};
