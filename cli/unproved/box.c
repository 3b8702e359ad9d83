#include "cli/unproved/box.h"

#include "cli/memory.h"
#include "cli/message.h"
#include "cli/program.h"
#include "cli/unproved/evaluation.h"
#include "interval/decimal.h"
#include "local/box_settings.h"
#include "model/model.h"

#include <stdlib.h>

cli_exit cli_require_program(const cli_call *call)
{
    if (call->separator > 0 && call->separator < call->operand_count)
        return CLI_DONE;
    return cli_usage_error(call, "%s needs its variables, then -- and a program, as in '%s %s %s'", call->command->name,
                           call->program->name, call->command->name, call->command->example);
}

/* Of the doubles on either side of a bound, the one that prints as the user wrote it. */
static double as_written(double inward, double outward)
{
    if (!isfinite(inward))
        return outward;
    return strlen(tmgo_decimal_round_trip(outward).text) < strlen(tmgo_decimal_round_trip(inward).text) ? outward
                                                                                                        : inward;
}

static cli_exit read_bounds(cli_box *box, const cli_call *call, int i)
{
    const tmgo_variable *variable = &box->model->variables[i];
    box->names[i] = variable->name;
    if (!isfinite(variable->outward.lo) || !isfinite(variable->outward.hi))
        return cli_usage_error(call, "%s needs finite bounds: the search scales each variable to its range",
                               variable->name);
    bool holds_double = variable->inward.lo <= variable->inward.hi;
    box->lower[i] = as_written(holds_double ? variable->inward.lo : variable->outward.hi, variable->outward.lo);
    box->upper[i] = holds_double ? as_written(variable->inward.hi, variable->outward.hi) : box->lower[i];
    return CLI_DONE;
}

static int find_variable(const cli_box *box, const char *name, size_t length)
{
    for (int i = 0; i < box->size; i++)
        if (strlen(box->names[i]) == length && strncmp(box->names[i], name, length) == 0)
            return i;
    return -1;
}

static cli_exit read_named_start(cli_box *box, const cli_call *call, const char *text)
{
    for (text += strspn(text, ", "); *text; text += strspn(text, ", ")) {
        size_t name_length = strcspn(text, "=");
        int i = find_variable(box, text, name_length);
        if (!text[name_length] || i < 0)
            return cli_usage_error(call, "--start: '%.*s' is not a variable", (int)name_length, text);
        text += name_length + 1;
        size_t length = strcspn(text, ", ");
        if (cli_read_numbers(&box->start[i], 1, text, length) != 1)
            return cli_usage_error(call, "--start: '%.*s' is not a number", (int)length, text);
        text += length;
    }
    return CLI_DONE;
}

static cli_exit read_start(cli_box *box, const cli_call *call, const char *text)
{
    cli_exit outcome = CLI_DONE;
    if (strchr(text, '='))
        outcome = read_named_start(box, call, text);
    else if (cli_read_numbers(box->start, box->size, text, strlen(text)) != box->size)
        return cli_usage_error(call, "--start needs %d number%s, or pairs such as %s=1, with commas between", box->size,
                               box->size == 1 ? "" : "s", box->names[0]);
    for (int i = 0; i < box->size && outcome == CLI_DONE; i++)
        if (isnan(box->start[i]) || box->start[i] < box->lower[i] || box->start[i] > box->upper[i])
            outcome = cli_usage_error(call, "--start puts %s outside its range", box->names[i]);
    return outcome;
}

cli_exit cli_box_read(cli_box *box, const cli_call *call, tmgo_model *model)
{
    *box = (cli_box){.model = model};
    tmgo_error *error = NULL;
    tmgo_status status = TMGO_OK;
    if (!model)
        status =
            tmgo_model_read_expression(&box->model, "0", (const char *const *)call->operands, call->separator, &error);
    if (status != TMGO_OK)
        return cli_check(call, status, &error);
    size_t size = box->size = box->model->variable_count;
    box->names = cli_allocate(size, sizeof *box->names);
    box->lower = cli_allocate(3 * size, sizeof *box->lower);
    box->upper = box->lower + size;
    box->start = box->upper + size;
    cli_exit outcome = CLI_DONE;
    for (int i = 0; i < box->size && outcome == CLI_DONE; i++)
        outcome = read_bounds(box, call, i);
    tmgo_set_centre(box->start, box->size, box->lower, box->upper);
    for (const cli_value *value = call->values; value < call->values + call->value_count; value++)
        if (outcome == CLI_DONE && strcmp(value->option->name, "--start") == 0)
            outcome = read_start(box, call, value->text);
    return outcome;
}

void cli_box_clear(cli_box *box)
{
    tmgo_model_free(box->model);
    free(box->names);
    free(box->lower);
}
