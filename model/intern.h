/* What the builders of a graph share. */
#ifndef TMGO_MODEL_INTERN_H
#define TMGO_MODEL_INTERN_H

#include "model/rational.h"

/* Costs in the units of tmgo_graph.work. */
enum { TMGO_WORK_NODE = 4, TMGO_WORK_GMP = 40, TMGO_WORK_MPFR = 50, TMGO_WORK_MPFR_FUNCTION = 300 };

/* The node equal to this one, added if there is none. Nothing is simplified. */
int tmgo_graph_intern(tmgo_graph *graph, tmgo_node node);
/* The same for a constant. Its `big` is only borrowed, and its `fine` ignored. */
int tmgo_graph_intern_constant(tmgo_graph *graph, const tmgo_constant *constant);
int tmgo_graph_find_constant(const tmgo_graph *graph, const tmgo_constant *constant); /* or TMGO_NO_NODE */

uint64_t tmgo_rational_hash(const tmgo_constant *constant);

/* The constant that an operation on constants gives. */
int tmgo_graph_fold(tmgo_graph *graph, tmgo_node operation);
/* The same on RATIONAL operands; TMGO_NO_NODE if the result is not a rational of moderate size. */
int tmgo_graph_fold_exactly(tmgo_graph *graph, tmgo_node operation);

#endif
