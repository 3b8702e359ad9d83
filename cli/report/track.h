/* The report of `track`. Without --report, none of these does anything. */
#ifndef TMGO_CLI_REPORT_TRACK_H
#define TMGO_CLI_REPORT_TRACK_H

#include "beam/track/tracker.h"
#include "cli/report/history.h"
#include "cli/report/page.h"

typedef struct cli_track_report {
    cli_page page;
    const tmgo_map *map;
    int axes[2];
    cli_history turns;
} cli_track_report;

cli_exit cli_track_report_open(const cli_call *call, cli_track_report *report, const tmgo_map *map);

/* At turn 0, and after each turn. */
void cli_track_report_note(cli_track_report *report, const tmgo_tracker *tracker);

/* `reason` is empty if every turn was taken. */
void cli_track_report_draw(cli_track_report *report, const tmgo_tracker *tracker, const char *status,
                           const char *reason);
cli_exit cli_track_report_close(cli_track_report *report, cli_exit outcome);

#endif
