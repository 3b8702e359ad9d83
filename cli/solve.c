#include "cli/report/solve.h"
#include "cli/commands.h"
#include "cli/groups.h"
#include "cli/input.h"
#include "cli/minimizers.h"
#include "cli/optimize.h"
#include "cli/result.h"

typedef struct answer {
    tmgo_model *model;
    tmgo_result *result;
    tmgo_minimizers *minimizers; /* or NULL */
    cli_advice *advice;          /* or NULL */
} answer;

static void print_json(const cli_call *call, const answer *found)
{
    json_t *json = cli_result_json(call, found->model, found->result);
    if (found->minimizers)
        cli_minimizers_json(json, call, found->model, found->minimizers);
    if (found->advice)
        cli_json_set(json, "advice", json_incref(found->advice->json));
    cli_json_print(call, json);
}

static void print_text(const cli_call *call, const answer *found)
{
    cli_print_result(call, found->model, found->result, tmgo_model_is_maximized(found->model) ? "maximum" : "minimum");
    if (found->minimizers)
        cli_print_minimizers(call, found->model, found->minimizers);
    cli_print_bounders(call, found->result);
    if (found->advice)
        cli_print_advice(call, found->advice);
}

static cli_exit solve(const cli_call *call, answer *found, tmgo_options *options)
{
    cli_search search = {.model = found->model, .options = options};
    cli_solve_report report;
    cli_exit outcome = cli_solve_report_open(call, &report, &search);
    if (outcome == CLI_DONE)
        outcome = cli_optimize(call, &found->result, &search);
    if (outcome == CLI_DONE) {
        cli_solve_report_note(&report, found->result);
        outcome = cli_locate(call, &found->minimizers, found->model, found->result, options);
    }
    if (outcome == CLI_DONE) {
        found->advice = cli_advise(call, found->model, found->result);
        (cli_given(call, "--json") ? print_json : print_text)(call, found);
        cli_solve_report_draw(&report, found->result, found->minimizers, found->advice);
        outcome = cli_outcome_exit(tmgo_result_outcome(found->result));
    }
    return cli_solve_report_close(&report, outcome);
}

static cli_exit run(cli_call *call)
{
    tmgo_options *options = NULL;
    answer found = {0};
    cli_exit outcome = cli_solver_options(call, &options);
    if (outcome == CLI_DONE)
        outcome = cli_read_model(call, &found.model);
    if (outcome == CLI_DONE)
        outcome = solve(call, &found, options);
    cli_advice_free(found.advice);
    tmgo_minimizers_free(found.minimizers);
    tmgo_result_free(found.result);
    tmgo_model_free(found.model);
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
    .groups = (const cli_option_group *const[]){&cli_model_options, CLI_SOLVER_GROUPS, &cli_minimizer_options,
                                                &cli_report_options, &cli_axes_options, NULL},
    .run = run,
};
