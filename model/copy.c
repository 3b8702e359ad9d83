#include <stdlib.h>

#include "model/intern.h"
#include "model/walk.h"

typedef struct copier {
    tmgo_graph *to;
    const tmgo_graph *from;
    const tmgo_walk *walk;
    int *images; /* by place in the walk */
} copier;

static int image_of(const copier *copy, int node)
{
    return node == TMGO_NO_NODE ? TMGO_NO_NODE : copy->images[copy->walk->place[node]];
}

/* The enclosure comes along, so nothing is folded again. */
static int copy_constant(const copier *copy, tmgo_constant constant)
{
    constant.recipe.a = image_of(copy, constant.recipe.a);
    constant.recipe.b = image_of(copy, constant.recipe.b);
    if (constant.kind == TMGO_CONSTANT_INTERVAL)
        constant.recipe.n = copy->to->constant_count;
    return tmgo_graph_intern_constant(copy->to, &constant);
}

static int copy_node(const copier *copy, int index, const int *substitutes)
{
    tmgo_node node = copy->from->nodes[index];
    if (node.op == TMGO_OP_CONSTANT)
        return copy->to == copy->from ? index : copy_constant(copy, copy->from->constants[node.n]);
    if (node.op != TMGO_OP_VARIABLE)
        return tmgo_graph_apply(copy->to, node, image_of(copy, node.a), image_of(copy, node.b));
    bool replaced = substitutes && substitutes[node.n] != TMGO_NO_NODE;
    return replaced ? substitutes[node.n] : tmgo_graph_variable(copy->to, node.n);
}

void tmgo_graph_copy(tmgo_graph *to, int *copies, const tmgo_graph *from, const int *roots, int root_count,
                     const int *substitutes, tmgo_walk *walk)
{
    tmgo_walk own = {0};
    walk = walk ? walk : &own;
    if (from->status != TMGO_OK)
        tmgo_graph_fail(to, from->status, from->failure);
    bool walked = (to == from ? tmgo_walk_from : tmgo_walk_with_recipes)(walk, from, roots, root_count);
    copier copy = {to, from, walk, walked ? calloc((size_t)walk->count + 1, sizeof(int)) : NULL};
    if (!copy.images)
        tmgo_graph_fail(to, TMGO_NO_MEMORY, NULL);
    to->work += (uint64_t)walk->count;
    for (int place = 0; copy.images && place < walk->count; place++)
        copy.images[place] = copy_node(&copy, walk->nodes[place], substitutes);
    for (int i = 0; i < root_count; i++)
        copies[i] = copy.images ? image_of(&copy, roots[i]) : TMGO_NODE_ZERO;
    free(copy.images);
    tmgo_walk_clear(&own);
}
