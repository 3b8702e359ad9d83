#include "cli/report/track.h"

#include "beam/map.h"
#include "cli/bounds.h"
#include "cli/memory.h"
#include "cli/report/plot.h"
#include "model/estimate.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { FEWEST_ORBITS = 4, DRAWN_ORBITS = 24, MOST_ORBITS = 2000, MOST_PIECES = 16384 };

/* Operations in doubles for all the orbits. */
static const double ORBIT_WORK = 1e8;

typedef struct turn_record {
    int64_t turn;
    tmgo_interval box[TMGO_TRACK_DIMENSION];
    /* Of the sampled orbits, which are followed when the tracking is over. */
    tmgo_interval spread[TMGO_TRACK_DIMENSION];
    cli_point points[DRAWN_ORBITS];
} turn_record;

static const char *coordinate_name(const void *source, int index)
{
    const tmgo_map *map = source;
    return index < map->dimension ? map->names[index] : NULL;
}

cli_exit cli_track_report_open(const cli_call *call, cli_track_report *report, const tmgo_map *map)
{
    *report = (cli_track_report){.map = map, .turns.size = sizeof(turn_record)};
    cli_exit outcome = cli_page_axes(call, report->axes, coordinate_name, map);
    if (map->dimension == 1)
        report->axes[1] = 0;
    return outcome == CLI_DONE ? cli_page_open(call, &report->page) : outcome;
}

static turn_record record_of(const cli_track_report *report, const tmgo_tracker *tracker)
{
    turn_record record = {.turn = tmgo_tracker_turns(tracker)};
    for (int i = 0; i < report->map->dimension; i++) {
        record.box[i] = tmgo_tracker_box(tracker)[i];
        record.spread[i] = (tmgo_interval){INFINITY, -INFINITY};
    }
    return record;
}

void cli_track_report_note(cli_track_report *report, const tmgo_tracker *tracker)
{
    if (!report->page.out)
        return;
    turn_record record = record_of(report, tracker);
    cli_history_add(&report->turns, &record);
}

typedef struct orbits {
    tmgo_walk walk;
    double *values;
    int count;
    cli_point *ends; /* after the last turn */
} orbits;

/* The first orbits start at corners, where the extremes mostly lie. */
static void choose_start(double *x, const tmgo_interval *box, int n, int orbit, tmgo_random *random)
{
    for (int i = 0; i < n; i++) {
        bool at_corner = orbit < 4 || (n > 2 && orbit % 4 == 0);
        double share = orbit < 4 && i < 2 ? orbit >> i & 1 : tmgo_random_unit(random);
        x[i] = box[i].lo + (at_corner ? round(share) : share) * (box[i].hi - box[i].lo);
    }
}

static void follow_orbit(cli_track_report *report, orbits *self, int orbit, double *x)
{
    const tmgo_map *map = report->map;
    turn_record *records = report->turns.records;
    int64_t turn = 0;
    for (turn_record *record = records; record < records + report->turns.count; record++) {
        for (; turn < record->turn; turn++) {
            tmgo_estimate_walk(self->values, 0, &map->model->graph, &self->walk, x);
            for (int i = 0; i < map->dimension; i++)
                x[i] = self->values[self->walk.place[map->images[i]]];
        }
        for (int i = 0; i < map->dimension; i++)
            cli_range_include(&record->spread[i], x[i]);
        self->ends[orbit] = (cli_point){x[report->axes[0]], x[report->axes[1]]};
        if (orbit < DRAWN_ORBITS)
            record->points[orbit] = self->ends[orbit];
    }
}

