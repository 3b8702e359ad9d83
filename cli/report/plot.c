#include "cli/report/plot.h"

#include "interval/decimal.h"

#include <math.h>

/* In pixels. */
enum { WIDTH = 430, LEFT = 78, RIGHT = 12, TOP = 10, BOTTOM = 40, TICK_SPACE = 60 };

static const double VAST = 1e6, HUGE_VALUE = 1e300;

static double scaled(cli_scale scale, double value)
{
    if (scale == CLI_LOGARITHMIC)
        return log10(fmin(fmax(value, 1 / HUGE_VALUE), HUGE_VALUE));
    return scale == CLI_LINEAR ? fmin(fmax(value, -HUGE_VALUE), HUGE_VALUE) : asinh(fmin(fmax(value, -VAST), VAST));
}

cli_axis cli_axis_over(const char *label, cli_scale scale, tmgo_interval range, double margin)
{
    if (!(range.lo <= range.hi))
        range = (tmgo_interval){1, 1};
    double lo = scaled(scale, range.lo), hi = scaled(scale, range.hi), size = fmax(fabs(lo), fabs(hi));
    double extra = margin * (hi - lo);
    if (hi - lo <= 1e-14 * size + 1 / HUGE_VALUE)
        extra = scale != CLI_LINEAR || size < 1 / HUGE_VALUE ? 1 : 1e-3 * size;
    if (scale == CLI_LOGARITHMIC)
        return (cli_axis){label, scale, floor(lo - extra), ceil(hi + extra)};
    return (cli_axis){label, scale, lo - extra, hi + extra};
}

double cli_axis_share(const cli_axis *axis, double value)
{
    return fmin(fmax((scaled(axis->scale, value) - axis->lo) / (axis->hi - axis->lo), 0), 1);
}

void cli_range_include(tmgo_interval *range, double value)
{
    if (isfinite(value))
        *range = (tmgo_interval){fmin(range->lo, value), fmax(range->hi, value)};
}

static double pixel_x(const cli_plot *plot, double x)
{
    return WIDTH * cli_axis_share(&plot->x, x);
}

static double pixel_y(const cli_plot *plot, double y)
{
    return plot->height * (1 - cli_axis_share(&plot->y, y));
}

static void draw_tick(const cli_plot *plot, bool vertical, double value, int digits)
{
    tmgo_decimal label = tmgo_decimal_nearest(value + 0.0, digits);
    if (vertical)
        fprintf(plot->page->out,
                "<path d=\"M0 %.1fh-4\" stroke=\"#566\"/><text x=\"-7\" y=\"%.1f\" text-anchor=\"end\">%s</text>\n",
                pixel_y(plot, value), pixel_y(plot, value) + 4, label.text);
    else
        fprintf(plot->page->out, "<path d=\"M%.1f %dv4\" stroke=\"#566\"/><text x=\"%.1f\" y=\"%d\">%s</text>\n",
                pixel_x(plot, value), plot->height, pixel_x(plot, value), plot->height + 17, label.text);
}

/* 1, 2 or 5 times a power of ten. */
static double round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void draw_ticks(const cli_plot *plot, const cli_axis *axis, bool vertical)
{
    if (axis->scale == CLI_SIGNED_LOGARITHMIC) {
        static const double values[] = {-1e6, -1e3, -10, 0, 10, 1e3, 1e6};
        for (size_t k = 0; k < sizeof values / sizeof *values; k++)
            if (asinh(values[k]) >= axis->lo && asinh(values[k]) <= axis->hi)
                draw_tick(plot, vertical, values[k], 1);
        return;
    }
    bool powers = axis->scale == CLI_LOGARITHMIC;
    double span = axis->hi - axis->lo, size = fmax(fabs(axis->lo), fabs(axis->hi));
    double space = vertical ? 0.6 * TICK_SPACE / plot->height : (span < 1e-3 * size ? 2.0 : 1.0) * TICK_SPACE / WIDTH;
    double step = round_step(fmax(span * space, powers)), first = ceil(axis->lo / step - 1e-9);
    int digits = (int)fmin(17, 2 + fmax(0, ceil(log10(size / step))));
    for (int k = 0; k < WIDTH / 20 && (first + k) * step <= axis->hi + 1e-9 * step; k++)
        draw_tick(plot, vertical, powers ? pow(10, (first + k) * step) : (first + k) * step, digits);
}

