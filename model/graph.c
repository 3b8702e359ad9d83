/* The graph's storage, and the hash table that makes equal nodes one. */
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/error.h"
#include "base/random.h"
#include "model/intern.h"
#include "model/precise.h"
#include "model/size_limits.h"

enum { FIRST_SLOT_COUNT = 256 };

typedef struct tmgo_graph_slot {
    uint32_t hash;
    int node_plus_one; /* 0 marks a free slot */
} slot;

bool tmgo_graph_init(tmgo_graph *graph)
{
    *graph = (tmgo_graph){.slots = calloc(FIRST_SLOT_COUNT, sizeof(slot)), .slot_count = FIRST_SLOT_COUNT};
    if (!graph->slots)
        tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    tmgo_graph_number(graph, 0);
    tmgo_graph_number(graph, 1);
    return graph->status == TMGO_OK;
}

void tmgo_graph_clear(tmgo_graph *graph)
{
    for (int i = 0; i < graph->constant_count; i++) {
        tmgo_constant *constant = &graph->constants[i];
        if (constant->big)
            mpq_clear(constant->big);
        if (constant->fine)
            tmgo_precise_clear(constant->fine);
        free(constant->big);
        free(constant->fine);
    }
    free(graph->constants);
    free(graph->nodes);
    free(graph->slots);
    *graph = (tmgo_graph){0};
}

int tmgo_graph_fail(tmgo_graph *graph, tmgo_status status, const char *failure)
{
    if (graph->status == TMGO_OK) {
        graph->status = status;
        graph->failure = failure;
    }
    return TMGO_NODE_ZERO;
}

tmgo_status tmgo_graph_check(const tmgo_graph *graph, tmgo_error **error)
{
    if (graph->status == TMGO_NO_MEMORY)
        return tmgo_fail_memory(error);
    return graph->status == TMGO_OK ? TMGO_OK : tmgo_fail(error, graph->status, "%s", graph->failure);
}

static uint64_t node_hash(const tmgo_node *node)
{
    uint64_t operands = (uint64_t)(uint32_t)node->a << 32 | (uint32_t)node->b;
    uint64_t operation = (uint64_t)(uint32_t)node->n << 16 | (uint64_t)node->function << 8 | node->op;
    return tmgo_mix_bits(operands + tmgo_mix_bits(operation));
}

static bool same_node(const tmgo_node *x, const tmgo_node *y)
{
    return x->op == y->op && x->function == y->function && x->a == y->a && x->b == y->b && x->n == y->n;
}

static uint32_t constant_hash(const tmgo_constant *constant)
{
    bool rational = constant->kind == TMGO_CONSTANT_RATIONAL;
    return (uint32_t)(rational ? tmgo_rational_hash(constant) : node_hash(&constant->recipe) + constant->kind);
}

static bool same_constant(const tmgo_constant *x, const tmgo_constant *y)
{
    if (x->kind != y->kind)
        return false;
    if (x->kind != TMGO_CONSTANT_RATIONAL)
        return same_node(&x->recipe, &y->recipe);
    if (x->big || y->big)
        return x->big && y->big && mpq_equal(x->big, y->big);
    return x->value.lo == y->value.lo && x->numerator == y->numerator && x->denominator == y->denominator;
}

static void put_slot(slot *slots, size_t slot_count, slot entry)
{
    size_t i = entry.hash & (slot_count - 1);
    while (slots[i].node_plus_one)
        i = (i + 1) & (slot_count - 1);
    slots[i] = entry;
}

static bool grow_slots(tmgo_graph *graph)
{
    size_t slot_count = 2 * graph->slot_count;
    slot *slots = calloc(slot_count, sizeof *slots);
    if (!slots)
        return false;
    for (size_t i = 0; i < graph->slot_count; i++)
        if (graph->slots[i].node_plus_one)
            put_slot(slots, slot_count, graph->slots[i]);
    free(graph->slots);
    graph->slots = slots;
    graph->slot_count = slot_count;
    return true;
}

static int append(tmgo_graph *graph, tmgo_node node, uint32_t hash)
{
    if (graph->count >= TMGO_MAX_NODES)
        return tmgo_graph_fail(graph, TMGO_TOO_LARGE, "the model is past the limit of 16000000 operations");
    bool crowded = 2 * (size_t)graph->count >= graph->slot_count;
    if (!TMGO_RESERVE(graph->nodes, graph->node_capacity, graph->count + 1) || (crowded && !grow_slots(graph)))
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    graph->nodes[graph->count++] = node;
    put_slot(graph->slots, graph->slot_count, (slot){hash, graph->count});
    return graph->count - 1;
}

int tmgo_graph_intern(tmgo_graph *graph, tmgo_node node)
{
    if (graph->status != TMGO_OK)
        return TMGO_NODE_ZERO;
    graph->work += TMGO_WORK_NODE;
    uint32_t hash = (uint32_t)node_hash(&node);
    size_t mask = graph->slot_count - 1;
    for (size_t i = hash & mask; graph->slots[i].node_plus_one; i = (i + 1) & mask) {
        int found = graph->slots[i].node_plus_one - 1;
        if (graph->slots[i].hash == hash && same_node(&graph->nodes[found], &node))
            return found;
    }
    return append(graph, node, hash);
}

int tmgo_graph_find_constant(const tmgo_graph *graph, const tmgo_constant *constant)
{
    uint32_t hash = constant_hash(constant);
    size_t mask = graph->slot_count - 1;
    for (size_t i = hash & mask; graph->slots[i].node_plus_one; i = (i + 1) & mask) {
        int found = graph->slots[i].node_plus_one - 1;
        const tmgo_constant *other = graph->slots[i].hash == hash ? tmgo_graph_constant(graph, found) : NULL;
        if (other && same_constant(other, constant))
            return found;
    }
    return TMGO_NO_NODE;
}

static mpq_ptr keep_rational(tmgo_graph *graph, mpq_srcptr value)
{
    mpq_ptr copy = malloc(sizeof *copy);
    if (copy) {
        mpq_init(copy);
        mpq_set(copy, value);
        graph->rational_bytes += sizeof(mp_limb_t) * (mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value)));
    }
    return copy;
}

int tmgo_graph_intern_constant(tmgo_graph *graph, const tmgo_constant *constant)
{
    if (graph->status != TMGO_OK)
        return TMGO_NODE_ZERO;
    graph->work += TMGO_WORK_NODE;
    int found = tmgo_graph_find_constant(graph, constant);
    if (found != TMGO_NO_NODE)
        return found;
    if (graph->constant_count >= TMGO_MAX_CONSTANTS)
        return tmgo_graph_fail(graph, TMGO_TOO_LARGE, "the model is past the limit of 4000000 distinct constants");
    tmgo_constant kept = *constant;
    kept.fine = NULL;
    if (!TMGO_RESERVE(graph->constants, graph->constant_capacity, graph->constant_count + 1))
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    kept.big = kept.big ? keep_rational(graph, kept.big) : NULL;
    if (constant->big && !kept.big)
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    tmgo_node node = {TMGO_OP_CONSTANT, 0, kept.defined, TMGO_NO_NODE, TMGO_NO_NODE, graph->constant_count};
    graph->constants[graph->constant_count++] = kept;
    return append(graph, node, constant_hash(&kept));
}
