#include "cli/call.h"

#include "cli/checkpoint.h"
#include "cli/groups.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/program.h"
#include "cli/suggest.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const cli_option_group *cli_group(const cli_call *call, int index)
{
    bool searches = false;
    for (const cli_option_group *const *group = call->command->groups; *group; group++) {
        if (index-- == 0)
            return *group;
        searches = searches || *group == &cli_search_options;
    }
    if (searches && index-- == 0)
        return &cli_checkpoint_options;
    if (searches && call->program->search_options && index-- == 0)
        return call->program->search_options;
    return index == 0 ? &cli_common_options : NULL;
}

const cli_option *cli_find_option(const cli_call *call, const char *name)
{
    for (int index = 0; cli_group(call, index); index++)
        for (const cli_option *option = cli_group(call, index)->options; option->name; option++)
            if (strcmp(name, option->name) == 0 || (option->alias && strcmp(name, option->alias) == 0))
                return option;
    return NULL;
}

static cli_exit refuse_option(const cli_call *call, const char *name)
{
    cli_suggestion suggestion = {.typed = name};
    for (int index = 0; cli_group(call, index); index++)
        for (const cli_option *option = cli_group(call, index)->options; option->name; option++)
            cli_consider(&suggestion, option->name);
    return cli_unknown(call, "option", &suggestion);
}

/* "-" is standard input, and "-1.5" is a number. */
static bool is_option(const char *argument)
{
    return argument[0] == '-' && argument[1] != '\0' && argument[1] != '.' && !isdigit((unsigned char)argument[1]);
}

/* Reads the option at arguments[*at], and leaves *at on the last argument that it took. */
static cli_exit parse_option(cli_call *call, int count, char **arguments, int *at)
{
    char name[128];
    const char *argument = arguments[*at];
    int length = (int)strcspn(argument, "=");
    const char *text = argument[length] ? argument + length + 1 : NULL;
    snprintf(name, sizeof name, "%.*s", length, argument);

    const cli_option *option = cli_find_option(call, name);
    if (!option)
        return refuse_option(call, name);
    if (option->kind == CLI_FLAG && text)
        return cli_usage_error(call, "%s takes no value", name);
    if (option->kind != CLI_FLAG && !text) {
        /* Another option here means that the value was forgotten: it must not become a file's name. */
        if (*at + 1 == count || cli_find_option(call, arguments[*at + 1]))
            return cli_usage_error(call, "%s needs a value: %s %s", name, name, option->placeholder);
        text = arguments[++*at];
    }
    tmgo_error *error = NULL;
    tmgo_status status = cli_value_read(&call->values[call->value_count++], option, text ? text : "", &error);
    return cli_check(call, status, &error);
}

cli_exit cli_parse(cli_call *call, int count, char **arguments)
{
    call->values = cli_resize(call->values, (size_t)call->value_count + count, sizeof *call->values);
    call->operands = cli_resize(call->operands, (size_t)call->operand_count + count + 1, sizeof *call->operands);
    cli_exit outcome = CLI_DONE;
    for (int at = 0; at < count && outcome == CLI_DONE; at++) {
        if (call->separator >= 0 || !is_option(arguments[at]))
            call->operands[call->operand_count++] = arguments[at];
        else if (strcmp(arguments[at], "--") == 0)
            call->separator = call->operand_count;
        else
            outcome = parse_option(call, count, arguments, &at);
    }
    call->operands[call->operand_count] = NULL;
    return outcome;
}

const cli_value *cli_given(const cli_call *call, const char *name)
{
    for (int index = call->value_count - 1; index >= 0; index--)
        if (strcmp(call->values[index].option->name, name) == 0)
            return &call->values[index];
    return NULL;
}

const char *cli_text(const cli_call *call, const char *name, const char *fallback)
{
    const cli_value *value = cli_given(call, name);
    return value ? value->text : fallback;
}

int cli_integer(const cli_call *call, const char *name, int fallback)
{
    const cli_value *value = cli_given(call, name);
    return value ? value->integer : fallback;
}

double cli_number(const cli_call *call, const char *name, double fallback)
{
    const cli_value *value = cli_given(call, name);
    return value ? value->number : fallback;
}
