#include "cli/manual.h"

#include "cli/commands.h"
#include "cli/help.h"
#include "cli/program.h"

static const char opening[] =
    ".TH TMGO 1 \"\" \"tmgo " PACKAGE_VERSION "\" \"User Commands\"\n"
    ".nh\n.ad l\n"
    ".SH NAME\n"
    "tmgo \\- verified global optimization with Taylor models\n"
    ".SH SYNOPSIS\n"
    "\\fBtmgo\\fR \\fICOMMAND\\fR [\\fIARGUMENTS\\fR] [\\fIOPTIONS\\fR]\n"
    ".SH DESCRIPTION\n"
    "tmgo encloses the global optimum of a model between two bounds that are proved, rounding errors included.\n"
    "Models are Minibex files (.bch, .mbx), AMPL .nl files, or a formula on the command line.\n"
    "Answers go to standard output, and progress and diagnostics to standard error.\n"
    ".SH OPTIONS\n"
    ".TP\n\\fB\\-h, \\-\\-help\\fR\nlist the commands\n"
    ".TP\n\\fB\\-v, \\-\\-version\\fR\nprint the version, and the vector kernels that this processor runs\n"
    ".TP\n\\fB\\-\\-man\\fR\nprint the source of this page\n"
    ".TP\n\\fB\\-\\-complete\\fR \\fIWORDS\\fR\nlist the completions of the last word, for a shell\n"
    ".SH COMMANDS\n";

static const char closing[] =
    ".SH EXIT STATUS\n"
    ".TP\n0\nThe answer is proved to the tolerance, or the command did what was asked.\n"
    ".TP\n1\nA limit, a signal or a stall ended the work. The bounds printed are still true.\n"
    ".TP\n2\nBad usage or input.\n"
    ".TP\n3\nThe system failed: memory, or a write.\n"
    ".SH SIGNALS\n"
    "SIGINT and SIGTERM end a search with the bounds so far. Another, a second or more later, ends the process.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B TMGO_KERNEL\nportable, avx2 or avx512: use that vector kernel in place of the widest.\n"
    ".SH SEE ALSO\n"
    "The manual, in the folder docs of the source and in share/doc/tmgo under the installation's prefix.\n";

static void print_text(FILE *stream, const char *before, const char *text, const char *after)
{
    fprintf(stream, "%s\\&", before);
    for (; *text; text++) {
        const char *escape = *text == '-'    ? "\\-"
                             : *text == '\\' ? "\\e"
                             : *text == '\'' ? "\\(aq"
                             : *text == '^'  ? "\\(ha"
                                             : NULL;
        if (escape)
            fputs(escape, stream);
        else
            fputc(*text, stream);
    }
    fputs(after, stream);
}

static void print_invocation(const cli_call *call, const char *arguments)
{
    fprintf(call->out, "\\fB%s ", call->program->name);
    print_text(call->out, "", call->command->name, "\\fR ");
    print_text(call->out, "", arguments, "\n.br\n");
}

static void print_command(const cli_call *call)
{
    const cli_command *command = call->command;
    cli_phrase line;
    print_text(call->out, ".SS ", command->name, "\n");
    for (const char *rest = command->operands; cli_next_line(&line, &rest);)
        print_invocation(call, line.text);
    for (const char *rest = command->description; cli_next_line(&line, &rest);)
        print_text(call->out, ".PP\n", line.text, "\n");
    for (int group = 0; cli_group(call, group); group++) {
        for (const cli_option *option = cli_group(call, group)->options; option->name; option++) {
            print_text(call->out, ".TP\n\\fB", cli_option_synopsis(option).text, "\\fR\n");
            print_text(call->out, "", cli_option_help(option).text, "\n");
        }
    }
    if (command->example) {
        fputs(".PP\nExample:\n", call->out);
        print_invocation(call, command->example);
    }
}

cli_exit cli_print_manual(cli_call *call)
{
    fputs(opening, call->out);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        call->command = *command;
        print_command(call);
    }
    fputs(closing, call->out);
    return CLI_DONE;
}
