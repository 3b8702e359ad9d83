#include "cli/report/page.h"

#include "cli/json.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/program.h"
#include "cli/team.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_NAME = 48, LONGEST_TITLE = 120, LONGEST_ROW = 2048 };

const cli_option_group cli_report_options = {
    "Report",
    (const cli_option[]){
        {"--report", CLI_PATH, "FILE.html", .help = "also write the result, with pictures, as one web page"},
        {0},
    },
};

const cli_option_group cli_axes_options = {
    "Report",
    (const cli_option[]){
        {"--report-axes", CLI_TEXT, "X,Y", .help = "the two variables in which it draws boxes (default the first two)"},
        {0},
    },
};

static const char STYLE[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1d2430;background:#fff;max-width:1100px;margin:2em auto;"
    "padding:0 1em}h1{font-size:1.4em;overflow-wrap:anywhere}h1 span{font-weight:400;color:#566}"
    "h2{font-size:1.1em;margin-top:1.8em;border-bottom:1px solid #d8dde3}table{border-collapse:collapse}"
    "th,td{padding:.15em 1.2em .15em 0;text-align:left;vertical-align:top;overflow-wrap:anywhere}"
    "th{font-weight:600;white-space:nowrap}.figures td,.figures th{text-align:right;white-space:nowrap}"
    ".figures :is(td,th):first-child,.figures .bar{text-align:left}td{font-variant-numeric:tabular-nums}"
    "figure{display:inline-block;vertical-align:top;margin:.5em 1.5em .5em 0;width:520px;max-width:100%}"
    "figcaption{font-size:.88em;color:#455}figure>svg{width:100%;height:auto;font-size:12px}"
    "i{display:inline-block;width:.8em;height:.8em;margin-right:.35em}.key{white-space:nowrap;margin-right:.8em}";

static cli_exit cannot_write(const cli_call *call, const char *path)
{
    return cli_complain(call, CLI_SYSTEM, "cannot write %s: %s", path, strerror(errno));
}

static bool is_the_input(const cli_call *call, const char *path)
{
    struct stat input, output;
    return call->operand_count > 0 && stat(call->operands[0], &input) == 0 && stat(path, &output) == 0 &&
           input.st_dev == output.st_dev && input.st_ino == output.st_ino;
}

static cli_exit open_file(cli_page *page, const char *path)
{
    if (is_the_input(page->call, path))
        return cli_usage_error(page->call, "the report would overwrite its own input, %s", path);
    page->descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    page->created = page->descriptor >= 0;
    if (!page->created && errno == EEXIST)
        page->descriptor = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (page->descriptor < 0)
        return cannot_write(page->call, path);
    page->out = open_memstream(&page->text, &page->size);
    if (!page->out)
        cli_out_of_memory();
    return CLI_DONE;
}

cli_exit cli_page_open(const cli_call *call, cli_page *page)
{
    *page = (cli_page){.call = call};
    const char *path = cli_text(call, "--report", NULL);
    if (!path)
        return cli_given(call, "--report-axes") ? cli_usage_error(call, "--report-axes needs --report") : CLI_DONE;
    cli_exit outcome = call->program->silent ? CLI_DONE : open_file(page, path);
    cli_share(call, &outcome, sizeof outcome);
    return outcome;
}

static bool write_file(const cli_page *page)
{
    struct stat file;
    if (fstat(page->descriptor, &file) != 0 || (S_ISREG(file.st_mode) && ftruncate(page->descriptor, 0) != 0))
        return false;
    for (size_t done = 0; done < page->size;) {
        ssize_t count = write(page->descriptor, page->text + done, page->size - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

cli_exit cli_page_close(cli_page *page, cli_exit outcome)
{
    if (!page->out)
        return outcome;
    const char *path = cli_text(page->call, "--report", NULL);
    bool begun = ftell(page->out) > 0;
    fputs("</body></html>\n", page->out);
    if (ferror(page->out) || fclose(page->out) != 0)
        cli_out_of_memory();
    fflush(page->call->out);
    if (begun && !write_file(page))
        outcome = cannot_write(page->call, path);
    if (close(page->descriptor) != 0 && outcome != CLI_SYSTEM)
        outcome = cannot_write(page->call, path);
    if (!begun && page->created)
        unlink(path);
    free(page->text);
    *page = (cli_page){0};
    return outcome;
}

/* A name may have commas of its own, as m(1,2) has, so each variable is tried at the start of the text. */
cli_exit cli_page_axes(const cli_call *call, int axes[2], const char *(*name)(const void *source, int index),
                       const void *source)
{
    const char *text = cli_text(call, "--report-axes", NULL);
    axes[0] = 0;
    axes[1] = 1;
    if (!text)
        return CLI_DONE;
    for (axes[0] = 0; name(source, axes[0]); axes[0]++) {
        size_t length = strlen(name(source, axes[0]));
        if (strncmp(text, name(source, axes[0]), length) != 0 || text[length] != ',')
            continue;
        const char *second = text + length + 1 + strspn(text + length + 1, " ");
        for (axes[1] = 0; name(source, axes[1]); axes[1]++)
            if (axes[1] != axes[0] && strcmp(second, name(source, axes[1])) == 0)
                return CLI_DONE;
    }
    return cli_usage_error(call, "--report-axes takes the names of two different variables and a comma, not '%s'",
                           text);
}

void cli_page_text(const cli_page *page, const char *text, size_t most)
{
    json_t *valid = cli_json_text(text);
    for (const unsigned char *byte = (const unsigned char *)json_string_value(valid); *byte; byte++) {
        if ((*byte & 0xc0) != 0x80 && most-- == 0) {
            fputs("&hellip;", page->out);
            break;
        }
        if (strchr("<>&\"'", *byte))
            fprintf(page->out, "&#%d;", *byte);
        else
            fputc(*byte < ' ' ? ' ' : *byte, page->out);
    }
    json_decref(valid);
}

void cli_page_name(const cli_page *page, const char *name)
{
    cli_page_text(page, name, LONGEST_NAME);
}

void cli_page_row(const cli_page *page, const char *label, const char *format, ...)
{
    char value[2 * LONGEST_ROW];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    fputs("<tr><th>", page->out);
    cli_page_name(page, label);
    fputs("<td>", page->out);
    cli_page_text(page, value, LONGEST_ROW);
    fputc('\n', page->out);
}

void cli_page_begin(const cli_page *page)
{
    const cli_call *call = page->call;
    const char *input = cli_text(call, "--expression", call->operand_count > 0 ? call->operands[0] : "");
    fprintf(page->out,
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
            "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n<title>tmgo %s ",
            call->command->name);
    cli_page_text(page, input, LONGEST_TITLE);
    fprintf(page->out, "</title>\n<style>%s</style></head><body>\n<h1>tmgo %s <span>", STYLE, call->command->name);
    cli_page_text(page, input, LONGEST_TITLE);
    fputs("</span></h1>\n", page->out);
}
