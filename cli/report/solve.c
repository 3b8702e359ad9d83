#include "cli/report/solve.h"

#include "cli/bounds.h"
#include "cli/minimizers.h"
#include "go/options.h"
#include "interval/decimal.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_VARIABLES = 40, MOST_REGIONS = 12, LONGEST_DIGITS = 2000, BAR_WIDTH = 120 };

static const double LINEAR_SPAN = 1e5;

static const char *variable_name(const void *model, int index)
{
    return tmgo_model_variable_name(model, index);
}

static cli_axis axis_of(const tmgo_model *model, int variable)
{
    if (variable >= tmgo_model_variable_count(model))
        return cli_axis_over(NULL, CLI_LINEAR, (tmgo_interval){0, 1}, 0);
    tmgo_interval range = tmgo_model_variable_bounds(model, variable);
    bool vast = range.hi - range.lo > LINEAR_SPAN && range.lo < LINEAR_SPAN / 10 && range.hi > -LINEAR_SPAN / 10;
    return cli_axis_over(tmgo_model_variable_name(model, variable), vast ? CLI_SIGNED_LOGARITHMIC : CLI_LINEAR, range,
                         0);
}

static cli_moment moment_of(const tmgo_result *result)
{
    return (cli_moment){tmgo_result_seconds(result), tmgo_result_lower(result), tmgo_result_upper(result)};
}

static int watch(const tmgo_result *so_far, void *context)
{
    cli_solve_report *report = context;
    cli_moment moment = moment_of(so_far);
    cli_history_add(&report->bounds, &moment);
    return 0;
}

cli_exit cli_solve_report_open(const cli_call *call, cli_solve_report *report, cli_search *search)
{
    *report = (cli_solve_report){.model = search->model, .bounds.size = sizeof(cli_moment)};
    int *axes = report->observer.axes;
    cli_exit outcome = cli_page_axes(call, axes, variable_name, search->model);
    if (outcome == CLI_DONE)
        outcome = cli_page_open(call, &report->page);
    if (!report->page.out)
        return outcome;
    report->sample = cli_sample_new(axis_of(search->model, axes[0]), axis_of(search->model, axes[1]));
    report->observer.see = cli_sample_see;
    report->observer.context = report->sample;
    search->options->observer = &report->observer;
    search->watch = watch;
    search->watch_context = report;
    return outcome;
}

void cli_solve_report_note(cli_solve_report *report, const tmgo_result *result)
{
    cli_moment moment = moment_of(result);
    if (report->page.out)
        cli_history_end(&report->bounds, &moment);
}

static void write_box(const cli_solve_report *report, const tmgo_interval *box)
{
    int count = tmgo_model_variable_count(report->model);
    for (int i = 0; i < count && i < MOST_VARIABLES; i++) {
        cli_page_name(&report->page, tmgo_model_variable_name(report->model, i));
        if (box[i].lo == box[i].hi)
            fprintf(report->page.out, " = %s<br>\n", tmgo_decimal_round_trip(box[i].lo).text);
        else
            fprintf(report->page.out, " in [%s, %s]<br>\n", tmgo_decimal_down(box[i].lo, CLI_DIGITS).text,
                    tmgo_decimal_up(box[i].hi, CLI_DIGITS).text);
    }
    if (count > MOST_VARIABLES)
        fprintf(report->page.out, "and %d more variables\n", count - MOST_VARIABLES);
}

static void write_point(const cli_solve_report *report, const tmgo_result *result)
{
    const double *point = tmgo_result_point(result);
    const tmgo_interval *box = tmgo_result_point_box(result);
    tmgo_interval sides[MOST_VARIABLES];
    for (int i = 0; point && i < tmgo_model_variable_count(report->model) && i < MOST_VARIABLES; i++)
        sides[i] = (tmgo_interval){point[i], point[i]};
    fputs("<tr><th>point<td>", report->page.out);
    if (point || box)
        write_box(report, point ? sides : box);
    else
        fputs("none proved feasible\n", report->page.out);
}

static void write_result(const cli_solve_report *report, const tmgo_result *result, const tmgo_minimizers *minimizers)
{
    const cli_page *page = &report->page;
    const char *reason = tmgo_result_reason(result);
    cli_bounds bounds = cli_format_bounds(page->call, tmgo_result_lower(result), tmgo_result_upper(result));
    fputs("<table>\n", page->out);
    cli_page_row(page, "status", "%s%s%s", tmgo_outcome_name(tmgo_result_outcome(result)), reason ? ": " : "",
                 reason ? reason : "");
    if (tmgo_result_outcome(result) != TMGO_INFEASIBLE)
        cli_page_row(page, tmgo_model_is_maximized(report->model) ? "maximum" : "minimum", "[%s, %s]",
                     bounds.lower.text, bounds.upper.text);
    tmgo_digits optimum = minimizers ? tmgo_minimizers_optimum(minimizers) : (tmgo_digits){0};
    if (optimum.lower) {
        cli_page_row(page, "digits", "%d proved", optimum.proved);
        if (strlen(optimum.lower) < LONGEST_DIGITS && strlen(optimum.upper) < LONGEST_DIGITS) {
            cli_page_row(page, "at least", "%s", optimum.lower);
            cli_page_row(page, "at most", "%s", optimum.upper);
        }
    }
    if (cli_number(page->call, "--eq-tol", 0) > 0)
        cli_page_row(page, "equalities", "relaxed to |h| <= %s", cli_text(page->call, "--eq-tol", NULL));
    write_point(report, result);
    cli_page_row(page, "boxes", "%" PRIu64 " in %.3f s on the %s kernel", tmgo_result_boxes(result),
                 tmgo_result_seconds(result), tmgo_result_kernel(result));
    fputs("</table>\n", page->out);
}

