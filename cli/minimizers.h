/* --minimizers, --x-tol and --digits. */
#ifndef TMGO_CLI_MINIMIZERS_H
#define TMGO_CLI_MINIMIZERS_H

#include "cli/json.h"

#include <tmgo/minimizers.h>

extern const cli_option_group cli_minimizer_options;

/* Locates and refines as the call asks, and adds the boxes and the time to the result's. *minimizers stays NULL if it
 * does not ask, and in a silent process. */
cli_exit cli_locate(const cli_call *call, tmgo_minimizers **minimizers, const tmgo_model *model, tmgo_result *result,
                    tmgo_options *options);

/* Adds to a result's JSON, and replaces its bounds by the refined ones. */
void cli_minimizers_json(json_t *json, const cli_call *call, const tmgo_model *model,
                         const tmgo_minimizers *minimizers);

void cli_print_minimizers(const cli_call *call, const tmgo_model *model, const tmgo_minimizers *minimizers);

typedef struct cli_verdict {
    char text[256];
} cli_verdict;

/* What is known of a region, in words. */
cli_verdict cli_region_verdict(const tmgo_model *model, const tmgo_minimizers *minimizers, int region);

#endif
