/* A line on standard error that is rewritten as the work goes on. Only a terminal gets it, and only after a moment. */
#ifndef TMGO_CLI_PROGRESS_H
#define TMGO_CLI_PROGRESS_H

#include "cli/call.h"

typedef struct cli_progress {
    FILE *stream; /* NULL where nothing is to be shown */
    double start, next;
    bool shown;
} cli_progress;

cli_progress cli_progress_start(const cli_call *call);

/* Whether to show a new line now. It is cheap, and true a few times a second. */
bool cli_progress_due(cli_progress *progress);

/* Shows the time and then the text, cut to the terminal's width. */
void cli_progress_show(cli_progress *progress, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Shows the bounds, their gap and the boxes waiting, if a line is due. */
void cli_progress_bounds(cli_progress *progress, double lower, double upper, uint64_t waiting);

void cli_progress_clear(cli_progress *progress); /* call it before anything else is printed */

#endif
