/* What differs between the programs that are built on these commands. */
#ifndef TMGO_CLI_PROGRAM_H
#define TMGO_CLI_PROGRAM_H

#include "cli/call.h"

struct tmgo_team;

typedef enum cli_goal { CLI_AS_MODELLED, CLI_MINIMUM, CLI_MAXIMUM } cli_goal;

/* Only the name is needed: a member left zero gives the behaviour of one process on its own. */
typedef struct cli_program {
    const char *name;
    bool silent;                            /* this process prints nothing, and writes no file for the user */
    const struct tmgo_team *team;           /* the processes that run the command together */
    const cli_option_group *search_options; /* added to each command that has cli_search_options */
} cli_program;

/* Runs the command that the arguments name, and returns the exit status. */
int cli_main(const cli_program *program, int argc, char **argv);

#endif
