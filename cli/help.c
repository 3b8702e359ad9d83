#include "cli/help.h"

#include "cli/commands.h"
#include "cli/program.h"
#include "interval/kernel.h"

#include <string.h>

enum { PAGE_WIDTH = 80, OPTION_COLUMN = 28, COMMAND_COLUMN = 15 };

static void append(cli_phrase *phrase, const char *first, const char *second)
{
    size_t length = strlen(phrase->text);
    snprintf(phrase->text + length, sizeof phrase->text - length, "%s%s", first, second);
}

cli_phrase cli_option_synopsis(const cli_option *option)
{
    cli_phrase phrase = {""};
    if (option->alias)
        append(&phrase, option->alias, ", ");
    append(&phrase, "", option->name);
    if (option->placeholder)
        append(&phrase, " ", option->placeholder);
    return phrase;
}

cli_phrase cli_option_help(const cli_option *option)
{
    cli_phrase phrase = {""};
    append(&phrase, "", option->help);
    for (int index = 0; option->choice && option->choice(index); index++)
        append(&phrase, index ? ", " : ": ", option->choice(index));
    return phrase;
}

const char *cli_heading(const cli_call *call, int group)
{
    const char *title = cli_group(call, group)->title;
    return group > 0 && strcmp(title, cli_group(call, group - 1)->title) == 0 ? NULL : title;
}

bool cli_next_line(cli_phrase *line, const char **text)
{
    if (!*text || !**text)
        return false;
    int length = (int)strcspn(*text, "\n");
    snprintf(line->text, sizeof line->text, "%.*s", length, *text);
    *text += length + ((*text)[length] == '\n');
    return true;
}

/* The cursor is at `margin` already. */
static void print_wrapped(FILE *stream, const char *text, int margin)
{
    for (int column = margin; *text; text += strspn(text, " ")) {
        int length = (int)strcspn(text, " ");
        if (column > margin && column + 1 + length > PAGE_WIDTH)
            column = fprintf(stream, "\n%*s", margin, "") - 1;
        column += fprintf(stream, "%s%.*s", column > margin ? " " : "", length, text);
        text += length;
    }
    fputc('\n', stream);
}

static void print_entry(FILE *stream, const char *term, const char *meaning, int margin)
{
    int column = fprintf(stream, "  %s", term);
    if (column + 2 > margin) {
        fputc('\n', stream);
        column = 0;
    }
    fprintf(stream, "%*s", margin - column, "");
    print_wrapped(stream, meaning, margin);
}

void cli_print_overview(FILE *stream, const char *program)
{
    fprintf(stream, "Usage: %s COMMAND [ARGUMENTS] [OPTIONS]\n\n", program);
    fputs("Global optimization with bounds that are proved, rounding errors included.\n\nCommands:\n", stream);
    for (const cli_command *const *command = cli_commands; *command; command++)
        print_entry(stream, (*command)->name, (*command)->summary, COMMAND_COLUMN);
    fprintf(stream, "\nExample:\n  %s solve -e '100*(y-x^2)^2+(1-x)^2' x=-2:2 y=-2:2\n\n", program);
    fprintf(stream, "AMPL, Pyomo and JuMP call it as '%s STUB -AMPL'.\n", program);
    fprintf(stream, "'%s COMMAND --help' lists a command's options; '%s --version' gives the version.\n", program,
            program);
}

cli_exit cli_print_help(const cli_call *call)
{
    const cli_command *command = call->command;
    const char *program = call->program->name;
    if (!command) {
        cli_print_overview(call->out, program);
        return CLI_DONE;
    }
    cli_phrase line;
    const char *lead = "Usage:";
    for (const char *rest = command->operands; cli_next_line(&line, &rest); lead = "")
        fprintf(call->out, "%6s %s %s %s\n", lead, program, command->name, line.text);
    for (const char *rest = command->description; cli_next_line(&line, &rest);) {
        fputc('\n', call->out);
        print_wrapped(call->out, line.text, 0);
    }
    for (int group = 0; cli_group(call, group); group++) {
        if (cli_heading(call, group))
            fprintf(call->out, "\n%s:\n", cli_heading(call, group));
        for (const cli_option *option = cli_group(call, group)->options; option->name; option++)
            print_entry(call->out, cli_option_synopsis(option).text, cli_option_help(option).text, OPTION_COLUMN);
    }
    if (command->example)
        fprintf(call->out, "\nExample:\n  %s %s %s\n", program, command->name, command->example);
    return CLI_DONE;
}

cli_exit cli_print_version(const cli_call *call)
{
    fprintf(call->out, "%s %s\nkernels on this processor:", call->program->name, PACKAGE_VERSION);
    for (int kernel = 0; kernel < TMGO_KERNEL_COUNT; kernel++)
        if (tmgo_kernel_available((tmgo_kernel)kernel))
            fprintf(call->out, " %s", tmgo_kernel_name((tmgo_kernel)kernel));
    fputc('\n', call->out);
    return CLI_DONE;
}
