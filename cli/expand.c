#include "cli/bounds.h"
#include "cli/commands.h"
#include "cli/groups.h"
#include "cli/input.h"
#include "cli/json.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/text.h"
#include "interval/decimal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <tmgo/expand.h>

enum { DEFAULT_ORDER = 5 };

static size_t term_count(const tmgo_tm *expansion)
{
    return tmgo_tm_space_terms(tmgo_tm_get_space(expansion));
}

/* A coefficient's decimal is not quite its double. Each monomial is at most 1 on the unit box, so widening the
 * remainder by those differences makes the printed model true whether its decimals are read exactly or rounded. */
static tmgo_interval printed_remainder(const tmgo_tm *expansion)
{
    tmgo_interval slack = {0, 0};
    for (size_t term = 0; term < term_count(expansion); term++) {
        double coefficient = tmgo_tm_term(NULL, expansion, term);
        if (coefficient == 0)
            continue;
        tmgo_decimal decimal = tmgo_decimal_round_trip(coefficient);
        tmgo_interval printed = {-INFINITY, INFINITY};
        tmgo_decimal_read(&printed, NULL, decimal.text, strlen(decimal.text));
        double difference = tmgo_interval_width(printed);
        slack = tmgo_interval_add(slack, (tmgo_interval){-difference, difference});
    }
    return tmgo_interval_add(tmgo_tm_remainder(expansion), slack);
}

static json_t *variables_json(const tmgo_model *model, const tmgo_tm *expansion)
{
    json_t *variables = json_array();
    for (int variable = 0; variable < tmgo_model_variable_count(model); variable++)
        cli_json_append(variables,
                        json_pack("{so ss ss}", "name", cli_json_text(tmgo_model_variable_name(model, variable)),
                                  "centre", cli_every_digit(tmgo_tm_centre(expansion)[variable]).text, "radius",
                                  cli_every_digit(tmgo_tm_radius(expansion)[variable]).text));
    return variables;
}

static json_t *terms_json(const tmgo_model *model, const tmgo_tm *expansion, int *exponents)
{
    json_t *terms = json_array();
    for (size_t term = 0; term < term_count(expansion); term++) {
        double coefficient = tmgo_tm_term(exponents, expansion, term);
        if (coefficient == 0)
            continue;
        json_t *powers = json_array();
        for (int variable = 0; variable < tmgo_model_variable_count(model); variable++)
            cli_json_append(powers, json_integer(exponents[variable]));
        cli_json_append(terms, json_pack("{so so}", "exponents", powers, "coefficient", cli_json_exact(coefficient)));
    }
    return terms;
}

static void print_json(const cli_call *call, const tmgo_model *model, const tmgo_tm *expansion, int *exponents)
{
    json_t *json = json_object();
    cli_json_set(json, "order", json_integer(tmgo_tm_space_order(tmgo_tm_get_space(expansion))));
    cli_json_set(json, "variables", variables_json(model, expansion));
    cli_json_set(json, "terms", terms_json(model, expansion, exponents));
    cli_json_set(json, "remainder", cli_json_interval(printed_remainder(expansion)));
    cli_json_set(json, "range", cli_json_interval(tmgo_tm_bound(expansion)));
    cli_json_set(json, "defined", json_boolean(tmgo_tm_is_defined(expansion)));
    cli_json_print(call, json);
}

static void print_term(const cli_call *call, double coefficient, const int *exponents, int variables)
{
    fprintf(call->out, "%26s", tmgo_decimal_round_trip(coefficient).text);
    for (int variable = 0; variable < variables; variable++) {
        if (exponents[variable] > 0)
            fprintf(call->out, " t%d", variable + 1);
        if (exponents[variable] > 1)
            fprintf(call->out, "^%d", exponents[variable]);
    }
    fputc('\n', call->out);
}

static void print_text(const cli_call *call, const tmgo_model *model, const tmgo_tm *expansion, int *exponents)
{
    int variables = tmgo_model_variable_count(model);
    cli_print_row(call, "order", "%d, with each t in [-1, 1]", tmgo_tm_space_order(tmgo_tm_get_space(expansion)));
    for (int variable = 0; variable < variables; variable++)
        cli_print_row(call, variable ? "" : "variables", "%s = %s + %s t%d", tmgo_model_variable_name(model, variable),
                      cli_every_digit(tmgo_tm_centre(expansion)[variable]).text,
                      cli_every_digit(tmgo_tm_radius(expansion)[variable]).text, variable + 1);
    fputs("terms\n", call->out);
    for (size_t term = 0; term < term_count(expansion); term++) {
        double coefficient = tmgo_tm_term(exponents, expansion, term);
        if (coefficient != 0 || term == 0)
            print_term(call, coefficient, exponents, variables);
    }
    char text[TMGO_INTERVAL_TEXT_SIZE];
    cli_print_row(call, "remainder", "%s", tmgo_interval_format(text, printed_remainder(expansion), CLI_DIGITS));
    cli_print_row(call, "range", "%s", tmgo_interval_format(text, tmgo_tm_bound(expansion), CLI_DIGITS));
    if (!tmgo_tm_is_defined(expansion))
        cli_print_row(call, "domain", "not proved to be the whole box; the model holds where the objective is defined");
}

static cli_exit expand(const cli_call *call, const tmgo_model *model)
{
    int variables = tmgo_model_variable_count(model);
    tmgo_tm_space *space = NULL;
    tmgo_tm *expansion = NULL;
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_tm_space_new(&space, variables, cli_integer(call, "--order", DEFAULT_ORDER), &error);
    if (status == TMGO_OK)
        status = tmgo_model_expand(&expansion, model, space, &error);
    if (status == TMGO_OK) {
        int *exponents = cli_allocate((size_t)variables, sizeof *exponents);
        (cli_given(call, "--json") ? print_json : print_text)(call, model, expansion, exponents);
        free(exponents);
    }
    tmgo_tm_free(expansion);
    tmgo_tm_space_free(space);
    return cli_check(call, status, &error);
}

static cli_exit run(cli_call *call)
{
    tmgo_model *model = NULL;
    cli_exit outcome = cli_read_model(call, &model);
    if (outcome == CLI_DONE)
        outcome = expand(call, model);
    tmgo_model_free(model);
    return outcome;
}

static const cli_option options[] = {
    {"--order", CLI_INTEGER, "N", .least = 0, .most = 255, .help = "order of the polynomial (default 5)"},
    {0},
};

static const cli_option_group group = {"Method", options};

const cli_command cli_expand_command = {
    .name = "expand",
    .operands = CLI_MODEL_OPERANDS,
    .summary = "print the objective's Taylor model on the box",
    .description = "Prints a polynomial and a remainder whose sum holds the objective at every point of the box. The "
                   "polynomial is in variables scaled to [-1, 1]. The box must be bounded; constraints play no part.",
    .example = "-e 'exp(x)*cos(y)' x=-0.5:0.5 y=0:1 --order 3",
    .groups = (const cli_option_group *const[]){&cli_model_options, &group, NULL},
    .run = run,
};
