#include "cli/complete.h"

#include "cli/commands.h"

#include <string.h>

/* The first `kept` characters of `typed` are finished, and the rest must begin the word. */
static void offer(const cli_call *call, const char *typed, int kept, const char *word)
{
    if (strncmp(word, typed + kept, strlen(typed + kept)) == 0)
        fprintf(call->out, "%.*s%s\n", kept, typed, word);
}

static void offer_commands(const cli_call *call, const char *typed)
{
    for (const cli_command *const *command = cli_commands; *command; command++)
        offer(call, typed, 0, (*command)->name);
    offer(call, typed, 0, "--help");
    offer(call, typed, 0, "--version");
}

static void offer_options(const cli_call *call, const char *typed)
{
    for (int group = 0; cli_group(call, group); group++)
        for (const cli_option *option = cli_group(call, group)->options; option->name; option++)
            offer(call, typed, 0, option->name);
}

static void offer_choices(const cli_call *call, const cli_option *option, const char *typed)
{
    const char *comma = strrchr(typed, ',');
    for (int index = 0; option->choice && option->choice(index); index++)
        offer(call, typed, comma ? (int)(comma + 1 - typed) : 0, option->choice(index));
}

cli_exit cli_complete(cli_call *call, int count, char **words)
{
    const char *typed = count > 0 ? words[count - 1] : "";
    if (count <= 1) {
        offer_commands(call, typed);
        return CLI_DONE;
    }
    call->command = cli_find_command(words[0]);
    if (!call->command)
        return CLI_UNPROVED;
    for (int at = 1; at < count - 1; at++)
        if (strcmp(words[at], "--") == 0)
            return CLI_UNPROVED;

    const cli_option *before = cli_find_option(call, words[count - 2]);
    if (before && before->kind != CLI_FLAG) {
        offer_choices(call, before, typed);
        return before->kind == CLI_PATH ? CLI_UNPROVED : CLI_DONE;
    }
    if (typed[0] != '-')
        return CLI_UNPROVED;
    offer_options(call, typed);
    return CLI_DONE;
}
