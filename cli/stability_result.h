/* A stability proof as a table or as JSON. */
#ifndef TMGO_CLI_STABILITY_RESULT_H
#define TMGO_CLI_STABILITY_RESULT_H

#include "cli/call.h"

#include <tmgo/beam.h>

/* TMGO_OPTIMAL if every shell's search met its tolerance, and otherwise why one did not. */
tmgo_outcome cli_stability_outcome(const tmgo_stability *stability);
void cli_print_stability(const cli_call *call, const tmgo_stability *stability, double seconds);

#endif
