/* Options are declared in tables, from which come the parser, --help, the man page and shell completion. */
#ifndef TMGO_CLI_OPTION_H
#define TMGO_CLI_OPTION_H

#include <stdbool.h>
#include <stdint.h>
#include <tmgo/error.h>

typedef enum cli_kind {
    CLI_FLAG,
    CLI_TEXT,
    CLI_PATH,     /* text that the shell completes as a file name */
    CLI_INTEGER,  /* from `least` to `most` */
    CLI_UNSIGNED, /* any 64 bits */
    CLI_NUMBER,   /* a decimal that is not negative, rounded down so that a tolerance is never loosened */
    CLI_SIZE      /* bytes, perhaps with K, M, G or T */
} cli_kind;

typedef struct cli_option {
    const char *name; /* with its two dashes */
    cli_kind kind;
    const char *placeholder; /* NULL for a flag */
    const char *help;        /* lower case, no full stop, the default in brackets */
    const char *alias;       /* such as "-e", or NULL */
    int least, most;
    const char *(*choice)(int index); /* the words that the value may hold, NULL past the last; may be NULL */
} cli_option;

typedef struct cli_option_group {
    const char *title;         /* neighbouring groups with one title share a heading */
    const cli_option *options; /* ends with a NULL name */
} cli_option_group;

typedef struct cli_value {
    const cli_option *option;
    const char *text;
    int integer;
    uint64_t bits; /* CLI_UNSIGNED and CLI_SIZE */
    double number;
} cli_value;

/* Reads `text` as the option's kind says. */
tmgo_status cli_value_read(cli_value *value, const cli_option *option, const char *text, tmgo_error **error);

#endif
