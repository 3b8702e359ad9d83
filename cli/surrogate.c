#include "cli/commands.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/unproved/answer.h"
#include "cli/unproved/coarse_model.h"

#include <stdlib.h>
#include <string.h>
#include <tmgo/surrogate.h>
#include <unistd.h>

typedef struct surrogate_job {
    cli_pool *pool;
    cli_box box;
    bool has_model;
    cli_coarse_model model; /* or else the coarse program */
    cli_objective fine, coarse;
    int responses, constraints;
    double *target;
    tmgo_surrogate *search;
} surrogate_job;

static cli_exit read_model(surrogate_job *job)
{
    const cli_call *call = job->pool->call;
    const char *path = call->operands[0];
    if (call->separator != 1 || (strchr(path, '=') && access(path, F_OK) != 0))
        return cli_usage_error(call,
                               "surrogate needs a coarse model: one Minibex file, or ranges and --coarse PROGRAM");
    if (cli_given(call, "--margins") || cli_given(call, "--coarse-arg"))
        return cli_usage_error(call, "--margins and --coarse-arg go with --coarse, not with a Minibex file");
    tmgo_model *model = NULL;
    tmgo_error *error = NULL;
    tmgo_status status = strcmp(path, "-") == 0 ? tmgo_model_read_descriptor(&model, STDIN_FILENO, "<stdin>", &error)
                                                : tmgo_model_read_file(&model, path, &error);
    cli_exit outcome = cli_check(call, status == TMGO_SYSTEM ? TMGO_BAD_INPUT : status, &error);
    if (outcome == CLI_DONE)
        outcome = cli_coarse_model_init(&job->model, job->pool, model, path);
    if (outcome != CLI_DONE) {
        tmgo_model_free(model);
        return outcome;
    }
    job->responses = job->model.responses;
    job->constraints = job->model.constraints;
    return cli_box_read(&job->box, call, model);
}

static cli_exit read_target(surrogate_job *job)
{
    const cli_call *call = job->pool->call;
    const char *text = cli_text(call, "--target", NULL);
    if (!text && !job->has_model)
        return cli_usage_error(call, "--coarse needs --target, with a number for each response");
    int count = text ? cli_read_numbers(NULL, 0, text, strlen(text)) : job->responses;
    if (count <= 0)
        return cli_usage_error(call, "--target needs numbers with commas between, not '%s'", text);
    if (job->has_model && count != job->responses)
        return cli_usage_error(call, "--target has %d number%s, but the function 'coarse' returns %d", count,
                               count == 1 ? "" : "s", job->responses);
    job->responses = count;
    job->target = cli_allocate((size_t)count, sizeof *job->target);
    if (text)
        cli_read_numbers(job->target, count, text, strlen(text));
    return CLI_DONE;
}

static cli_exit make_search(surrogate_job *job)
{
    const cli_call *call = job->pool->call;
    const cli_box *box = &job->box;
    const cli_value *budget = cli_given(call, "--budget"), *tolerance = cli_given(call, "--step-tol");
    tmgo_error *error = NULL;
    tmgo_status status =
        tmgo_surrogate_new(&job->search, box->size, box->lower, box->upper, job->responses, job->constraints, &error);
    if (status == TMGO_OK)
        status = tmgo_surrogate_set_target(job->search, job->target, &error);
    if (status == TMGO_OK)
        status = tmgo_surrogate_set_start(job->search, box->start, &error);
    if (status == TMGO_OK && budget)
        status = tmgo_surrogate_set_budget(job->search, budget->integer, &error);
    if (status == TMGO_OK && tolerance)
        status = tmgo_surrogate_set_tolerance(job->search, tolerance->number, &error);
    if (status == TMGO_OK)
        status =
            tmgo_surrogate_set_cheap_constraints(job->search, job->model.inequalities, job->model.equalities, &error);
    if (status != TMGO_OK)
        return cli_check(call, status, &error);
    tmgo_surrogate_set_trust_region(job->search, !cli_given(call, "--plain"));
    if (job->has_model)
        tmgo_surrogate_set_solver(job->search, cli_coarse_model_solve, &job->model);
    return CLI_DONE;
}

/* Complains of what went wrong with either model. */
static cli_exit check_models(surrogate_job *job, const cli_answer *answer)
{
    bool stopped = answer->outcome == TMGO_BLACKBOX_STOPPED;
    cli_exit fine = cli_objective_check(&job->fine, stopped);
    cli_exit coarse = job->has_model ? job->model.outcome : cli_objective_check(&job->coarse, stopped);
    if (fine != CLI_DONE || coarse != CLI_DONE)
        return fine != CLI_DONE ? fine : coarse;
    if (!answer->point && !stopped)
        return cli_complain(job->pool->call, CLI_BAD_INPUT, "found no point where the coarse model is defined%s",
                            job->fine.evaluations > 0 ? " and the fine one succeeds" : "");
    return CLI_DONE;
}

