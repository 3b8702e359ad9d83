/* The state of dynamic programming over cells. Each bag of the tree covers its variables' ranges with boxes of its own,
 * called tuples. Two neighbouring bags meet in the cells of their separator, which form a binary tree: the projection
 * of each tuple of either bag is one of those cells, at any depth.
 *
 * A function on a box is kept as its values at the corners, and is multilinear between them. Bit i of a corner's number
 * is set at the upper end of variable i. Along a range whose width is no finite double, such a function is constant.
 *
 * The invariant: a point whose value is at most every threshold so far lies in a tuple of every bag.
 * docs/proofs/structure.md has the proofs. */
#ifndef TMGO_GO_STRUCTURE_GRID_H
#define TMGO_GO_STRUCTURE_GRID_H

#include "go/structure/method.h"
#include "go/structure/twins.h"
#include "tm/program.h"

enum { TMGO_MOST_CORNERS = 1 << TMGO_BAG_LIMIT, TMGO_CELL_WHOLE = 0, TMGO_CELL_TO_CUT = -1 };

/* No finite bound exceeds this, so that sums of very many do not overflow upward. */
#define TMGO_GRID_LARGEST 1e290

typedef struct tmgo_cell {
    int halves;       /* the first of two later cells, or one of the two constants above */
    int place;        /* in the separator, of the variable that is cut */
    double shares[2]; /* of the halves in its width, to three roundings; NaN if that is not finite */
} tmgo_cell;

/* A bag's own terms, ready to be bounded. Bags whose terms are alike share one. */
typedef struct tmgo_form {
    const tmgo_tape *tape, *far_tape;
    tmgo_tm_program *program; /* NULL if it would cost too much, or is not kept */
    size_t scratch_size;      /* of the program */
    double cost;              /* of one batch of lanes */
    double planning_cost;     /* 0 unless the program is planned again for each use, to save memory */
} tmgo_form;

typedef struct tmgo_table {
    const tmgo_bag *bag;
    const tmgo_form *form;
    int width;
    int tape_places[TMGO_BAG_LIMIT];           /* of the tape's variables, in the bag */
    int parent_places[TMGO_BAG_LIMIT];         /* of the separator's variables, in the parent */
    uint8_t parent_corners[TMGO_MOST_CORNERS]; /* the separator's corner under each of the parent's */
    int parent_column;                         /* of its cell, among those of a parent's tuple */
    bool cuts_freely;                          /* none of its separators has two variables */
    char *tuples;
    size_t tuple_size, tuple_capacity;
    int count, first_new; /* the new ones have no bounds yet; or, before a refinement, are to be cut */
    int next_count;
    tmgo_cell *cells;
    int cell_count;
    size_t cell_capacity;
    /* For each cell, a message: the corners of a lower bound, all inf if no point gets there, and a guess at what it
     * loses to the finer cells within. `up` bounds the terms of this bag and those below it, `down` all the others. */
    double *up, *down;
    size_t up_capacity, down_capacity;
    double bound; /* of the objective, from the two messages of the last round */
    uint64_t dropped;
} tmgo_table;

/* A view of a tuple. */
typedef struct tmgo_tuple {
    tmgo_interval *box;
    double *corners; /* of a lower bound of the bag's own terms; all inf if they are defined nowhere */
    float *errors;   /* for each variable, a guess at what its width costs that bound */
    int *to_cut;     /* bit i is for variable i */
    int *cells;      /* in its own separator, and then in each child's */
} tmgo_tuple;

typedef struct tmgo_grid {
    const tmgo_problem *problem;
    const tmgo_tree *tree;
    double min_width;
    tmgo_arena arena;
    tmgo_table *tables; /* by bag */
    tmgo_form **forms;  /* by kind of twin */
    int ready_count;    /* the first tables are ready */
    tmgo_excerpter excerpter;
    tmgo_twins twins;
    size_t memory, program_bytes, program_budget;
} tmgo_grid;

/* The loops over a bag's variables and corners are unrolled for the usual width. */
#define TMGO_UNROLLED static inline __attribute__((always_inline))
#define TMGO_UNROLL _Pragma("GCC unroll 4")

TMGO_UNROLLED tmgo_tuple tmgo_tuple_of_width(const tmgo_table *table, int index, int width)
{
    tmgo_interval *box = (tmgo_interval *)(table->tuples + (size_t)index * table->tuple_size);
    double *corners = (double *)(box + width);
    float *errors = (float *)(corners + (1 << width));
    int *to_cut = (int *)(errors + width);
    return (tmgo_tuple){box, corners, errors, to_cut, to_cut + 1};
}

static inline tmgo_tuple tmgo_table_tuple(const tmgo_table *table, int index)
{
    return tmgo_tuple_of_width(table, index, table->width);
}

/* The doubles in a message of a table of this width. */
static inline size_t tmgo_message_size(int width)
{
    return ((size_t)1 << width) / 2 + 1;
}

/* The width that a range of this variable is measured against. */
static inline double tmgo_grid_scale(const tmgo_grid *grid, int variable)
{
    double width = grid->problem->outer[variable].hi - grid->problem->outer[variable].lo;
    return width > 0 && width < 1e5 ? width : 0; /* 0: against its distance from the origin */
}

/* No table is ready yet. False without memory; the grid must be cleared either way. */
bool tmgo_grid_init(tmgo_grid *grid, const tmgo_setting *setting);
void tmgo_grid_clear(tmgo_grid *grid);

/* Readies the next table, with one new tuple, and adds to `cost`. False without memory. */
bool tmgo_grid_add_table(tmgo_grid *grid, double *cost);

/* The caller frees it. NULL if it would cost too much. */
tmgo_tm_program *tmgo_form_plan(const tmgo_form *form);

/* The bytes that it takes once each table has `next_count` tuples. */
size_t tmgo_grid_bytes(const tmgo_grid *grid);

#endif
