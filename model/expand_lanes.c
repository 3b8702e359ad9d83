/* Each node's model lives in a slot from its step to its last use. Constants take no slot. */
#include "model/expand.h"

#include "model/walk.h"

typedef struct step {
    int node;
    int out, a, b; /* slots, or -1 */
} step;

struct vdense_expander {
    const tmgo_graph *graph;
    step *steps, *roots;
    int step_count, root_count, slot_count;
    vdense *slots, *scratch;
    vdense *constant; /* for a constant operand that has no shorter way */
};

typedef struct planner {
    const tmgo_walk *walk;
    int *uses; /* [place in the walk]: those still to come */
    int *free_slots, free_count;
} planner;

static void count_uses(planner *plan, const tmgo_graph *graph, const int *roots, int root_count)
{
    const tmgo_walk *walk = plan->walk;
    for (int k = 0; k < root_count; k++)
        plan->uses[walk->place[roots[k]]]++;
    for (int place = 0; place < walk->count; place++) {
        const tmgo_node *node = &graph->nodes[walk->nodes[place]];
        if (node->a != TMGO_NO_NODE)
            plan->uses[walk->place[node->a]]++;
        if (node->b != TMGO_NO_NODE)
            plan->uses[walk->place[node->b]]++;
    }
}

static int use_operand(planner *plan, const step *steps, int node)
{
    if (node == TMGO_NO_NODE)
        return -1;
    int place = plan->walk->place[node], slot = steps[place].out;
    if (--plan->uses[place] == 0 && slot >= 0)
        plan->free_slots[plan->free_count++] = slot;
    return slot;
}

static void assign_slots(vdense_expander *expander, planner *plan, const int *roots)
{
    const tmgo_walk *walk = plan->walk;
    count_uses(plan, expander->graph, roots, expander->root_count);
    for (int place = 0; place < walk->count; place++) {
        const tmgo_node *node = &expander->graph->nodes[walk->nodes[place]];
        step *next = &expander->steps[place];
        *next = (step){.node = walk->nodes[place], .out = -1};
        next->a = use_operand(plan, expander->steps, node->a);
        next->b = use_operand(plan, expander->steps, node->b);
        if (node->op != TMGO_OP_CONSTANT)
            next->out = plan->free_count > 0 ? plan->free_slots[--plan->free_count] : expander->slot_count++;
    }
    for (int k = 0; k < expander->root_count; k++)
        expander->roots[k] = expander->steps[walk->place[roots[k]]];
}

static bool plan_steps(vdense_expander *expander, tmgo_arena *arena, const tmgo_walk *walk, const int *roots)
{
    tmgo_arena temporary = {0};
    planner plan = {.walk = walk,
                    .uses = TMGO_ARENA_NEW(&temporary, int, walk->count),
                    .free_slots = TMGO_ARENA_NEW(&temporary, int, walk->count)};
    expander->step_count = walk->count;
    expander->steps = TMGO_ARENA_NEW(arena, step, walk->count);
    expander->roots = TMGO_ARENA_NEW(arena, step, expander->root_count);
    bool ready = !temporary.failed && !arena->failed;
    if (ready)
        assign_slots(expander, &plan, roots);
    tmgo_arena_clear(&temporary);
    return ready;
}

vdense_expander *vdense_expander_new(tmgo_arena *arena, const tmgo_graph *graph, const int *roots, int count,
                                     const tmgo_tm_space *space)
{
    vdense_expander expander = {.graph = graph, .root_count = count};
    tmgo_walk walk = {0};
    bool planned = tmgo_walk_from(&walk, graph, roots, count) && plan_steps(&expander, arena, &walk, roots);
    tmgo_walk_clear(&walk);
    if (!planned)
        return NULL;
    expander.slots = vdense_new(arena, space, expander.slot_count);
    expander.scratch = vdense_new(arena, space, VDENSE_SCRATCH);
    expander.constant = vdense_new(arena, space, 1);
    return arena->failed ? NULL : tmgo_arena_copy(arena, &expander, 1, sizeof expander);
}

