/* All that makes the field: data on the surface of a box, a charge, or both. Immutable once made. */
#ifndef TMGO_BEAM_FIELD_SOURCES_H
#define TMGO_BEAM_FIELD_SOURCES_H

#include "base/workers.h"
#include "beam/field/patch.h"
#include "beam/field/table.h"
#include "model/model.h"

enum { TMGO_FACES = 6, TMGO_MOST_SLABS_IN_PATCH = 16 };

/* At least one of the three is given, and not both of the first two. They must outlive the sources. */
typedef struct tmgo_source_request {
    const tmgo_model *formulas; /* three variables for the box, and a function `field` */
    const tmgo_field_table *table;
    const tmgo_model *charge; /* three variables for its box, and a function `density` or an objective */
    int surface_cells;        /* along each edge; with a table, at least so many */
    int charge_cells;
    int order;  /* of the sources' Taylor models, from 1 to TMGO_MOST_SOURCE_ORDER */
    int degree; /* of a table's interpolant, from 1 to TMGO_MOST_TABLE_DEGREE */
    size_t memory_limit;
    double deadline; /* on the clock of tmgo_now */
} tmgo_source_request;

typedef struct tmgo_source_box {
    bool present;
    tmgo_interval ends[3][2]; /* each encloses a true bound */
    tmgo_interval total;      /* the net flux out of the surface, or the whole charge */
    double gross;             /* about the same sum without its signs */
    size_t elements;
} tmgo_source_box;

typedef struct tmgo_sources {
    tmgo_source_box surface, charge;
    tmgo_patch patches[TMGO_FACES + 1];
    tmgo_slab slabs[(TMGO_FACES + 1) * TMGO_MOST_SLABS_IN_PATCH]; /* those of a patch are neighbours */
    int patch_count, slab_count, order;
    bool late;       /* the deadline left elements without moments, so no cell can be expanded */
    double strength; /* a typical size of the field */
    tmgo_kernel kernel;
    tmgo_tm_space *face_space, *charge_space;
    tmgo_arena arena;
} tmgo_sources;

/* Cuts the sources into elements and takes their moments. On failure *sources is NULL. */
tmgo_status tmgo_sources_new(tmgo_sources **sources, const tmgo_source_request *request, const tmgo_workers *workers,
                             tmgo_error **error);
void tmgo_sources_free(tmgo_sources *sources);

/* The range of lengths for which the bounds on underflow and overflow are made. */
#define TMGO_LONGEST_LENGTH 1e40
#define TMGO_SHORTEST_LENGTH 1e-40

#endif
