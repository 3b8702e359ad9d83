/* What `tmgo field` reads: its files, and the options that are lists. */
#ifndef TMGO_CLI_FIELD_INPUT_H
#define TMGO_CLI_FIELD_INPUT_H

#include "beam/field/survey.h"
#include "cli/call.h"

typedef struct cli_field_input {
    tmgo_model *formulas, *charge;
    bool has_table, has_region;
    tmgo_field_table table;
    tmgo_field_grid grid;
    size_t point_count;    /* 0 if cells are asked for */
    double *points;        /* three coordinates each, as they are printed */
    tmgo_interval *places; /* these hold the coordinates as given and as printed */
} cli_field_input;

/* Fills a zeroed input, which must be cleared either way. On failure it has printed why. */
cli_exit cli_read_field_input(const cli_call *call, cli_field_input *input);
void cli_clear_field_input(cli_field_input *input);

#endif
