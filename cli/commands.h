/* The table of commands. Each is defined in the file of its name. */
#ifndef TMGO_CLI_COMMANDS_H
#define TMGO_CLI_COMMANDS_H

#include "cli/call.h"

extern const cli_command cli_solve_command;
extern const cli_command cli_range_command;
extern const cli_command cli_expand_command;
extern const cli_command cli_integrate_command;
extern const cli_command cli_field_command;
extern const cli_command cli_track_command;
extern const cli_command cli_normal_form_command;
extern const cli_command cli_stability_command;
extern const cli_command cli_search_command;
extern const cli_command cli_surrogate_command;

extern const cli_command *const cli_commands[]; /* in the order of --help; ends with NULL */

const cli_command *cli_find_command(const char *name);

#endif
