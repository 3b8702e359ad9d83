/* How the work of a search was spread over processes and runs. Nothing is said of one run in one process. */
#ifndef TMGO_CLI_RANKS_H
#define TMGO_CLI_RANKS_H

#include "cli/json.h"

#include <tmgo/solve.h>

void cli_json_set_ranks(json_t *object, const tmgo_result *result);
void cli_print_ranks(const cli_call *call, const tmgo_result *result);

#endif
