/* A field measured at the grid points on the six faces of a box. */
#ifndef TMGO_BEAM_FIELD_TABLE_H
#define TMGO_BEAM_FIELD_TABLE_H

#include <tmgo/interval.h>

#include "base/arena.h"
#include "model/text.h"

typedef struct tmgo_field_table {
    tmgo_interval *knots[3]; /* the grid's coordinates, rising; at least two on each axis */
    int knot_count[3];
    tmgo_interval *faces[6]; /* least x, greatest x, least y, ...: the `samples` of tmgo_patch */
    size_t points;           /* on the surface */
    size_t inner_rows;       /* inside the box, and not used */
    tmgo_arena arena;
} tmgo_field_table;

/* Fills a zeroed table, which must be cleared either way. */
tmgo_status tmgo_field_table_read(tmgo_field_table *table, const tmgo_text *text, const char *name, tmgo_error **error);
void tmgo_field_table_clear(tmgo_field_table *table);

#endif
