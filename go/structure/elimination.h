/* A tree decomposition of a sum, found by eliminating a variable of least degree again and again. */
#ifndef TMGO_GO_STRUCTURE_ELIMINATION_H
#define TMGO_GO_STRUCTURE_ELIMINATION_H

#include "go/structure/sum.h"

enum { TMGO_BAG_LIMIT = 4 };

typedef struct tmgo_scope {
    int count; /* above the limit if there are more */
    int variables[TMGO_BAG_LIMIT];
} tmgo_scope;

/* The first variable of a bag is its own: only the bags below it have that one too. The others are its separator, and
 * its parent has them all. */
typedef struct tmgo_bag {
    tmgo_scope scope;
    tmgo_sum sum; /* the terms that it is charged with; they need no other variables */
    int parent;   /* -1 for the root */
    int first_child, next_sibling, child_count;
    int height;
} tmgo_bag;

typedef struct tmgo_tree {
    tmgo_bag *bags; /* in order of height, so the root is the last */
    int count;      /* one for each variable that the sum needs */
    int widest;     /* the most variables in a bag */
    tmgo_interval constant;
} tmgo_tree;

/* The variables of each slot. NULL without memory. */
tmgo_scope *tmgo_scopes_of_tape(tmgo_arena *arena, const tmgo_tape *tape);

/* The sum must be one group. False if it needs a bag above the limit, or without memory. */
bool tmgo_tree_find(tmgo_tree *tree, tmgo_arena *arena, const tmgo_tape *tape, const tmgo_scope *scopes, tmgo_sum sum);

/* The place of a variable in a scope, or -1. */
static inline int tmgo_scope_find(const tmgo_scope *scope, int variable)
{
    for (int i = 0; i < scope->count; i++)
        if (scope->variables[i] == variable)
            return i;
    return -1;
}

#endif
