/* Finding the known word that a mistyped one was meant to be. */
#ifndef TMGO_CLI_SUGGEST_H
#define TMGO_CLI_SUGGEST_H

/* Set `typed`, zero the rest, and offer each known word. */
typedef struct cli_suggestion {
    const char *typed;
    const char *best; /* NULL while none is near */
    int distance;
} cli_suggestion;

void cli_consider(cli_suggestion *suggestion, const char *known);

#endif
