#include "model/tape.h"

#include "base/array.h"
#include "interval/arithmetic.h"

#include <stdlib.h>

typedef struct weighted_node {
    int node;
    tmgo_interval weight;
} weighted_node;

/* What the compiler knows of a node, by its place in the walk. */
typedef struct node_use {
    int uses;
    bool needs_slot; /* a root, or an operand of something that is not a sum */
    int slot;
} node_use;

typedef struct compiler {
    const tmgo_graph *graph;
    const tmgo_walk *walk;
    tmgo_tape *tape;
    node_use *use;
    int *term_of_slot; /* its latest term, to merge like terms */
    weighted_node *pending;
    size_t pending_capacity;
} compiler;

static node_use *use_of(const compiler *c, int node)
{
    return &c->use[c->walk->place[node]];
}

static bool is_constant(const compiler *c, int node)
{
    return c->graph->nodes[node].op == TMGO_OP_CONSTANT;
}

static bool is_linear(const compiler *c, const tmgo_node *node)
{
    if (node->op == TMGO_OP_MUL)
        return is_constant(c, node->a);
    if (node->op == TMGO_OP_DIV)
        return is_constant(c, node->b) && !vi_has_zero(tmgo_graph_constant(c->graph, node->b)->value);
    return node->op == TMGO_OP_ADD || node->op == TMGO_OP_SUB || node->op == TMGO_OP_NEG;
}

static void count_uses(compiler *c, const int *roots, int root_count)
{
    for (int i = 0; i < c->walk->count; i++) {
        const tmgo_node *node = &c->graph->nodes[c->walk->nodes[i]];
        const int operands[2] = {node->a, node->b};
        c->use[i].slot = -1;
        for (int k = 0; k < 2 && node->op > TMGO_OP_VARIABLE; k++)
            if (operands[k] != TMGO_NO_NODE) {
                use_of(c, operands[k])->uses++;
                use_of(c, operands[k])->needs_slot |= !is_linear(c, node);
            }
    }
    for (int i = 0; i < root_count; i++)
        use_of(c, roots[i])->needs_slot = true;
}

static void finish_term(tmgo_term *term)
{
    tmgo_interval weight = term->weight;
    term->guess = vi_mid(weight);
    term->inverse = vi_entire();
    if (vi_has_zero(weight) || !vi_is_bounded(weight)) {
        term->kind = TMGO_WEIGHT_ANY;
    } else if (weight.lo == weight.hi && fabs(weight.lo) == 1) {
        term->kind = weight.lo > 0 ? TMGO_WEIGHT_ONE : TMGO_WEIGHT_MINUS_ONE;
    } else {
        term->inverse = vi_recip(weight);
        term->kind = weight.lo > 0 ? TMGO_WEIGHT_POSITIVE : TMGO_WEIGHT_NEGATIVE;
        if (!vi_is_bounded(term->inverse) || vi_has_zero(term->inverse))
            term->kind = TMGO_WEIGHT_ANY;
    }
}

tmgo_term tmgo_term_of(int slot, tmgo_interval weight)
{
    tmgo_term term = {.slot = slot, .weight = weight};
    finish_term(&term);
    return term;
}

/* A term whose weights cancel stays in the sum, and its slot on the tape, so that its domain still counts. */
static void add_term(compiler *c, tmgo_step *sum, int slot, tmgo_interval weight)
{
    tmgo_tape *tape = c->tape;
    int earlier = c->term_of_slot[slot];
    if (earlier >= sum->a && earlier < tape->term_count && tape->terms[earlier].slot == slot) {
        tape->terms[earlier].weight = vi_add(tape->terms[earlier].weight, weight);
        return;
    }
    c->term_of_slot[slot] = tape->term_count;
    tape->terms[tape->term_count++] = (tmgo_term){.slot = slot, .weight = weight};
    sum->n++;
}

static tmgo_interval scaled(tmgo_interval weight, tmgo_interval factor)
{
    return weight.lo == 1 && weight.hi == 1 ? factor : vi_mul(weight, factor);
}

