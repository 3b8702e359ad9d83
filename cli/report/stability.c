#include "cli/report/stability.h"

#include "beam/stability.h"
#include "cli/memory.h"
#include "cli/report/plot.h"
#include "cli/stability_result.h"
#include "interval/decimal.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 200, MOST_RINGS = 24, RING_POINTS = 96, COARSEST_GRID = 16, FINEST_GRID = 96 };

/* Nodes to evaluate for the picture of the defect. */
static const double GRID_WORK = 3e7;

/* At most `most` shells are shown, evenly spaced, the outermost among them. */
static int stride_for(const tmgo_stability *stability, int most)
{
    return (stability->shell_count + most - 1) / most;
}

static void write_shells(const cli_page *page, const tmgo_stability *stability)
{
    int stride = stride_for(stability, MOST_ROWS);
    fprintf(page->out,
            "<h2>%s</h2>\n<table class=\"figures\">\n<tr><th>radii<th>defect at most<th>defect attained"
            "<th>turns to cross<th>boxes\n",
            stride > 1 ? "A sample of the shells" : "Shells");
    for (int k = (stability->shell_count - 1) % stride; k < stability->shell_count; k += stride) {
        const tmgo_shell *shell = &stability->shells[k];
        fprintf(page->out, "<tr><td>[%s, %s]<td>%s<td>%s<td>%s<td>%" PRIu64 "\n",
                tmgo_decimal_round_trip(shell->inner).text, tmgo_decimal_round_trip(shell->outer).text,
                tmgo_decimal_up(shell->defect.hi, 4).text, tmgo_decimal_down(shell->defect.lo, 4).text,
                k == 0 ? "core" : tmgo_decimal_down(shell->turns, 5).text, shell->boxes);
    }
    fputs("</table>\n", page->out);
}

/* The shell's outer edge, with all of the amplitude in the first plane. */
static void trace_ring(cli_point *ring, const tmgo_stability *stability, const tmgo_shell *shell)
{
    for (int k = 0; k <= RING_POINTS; k++) {
        double variables[TMGO_MAX_DIMENSION] = {shell->outer, 2 * acos(-1) * k / RING_POINTS}, x[TMGO_MAX_DIMENSION];
        tmgo_shell_sample(x, stability, shell, variables);
        ring[k] = (cli_point){x[0], x[1]};
    }
}

static cli_colour colour_of(const tmgo_stability *stability, int shell)
{
    return cli_colour_along((double)shell / fmax(1, stability->shell_count - 1));
}

static void draw_rings(const cli_page *page, const tmgo_stability *stability, int last)
{
    cli_point ring[RING_POINTS + 1];
    tmgo_interval across = {INFINITY, -INFINITY}, up = across;
    trace_ring(ring, stability, &stability->shells[last]);
    for (int k = 0; k <= RING_POINTS; k++) {
        cli_range_include(&across, ring[k].x);
        cli_range_include(&up, ring[k].y);
    }
    cli_plot plot = cli_plot_open(page, cli_axis_over(stability->map->names[0], CLI_LINEAR, across, 0.05),
                                  cli_axis_over(stability->map->names[1], CLI_LINEAR, up, 0.05), CLI_PLOT_SQUARE);
    for (int k = last; k >= 0; k -= stride_for(stability, MOST_RINGS))
        if (stability->shells[k].model) {
            trace_ring(ring, stability, &stability->shells[k]);
            cli_plot_line(&plot, ring, RING_POINTS + 1, colour_of(stability, k).text);
        }
    cli_plot_caption(&plot,
                     "The outer edges of the core and the shells, with all of the amplitude in the first plane.");
    cli_plot_close(&plot);
}

static void draw_defects(const cli_page *page, const tmgo_stability *stability)
{
    tmgo_interval defects = {INFINITY, -INFINITY}, radii = {0, stability->shells[stability->shell_count - 1].outer};
    for (int k = 0; k < stability->shell_count; k++)
        if (stability->shells[k].defect.hi > 0)
            cli_range_include(&defects, stability->shells[k].defect.hi);
    if (!(defects.lo <= defects.hi))
        return;
    cli_plot plot = cli_plot_open(page, cli_axis_over("radius", CLI_LINEAR, radii, 0),
                                  cli_axis_over("defect at most", CLI_LOGARITHMIC, defects, 0.1), CLI_PLOT_LOW);
    for (int k = stability->shell_count - 1; k >= 0; k -= stride_for(stability, MOST_ROWS)) {
        const tmgo_shell *shell = &stability->shells[k];
        cli_plot_box(&plot, (const tmgo_interval[]){{shell->inner, shell->outer}, {0, shell->defect.hi}}, 0,
                     colour_of(stability, k).text);
    }
    cli_plot_caption(&plot, "The proved bound of the invariant's growth in one turn, on each shell.");
    cli_plot_close(&plot);
}

static tmgo_interval cell_of(tmgo_interval range, int index, int count)
{
    double step = (range.hi - range.lo) / count;
    return (tmgo_interval){range.lo + index * step, range.lo + (index + 1) * step};
}

