/* Records from a run of any length, evenly thinned to a bounded number. A zeroed history with its `size` is empty. */
#ifndef TMGO_CLI_REPORT_HISTORY_H
#define TMGO_CLI_REPORT_HISTORY_H

#include <stddef.h>
#include <stdint.h>

enum { CLI_HISTORY_LENGTH = 512 };

typedef struct cli_history {
    size_t size; /* of a record */
    void *records;
    size_t count;
    uint64_t seen;
    int halvings;
} cli_history;

void cli_history_add(cli_history *history, const void *record);
void cli_history_end(cli_history *history, const void *record); /* the last, which is always kept */
void cli_history_clear(cli_history *history);

#endif