/* Pushes the operands of a linear node, the first on top. */
static size_t push_operands(compiler *c, size_t count, weighted_node item)
{
    const tmgo_node *node = &c->graph->nodes[item.node];
    weighted_node *top = c->pending + count;
    switch (node->op) {
    case TMGO_OP_MUL:
        *top = (weighted_node){node->b, scaled(item.weight, tmgo_graph_constant(c->graph, node->a)->value)};
        return count + 1;
    case TMGO_OP_DIV:
        *top = (weighted_node){node->a, vi_div(item.weight, tmgo_graph_constant(c->graph, node->b)->value)};
        return count + 1;
    case TMGO_OP_NEG:
        *top = (weighted_node){node->a, vi_neg(item.weight)};
        return count + 1;
    default:
        top[0] = (weighted_node){node->b, node->op == TMGO_OP_SUB ? vi_neg(item.weight) : item.weight};
        top[1] = (weighted_node){node->a, item.weight};
        return count + 2;
    }
}

static bool compile_sum(compiler *c, tmgo_step *sum, int root)
{
    *sum = (tmgo_step){.op = TMGO_STEP_SUM, .a = c->tape->term_count, .b = -1};
    if (!TMGO_RESERVE(c->pending, c->pending_capacity, 2))
        return false;
    size_t count = push_operands(c, 0, (weighted_node){root, {1, 1}});
    while (count > 0) {
        if (!TMGO_RESERVE(c->pending, c->pending_capacity, count + 1))
            return false;
        weighted_node item = c->pending[--count];
        const tmgo_constant *constant = tmgo_graph_constant(c->graph, item.node);
        if (constant)
            sum->constant = vi_add(sum->constant, scaled(item.weight, constant->value));
        else if (use_of(c, item.node)->slot >= 0)
            add_term(c, sum, use_of(c, item.node)->slot, item.weight);
        else
            count = push_operands(c, count, item);
    }
    for (int i = 0; i < sum->n; i++)
        finish_term(&c->tape->terms[sum->a + i]);
    if (sum->n > c->tape->widest_sum)
        c->tape->widest_sum = sum->n;
    return true;
}

static tmgo_step plain_step(const compiler *c, const tmgo_node *node)
{
    static const uint8_t ops[] = {
        [TMGO_OP_MUL] = TMGO_STEP_MUL,   [TMGO_OP_DIV] = TMGO_STEP_DIV, [TMGO_OP_FUNCTION] = TMGO_STEP_FUNCTION,
        [TMGO_OP_POWN] = TMGO_STEP_POWN, [TMGO_OP_POW] = TMGO_STEP_POW, [TMGO_OP_ATAN2] = TMGO_STEP_ATAN2,
        [TMGO_OP_MIN] = TMGO_STEP_MIN,   [TMGO_OP_MAX] = TMGO_STEP_MAX,
    };
    if (node->op == TMGO_OP_CONSTANT) {
        tmgo_interval value = c->graph->constants[node->n].value;
        return (tmgo_step){TMGO_STEP_CONSTANT, .a = -1, .b = -1, .constant = vi_is_empty(value) ? vi_entire() : value};
    }
    bool square = node->op == TMGO_OP_FUNCTION && node->function == TMGO_FN_SQR;
    return (tmgo_step){.op = square ? TMGO_STEP_SQR : ops[node->op],
                       .function = node->function,
                       .a = use_of(c, node->a)->slot,
                       .b = node->b == TMGO_NO_NODE ? -1 : use_of(c, node->b)->slot,
                       .n = node->n};
}

static int variable_slot(const int *variables, int count, int variable)
{
    for (int i = 0; variables && i < count; i++)
        if (variables[i] == variable)
            return i;
    return variable;
}

static bool gets_step(const compiler *c, int place)
{
    const tmgo_node *node = &c->graph->nodes[c->walk->nodes[place]];
    if (node->op == TMGO_OP_VARIABLE)
        return false;
    if (node->op == TMGO_OP_CONSTANT)
        return c->use[place].needs_slot;
    return !is_linear(c, node) || c->use[place].needs_slot || c->use[place].uses > 1;
}