static void draw_axis(const cli_plot *plot, const cli_axis *axis, bool vertical)
{
    if (!axis->label)
        return;
    draw_ticks(plot, axis, vertical);
    if (vertical)
        fprintf(plot->page->out, "<text transform=\"translate(%d %d) rotate(-90)\" font-weight=\"600\">", 12 - LEFT,
                plot->height / 2);
    else
        fprintf(plot->page->out, "<text x=\"%d\" y=\"%d\" font-weight=\"600\">", WIDTH / 2, plot->height + BOTTOM - 5);
    cli_page_name(plot->page, axis->label);
    fputs("</text>\n", plot->page->out);
}

cli_plot cli_plot_open(const cli_page *page, cli_axis x, cli_axis y, int height)
{
    fprintf(page->out,
            "<figure><svg role=\"img\" viewBox=\"%d %d %d %d\" overflow=\"visible\">\n"
            "<rect width=\"%d\" height=\"%d\" fill=\"#f0f2f5\"/>\n",
            -LEFT, -TOP, LEFT + WIDTH + RIGHT, TOP + height + BOTTOM, WIDTH, height);
    return (cli_plot){page, x, y, height};
}

void cli_plot_caption(const cli_plot *plot, const char *caption)
{
    FILE *out = plot->page->out;
    fprintf(out, "<rect width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#566\"/>\n", WIDTH, plot->height);
    cli_plot_group(plot, "text-anchor=\"middle\" fill=\"#1d2430\"");
    draw_axis(plot, &plot->x, false);
    draw_axis(plot, &plot->y, true);
    cli_plot_ungroup(plot);
    fprintf(out, "</svg><figcaption>%s\n", caption);
}

void cli_plot_key(const cli_plot *plot, const char *colour, const char *label)
{
    fprintf(plot->page->out, "<span class=\"key\"><i style=\"background:%s\"></i>", colour);
    cli_page_name(plot->page, label);
    fputs("</span>\n", plot->page->out);
}

void cli_plot_close(const cli_plot *plot)
{
    fputs("</figcaption></figure>\n", plot->page->out);
}

void cli_plot_group(const cli_plot *plot, const char *style)
{
    fprintf(plot->page->out, "<g %s>\n", style);
}

void cli_plot_ungroup(const cli_plot *plot)
{
    fputs("</g>\n", plot->page->out);
}

void cli_plot_box(const cli_plot *plot, const tmgo_interval sides[2], double least, const char *colour)
{
    if (!(sides[0].lo <= sides[0].hi && sides[1].lo <= sides[1].hi))
        return;
    double left = pixel_x(plot, sides[0].lo), right = pixel_x(plot, sides[0].hi);
    double top = pixel_y(plot, sides[1].hi), bottom = pixel_y(plot, sides[1].lo);
    double width = fmax(right - left, least), height = fmax(bottom - top, least);
    fprintf(plot->page->out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"", (left + right - width) / 2,
            (top + bottom - height) / 2, width, height);
    if (colour)
        fprintf(plot->page->out, " fill=\"%s\"", colour);
    fputs("/>\n", plot->page->out);
}

void cli_plot_dot(const cli_plot *plot, double x, double y, double radius)
{
    if (!isnan(x) && !isnan(y))
        fprintf(plot->page->out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%g\"/>\n", pixel_x(plot, x), pixel_y(plot, y),
                radius);
}

void cli_plot_line(const cli_plot *plot, const cli_point *points, size_t count, const char *colour)
{
    fprintf(plot->page->out, "<polyline fill=\"none\" stroke=\"%s\" stroke-width=\"1.8\" points=\"", colour);
    for (size_t k = 0; k < count; k++)
        if (!isnan(points[k].x) && !isnan(points[k].y))
            fprintf(plot->page->out, "%.1f,%.1f ", pixel_x(plot, points[k].x), pixel_y(plot, points[k].y));
    fputs("\"/>\n", plot->page->out);
}

static cli_colour blend(const unsigned stops[3], double share)
{
    double place = 2 * fmin(fmax(share, 0), 1), part = place < 1 ? place : place - 1;
    const unsigned *ends = stops + (place >= 1);
    unsigned colour = 0;
    for (int shift = 0; shift < 24; shift += 8)
        colour |= (unsigned)lround((1 - part) * (ends[0] >> shift & 255) + part * (ends[1] >> shift & 255)) << shift;
    cli_colour result;
    snprintf(result.text, sizeof result.text, "#%06x", colour & 0xffffff);
    return result;
}

cli_colour cli_colour_along(double share)
{
    return blend((const unsigned[]){0x2d5fb8, 0x2fa874, 0xee8a1c}, share);
}

cli_colour cli_colour_across(double share)
{
    return blend((const unsigned[]){0x2459a8, 0xffffff, 0xc22a2a}, share);
}
