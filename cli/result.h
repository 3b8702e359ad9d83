/* A search's result, for scripts and for people. */
#ifndef TMGO_CLI_RESULT_H
#define TMGO_CLI_RESULT_H

#include "cli/json.h"

#include <tmgo/solve.h>

json_t *cli_result_json(const cli_call *call, const tmgo_model *model, const tmgo_result *result);

/* `optimum` is "minimum" or "maximum". */
void cli_print_result(const cli_call *call, const tmgo_model *model, const tmgo_result *result, const char *optimum);

/* What each bounder tried, removed and cost. */
void cli_print_bounders(const cli_call *call, const tmgo_result *result);

#endif
