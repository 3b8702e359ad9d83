#include "model/variable_sets.h"

#include <stdlib.h>

static int merge(int *merged, tmgo_variable_set a, tmgo_variable_set b)
{
    int count = 0;
    for (int i = 0, j = 0; i < a.count || j < b.count; count++) {
        bool from_a = j == b.count || (i < a.count && a.variables[i] <= b.variables[j]);
        merged[count] = from_a ? a.variables[i++] : b.variables[j++];
        if (from_a && j < b.count && b.variables[j] == merged[count])
            j++;
    }
    return count;
}

/* Shares an operand's list where that is the whole union. */
static tmgo_variable_set unite(tmgo_arena *arena, int *scratch, tmgo_variable_set a, tmgo_variable_set b, int limit)
{
    int count = a.variables && b.variables ? merge(scratch, a, b) : limit + 1;
    if (count > limit)
        return (tmgo_variable_set){NULL, limit + 1};
    if (count == a.count || count == b.count)
        return count == a.count ? a : b;
    return (tmgo_variable_set){tmgo_arena_copy(arena, scratch, (size_t)count, sizeof *scratch), count};
}

tmgo_variable_set *tmgo_variable_sets(tmgo_arena *arena, const tmgo_graph *graph, int limit)
{
    tmgo_variable_set *sets = TMGO_ARENA_NEW(arena, tmgo_variable_set, graph->count);
    int *scratch = TMGO_ARENA_NEW(arena, int, 2 * (size_t)limit);
    for (int i = 0; !arena->failed && i < graph->count; i++) {
        const tmgo_node *node = &graph->nodes[i];
        if (node->op == TMGO_OP_CONSTANT)
            sets[i] = (tmgo_variable_set){scratch, 0};
        else if (node->op == TMGO_OP_VARIABLE)
            sets[i] = (tmgo_variable_set){limit > 0 ? tmgo_arena_copy(arena, &node->n, 1, sizeof node->n) : NULL, 1};
        else
            sets[i] =
                node->b == TMGO_NO_NODE ? sets[node->a] : unite(arena, scratch, sets[node->a], sets[node->b], limit);
    }
    return arena->failed ? NULL : sets;
}

static int ascending(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

int tmgo_variables_of(int *variables, const tmgo_graph *graph, int node, tmgo_walk *walk)
{
    tmgo_walk own = {0};
    walk = walk ? walk : &own;
    int count = tmgo_walk_from(walk, graph, &node, 1) ? 0 : -1;
    for (int i = 0; count >= 0 && i < walk->count; i++)
        if (graph->nodes[walk->nodes[i]].op == TMGO_OP_VARIABLE)
            variables[count++] = graph->nodes[walk->nodes[i]].n;
    if (count > 1)
        qsort(variables, (size_t)count, sizeof *variables, ascending);
    tmgo_walk_clear(&own);
    return count;
}