static void write_regions(const cli_solve_report *report, const tmgo_minimizers *minimizers)
{
    const cli_page *page = &report->page;
    int count = tmgo_minimizers_count(minimizers);
    fprintf(page->out, "<h2>Regions that together hold every global %s</h2>\n<table>\n",
            tmgo_model_is_maximized(report->model) ? "maximizer" : "minimizer");
    for (int region = 0; region < count && region < MOST_REGIONS; region++) {
        cli_page_row(page, tmgo_decimal_round_trip(region + 1).text, "%s",
                     cli_region_verdict(report->model, minimizers, region).text);
        fputs("<br>", page->out);
        write_box(report, tmgo_minimizers_box(minimizers, region));
    }
    if (count > MOST_REGIONS)
        cli_page_row(page, "", "and %d more", count - MOST_REGIONS);
    fputs("</table>\n", page->out);
}

static void write_advice(const cli_page *page, const cli_advice *advice)
{
    fputs("<h2>Why there is no proof</h2>\n<table>\n", page->out);
    for (int k = 0; k < advice->line_count; k++)
        cli_page_row(page, advice->lines[k].label, "%s", advice->lines[k].text);
    fputs("</table>\n", page->out);
}

static void write_share(const cli_page *page, int bounder, double part, double whole)
{
    double share = whole > 0 ? part / whole : 0;
    fprintf(page->out, "<td>%.0f%%<td class=\"bar\"><i style=\"background:%s;width:%.0fpx\"></i>", 100 * share,
            cli_bounder_colour(bounder), BAR_WIDTH * share);
}

static void write_bounders(const cli_page *page, const tmgo_result *result)
{
    double cost = 0, removed = 0;
    for (int bounder = 0; tmgo_bounder_name(bounder); bounder++) {
        cost += tmgo_result_bounder_cost(result, bounder);
        removed += (double)tmgo_result_bounder_removed(result, bounder);
    }
    fputs("<h2>What each bounder cost and removed</h2>\n<table class=\"figures\">\n<tr><th>bounder<th>tried<th>shrunk"
          "<th>removed<th colspan=\"2\" class=\"bar\">share of removals<th colspan=\"2\" class=\"bar\">share of cost\n",
          page->out);
    for (int bounder = 0; tmgo_bounder_name(bounder); bounder++) {
        if (tmgo_result_bounder_tried(result, bounder) == 0)
            continue;
        fprintf(page->out, "<tr><td>%s<td>%" PRIu64 "<td>%" PRIu64 "<td>%" PRIu64, tmgo_bounder_name(bounder),
                tmgo_result_bounder_tried(result, bounder), tmgo_result_bounder_shrunk(result, bounder),
                tmgo_result_bounder_removed(result, bounder));
        write_share(page, bounder, (double)tmgo_result_bounder_removed(result, bounder), removed);
        write_share(page, bounder, tmgo_result_bounder_cost(result, bounder), cost);
        fputc('\n', page->out);
    }
    fputs("</table>\n", page->out);
}

void cli_solve_report_draw(cli_solve_report *report, const tmgo_result *result, const tmgo_minimizers *minimizers,
                           const cli_advice *advice)
{
    const cli_page *page = &report->page;
    if (!page->out)
        return;
    cli_page_begin(page);
    write_result(report, result, minimizers);
    if (advice)
        write_advice(page, advice);
    fputs("<h2>The search</h2>\n", page->out);
    if (tmgo_model_variable_count(report->model) > 0)
        cli_draw_boxes(report, result, minimizers);
    fputs("<div style=\"display:inline-block;width:520px;max-width:100%\">\n", page->out);
    cli_draw_bounds(report);
    fputs("</div>\n", page->out);
    write_bounders(page, result);
    if (minimizers && tmgo_minimizers_count(minimizers) > 0)
        write_regions(report, minimizers);
}

cli_exit cli_solve_report_close(cli_solve_report *report, cli_exit outcome)
{
    free(report->sample);
    cli_history_clear(&report->bounds);
    return cli_page_close(&report->page, outcome);
}
