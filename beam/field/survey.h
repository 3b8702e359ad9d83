/* What can be asked of a field: expansions on a grid of cells, or values at points. */
#ifndef TMGO_BEAM_FIELD_SURVEY_H
#define TMGO_BEAM_FIELD_SURVEY_H

#include "beam/field/expander.h"

typedef struct tmgo_field_grid {
    tmgo_interval region[3];
    int counts[3];
} tmgo_field_grid;

/* Cells whose models belong to the expander. */
typedef struct tmgo_cells {
    tmgo_cell *items; /* malloc'd */
    size_t count;
} tmgo_cells;

/* Cells that make up the region. One that misses the tolerance is split, where that helps, up to `most_splits` times.
 * The list is empty if there is no memory for it. */
tmgo_cells tmgo_survey_cells(tmgo_field_expander *expander, const tmgo_field_grid *grid, int most_splits);

/* For each point, of three coordinates, a cell that holds it: one of the grid if that holds many of them and meets the
 * tolerance, and otherwise the point itself. `grid` may be NULL. */
tmgo_cells tmgo_survey_points(tmgo_field_expander *expander, const tmgo_field_grid *grid, const tmgo_interval *points,
                              size_t count);

#endif
