#include "cli/beam.h"

#include "beam/normal_form.h"
#include "cli/json.h"
#include "cli/message.h"
#include "cli/team.h"
#include "cli/text.h"
#include "local/dense.h"

#include <stdlib.h>

enum { DEFAULT_ORDER = 6 };

static const cli_option options[] = {
    {"--order", CLI_INTEGER, "N", .least = 2, .most = 255, .help = "order of the normal form (default 6)"},
    {"--resonance-threshold", CLI_NUMBER, "D", .help = "keep terms whose denominator is below D (default 1e-6)"},
    {0},
};

const cli_option_group cli_normal_form_options = {"Normal form", options};

cli_exit cli_read_map(const cli_call *call, tmgo_map **map)
{
    *map = NULL;
    if (call->operand_count == 0)
        return cli_usage_error(call, "%s needs a map file", call->command->name);
    if (call->operand_count > 1)
        return cli_usage_error(call, "%s takes one map file, so '%s' is not expected", call->command->name,
                               call->operands[1]);
    const char *path = call->operands[0];
    char *bytes;
    size_t size;
    cli_exit outcome = cli_read_bytes(call, &bytes, &size, path);
    if (outcome != CLI_DONE)
        return outcome;
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_map_read_buffer(map, bytes, size, strcmp(path, "-") == 0 ? "<stdin>" : path, &error);
    free(bytes);
    return cli_check(call, status, &error);
}

cli_exit cli_find_normal_form(const cli_call *call, tmgo_normal_form **form, const tmgo_map *map)
{
    tmgo_error *error = NULL;
    int order = cli_integer(call, "--order", DEFAULT_ORDER);
    double threshold = cli_number(call, "--resonance-threshold", 1e-6);
    return cli_check(call, tmgo_normal_form_new(form, map, order, threshold, &error), &error);
}

void cli_set_map_summary(json_t *object, const tmgo_map *map, const tmgo_normal_form *form)
{
    double tunes[TMGO_MAX_PLANES];
    tmgo_normal_form_tunes(tunes, form, NULL);
    json_t *names = json_array(), *tune_list = json_array();
    for (int i = 0; i < map->dimension; i++)
        cli_json_append(names, cli_json_text(map->names[i]));
    for (int plane = 0; plane < form->plane_count; plane++)
        cli_json_append(tune_list, json_real(tunes[plane]));
    cli_json_set(object, "order", json_integer(form->space.order));
    cli_json_set(object, "coordinates", names);
    cli_json_set(object, "parameters", json_integer(map->parameter_count));
    cli_json_set(object, "tunes", tune_list);
    cli_json_set(object, "fixed_point_error", cli_json_upper(form->fixed_point_error));
    cli_json_set(object, "symplectic_error", json_real(dense_largest(form->space.order, form->symplectic_errors)));
    cli_json_set(object, "to_floquet", cli_json_matrix(form->floquet.to_floquet, map->dimension));
}

void cli_print_map_summary(const cli_call *call, const tmgo_map *map, const tmgo_normal_form *form)
{
    double tunes[TMGO_MAX_PLANES];
    tmgo_normal_form_tunes(tunes, form, NULL);
    cli_print_row(call, "order", "%d, in %d dimensions", form->space.order, map->dimension);
    if (map->parameter_count > 0)
        cli_print_row(call, "", "the listing's other %d variables are taken as zero", map->parameter_count);
    if (form->fixed_point_error > 0)
        cli_print_row(call, "origin", "fixed to within %.1e", form->fixed_point_error);
    cli_print_row(call, "symplectic", "%s: Poisson brackets err by %.1e in the linear part, %.1e through degree %d",
                  form->symplectic ? "yes" : "no", form->symplectic_errors[0],
                  dense_largest(form->space.order, form->symplectic_errors), form->space.order - 1);
    for (int k = 0; k < form->plane_count; k++) {
        const tmgo_plane *plane = &form->floquet.planes[k];
        char moduli[80] = "";
        if (plane->kind != TMGO_PLANE_ELLIPTIC)
            snprintf(moduli, sizeof moduli, ", moduli %.12g and %.12g", cabs(plane->eigenvalues[0]),
                     cabs(plane->eigenvalues[1]));
        cli_print_row(call, k ? "" : "tunes", "Q%d = %.12g  (%s, %s: %s%s)", k + 1, tunes[k], map->names[2 * k],
                      map->names[2 * k + 1], tmgo_plane_kind_name(plane->kind), moduli);
    }
}

json_t *cli_json_matrix(const double *matrix, int dimension)
{
    json_t *rows = json_array();
    for (int i = 0; i < dimension; i++) {
        json_t *row = json_array();
        for (int j = 0; j < dimension; j++)
            cli_json_append(row, cli_json_exact(matrix[i * dimension + j]));
        cli_json_append(rows, row);
    }
    return rows;
}

json_t *cli_json_series(const tmgo_normal_form *form, const double *series)
{
    json_t *terms = json_array();
    for (int term = 0; term < form->space.terms; term++) {
        if (series[term] == 0)
            continue;
        json_t *powers = json_array();
        for (int variable = 0; variable < form->space.variables; variable++)
            cli_json_append(powers, json_integer(tmgo_series_exponents(&form->space, term)[variable]));
        cli_json_append(terms, json_pack("{so so}", "exponents", powers, "coefficient", cli_json_exact(series[term])));
    }
    return terms;
}
