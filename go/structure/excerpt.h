/* Excerpts: a sum of some slots of a tape, as a small tape of its own. */
#ifndef TMGO_GO_STRUCTURE_EXCERPT_H
#define TMGO_GO_STRUCTURE_EXCERPT_H

#include "go/structure/sum.h"

typedef struct tmgo_excerpt {
    const tmgo_tape *tape; /* has one output, and no `nodes` */
    const int *inputs;     /* the slot of the source that each of its variables stands for, ascending */
} tmgo_excerpt;

/* Scratch for any number of excerpts of one tape, each in time proportional to its own size. */
typedef struct tmgo_excerpter {
    const tmgo_tape *source;
    const bool *is_input; /* by slot; NULL if the inputs are the source's variables */
    int *images, *slots;
} tmgo_excerpter;

/* Both record a failure in the arena, and the excerpt then has no tape. */
tmgo_excerpter tmgo_excerpter_of(tmgo_arena *arena, const tmgo_tape *source, const bool *is_input);
tmgo_excerpt tmgo_excerpt_of(tmgo_arena *arena, tmgo_excerpter *excerpter, tmgo_sum sum);

/* Equal excerpts have the same steps and the same enclosures of their constants. */
uint64_t tmgo_excerpt_hash(const tmgo_tape *tape);
bool tmgo_excerpts_are_equal(const tmgo_tape *a, const tmgo_tape *b);

/* Builds an excerpt in a graph: variable i becomes variables[i], or i if that is NULL.
 * Every constant that is not a double becomes an unknown of its own within its enclosure, so what is proved of the
 * result holds for every equal excerpt. A failure is recorded in the graph. */
int tmgo_excerpt_to_graph(tmgo_graph *graph, const tmgo_tape *tape, const int *variables);

#endif
