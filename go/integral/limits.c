#include "go/integral/limits.h"

#include <math.h>

/* Every derivative may be several times the size of the one before, so only small integrands are searched. */
enum { MOST_NODES = 400, MOST_VARIABLES = 8, MOST_QUOTIENTS = 8, MOST_DERIVATIVES = 4 };

typedef struct finder {
    tmgo_graph *graph;
    int dimension, variable;
    double point;
    int operands[2 * MOST_QUOTIENTS], operand_count;
    tmgo_walk nodes, scratch;
} finder;

static int with_value(finder *self, int node, int value)
{
    int substitutes[MOST_VARIABLES];
    for (int i = 0; i < self->dimension; i++)
        substitutes[i] = i == self->variable ? value : TMGO_NO_NODE;
    tmgo_graph_copy(self->graph, &node, self->graph, &node, 1, substitutes, &self->scratch);
    return node;
}

static bool vanishes(finder *self, int node)
{
    return tmgo_graph_is_number(self->graph, with_value(self, node, tmgo_graph_number(self->graph, self->point)), 0);
}

static int derivative_of(finder *self, int node)
{
    int gradient[MOST_VARIABLES];
    tmgo_graph_gradient(self->graph, gradient, self->dimension, node, &self->scratch);
    return gradient[self->variable];
}

/* The quotient of the first derivatives that do not both vanish, or TMGO_NO_NODE if those are the operands. */
static int replace_quotient(finder *self, int top, int bottom)
{
    int pair[] = {top, bottom}, order = 0;
    for (; order < MOST_DERIVATIVES && vanishes(self, pair[1]) && vanishes(self, pair[0]); order++)
        for (int k = 0; k < 2; k++)
            pair[k] = derivative_of(self, pair[k]);
    if (order == 0)
        return TMGO_NO_NODE;
    for (int k = 0; k < 2; k++) {
        pair[k] = with_value(self, pair[k], tmgo_graph_variable(self->graph, self->dimension + self->operand_count));
        self->operands[self->operand_count++] = k ? bottom : top;
    }
    return tmgo_graph_div(self->graph, pair[0], pair[1]);
}

static int replace_quotients(finder *self, int root)
{
    int copies[MOST_NODES];
    const int *places = self->nodes.place;
    self->operand_count = 0;
    for (int place = 0; place < self->nodes.count; place++) {
        tmgo_node node = self->graph->nodes[self->nodes.nodes[place]];
        int copy = node.a == TMGO_NO_NODE ? self->nodes.nodes[place] : TMGO_NO_NODE;
        if (node.op == TMGO_OP_DIV && self->operand_count < 2 * MOST_QUOTIENTS)
            copy = replace_quotient(self, node.a, node.b);
        if (copy == TMGO_NO_NODE)
            copy = tmgo_graph_apply(self->graph, node, copies[places[node.a]],
                                    node.b == TMGO_NO_NODE ? TMGO_NO_NODE : copies[places[node.b]]);
        copies[place] = copy;
    }
    return copies[places[root]];
}

static bool try_point(finder *self, tmgo_limits *limits, tmgo_arena *arena, int root)
{
    int replacement = replace_quotients(self, root);
    if (self->operand_count == 0 || limits->count == TMGO_MOST_LIMITS)
        return true;
    tmgo_limit limit = {self->variable, self->point,
                        tmgo_tape_compile(arena, self->graph, self->operands, self->operand_count, NULL,
                                          self->dimension, &self->scratch),
                        tmgo_tape_compile(arena, self->graph, &replacement, 1, NULL,
                                          self->dimension + self->operand_count, &self->scratch)};
    if (!limit.operands || !limit.replacement)
        return false;
    limits->slots += limit.operands->slot_count + limit.operands->widest_sum + limit.replacement->slot_count +
                     limit.replacement->widest_sum;
    limits->items[limits->count++] = limit;
    return true;
}

bool tmgo_find_limits(tmgo_limits *limits, tmgo_arena *arena, tmgo_graph *graph, int root, const tmgo_interval *box,
                      int dimension)
{
    finder self = {.graph = graph, .dimension = dimension};
    bool ready = tmgo_walk_from(&self.nodes, graph, &root, 1);
    for (; self.variable < dimension && dimension <= MOST_VARIABLES && self.nodes.count <= MOST_NODES;
         self.variable++) {
        tmgo_interval side = box[self.variable];
        double points[] = {0, 1, side.lo, side.hi};
        for (int k = 0; k < 4 && ready; k++) {
            self.point = points[k];
            bool is_new = k < 2 || (self.point != 0 && self.point != 1 && isfinite(self.point));
            if (is_new && side.lo <= self.point && self.point <= side.hi)
                ready = try_point(&self, limits, arena, root);
        }
    }
    tmgo_walk_clear(&self.nodes);
    tmgo_walk_clear(&self.scratch);
    return ready;
}
