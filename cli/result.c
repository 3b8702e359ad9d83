#include "cli/result.h"

#include "cli/ranks.h"
#include "cli/text.h"

#include <inttypes.h>

/* The decimal as typed, or NULL where equalities are exact. */
static const char *equality_tolerance(const cli_call *call)
{
    return cli_number(call, "--eq-tol", 0) > 0 ? cli_text(call, "--eq-tol", NULL) : NULL;
}

static json_t *bounders_json(const tmgo_result *result)
{
    json_t *bounders = json_object();
    for (int bounder = 0; tmgo_bounder_name(bounder); bounder++) {
        if (tmgo_result_bounder_tried(result, bounder) == 0)
            continue;
        json_t *row = json_object();
        cli_json_set(row, "tried", cli_json_count(tmgo_result_bounder_tried(result, bounder)));
        cli_json_set(row, "removed", cli_json_count(tmgo_result_bounder_removed(result, bounder)));
        cli_json_set(row, "shrunk", cli_json_count(tmgo_result_bounder_shrunk(result, bounder)));
        cli_json_set(row, "cost", json_real(tmgo_result_bounder_cost(result, bounder)));
        cli_json_set(bounders, tmgo_bounder_name(bounder), row);
    }
    return bounders;
}

json_t *cli_result_json(const cli_call *call, const tmgo_model *model, const tmgo_result *result)
{
    json_t *json = json_object();
    cli_json_set(json, "status", json_string(tmgo_outcome_name(tmgo_result_outcome(result))));
    if (tmgo_result_reason(result))
        cli_json_set(json, "reason", cli_json_text(tmgo_result_reason(result)));
    cli_json_set_bounds(json, call, tmgo_result_lower(result), tmgo_result_upper(result));
    cli_json_set(json, "point", cli_json_point(model, tmgo_result_point(result)));
    cli_json_set(json, "point_box", cli_json_box(model, tmgo_result_point_box(result)));
    if (equality_tolerance(call))
        cli_json_set(json, "eq_tol", json_string(equality_tolerance(call)));
    cli_json_set(json, "boxes", cli_json_count(tmgo_result_boxes(result)));
    cli_json_set(json, "waiting", cli_json_count(tmgo_result_waiting(result)));
    cli_json_set(json, "seconds", cli_json_seconds(tmgo_result_seconds(result)));
    cli_json_set(json, "kernel", cli_json_text(tmgo_result_kernel(result)));
    cli_json_set(json, "bounders", bounders_json(result));
    cli_json_set_ranks(json, result);
    return json;
}

void cli_print_result(const cli_call *call, const tmgo_model *model, const tmgo_result *result, const char *optimum)
{
    tmgo_outcome outcome = tmgo_result_outcome(result);
    const char *reason = outcome == TMGO_INFEASIBLE ? "proved to have no feasible point" : tmgo_result_reason(result);
    cli_print_row(call, "status", "%s%s%s", tmgo_outcome_name(outcome), reason ? ": " : "", reason ? reason : "");
    if (outcome != TMGO_INFEASIBLE)
        cli_print_bounds(call, optimum, tmgo_result_lower(result), tmgo_result_upper(result));
    if (equality_tolerance(call))
        cli_print_row(call, "equalities", "relaxed to |h| <= %s", equality_tolerance(call));
    if (tmgo_result_point(result))
        cli_print_point(call, "point", model, tmgo_result_point(result));
    else if (tmgo_result_point_box(result))
        cli_print_box(call, "point in", model, tmgo_result_point_box(result));
    else if (outcome != TMGO_INFEASIBLE)
        cli_print_row(call, "point", "none proved feasible");
    cli_print_row(call, "boxes", "%" PRIu64 " in %.3f s on the %s kernel", tmgo_result_boxes(result),
                  tmgo_result_seconds(result), tmgo_result_kernel(result));
    cli_print_ranks(call, result);
}

void cli_print_bounders(const cli_call *call, const tmgo_result *result)
{
    double total = 0;
    for (int bounder = 0; tmgo_bounder_name(bounder); bounder++)
        total += tmgo_result_bounder_cost(result, bounder);
    bool headed = false;
    for (int bounder = 0; tmgo_bounder_name(bounder); bounder++) {
        if (tmgo_result_bounder_tried(result, bounder) == 0)
            continue;
        if (!headed)
            fprintf(call->out, "\n%-12s %12s %12s %12s %7s\n", "bounder", "tried", "removed", "shrunk", "cost");
        headed = true;
        fprintf(call->out, "%-12s %12" PRIu64 " %12" PRIu64 " %12" PRIu64 " %6.0f%%\n", tmgo_bounder_name(bounder),
                tmgo_result_bounder_tried(result, bounder), tmgo_result_bounder_removed(result, bounder),
                tmgo_result_bounder_shrunk(result, bounder),
                total > 0 ? 100 * tmgo_result_bounder_cost(result, bounder) / total : 0.0);
    }
}
