#include "cli/commands.h"

#include <string.h>

const cli_command *const cli_commands[] = {
    &cli_solve_command,
    &cli_range_command,
    &cli_expand_command,
    &cli_integrate_command,
    &cli_track_command,
    &cli_normal_form_command,
    &cli_stability_command,
    &cli_field_command,
    &cli_search_command,
    &cli_surrogate_command,
    NULL,
};

const cli_command *cli_find_command(const char *name)
{
    for (const cli_command *const *command = cli_commands; *command; command++)
        if (strcmp((*command)->name, name) == 0)
            return *command;
    return NULL;
}
