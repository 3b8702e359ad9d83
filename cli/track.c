#include "cli/report/track.h"
#include "base/clock.h"
#include "beam/track/tracker.h"
#include "cli/beam.h"
#include "cli/bounds.h"
#include "cli/commands.h"
#include "cli/groups.h"
#include "cli/json.h"
#include "cli/message.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "cli/text.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>

typedef struct tracking {
    const tmgo_map *map;
    tmgo_tracker *tracker;
    cli_progress progress;
    cli_track_report *report;
    const char *status;
    char reason[160]; /* empty if every turn was taken */
    double seconds;
} tracking;

/* Sees the enclosure at the start and after each turn. */
static void observe(tracking *job)
{
    cli_track_report_note(job->report, job->tracker);
    if (!cli_progress_due(&job->progress))
        return;
    const tmgo_interval *box = tmgo_tracker_box(job->tracker);
    double widest = 0;
    for (int i = 0; i < job->map->dimension; i++)
        widest = fmax(widest, box[i].hi - box[i].lo);
    cli_progress_show(&job->progress, "turn %" PRId64 "  width %.3g  %d pieces", tmgo_tracker_turns(job->tracker),
                      widest, tmgo_tracker_pieces(job->tracker));
}

static bool stop(tracking *job, const char *status, const char *cause)
{
    job->status = status;
    snprintf(job->reason, sizeof job->reason, "%s turn %" PRId64, cause, tmgo_tracker_turns(job->tracker) + 1);
    return false;
}

static bool take_turn(tracking *job, double deadline)
{
    if (cli_interrupted())
        return stop(job, "interrupted", "interrupted before");
    if (tmgo_now() >= deadline)
        return stop(job, "limit", "the time limit was reached before");
    tmgo_track_state state = tmgo_tracker_advance(job->tracker, 1);
    if (state == TMGO_TRACK_BLOWN_UP)
        return stop(job, "stalled", "the enclosure blew up at");
    if (state == TMGO_TRACK_UNDEFINED)
        return stop(job, "stalled", "the map is not proved to be defined on the enclosure at");
    return true;
}

static void take_turns(const cli_call *call, tracking *job)
{
    double start = tmgo_now(), deadline = start + cli_number(call, "--time-limit", INFINITY);
    int steps = cli_integer(call, "--steps", 0);
    job->progress = cli_progress_start(call);
    job->status = "enclosed";
    cli_catch_interrupts();
    do
        observe(job);
    while (tmgo_tracker_turns(job->tracker) < steps && take_turn(job, deadline));
    tmgo_tracker_tighten(job->tracker);
    cli_progress_clear(&job->progress);
    job->seconds = tmgo_now() - start;
}

static void print_json(const cli_call *call, const tracking *job)
{
    json_t *json = json_object(), *names = json_array(), *box = json_array();
    for (int i = 0; i < job->map->dimension; i++) {
        cli_json_append(names, cli_json_text(job->map->names[i]));
        cli_json_append(box, cli_json_interval(tmgo_tracker_box(job->tracker)[i]));
    }
    cli_json_set(json, "status", json_string(job->status));
    if (job->reason[0])
        cli_json_set(json, "reason", json_string(job->reason));
    cli_json_set(json, "steps", json_integer(tmgo_tracker_turns(job->tracker)));
    cli_json_set(json, "coordinates", names);
    cli_json_set(json, "box", box);
    cli_json_set(json, "order", json_integer(tmgo_tracker_order(job->tracker)));
    cli_json_set(json, "pieces", json_integer(job->tracker->pieces));
    cli_json_set(json, "seconds", cli_json_seconds(job->seconds));
    cli_json_set(json, "kernel", json_string(tmgo_kernel_name(job->tracker->space->kernel)));
    cli_json_print(call, json);
}

