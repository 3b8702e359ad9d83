/* Diagnostics. Each function prints to the call's standard error and returns the exit status that fits. */
#ifndef TMGO_CLI_MESSAGE_H
#define TMGO_CLI_MESSAGE_H

#include "cli/call.h"
#include "cli/suggest.h"

/* CLI_DONE for TMGO_OK. Otherwise prints *error, with its line and a caret where it has them, and frees it.
 * It takes the error's address so that the failing call may be its argument. */
cli_exit cli_check(const cli_call *call, tmgo_status status, tmgo_error **error);

/* "tmgo: message", returning `outcome`. */
cli_exit cli_complain(const cli_call *call, cli_exit outcome, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The same for bad usage, with a pointer to --help. */
cli_exit cli_usage_error(const cli_call *call, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* "unknown NOUN 'typed'", and the near miss if there is one. */
cli_exit cli_unknown(const cli_call *call, const char *noun, const cli_suggestion *suggestion);

#endif
