#include "go/structure/refine.h"

#include "base/array.h"
#include "go/split.h"
#include "interval/arithmetic.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ITEMS = 1 << 27 };

/* A variable is cut if it has this part of the largest share in a tuple's error. */
static const double FAIR_SHARE = 0.4;

static bool can_cut(const tmgo_grid *grid, tmgo_interval range)
{
    return range.hi - range.lo > grid->min_width && !isnan(tmgo_cut_point(range));
}

static int cuts_by_error(const tmgo_grid *grid, const tmgo_interval *box, const double *errors, int width)
{
    double largest = 0;
    int cuts = 0;
    for (int i = 0; i < width; i++)
        if (can_cut(grid, box[i])) {
            cuts |= 1 << i;
            largest = v_max(errors[i], largest);
        }
    for (int i = 0; i < width; i++)
        if (errors[i] < FAIR_SHARE * largest)
            cuts &= ~(1 << i);
    return cuts;
}

/* A cell of several variables must be cut in the same one for every tuple over it. So all go by one ranking, which
 * depends on nothing but a variable and its range. */
static int cut_by_rank(const tmgo_grid *grid, const tmgo_scope *scope, const tmgo_interval *box)
{
    int best = -1;
    double widest = -1;
    for (int i = 0; i < scope->count; i++) {
        double scale = tmgo_grid_scale(grid, scope->variables[i]);
        double width = v_min((box[i].hi - box[i].lo) / (scale > 0 ? scale : v_max(vi_mig(box[i]), 1)), 1);
        if (scale == 0 && width == 1)
            width += 1 / v_max(vi_mig(box[i]), 1); /* so that no unbounded variable starves the others */
        if (can_cut(grid, box[i]) &&
            (width > widest || (width == widest && scope->variables[i] < scope->variables[best]))) {
            best = i;
            widest = width;
        }
    }
    return best < 0 ? 0 : 1 << best;
}

static void mark(tmgo_cell *cell, int place, tmgo_interval range)
{
    if (cell->halves != TMGO_CELL_WHOLE)
        return;
    double cut = tmgo_cut_point(range), width = isfinite(range.hi - range.lo) ? range.hi - range.lo : NAN;
    *cell = (tmgo_cell){TMGO_CELL_TO_CUT, place, {(cut - range.lo) / width, (range.hi - cut) / width}};
}

int tmgo_refine_order(const tmgo_grid *grid, const tmgo_table *table, tmgo_tuple tuple, const double *errors)
{
    int cuts = table->cuts_freely ? cuts_by_error(grid, tuple.box, errors, table->width)
                                  : cut_by_rank(grid, &table->bag->scope, tuple.box);
    for (int i = 1; i < table->width; i++)
        if (cuts >> i & 1)
            mark(&table->cells[tuple.cells[0]], i - 1, tuple.box[i]);
    for (int at = table->bag->first_child; at >= 0; at = grid->tree->bags[at].next_sibling) {
        const tmgo_table *child = &grid->tables[at];
        for (int k = 0; k < child->width - 1; k++)
            if (cuts >> child->parent_places[k] & 1)
                mark(&child->cells[tuple.cells[child->parent_column]], k, tuple.box[child->parent_places[k]]);
    }
    return cuts;
}

static char *bytes_of(const tmgo_table *table, int index)
{
    return table->tuples + (size_t)index * table->tuple_size;
}

void tmgo_refine_drop(tmgo_table *table, int index)
{
    memmove(bytes_of(table, index), bytes_of(table, --table->first_new), table->tuple_size);
    memmove(bytes_of(table, table->first_new), bytes_of(table, --table->count), table->tuple_size);
    table->dropped++;
}

void tmgo_refine_put_last(tmgo_table *table, int index)
{
    char *first = bytes_of(table, index), *second = bytes_of(table, --table->first_new);
    for (size_t at = 0; first != second && at < table->tuple_size; at += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, first + at, sizeof word);
        memcpy(first + at, second + at, sizeof word);
        memcpy(second + at, &word, sizeof word);
    }
}

static int parts_of(int cuts)
{
    int parts = 1;
    for (; cuts; cuts &= cuts - 1)
        parts *= 2;
    return parts;
}

bool tmgo_refine_cells(tmgo_table *table)
{
    if (table->count >= MOST_ITEMS || table->cell_count >= MOST_ITEMS)
        return false;
    for (int i = 0, count = table->cell_count; i < count; i++) {
        if (table->cells[i].halves != TMGO_CELL_TO_CUT)
            continue;
        if (!TMGO_RESERVE(table->cells, table->cell_capacity, table->cell_count + 2))
            return false;
        table->cells[i].halves = table->cell_count;
        table->cells[table->cell_count++] = (tmgo_cell){.halves = TMGO_CELL_WHOLE};
        table->cells[table->cell_count++] = (tmgo_cell){.halves = TMGO_CELL_WHOLE};
    }
    table->next_count = table->first_new;
    for (int index = table->first_new; index < table->count; index++)
        table->next_count += parts_of(*tmgo_table_tuple(table, index).to_cut);
    return true;
}

/* Leaves one half of the tuple, in variable i. */
static void take_half(const tmgo_grid *grid, const tmgo_table *table, tmgo_tuple tuple, int i, double cut, int upper)
{
    *(upper ? &tuple.box[i].lo : &tuple.box[i].hi) = cut;
    if (i > 0)
        tuple.cells[0] = table->cells[tuple.cells[0]].halves + upper;
    for (int at = table->bag->first_child; at >= 0; at = grid->tree->bags[at].next_sibling) {
        const tmgo_table *child = &grid->tables[at];
        for (int k = 0; k < child->width - 1; k++)
            if (child->parent_places[k] == i)
                tuple.cells[child->parent_column] = child->cells[tuple.cells[child->parent_column]].halves + upper;
    }
}

/* The room follows the count both ways, with some slack. */
static bool make_room(tmgo_table *table)
{
    size_t needed = (size_t)table->next_count + 1;
    if (needed <= table->tuple_capacity && table->tuple_capacity <= 2 * needed + 64)
        return true;
    char *tuples = realloc(table->tuples, (needed + needed / 4) * table->tuple_size);
    if (!tuples)
        return false;
    table->tuples = tuples;
    table->tuple_capacity = needed + needed / 4;
    return true;
}

bool tmgo_refine_tuples(const tmgo_grid *grid, tmgo_table *table)
{
    if (!make_room(table))
        return false;
    for (int index = table->first_new, end = table->count; index < end; index++) {
        tmgo_tuple tuple = tmgo_table_tuple(table, index);
        int first_part = table->count;
        for (int i = 0; i < table->width; i++) {
            if (!(*tuple.to_cut >> i & 1))
                continue;
            double cut = tmgo_cut_point(tuple.box[i]);
            for (int part = first_part - 1, last = table->count; part < last; part++) {
                tmgo_tuple lower = part < first_part ? tuple : tmgo_table_tuple(table, part);
                tmgo_tuple upper = tmgo_table_tuple(table, table->count++);
                memcpy(upper.box, lower.box, table->tuple_size);
                take_half(grid, table, lower, i, cut, 0);
                take_half(grid, table, upper, i, cut, 1);
            }
        }
    }
    return true;
}
