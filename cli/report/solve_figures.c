#include "cli/report/solve.h"

#include "go/result.h"

#include <math.h>

enum { MOST_MARKED_REGIONS = 2000 };

/* As a share of the picture. A white outline would hide the colour of a smaller box. */
static const double LEAST_OUTLINED_AREA = 1e-4;

static const char LOWER_COLOUR[] = "#2d5fb8", UPPER_COLOUR[] = "#d9541e", GAP_COLOUR[] = "#444c58";

const char *cli_bounder_colour(int bounder)
{
    static const char *const colours[] = {"#a9c7e6", "#5cb87a", "#f2cf5b", "#b59ad6", "#3f82bd", "#9a7250",
                                          "#f0954a", "#d6484b", "#8a2f8f", "#2aa6a0", "#ee9ec4", "#6f7785",
                                          "#b5c94a", "#1f4d7a", "#17693c", "#c2185b", "#7fd6e0", "#5b4a12"};
    return colours[(size_t)bounder % (sizeof colours / sizeof *colours)];
}

/* Each value holds until the next moment. One beyond the `range` is left out, as the frame's edge would misstate it. */
static size_t staircase(cli_point *points, const cli_history *history, double (*value)(const cli_moment *),
                        tmgo_interval range)
{
    const cli_moment *moments = history->records;
    size_t count = 0;
    for (size_t k = 0; k < history->count; k++) {
        double y = value(&moments[k]);
        if (!(isfinite(y) && range.lo <= y && y <= range.hi))
            continue;
        points[count++] = (cli_point){moments[k].seconds, y};
        points[count++] = (cli_point){moments[k + (k + 1 < history->count)].seconds, y};
    }
    return count;
}

static double lower_of(const cli_moment *moment)
{
    return moment->lower;
}

static double upper_of(const cli_moment *moment)
{
    return moment->upper;
}

static double gap_of(const cli_moment *moment)
{
    return moment->upper > moment->lower ? moment->upper - moment->lower : NAN;
}

static void draw_steps(const cli_plot *plot, const cli_point *points, size_t count, const char *colour)
{
    char style[32];
    snprintf(style, sizeof style, "fill=\"%s\"", colour);
    cli_plot_line(plot, points, count, colour);
    cli_plot_group(plot, style);
    if (count > 0)
        cli_plot_dot(plot, points[count - 1].x, points[count - 1].y, 3);
    cli_plot_ungroup(plot);
}

/* The first bounds may be so poor that they would flatten the rest, so the axis starts a quarter of the way in. */
static tmgo_interval telling_range(const cli_history *history)
{
    const cli_moment *moments = history->records;
    tmgo_interval range = {INFINITY, -INFINITY};
    for (size_t k = history->count / 4; k < history->count; k++) {
        cli_range_include(&range, moments[k].lower);
        cli_range_include(&range, moments[k].upper);
    }
    return range;
}

void cli_draw_bounds(const cli_solve_report *report)
{
    const cli_history *history = &report->bounds;
    const cli_moment *last = (const cli_moment *)history->records + history->count - 1;
    cli_point points[2 * CLI_HISTORY_LENGTH];
    cli_axis time = cli_axis_over("seconds", CLI_LINEAR, (tmgo_interval){0, 1.02 * last->seconds}, 0);
    tmgo_interval range = telling_range(history);
    if (!(range.lo <= range.hi))
        return;
    cli_axis bounds = cli_axis_over("bounds", CLI_LINEAR, range, 0.15);
    range = (tmgo_interval){bounds.lo, bounds.hi};
    cli_plot plot = cli_plot_open(&report->page, time, bounds, CLI_PLOT_LOW * 3 / 4);
    draw_steps(&plot, points, staircase(points, history, lower_of, range), LOWER_COLOUR);
    draw_steps(&plot, points, staircase(points, history, upper_of, range), UPPER_COLOUR);
    cli_plot_caption(&plot, "The finite bounds over time.");
    cli_plot_key(&plot, UPPER_COLOUR, "upper");
    cli_plot_key(&plot, LOWER_COLOUR, "lower");
    cli_plot_close(&plot);

    size_t count = staircase(points, history, gap_of, (tmgo_interval){0, INFINITY});
    if (count == 0)
        return;
    tmgo_interval gaps = {points[count - 1].y, points[0].y};
    plot = cli_plot_open(&report->page, time, cli_axis_over("gap", CLI_LOGARITHMIC, gaps, 0.02), CLI_PLOT_LOW * 3 / 4);
    draw_steps(&plot, points, count, GAP_COLOUR);
    cli_plot_caption(&plot, "The gap between them.");
    cli_plot_close(&plot);
}

