#include "beam/normal_form.h"
#include "cli/beam.h"
#include "cli/commands.h"
#include "cli/json.h"
#include "cli/memory.h"
#include "cli/text.h"

#include <math.h>
#include <stdlib.h>

/* How much the text shows without --all-terms. */
enum { BRIEF_DEGREE = 3, BRIEF_TUNE_DEGREE = 2, BRIEF_DENOMINATORS = 12 };

static const double *present(const double *series)
{
    if (!series)
        cli_out_of_memory();
    return series;
}

static json_t *integers_json(const int *values, int count)
{
    json_t *list = json_array();
    for (int i = 0; i < count; i++)
        cli_json_append(list, json_integer(values[i]));
    return list;
}

static json_t *series_list_json(const tmgo_normal_form *form, const double *series, int count)
{
    json_t *list = json_array();
    for (int k = 0; k < count; k++)
        cli_json_append(list, cli_json_series(form, series + k * form->space.terms));
    return list;
}

static json_t *plane_json(const tmgo_normal_form *form, int k)
{
    const tmgo_plane *plane = &form->floquet.planes[k];
    json_t *shift = json_array();
    for (const tmgo_tune_term *term = form->tune_terms; term < form->tune_terms + form->tune_term_count; term++)
        if (term->plane == k)
            cli_json_append(shift,
                            json_pack("{so sf sf}", "exponents", integers_json(term->exponents, form->plane_count),
                                      "tune", term->tune, "growth", term->growth));
    return json_pack("{ss s[ff] so}", "kind", tmgo_plane_kind_name(plane->kind), "moduli", cabs(plane->eigenvalues[0]),
                     cabs(plane->eigenvalues[1]), "amplitude_terms", shift);
}

static void print_json(const cli_call *call, const tmgo_map *map, tmgo_normal_form *form)
{
    json_t *json = json_object(), *planes = json_array(), *denominators = json_array(), *resonances = json_array();
    cli_set_map_summary(json, map, form);
    for (int k = 0; k < form->plane_count; k++)
        cli_json_append(planes, plane_json(form, k));
    for (int i = 0; i < form->denominator_count; i++) {
        const tmgo_denominator *d = &form->denominators[i];
        cli_json_append(d->kept ? resonances : denominators,
                        json_pack("{so si si sf sb}", "multiples", integers_json(d->multiples, form->plane_count),
                                  "order", d->order, "degree", d->degree, "denominator", d->size, "driven", d->driven));
    }
    cli_json_set(json, "planes", planes);
    cli_json_set(json, "resonances", resonances);
    cli_json_set(json, "small_denominators", denominators);
    cli_json_set(json, "invariants",
                 series_list_json(form, present(tmgo_normal_form_given_invariants(form)), form->plane_count));
    if (cli_given(call, "--all-terms")) {
        cli_json_set(json, "to_normal",
                     series_list_json(form, present(tmgo_normal_form_given_to_normal(form)), map->dimension));
        cli_json_set(json, "from_normal",
                     series_list_json(form, present(tmgo_normal_form_normal_to_given(form)), map->dimension));
        cli_json_set(json, "normal_map", series_list_json(form, form->normal, map->dimension));
    }
    cli_json_print(call, json);
}

static void print_power(const cli_call *call, const char *name, int exponent)
{
    if (exponent > 0)
        fprintf(call->out, " %s", name);
    if (exponent > 1)
        fprintf(call->out, "^%d", exponent);
}

static void print_tune_shifts(const cli_call *call, const tmgo_normal_form *form, int highest)
{
    static const char *const names[TMGO_MAX_PLANES] = {"I1", "I2", "I3"};
    for (const tmgo_tune_term *term = form->tune_terms; term < form->tune_terms + form->tune_term_count; term++) {
        int degree = term->exponents[0] + term->exponents[1] + term->exponents[2];
        bool rotates = form->floquet.planes[term->plane].rotates;
        if (degree == 0)
            fprintf(call->out, rotates ? "\nQ%d with amplitude\n" : "\nln of plane %d's first modulus with amplitude\n",
                    term->plane + 1);
        if (degree > highest)
            continue;
        fprintf(call->out, "%22.12g", rotates ? term->tune : term->growth);
        for (int k = 0; k < form->plane_count; k++)
            print_power(call, names[k], term->exponents[k]);
        fputc('\n', call->out);
    }
}

