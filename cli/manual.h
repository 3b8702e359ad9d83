/* The man page, written from the tables of commands and options when the program is built. */
#ifndef TMGO_CLI_MANUAL_H
#define TMGO_CLI_MANUAL_H

#include "cli/call.h"

cli_exit cli_print_manual(cli_call *call);

#endif
