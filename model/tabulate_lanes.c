#include "model/tabulate.h"

#include "model/curves.h"
#include "model/range_table.h"

enum { MOST_CURVES = 256, MOST_TABLES = 24, MOST_CELLS = 2048 };

/* The width is a power of two and the origin a moderate multiple of it, so every cell's ends are exact. */
static bool lay_out(tmgo_range_table *table, tmgo_interval range)
{
    double width = range.hi - range.lo;
    if (!(width > 1e-100 && width < 1e100 && fmax(-range.lo, range.hi) < 1e9 * width))
        return false;
    int exponent;
    frexp(width / MOST_CELLS, &exponent);
    table->cell_width = ldexp(1, exponent);
    table->origin = (floor(range.lo / table->cell_width) - 1) * table->cell_width;
    table->cell_count = (int)((range.hi - table->origin) / table->cell_width) + 2;
    frexp(table->cell_count, &table->row_count);
    return true;
}

static vinterval value_at(const tmgo_tape *curve, vtape_scratch *scratch, vec x)
{
    scratch->values[0] = vi_point(x);
    vtape_forward(curve, scratch, false);
    return scratch->values[curve->outputs[0]];
}

/* The mean value forms about both ends are exact where the curve is monotone. */
static void fill_cells(tmgo_range_table *table, const tmgo_tape *curve, vtape_scratch *scratch, int first)
{
    double numbers[LANES];
    for (int lane = 0; lane < LANES; lane++)
        numbers[lane] = first + lane;
    vec start = table->origin + v_load(numbers) * table->cell_width, end = start + table->cell_width;
    scratch->values[0] = vi_make(start, end);
    vtape_domain domain = vtape_forward(curve, scratch, true);
    vinterval value = scratch->values[curve->outputs[0]];
    vtape_gradient(curve, scratch, curve->outputs[0]);
    vinterval slope = scratch->adjoints[0], rise = vi_mul(slope, vi_constant(0, table->cell_width));
    vinterval sharp = vi_intersect(vi_add(value_at(curve, scratch, start), rise), value);
    sharp = vi_intersect(vi_sub(value_at(curve, scratch, end), rise), sharp);
    value = vi_select(domain.empty, vi_empty(), vi_select(domain.defined, sharp, value));
    slope = vi_select(domain.smooth, slope, vi_entire());
    for (int lane = 0; lane < LANES && first + lane < table->cell_count; lane++) {
        double *run = table->runs + (size_t)(first + lane) * TMGO_RUN_ENTRIES;
        run[TMGO_RUN_VALUE_LO] = v_get(value.lo, lane);
        run[TMGO_RUN_VALUE_HI] = v_get(value.hi, lane);
        run[TMGO_RUN_SLOPE_LO] = v_get(slope.lo, lane);
        run[TMGO_RUN_SLOPE_HI] = v_get(slope.hi, lane);
    }
}

static void fill_runs(tmgo_range_table *table)
{
    size_t row_size = (size_t)table->cell_count * TMGO_RUN_ENTRIES;
    for (int row = 1; row < table->row_count; row++) {
        double *runs = table->runs + row * row_size;
        const double *left = runs - row_size, *right = left + ((size_t)TMGO_RUN_ENTRIES << (row - 1));
        for (int i = 0; i < (table->cell_count - (1 << row) + 1) * TMGO_RUN_ENTRIES; i += 2) {
            runs[i] = left[i] < right[i] ? left[i] : right[i];
            runs[i + 1] = left[i + 1] > right[i + 1] ? left[i + 1] : right[i + 1];
        }
    }
}

static bool fill(tmgo_arena *arena, tmgo_range_table *table, const tmgo_tape *curve, vtape_scratch *scratch)
{
    table->runs = TMGO_ARENA_NEW(arena, double, (size_t)table->row_count * table->cell_count * TMGO_RUN_ENTRIES);
    if (!table->runs)
        return false;
    for (int first = 0; first < table->cell_count; first += LANES)
        fill_cells(table, curve, scratch, first);
    fill_runs(table);
    return true;
}

typedef struct plan {
    int count;
    int owners[MOST_TABLES]; /* the first curve of each table */
    tmgo_interval ranges[MOST_TABLES];
    int table_of[MOST_CURVES];
} plan;

/* Equal curves share a table, unless that would make its cells much coarser for one of them. */
static bool assign(plan *p, const tmgo_curves *found, int curve, tmgo_interval range)
{
    int table = 0;
    for (; table < p->count; table++) {
        tmgo_interval old = p->ranges[table], both = {fmin(old.lo, range.lo), fmax(old.hi, range.hi)};
        if (both.hi - both.lo <= 4 * fmin(old.hi - old.lo, range.hi - range.lo) &&
            tmgo_curves_are_equal(&found->curves[p->owners[table]], &found->curves[curve])) {
            range = both;
            break;
        }
    }
    if (table == MOST_TABLES)
        return false;
    if (table == p->count)
        p->owners[p->count++] = curve;
    p->ranges[table] = range;
    p->table_of[curve] = table;
    return true;
}

static double plan_cost(plan *p, const tmgo_curves *found, const tmgo_tape *tape, vtape_scratch *scratch,
                        const tmgo_interval *box)
{
    for (int i = 0; i < tape->variable_count; i++)
        scratch->values[i] = vi_set(box[i]);
    vtape_forward(tape, scratch, false);
    for (int i = 0; i < found->count; i++)
        if (!assign(p, found, i, vi_get(scratch->values[found->curves[i].source], 0)))
            return 0;
    double cost = 0;
    for (int i = 0; i < p->count; i++) {
        tmgo_range_table table;
        if (!lay_out(&table, p->ranges[i]))
            return 0;
        cost += table.cell_count * (4 * found->curves[p->owners[i]].tape->cost / LANES + 40.0 * table.row_count);
    }
    return cost;
}

const tmgo_tape *vtape_tabulate(tmgo_arena *arena, double *cost, const tmgo_tape *tape, vtape_scratch *scratch,
                                const tmgo_interval *box, double budget)
{
    tmgo_curves found = tmgo_tape_find_curves(arena, tape, MOST_CURVES);
    plan p = {0};
    *cost = found.count ? plan_cost(&p, &found, tape, scratch, box) : 0;
    if (*cost == 0 || *cost > budget)
        return NULL;
    tmgo_range_table *tables = TMGO_ARENA_NEW(arena, tmgo_range_table, p.count);
    found.tape->tables = TMGO_ARENA_NEW(arena, const tmgo_range_table *, found.count);
    if (arena->failed)
        return NULL;
    for (int i = 0; i < p.count; i++)
        if (!lay_out(&tables[i], p.ranges[i]) || !fill(arena, &tables[i], found.curves[p.owners[i]].tape, scratch))
            return NULL;
    for (int i = 0; i < found.count; i++)
        found.tape->tables[i] = &tables[p.table_of[i]];
    return found.tape;
}
