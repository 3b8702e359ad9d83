/* Shell completion, answered from the tables of commands and options. */
#ifndef TMGO_CLI_COMPLETE_H
#define TMGO_CLI_COMPLETE_H

#include "cli/call.h"

/* `words` are those typed after the program's name; the last, which may be empty, is completed. Prints a candidate
 * on each line, and returns CLI_DONE; or CLI_UNPROVED where the shell should offer file names. */
cli_exit cli_complete(cli_call *call, int count, char **words);

#endif