static bool compile_steps(compiler *c, const int *variables)
{
    tmgo_tape *tape = c->tape;
    for (int i = 0; i < tape->variable_count; i++) {
        tape->steps[i] = (tmgo_step){.op = TMGO_STEP_VARIABLE, .a = -1, .b = -1, .n = i};
        tape->nodes[i] = TMGO_NO_NODE;
    }
    tape->slot_count = tape->variable_count;
    for (int place = 0; place < c->walk->count; place++) {
        int id = c->walk->nodes[place];
        const tmgo_node *node = &c->graph->nodes[id];
        if (node->op == TMGO_OP_CONSTANT) {
            tape->undefined |= c->graph->constants[node->n].kind == TMGO_CONSTANT_UNDEFINED;
            tape->doubtful |= !c->graph->constants[node->n].defined;
        } else if (node->op == TMGO_OP_VARIABLE) {
            c->use[place].slot = variable_slot(variables, tape->variable_count, node->n);
            tape->nodes[c->use[place].slot] = id;
        }
        if (!gets_step(c, place))
            continue;
        tmgo_step *step = &tape->steps[tape->slot_count];
        if (!is_linear(c, node))
            *step = plain_step(c, node);
        else if (!compile_sum(c, step, id))
            return false;
        step->guess = vi_mid(step->constant);
        tmgo_tape_count_step(tape, step);
        tape->nodes[tape->slot_count] = id;
        c->use[place].slot = tape->slot_count++;
    }
    return true;
}

static bool compile(compiler *c, tmgo_arena *arena, const int *roots, const int *variables)
{
    tmgo_tape *tape = c->tape;
    c->use = calloc((size_t)c->walk->count + 1, sizeof *c->use);
    if (!c->use)
        return false;
    count_uses(c, roots, tape->output_count);
    size_t slots = (size_t)tape->variable_count, terms = 0;
    for (int place = 0; place < c->walk->count; place++) {
        const tmgo_node *node = &c->graph->nodes[c->walk->nodes[place]];
        slots += gets_step(c, place);
        /* A sum has one term more than the additions in it. */
        if (is_linear(c, node))
            terms += (size_t)gets_step(c, place) + (node->op == TMGO_OP_ADD || node->op == TMGO_OP_SUB);
    }
    tape->steps = TMGO_ARENA_NEW(arena, tmgo_step, slots);
    tape->nodes = TMGO_ARENA_NEW(arena, int, slots);
    tape->terms = TMGO_ARENA_NEW(arena, tmgo_term, terms);
    tape->outputs = TMGO_ARENA_NEW(arena, int, tape->output_count);
    c->term_of_slot = calloc(slots + 1, sizeof *c->term_of_slot);
    if (arena->failed || !c->term_of_slot || !compile_steps(c, variables))
        return false;
    for (int i = 0; i < tape->output_count; i++)
        tape->outputs[i] = use_of(c, roots[i])->slot;
    return true;
}

tmgo_tape *tmgo_tape_compile(tmgo_arena *arena, const tmgo_graph *graph, const int *roots, int root_count,
                             const int *variables, int variable_count, tmgo_walk *walk)
{
    if (graph->status != TMGO_OK) /* its nodes may be zeros in the place of what was asked for */
        return NULL;
    tmgo_walk own_walk = {0};
    if (!walk)
        walk = &own_walk;
    compiler c = {.graph = graph, .walk = walk, .tape = TMGO_ARENA_NEW(arena, tmgo_tape, 1)};
    bool compiled = c.tape && tmgo_walk_from(walk, graph, roots, root_count);
    if (compiled) {
        *c.tape = (tmgo_tape){.variable_count = variable_count, .output_count = root_count};
        compiled = compile(&c, arena, roots, variables);
    }
    free(c.use);
    free(c.term_of_slot);
    free(c.pending);
    tmgo_walk_clear(&own_walk);
    return compiled ? c.tape : NULL;
}
