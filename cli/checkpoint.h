/* The checkpoint that all the searches of a command share. */
#ifndef TMGO_CLI_CHECKPOINT_H
#define TMGO_CLI_CHECKPOINT_H

#include "cli/call.h"
#include "cli/progress.h"

#include <tmgo/checkpoint.h>

typedef struct cli_checkpoint {
    tmgo_checkpoint *file; /* NULL unless the options ask for one */
    uint64_t failures_told;
} cli_checkpoint;

/* Added to each command that has cli_search_options. */
extern const cli_option_group cli_checkpoint_options;

cli_exit cli_checkpoint_attach(const cli_call *call, tmgo_options *options);

/* Passes on a scheduler's warning, and tells of a write that failed. Call it during a search, and after. */
void cli_checkpoint_poll(const cli_call *call, cli_progress *progress);

/* Frees the checkpoint. An answer is followed by CLI_SYSTEM if the last write failed. */
cli_exit cli_checkpoint_finish(const cli_call *call, cli_exit outcome);

#endif