static const vdense *model_of(vdense_expander *expander, int node, int slot)
{
    if (slot >= 0 || node == TMGO_NO_NODE)
        return slot >= 0 ? &expander->slots[slot] : NULL;
    const tmgo_constant *constant = tmgo_graph_constant(expander->graph, node);
    vdense_set_constant(expander->constant, vi_set(constant->value));
    if (!constant->defined)
        expander->constant->defined = m_none();
    return expander->constant;
}

/* Does an operation between a model and a constant without a product of models, if there is a way. */
static bool operate_with_constant(vdense *out, tmgo_op op, const vdense *model, const tmgo_constant *constant,
                                  bool constant_first, vdense *scratch)
{
    vinterval value = vi_set(constant->value);
    if (!constant->defined)
        return false;
    if (op == TMGO_OP_ADD)
        vdense_add_constant(out, model, value);
    else if (op == TMGO_OP_MUL)
        vdense_scale(out, model, value);
    else if (op == TMGO_OP_SUB && !constant_first)
        vdense_add_constant(out, model, vi_neg(value));
    else if (op == TMGO_OP_DIV && !constant_first && !m_any(vi_has_zero(value)))
        vdense_scale(out, model, vi_recip(value));
    else if (op == TMGO_OP_POW && !constant_first)
        vdense_pow_constant(out, model, constant->value, scratch);
    else
        return false;
    return true;
}

static void operate(vdense *out, const tmgo_node *node, const vdense *a, const vdense *b, vdense *scratch)
{
    switch ((tmgo_op)node->op) {
    case TMGO_OP_ADD:
        vdense_add(out, a, b);
        break;
    case TMGO_OP_SUB:
        vdense_sub(out, a, b);
        break;
    case TMGO_OP_MUL:
        vdense_mul(out, a, b);
        break;
    case TMGO_OP_DIV:
        vdense_div(out, a, b, scratch);
        break;
    case TMGO_OP_NEG:
        vdense_neg(out, a);
        break;
    case TMGO_OP_FUNCTION:
        vdense_apply(out, (tmgo_function)node->function, a, scratch);
        break;
    case TMGO_OP_POWN:
        vdense_pown(out, a, node->n, scratch);
        break;
    case TMGO_OP_POW:
        vdense_pow(out, a, b, scratch);
        break;
    case TMGO_OP_ATAN2:
        vdense_atan2(out, a, b, scratch);
        break;
    case TMGO_OP_MIN:
        vdense_min(out, a, b, scratch);
        break;
    case TMGO_OP_MAX:
        vdense_max(out, a, b, scratch);
        break;
    case TMGO_OP_CONSTANT:
    case TMGO_OP_VARIABLE:
        break;
    }
}

/* The graph folds constants, so at most one operand is one. */
static void take_step(vdense_expander *expander, const step *next, const vdense *variables)
{
    const tmgo_node *node = &expander->graph->nodes[next->node];
    vdense *out = &expander->slots[next->out];
    if (node->op == TMGO_OP_VARIABLE) {
        vdense_copy(out, &variables[node->n]);
        return;
    }
    if (node->b != TMGO_NO_NODE && (next->a < 0 || next->b < 0)) {
        bool first = next->a < 0;
        const tmgo_constant *constant = tmgo_graph_constant(expander->graph, first ? node->a : node->b);
        const vdense *model = &expander->slots[first ? next->b : next->a];
        if (operate_with_constant(out, (tmgo_op)node->op, model, constant, first, expander->scratch))
            return;
    }
    operate(out, node, model_of(expander, node->a, next->a), model_of(expander, node->b, next->b), expander->scratch);
}

void vdense_expand(vdense *out, vdense_expander *expander, const vdense *variables)
{
    for (int k = 0; k < expander->step_count; k++)
        if (expander->steps[k].out >= 0)
            take_step(expander, &expander->steps[k], variables);
    for (int k = 0; k < expander->root_count; k++)
        vdense_copy(&out[k], model_of(expander, expander->roots[k].node, expander->roots[k].out));
}
