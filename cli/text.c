#include "cli/text.h"

#include "cli/bounds.h"
#include "interval/decimal.h"

#include <math.h>
#include <stdarg.h>

void cli_print_row(const cli_call *call, const char *label, const char *format, ...)
{
    fprintf(call->out, "%-10s ", label);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(call->out, format, arguments);
    va_end(arguments);
    fputc('\n', call->out);
}

void cli_print_point(const cli_call *call, const char *label, const tmgo_model *model, const double *point)
{
    for (int variable = 0; variable < tmgo_model_variable_count(model); variable++)
        cli_print_row(call, variable ? "" : label, "%s = %s", tmgo_model_variable_name(model, variable),
                      tmgo_decimal_round_trip(point[variable]).text);
}

void cli_print_box(const cli_call *call, const char *label, const tmgo_model *model, const tmgo_interval *box)
{
    for (int variable = 0; variable < tmgo_model_variable_count(model); variable++)
        cli_print_row(call, variable ? "" : label, "%s in [%s, %s]", tmgo_model_variable_name(model, variable),
                      tmgo_decimal_down(box[variable].lo, CLI_DIGITS).text,
                      tmgo_decimal_up(box[variable].hi, CLI_DIGITS).text);
}

void cli_print_bounds(const cli_call *call, const char *label, double lower, double upper)
{
    cli_bounds bounds = cli_format_bounds(call, lower, upper);
    cli_print_row(call, label, "[%s, %s]", bounds.lower.text, bounds.upper.text);
    if (isfinite(upper - lower))
        cli_print_row(call, "gap", "%.2g", upper - lower);
}
