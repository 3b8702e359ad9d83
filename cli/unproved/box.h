/* The named variables of a search without proof, their bounds and the start. */
#ifndef TMGO_CLI_UNPROVED_BOX_H
#define TMGO_CLI_UNPROVED_BOX_H

#include "cli/call.h"

#include <tmgo/model.h>

typedef struct cli_box {
    tmgo_model *model;
    int size;
    const char **names;
    double *lower, *upper, *start;
} cli_box;

/* Usage errors for a call without `-- PROGRAM`, or with nothing before it. */
cli_exit cli_require_program(const cli_call *call);

/* Reads --start, and the variables of `model`, which the box takes over; or if that is NULL, the ranges before "--".
 * The box must be cleared either way. */
cli_exit cli_box_read(cli_box *box, const cli_call *call, tmgo_model *model);
void cli_box_clear(cli_box *box);

#endif
