#include "cli/ampl.h"

#include "cli/groups.h"
#include "cli/input.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/optimize.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char separators[] = " \t\r\n=";

/* Its options are the keywords, with '_' for '-'. */
static const cli_command ampl_command = {.name = "solve",
                                         .groups = (const cli_option_group *const[]){CLI_SOLVER_GROUPS, NULL}};

bool cli_is_ampl_call(int count, char **arguments)
{
    return count > 1 && strcmp(arguments[1], "-AMPL") == 0;
}

static char *joined(const char *start, size_t length, const char *end)
{
    size_t size = length + strlen(end) + 1;
    char *text = cli_resize(NULL, size, 1);
    snprintf(text, size, "%.*s%s", (int)length, start, end);
    return text;
}

/* Cuts the next word out of the text; NULL at its end. Quotes keep a value with spaces whole. */
static char *next_word(char **text)
{
    char *word = *text + strspn(*text, separators);
    if (*word == '\0')
        return NULL;
    const char *ends = *word == '"' ? "\"" : *word == '\'' ? "'" : separators;
    word += ends != separators;
    char *end = word + strcspn(word, ends);
    *text = end + (*end != '\0');
    *end = '\0';
    return word;
}

typedef struct keyword {
    char text[64];
} keyword;

static keyword keyword_of(const cli_option *option)
{
    keyword word;
    snprintf(word.text, sizeof word.text, "%s", option->name + strlen("--"));
    for (char *dash = word.text; (dash = strchr(dash, '-'));)
        *dash = '_';
    return word;
}

static const cli_option *find_keyword(const cli_call *call, const char *word)
{
    keyword known;
    char list[1024] = "";
    for (int index = 0; cli_group(call, index); index++) {
        for (const cli_option *option = cli_group(call, index)->options; option->name; option++) {
            if (option->kind == CLI_FLAG)
                continue;
            known = keyword_of(option);
            if (strcmp(word, known.text) == 0 || strcmp(word, option->name + strlen("--")) == 0)
                return option;
            snprintf(list + strlen(list), sizeof list - strlen(list), " %s", known.text);
        }
    }
    cli_complain(call, CLI_BAD_INPUT, "unknown option '%s'; the options are:%s", word, list);
    return NULL;
}

/* Reads "name=value" and "name value". The call's values then point into the text. */
static cli_exit parse_keywords(cli_call *call, char *text)
{
    cli_exit outcome = CLI_DONE;
    for (char *word = NULL; outcome == CLI_DONE && (word = next_word(&text));) {
        const cli_option *option = find_keyword(call, word);
        if (!option)
            return CLI_BAD_INPUT;
        char *value = next_word(&text);
        if (!value)
            return cli_complain(call, CLI_BAD_INPUT, "%s needs a value: %s=%s", word, word, option->placeholder);
        outcome = cli_parse(call, 2, (char *[]){(char *)option->name, value});
    }
    return outcome;
}

static cli_exit write_solution(const cli_call *call, const char *path, const tmgo_model *model,
                               const tmgo_result *result)
{
    FILE *file = fopen(path, "w");
    if (!file)
        return cli_complain(call, CLI_SYSTEM, "cannot write %s: %s", path, strerror(errno));
    errno = 0;
    cli_ampl_solution(file, call, model, result);
    bool failed = ferror(file);
    if (fclose(file) == 0 && !failed)
        return CLI_DONE;
    int cause = errno ? errno : EIO;
    remove(path); /* a part must not pass for the whole */
    return cli_complain(call, CLI_SYSTEM, "cannot write %s: %s", path, strerror(cause));
}

/* The outcome is in the file: to a modelling language, any exit status but 0 means that there is none. */
static cli_exit solve(const cli_call *call, const char *solution_path)
{
    tmgo_options *options = NULL;
    tmgo_model *model = NULL;
    tmgo_result *result = NULL;
    cli_exit outcome = cli_solver_options(call, &options);
    if (outcome == CLI_DONE)
        outcome = cli_read_model(call, &model);
    if (outcome == CLI_DONE)
        outcome = cli_optimize(call, &result, &(cli_search){.model = model, .options = options});
    if (outcome == CLI_DONE && !call->program->silent) {
        cli_ampl_message(call->out, call, model, result);
        outcome = write_solution(call, solution_path, model, result);
    }
    tmgo_result_free(result);
    tmgo_model_free(model);
    tmgo_options_free(options);
    return outcome;
}

/* The environment's keywords, then the command line's, which so prevail. */
static char *gather_keywords(int count, char **arguments)
{
    const char *from_environment = getenv("tmgo_options");
    char *text = joined("", 0, from_environment ? from_environment : "");
    for (int i = 0; i < count; i++) {
        size_t length = strlen(text);
        size_t room = strlen(arguments[i]) + 2;
        text = cli_resize(text, length + room, 1);
        snprintf(text + length, room, " %s", arguments[i]);
    }
    return text;
}

cli_exit cli_run_ampl(cli_call *call, int count, char **arguments)
{
    size_t length = strlen(arguments[0]);
    if (length > strlen(".nl") && strcmp(arguments[0] + length - strlen(".nl"), ".nl") == 0)
        length -= strlen(".nl");
    char *model_path = joined(arguments[0], length, ".nl");
    char *solution_path = joined(arguments[0], length, ".sol");
    char *keywords = gather_keywords(count - 2, arguments + 2);
    call->command = &ampl_command;
    cli_exit outcome = parse_keywords(call, keywords);
    if (outcome == CLI_DONE)
        outcome = cli_parse(call, 2, (char *[]){"--", model_path});
    if (outcome == CLI_DONE)
        outcome = solve(call, solution_path);
    free(keywords);
    free(solution_path);
    free(model_path);
    return outcome;
}