static void project(tmgo_interval sides[2], const cli_solve_report *report, const tmgo_interval *box)
{
    for (int axis = 0; axis < 2; axis++) {
        int variable = report->observer.axes[axis];
        sides[axis] = variable < tmgo_model_variable_count(report->model) ? box[variable] : (tmgo_interval){0.5, 0.5};
    }
}

static void mark_answer(const cli_plot *plot, const cli_solve_report *report, const tmgo_result *result,
                        const tmgo_minimizers *minimizers)
{
    tmgo_interval sides[2];
    cli_plot_group(plot, "fill=\"none\" stroke=\"#000\" stroke-width=\"1.5\"");
    for (int region = 0; minimizers && region < tmgo_minimizers_count(minimizers) && region < MOST_MARKED_REGIONS;
         region++) {
        project(sides, report, tmgo_minimizers_box(minimizers, region));
        cli_plot_box(plot, sides, 14, NULL);
    }
    cli_plot_ungroup(plot);
    if (!result->has_point && !result->has_point_box)
        return;
    project(sides, report, result->point_box);
    cli_plot_group(plot, "fill=\"#000\" stroke=\"#fff\"");
    cli_plot_dot(plot, sides[0].lo, sides[1].lo, 4);
    cli_plot_ungroup(plot);
}

void cli_draw_boxes(const cli_solve_report *report, const tmgo_result *result, const tmgo_minimizers *minimizers)
{
    cli_sample *sample = report->sample;
    bool complete = cli_sample_finish(sample), projected = tmgo_model_variable_count(report->model) > 2;
    bool seen[TMGO_BOUNDER_COUNT] = {false};
    cli_plot plot = cli_plot_open(&report->page, sample->axes[0], sample->axes[1], CLI_PLOT_SQUARE);
    cli_plot_group(&plot, sample->count > 5000 ? "stroke=\"#fff\" stroke-width=\".12\""
                                               : "stroke=\"#fff\" stroke-width=\".4\"");
    bool outlined = true;
    for (const cli_removal *removal = sample->removals; removal < sample->removals + sample->count; removal++) {
        if (outlined && removal->area < LEAST_OUTLINED_AREA) {
            outlined = false;
            cli_plot_ungroup(&plot);
            cli_plot_group(&plot, "stroke=\"none\"");
        }
        cli_plot_box(&plot, removal->sides, 0.4, cli_bounder_colour(removal->bounder));
        seen[removal->bounder] = true;
    }
    cli_plot_ungroup(&plot);
    mark_answer(&plot, report, result, minimizers);
    cli_plot_caption(&plot, complete ? "What each bounder removed." : "A sample of what each bounder removed.");
    fprintf(report->page.out, "%s%s%s<br>\n", projected ? "Smaller boxes are drawn over larger ones. " : "",
            result->has_point || result->has_point_box ? "The dot is the best point. " : "",
            minimizers && tmgo_minimizers_count(minimizers) > 0 ? "Black frames are the regions." : "");
    for (int bounder = 0; bounder < TMGO_BOUNDER_COUNT; bounder++)
        if (seen[bounder])
            cli_plot_key(&plot, cli_bounder_colour(bounder), tmgo_bounder_name(bounder));
    cli_plot_key(&plot, "#f0f2f5;outline:1px solid #ccd", "waiting, or dropped otherwise");
    cli_plot_close(&plot);
}
