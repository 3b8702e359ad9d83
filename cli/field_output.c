#include "cli/field_output.h"

#include "cli/bounds.h"
#include "cli/json.h"
#include "cli/text.h"
#include "interval/decimal.h"

enum { KINDS = TMGO_CELL_UNFINISHED + 1 };

static int quantities_of(const cli_field_answer *answer)
{
    return answer->sources->charge.present ? TMGO_QUANTITIES : TMGO_POTENTIAL;
}

/* A coefficient's decimal is within an ulp of its double, and each monomial is at most 1 in the cell. So with this
 * remainder the printed model is true whether its decimals are read exactly or rounded. */
static tmgo_interval printed_remainder(const vdense *model)
{
    double size = 0;
    for (int term = 0; term < model->space->terms; term++)
        size = v_add_up(size, fabs(model->coefficients[term]));
    double slack = size > 0 ? v_muladd_up(size, 0x1p-52, DBL_MIN) : 0;
    return vi_add(model->remainder, (tmgo_interval){-slack, slack});
}

static tmgo_interval value_at(const cli_field_answer *answer, size_t point, int quantity)
{
    return tmgo_cell_value(&answer->cells.items[point], quantity, answer->input->places + 3 * point);
}

/* The flux that leaves a box is the charge within it. */
static double flux_imbalance(const tmgo_sources *sources)
{
    double gross = sources->surface.gross + sources->charge.gross;
    return gross > 0 ? fabs(vi_mid(sources->surface.total) - vi_mid(sources->charge.total)) / gross : 0;
}

static bool flux_is_balanced(const tmgo_sources *sources)
{
    return vi_has_zero(vi_sub(sources->surface.total, sources->charge.total));
}

static json_t *model_json(const vdense *model, bool with_terms)
{
    json_t *json = json_pack("{so so}", "remainder", cli_json_interval(printed_remainder(model)), "range",
                             cli_json_interval(vdense_bound(model)));
    if (!with_terms)
        return json;
    json_t *terms = json_array();
    for (int rank = 0; rank < model->space->terms; rank++) {
        int term = model->space->graded[rank];
        const uint8_t *powers = tmgo_space_exponents(model->space, term);
        if (model->coefficients[term] != 0)
            cli_json_append(terms, json_pack("{s[iii] so}", "exponents", powers[0], powers[1], powers[2], "coefficient",
                                             cli_json_exact(model->coefficients[term])));
    }
    cli_json_set(json, "terms", terms);
    return json;
}

static json_t *place_json(const cli_field_answer *answer, size_t index)
{
    const tmgo_cell *cell = &answer->cells.items[index];
    json_t *json = json_pack("{ss}", "status", tmgo_cell_kind_name(cell->kind));
    if (answer->input->point_count > 0) {
        const double *point = answer->input->points + 3 * index;
        cli_json_set(json, "point",
                     json_pack("[ooo]", cli_json_exact(point[0]), cli_json_exact(point[1]), cli_json_exact(point[2])));
        return json;
    }
    json_t *box = json_array(), *centre = json_array(), *radius = json_array();
    for (const vdense_axis *axis = cell->axes; axis < cell->axes + 3; axis++) {
        cli_json_append(box,
                        json_pack("[ss]", cli_every_digit(axis->side.lo).text, cli_every_digit(axis->side.hi).text));
        cli_json_append(centre, json_string(cli_every_digit(axis->centre).text));
        cli_json_append(radius, json_string(cli_every_digit(axis->radius).text));
    }
    json_object_update_new(
        json, json_pack("{so so so si}", "box", box, "centre", centre, "radius", radius, "splits", cell->splits));
    return json;
}

static json_t *entry_json(const cli_field_answer *answer, size_t index)
{
    const tmgo_cell *cell = &answer->cells.items[index];
    json_t *json = place_json(answer, index);
    if (cell->kind != TMGO_CELL_EXPANDED)
        return json;
    json_t *field = json_array();
    cli_json_set(json, "field", field);
    for (int quantity = 0; quantity < quantities_of(answer); quantity++) {
        json_t *value = answer->input->point_count > 0 ? cli_json_interval(value_at(answer, index, quantity))
                                                       : model_json(&cell->models[quantity], answer->with_terms);
        if (quantity == TMGO_POTENTIAL)
            cli_json_set(json, "potential", value);
        else
            cli_json_append(field, value);
    }
    return json;
}

