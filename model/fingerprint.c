#include "model/fingerprint.h"

#include "base/error.h"
#include "model/model.h"
#include "model/rational.h"
#include "model/walk.h"

#include <stdlib.h>

_Static_assert(GMP_NUMB_BITS == 64, "a fingerprint reads integers in words of 64 bits");

typedef struct hasher {
    const tmgo_graph *graph;
    tmgo_walk walk;
    uint64_t *hashes; /* by place in the walk */
    uint64_t unknowns;
    mpq_t rational;
} hasher;

static uint64_t hash_name(const char *name)
{
    uint64_t hash = 0;
    for (; *name; name++)
        hash = tmgo_hash_word(hash, (unsigned char)*name);
    return hash;
}

static uint64_t hash_integer(uint64_t hash, mpz_srcptr integer)
{
    hash = tmgo_hash_word(hash, (uint64_t)mpz_sgn(integer) * mpz_size(integer));
    for (size_t i = 0; i < mpz_size(integer); i++)
        hash = tmgo_hash_word(hash, mpz_getlimbn(integer, (mp_size_t)i));
    return hash;
}

static uint64_t hash_of(const hasher *self, int node)
{
    return node == TMGO_NO_NODE ? 0 : self->hashes[self->walk.place[node]];
}

static uint64_t hash_pair(const char *name, uint64_t a, uint64_t b)
{
    return tmgo_hash_word(tmgo_hash_word(hash_name(name), a), b);
}

static uint64_t hash_operation(const hasher *self, tmgo_node node)
{
    uint64_t a = hash_of(self, node.a), b = hash_of(self, node.b), low = a < b ? a : b, high = a < b ? b : a;
    switch ((tmgo_op)node.op) {
    case TMGO_OP_ADD:
        return hash_pair("+", low, high);
    case TMGO_OP_MUL:
        return hash_pair("*", low, high);
    case TMGO_OP_MIN:
        return hash_pair("min", low, high);
    case TMGO_OP_MAX:
        return hash_pair("max", low, high);
    case TMGO_OP_SUB:
        return hash_pair("-", a, b);
    case TMGO_OP_DIV:
        return hash_pair("/", a, b);
    case TMGO_OP_POW:
        return hash_pair("pow", a, b);
    case TMGO_OP_ATAN2:
        return hash_pair("atan2", a, b);
    case TMGO_OP_NEG:
        return hash_pair("neg", a, 0);
    case TMGO_OP_POWN:
        return hash_pair("pown", a, (uint64_t)node.n);
    case TMGO_OP_FUNCTION:
        return hash_pair(tmgo_graph_function_name(node.function), a, 0);
    case TMGO_OP_VARIABLE:
    case TMGO_OP_CONSTANT:
        break;
    }
    return hash_pair("variable", (uint64_t)node.n, 0);
}

static uint64_t hash_node(hasher *self, int node)
{
    const tmgo_constant *constant = tmgo_graph_constant(self->graph, node);
    if (!constant)
        return hash_operation(self, self->graph->nodes[node]);
    if (constant->kind == TMGO_CONSTANT_DERIVED)
        return hash_operation(self, constant->recipe);
    /* Two unknowns with the same ends are still two. */
    if (constant->kind == TMGO_CONSTANT_INTERVAL)
        return tmgo_hash_word(
            hash_pair("between", hash_of(self, constant->recipe.a), hash_of(self, constant->recipe.b)),
            self->unknowns++);
    if (tmgo_graph_get_rational(self->rational, self->graph, node))
        return hash_integer(hash_integer(0, mpq_numref(self->rational)), mpq_denref(self->rational));
    return hash_name(constant->kind == TMGO_CONSTANT_PI ? "pi" : "undefined");
}

bool tmgo_graph_fingerprint(uint64_t *hash, const tmgo_graph *graph, const int *roots, int root_count)
{
    hasher self = {.graph = graph};
    if (tmgo_walk_with_recipes(&self.walk, graph, roots, root_count))
        self.hashes = calloc((size_t)self.walk.count + 1, sizeof *self.hashes);
    bool done = self.hashes != NULL;
    if (done) {
        mpq_init(self.rational);
        for (int place = 0; place < self.walk.count; place++)
            self.hashes[place] = hash_node(&self, self.walk.nodes[place]);
        for (int i = 0; i < root_count; i++)
            *hash = tmgo_hash_word(*hash, hash_of(&self, roots[i]));
        mpq_clear(self.rational);
    }
    free(self.hashes);
    tmgo_walk_clear(&self.walk);
    return done;
}

tmgo_status tmgo_model_fingerprint(uint64_t *fingerprint, const tmgo_model *model, tmgo_error **error)
{
    int count = 0;
    int *roots = calloc(1 + 2 * (size_t)model->variable_count + (size_t)model->constraint_count, sizeof *roots);
    if (!roots)
        return tmgo_fail_memory(error);
    *fingerprint = hash_pair("model", (uint64_t)model->variable_count, (uint64_t)model->constraint_count);
    roots[count++] = model->objective;
    for (int i = 0; i < model->variable_count; i++) {
        roots[count++] = model->variables[i].lower;
        roots[count++] = model->variables[i].upper;
    }
    for (int i = 0; i < model->constraint_count; i++) {
        roots[count++] = model->constraints[i].node;
        *fingerprint = tmgo_hash_word(*fingerprint, model->constraints[i].relation);
    }
    bool done = tmgo_graph_fingerprint(fingerprint, &model->graph, roots, count);
    free(roots);
    return done ? TMGO_OK : tmgo_fail_memory(error);
}
