#include "base/clock.h"
#include "cli/commands.h"
#include "cli/field_output.h"
#include "cli/groups.h"
#include "cli/message.h"
#include "cli/optimize.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "cli/team.h"
#include "go/options.h"
#include "parallel/threads.h"

#include <stdlib.h>

enum { ORDER = 10, SPLITS = 2, SURFACE_CELLS = 44, CHARGE_CELLS = 12, SOURCE_ORDER = 10, DEGREE = 3 };

static bool monitor(void *progress, size_t done, size_t waiting)
{
    if (cli_progress_due(progress))
        cli_progress_show(progress, "%zu expanded, %zu waiting", done, waiting);
    return cli_interrupted();
}

static tmgo_cells survey(const cli_call *call, const cli_field_input *input, tmgo_field_expander *expander)
{
    const tmgo_source_box *surface = &tmgo_field_sources(expander)->surface;
    tmgo_field_grid grid = input->grid;
    for (int axis = 0; axis < 3 && !input->has_region; axis++)
        grid.region[axis] = vi_hull(surface->ends[axis][0], surface->ends[axis][1]);
    if (input->point_count == 0)
        return tmgo_survey_cells(expander, &grid, cli_integer(call, "--splits", SPLITS));
    return tmgo_survey_points(expander, input->has_region || surface->present ? &grid : NULL, input->places,
                              input->point_count);
}

static bool is_all_refused(const tmgo_cells *cells)
{
    size_t refused = 0;
    while (refused < cells->count && cells->items[refused].kind == TMGO_CELL_REFUSED)
        refused++;
    return refused > 0 && refused == cells->count;
}

static cli_exit expand(const cli_call *call, cli_field_answer *answer, tmgo_field_settings *settings, double start)
{
    cli_progress progress = cli_progress_start(call);
    settings->monitor = monitor;
    settings->monitor_context = &progress;
    tmgo_field_expander *expander;
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_field_expander_new(&expander, answer->sources, settings, &error);
    if (status != TMGO_OK)
        return cli_check(call, status, &error);
    cli_catch_interrupts();
    answer->cells = survey(call, answer->input, expander);
    cli_progress_clear(&progress);
    answer->outcome = tmgo_field_outcome(&answer->reason, expander, answer->cells.items, answer->cells.count);
    answer->seconds = tmgo_now() - start;
    cli_exit outcome = cli_outcome_exit(answer->outcome);
    if (is_all_refused(&answer->cells))
        outcome = cli_complain(call, CLI_BAD_INPUT,
                               "every %s touches the box of the charge, where the kernel is singular; the field is "
                               "expanded only outside that box",
                               answer->input->point_count > 0 ? "point" : "cell");
    else if (cli_team(call)->rank == 0)
        (cli_given(call, "--json") ? cli_print_field_json : cli_print_field_text)(call, answer);
    free(answer->cells.items);
    tmgo_field_expander_free(expander);
    return outcome;
}

static cli_exit compute(const cli_call *call, const cli_field_input *input, const tmgo_options *options)
{
    double start = tmgo_now();
    tmgo_workers workers = tmgo_threads(options->threads);
    tmgo_source_request request = {.formulas = input->formulas,
                                   .table = input->has_table ? &input->table : NULL,
                                   .charge = input->charge,
                                   .surface_cells = cli_integer(call, "--surface-cells", SURFACE_CELLS),
                                   .charge_cells = cli_integer(call, "--charge-cells", CHARGE_CELLS),
                                   .order = cli_integer(call, "--source-order", SOURCE_ORDER),
                                   .degree = cli_integer(call, "--degree", DEGREE),
                                   .memory_limit = tmgo_options_memory(options),
                                   .deadline = start + options->time_limit};
    tmgo_field_settings settings = {.order = cli_integer(call, "--order", ORDER),
                                    .abs_tol = options->abs_tol,
                                    .rel_tol = options->rel_tol,
                                    .deadline = request.deadline,
                                    .memory_limit = request.memory_limit,
                                    .workers = &workers,
                                    .team = cli_team(call)};
    tmgo_sources *sources;
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_sources_new(&sources, &request, &workers, &error);
    cli_exit outcome = cli_check(call, tmgo_team_agree(settings.team, status, &error), &error);
    cli_field_answer answer = {.input = input,
                               .sources = sources,
                               .order = settings.order,
                               .degree = request.degree,
                               .with_terms = !cli_given(call, "--summary")};
    if (outcome == CLI_DONE)
        outcome = expand(call, &answer, &settings, start);
    tmgo_sources_free(sources);
    return outcome;
}

