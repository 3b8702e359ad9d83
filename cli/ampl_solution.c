/* A result as a .sol file. */
#include "cli/ampl.h"

#include "cli/bounds.h"
#include "interval/decimal.h"
#include "model/model.h"
#include "model/nl/header.h"

#include <inttypes.h>
#include <math.h>

/* Each hundred is a class. Those of "solved" and "infeasible" are claims, so whatever is not proved is a "limit". */
enum { SOLVED = 0, INFEASIBLE = 200, LIMIT_WITH_POINT = 400, LIMIT_WITHOUT_POINT = 470 };

enum { REAL_SUFFIX_OF_OBJECTIVE = 6, FEWEST_OPTIONS = 3 };

static bool has_point(const tmgo_result *result)
{
    return tmgo_result_point(result) || tmgo_result_point_box(result);
}

static int result_code(const tmgo_result *result)
{
    tmgo_outcome outcome = tmgo_result_outcome(result);
    if (outcome == TMGO_OPTIMAL || outcome == TMGO_INFEASIBLE)
        return outcome == TMGO_OPTIMAL ? SOLVED : INFEASIBLE;
    int cause = outcome == TMGO_LIMIT ? 0 : outcome == TMGO_INTERRUPTED ? 1 : 2;
    return (has_point(result) ? LIMIT_WITH_POINT : LIMIT_WITHOUT_POINT) + cause;
}

void cli_ampl_message(FILE *stream, const cli_call *call, const tmgo_model *model, const tmgo_result *result)
{
    tmgo_outcome outcome = tmgo_result_outcome(result);
    const char *reason = outcome == TMGO_INFEASIBLE ? "proved to have no feasible point" : tmgo_result_reason(result);
    fprintf(stream, "tmgo %s: %s%s%s\n", PACKAGE_VERSION, tmgo_outcome_name(outcome), reason ? "; " : "",
            reason ? reason : "");
    cli_bounds bounds = cli_format_bounds(call, tmgo_result_lower(result), tmgo_result_upper(result));
    if (outcome != TMGO_INFEASIBLE)
        fprintf(stream, "the global %s is proved to lie in [%s, %s]\n", model->maximize ? "maximum" : "minimum",
                bounds.lower.text, bounds.upper.text);
    if (cli_number(call, "--eq-tol", 0) > 0)
        fprintf(stream, "equalities are relaxed to |h| <= %s\n", cli_text(call, "--eq-tol", NULL));
    if (has_point(result) && !tmgo_result_point(result))
        fputs("the point is the centre of a small box proved to hold a feasible point\n", stream);
    fprintf(stream, "%" PRIu64 " boxes\n", tmgo_result_boxes(result));
}

/* Readers want at least three options, and are told of the tolerance by a count that is two too high. */
static void print_counts(FILE *stream, const tmgo_nl_header *header, int variables, int values)
{
    int count = header->option_count > FEWEST_OPTIONS ? header->option_count : FEWEST_OPTIONS;
    fprintf(stream, "\nOptions\n%d\n", count + (header->has_bound_tolerance ? 2 : 0));
    for (int i = 0; i < count; i++)
        fprintf(stream, "%d\n", header->options[i]);
    fprintf(stream, "%d\n0\n%d\n%d\n", header->constraint_count, variables, values);
    if (header->has_bound_tolerance)
        fprintf(stream, "%s\n", tmgo_decimal_round_trip(header->bound_tolerance).text);
}

void cli_ampl_solution(FILE *stream, const cli_call *call, const tmgo_model *model, const tmgo_result *result)
{
    const double *point = tmgo_result_point(result);
    const tmgo_interval *box = tmgo_result_point_box(result);
    int values = has_point(result) ? model->variable_count : 0;
    cli_ampl_message(stream, call, model, result);
    print_counts(stream, model->nl, model->variable_count, values);
    for (int i = 0; i < values; i++)
        fprintf(stream, "%s\n", tmgo_decimal_round_trip(point ? point[i] : tmgo_interval_mid(box[i])).text);
    fprintf(stream, "objno 0 %d\n", result_code(result));
    double bound = model->maximize ? tmgo_result_upper(result) : tmgo_result_lower(result);
    if (isfinite(bound) && model->nl->has_objective)
        fprintf(stream, "suffix %d 1 %zu 0 0\nbestbound\n0 %s\n", REAL_SUFFIX_OF_OBJECTIVE, sizeof "bestbound",
                tmgo_decimal_round_trip(bound).text);
}
