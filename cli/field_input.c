#include "cli/field_input.h"

#include "base/error.h"
#include "beam/field/csv.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/team.h"
#include "interval/decimal.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_CELLS_ALONG = 1000, MOST_LISTED = 6 };

typedef enum file_kind { SURFACE_FILE, CHARGE_FILE, POINTS_FILE } file_kind;

typedef struct number_list {
    tmgo_interval values[MOST_LISTED];
    double nearest[MOST_LISTED];
} number_list;

/* Reads numbers with exactly these separators between them. */
static bool read_list(number_list *list, const char *text, const char *separators)
{
    for (int index = 0;; index++) {
        text += strspn(text, " ");
        size_t used = tmgo_decimal_read(&list->values[index], &list->nearest[index], text, strlen(text));
        text += used + strspn(text + used, " ");
        if (used == 0 || *text != separators[index] || !(fabs(list->nearest[index]) <= TMGO_LONGEST_LENGTH))
            return false;
        if (!*text++)
            return true;
    }
}

static cli_exit read_counts(const cli_call *call, int counts[3])
{
    const char *text = cli_text(call, "--cells", "4");
    number_list list;
    bool one = read_list(&list, text, ""), good = one || read_list(&list, text, ",,") || read_list(&list, text, "xx");
    for (int axis = 0; good && axis < 3; axis++) {
        tmgo_interval count = list.values[one ? 0 : axis];
        good = count.lo >= 1 && count.hi <= MOST_CELLS_ALONG && floor(count.lo) == count.hi;
        counts[axis] = good ? (int)count.lo : 0;
    }
    if (!good)
        return cli_usage_error(call, "--cells needs N or NX,NY,NZ, each a whole number from 1 to %d, not '%s'",
                               MOST_CELLS_ALONG, text);
    return CLI_DONE;
}

static cli_exit read_region(const cli_call *call, const char *text, tmgo_interval region[3])
{
    number_list list;
    bool one = read_list(&list, text, ":"), good = one || read_list(&list, text, ":,:,:");
    for (int axis = 0; good && axis < 3; axis++) {
        int first = one ? 0 : 2 * axis;
        region[axis] = (tmgo_interval){list.values[first].lo, list.values[first + 1].hi};
        good = list.nearest[first] <= list.nearest[first + 1];
    }
    if (!good)
        return cli_usage_error(
            call, "--region needs LO:HI or X0:X1,Y0:Y1,Z0:Z1, each rising and within +-1e40, not '%s'", text);
    return CLI_DONE;
}

static void reserve_points(cli_field_input *input, size_t more)
{
    input->points = cli_resize(input->points, 3 * (input->point_count + more), sizeof *input->points);
    input->places = cli_resize(input->places, 3 * (input->point_count + more), sizeof *input->places);
}

static void add_point(cli_field_input *input, const tmgo_interval *given, const double *nearest)
{
    for (size_t axis = 0, at = 3 * input->point_count++; axis < 3; axis++, at++) {
        tmgo_decimal decimal = tmgo_decimal_round_trip(nearest[axis]);
        tmgo_decimal_read(&input->places[at], &input->points[at], decimal.text, strlen(decimal.text));
        input->places[at] = vi_hull(input->places[at], given[axis]);
    }
}

static cli_exit read_single_points(const cli_call *call, cli_field_input *input)
{
    for (const cli_value *value = call->values; value < call->values + call->value_count; value++) {
        number_list list;
        if (strcmp(value->option->name, "--at") != 0)
            continue;
        if (!read_list(&list, value->text, ",,"))
            return cli_usage_error(call, "--at needs X,Y,Z, each within +-1e40, not '%s'", value->text);
        reserve_points(input, 1);
        add_point(input, list.values, list.nearest);
    }
    return CLI_DONE;
}

static tmgo_status read_points(cli_field_input *input, const tmgo_text *text, const char *name, tmgo_error **error)
{
    tmgo_csv csv = {0};
    tmgo_status status = tmgo_csv_read(&csv, text, name, 3, error);
    if (status == TMGO_OK)
        reserve_points(input, csv.count);
    for (size_t index = 0; index < csv.count && status == TMGO_OK; index++) {
        const tmgo_csv_row *row = &csv.rows[index];
        add_point(input, row->values, row->point);
        if (fmax(fmax(fabs(row->point[0]), fabs(row->point[1])), fabs(row->point[2])) > TMGO_LONGEST_LENGTH) {
            status = tmgo_fail(error, TMGO_BAD_INPUT, "a point's coordinates must be within +-1e40");
            tmgo_text_locate(error, name, text, row->offset);
        }
    }
    free(csv.rows);
    return status;
}

