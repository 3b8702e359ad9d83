#include "cli/stability_result.h"

#include "beam/stability.h"
#include "cli/beam.h"
#include "cli/json.h"
#include "cli/text.h"
#include "interval/decimal.h"

#include <math.h>

/* A shell that was never searched follows an interrupted one. */
static tmgo_outcome outcome_of(const tmgo_shell *shell)
{
    if (shell->outcome == TMGO_INFEASIBLE)
        return TMGO_STALLED;
    return shell->outcome == TMGO_RUNNING ? TMGO_INTERRUPTED : shell->outcome;
}

tmgo_outcome cli_stability_outcome(const tmgo_stability *stability)
{
    tmgo_outcome outcome = TMGO_OPTIMAL;
    for (int k = 0; k < stability->shell_count; k++)
        if (outcome_of(&stability->shells[k]) != TMGO_OPTIMAL)
            outcome = outcome_of(&stability->shells[k]);
    return outcome;
}

/* A count that is too large for an integer is cut down, which keeps it true. */
static json_t *turns_json(double turns)
{
    return isinf(turns) ? json_string("inf") : json_integer((json_int_t)fmin(turns, 9e18));
}

static json_t *worst_point_json(const tmgo_stability *stability, const tmgo_shell *shell)
{
    double x[TMGO_MAX_DIMENSION];
    if (!shell->has_worst || isnan(tmgo_shell_sample(x, stability, shell, shell->worst)))
        return json_null();
    json_t *point = json_array();
    for (int i = 0; i < stability->map->dimension; i++)
        cli_json_append(point, cli_json_exact(x[i]));
    return point;
}

static json_t *shell_json(const tmgo_stability *stability, const tmgo_shell *shell)
{
    json_t *json = json_object();
    cli_json_set(json, "inner", cli_json_exact(shell->inner));
    cli_json_set(json, "outer", cli_json_exact(shell->outer));
    cli_json_set(json, "defect", cli_json_upper(shell->defect.hi));
    if (shell != stability->shells)
        cli_json_set(json, "turns", turns_json(shell->turns));
    cli_json_set(json, "attained", cli_json_lower(shell->defect.lo));
    cli_json_set(json, "point", worst_point_json(stability, shell));
    cli_json_set(json, "status", json_string(tmgo_outcome_name(outcome_of(shell))));
    cli_json_set(json, "boxes", cli_json_count(shell->boxes));
    cli_json_set(json, "seconds", cli_json_seconds(shell->seconds));
    return json;
}

/* The region's sizes are short decimals, for which the proof holds as printed. */
static tmgo_decimal region_size(double size)
{
    return tmgo_decimal_nearest(size, 6);
}

static void print_json(const cli_call *call, const tmgo_stability *stability, double seconds)
{
    json_t *json = json_object(), *shells = json_array(), *box = json_array();
    for (int k = 1; k < stability->shell_count; k++)
        cli_json_append(shells, shell_json(stability, &stability->shells[k]));
    for (int i = 0; i < stability->map->dimension; i++)
        cli_json_append(
            box, json_pack("[ss]", region_size(stability->box[i].lo).text, region_size(stability->box[i].hi).text));
    cli_json_set(json, "status", json_string(tmgo_outcome_name(cli_stability_outcome(stability))));
    cli_json_set(json, "turns", turns_json(tmgo_stability_turns(stability, stability->shell_count - 1)));
    cli_json_set(json, "core", shell_json(stability, stability->shells));
    cli_json_set(json, "shells", shells);
    cli_json_set(json, "box", box);
    cli_json_set(json, "ball", isinf(stability->ball) ? json_null() : json_string(region_size(stability->ball).text));
    cli_set_map_summary(json, stability->map, stability->form);
    cli_json_set(json, "invariant", cli_json_series(stability->form, stability->invariant));
    cli_json_set(json, "seconds", cli_json_seconds(seconds));
    cli_json_print(call, json);
}

static void print_shell(const cli_call *call, const tmgo_shell *shell, bool is_core)
{
    char radii[80];
    snprintf(radii, sizeof radii, "[%s, %s]", tmgo_decimal_round_trip(shell->inner).text,
             tmgo_decimal_round_trip(shell->outer).text);
    fprintf(call->out, "%-22s %12llu %9.2f %13s %13s", radii, (unsigned long long)shell->boxes, shell->seconds,
            tmgo_decimal_up(shell->defect.hi, 4).text, is_core ? "core" : tmgo_decimal_down(shell->turns, 5).text);
    if (outcome_of(shell) != TMGO_OPTIMAL)
        fprintf(call->out, "  (%s)", tmgo_outcome_name(outcome_of(shell)));
    fputc('\n', call->out);
}

static void print_text(const cli_call *call, const tmgo_stability *stability)
{
    cli_print_map_summary(call, stability->map, stability->form);
    for (int i = 0; i < stability->map->dimension; i++)
        cli_print_row(call, i ? "" : "region", "|%s| <= %s", stability->map->names[i],
                      region_size(stability->box[i].hi).text);
    if (isfinite(stability->ball))
        cli_print_row(call, "", "and a norm of at most %s in Floquet coordinates", region_size(stability->ball).text);
    fprintf(call->out, "\n%-22s %12s %9s %13s %13s\n", "radii", "boxes", "seconds", "defect <=", "turns >=");
    for (int k = 0; k < stability->shell_count; k++)
        print_shell(call, &stability->shells[k], k == 0);

    double turns = tmgo_stability_turns(stability, stability->shell_count - 1);
    if (turns == 0) {
        fputs("\nNo turn is proved: one turn's growth of I may span each shell.\n", call->out);
        return;
    }
    fprintf(call->out, "\nA particle that starts in the region with I <= %s^2 keeps I <= %s^2 ",
            tmgo_decimal_round_trip(stability->shells[0].outer).text,
            tmgo_decimal_round_trip(stability->shells[stability->shell_count - 1].outer).text);
    if (isinf(turns))
        fputs("for ever.\n", call->out);
    else
        fprintf(call->out, "for at least %s turns.\n", tmgo_decimal_down(turns, 5).text);
}

void cli_print_stability(const cli_call *call, const tmgo_stability *stability, double seconds)
{
    if (cli_given(call, "--json"))
        print_json(call, stability, seconds);
    else
        print_text(call, stability);
}
