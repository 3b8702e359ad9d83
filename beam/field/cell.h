/* The cells of a volume, and their expansions. */
#ifndef TMGO_BEAM_FIELD_CELL_H
#define TMGO_BEAM_FIELD_CELL_H

#include "beam/field/assemble.h"

typedef enum tmgo_cell_kind {
    TMGO_CELL_EXPANDED,
    TMGO_CELL_SINGULAR,  /* it touches the surface */
    TMGO_CELL_REFUSED,   /* it touches the box of the charge */
    TMGO_CELL_OUTSIDE,   /* it lies outside the surface */
    TMGO_CELL_UNFINISHED /* it is still to be expanded */
} tmgo_cell_kind;

typedef struct tmgo_cell {
    vdense_axis axes[3];
    tmgo_cell_kind kind;
    int splits;         /* how often a cell of the grid was split to give it */
    vdense *models;     /* TMGO_QUANTITIES of them if it is expanded, in the axes' unit variables */
    double least_width; /* of a remainder of the field, however small the cell */
} tmgo_cell;

/* A cell on that bounded box, which is either unfinished or cannot be expanded. */
tmgo_cell tmgo_cell_on(const tmgo_interval box[3], const tmgo_sources *sources);

/* Of the region cut into counts[0] x counts[1] x counts[2] cells, the one with that index. z runs fastest. */
tmgo_cell tmgo_cell_of_grid(const tmgo_interval region[3], const int counts[3], size_t index,
                            const tmgo_sources *sources);

/* Halves the longer sides, and returns the number of parts, which is 1 if none can be halved. */
int tmgo_cell_split(tmgo_cell parts[8], const tmgo_cell *cell, const tmgo_sources *sources);

bool tmgo_cell_holds(const tmgo_cell *cell, const tmgo_interval point[3]);

/* These need an expanded cell, and a point that it holds. */
tmgo_interval tmgo_cell_value(const tmgo_cell *cell, int quantity, const tmgo_interval point[3]);
double tmgo_cell_width(const tmgo_cell *cell); /* of the widest remainder */

const char *tmgo_cell_kind_name(tmgo_cell_kind kind);

#endif
