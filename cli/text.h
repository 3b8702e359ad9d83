/* Answers for people, on standard output. */
#ifndef TMGO_CLI_TEXT_H
#define TMGO_CLI_TEXT_H

#include "cli/call.h"

#include <tmgo/interval.h>
#include <tmgo/model.h>

/* One line of an answer for people, with the text aligned after the label. */
void cli_print_row(const cli_call *call, const char *label, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A row for each variable, the first under the label. */
void cli_print_point(const cli_call *call, const char *label, const tmgo_model *model, const double *point);
void cli_print_box(const cli_call *call, const char *label, const tmgo_model *model, const tmgo_interval *box);

/* The bounds, rounded outward, and a row for their gap. */
void cli_print_bounds(const cli_call *call, const char *label, double lower, double upper);

#endif
