/* JSON output. Allocation cannot fail here (see memory.h), so no result needs a check. */
#ifndef TMGO_CLI_JSON_H
#define TMGO_CLI_JSON_H

#include "cli/call.h"

#include <jansson.h>
#include <tmgo/interval.h>
#include <tmgo/model.h>

json_t *cli_json_text(const char *text); /* null for NULL; bytes that are not UTF-8 are read as Latin-1 */
json_t *cli_json_lower(double bound);    /* a decimal string, rounded down */
json_t *cli_json_upper(double bound);
json_t *cli_json_exact(double value);       /* a decimal string that reads back to that double */
json_t *cli_json_interval(tmgo_interval x); /* ["lo", "hi"], rounded outward */
json_t *cli_json_seconds(double seconds);   /* a number, to the microsecond */
json_t *cli_json_count(uint64_t count);

/* Objects with a member for each of the model's variables; null for NULL. */
json_t *cli_json_point(const tmgo_model *model, const double *point);
json_t *cli_json_box(const tmgo_model *model, const tmgo_interval *box);

/* Each of these takes over the value's reference. */
void cli_json_set(json_t *object, const char *key, json_t *value);
void cli_json_append(json_t *array, json_t *value);
void cli_json_print(const cli_call *call, json_t *value); /* on one line */

/* Sets "lower" and "upper". Where the bounds meet the call's tolerance, so do the decimals. */
void cli_json_set_bounds(json_t *object, const cli_call *call, double lower, double upper);

#endif
