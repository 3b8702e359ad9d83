#include "cli/advice/advice.h"

#include "cli/advice/blame.h"
#include "cli/advice/formula.h"
#include "cli/memory.h"
#include "cli/text.h"
#include "go/result.h"
#include "interval/arithmetic.h"
#include "interval/decimal.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NAMED = 4, NAME_LENGTH = 48 };

/* A variable is still wide with this share of its range open, and counts as unbounded once it has gone this far. */
static const double WIDE_SHARE = 0.01, FAR = 1e100;

typedef struct adviser {
    const cli_call *call;
    const tmgo_model *model;
    const tmgo_result *result;
    const tmgo_interval *open_box;
    cli_advice *advice;
    cli_blame blame;
} adviser;

static const char *say(adviser *self, const char *label, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* A label that would repeat is left out. */
static const char *say(adviser *self, const char *label, const char *format, ...)
{
    cli_advice *advice = self->advice;
    int line = advice->line_count < CLI_MOST_ADVICE ? advice->line_count++ : CLI_MOST_ADVICE - 1;
    advice->lines[line].label = label;
    for (int k = 0; k < line; k++)
        if (strcmp(advice->lines[k].label, label) == 0)
            advice->lines[line].label = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(advice->lines[line].text, sizeof advice->lines[line].text, format, arguments);
    va_end(arguments);
    if (strcmp(label, "try") == 0)
        cli_json_append(json_object_get(advice->json, "try"), cli_json_text(advice->lines[line].text));
    return advice->lines[line].text;
}

static bool is_unbounded(const adviser *self, int i)
{
    return vi_mag(self->open_box[i]) > FAR && !vi_is_bounded(self->model->variables[i].outward);
}

static bool is_wide(const adviser *self, int i)
{
    tmgo_interval side = self->open_box[i], range = self->model->variables[i].outward;
    double scale = vi_is_bounded(range) ? range.hi - range.lo : fmax(1, vi_mig(side));
    return !is_unbounded(self, i) && side.hi - side.lo > fmax(WIDE_SHARE * scale, 0x1p-48 * vi_mag(side));
}

/* Returns the first such variable's name, or NULL. */
static const char *list_variables(adviser *self, const char *label, bool (*test)(const adviser *, int))
{
    json_t *sides = json_object();
    const char *first = NULL;
    char text[MOST_NAMED * (NAME_LENGTH + 48)] = "";
    int count = 0;
    for (int i = 0; i < self->model->variable_count; i++) {
        const char *name = self->model->variables[i].name;
        if (!test(self, i))
            continue;
        cli_json_set(sides, name, cli_json_interval(self->open_box[i]));
        first = first ? first : name;
        if (count++ < MOST_NAMED)
            snprintf(text + strlen(text), sizeof text - strlen(text), "%s%.*s in [%s, %s]", count > 1 ? ", " : "",
                     NAME_LENGTH, name, tmgo_decimal_nearest(self->open_box[i].lo, 4).text,
                     tmgo_decimal_nearest(self->open_box[i].hi, 4).text);
    }
    cli_json_set(self->advice->json, label, sides);
    if (count > MOST_NAMED)
        say(self, label, "%s, and %d more", text, count - MOST_NAMED);
    else if (count > 0)
        say(self, label, "%s", text);
    return first;
}

static const char *describe_constraint(adviser *self, const char *formula)
{
    static const char *const relations[] = {[TMGO_AT_MOST] = "<=", [TMGO_AT_LEAST] = ">=", [TMGO_EQUAL] = "="};
    tmgo_constraint constraint = self->model->constraints[self->blame.constraint];
    cli_json_set(self->advice->json, "constraint", json_integer(self->blame.constraint + 1));
    return say(self, "cause", "constraint %.*s, %s %s 0, is neither proved nor refuted where the bound is worst",
               NAME_LENGTH,
               constraint.name ? constraint.name : tmgo_decimal_round_trip(self->blame.constraint + 1).text, formula,
               relations[constraint.relation]);
}

static const char *describe_cause(adviser *self, const char *formula)
{
    tmgo_decimal width = tmgo_decimal_nearest(self->blame.width, 2);
    switch (self->blame.cause) {
    case CLI_UNDEFINED:
        return say(self, "cause", "%s is not proved to be defined where the bound is worst", formula);
    case CLI_UNBOUNDED:
        return say(self, "cause", "no finite bound is proved for the term %s", formula);
    case CLI_CONSTRAINT:
        return describe_constraint(self, formula);
    case CLI_UNCERTAIN:
        return say(self, "cause", "an interval constant makes the term %s uncertain by %s", formula, width.text);
    case CLI_ROUNDING:
        return say(self, "cause", "rounding makes the term %s uncertain by %s", formula, width.text);
    case CLI_JUMP:
        return say(self, "cause", "the term %s jumps where the bound is worst", formula);
    default:
        return say(self, "cause", "the term %s varies most where the bound is worst, by %s", formula, width.text);
    }
}

static void name_cause(adviser *self)
{
    static const char *const names[] = {
        [CLI_UNDEFINED] = "undefined", [CLI_UNBOUNDED] = "unbounded", [CLI_CONSTRAINT] = "constraint",
        [CLI_UNCERTAIN] = "uncertain", [CLI_ROUNDING] = "rounding",   [CLI_JUMP] = "jump",
        [CLI_WIDEST] = "widest"};
    if (self->blame.cause == CLI_NO_CAUSE)
        return;
    cli_formula formula = cli_formula_of(self->model, self->blame.node);
    cli_json_set(self->advice->json, "term", cli_json_text(formula.text));
    cli_json_set(self->advice->json, "cause", json_string(names[self->blame.cause]));
    cli_json_set(self->advice->json, "explanation", cli_json_text(describe_cause(self, formula.text)));
}

static void suggest_for_model(adviser *self)
{
    cli_cause cause = self->blame.cause;
    if (cause == CLI_UNDEFINED)
        say(self, "try", "bounds or a constraint that keep its argument away from the pole or the edge of its domain");
    bool blurred = self->blame.uncertain && self->result->outcome == TMGO_STALLED;
    if (cause == CLI_UNCERTAIN || blurred)
        say(self, "try", "a narrower range for the interval constant in it");
    if (cause == CLI_ROUNDING && self->blame.width > 1e-12 * vi_mig(self->result->minimum) + 1e-12)
        say(self, "try", "rewriting or scaling that term, so that large parts do not cancel");
    if (cause == CLI_JUMP)
        say(self, "try", "solving each side of the jump by itself");
    if (self->blame.repeats)
        say(self, "try", "a form of that term in which each variable appears fewer times");
    if (cause != CLI_CONSTRAINT)
        return;
    if (self->model->constraints[self->blame.constraint].relation == TMGO_EQUAL)
        say(self, "try", "%s, to relax the equalities, or using that one to remove a variable",
            cli_number(self->call, "--eq-tol", 0) > 0 ? "a larger --eq-tol" : "--eq-tol 1e-8");
    else if (self->result->outcome == TMGO_STALLED && !blurred)
        say(self, "try", "a little slack in that constraint, so that some point satisfies it strictly");
}

static void suggest_options(adviser *self, double gap)
{
    const cli_call *call = self->call;
    const char *reason = self->result->reason ? self->result->reason : "";
    if (cli_given(call, "--min-width") && self->result->outcome == TMGO_STALLED)
        say(self, "try", "a smaller --min-width, or none");
    if (cli_given(call, "--bounders") || cli_given(call, "--order"))
        say(self, "try", "leaving out %s, so that the solver may choose",
            cli_given(call, "--bounders") ? "--bounders" : "--order");
    if (self->result->outcome == TMGO_LIMIT && strstr(reason, "memory"))
        say(self, "try", "more memory, or a larger --memory-limit");
    else if (self->result->outcome != TMGO_STALLED && cli_given(call, "--checkpoint"))
        say(self, "try", "more time, going on with --resume %.200s", cli_text(call, "--checkpoint", NULL));
    else if (self->result->outcome != TMGO_STALLED)
        say(self, "try", "more time; with --checkpoint FILE, a later --resume FILE goes on from where it stops");
    if (self->blame.cause == CLI_NO_CAUSE && !(gap < INFINITY) && self->result->outcome == TMGO_STALLED)
        say(self, "try", "scaling the model, so that no part of it overflows or underflows a double");
    if (gap < 1e300)
        say(self, "try", "--abs-tol %s, if that gap will do", tmgo_decimal_up(1.05 * gap, 2).text);
}

cli_advice *cli_advise(const cli_call *call, const tmgo_model *model, const tmgo_result *result)
{
    if (result->outcome == TMGO_OPTIMAL || result->outcome == TMGO_INFEASIBLE)
        return NULL;
    tmgo_interval *whole = cli_allocate((size_t)model->variable_count, sizeof *whole);
    for (int i = 0; i < model->variable_count; i++)
        whole[i] = model->variables[i].outward;
    cli_impasse impasse = {.box = result->has_leftover ? result->worst_box : whole,
                           .has_point = result->has_point || result->has_point_box,
                           .has_bound = result->minimum.lo > -INFINITY,
                           .stalled = result->outcome == TMGO_STALLED,
                           .gap = result->minimum.hi - result->minimum.lo};
    /* A stalled search gives up with boxes waiting that are not to blame. */
    adviser self = {call,
                    model,
                    result,
                    result->has_leftover && !impasse.stalled ? result->open_box : impasse.box,
                    cli_allocate(1, sizeof *self.advice),
                    cli_find_blame(model, &impasse)};
    self.advice->json = json_object();
    const char *unbounded = list_variables(&self, "unbounded", is_unbounded);
    const char *wide = list_variables(&self, "wide", is_wide);
    name_cause(&self);
    cli_json_set(self.advice->json, "try", json_array());
    if (unbounded)
        say(&self, "try", "finite bounds for %.*s, and for any other variable that has none", NAME_LENGTH, unbounded);
    if (wide && !impasse.stalled)
        say(&self, "try", "narrower bounds for the wide variables, or fixing those that a symmetry leaves free");
    suggest_for_model(&self);
    suggest_options(&self, impasse.gap);
    free(whole);
    return self.advice;
}

void cli_advice_free(cli_advice *advice)
{
    if (advice)
        json_decref(advice->json);
    free(advice);
}

void cli_print_advice(const cli_call *call, const cli_advice *advice)
{
    fputc('\n', call->out);
    for (int k = 0; k < advice->line_count; k++)
        cli_print_row(call, advice->lines[k].label, "%s", advice->lines[k].text);
}