static orbits follow_orbits(cli_track_report *report, int64_t turns)
{
    const tmgo_map *map = report->map;
    orbits self = {0};
    if (!tmgo_walk_from(&self.walk, &map->model->graph, map->images, map->dimension))
        cli_out_of_memory();
    self.count = (int)fmax(FEWEST_ORBITS, fmin(ORBIT_WORK / (1 + (double)turns * self.walk.count), MOST_ORBITS));
    self.values = cli_allocate((size_t)self.walk.count, sizeof *self.values);
    self.ends = cli_allocate((size_t)self.count, sizeof *self.ends);
    tmgo_random random = {1};
    for (int orbit = 0; orbit < self.count; orbit++) {
        double x[TMGO_TRACK_DIMENSION];
        choose_start(x, ((const turn_record *)report->turns.records)->box, map->dimension, orbit, &random);
        follow_orbit(report, &self, orbit, x);
    }
    free(self.values);
    tmgo_walk_clear(&self.walk);
    return self;
}

static cli_plot open_plane(const cli_track_report *report, const turn_record *records, size_t count)
{
    cli_axis axes[2];
    for (int axis = 0; axis < 2; axis++) {
        tmgo_interval range = {INFINITY, -INFINITY};
        for (size_t k = 0; k < count; k++) {
            cli_range_include(&range, records[k].box[report->axes[axis]].lo);
            cli_range_include(&range, records[k].box[report->axes[axis]].hi);
        }
        axes[axis] = cli_axis_over(report->map->names[report->axes[axis]], CLI_LINEAR, range, 0.04);
    }
    return cli_plot_open(&report->page, axes[0], axes[1], CLI_PLOT_SQUARE);
}

static void draw_box(const cli_plot *plot, const cli_track_report *report, const tmgo_interval *box, double least,
                     const char *colour)
{
    cli_plot_box(plot, (const tmgo_interval[]){box[report->axes[0]], box[report->axes[1]]}, least, colour);
}

static void draw_turns(const cli_track_report *report, const orbits *sampled)
{
    const turn_record *records = report->turns.records;
    size_t count = report->turns.count;
    cli_plot plot = open_plane(report, records, count);
    for (size_t k = count; k-- > 0;) {
        char style[64];
        snprintf(style, sizeof style, "fill=\"none\" stroke=\"%s\" stroke-width=\".7\"",
                 cli_colour_along((double)k / (double)count).text);
        cli_plot_group(&plot, style);
        draw_box(&plot, report, records[k].box, 4, NULL);
        cli_plot_ungroup(&plot);
    }
    for (size_t k = 0; k < count; k++)
        for (int orbit = 0; orbit < sampled->count && orbit < DRAWN_ORBITS; orbit++)
            cli_plot_dot(&plot, records[k].points[orbit].x, records[k].points[orbit].y, 0.6);
    cli_plot_caption(&plot, report->turns.halvings ? "The enclosures of evenly spaced turns, with sampled orbits."
                                                   : "The enclosure of each turn, with sampled orbits.");
    cli_plot_key(&plot, cli_colour_along(0).text, "first turn");
    cli_plot_key(&plot, cli_colour_along(1).text, "last turn");
    cli_plot_close(&plot);
}

static void draw_pieces(const cli_track_report *report, const tmgo_tracker *tracker, const orbits *sampled)
{
    int count = tmgo_tracker_pieces(tracker), stride = (count + MOST_PIECES - 1) / MOST_PIECES;
    cli_plot plot = open_plane(report, (const turn_record *)report->turns.records + report->turns.count - 1, 1);
    tmgo_interval box[TMGO_TRACK_DIMENSION];
    cli_plot_group(&plot, "fill=\"#ee8a1c\" fill-opacity=\".3\" stroke=\"#c56a08\" stroke-width=\".4\"");
    for (int piece = 0; piece < count && tmgo_tracker_piece(box, tracker, piece); piece += stride)
        draw_box(&plot, report, box, 0.5, NULL);
    cli_plot_ungroup(&plot);
    cli_plot_group(&plot, "fill=\"none\" stroke=\"#c56a08\" stroke-dasharray=\"4\"");
    draw_box(&plot, report, tmgo_tracker_box(tracker), 1, NULL);
    cli_plot_ungroup(&plot);
    for (int orbit = 0; orbit < sampled->count; orbit++)
        cli_plot_dot(&plot, sampled->ends[orbit].x, sampled->ends[orbit].y, 0.8);
    cli_plot_caption(&plot, stride > 1 ? "The last enclosure, a sample of its pieces, and the sampled orbits."
                                       : "The last enclosure, the boxes of its pieces, and the sampled orbits.");
    cli_plot_close(&plot);
}