static cli_exit run(cli_call *call)
{
    tmgo_options *options = NULL;
    cli_field_input input = {0};
    cli_exit outcome = cli_solver_options(call, &options);
    if (outcome == CLI_DONE)
        outcome = cli_read_field_input(call, &input);
    if (outcome == CLI_DONE)
        outcome = compute(call, &input, options);
    cli_clear_field_input(&input);
    tmgo_options_free(options);
    return outcome;
}

static const cli_option_group source_options = {
    "Sources",
    (const cli_option[]){
        {"--charge", CLI_PATH, "FILE", .help = "a model with a box and a function density(x, y, z)"},
        {"--surface-cells", CLI_INTEGER, "N", .least = 1, .most = 4096,
         .help = "cut each face into N x N cells; a table's cells are cut to give at least so many (default 44)"},
        {"--charge-cells", CLI_INTEGER, "N", .least = 1, .most = 512,
         .help = "cut the charge's box into N x N x N cells (default 12)"},
        {"--source-order", CLI_INTEGER, "N", .least = 1, .most = TMGO_MOST_SOURCE_ORDER,
         .help = "order of the Taylor models on those cells (default 10)"},
        {"--degree", CLI_INTEGER, "N", .least = 1, .most = TMGO_MOST_TABLE_DEGREE,
         .help = "degree of a table's interpolant along each axis (default 3)"},
        {0},
    },
};

static const cli_option_group place_options = {
    "Where the field is wanted",
    (const cli_option[]){
        {"--region", CLI_TEXT, "RANGES", .help = "X0:X1,Y0:Y1,Z0:Z1, or one LO:HI for all (default the surface's box)"},
        {"--cells", CLI_TEXT, "N", .help = "cut the region into N, or NX,NY,NZ, cells along each axis (default 4)"},
        {"--order", CLI_INTEGER, "N", .least = 0, .most = 32, .help = "order of each cell's expansion (default 10)"},
        {"--splits", CLI_INTEGER, "N", .least = 0, .most = 16,
         .help = "split a cell that misses the tolerance up to N times (default 2)"},
        {"--summary", CLI_FLAG, .help = "leave out the terms of the expansions"},
        {"--at", CLI_TEXT, "X,Y,Z", .help = "give values at this point in place of expansions; may be repeated"},
        {"--points", CLI_PATH, "FILE", .help = "the same for the points of a table with columns x, y and z"},
        {0},
    },
};

const cli_command cli_field_command = {
    .name = "field",
    .operands = "SURFACE [OPTIONS]\n[SURFACE] --charge FILE [OPTIONS]",
    .summary = "enclose a field inside a box, from its values on the surface",
    .description =
        "Gives a Taylor model of each component of a source-free field in each cell of a box, by Helmholtz's "
        "theorem. SURFACE is a Minibex file with three variables for the box and a function field(x, y, z), "
        "or a table with columns x, y, z, Bx, By, Bz. For a table the proof holds for its interpolant.\n"
        "With --charge it adds the field, and gives the potential, of a charge density. A cell that touches "
        "the surface or the charge gets no model. The tolerances apply to the width of each remainder.",
    .example = "magnet.bch --at 0.1,0.1,0.1",
    .groups = (const cli_option_group *const[]){&source_options, &place_options, &cli_tolerance_options,
                                                &cli_limit_options, &cli_thread_options, NULL},
    .run = run,
};