static cli_exit minimize(surrogate_job *job)
{
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_surrogate_minimize(job->search, cli_objective_evaluate, &job->fine,
                                                 job->has_model ? cli_coarse_model_evaluate : cli_objective_evaluate,
                                                 job->has_model ? (void *)&job->model : &job->coarse, &error);
    cli_progress_clear(&job->fine.progress);
    if (status != TMGO_OK)
        return cli_check(job->pool->call, status, &error);
    cli_answer answer = {.outcome = tmgo_surrogate_result(job->search),
                         .point = tmgo_surrogate_point(job->search),
                         .value = tmgo_surrogate_value(job->search),
                         .outputs = tmgo_surrogate_outputs(job->search),
                         .responses = job->responses,
                         .constraints = job->constraints};
    answer.infeasible = answer.point && !tmgo_surrogate_is_feasible(job->search);
    return cli_print_answer(&job->fine, &answer, check_models(job, &answer));
}

static cli_exit lead(cli_pool *pool)
{
    const cli_call *call = pool->call;
    surrogate_job job = {pool, .has_model = !cli_given(call, "--coarse"),
                         .constraints = cli_integer(call, "--margins", 0)};
    cli_exit outcome = job.has_model ? read_model(&job) : cli_box_read(&job.box, call, NULL);
    if (outcome == CLI_DONE)
        outcome = read_target(&job);
    if (outcome == CLI_DONE)
        outcome = make_search(&job);
    if (outcome == CLI_DONE)
        outcome = cli_objective_open(&job.fine, pool, CLI_FINE, &job.box, job.responses + job.constraints);
    if (outcome == CLI_DONE && !job.has_model)
        outcome = cli_objective_open(&job.coarse, pool, CLI_COARSE, &job.box, job.responses + job.constraints);
    if (outcome == CLI_DONE)
        outcome = minimize(&job);
    outcome = cli_objective_close(&job.fine, cli_objective_close(&job.coarse, outcome));
    tmgo_surrogate_free(job.search);
    free(job.target);
    cli_coarse_model_clear(&job.model);
    cli_box_clear(&job.box);
    return outcome;
}

static cli_exit run(cli_call *call)
{
    cli_exit outcome = cli_require_program(call);
    if (outcome != CLI_DONE)
        return outcome;
    char **words = cli_allocate((size_t)call->value_count + 2, sizeof *words);
    words[0] = (char *)cli_text(call, "--coarse", NULL);
    for (int index = 0, count = 1; index < call->value_count; index++)
        if (strcmp(call->values[index].option->name, "--coarse-arg") == 0)
            words[count++] = (char *)call->values[index].text;
    cli_pool pool = cli_pool_for(call);
    pool.programs[CLI_COARSE].words = words;
    outcome = cli_pool_lead(&pool, lead);
    free(words);
    return outcome;
}

static const cli_option options[] = {
    {"--target", CLI_TEXT, "Y1,Y2,...", .help = "the responses wanted (default zeros, with a Minibex file)"},
    {"--coarse", CLI_PATH, "PROGRAM", .help = "a program as the coarse model"},
    {"--coarse-arg", CLI_TEXT, "WORD", .help = "an argument of that program; may be repeated"},
    {"--margins", CLI_INTEGER, "N", .least = 0, .most = 2000,
     .help = "both programs print N more numbers, which must be at least 0 (default 0)"},
    {"--plain", CLI_FLAG, .help = "take every step in full, without the trust region"},
    {"--start", CLI_TEXT, "POINT", .help = "where the first search of the coarse model begins (default the centre)"},
    {"--budget", CLI_INTEGER, "N", .least = 1, .most = 100000000,
     .help = "the most fine evaluations (default 20, and 20 for each variable)"},
    {"--step-tol", CLI_NUMBER, "T", .help = "stop at steps below this share of each range (default 1e-5)"},
    {"--coarse-time-limit", CLI_NUMBER, "SECONDS", .help = "for each global solve of a Minibex model (default 5)"},
    {0},
};

static const cli_option_group group = {"Manifold mapping", options};

const cli_command cli_surrogate_command = {
    .name = "surrogate",
    .operands = "FILE [OPTIONS] -- PROGRAM [ARGUMENTS]\n"
                "NAME=LO:HI... --coarse PROGRAM --target Y1,Y2,... [OPTIONS] -- PROGRAM [ARGUMENTS]",
    .summary = "fit a costly program to a target through a cheap model, without proof",
    .description = "Brings the vector that the program prints as near to the target as it can, in few runs. Manifold "
                   "mapping corrects a coarse model after each run, and optimizes that instead. The coarse model is "
                   "the function 'coarse' of a Minibex file, or a second program. Nothing is proved.",
    .example = "examples/programs/throw.bch --target 5,7,5 -- examples/programs/throw.sh",
    .groups = (const cli_option_group *const[]){&group, &cli_evaluation_options, NULL},
    .run = run,
};
