/* The expression graph: an array of nodes in which equal subexpressions are one node and operands come first. It may
 * hold nodes that nothing uses, even variables that its model does not have, so walk it from roots (model/walk.h). */
#ifndef TMGO_MODEL_GRAPH_H
#define TMGO_MODEL_GRAPH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <tmgo/error.h>
#include <tmgo/interval.h>

#include "interval/function.h"

typedef enum tmgo_op {
    TMGO_OP_CONSTANT, /* constants[n] */
    TMGO_OP_VARIABLE, /* variable n */
    TMGO_OP_ADD,
    TMGO_OP_SUB,
    TMGO_OP_MUL,
    TMGO_OP_DIV,
    TMGO_OP_NEG,
    TMGO_OP_FUNCTION, /* function(a) */
    TMGO_OP_POWN,     /* a^n; n is never 1, 2 or -1, and 0 only where `a` may be undefined */
    TMGO_OP_POW,      /* a^b for a > 0, or a = 0 and b > 0, whatever b is */
    TMGO_OP_ATAN2,    /* atan2(a, b), with a the ordinate */
    TMGO_OP_MIN,
    TMGO_OP_MAX
} tmgo_op;

/* In ADD, MUL, MIN and MAX a constant operand is `a`. */
typedef struct tmgo_node {
    uint8_t op;       /* a tmgo_op */
    uint8_t function; /* a tmgo_function; 0 unless the op is FUNCTION */
    bool total;       /* proved defined for all real values of the variables */
    int a, b;         /* earlier nodes, or TMGO_NO_NODE */
    int n;
} tmgo_node;

enum { TMGO_NO_NODE = -1, TMGO_NODE_ZERO = 0, TMGO_NODE_ONE = 1 };

typedef enum tmgo_constant_kind {
    TMGO_CONSTANT_RATIONAL, /* known exactly; model/rational.h gives the value */
    TMGO_CONSTANT_PI,
    TMGO_CONSTANT_INTERVAL, /* an unknown number from recipe.a to recipe.b; TMGO_NO_NODE is an infinite end */
    TMGO_CONSTANT_DERIVED,  /* the recipe's operation on earlier CONSTANT nodes */
    TMGO_CONSTANT_UNDEFINED /* such as 1/0. Any operation on it gives it back, so it is never an operand. */
} tmgo_constant_kind;

typedef struct tmgo_constant {
    tmgo_interval value; /* holds the value wherever there is one; lo > hi only if UNDEFINED */
    tmgo_constant_kind kind;
    bool defined;   /* proved to have a value. If not, no point that needs it is proved feasible. */
    bool uncertain; /* depends on an interval constant, so more precision will not narrow it */
    int weight;     /* the size of its recipe as a tree, up to a cap */
    tmgo_node recipe;
    int64_t numerator, denominator; /* a small rational in lowest terms; otherwise the denominator is 0 */
    void *big;                      /* a rational that is neither small nor a double */
    void *fine;                     /* a cached enclosure beyond double precision */
} tmgo_constant;

typedef struct tmgo_graph {
    tmgo_node *nodes;
    int count;
    tmgo_constant *constants;
    int constant_count;
    /* Sticky. After a failure every builder returns a valid node of no meaning, so one check at the end is enough. */
    tmgo_status status;
    const char *failure; /* static text, for a status other than TMGO_NO_MEMORY */
    size_t node_capacity, constant_capacity;
    size_t rational_bytes;
    uint64_t work; /* a measure of the time spent on building, for the readers' limits */
    struct tmgo_graph_slot *slots;
    size_t slot_count;
} tmgo_graph;

/* False without memory. The graph must be cleared either way; a zeroed one may be cleared too. */
bool tmgo_graph_init(tmgo_graph *graph);
void tmgo_graph_clear(tmgo_graph *graph);
tmgo_status tmgo_graph_check(const tmgo_graph *graph, tmgo_error **error);
/* Records the first failure, and returns TMGO_NODE_ZERO. */
int tmgo_graph_fail(tmgo_graph *graph, tmgo_status status, const char *failure);

/* Builders. They fold constants and simplify, always keeping both the value and the domain. They may move `nodes` and
 * `constants`, so hold no pointer into those across a call. */
int tmgo_graph_variable(tmgo_graph *graph, int index);
int tmgo_graph_number(tmgo_graph *graph, double value); /* finite */
int tmgo_graph_ratio(tmgo_graph *graph, int64_t numerator, int64_t denominator);
/* Digits with an optional point and exponent, and no sign. TMGO_NO_NODE if the text is anything else. */
int tmgo_graph_decimal(tmgo_graph *graph, const char *text, size_t length);
int tmgo_graph_pi(tmgo_graph *graph);
/* A new unknown between two constants (TMGO_NO_NODE for an infinite end), independent of every other. */
int tmgo_graph_between(tmgo_graph *graph, int lower, int upper);
int tmgo_graph_interval(tmgo_graph *graph, tmgo_interval range); /* the same from a non-empty interval */
int tmgo_graph_undefined(tmgo_graph *graph);
/* Why two such ends do not make a range, or NULL if they do. */
const char *tmgo_graph_range_fault(tmgo_graph *graph, int lower, int upper);

int tmgo_graph_add(tmgo_graph *graph, int a, int b);
int tmgo_graph_sub(tmgo_graph *graph, int a, int b);
int tmgo_graph_mul(tmgo_graph *graph, int a, int b);
int tmgo_graph_div(tmgo_graph *graph, int a, int b);
int tmgo_graph_neg(tmgo_graph *graph, int a);
int tmgo_graph_function(tmgo_graph *graph, tmgo_function function, int a);
int tmgo_graph_pown(tmgo_graph *graph, int a, int n);
int tmgo_graph_pow(tmgo_graph *graph, int a, int b); /* TMGO_OP_POW: a negative base is never allowed */
int tmgo_graph_atan2(tmgo_graph *graph, int y, int x);
int tmgo_graph_min(tmgo_graph *graph, int a, int b);
int tmgo_graph_max(tmgo_graph *graph, int a, int b);
/* The operation of `like`, which is no leaf, on other operands. `b` is ignored if it takes one. */
int tmgo_graph_apply(tmgo_graph *graph, tmgo_node like, int a, int b);

/* Whether the operation, which is no leaf, is defined wherever its operands are. */
bool tmgo_graph_operation_is_total(const tmgo_graph *graph, tmgo_node node);

/* NULL unless the node is a constant. */
static inline const tmgo_constant *tmgo_graph_constant(const tmgo_graph *graph, int node)
{
    return graph->nodes[node].op == TMGO_OP_CONSTANT ? &graph->constants[graph->nodes[node].n] : NULL;
}

/* Whether the node, which may be TMGO_NO_NODE, is a constant that depends on an interval constant. */
static inline bool tmgo_graph_is_uncertain(const tmgo_graph *graph, int node)
{
    const tmgo_constant *constant = node == TMGO_NO_NODE ? NULL : tmgo_graph_constant(graph, node);
    return constant && constant->uncertain;
}

/* Whether the node is a constant known to be exactly `value`. */
static inline bool tmgo_graph_is_number(const tmgo_graph *graph, int node, double value)
{
    const tmgo_constant *constant = tmgo_graph_constant(graph, node);
    return constant && constant->defined && constant->value.lo == value && constant->value.hi == value;
}

const char *tmgo_graph_function_name(tmgo_function function);
/* A function that Minibex has, in any letter case; TMGO_FN_COUNT if there is none. */
tmgo_function tmgo_graph_function_named(const char *name, size_t length);

#endif
