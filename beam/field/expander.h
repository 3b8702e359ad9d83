/* Expands cells, with the slabs summed over threads and processes. Every process of the team makes the same calls. The
 * shares are added in one order, so the result does not depend on how many there are of either. */
#ifndef TMGO_BEAM_FIELD_EXPANDER_H
#define TMGO_BEAM_FIELD_EXPANDER_H

#include <tmgo/solve.h>

#include "beam/field/cell.h"
#include "parallel/team.h"

typedef struct tmgo_field_settings {
    int order;
    double abs_tol, rel_tol; /* on a remainder's width; the second is a share of the largest value in the cell */
    double deadline;         /* on the clock of tmgo_now */
    size_t memory_limit;
    const tmgo_workers *workers;
    const tmgo_team *team;
    /* May be NULL. Told how many cells have been expanded and how many wait; true stops the work. */
    bool (*monitor)(void *context, size_t done, size_t waiting);
    void *monitor_context;
} tmgo_field_settings;

/* Owns the models of the cells that it expands. */
typedef struct tmgo_field_expander tmgo_field_expander;

/* The sources and what the settings point to must outlive it. */
tmgo_status tmgo_field_expander_new(tmgo_field_expander **expander, const tmgo_sources *sources,
                                    const tmgo_field_settings *settings, tmgo_error **error);
void tmgo_field_expander_free(tmgo_field_expander *expander);
const tmgo_sources *tmgo_field_sources(const tmgo_field_expander *expander);

/* Expands the unfinished cells, to order 0 if they are points. False if the work was stopped, now or earlier. */
bool tmgo_field_expand(tmgo_field_expander *expander, tmgo_cell *cells, size_t count, bool are_points);

/* Whether there is room for that many more bytes, which the caller has tried to allocate. If not, the work stops. */
bool tmgo_field_afford(tmgo_field_expander *expander, size_t bytes, bool allocated);

/* For an expanded cell: whether its remainders meet the tolerance, and whether a smaller cell would do much better. */
bool tmgo_field_is_tight(const tmgo_field_expander *expander, const tmgo_cell *cell);
bool tmgo_field_gains_by_splitting(const tmgo_cell *cell);

/* The outcome for these cells, with static text for a reason unless it is TMGO_OPTIMAL. */
tmgo_outcome tmgo_field_outcome(const char **reason, const tmgo_field_expander *expander, const tmgo_cell *cells,
                                size_t count);

#endif
