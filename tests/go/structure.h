/* What the tests of structure share. */
#ifndef TMGO_TESTS_STRUCTURE_H
#define TMGO_TESTS_STRUCTURE_H

#include "tests/support/puzzle.h"
#include "tests/support/test.h"

#include "go/structure/method.h"

typedef enum family { GROUPS, TWINS, CHAIN, TREE, BAND, OUTER_OF_SUM, PRODUCT } family;

/* A random problem of a family, with a search that is given no rounds: all that it learns comes from the test. */
typedef struct trial {
    puzzle p;
    tmgo_model *model;
    tmgo_options options;
    tmgo_problem *problem;
    tmgo_arena arena;
    tmgo_shape shape;
    tmgo_setting setting;
} trial;

/* The number of the round chooses between smooth and wild terms, and bounded and unbounded boxes. */
void trial_begin(trial *t, family kind, int round, tmgo_random *random);
void trial_end(trial *t);

void messages_bound_every_point(void **state);
void envelopes_lie_below_what_was_sent(void **state);
void bounds_hold_at_every_step(void **state);
void limits_and_interruptions_keep_bounds(void **state);
void grids_keep_to_their_memory(void **state);
void long_sums_are_proved(void **state);
void threads_prove_the_same(void **state);
void structured_searches_resume(void **state);

#endif