static void print_denominators(const cli_call *call, const tmgo_normal_form *form, bool all)
{
    fputs(form->denominator_count ? "\n denominator  order  phase\n" : "\nno denominator is below 0.1\n", call->out);
    for (int i = 0; i < form->denominator_count; i++) {
        const tmgo_denominator *d = &form->denominators[i];
        if (!all && !d->kept && i >= BRIEF_DENOMINATORS) {
            fprintf(call->out, "   and %d more below 0.1\n", form->denominator_count - i);
            break;
        }
        fprintf(call->out, "%12.3e  %5d  ", d->size, d->order);
        for (int k = 0, shown = 0; k < form->plane_count; k++)
            if (d->multiples[k] != 0)
                fprintf(call->out, "%s%d Q%d",
                        !shown++              ? ""
                        : d->multiples[k] > 0 ? " + "
                                              : " - ",
                        abs(d->multiples[k]), k + 1);
        fprintf(call->out, "%s%s\n", d->kept ? "  (resonance, kept)" : "", d->driven ? "" : "  (not driven)");
    }
}

static void print_series(const cli_call *call, const tmgo_normal_form *form, const double *series,
                         const char *const *names, int highest)
{
    for (int term = 0; term < form->space.degree_start[highest + 1]; term++) {
        if (series[term] == 0)
            continue;
        fprintf(call->out, "%26.17g", series[term]);
        for (int variable = 0; variable < form->space.variables; variable++)
            print_power(call, names[variable], tmgo_series_exponents(&form->space, term)[variable]);
        fputc('\n', call->out);
    }
    if (highest < form->space.order)
        fprintf(call->out, "   and terms up to degree %d, which --all-terms shows\n", form->space.order);
}

static void print_map(const cli_call *call, const tmgo_normal_form *form, const char *title, const double *map,
                      const char *const *outputs, const char *const *inputs)
{
    for (int k = 0; k < form->space.variables; k++) {
        fprintf(call->out, "\n%s %s\n", outputs[k], title);
        print_series(call, form, map + k * form->space.terms, inputs, form->space.order);
    }
}

static void print_text(const cli_call *call, const tmgo_map *map, tmgo_normal_form *form)
{
    static const char *const normal[TMGO_MAX_DIMENSION] = {"U1", "V1", "U2", "V2", "U3", "V3"};
    bool all = cli_given(call, "--all-terms") != NULL;
    int order = form->space.order;
    cli_print_map_summary(call, map, form);
    print_tune_shifts(call, form, all ? order : BRIEF_TUNE_DEGREE);
    print_denominators(call, form, all);
    const double *invariants = present(tmgo_normal_form_given_invariants(form));
    for (int k = 0; k < form->plane_count; k++) {
        fprintf(call->out, "\ninvariant I%d\n", k + 1);
        print_series(call, form, invariants + k * form->space.terms, map->names,
                     all || order < BRIEF_DEGREE ? order : BRIEF_DEGREE);
    }
    if (!all)
        return;
    print_map(call, form, "in the given coordinates", present(tmgo_normal_form_given_to_normal(form)), normal,
              map->names);
    print_map(call, form, "in the normal coordinates", present(tmgo_normal_form_normal_to_given(form)), map->names,
              normal);
    print_map(call, form, "after one turn", form->normal, normal, normal);
}

static cli_exit run(cli_call *call)
{
    tmgo_map *map = NULL;
    tmgo_normal_form *form = NULL;
    cli_exit outcome = cli_read_map(call, &map);
    if (outcome == CLI_DONE)
        outcome = cli_find_normal_form(call, &form, map);
    if (outcome == CLI_DONE)
        (cli_given(call, "--json") ? print_json : print_text)(call, map, form);
    tmgo_normal_form_free(form);
    tmgo_map_free(map);
    return outcome;
}

static const cli_option options[] = {
    {"--all-terms", CLI_FLAG, .help = "print every term, and the maps to and from normal coordinates"},
    {0},
};

static const cli_option_group group = {"Normal form", options};

const cli_command cli_normal_form_command = {
    .name = "normal-form",
    .operands = "MAP [OPTIONS]",
    .summary = "find a map's tunes, their shift with amplitude, invariants and resonances",
    .description =
        "Brings a one-turn map to normal form about the origin, order by order. MAP is a Minibex file with a "
        "function 'map', or a listing of COSY INFINITY or DACE. The results are plain floating-point "
        "numbers, not bounds.",
    .example = "ring.bch --order 8",
    .groups = (const cli_option_group *const[]){&cli_normal_form_options, &group, NULL},
    .run = run,
};
