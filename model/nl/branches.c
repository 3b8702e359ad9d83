/* If-then-else as on*a + (1 - on)*b. That needs both branches everywhere, while the branch not taken may be undefined,
 * as in `if x > 0 then x*log(x) else 0`. So where a branch is off, its partial operations get a harmless operand. */
#include <stdlib.h>

#include "model/nl/reader.h"

/* Exactly x where `on` is 1, and `harmless` where it is 0. */
static int guarded(tmgo_graph *graph, int on, int x, double harmless)
{
    int off = tmgo_graph_sub(graph, TMGO_NODE_ONE, on);
    int otherwise = tmgo_graph_mul(graph, tmgo_graph_number(graph, harmless), off);
    return tmgo_graph_add(graph, tmgo_graph_mul(graph, on, x), otherwise);
}

/* Every partial operation is smooth where its critical operand is 1/2, but for acosh. */
static int guard_operation(tmgo_graph *graph, int on, tmgo_node node, int a, int b)
{
    if (tmgo_graph_operation_is_total(graph, node))
        return tmgo_graph_apply(graph, node, a, b);
    if (node.op == TMGO_OP_DIV)
        return tmgo_graph_div(graph, a, guarded(graph, on, b, 0.5));
    bool is_acosh = node.op == TMGO_OP_FUNCTION && node.function == TMGO_FN_ACOSH;
    return tmgo_graph_apply(graph, node, guarded(graph, on, a, is_acosh ? 2 : 0.5), b);
}

static int guard_constant(tmgo_graph *graph, int on, int node)
{
    if (tmgo_graph_constant(graph, node)->kind != TMGO_CONSTANT_UNDEFINED)
        return tmgo_graph_fail(graph, TMGO_UNSUPPORTED, "a constant in this if-then-else cannot be proved defined");
    return tmgo_graph_div(graph, TMGO_NODE_ONE, tmgo_graph_sub(graph, TMGO_NODE_ONE, on));
}

/* The branch, with its value and domain where `on` is 1, and defined where `on` is 0. */
static int guard(nl_reader *r, int on, int branch)
{
    tmgo_graph *graph = r->graph;
    if (graph->nodes[branch].total)
        return branch;
    tmgo_walk *walk = &r->walk;
    int *images = tmgo_walk_from(walk, graph, &branch, 1) ? calloc((size_t)walk->count, sizeof *images) : NULL;
    if (!images)
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    graph->work += (uint64_t)walk->count;
    for (int place = 0; place < walk->count; place++) {
        int index = walk->nodes[place];
        tmgo_node node = graph->nodes[index];
        if (node.total)
            images[place] = index;
        else if (node.op == TMGO_OP_CONSTANT)
            images[place] = guard_constant(graph, on, index);
        else
            images[place] = guard_operation(graph, on, node, images[walk->place[node.a]],
                                            node.b == TMGO_NO_NODE ? TMGO_NO_NODE : images[walk->place[node.b]]);
    }
    int image = images[walk->place[branch]];
    free(images);
    return image;
}

int tmgo_nl_choose(nl_reader *r, int condition, int chosen, int otherwise)
{
    tmgo_graph *graph = r->graph;
    if (condition == TMGO_NODE_ONE || condition == TMGO_NODE_ZERO)
        return condition == TMGO_NODE_ONE ? chosen : otherwise;
    int opposite = tmgo_graph_sub(graph, TMGO_NODE_ONE, condition);
    int first = tmgo_graph_mul(graph, condition, guard(r, condition, chosen));
    return tmgo_graph_add(graph, first, tmgo_graph_mul(graph, opposite, guard(r, opposite, otherwise)));
}
