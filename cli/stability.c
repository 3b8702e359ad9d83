#include "beam/stability.h"
#include "base/clock.h"
#include "base/error.h"
#include "cli/beam.h"
#include "cli/commands.h"
#include "cli/groups.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/optimize.h"
#include "cli/report/stability.h"
#include "cli/signals.h"
#include "cli/stability_result.h"
#include "cli/team.h"
#include "interval/decimal.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double default_tolerance = 0.01;

typedef struct job {
    const cli_call *call;
    double *radii;
    int radius_count;
    tmgo_options *options;
    tmgo_map *map;
    tmgo_normal_form *form;
    tmgo_stability *stability;
    cli_page page;
    double started;
    cli_exit failure; /* of a search, which has been reported */
} job;

static cli_exit read_radii(job *j)
{
    const char *text = cli_text(j->call, "--radii", NULL);
    if (!text)
        return cli_usage_error(j->call, "stability needs --radii R0,R1,..., the radii between which the shells lie");
    j->radii = cli_allocate(strlen(text) + 1, sizeof *j->radii);
    for (const char *at = text;; at++) {
        at += strspn(at, " ");
        size_t length = tmgo_decimal_read(NULL, &j->radii[j->radius_count++], at, strlen(at));
        at += length + strspn(at + length, " ");
        if (length == 0 || (*at != ',' && *at != '\0'))
            return cli_usage_error(j->call, "--radii takes numbers separated by commas, not '%s'", text);
        if (*at == '\0')
            return CLI_DONE;
    }
}

static cli_exit write_problem_file(const job *j, const char *path)
{
    tmgo_error *error = NULL;
    FILE *stream = fopen(path, "w");
    if (stream) {
        tmgo_status status = tmgo_stability_write_problem(stream, j->stability, &error);
        bool failed = ferror(stream);
        if ((fclose(stream) == 0 && !failed) || status != TMGO_OK)
            return cli_check(j->call, status, &error);
    }
    return cli_complain(j->call, CLI_SYSTEM, "cannot write %s: %s", path, strerror(errno));
}

static cli_exit write_problem(const job *j)
{
    const char *path = cli_text(j->call, "--write-problem", NULL);
    cli_exit outcome = path && !j->call->program->silent ? write_problem_file(j, path) : CLI_DONE;
    cli_share(j->call, &outcome, sizeof outcome);
    return outcome;
}

/* LAPACK may round otherwise on another node, and all processes must bound the same invariant. */
static cli_exit start_proof(job *j)
{
    tmgo_normal_form *form = j->form;
    tmgo_error *error = NULL;
    cli_share(j->call, &form->floquet, sizeof form->floquet);
    cli_share(j->call, form->invariants, sizeof(double) * (size_t)form->plane_count * (size_t)form->space.terms);
    return cli_check(j->call, tmgo_stability_new(&j->stability, j->map, form, j->radii, j->radius_count, &error),
                     &error);
}

/* The time limit is for the whole command: each search gets an equal part of what is left. */
static tmgo_status solve_shell(tmgo_result **result, const tmgo_model *model, double tolerance, int shell,
                               void *context, tmgo_error **error)
{
    job *j = context;
    tmgo_status status = tmgo_stability_set_tolerance(j->options, tolerance, error);
    if (status == TMGO_OK && cli_given(j->call, "--time-limit")) {
        double left = cli_number(j->call, "--time-limit", 0) - (tmgo_now() - j->started);
        cli_share(j->call, &left, sizeof left);
        status = tmgo_options_set_time_limit(j->options, fmax(left, 0) / (j->radius_count - shell), error);
    }
    if (status != TMGO_OK)
        return status;
    j->failure = cli_optimize(j->call, result, &(cli_search){.model = model, .options = j->options});
    return j->failure == CLI_DONE ? TMGO_OK : TMGO_SYSTEM;
}

static cli_exit prove(job *j)
{
    tmgo_error *error = NULL;
    cli_catch_interrupts();
    double tolerance = cli_number(j->call, "--rel-tol", default_tolerance);
    tmgo_status status = tmgo_stability_prove(j->stability, tolerance, solve_shell, j, &error);
    if (status != TMGO_OK)
        return j->failure != CLI_DONE ? j->failure : cli_check(j->call, status, &error);
    cli_print_stability(j->call, j->stability, tmgo_now() - j->started);
    cli_draw_stability(&j->page, j->stability);
    return cli_outcome_exit(cli_stability_outcome(j->stability));
}

static cli_exit run(cli_call *call)
{
    job j = {.call = call, .started = tmgo_now()};
    cli_exit outcome = read_radii(&j);
    if (outcome == CLI_DONE)
        outcome = cli_solver_options(call, &j.options);
    if (outcome == CLI_DONE)
        outcome = cli_read_map(call, &j.map);
    if (outcome == CLI_DONE)
        outcome = cli_find_normal_form(call, &j.form, j.map);
    if (outcome == CLI_DONE)
        outcome = start_proof(&j);
    if (outcome == CLI_DONE)
        outcome = write_problem(&j);
    if (outcome == CLI_DONE)
        outcome = cli_page_open(call, &j.page);
    if (outcome == CLI_DONE)
        outcome = prove(&j);
    outcome = cli_page_close(&j.page, outcome);
    tmgo_stability_free(j.stability);
    tmgo_normal_form_free(j.form);
    tmgo_map_free(j.map);
    tmgo_options_free(j.options);
    free(j.radii);
    return outcome;
}

static const cli_option options[] = {
    {"--radii", CLI_TEXT, "R0,R1,...", .help = "the shells lie between these values of the invariant's square root"},
    {"--rel-tol", CLI_NUMBER, "R", .help = "relative tolerance of each shell's defect (default 0.01)"},
    {"--write-problem", CLI_PATH, "FILE", .help = "also write the defect as a Minibex problem"},
    {0},
};

static const cli_option_group group = {"Shells", options};

const cli_command cli_stability_command = {
    .name = "stability",
    .operands = "MAP --radii R0,R1,... [OPTIONS]",
    .summary = "prove that particles stay for a number of turns",
    .description = "Takes the sum I of the invariants of the map's normal form, and bounds its growth in one turn on "
                   "the core I <= R0^2 and on each shell between two radii. From those bounds follows the least "
                   "number of turns in which a particle of the core can cross each shell. The proof rests on the map "
                   "as given and on I alone.",
    .example = "ring.bch --order 8 --radii 0.01,0.02,0.03",
    .groups = (const cli_option_group *const[]){&group, &cli_normal_form_options, &cli_limit_options,
                                                &cli_thread_options, &cli_search_options, &cli_report_options, NULL},
    .run = run,
};
