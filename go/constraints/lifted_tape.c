#include "go/constraints/lifted.h"

#include "model/rewrite.h"
#include "model/rewrite_pass.h"

typedef struct multiple {
    int factor, of;
} multiple;

static multiple as_multiple(tmgo_graph *graph, int id)
{
    tmgo_node node = graph->nodes[id];
    if (node.op == TMGO_OP_NEG)
        return (multiple){tmgo_graph_number(graph, -1), node.a};
    if (node.op == TMGO_OP_MUL && tmgo_rewrite_is_fixed_nonzero(graph, node.a))
        return (multiple){node.a, node.b};
    if (node.op == TMGO_OP_DIV && tmgo_rewrite_is_fixed_nonzero(graph, node.a))
        return (multiple){node.a, tmgo_graph_function(graph, TMGO_FN_RECIP, node.b)};
    return (multiple){TMGO_NODE_ONE, id};
}

/* (a x)(b y) = (a b)(x y), and likewise for a quotient or an integer power. As a and b are not zero, the domain stays.
 */
static int pull_factors_out(tmgo_graph *graph, int id)
{
    tmgo_node node = graph->nodes[id];
    bool is_binary = node.op == TMGO_OP_MUL || node.op == TMGO_OP_DIV;
    if (!is_binary && node.op != TMGO_OP_POWN && !tmgo_node_is_function(node, TMGO_FN_SQR))
        return id;
    if (tmgo_graph_constant(graph, node.a))
        return id;
    multiple a = as_multiple(graph, node.a), b = is_binary ? as_multiple(graph, node.b) : a;
    if (is_binary && tmgo_rewrite_is_fixed_nonzero(graph, node.b))
        b = (multiple){node.b, TMGO_NODE_ONE};
    if (a.factor == TMGO_NODE_ONE && b.factor == TMGO_NODE_ONE)
        return id;
    int factor = tmgo_graph_apply(graph, node, a.factor, b.factor);
    if (!tmgo_rewrite_is_fixed_nonzero(graph, factor))
        return id;
    return tmgo_graph_mul(graph, factor, tmgo_graph_apply(graph, node, a.of, b.of));
}

const tmgo_tape *tmgo_lifted_tape(tmgo_arena *arena, tmgo_graph *graph, const int *roots, int root_count,
                                  int variable_count, tmgo_walk *walk)
{
    static const tmgo_rewrite_rules rules = {NULL, pull_factors_out};
    int *lifted = TMGO_ARENA_NEW(arena, int, root_count);
    if (!lifted)
        return NULL;
    for (int i = 0; i < root_count; i++)
        lifted[i] = tmgo_rewrite_pass(graph, tmgo_rewrite_simplify_products(graph, roots[i], walk), walk, &rules);
    return tmgo_tape_compile(arena, graph, lifted, root_count, NULL, variable_count, walk);
}
