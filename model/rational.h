/* The exact values of constants. */
#ifndef TMGO_MODEL_RATIONAL_H
#define TMGO_MODEL_RATIONAL_H

#include <gmp.h>

#include "model/graph.h"

/* False, leaving `value` alone, unless the node is a RATIONAL constant. */
bool tmgo_graph_get_rational(mpq_t value, const tmgo_graph *graph, int node);
int tmgo_graph_rational(tmgo_graph *graph, const mpq_t value); /* in lowest terms */

/* Whether the node is exactly an integer that an int holds. */
bool tmgo_graph_get_int(int *value, const tmgo_graph *graph, int node);

typedef enum tmgo_order { TMGO_BELOW, TMGO_SAME, TMGO_ABOVE, TMGO_UNORDERED } tmgo_order;

/* What can be proved of two constants. */
tmgo_order tmgo_graph_compare(tmgo_graph *graph, int a, int b);

#endif
