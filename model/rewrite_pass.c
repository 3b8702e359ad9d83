#include "model/rewrite_pass.h"

#include <math.h>
#include <stdlib.h>

#include "base/arena.h"

enum { LARGEST_EXPONENT = 1 << 12, DEEPEST_POWER = 8 };

typedef struct pass {
    tmgo_graph *graph;
    const tmgo_walk *walk;
    int *image;
    int *outside_uses; /* 1 for each use by a sum, 2 for any other: a sum with exactly 1 is part of a longer one */
    tmgo_summand *summands, *stack;
} pass;

static bool is_inner_sum(const pass *p, int node)
{
    return tmgo_node_is_sum(p->graph->nodes[node]) && p->outside_uses[p->walk->place[node]] == 1;
}

static int image_of(const pass *p, int node)
{
    return node == TMGO_NO_NODE ? node : p->image[p->walk->place[node]];
}

static void count_uses(pass *p)
{
    for (int i = 0; i < p->walk->count; i++) {
        tmgo_node node = p->graph->nodes[p->walk->nodes[i]];
        int weight = tmgo_node_is_sum(node) ? 1 : 2;
        if (node.a != TMGO_NO_NODE)
            p->outside_uses[p->walk->place[node.a]] += weight;
        if (node.b != TMGO_NO_NODE)
            p->outside_uses[p->walk->place[node.b]] += weight;
    }
}

static int list_summands(pass *p, int sum)
{
    int count = 0, depth = 0;
    p->stack[depth++] = (tmgo_summand){sum, false};
    while (depth > 0) {
        tmgo_summand top = p->stack[--depth];
        tmgo_node node = p->graph->nodes[top.node];
        if (top.node != sum && !is_inner_sum(p, top.node)) {
            p->summands[count++] = (tmgo_summand){image_of(p, top.node), top.negative};
            continue;
        }
        if (node.op != TMGO_OP_NEG)
            p->stack[depth++] = (tmgo_summand){node.b, top.negative != (node.op == TMGO_OP_SUB)};
        p->stack[depth++] = (tmgo_summand){node.a, top.negative != (node.op == TMGO_OP_NEG)};
    }
    return count;
}

static int rewrite_node(pass *p, int original, const tmgo_rewrite_rules *rules)
{
    tmgo_node node = p->graph->nodes[original];
    if (node.a == TMGO_NO_NODE)
        return original;
    int a = image_of(p, node.a), b = image_of(p, node.b);
    int rebuilt = a == node.a && b == node.b ? original : tmgo_graph_apply(p->graph, node, a, b);
    if (!tmgo_node_is_sum(node))
        return rules->on_other ? rules->on_other(p->graph, rebuilt) : rebuilt;
    if (!rules->on_sum || is_inner_sum(p, original))
        return rebuilt;
    return rules->on_sum(p->graph, rebuilt, p->summands, list_summands(p, original));
}

int tmgo_rewrite_pass(tmgo_graph *graph, int root, tmgo_walk *walk, const tmgo_rewrite_rules *rules)
{
    if (root == TMGO_NO_NODE || graph->nodes[root].a == TMGO_NO_NODE)
        return root;
    tmgo_walk own = {0};
    tmgo_arena arena = {0};
    walk = walk ? walk : &own;
    bool walked = tmgo_walk_from(walk, graph, &root, 1);
    pass p = {.graph = graph, .walk = walk};
    if (walked) {
        p.image = TMGO_ARENA_NEW(&arena, int, walk->count);
        p.outside_uses = TMGO_ARENA_NEW(&arena, int, walk->count);
        p.summands = TMGO_ARENA_NEW(&arena, tmgo_summand, walk->count + 1);
        p.stack = TMGO_ARENA_NEW(&arena, tmgo_summand, walk->count + 1);
    }
    if (!walked || arena.failed) {
        root = tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    } else {
        count_uses(&p);
        for (int i = 0; i < walk->count; i++)
            p.image[i] = rewrite_node(&p, walk->nodes[i], rules);
        root = image_of(&p, root);
    }
    tmgo_arena_clear(&arena);
    tmgo_walk_clear(&own);
    return root;
}

static int exponent_of(tmgo_node node)
{
    if (node.op == TMGO_OP_POWN)
        return node.n;
    if (tmgo_node_is_function(node, TMGO_FN_SQR))
        return 2;
    return tmgo_node_is_function(node, TMGO_FN_RECIP) ? -1 : 0;
}

tmgo_power tmgo_rewrite_unwrap(const tmgo_graph *graph, tmgo_power power)
{
    for (int depth = 0; depth < DEEPEST_POWER; depth++) {
        tmgo_node node = graph->nodes[power.base];
        int inner = exponent_of(node);
        /* 1/(1/u) is not u: it has no value at zero. */
        if (inner == 0 || (inner < 0 && power.exponent < 0) ||
            llabs((long long)inner * power.exponent) > LARGEST_EXPONENT)
            break;
        power = (tmgo_power){node.a, inner * power.exponent};
    }
    return power;
}

bool tmgo_rewrite_is_fixed(const tmgo_graph *graph, int node)
{
    const tmgo_constant *constant = tmgo_graph_constant(graph, node);
    return constant && constant->defined && !constant->uncertain && isfinite(constant->value.lo) &&
           isfinite(constant->value.hi);
}

bool tmgo_rewrite_is_fixed_nonzero(const tmgo_graph *graph, int node)
{
    if (!tmgo_rewrite_is_fixed(graph, node))
        return false;
    tmgo_interval value = tmgo_graph_constant(graph, node)->value;
    return value.lo > 0 || value.hi < 0;
}
