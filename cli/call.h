/* One run of one command: what was asked, and where the answers go. */
#ifndef TMGO_CLI_CALL_H
#define TMGO_CLI_CALL_H

#include "cli/option.h"

#include <stdio.h>

typedef enum cli_exit {
    CLI_DONE = 0,      /* proved, or else done as asked */
    CLI_UNPROVED = 1,  /* a limit, a signal or a stall ended the work; what was printed is still true */
    CLI_BAD_INPUT = 2, /* bad usage or input */
    CLI_SYSTEM = 3     /* memory or a write failed */
} cli_exit;

typedef struct cli_call cli_call;

typedef struct cli_command {
    const char *name;
    const char *operands;    /* as shown after the name; a newline separates alternative forms */
    const char *summary;     /* one line, lower case, no full stop */
    const char *description; /* sentences, wrapped when printed; a newline separates paragraphs */
    const char *example;     /* arguments after the command's name, or NULL */
    /* Ends with NULL. Every command also takes --json and --help. */
    const cli_option_group *const *groups;
    cli_exit (*run)(cli_call *call);
} cli_command;

struct cli_call {
    const struct cli_program *program;
    const cli_command *command; /* NULL until it is known */
    FILE *out;                  /* print only to these two: a silent process has both on the null device */
    FILE *err;
    cli_value *values; /* the options given, in order */
    int value_count;
    char **operands; /* ends with NULL */
    int operand_count;
    struct cli_checkpoint *checkpoint;
    int separator; /* how many operands came before "--", or -1 without one */
};

/* Sorts `arguments` into the call's values and operands, after any that it has. They must outlive the call. */
cli_exit cli_parse(cli_call *call, int count, char **arguments);

/* The command's own groups, then those that the program adds, then the common one; NULL past the last. */
const cli_option_group *cli_group(const cli_call *call, int index);
const cli_option *cli_find_option(const cli_call *call, const char *name); /* by name or alias, or NULL */

/* The last value given to the option with that long name, or NULL. */
const cli_value *cli_given(const cli_call *call, const char *name);
const char *cli_text(const cli_call *call, const char *name, const char *fallback);
int cli_integer(const cli_call *call, const char *name, int fallback);
double cli_number(const cli_call *call, const char *name, double fallback);

#endif