static void print_text(const cli_call *call, const tracking *job)
{
    cli_print_row(call, "status", "%s%s%s", job->status, job->reason[0] ? ": " : "", job->reason);
    cli_print_row(call, "steps", "%" PRId64, tmgo_tracker_turns(job->tracker));
    for (int i = 0; i < job->map->dimension; i++) {
        char text[TMGO_INTERVAL_TEXT_SIZE];
        tmgo_interval side = tmgo_tracker_box(job->tracker)[i];
        cli_print_row(call, i ? "" : "box", "%s in %s  (width %.3g)", job->map->names[i],
                      tmgo_interval_format(text, side, CLI_DIGITS), side.hi - side.lo);
    }
    cli_print_row(call, "pieces", "%d of order %d, in %.3g s", job->tracker->pieces, tmgo_tracker_order(job->tracker),
                  job->seconds);
}

/* The ranges after the file, if there are any, replace its box. */
static cli_exit read_box(const cli_call *call, tmgo_interval *box, const tmgo_map *map)
{
    if (call->operand_count == 1 && map->model->variable_count == 0)
        return cli_usage_error(call,
                               "%s gives no box to track: follow it with a range for each coordinate, as in %s=0:1",
                               call->operands[0], map->names[0]);
    tmgo_model *ranges = NULL;
    tmgo_error *error = NULL;
    tmgo_status status = TMGO_OK;
    if (call->operand_count > 1)
        status = tmgo_model_read_expression(&ranges, "0", (const char *const *)call->operands + 1,
                                            call->operand_count - 1, &error);
    if (status == TMGO_OK)
        status = tmgo_track_box_of(box, map, ranges ? ranges : map->model, &error);
    tmgo_model_free(ranges);
    return cli_check(call, status, &error);
}

static cli_exit track(const cli_call *call, const tmgo_map *map, const tmgo_interval *box, cli_track_report *report)
{
    tracking job = {.map = map, .report = report};
    tmgo_error *error = NULL;
    tmgo_status status =
        tmgo_tracker_new(&job.tracker, map, box, cli_integer(call, "--order", 0), cli_integer(call, "--max-pieces", 0),
                         cli_integer(call, "--threads", 0), &error);
    if (status != TMGO_OK)
        return cli_check(call, status, &error);
    take_turns(call, &job);
    (cli_given(call, "--json") ? print_json : print_text)(call, &job);
    cli_track_report_draw(report, job.tracker, job.status, job.reason);
    tmgo_tracker_free(job.tracker);
    return job.reason[0] ? CLI_UNPROVED : CLI_DONE;
}

static cli_exit run(cli_call *call)
{
    if (call->operand_count > 0 && !cli_given(call, "--steps"))
        return cli_usage_error(call, "track needs --steps N, the number of turns");
    cli_call file_only = *call;
    file_only.operand_count = call->operand_count > 0;
    tmgo_map *map = NULL;
    tmgo_interval box[TMGO_TRACK_DIMENSION];
    cli_exit outcome = cli_read_map(&file_only, &map);
    if (outcome == CLI_DONE)
        outcome = read_box(call, box, map);
    cli_track_report report = {0};
    if (outcome == CLI_DONE)
        outcome = cli_track_report_open(call, &report, map);
    if (outcome == CLI_DONE)
        outcome = track(call, map, box, &report);
    outcome = cli_track_report_close(&report, outcome);
    tmgo_map_free(map);
    return outcome;
}

static const cli_option options[] = {
    {"--steps", CLI_INTEGER, "N", .least = 0, .most = INT_MAX, .help = "the number of turns"},
    {"--max-pieces", CLI_INTEGER, "N", .least = 1, .most = 1 << 24,
     .help = "split the box into no more pieces than this (default 16384, or what fits in 256M)"},
    {"--time-limit", CLI_NUMBER, "SECONDS", .help = "stop with the enclosure so far (default none)"},
    {0},
};

static const cli_option_group group = {"Tracking", options};

const cli_command cli_track_command = {
    .name = "track",
    .operands = "MAP --steps N [NAME=LO:HI ...]",
    .summary = "enclose the image of a box under many turns of a map",
    .description = "Prints a box that is proved to hold every orbit from the initial box after N turns. The initial "
                   "box is that of the file's variables, or the ranges that follow the file. If the enclosure blows "
                   "up, the answer names the turn and gives the last good one.",
    .example = "examples/maps/island.bch --steps 120",
    .groups = (const cli_option_group *const[]){&group, &cli_order_options, &cli_thread_options, &cli_report_options,
                                                &cli_axes_options, NULL},
    .run = run,
};
