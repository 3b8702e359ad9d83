#include "cli/json.h"

#include "cli/bounds.h"
#include "cli/memory.h"
#include "interval/decimal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static json_t *from_latin1(const char *text)
{
    char *utf8 = cli_allocate(strlen(text) + 1, 2);
    char *end = utf8;
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
        if (*byte >= 0x80)
            *end++ = (char)(0xc0 | *byte >> 6);
        *end++ = (char)(*byte & (*byte >= 0x80 ? 0xbf : 0x7f));
    }
    json_t *string = json_string(utf8);
    free(utf8);
    return string;
}

json_t *cli_json_text(const char *text)
{
    if (!text)
        return json_null();
    json_t *string = json_string(text);
    return string ? string : from_latin1(text);
}

json_t *cli_json_lower(double bound)
{
    return json_string(tmgo_decimal_down(bound, CLI_DIGITS).text);
}

json_t *cli_json_upper(double bound)
{
    return json_string(tmgo_decimal_up(bound, CLI_DIGITS).text);
}

json_t *cli_json_exact(double value)
{
    return json_string(tmgo_decimal_round_trip(value).text);
}

json_t *cli_json_interval(tmgo_interval x)
{
    return json_pack("[oo]", cli_json_lower(x.lo), cli_json_upper(x.hi));
}

json_t *cli_json_seconds(double seconds)
{
    return json_real(round(seconds * 1e6) / 1e6);
}

json_t *cli_json_count(uint64_t count)
{
    return json_integer((json_int_t)count);
}

json_t *cli_json_point(const tmgo_model *model, const double *point)
{
    json_t *object = point ? json_object() : json_null();
    for (int variable = 0; point && variable < tmgo_model_variable_count(model); variable++)
        cli_json_set(object, tmgo_model_variable_name(model, variable), cli_json_exact(point[variable]));
    return object;
}

json_t *cli_json_box(const tmgo_model *model, const tmgo_interval *box)
{
    json_t *object = box ? json_object() : json_null();
    for (int variable = 0; box && variable < tmgo_model_variable_count(model); variable++)
        cli_json_set(object, tmgo_model_variable_name(model, variable), cli_json_interval(box[variable]));
    return object;
}

void cli_json_set(json_t *object, const char *key, json_t *value)
{
    json_t *valid_key = cli_json_text(key);
    json_object_set_new(object, json_string_value(valid_key), value);
    json_decref(valid_key);
}

void cli_json_append(json_t *array, json_t *value)
{
    json_array_append_new(array, value);
}

/* Fifteen digits print 0.002 as such. A number that must read back exactly goes in a string. */
void cli_json_print(const cli_call *call, json_t *value)
{
    json_dumpf(value, call->out, JSON_REAL_PRECISION(15));
    fputc('\n', call->out);
    json_decref(value);
}

void cli_json_set_bounds(json_t *object, const cli_call *call, double lower, double upper)
{
    cli_bounds bounds = cli_format_bounds(call, lower, upper);
    cli_json_set(object, "lower", json_string(bounds.lower.text));
    cli_json_set(object, "upper", json_string(bounds.upper.text));
}
