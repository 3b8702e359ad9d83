/* A sample, in bounded memory, of the boxes that a search removes. A box's chance to be in it grows with its area in
 * the picture, so that what is left out is mostly too small to see. */
#ifndef TMGO_CLI_REPORT_SAMPLE_H
#define TMGO_CLI_REPORT_SAMPLE_H

#include "cli/report/plot.h"
#include "go/observer.h"

#include <stdatomic.h>

enum { CLI_SAMPLE_SIZE = 30000 };

typedef struct cli_removal {
    tmgo_interval sides[2];
    double area, priority;
    tmgo_bounder bounder;
} cli_removal;

typedef struct cli_sample {
    cli_axis axes[2];
    _Atomic double least_priority; /* that a box needs; it is 0 until one has been left out */
    atomic_flag busy;
    size_t count;
    cli_removal removals[2 * CLI_SAMPLE_SIZE];
} cli_sample;

cli_sample *cli_sample_new(cli_axis x, cli_axis y); /* for free() */

/* An observer's function, with the sample as its context. */
void cli_sample_see(void *context, tmgo_bounder bounder, const tmgo_interval sides[2]);

/* Leaves at most CLI_SAMPLE_SIZE, the largest first. Returns whether those are all that it saw. */
bool cli_sample_finish(cli_sample *sample);

#endif
