/* What the exact rewritings share: one bottom-up pass, and the view of a node as a power. */
#ifndef TMGO_MODEL_REWRITE_PASS_H
#define TMGO_MODEL_REWRITE_PASS_H

#include "model/walk.h"

typedef struct tmgo_summand {
    int node;
    bool negative;
} tmgo_summand;

/* Each rule sees a node whose operands are rewritten already, and returns it or an equal one. Either may be NULL. */
typedef struct tmgo_rewrite_rules {
    int (*on_sum)(tmgo_graph *graph, int node, const tmgo_summand *summands, int count); /* whole sums only */
    int (*on_other)(tmgo_graph *graph, int node);
} tmgo_rewrite_rules;

int tmgo_rewrite_pass(tmgo_graph *graph, int root, tmgo_walk *walk, const tmgo_rewrite_rules *rules);

typedef struct tmgo_power {
    int base, exponent;
} tmgo_power;

/* A power with the value and the domain of `power`, whose base is no integer power itself where that can be had. */
tmgo_power tmgo_rewrite_unwrap(const tmgo_graph *graph, tmgo_power power);

/* Whether the node is a constant that has one finite value, so that it may be repeated or moved. */
bool tmgo_rewrite_is_fixed(const tmgo_graph *graph, int node);
bool tmgo_rewrite_is_fixed_nonzero(const tmgo_graph *graph, int node);

static inline bool tmgo_node_is_sum(tmgo_node node)
{
    return node.op == TMGO_OP_ADD || node.op == TMGO_OP_SUB || node.op == TMGO_OP_NEG;
}

static inline bool tmgo_node_is_function(tmgo_node node, tmgo_function function)
{
    return node.op == TMGO_OP_FUNCTION && node.function == function;
}

#endif
