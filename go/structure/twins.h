/* Pieces of a problem that are the same function on the same box, and so need one search between them. */
#ifndef TMGO_GO_STRUCTURE_TWINS_H
#define TMGO_GO_STRUCTURE_TWINS_H

#include "go/problem.h"
#include "go/structure/excerpt.h"

/* Numbers the kinds of excerpt in the order in which they first appear, writes the kind of each, and returns how many
 * there are: 0 without memory. Without a `problem`, boxes do not count. */
int tmgo_twins_find(int *kinds, const tmgo_problem *problem, const tmgo_excerpt *excerpts, int count);

#endif
