#include "cli/minimizers.h"

#include "base/clock.h"
#include "cli/message.h"
#include "cli/program.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "cli/text.h"
#include "go/result.h"

enum { MOST_PRINTED_REGIONS = 20 };

static const double DEFAULT_X_TOL = 1e-6;

const cli_option_group cli_minimizer_options = {
    "Where the optimum is",
    (const cli_option[]){
        {"--minimizers", CLI_FLAG, .help = "give regions that together hold every global minimizer"},
        {"--x-tol", CLI_NUMBER, "W", .help = "narrow each region to this width (default 1e-6); implies --minimizers"},
        {"--digits", CLI_INTEGER, "N", .least = 1, .most = TMGO_MOST_DIGITS,
         .help = "refine the regions and the optimum to N proved digits; implies --minimizers"},
        {0},
    },
};

static int monitor(const tmgo_result *so_far, void *context)
{
    (void)so_far;
    if (cli_progress_due(context))
        cli_progress_show(context, "locating the minimizers");
    return cli_interrupted();
}

cli_exit cli_locate(const cli_call *call, tmgo_minimizers **minimizers, const tmgo_model *model, tmgo_result *result,
                    tmgo_options *options)
{
    bool wanted = cli_given(call, "--minimizers") || cli_given(call, "--x-tol") || cli_given(call, "--digits");
    if (!wanted || call->program->silent)
        return CLI_DONE;
    double start = tmgo_now();
    cli_progress progress = cli_progress_start(call);
    tmgo_error *error = NULL;
    tmgo_options_set_monitor(options, monitor, &progress);
    tmgo_status status =
        tmgo_locate(minimizers, model, result, cli_number(call, "--x-tol", DEFAULT_X_TOL), options, &error);
    tmgo_options_set_monitor(options, NULL, NULL);
    if (status == TMGO_OK && cli_given(call, "--digits"))
        status = tmgo_minimizers_refine(*minimizers, cli_integer(call, "--digits", 0), &error);
    cli_progress_clear(&progress);
    if (*minimizers)
        result->counts.boxes += tmgo_minimizers_boxes(*minimizers);
    result->seconds += tmgo_now() - start;
    return cli_check(call, status, &error);
}

static bool is_refined(const tmgo_minimizers *minimizers)
{
    return tmgo_minimizers_optimum(minimizers).lower != NULL;
}

/* Why the optimum is short of its digits, or NULL. */
static const char *shortfall(const cli_call *call, const tmgo_minimizers *minimizers)
{
    if (tmgo_minimizers_optimum(minimizers).proved == cli_integer(call, "--digits", 0))
        return NULL;
    for (int region = 0; region < tmgo_minimizers_count(minimizers); region++)
        if (tmgo_minimizers_reason(minimizers, region))
            return tmgo_minimizers_reason(minimizers, region);
    return "the regions do not narrow the bounds that far";
}

static void set_refined_box(json_t *json, const tmgo_model *model, const tmgo_minimizers *minimizers, int region)
{
    json_t *box = json_object();
    int least = tmgo_minimizers_optimum(minimizers).proved;
    for (int variable = 0; variable < tmgo_model_variable_count(model); variable++) {
        tmgo_digits side = tmgo_minimizers_coordinate(minimizers, region, variable);
        cli_json_set(box, tmgo_model_variable_name(model, variable), json_pack("[ss]", side.lower, side.upper));
        least = variable == 0 || side.proved < least ? side.proved : least;
    }
    cli_json_set(json, "box", box);
    cli_json_set(json, "digits", json_integer(least));
}

static json_t *region_json(const tmgo_model *model, const tmgo_minimizers *minimizers, int region)
{
    json_t *json = json_object();
    if (is_refined(minimizers))
        set_refined_box(json, model, minimizers, region);
    else
        cli_json_set(json, "box", cli_json_box(model, tmgo_minimizers_box(minimizers, region)));
    cli_json_set(json, "unique", json_boolean(tmgo_minimizers_is_unique(minimizers, region)));
    cli_json_set(json, "kind", json_string(tmgo_region_kind_name(tmgo_minimizers_kind(minimizers, region))));
    if (tmgo_minimizers_reason(minimizers, region))
        cli_json_set(json, "reason", json_string(tmgo_minimizers_reason(minimizers, region)));
    return json;
}

