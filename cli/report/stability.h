/* The report of `stability`. */
#ifndef TMGO_CLI_REPORT_STABILITY_H
#define TMGO_CLI_REPORT_STABILITY_H

#include "cli/report/page.h"

#include <tmgo/beam.h>

/* Does nothing on a page that nobody asked for. */
void cli_draw_stability(const cli_page *page, const tmgo_stability *stability);

#endif
