/* Pieces of a problem that are the same function on the same box, and so need one search between them. */
#ifndef TMGO_GO_STRUCTURE_TWINS_H
#define TMGO_GO_STRUCTURE_TWINS_H

#include "go/problem.h"
#include "go/structure/excerpt.h"

/* Kinds of excerpt, numbered in the order in which they first appear. */
typedef struct tmgo_twins {
    const tmgo_problem *problem; /* without one, boxes do not count */
    tmgo_excerpt *firsts;
    int *table; /* kinds, counting from 1 */
    size_t size;
    int count;
} tmgo_twins;

/* For at most `capacity` kinds. A failure is recorded in the arena. */
tmgo_twins tmgo_twins_of(tmgo_arena *arena, const tmgo_problem *problem, int capacity);

/* Both return the kind. For a new one the first returns -1, and the second keeps a reference to the excerpt's tape. */
int tmgo_twins_find(const tmgo_twins *twins, tmgo_excerpt excerpt);
int tmgo_twins_add(tmgo_twins *twins, tmgo_excerpt excerpt);

#endif