static double widest(const tmgo_interval *box, int n)
{
    double width = 0;
    for (int i = 0; i < n; i++)
        width = fmax(width, box[i].hi - box[i].lo);
    return width > 0 ? width : NAN;
}

static void draw_widths(const cli_track_report *report)
{
    const turn_record *records = report->turns.records;
    size_t count = report->turns.count;
    cli_point proved[CLI_HISTORY_LENGTH], sampled[CLI_HISTORY_LENGTH];
    tmgo_interval range = {INFINITY, -INFINITY}, turns = {0, (double)records[count - 1].turn};
    for (size_t k = 0; k < count; k++) {
        proved[k] = (cli_point){(double)records[k].turn, widest(records[k].box, report->map->dimension)};
        sampled[k] = (cli_point){proved[k].x, widest(records[k].spread, report->map->dimension)};
        cli_range_include(&range, proved[k].y);
        cli_range_include(&range, sampled[k].y);
    }
    cli_plot plot = cli_plot_open(&report->page, cli_axis_over("turn", CLI_LINEAR, turns, 0),
                                  cli_axis_over("widest side", CLI_LOGARITHMIC, range, 0), CLI_PLOT_LOW);
    cli_plot_line(&plot, proved, count, "#ee8a1c");
    cli_plot_group(&plot, "stroke-dasharray=\"2 3\"");
    cli_plot_line(&plot, sampled, count, "#1d2430");
    cli_plot_ungroup(&plot);
    cli_plot_caption(&plot, "");
    cli_plot_key(&plot, "#ee8a1c", "the enclosure");
    cli_plot_key(&plot, "#1d2430", "the sampled orbits, in plain doubles");
    cli_plot_close(&plot);
}

/* After a blow-up the tracker has gone back, and the turns beyond are forgotten. */
static void end_history(cli_track_report *report, const tmgo_tracker *tracker)
{
    const turn_record *records = report->turns.records;
    turn_record last = record_of(report, tracker);
    while (report->turns.count > 0 && records[report->turns.count - 1].turn >= last.turn)
        report->turns.count--;
    cli_history_end(&report->turns, &last);
}

void cli_track_report_draw(cli_track_report *report, const tmgo_tracker *tracker, const char *status,
                           const char *reason)
{
    const cli_page *page = &report->page;
    if (!page->out)
        return;
    end_history(report, tracker);
    orbits sampled = follow_orbits(report, tmgo_tracker_turns(tracker));
    cli_page_begin(page);
    fputs("<table>\n", page->out);
    cli_page_row(page, "status", "%s%s%s", status, reason[0] ? ": " : "", reason);
    cli_page_row(page, "steps", "%" PRId64, tmgo_tracker_turns(tracker));
    for (int i = 0; i < report->map->dimension; i++) {
        char text[TMGO_INTERVAL_TEXT_SIZE];
        cli_page_row(page, report->map->names[i], "%s",
                     tmgo_interval_format(text, tmgo_tracker_box(tracker)[i], CLI_DIGITS));
    }
    cli_page_row(page, "pieces", "%d of order %d", tmgo_tracker_pieces(tracker), tmgo_tracker_order(tracker));
    fputs("</table>\n<h2>Enclosures and orbits</h2>\n", page->out);
    draw_turns(report, &sampled);
    draw_pieces(report, tracker, &sampled);
    draw_widths(report);
    free(sampled.ends);
}

cli_exit cli_track_report_close(cli_track_report *report, cli_exit outcome)
{
    cli_history_clear(&report->turns);
    return cli_page_close(&report->page, outcome);
}
