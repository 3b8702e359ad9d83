/* What the commands on maps share. */
#ifndef TMGO_CLI_BEAM_H
#define TMGO_CLI_BEAM_H

#include "cli/call.h"

#include <jansson.h>
#include <tmgo/beam.h>

extern const cli_option_group cli_normal_form_options; /* --order, --resonance-threshold */

/* Reads the one operand. On failure these have printed why, and the result is NULL. */
cli_exit cli_read_map(const cli_call *call, tmgo_map **map);
cli_exit cli_find_normal_form(const cli_call *call, tmgo_normal_form **form, const tmgo_map *map);

/* The order, the tunes, and how far the map is from symplectic. */
void cli_set_map_summary(json_t *object, const tmgo_map *map, const tmgo_normal_form *form);
void cli_print_map_summary(const cli_call *call, const tmgo_map *map, const tmgo_normal_form *form);

json_t *cli_json_matrix(const double *matrix, int dimension);
/* The terms of a series of the form's space that are not zero. */
json_t *cli_json_series(const tmgo_normal_form *form, const double *series);

#endif
