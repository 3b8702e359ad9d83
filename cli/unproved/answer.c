#include "cli/unproved/answer.h"

#include "base/clock.h"
#include "cli/text.h"
#include "interval/decimal.h"

static const char *status_of(const cli_objective *objective, const cli_answer *answer)
{
    if (answer->outcome == TMGO_BLACKBOX_STOPPED && (objective->journal.failure || objective->pool->cannot_run))
        return "aborted";
    if (answer->outcome == TMGO_BLACKBOX_STOPPED)
        return tmgo_now() >= objective->pool->deadline ? "limit" : "interrupted";
    if (answer->outcome == TMGO_BLACKBOX_STALLED)
        return "stalled";
    if (answer->infeasible)
        return "violated";
    return answer->outcome == TMGO_BLACKBOX_BUDGET ? "budget" : "settled";
}

static json_t *json_numbers(const double *numbers, int count)
{
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        cli_json_append(array, cli_json_exact(numbers[i]));
    return array;
}

static void print_json(const cli_objective *objective, const cli_answer *answer)
{
    json_t *json = json_object();
    cli_json_set(json, "verified", json_false());
    cli_json_set(json, "status", json_string(status_of(objective, answer)));
    cli_json_set(json, "value", answer->point ? cli_json_exact(answer->value) : json_null());
    cli_json_set(json, "point", cli_json_point(objective->box->model, answer->point));
    if (answer->outputs) {
        cli_json_set(json, "responses", json_numbers(answer->outputs, answer->responses));
        cli_json_set(json, "constraints", json_numbers(answer->outputs + answer->responses, answer->constraints));
        cli_json_set(json, "feasible", json_boolean(!answer->infeasible));
    }
    cli_json_set(json, "evaluations", json_integer(objective->evaluations));
    cli_json_set(json, "failures", json_integer(objective->failures));
    cli_json_set(json, "replayed", json_integer(objective->replayed));
    cli_json_set(json, "seconds", cli_json_seconds(tmgo_now() - objective->pool->began));
    cli_json_print(objective->pool->call, json);
}

static void print_text(const cli_objective *objective, const cli_answer *answer)
{
    const cli_call *call = objective->pool->call;
    cli_print_row(call, "status", "%s", status_of(objective, answer));
    cli_print_row(call, "verified", "no: nothing is proved, and a better point may exist");
    if (answer->point) {
        cli_print_row(call, "value", "%s%s", tmgo_decimal_round_trip(answer->value).text,
                      answer->infeasible ? ", at a point that misses the constraints" : "");
        cli_print_point(call, "point", objective->box->model, answer->point);
    }
    for (int i = 0; answer->outputs && i < answer->constraints; i++)
        cli_print_row(call, i ? "" : "margins", "%.6g", answer->outputs[answer->responses + i]);
    cli_print_row(call, "runs", "%ld in %.3g s", objective->evaluations, tmgo_now() - objective->pool->began);
    if (objective->replayed > 0)
        cli_print_row(call, "", "%ld of them read from the journal", objective->replayed);
    if (objective->failures > 0)
        cli_print_row(call, "", "%ld of them failed%s%s", objective->failures, objective->failure ? "; at one, " : "",
                      objective->failure ? objective->failure->cause : "");
}

cli_exit cli_print_answer(const cli_objective *objective, const cli_answer *answer, cli_exit trouble)
{
    if (trouble == CLI_DONE || answer->point)
        (cli_given(objective->pool->call, "--json") ? print_json : print_text)(objective, answer);
    if (trouble != CLI_DONE)
        return trouble;
    bool finished = answer->outcome == TMGO_BLACKBOX_SETTLED || answer->outcome == TMGO_BLACKBOX_BUDGET;
    return finished && !answer->infeasible ? CLI_DONE : CLI_UNPROVED;
}
