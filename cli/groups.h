/* Options that several commands take, so that they spell them alike. */
#ifndef TMGO_CLI_GROUPS_H
#define TMGO_CLI_GROUPS_H

#include "cli/option.h"

extern const cli_option_group cli_common_options;    /* --json, --help: every command has them unasked */
extern const cli_option_group cli_model_options;     /* --expression */
extern const cli_option_group cli_tolerance_options; /* --abs-tol, --rel-tol */
extern const cli_option_group cli_limit_options;     /* --time-limit, --memory-limit */
extern const cli_option_group cli_thread_options;    /* --threads */
extern const cli_option_group cli_equality_options;  /* --eq-tol */
extern const cli_option_group cli_search_options;    /* --min-width, --bounders, --seed */
extern const cli_option_group cli_order_options;     /* --order, where it is the search's and may be left out */

/* What a command that searches for an optimum lists in its groups. */
#define CLI_SOLVER_GROUPS                                                                                              \
    &cli_tolerance_options, &cli_limit_options, &cli_thread_options, &cli_order_options, &cli_equality_options,        \
        &cli_search_options

#endif
