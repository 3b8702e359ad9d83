/* Figures on a page, in SVG. What lies off the axes is cut, and what is NaN is left out. */
#ifndef TMGO_CLI_REPORT_PLOT_H
#define TMGO_CLI_REPORT_PLOT_H

#include "cli/report/page.h"

#include <tmgo/interval.h>

typedef enum cli_scale {
    CLI_LINEAR,
    CLI_LOGARITHMIC,
    CLI_SIGNED_LOGARITHMIC /* linear around zero, for a vast range */
} cli_scale;

typedef struct cli_axis {
    const char *label; /* NULL for an axis without meaning */
    cli_scale scale;
    double lo, hi; /* after the scale's function; finite, and lo < hi */
} cli_axis;

/* An axis that shows the range, and `margin` times its width on each side. The range may be a point or empty. */
cli_axis cli_axis_over(const char *label, cli_scale scale, tmgo_interval range, double margin);

/* Where a value lies on it, from 0 to 1. */
double cli_axis_share(const cli_axis *axis, double value);

/* Widens a range, which starts as {inf, -inf}, to a value that is finite. */
void cli_range_include(tmgo_interval *range, double value);

typedef struct cli_plot {
    const cli_page *page;
    cli_axis x, y;
    int height;
} cli_plot;

enum { CLI_PLOT_LOW = 220, CLI_PLOT_SQUARE = 430 };

cli_plot cli_plot_open(const cli_page *page, cli_axis x, cli_axis y, int height);
/* The caption, which is markup, may go on until cli_plot_close. */
void cli_plot_caption(const cli_plot *plot, const char *caption);
void cli_plot_key(const cli_plot *plot, const char *colour, const char *label);
void cli_plot_close(const cli_plot *plot);

/* `style` is SVG attributes. Shapes between these two share it. */
void cli_plot_group(const cli_plot *plot, const char *style);
void cli_plot_ungroup(const cli_plot *plot);

/* A box is at least `least` pixels wide and high. `colour` may be NULL for the group's. */
void cli_plot_box(const cli_plot *plot, const tmgo_interval sides[2], double least, const char *colour);
void cli_plot_dot(const cli_plot *plot, double x, double y, double radius);

typedef struct cli_point {
    double x, y;
} cli_point;

void cli_plot_line(const cli_plot *plot, const cli_point *points, size_t count, const char *colour);

typedef struct cli_colour {
    char text[8];
} cli_colour;

/* For a share from 0 to 1: from blue by way of green to orange; and from blue by way of white to red. */
cli_colour cli_colour_along(double share);
cli_colour cli_colour_across(double share);

#endif
