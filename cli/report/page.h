/* One self-contained HTML page, with no script. It is built in memory, and written when it is whole. */
#ifndef TMGO_CLI_REPORT_PAGE_H
#define TMGO_CLI_REPORT_PAGE_H

#include "cli/call.h"

extern const cli_option_group cli_report_options; /* --report */
extern const cli_option_group cli_axes_options;   /* --report-axes */

/* A zeroed page is one that nobody asked for. */
typedef struct cli_page {
    const cli_call *call;
    FILE *out; /* for markup; NULL if this process writes no page */
    char *text;
    size_t size;
    int descriptor;
    bool created;
} cli_page;

/* Makes sure that the file of --report can be written, before any long work, and leaves what it holds. With many
 * processes, all must call it. */
cli_exit cli_page_open(const cli_call *call, cli_page *page);

/* Writes the file if anything was put on the page, and returns the worse of `outcome` and how that went. */
cli_exit cli_page_close(cli_page *page, cli_exit outcome);

/* The two variables of --report-axes, or 0 and 1. `name` gives NULL past the last variable. */
cli_exit cli_page_axes(const cli_call *call, int axes[2], const char *(*name)(const void *source, int index),
                       const void *source);

/* The head, and a title that names the command and its input. */
void cli_page_begin(const cli_page *page);

/* Text from anywhere: escaped, valid UTF-8, and cut short after `most` characters. */
void cli_page_text(const cli_page *page, const char *text, size_t most);
void cli_page_name(const cli_page *page, const char *name); /* the same for a name */

/* A row of a table with a label and an escaped value. */
void cli_page_row(const cli_page *page, const char *label, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