void cli_minimizers_json(json_t *json, const cli_call *call, const tmgo_model *model, const tmgo_minimizers *minimizers)
{
    json_t *regions = json_array();
    for (int region = 0; region < tmgo_minimizers_count(minimizers); region++)
        cli_json_append(regions, region_json(model, minimizers, region));
    cli_json_set(json, "minimizers", regions);
    if (!is_refined(minimizers))
        return;
    tmgo_digits optimum = tmgo_minimizers_optimum(minimizers);
    cli_json_set(json, "lower", json_string(optimum.lower));
    cli_json_set(json, "upper", json_string(optimum.upper));
    cli_json_set(json, "digits", json_integer(optimum.proved));
    if (shortfall(call, minimizers))
        cli_json_set(json, "digits_reason", json_string(shortfall(call, minimizers)));
}

static const char *noun(const tmgo_model *model)
{
    return tmgo_model_is_maximized(model) ? "maximizer" : "minimizer";
}

cli_verdict cli_region_verdict(const tmgo_model *model, const tmgo_minimizers *minimizers, int region)
{
    static const char *const kinds[] = {"not proved unique", "seems to hold a continuum", "still wide"};
    const char *reason = tmgo_minimizers_reason(minimizers, region);
    cli_verdict verdict;
    if (tmgo_minimizers_is_unique(minimizers, region))
        snprintf(verdict.text, sizeof verdict.text, "unique: holds exactly one local %s%s%s", noun(model),
                 reason ? "; " : "", reason ? reason : "");
    else
        snprintf(verdict.text, sizeof verdict.text, "%s: %s", kinds[tmgo_minimizers_kind(minimizers, region)], reason);
    return verdict;
}

static void print_digits(const cli_call *call, const tmgo_minimizers *minimizers)
{
    tmgo_digits optimum = tmgo_minimizers_optimum(minimizers);
    if (optimum.proved == 0)
        cli_print_row(call, "digits", "none proved: %s", shortfall(call, minimizers));
    else if (shortfall(call, minimizers))
        cli_print_row(call, "digits", "only %d proved: %s", optimum.proved, shortfall(call, minimizers));
    else
        cli_print_row(call, "digits", "%d proved", optimum.proved);
    cli_print_row(call, "at least", "%s", optimum.lower);
    cli_print_row(call, "at most", "%s", optimum.upper);
}

static void print_region(const cli_call *call, const tmgo_model *model, const tmgo_minimizers *minimizers, int region)
{
    char label[32];
    snprintf(label, sizeof label, "region %d", region + 1);
    cli_print_row(call, label, "%s", cli_region_verdict(model, minimizers, region).text);
    if (!is_refined(minimizers)) {
        cli_print_box(call, "", model, tmgo_minimizers_box(minimizers, region));
        return;
    }
    for (int variable = 0; variable < tmgo_model_variable_count(model); variable++) {
        tmgo_digits side = tmgo_minimizers_coordinate(minimizers, region, variable);
        cli_print_row(call, "", "%s in [%s, %s]", tmgo_model_variable_name(model, variable), side.lower, side.upper);
    }
}

void cli_print_minimizers(const cli_call *call, const tmgo_model *model, const tmgo_minimizers *minimizers)
{
    int count = tmgo_minimizers_count(minimizers);
    if (count == 0)
        return;
    fputc('\n', call->out);
    if (is_refined(minimizers))
        print_digits(call, minimizers);
    cli_print_row(call, "regions", "%d, which %s every global %s", count, count == 1 ? "holds" : "together hold",
                  noun(model));
    for (int region = 0; region < count && region < MOST_PRINTED_REGIONS; region++)
        print_region(call, model, minimizers, region);
    if (count > MOST_PRINTED_REGIONS)
        cli_print_row(call, "", "and %d more regions; --json lists them all", count - MOST_PRINTED_REGIONS);
}