static json_t *surface_json(const cli_field_answer *answer)
{
    const tmgo_sources *sources = answer->sources;
    json_t *json = json_pack("{so so sf sb}", "cells", cli_json_count(sources->surface.elements), "net_flux",
                             cli_json_interval(sources->surface.total), "imbalance", fmin(flux_imbalance(sources), 1),
                             "balanced", flux_is_balanced(sources));
    if (answer->input->has_table)
        json_object_update_new(json, json_pack("{si so so}", "degree", answer->degree, "points",
                                               cli_json_count(answer->input->table.points), "inner_rows",
                                               cli_json_count(answer->input->table.inner_rows)));
    return json;
}

void cli_print_field_json(const cli_call *call, const cli_field_answer *answer)
{
    const tmgo_sources *sources = answer->sources;
    json_t *json =
        json_pack("{ss ss* ss si}", "status", tmgo_outcome_name(answer->outcome), "reason", answer->reason,
                  "proved_for", answer->input->has_table ? "interpolant" : "formulas", "order", answer->order);
    if (sources->surface.present)
        cli_json_set(json, "surface", surface_json(answer));
    if (sources->charge.present)
        cli_json_set(json, "charge",
                     json_pack("{so so}", "cells", cli_json_count(sources->charge.elements), "total",
                               cli_json_interval(sources->charge.total)));
    json_t *entries = json_array();
    for (size_t index = 0; index < answer->cells.count; index++)
        cli_json_append(entries, entry_json(answer, index));
    cli_json_set(json, answer->input->point_count > 0 ? "points" : "cells", entries);
    cli_json_set(json, "seconds", cli_json_seconds(answer->seconds));
    cli_json_set(json, "kernel", cli_json_text(tmgo_kernel_name(sources->kernel)));
    cli_json_print(call, json);
}

static const char *const QUANTITY_NAMES[] = {"field x", "field y", "field z", "potential"};
static const char *const KIND_TEXTS[KINDS] = {"expanded", "singular (touches the surface)",
                                              "refused (touches the charge)", "outside the surface", "unfinished"};

static void print_point(const cli_call *call, const cli_field_answer *answer, size_t index)
{
    const double *point = answer->input->points + 3 * index;
    tmgo_cell_kind kind = answer->cells.items[index].kind;
    cli_print_row(call, "point", "%s, %s, %s%s%s", tmgo_decimal_round_trip(point[0]).text,
                  tmgo_decimal_round_trip(point[1]).text, tmgo_decimal_round_trip(point[2]).text,
                  kind == TMGO_CELL_EXPANDED ? "" : ": ", kind == TMGO_CELL_EXPANDED ? "" : KIND_TEXTS[kind]);
    char text[TMGO_INTERVAL_TEXT_SIZE];
    for (int quantity = 0; kind == TMGO_CELL_EXPANDED && quantity < quantities_of(answer); quantity++)
        cli_print_row(call, QUANTITY_NAMES[quantity], "%s",
                      tmgo_interval_format(text, value_at(answer, index, quantity), CLI_DIGITS));
}

static void print_terms(const cli_call *call, const tmgo_cell *cell, int quantities)
{
    const tmgo_tm_space *space = cell->models->space;
    for (int axis = 0; axis < 3; axis++)
        cli_print_row(call, axis ? "" : "variables", "%c = %s + %s t%d", 'x' + axis,
                      cli_every_digit(cell->axes[axis].centre).text, cli_every_digit(cell->axes[axis].radius).text,
                      axis + 1);
    for (int row = -1; row <= space->terms; row++) {
        int term = row >= 0 && row < space->terms ? space->graded[row] : -1;
        const uint8_t *powers = tmgo_space_exponents(space, term < 0 ? 0 : term);
        if (term < 0)
            fputs(row < 0 ? "t1 t2 t3" : "+-      ", call->out);
        else
            fprintf(call->out, "%2d %2d %2d", powers[0], powers[1], powers[2]);
        for (const vdense *model = cell->models; model < cell->models + quantities; model++)
            fprintf(call->out, "%26s",
                    row < 0    ? QUANTITY_NAMES[model - cell->models]
                    : term < 0 ? tmgo_decimal_up(vi_mag(printed_remainder(model)), 3).text
                               : tmgo_decimal_round_trip(model->coefficients[term]).text);
        fputc('\n', call->out);
    }
}

