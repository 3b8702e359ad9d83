#include "cli/report/history.h"

#include "cli/memory.h"

#include <stdlib.h>
#include <string.h>

static char *record_at(const cli_history *history, size_t index)
{
    return (char *)history->records + index * history->size;
}

void cli_history_end(cli_history *history, const void *record)
{
    if (!history->records)
        history->records = cli_allocate(CLI_HISTORY_LENGTH, history->size);
    memcpy(record_at(history, history->count++), record, history->size);
}

void cli_history_add(cli_history *history, const void *record)
{
    if (history->seen++ % ((uint64_t)1 << history->halvings) != 0)
        return;
    cli_history_end(history, record);
    if (history->count < CLI_HISTORY_LENGTH)
        return;
    history->count /= 2;
    history->halvings++;
    for (size_t k = 1; k < history->count; k++)
        memcpy(record_at(history, k), record_at(history, 2 * k), history->size);
}

void cli_history_clear(cli_history *history)
{
    free(history->records);
    *history = (cli_history){.size = history->size};
}