typedef struct section {
    const tmgo_shell *shell;
    int axes[2], grid;
} section;

static void cell_at(tmgo_interval sides[2], const section *self, int index)
{
    for (int axis = 0; axis < 2; axis++)
        sides[axis] = cell_of(tmgo_model_variable_bounds(self->shell->model, self->axes[axis]),
                              axis ? index / self->grid : index % self->grid, self->grid);
}

/* Returns the largest magnitude. */
static double sample_section(double *values, const section *self, const tmgo_stability *stability)
{
    double largest = 0, variables[TMGO_MAX_DIMENSION];
    memcpy(variables, self->shell->worst, sizeof variables);
    for (int k = 0; k < self->grid * self->grid; k++) {
        tmgo_interval sides[2];
        cell_at(sides, self, k);
        for (int axis = 0; axis < 2; axis++)
            variables[self->axes[axis]] = 0.5 * (sides[axis].lo + sides[axis].hi);
        values[k] = tmgo_shell_sample(NULL, stability, self->shell, variables);
        largest = fmax(largest, fabs(values[k]));
    }
    return largest;
}

static cli_axis axis_of(const section *self, int axis)
{
    const tmgo_model *model = self->shell->model;
    return cli_axis_over(tmgo_model_variable_name(model, self->axes[axis]), CLI_LINEAR,
                         tmgo_model_variable_bounds(model, self->axes[axis]), 0);
}

/* A map of one plane has one angle, and the radius stands in for the other. */
static void draw_section(const cli_page *page, const tmgo_stability *stability, const tmgo_shell *shell)
{
    double side = sqrt(GRID_WORK / shell->model->graph.count);
    section self = {
        shell, {1, stability->map->dimension > 2 ? 2 : 0}, (int)fmin(fmax(side, COARSEST_GRID), FINEST_GRID)};
    double *values = cli_allocate((size_t)self.grid * (size_t)self.grid, sizeof *values);
    double largest = sample_section(values, &self, stability);
    cli_plot plot = cli_plot_open(page, axis_of(&self, 0), axis_of(&self, 1), CLI_PLOT_SQUARE);
    cli_plot_group(&plot, "shape-rendering=\"crispEdges\"");
    for (int k = 0; k < self.grid * self.grid; k++) {
        tmgo_interval sides[2];
        cell_at(sides, &self, k);
        if (isfinite(values[k]))
            cli_plot_box(&plot, sides, (double)CLI_PLOT_SQUARE / self.grid + 0.3,
                         cli_colour_across(largest > 0 ? 0.5 + 0.5 * values[k] / largest : 0.5).text);
    }
    cli_plot_ungroup(&plot);
    cli_plot_dot(&plot, shell->worst[self.axes[0]], shell->worst[self.axes[1]], 4);
    cli_plot_caption(&plot, "");
    fprintf(page->out,
            "The defect on the shell from %s to %s, in plain doubles, through the point (the dot) where "
            "it was found largest.\n",
            tmgo_decimal_round_trip(shell->inner).text, tmgo_decimal_round_trip(shell->outer).text);
    cli_plot_key(&plot, cli_colour_across(0).text, tmgo_decimal_nearest(-largest, 3).text);
    cli_plot_key(&plot, cli_colour_across(1).text, tmgo_decimal_nearest(largest, 3).text);
    cli_plot_close(&plot);
    free(values);
}

void cli_draw_stability(const cli_page *page, const tmgo_stability *stability)
{
    if (!page->out)
        return;
    int last = stability->shell_count - 1;
    cli_page_begin(page);
    fputs("<table>\n", page->out);
    cli_page_row(page, "status", "%s", tmgo_outcome_name(cli_stability_outcome(stability)));
    cli_page_row(page, "turns", "at least %s, for a particle of the region to get from I <= %s^2 beyond I = %s^2",
                 tmgo_decimal_down(tmgo_stability_turns(stability, last), 5).text,
                 tmgo_decimal_round_trip(stability->shells[0].outer).text,
                 tmgo_decimal_round_trip(stability->shells[last].outer).text);
    for (int i = 0; i < stability->map->dimension; i++)
        cli_page_row(page, i ? "" : "region", "|%s| <= %s", stability->map->names[i],
                     tmgo_decimal_nearest(stability->box[i].hi, 6).text);
    if (isfinite(stability->ball))
        cli_page_row(page, "", "and a norm of at most %s in Floquet coordinates",
                     tmgo_decimal_nearest(stability->ball, 6).text);
    fputs("</table>\n", page->out);
    write_shells(page, stability);
    while (last >= 0 && !(stability->shells[last].model && stability->shells[last].has_worst))
        last--;
    if (last >= 0) {
        fputs("<h2>The shells and the defect</h2>\n", page->out);
        draw_rings(page, stability, last);
        draw_section(page, stability, &stability->shells[last]);
    }
    draw_defects(page, stability);
}
