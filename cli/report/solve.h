/* The report of `solve`. Without --report, none of these does anything. */
#ifndef TMGO_CLI_REPORT_SOLVE_H
#define TMGO_CLI_REPORT_SOLVE_H

#include "cli/advice/advice.h"
#include "cli/optimize.h"
#include "cli/report/history.h"
#include "cli/report/sample.h"

#include <tmgo/minimizers.h>

/* A zeroed one may be closed. */
typedef struct cli_solve_report {
    cli_page page;
    const tmgo_model *model;
    tmgo_observer observer;
    cli_sample *sample;
    cli_history bounds;
} cli_solve_report;

typedef struct cli_moment {
    double seconds, lower, upper;
} cli_moment;

/* Makes the search, and its options, show the report what they do. The report must not move. */
cli_exit cli_solve_report_open(const cli_call *call, cli_solve_report *report, cli_search *search);

/* Notes the bounds with which the search ended. */
void cli_solve_report_note(cli_solve_report *report, const tmgo_result *result);

/* `minimizers` and `advice` may be NULL. */
void cli_solve_report_draw(cli_solve_report *report, const tmgo_result *result, const tmgo_minimizers *minimizers,
                           const cli_advice *advice);
cli_exit cli_solve_report_close(cli_solve_report *report, cli_exit outcome);

/* Its figures. */
void cli_draw_bounds(const cli_solve_report *report);
void cli_draw_boxes(const cli_solve_report *report, const tmgo_result *result, const tmgo_minimizers *minimizers);
const char *cli_bounder_colour(int bounder);

#endif
