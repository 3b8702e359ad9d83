#include "cli/commands.h"
#include "cli/message.h"
#include "cli/unproved/answer.h"

#include <math.h>
#include <string.h>

typedef struct search_job {
    cli_objective objective;
    double sign; /* -1 to maximize */
} search_job;

static int evaluate(void *context, double *results, const double *points, int count)
{
    search_job *job = context;
    int stop = cli_objective_evaluate(&job->objective, results, points, count);
    for (int k = 0; k < count; k++) {
        results[k] *= job->sign;
        job->objective.best = job->sign * fmin(job->sign * job->objective.best, results[k]);
    }
    return stop;
}

static const char *update_name(int update)
{
    return update == TMGO_BLACKBOX_BFGS ? "bfgs" : update == TMGO_BLACKBOX_SR1 ? "sr1" : NULL;
}

static tmgo_status apply(tmgo_blackbox *search, const cli_value *value, tmgo_error **error)
{
    const char *name = value->option->name;
    if (strcmp(name, "--budget") == 0)
        return tmgo_blackbox_set_budget(search, value->integer, error);
    if (strcmp(name, "--direct") == 0)
        return tmgo_blackbox_set_direct_budget(search, value->integer, error);
    if (strcmp(name, "--restarts") == 0)
        return tmgo_blackbox_set_restarts(search, value->integer, error);
    if (strcmp(name, "--min-scale") == 0)
        return tmgo_blackbox_set_min_scale(search, value->number, error);
    return TMGO_OK;
}

static cli_exit make_search(tmgo_blackbox **search, const cli_call *call, const cli_box *box)
{
    const char *word = cli_text(call, "--update", update_name(TMGO_BLACKBOX_BFGS));
    int update = 0;
    while (update_name(update) && strcmp(update_name(update), word) != 0)
        update++;
    if (!update_name(update))
        return cli_usage_error(call, "--update must be bfgs or sr1, not '%s'", word);
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_blackbox_new(search, box->size, box->lower, box->upper, &error);
    if (status == TMGO_OK)
        status = tmgo_blackbox_set_start(*search, box->start, &error);
    if (status == TMGO_OK)
        status = tmgo_blackbox_set_update(*search, (tmgo_blackbox_update)update, &error);
    for (int index = 0; index < call->value_count && status == TMGO_OK; index++)
        status = apply(*search, &call->values[index], &error);
    return cli_check(call, status, &error);
}

static cli_exit minimize(const cli_call *call, tmgo_blackbox *search, search_job *job)
{
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_blackbox_minimize(search, evaluate, job, &error);
    cli_answer answer = {.outcome = tmgo_blackbox_result(search),
                         .point = tmgo_blackbox_point(search),
                         .value = job->sign * tmgo_blackbox_value(search)};
    cli_exit outcome = cli_objective_check(&job->objective, answer.outcome == TMGO_BLACKBOX_STOPPED);
    if (status != TMGO_OK)
        return cli_check(call, status, &error);
    return cli_print_answer(&job->objective, &answer, outcome);
}

static cli_exit lead(cli_pool *pool)
{
    const cli_call *call = pool->call;
    cli_box box;
    tmgo_blackbox *search = NULL;
    search_job job = {.sign = cli_given(call, "--maximize") ? -1 : 1};
    cli_exit outcome = cli_box_read(&box, call, NULL);
    if (outcome == CLI_DONE)
        outcome = make_search(&search, call, &box);
    if (outcome == CLI_DONE)
        outcome = cli_objective_open(&job.objective, pool, CLI_FINE, &box, 1);
    if (outcome == CLI_DONE)
        outcome = minimize(call, search, &job);
    outcome = cli_objective_close(&job.objective, outcome);
    tmgo_blackbox_free(search);
    cli_box_clear(&box);
    return outcome;
}

static cli_exit run(cli_call *call)
{
    cli_exit outcome = cli_require_program(call);
    if (outcome != CLI_DONE)
        return outcome;
    cli_pool pool = cli_pool_for(call);
    return cli_pool_lead(&pool, lead);
}

static const cli_option options[] = {
    {"--start", CLI_TEXT, "POINT", .help = "the first point, as 1,2 or x=1,y=2 (default the centre)"},
    {"--budget", CLI_INTEGER, "N", .least = 1, .most = 100000000,
     .help = "the most evaluations (default 100 for each variable)"},
    {"--maximize", CLI_FLAG, .help = "look for the largest value"},
    {"--direct", CLI_INTEGER, "N", .least = 0, .most = 100000000,
     .help = "evaluations in which DIRECT looks for a start (default a fifth of the budget)"},
    {"--min-scale", CLI_NUMBER, "H", .help = "the smallest difference, as a share of each range (default 2^-16)"},
    {"--restarts", CLI_INTEGER, "N", .least = 0, .most = 100000000,
     .help = "the most returns to the largest scale (default 100)"},
    {"--update", CLI_TEXT, "NAME", .choice = update_name, .help = "the quasi-Newton update (default bfgs)"},
    {0},
};

static const cli_option_group group = {"Searching", options};

const cli_command cli_search_command = {
    .name = "search",
    .operands = "NAME=LO:HI... [OPTIONS] -- PROGRAM [ARGUMENTS]",
    .summary = "minimize what a noisy program prints, without proof",
    .description = "Runs the program with the coordinates of a point after its arguments, and reads the value that it "
                   "prints. DIRECT finds a start, and implicit filtering refines it. A point where the program fails "
                   "is avoided. Nothing is proved: the answer is the best point that was seen.",
    .example = "x=-1:1 --start -0.95 -- examples/programs/ripple.sh",
    .groups = (const cli_option_group *const[]){&group, &cli_evaluation_options, NULL},
    .run = run,
};
