#include "cli/input.h"

#include "cli/message.h"
#include "cli/team.h"

#include <string.h>

static cli_exit refuse_operands(const cli_call *call)
{
    bool takes_formula = cli_find_option(call, "--expression") != NULL;
    if (call->operand_count == 0)
        return cli_usage_error(call, "%s needs a file%s", call->command->name,
                               takes_formula ? ", or a formula after -e" : "");
    const char *extra = call->operands[1];
    return cli_usage_error(call, "%s takes one file, so '%s' is not expected%s", call->command->name, extra,
                           takes_formula && strchr(extra, '=') ? "; a formula needs -e before it" : "");
}

cli_exit cli_read_model(const cli_call *call, tmgo_model **model)
{
    const char *formula = cli_text(call, "--expression", NULL);
    tmgo_error *error = NULL;
    tmgo_status status = TMGO_OK;
    *model = NULL;
    if (formula)
        status = tmgo_model_read_expression(model, formula, (const char *const *)call->operands, call->operand_count,
                                            &error);
    else if (call->operand_count != 1)
        return refuse_operands(call);
    else
        status = tmgo_team_read_model(cli_team(call), model, call->operands[0], &error);
    /* A file that cannot be read is bad input, whichever call of the system said so. */
    return cli_check(call, status == TMGO_SYSTEM ? TMGO_BAD_INPUT : status, &error);
}
