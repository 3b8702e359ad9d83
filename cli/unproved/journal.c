#include "cli/unproved/journal.h"

#include "base/clock.h"
#include "cli/json.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "local/dense.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FORMAT = 1 };

static const char VERSION_KEY[] = "tmgo_journal", BYTE_ORDER_MARK[] = "\xef\xbb\xbf";

static json_t *make_heading(const cli_invocation *program, const char *const *names)
{
    json_t *words = json_array(), *variables = json_array();
    for (char *const *word = program->words; *word; word++)
        cli_json_append(words, cli_json_text(*word));
    for (int i = 0; i < program->size; i++)
        cli_json_append(variables, cli_json_text(names[i]));
    return json_pack("{si so so si}", VERSION_KEY, (int)FORMAT, "command", words, "variables", variables, "outputs",
                     program->outputs);
}

/* A kill leaves at worst an unfinished last line. Waiting for the disk is rationed, or it would slow quick programs. */
static bool write_line(cli_journal *journal, const json_t *json)
{
    size_t start = journal->line_is_open, length = start + json_dumpb(json, NULL, 0, 0) + 1;
    char *line = memset(cli_allocate(length, 1), '\n', length);
    json_dumpb(json, line + start, length - start - 1, 0);
    journal->line_is_open = false;
    for (size_t done = 0; done < length && !journal->failure;) {
        ssize_t written = write(fileno(journal->file), line + done, length - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            journal->failure = errno;
    }
    free(line);
    if (!journal->failure && tmgo_now() >= journal->next_sync) {
        if (fsync(fileno(journal->file)) != 0 && errno != EINVAL && errno != EINTR)
            journal->failure = errno;
        journal->next_sync = tmgo_now() + 1;
    }
    return !journal->failure;
}

static cli_exit check_heading(const cli_call *call, const char *path, const json_t *found, const json_t *expected)
{
    const json_t *version = json_object_get(found, VERSION_KEY);
    if (!json_is_integer(version))
        return cli_complain(call, CLI_BAD_INPUT, "%s exists and is not a journal", path);
    if (json_integer_value(version) != FORMAT)
        return cli_complain(call, CLI_BAD_INPUT, "%s has journal format %lld, and this tmgo reads format %d", path,
                            (long long)json_integer_value(version), (int)FORMAT);
    static const char *const keys[] = {"command", "variables", "outputs"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (json_equal(json_object_get(found, keys[i]), json_object_get(expected, keys[i])))
            continue;
        char *text = json_dumps(json_object_get(found, keys[i]), JSON_ENCODE_ANY);
        cli_complain(call, CLI_BAD_INPUT, "%s is the journal of another search, with %s %s", path, keys[i],
                     text ? text : "unknown");
        free(text);
        return CLI_BAD_INPUT;
    }
    return CLI_DONE;
}

static bool read_vector(double *vector, int size, const json_t *array)
{
    if (json_array_size(array) != (size_t)size)
        return false;
    for (int i = 0; i < size; i++) {
        if (!json_is_number(json_array_get(array, i)))
            return false;
        vector[i] = json_number_value(json_array_get(array, i));
    }
    return true;
}

static bool read_record(cli_journal *journal, const json_t *record)
{
    tmgo_point_table *table = &journal->earlier;
    double *point = cli_allocate((size_t)table->size, sizeof *point);
    bool valid = read_vector(point, table->size, json_object_get(record, "point"));
    int index = tmgo_point_table_find(table, point);
    if (index < 0 && (index = tmgo_point_table_add(table, point)) < 0)
        cli_out_of_memory();
    free(point);
    if (json_is_string(json_object_get(record, "failure")))
        return valid;
    journal->any_success = true;
    return valid &&
           read_vector(tmgo_point_table_results(table, index), table->outputs, json_object_get(record, "values"));
}

static bool is_start_of(const json_t *heading, const char *line, size_t length)
{
    char *text = json_dumps(heading, 0);
    bool starts = length <= strlen(text) && memcmp(text, line, length) == 0;
    free(text);
    return starts;
}

/* Leaves in *whole the size of the lines that are complete. */
static cli_exit read_lines(cli_journal *journal, const cli_call *call, const json_t *heading, off_t *whole)
{
    char *line = NULL;
    size_t capacity = 0;
    cli_exit outcome = CLI_DONE;
    ssize_t length = 0;
    for (long number = 1; outcome == CLI_DONE && (length = getline(&line, &capacity, journal->file)) > 0; number++) {
        bool finished = line[length - 1] == '\n';
        size_t mark = number == 1 && strncmp(line, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0;
        json_t *json = json_loadb(line + mark, (size_t)length - mark, 0, NULL);
        if (!finished && !json && (number > 1 || is_start_of(heading, line, (size_t)length)))
            break;
        journal->line_is_open = !finished;
        if (number == 1) {
            outcome = check_heading(call, journal->path, json, heading);
        } else if (strspn(line, " \t\r\n") < (size_t)length && !read_record(journal, json)) {
            outcome = cli_complain(call, CLI_BAD_INPUT, "%s:%ld: this is not an evaluation; delete the line to go on",
                                   journal->path, number);
        }
        json_decref(json);
        *whole += length;
    }
    if (length < 0 && !feof(journal->file))
        outcome = cli_complain(call, CLI_SYSTEM, "cannot read %s: %s", journal->path, strerror(errno));
    free(line);
    return outcome;
}

static cli_exit open_file(cli_journal *journal, const cli_call *call)
{
    struct stat status;
    if (stat(journal->path, &status) == 0 && !S_ISREG(status.st_mode))
        return cli_complain(call, CLI_BAD_INPUT, "the journal %s is not a regular file", journal->path);
    int descriptor = open(journal->path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return cli_complain(call, CLI_BAD_INPUT, "cannot open %s: %s", journal->path, strerror(errno));
    if (!(journal->file = fdopen(descriptor, "r")))
        cli_out_of_memory();
    /* A file system without locks gives another error, and is trusted. */
    if (fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0 && (errno == EACCES || errno == EAGAIN))
        return cli_complain(call, CLI_BAD_INPUT, "another search is writing to %s", journal->path);
    return CLI_DONE;
}

cli_exit cli_journal_open(cli_journal *journal, const cli_call *call, const cli_invocation *program,
                          const char *const *names)
{
    *journal = (cli_journal){.path = cli_text(call, "--journal", NULL),
                             .earlier = {.size = program->size, .outputs = program->outputs}};
    cli_exit outcome = journal->path ? open_file(journal, call) : CLI_DONE;
    if (!journal->path || outcome != CLI_DONE)
        return outcome;
    json_t *heading = make_heading(program, names);
    off_t whole = 0;
    outcome = read_lines(journal, call, heading, &whole);
    if (outcome == CLI_DONE && ftruncate(fileno(journal->file), whole) != 0)
        journal->failure = errno;
    if (outcome == CLI_DONE && whole == 0)
        write_line(journal, heading);
    json_decref(heading);
    return journal->failure ? CLI_SYSTEM : outcome;
}

const double *cli_journal_find(const cli_journal *journal, const double *point)
{
    int index = tmgo_point_table_find(&journal->earlier, point);
    return index < 0 ? NULL : tmgo_point_table_results(&journal->earlier, index);
}

static json_t *json_vector(const double *vector, int size)
{
    json_t *array = json_array();
    for (int i = 0; i < size; i++)
        cli_json_append(array, json_real(vector[i]));
    return array;
}

bool cli_journal_add(cli_journal *journal, const double *point, const cli_evaluation *evaluation)
{
    if (!journal->file)
        return true;
    json_t *record = json_object();
    cli_json_set(record, "point", json_vector(point, journal->earlier.size));
    if (evaluation->ending == CLI_SUCCEEDED)
        cli_json_set(record, "values", json_vector(evaluation->values, journal->earlier.outputs));
    else
        cli_json_set(record, "failure", cli_json_text(evaluation->cause));
    journal->any_success = journal->any_success || evaluation->ending == CLI_SUCCEEDED;
    bool written = write_line(journal, record);
    json_decref(record);
    return written;
}

void cli_journal_forget_failures(cli_journal *journal)
{
    if (journal->file && !journal->any_success && ftruncate(fileno(journal->file), 0) != 0)
        journal->failure = errno;
}

cli_exit cli_journal_close(cli_journal *journal, const cli_call *call, cli_exit outcome)
{
    if (journal->file && fclose(journal->file) != 0 && !journal->failure)
        journal->failure = errno;
    tmgo_point_table_clear(&journal->earlier);
    if (journal->failure)
        return cli_complain(call, CLI_SYSTEM, "cannot write to %s: %s", journal->path, strerror(journal->failure));
    return outcome;
}
