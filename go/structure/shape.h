/* The structure of an objective, read from its tape. docs/structure.md describes the shapes. */
#ifndef TMGO_GO_STRUCTURE_SHAPE_H
#define TMGO_GO_STRUCTURE_SHAPE_H

#include "go/options.h"
#include "go/structure/elimination.h"
#include "go/structure/excerpt.h"

typedef enum tmgo_shape_kind {
    TMGO_SHAPE_NONE,
    TMGO_SHAPE_GROUPS, /* a sum of pieces that share no variable */
    TMGO_SHAPE_TREE,   /* a sum of terms whose graph has a small width */
    TMGO_SHAPE_OUTER   /* some other function of pieces that are simpler than the whole */
} tmgo_shape_kind;

/* It lives in an arena, and refers to its tape. */
typedef struct tmgo_shape {
    tmgo_shape_kind kind;
    tmgo_tree tree;
    const tmgo_tape *outer; /* the objective as a function of the pieces */
    const tmgo_sum *pieces;
    bool overlapping; /* pieces share variables, so that their extremes need not be attained together */
    double promise;   /* how many times the work of the plain search its method deserves in the long run */
} tmgo_shape;

/* Takes time in proportion to the tape. Finds only what the options' bounders allow, and nothing without memory. */
tmgo_shape tmgo_shape_find(tmgo_arena *arena, const tmgo_tape *tape, const tmgo_options *options);

#endif