static void print_cell(const cli_call *call, const cli_field_answer *answer, size_t index)
{
    const tmgo_cell *cell = &answer->cells.items[index];
    fputs("cell       ", call->out);
    for (int axis = 0; axis < 3; axis++)
        fprintf(call->out, "[%s, %s]%s", tmgo_decimal_nearest(cell->axes[axis].side.lo, 12).text,
                tmgo_decimal_nearest(cell->axes[axis].side.hi, 12).text, axis < 2 ? " x " : ": ");
    if (cell->kind != TMGO_CELL_EXPANDED) {
        fprintf(call->out, "%s\n", KIND_TEXTS[cell->kind]);
        return;
    }
    fprintf(call->out, "width %s\n", tmgo_decimal_up(tmgo_cell_width(cell), 2).text);
    if (answer->with_terms)
        print_terms(call, cell, quantities_of(answer));
}

static void print_tally(const cli_call *call, const cli_field_answer *answer)
{
    size_t counts[KINDS] = {0};
    double widest = 0;
    for (const tmgo_cell *cell = answer->cells.items; cell && cell < answer->cells.items + answer->cells.count;
         cell++) {
        counts[cell->kind]++;
        widest = cell->kind == TMGO_CELL_EXPANDED ? fmax(widest, tmgo_cell_width(cell)) : widest;
    }
    const char *label = answer->input->point_count > 0 ? "points" : "cells";
    if (counts[TMGO_CELL_EXPANDED] == 0)
        cli_print_row(call, label, "none expanded");
    else
        cli_print_row(call, label, "%zu expanded, with remainders up to %s wide", counts[TMGO_CELL_EXPANDED],
                      tmgo_decimal_up(widest, 2).text);
    for (int kind = TMGO_CELL_EXPANDED + 1; kind < KINDS; kind++)
        if (counts[kind] > 0)
            cli_print_row(call, "", "%zu %s", counts[kind], KIND_TEXTS[kind]);
}

static void print_sources(const cli_call *call, const cli_field_answer *answer)
{
    const tmgo_sources *sources = answer->sources;
    const tmgo_field_table *table = &answer->input->table;
    char text[TMGO_INTERVAL_TEXT_SIZE];
    if (answer->input->has_table)
        cli_print_row(call, "proved for", "the interpolant of degree %d through %zu points, not for the measured field",
                      answer->degree, table->points);
    if (table->inner_rows > 0)
        cli_print_row(call, "unused", "%zu rows inside the box", table->inner_rows);
    if (sources->charge.present)
        cli_print_row(call, "charge", "%s", tmgo_interval_format(text, sources->charge.total, 12));
    if (!sources->surface.present)
        return;
    if (sources->charge.present)
        cli_print_row(call, "", "the potential is the charge's alone; the field is the whole field");
    cli_print_row(call, "net flux", "%s", tmgo_interval_format(text, sources->surface.total, 12));
    if (!flux_is_balanced(sources))
        cli_print_row(call, "", "it should be %s, and is off by %.2g of the gross flux",
                      sources->charge.present ? "the charge" : "zero", flux_imbalance(sources));
}

void cli_print_field_text(const cli_call *call, const cli_field_answer *answer)
{
    for (size_t index = 0; index < answer->cells.count; index++)
        (answer->input->point_count > 0 ? print_point : print_cell)(call, answer, index);
    fputc('\n', call->out);
    cli_print_row(call, "status", "%s%s%s", tmgo_outcome_name(answer->outcome), answer->reason ? ": " : "",
                  answer->reason ? answer->reason : "");
    print_tally(call, answer);
    print_sources(call, answer);
    cli_print_row(call, "time", "%.3f s on the %s kernel", answer->seconds, tmgo_kernel_name(answer->sources->kernel));
}
