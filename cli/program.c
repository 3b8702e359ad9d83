#include "cli/program.h"

#include "cli/ampl.h"
#include "cli/checkpoint.h"
#include "cli/commands.h"
#include "cli/complete.h"
#include "cli/help.h"
#include "cli/manual.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/signals.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is(const char *argument, const char *word)
{
    return strcmp(argument, word) == 0;
}

static cli_exit choose_command(cli_call *call, const char *name)
{
    call->command = cli_find_command(name);
    if (call->command)
        return CLI_DONE;
    cli_suggestion suggestion = {.typed = name};
    for (const cli_command *const *command = cli_commands; *command; command++)
        cli_consider(&suggestion, (*command)->name);
    cli_consider(&suggestion, "--help");
    cli_consider(&suggestion, "--version");
    if (!suggestion.best && access(name, F_OK) == 0)
        return cli_usage_error(call, "a command comes first, as in '%s solve %s'", call->program->name, name);
    if (!suggestion.best && name[0] == '-')
        return cli_usage_error(call, "a command comes before '%s'", name);
    return cli_unknown(call, "command", &suggestion);
}

static cli_exit run_command(cli_call *call, int count, char **arguments)
{
    cli_exit outcome = choose_command(call, arguments[0]);
    if (outcome == CLI_DONE)
        outcome = cli_parse(call, count - 1, arguments + 1);
    if (outcome != CLI_DONE)
        return outcome;
    return cli_given(call, "--help") ? cli_print_help(call) : call->command->run(call);
}

static cli_exit help(cli_call *call, const char *command)
{
    cli_exit outcome = command ? choose_command(call, command) : CLI_DONE;
    return outcome == CLI_DONE ? cli_print_help(call) : outcome;
}

static cli_exit dispatch(cli_call *call, int count, char **arguments)
{
    if (count <= 0) {
        cli_print_overview(call->err, call->program->name);
        return CLI_BAD_INPUT;
    }
    if (cli_is_ampl_call(count, arguments))
        return cli_run_ampl(call, count, arguments);
    const char *first = arguments[0];
    if (is(first, "--help") || is(first, "-h") || is(first, "help"))
        return help(call, arguments[1]);
    if (is(first, "--version") || is(first, "-v"))
        return cli_print_version(call);
    if (is(first, "--man"))
        return cli_print_manual(call);
    if (is(first, "--complete"))
        return cli_complete(call, count - 1, arguments + 1);
    return run_command(call, count, arguments);
}

/* An answer that did not arrive must not pass for one that did. */
static cli_exit finish_output(const cli_call *call, cli_exit outcome)
{
    errno = 0;
    if (fflush(call->out) == 0 && !ferror(call->out))
        return outcome;
    return cli_complain(call, CLI_SYSTEM, "cannot write to standard output: %s", strerror(errno ? errno : EIO));
}

int cli_main(const cli_program *program, int argc, char **argv)
{
    cli_checkpoint checkpoint = {0};
    cli_call call = {.program = program, .checkpoint = &checkpoint, .out = stdout, .err = stderr, .separator = -1};
    if (program->silent) {
        call.out = call.err = fopen("/dev/null", "w");
        if (!call.out)
            return CLI_SYSTEM;
    }
    cli_guard_allocators();
    cli_survive_failed_writes();
    cli_exit outcome = dispatch(&call, argc - 1, argv + 1);
    outcome = finish_output(&call, cli_checkpoint_finish(&call, outcome));
    free(call.values);
    free(call.operands);
    if (program->silent)
        fclose(call.out);
    return (int)outcome;
}
