#include "model/walk.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"

/* Forgets the last walk, in time proportional to it. */
static bool restart(tmgo_walk *walk, const tmgo_graph *graph)
{
    for (int i = 0; i < walk->count; i++)
        walk->place[walk->nodes[i]] = -1;
    walk->count = 0;
    size_t known = walk->place_capacity;
    if (!TMGO_RESERVE(walk->place, walk->place_capacity, graph->count))
        return false;
    memset(walk->place + known, 0xff, (walk->place_capacity - known) * sizeof *walk->place);
    return true;
}

static bool is_waiting(const tmgo_walk *walk, int node)
{
    return node != TMGO_NO_NODE && walk->place[node] < 0;
}

static bool visit(tmgo_walk *walk, const tmgo_graph *graph, int root, bool recipes)
{
    size_t depth = 0;
    for (int current = root;;) {
        const tmgo_node *node = &graph->nodes[current];
        if (recipes && node->op == TMGO_OP_CONSTANT)
            node = &graph->constants[node->n].recipe;
        if (is_waiting(walk, node->a) || is_waiting(walk, node->b)) {
            if (!TMGO_RESERVE(walk->stack, walk->stack_capacity, depth + 1))
                return false;
            walk->stack[depth++] = current;
            current = is_waiting(walk, node->a) ? node->a : node->b;
            continue;
        }
        if (!TMGO_RESERVE(walk->nodes, walk->node_capacity, walk->count + 1))
            return false;
        walk->place[current] = walk->count;
        walk->nodes[walk->count++] = current;
        if (depth == 0)
            return true;
        current = walk->stack[--depth];
    }
}

static bool visit_all(tmgo_walk *walk, const tmgo_graph *graph, const int *roots, int root_count, bool recipes)
{
    bool ok = restart(walk, graph);
    for (int i = 0; ok && i < root_count; i++)
        ok = !is_waiting(walk, roots[i]) || visit(walk, graph, roots[i], recipes);
    return ok;
}

bool tmgo_walk_from(tmgo_walk *walk, const tmgo_graph *graph, const int *roots, int root_count)
{
    return visit_all(walk, graph, roots, root_count, false);
}

bool tmgo_walk_with_recipes(tmgo_walk *walk, const tmgo_graph *graph, const int *roots, int root_count)
{
    return visit_all(walk, graph, roots, root_count, true);
}

void tmgo_walk_clear(tmgo_walk *walk)
{
    free(walk->nodes);
    free(walk->place);
    free(walk->stack);
    *walk = (tmgo_walk){0};
}
