/* A file with a line of JSON for each evaluation, from which a search that was killed goes on. */
#ifndef TMGO_CLI_UNPROVED_JOURNAL_H
#define TMGO_CLI_UNPROVED_JOURNAL_H

#include "cli/call.h"
#include "cli/unproved/child.h"
#include "local/point_table.h"

typedef struct cli_journal {
    const char *path;         /* NULL without --journal, and then nothing is found or written */
    FILE *file;               /* read through the stream, written through its descriptor */
    tmgo_point_table earlier; /* the evaluations of earlier runs; a failed one has NaN results */
    bool any_success;
    bool line_is_open; /* the last record lacks its newline */
    double next_sync;
    int failure; /* the error number of a failed write */
} cli_journal;

/* Creates the file or reads it, and locks it. On failure it has printed why, and left the file as it was. */
cli_exit cli_journal_open(cli_journal *journal, const cli_call *call, const cli_invocation *program,
                          const char *const *names);

/* The results that an earlier run recorded for the point, or NULL. */
const double *cli_journal_find(const cli_journal *journal, const double *point);

bool cli_journal_add(cli_journal *journal, const double *point, const cli_evaluation *evaluation);

/* Empties a journal in which nothing succeeded, so that a repaired program gets another try. */
void cli_journal_forget_failures(cli_journal *journal);

/* Returns `outcome`, unless a write failed. */
cli_exit cli_journal_close(cli_journal *journal, const cli_call *call, cli_exit outcome);

#endif