static bool has_word(const tmgo_text *text, const char *word)
{
    size_t length = strlen(word);
    for (size_t at = 0; at + length <= text->length; at++)
        if (tmgo_text_is_word(text->bytes + at, length, word))
            return true;
    return false;
}

/* By the name if that tells, and otherwise by words that a model needs. */
static bool holds_formulas(const tmgo_text *text, const char *name)
{
    const char *ending = strrchr(name, '.');
    size_t length = ending ? strlen(ending) : 0;
    if (tmgo_text_is_word(ending, length, ".bch") || tmgo_text_is_word(ending, length, ".mbx"))
        return true;
    return !tmgo_text_is_word(ending, length, ".csv") && has_word(text, "function") && has_word(text, "return");
}

static tmgo_status parse(cli_field_input *input, file_kind kind, const tmgo_text *raw, const char *name,
                         tmgo_error **error)
{
    if (kind == CHARGE_FILE)
        return tmgo_model_read_buffer(&input->charge, raw->bytes, raw->length, name, error);
    tmgo_text text;
    tmgo_status status = tmgo_text_decode(&text, raw->bytes, raw->length, name, error);
    if (status != TMGO_OK)
        return status;
    if (kind == POINTS_FILE) {
        status = read_points(input, &text, name, error);
    } else if (holds_formulas(&text, name)) {
        status = tmgo_model_read_buffer(&input->formulas, raw->bytes, raw->length, name, error);
    } else {
        input->has_table = true;
        status = tmgo_field_table_read(&input->table, &text, name, error);
    }
    tmgo_text_clear(&text);
    return status;
}

/* `path` may be NULL. */
static cli_exit read_file(const cli_call *call, cli_field_input *input, file_kind kind, const char *path)
{
    tmgo_text raw;
    cli_exit outcome = path ? cli_read_bytes(call, &raw.bytes, &raw.length, path) : CLI_DONE;
    if (!path || outcome != CLI_DONE)
        return outcome;
    tmgo_error *error = NULL;
    tmgo_status status = parse(input, kind, &raw, strcmp(path, "-") == 0 ? "<stdin>" : path, &error);
    free(raw.bytes);
    return cli_check(call, tmgo_team_agree(cli_team(call), status, &error), &error);
}

static cli_exit check_usage(const cli_call *call)
{
    if (call->operand_count > 1)
        return cli_usage_error(call, "field takes one file of surface data, so '%s' is not expected",
                               call->operands[1]);
    if (call->operand_count == 1)
        return CLI_DONE;
    if (!cli_given(call, "--charge"))
        return cli_usage_error(call, "field needs a file of surface data, or --charge FILE, or both");
    if (!cli_given(call, "--region") && !cli_given(call, "--at") && !cli_given(call, "--points"))
        return cli_usage_error(call, "without surface data, say where the field is wanted: --region, --at or --points");
    return CLI_DONE;
}

cli_exit cli_read_field_input(const cli_call *call, cli_field_input *input)
{
    const char *region = cli_text(call, "--region", NULL);
    input->has_region = region != NULL;
    cli_exit outcome = check_usage(call);
    if (outcome == CLI_DONE)
        outcome = read_counts(call, input->grid.counts);
    if (outcome == CLI_DONE && region)
        outcome = read_region(call, region, input->grid.region);
    if (outcome == CLI_DONE)
        outcome = read_single_points(call, input);
    if (outcome == CLI_DONE)
        outcome = read_file(call, input, SURFACE_FILE, call->operands[0]);
    if (outcome == CLI_DONE)
        outcome = read_file(call, input, CHARGE_FILE, cli_text(call, "--charge", NULL));
    if (outcome == CLI_DONE)
        outcome = read_file(call, input, POINTS_FILE, cli_text(call, "--points", NULL));
    return outcome;
}

void cli_clear_field_input(cli_field_input *input)
{
    tmgo_model_free(input->formulas);
    tmgo_model_free(input->charge);
    tmgo_field_table_clear(&input->table);
    free(input->points);
    free(input->places);
}
