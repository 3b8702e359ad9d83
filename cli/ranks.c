#include "cli/ranks.h"

#include "cli/text.h"
#include "go/result.h"

#include <inttypes.h>
#include <math.h>

static json_t *whole_number(double value)
{
    return cli_json_count((uint64_t)round(value));
}

static json_t *spread_json(tmgo_spread spread, int count, json_t *(*number)(double))
{
    json_t *json = json_object();
    cli_json_set(json, "min", number(spread.least));
    cli_json_set(json, "mean", number(spread.sum / count));
    cli_json_set(json, "max", number(spread.most));
    return json;
}

void cli_json_set_ranks(json_t *object, const tmgo_result *result)
{
    const tmgo_ranks *ranks = &result->ranks;
    if (result->earlier_boxes > 0)
        cli_json_set(object, "resumed_boxes", cli_json_count(result->earlier_boxes));
    if (ranks->count < 2)
        return;
    json_t *json = json_object();
    cli_json_set(json, "count", cli_json_count((uint64_t)ranks->count));
    cli_json_set(json, "meetings", cli_json_count(ranks->meetings));
    cli_json_set(json, "boxes", spread_json(ranks->boxes, ranks->count, whole_number));
    cli_json_set(json, "idle_seconds", spread_json(ranks->idle_seconds, ranks->count, cli_json_seconds));
    cli_json_set(json, "meeting_seconds", spread_json(ranks->meeting_seconds, ranks->count, cli_json_seconds));
    cli_json_set(object, "ranks", json);
}

static void print_spread(const cli_call *call, const char *label, tmgo_spread spread, int count, int decimals,
                         const char *unit)
{
    cli_print_row(call, label, "%.*f to %.*f%s each, mean %.*f", decimals, spread.least, decimals, spread.most, unit,
                  decimals, spread.sum / count);
}

void cli_print_ranks(const cli_call *call, const tmgo_result *result)
{
    const tmgo_ranks *ranks = &result->ranks;
    if (result->earlier_boxes > 0)
        cli_print_row(call, "resumed", "after %" PRIu64 " of those boxes", result->earlier_boxes);
    if (ranks->count < 2)
        return;
    cli_print_row(call, "ranks", "%d, with %" PRIu64 " meeting%s", ranks->count, ranks->meetings,
                  ranks->meetings == 1 ? "" : "s");
    print_spread(call, "  boxes", ranks->boxes, ranks->count, 0, "");
    print_spread(call, "  idle", ranks->idle_seconds, ranks->count, 3, " s");
    print_spread(call, "  meeting", ranks->meeting_seconds, ranks->count, 3, " s");
}
