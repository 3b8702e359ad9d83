#include "cli/checkpoint.h"

#include "cli/memory.h"
#include "cli/message.h"
#include "cli/signals.h"

const cli_option_group cli_checkpoint_options = {
    "Checkpoints",
    (const cli_option[]){
        {"--checkpoint", CLI_PATH, "FILE", .help = "save the search at intervals, on SIGUSR1, and when it ends"},
        {"--checkpoint-interval", CLI_NUMBER, "SECONDS", .help = "time between checkpoints (default 60)"},
        {"--resume", CLI_PATH, "FILE", .help = "go on from this checkpoint of the same model"},
        {0},
    },
};

cli_exit cli_checkpoint_attach(const cli_call *call, tmgo_options *options)
{
    const char *save = cli_text(call, "--checkpoint", NULL), *resume = cli_text(call, "--resume", NULL);
    const cli_value *interval = cli_given(call, "--checkpoint-interval");
    if (interval && !save)
        return cli_usage_error(call, "--checkpoint-interval needs --checkpoint FILE");
    if (!save && !resume)
        return CLI_DONE;
    cli_checkpoint *checkpoint = call->checkpoint;
    if (!checkpoint->file && !(checkpoint->file = tmgo_checkpoint_new(save, resume)))
        cli_out_of_memory();
    cli_catch_warnings();
    tmgo_options_set_checkpoint(options, checkpoint->file);
    tmgo_error *error = NULL;
    return interval ? cli_check(call, tmgo_checkpoint_set_interval(checkpoint->file, interval->number, &error), &error)
                    : CLI_DONE;
}

void cli_checkpoint_poll(const cli_call *call, cli_progress *progress)
{
    cli_checkpoint *checkpoint = call->checkpoint;
    if (!checkpoint->file)
        return;
    if (cli_take_warning())
        tmgo_checkpoint_request(checkpoint->file);
    if (tmgo_checkpoint_failure_count(checkpoint->file) == checkpoint->failures_told)
        return;
    checkpoint->failures_told = tmgo_checkpoint_failure_count(checkpoint->file);
    const char *failure = tmgo_checkpoint_failure(checkpoint->file);
    cli_progress_clear(progress);
    if (failure)
        cli_complain(call, CLI_SYSTEM, "%s; the previous checkpoint, if any, is unchanged", failure);
    else
        cli_complain(call, CLI_SYSTEM, "a checkpoint could not be written, but a later one was");
}

cli_exit cli_checkpoint_finish(const cli_call *call, cli_exit outcome)
{
    bool failed = call->checkpoint->file && tmgo_checkpoint_failure(call->checkpoint->file);
    tmgo_checkpoint_free(call->checkpoint->file);
    call->checkpoint->file = NULL;
    return failed && outcome <= CLI_UNPROVED ? CLI_SYSTEM : outcome;
}
