#include "beam/field/survey.h"

#include <stdlib.h>
#include <string.h>

/* A cell costs about as much as this many points. */
enum { POINTS_WORTH_A_CELL = 16 };

/* Alike in every process: NULL in all, if any is short of memory. */
static void *new_array(tmgo_field_expander *expander, size_t count, size_t size)
{
    void *array = tmgo_field_afford(expander, count * size, true) ? calloc(count + 1, size) : NULL;
    if (tmgo_field_afford(expander, 0, array != NULL))
        return array;
    free(array);
    return NULL;
}

static size_t cell_count(const tmgo_field_grid *grid)
{
    return (size_t)grid->counts[0] * (size_t)grid->counts[1] * (size_t)grid->counts[2];
}

static tmgo_cells grid_cells(tmgo_field_expander *expander, const tmgo_field_grid *grid)
{
    tmgo_cells cells = {new_array(expander, cell_count(grid), sizeof(tmgo_cell)), 0};
    for (; cells.items && cells.count < cell_count(grid); cells.count++)
        cells.items[cells.count] =
            tmgo_cell_of_grid(grid->region, grid->counts, cells.count, tmgo_field_sources(expander));
    return cells;
}

/* The number of parts that replace the cell, or 0. */
static size_t split_if_wide(tmgo_cell parts[8], const tmgo_field_expander *expander, const tmgo_cell *cell)
{
    if (cell->kind != TMGO_CELL_EXPANDED || tmgo_field_is_tight(expander, cell) || !tmgo_field_gains_by_splitting(cell))
        return 0;
    int count = tmgo_cell_split(parts, cell, tmgo_field_sources(expander));
    return count > 1 ? (size_t)count : 0;
}

/* If the work is stopped, a cell stays unless all of its parts are done. False when there is no more to do. */
static bool refine(tmgo_field_expander *expander, tmgo_cells *cells)
{
    tmgo_cell parts[8];
    size_t total = 0;
    for (size_t index = 0; index < cells->count; index++) {
        size_t count = split_if_wide(parts, expander, &cells->items[index]);
        total += count ? count : 1;
    }
    tmgo_cell *finer = total > cells->count ? new_array(expander, total, sizeof *finer) : NULL;
    if (!finer)
        return false;
    for (size_t index = 0, at = 0; index < cells->count; index++) {
        size_t count = split_if_wide(finer + at, expander, &cells->items[index]);
        if (count == 0)
            finer[at++] = cells->items[index];
        at += count;
    }
    bool finished = tmgo_field_expand(expander, finer, total, false);

    size_t kept = 0;
    for (size_t index = 0, at = 0; index < cells->count; index++) {
        size_t count = split_if_wide(parts, expander, &cells->items[index]);
        bool replaced = count > 0 && finer[at + count - 1].kind == TMGO_CELL_EXPANDED;
        memmove(finer + kept, replaced ? finer + at : &cells->items[index], (replaced ? count : 1) * sizeof *finer);
        kept += replaced ? count : 1;
        at += count ? count : 1;
    }
    free(cells->items);
    *cells = (tmgo_cells){finer, kept};
    return finished;
}

tmgo_cells tmgo_survey_cells(tmgo_field_expander *expander, const tmgo_field_grid *grid, int most_splits)
{
    tmgo_cells cells = grid_cells(expander, grid);
    bool going = tmgo_field_expand(expander, cells.items, cells.count, false);
    for (int splits = 0; going && splits < most_splits; splits++)
        going = refine(expander, &cells);
    return cells;
}

/* The cell of the grid that is likeliest to hold the point. */
static size_t index_near(const tmgo_field_grid *grid, const tmgo_interval point[3])
{
    size_t index = 0;
    for (int axis = 0; axis < 3; axis++) {
        tmgo_interval side = grid->region[axis];
        double place = floor((point[axis].lo - side.lo) / (side.hi - side.lo) * grid->counts[axis]);
        index = index * (size_t)grid->counts[axis] + (size_t)fmin(fmax(place, 0), grid->counts[axis] - 1);
    }
    return index;
}

static void use_grid(tmgo_field_expander *expander, tmgo_cells *answers, const tmgo_field_grid *grid,
                     const tmgo_interval *points)
{
    tmgo_cells cells = grid_cells(expander, grid);
    size_t *holdings = new_array(expander, cells.count, sizeof *holdings);
    for (size_t point = 0; holdings && point < answers->count; point++) {
        size_t index = index_near(grid, points + 3 * point);
        holdings[index] += tmgo_cell_holds(&cells.items[index], points + 3 * point);
    }
    for (size_t index = 0; holdings && index < cells.count; index++)
        if (holdings[index] < POINTS_WORTH_A_CELL)
            cells.items[index].kind = TMGO_CELL_OUTSIDE;
    tmgo_field_expand(expander, cells.items, cells.count, false);
    for (size_t point = 0; holdings && point < answers->count; point++) {
        const tmgo_cell *cell = &cells.items[index_near(grid, points + 3 * point)];
        if (cell->kind == TMGO_CELL_EXPANDED && tmgo_cell_holds(cell, points + 3 * point) &&
            tmgo_field_is_tight(expander, cell))
            answers->items[point] = *cell;
    }
    free(holdings);
    free(cells.items);
}

tmgo_cells tmgo_survey_points(tmgo_field_expander *expander, const tmgo_field_grid *grid, const tmgo_interval *points,
                              size_t count)
{
    tmgo_cells answers = {new_array(expander, count, sizeof(tmgo_cell)), 0};
    for (; answers.items && answers.count < count; answers.count++)
        answers.items[answers.count] = tmgo_cell_on(points + 3 * answers.count, tmgo_field_sources(expander));
    if (grid && answers.count >= POINTS_WORTH_A_CELL)
        use_grid(expander, &answers, grid, points);
    tmgo_field_expand(expander, answers.items, answers.count, true);
    return answers;
}
