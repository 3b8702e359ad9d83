/* --help and --version. */
#ifndef TMGO_CLI_HELP_H
#define TMGO_CLI_HELP_H

#include "cli/call.h"

void cli_print_overview(FILE *stream, const char *program);
cli_exit cli_print_help(const cli_call *call); /* of the command, or the overview without one */
cli_exit cli_print_version(const cli_call *call);

/* The title of that group, or NULL where it goes on under the heading before it. */
const char *cli_heading(const cli_call *call, int group);

typedef struct cli_phrase {
    char text[1024];
} cli_phrase;

cli_phrase cli_option_synopsis(const cli_option *option); /* "-e, --expression FORMULA" */
cli_phrase cli_option_help(const cli_option *option);     /* with the choices */

/* Copies the first line of *text and moves past it; false at the end. */
bool cli_next_line(cli_phrase *line, const char **text);

#endif
