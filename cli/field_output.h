/* What `tmgo field` prints. */
#ifndef TMGO_CLI_FIELD_OUTPUT_H
#define TMGO_CLI_FIELD_OUTPUT_H

#include "cli/field_input.h"

typedef struct cli_field_answer {
    const cli_field_input *input;
    const tmgo_sources *sources;
    tmgo_cells cells; /* one for each of the input's points, if it has any */
    tmgo_outcome outcome;
    const char *reason;
    int order, degree;
    bool with_terms;
    double seconds;
} cli_field_answer;

void cli_print_field_json(const cli_call *call, const cli_field_answer *answer);
void cli_print_field_text(const cli_call *call, const cli_field_answer *answer);

#endif
