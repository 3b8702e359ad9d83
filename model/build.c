/* The builders of operations. A rule that drops an operand needs it to be total, or the domain would grow. */
#include "model/intern.h"

static bool is_constant(const tmgo_graph *graph, int node)
{
    return graph->nodes[node].op == TMGO_OP_CONSTANT;
}

static bool is_undefined(const tmgo_graph *graph, int node)
{
    return is_constant(graph, node) && tmgo_graph_constant(graph, node)->kind == TMGO_CONSTANT_UNDEFINED;
}

static bool is_function(const tmgo_graph *graph, int node, tmgo_function function)
{
    return graph->nodes[node].op == TMGO_OP_FUNCTION && graph->nodes[node].function == function;
}

static bool function_is_total(tmgo_function function)
{
    switch (function) {
    case TMGO_FN_RECIP:
    case TMGO_FN_SQRT:
    case TMGO_FN_LN:
    case TMGO_FN_XLNX:
    case TMGO_FN_TAN:
    case TMGO_FN_ASIN:
    case TMGO_FN_ACOS:
    case TMGO_FN_ACOSH:
    case TMGO_FN_ATANH:
        return false;
    default:
        return true;
    }
}

bool tmgo_graph_operation_is_total(const tmgo_graph *graph, tmgo_node node)
{
    const tmgo_constant *constant = NULL;
    switch (node.op) {
    case TMGO_OP_DIV:
        constant = tmgo_graph_constant(graph, node.b);
        return constant && (constant->value.lo > 0 || constant->value.hi < 0);
    case TMGO_OP_POW:
        constant = tmgo_graph_constant(graph, node.a);
        return constant && constant->value.lo > 0;
    case TMGO_OP_FUNCTION:
        return function_is_total(node.function);
    case TMGO_OP_POWN:
        return node.n >= 0;
    default:
        return node.op != TMGO_OP_ATAN2;
    }
}

static int make(tmgo_graph *graph, tmgo_node node)
{
    if (graph->status != TMGO_OK)
        return TMGO_NODE_ZERO;
    int last = node.b == TMGO_NO_NODE ? node.a : node.b;
    if (is_undefined(graph, node.a) || is_undefined(graph, last))
        return tmgo_graph_undefined(graph);
    if (is_constant(graph, node.a) && is_constant(graph, last))
        return tmgo_graph_fold(graph, node);
    node.total = graph->nodes[node.a].total && graph->nodes[last].total && tmgo_graph_operation_is_total(graph, node);
    return tmgo_graph_intern(graph, node);
}

static int binary(tmgo_graph *graph, tmgo_op op, int a, int b)
{
    return make(graph, (tmgo_node){.op = op, .a = a, .b = b});
}

static int commutative(tmgo_graph *graph, tmgo_op op, int a, int b)
{
    bool swap = is_constant(graph, a) == is_constant(graph, b) ? a > b : is_constant(graph, b);
    return swap ? binary(graph, op, b, a) : binary(graph, op, a, b);
}

int tmgo_graph_variable(tmgo_graph *graph, int index)
{
    return tmgo_graph_intern(graph, (tmgo_node){TMGO_OP_VARIABLE, 0, true, TMGO_NO_NODE, TMGO_NO_NODE, index});
}

int tmgo_graph_neg(tmgo_graph *graph, int a)
{
    const tmgo_constant *constant = tmgo_graph_constant(graph, a);
    const tmgo_node *node = constant && constant->kind == TMGO_CONSTANT_DERIVED ? &constant->recipe : &graph->nodes[a];
    return node->op == TMGO_OP_NEG ? node->a : binary(graph, TMGO_OP_NEG, a, TMGO_NO_NODE);
}

int tmgo_graph_add(tmgo_graph *graph, int a, int b)
{
    if (a == TMGO_NODE_ZERO || b == TMGO_NODE_ZERO)
        return a == TMGO_NODE_ZERO ? b : a;
    if (graph->nodes[b].op == TMGO_OP_NEG)
        return tmgo_graph_sub(graph, a, graph->nodes[b].a);
    if (graph->nodes[a].op == TMGO_OP_NEG)
        return tmgo_graph_sub(graph, b, graph->nodes[a].a);
    return commutative(graph, TMGO_OP_ADD, a, b);
}

int tmgo_graph_sub(tmgo_graph *graph, int a, int b)
{
    if (b == TMGO_NODE_ZERO)
        return a;
    if (a == TMGO_NODE_ZERO)
        return tmgo_graph_neg(graph, b);
    if (a == b && graph->nodes[a].total)
        return TMGO_NODE_ZERO;
    if (graph->nodes[b].op == TMGO_OP_NEG)
        return tmgo_graph_add(graph, a, graph->nodes[b].a);
    return binary(graph, TMGO_OP_SUB, a, b);
}

/* The product if `a` makes it simpler, and otherwise TMGO_NO_NODE. */
static int simpler_product(tmgo_graph *graph, int a, int b)
{
    if (a == TMGO_NODE_ONE)
        return b;
    if (a == TMGO_NODE_ZERO && graph->nodes[b].total)
        return TMGO_NODE_ZERO;
    if (tmgo_graph_is_number(graph, a, -1))
        return tmgo_graph_neg(graph, b);
    if (is_function(graph, a, TMGO_FN_LN) && graph->nodes[a].a == b)
        return tmgo_graph_function(graph, TMGO_FN_XLNX, b);
    return TMGO_NO_NODE;
}

int tmgo_graph_mul(tmgo_graph *graph, int a, int b)
{
    if (a == b)
        return tmgo_graph_function(graph, TMGO_FN_SQR, a);
    int simpler = simpler_product(graph, a, b);
    if (simpler == TMGO_NO_NODE)
        simpler = simpler_product(graph, b, a);
    return simpler != TMGO_NO_NODE ? simpler : commutative(graph, TMGO_OP_MUL, a, b);
}

int tmgo_graph_div(tmgo_graph *graph, int a, int b)
{
    if (b == TMGO_NODE_ZERO)
        return tmgo_graph_undefined(graph);
    if (b == TMGO_NODE_ONE)
        return a;
    if (a == TMGO_NODE_ONE)
        return tmgo_graph_function(graph, TMGO_FN_RECIP, b);
    const tmgo_constant *divisor = tmgo_graph_constant(graph, b);
    if (a == b && divisor && divisor->defined && (divisor->value.lo > 0 || divisor->value.hi < 0))
        return TMGO_NODE_ONE;
    return binary(graph, TMGO_OP_DIV, a, b);
}

int tmgo_graph_function(tmgo_graph *graph, tmgo_function function, int a)
{
    if (function == TMGO_FN_SQRT && is_function(graph, a, TMGO_FN_SQR)) {
        function = TMGO_FN_ABS;
        a = graph->nodes[a].a;
    }
    bool even =
        function == TMGO_FN_SQR || function == TMGO_FN_ABS || function == TMGO_FN_COS || function == TMGO_FN_COSH;
    if (even && (graph->nodes[a].op == TMGO_OP_NEG || is_function(graph, a, TMGO_FN_ABS)))
        a = graph->nodes[a].a;
    return make(graph, (tmgo_node){.op = TMGO_OP_FUNCTION, .function = function, .a = a, .b = TMGO_NO_NODE});
}

int tmgo_graph_pown(tmgo_graph *graph, int a, int n)
{
    if (n == 0 && graph->nodes[a].total)
        return TMGO_NODE_ONE;
    if (n == 1)
        return a;
    if (n == 2 || n == -1)
        return tmgo_graph_function(graph, n == 2 ? TMGO_FN_SQR : TMGO_FN_RECIP, a);
    return make(graph, (tmgo_node){.op = TMGO_OP_POWN, .a = a, .b = TMGO_NO_NODE, .n = n});
}

int tmgo_graph_pow(tmgo_graph *graph, int a, int b)
{
    if (tmgo_graph_is_number(graph, b, 0.5))
        return tmgo_graph_function(graph, TMGO_FN_SQRT, a);
    return binary(graph, TMGO_OP_POW, a, b);
}

int tmgo_graph_atan2(tmgo_graph *graph, int y, int x)
{
    return binary(graph, TMGO_OP_ATAN2, y, x);
}

int tmgo_graph_min(tmgo_graph *graph, int a, int b)
{
    return a == b ? a : commutative(graph, TMGO_OP_MIN, a, b);
}

int tmgo_graph_max(tmgo_graph *graph, int a, int b)
{
    return a == b ? a : commutative(graph, TMGO_OP_MAX, a, b);
}

int tmgo_graph_apply(tmgo_graph *graph, tmgo_node like, int a, int b)
{
    switch (like.op) {
    case TMGO_OP_ADD:
        return tmgo_graph_add(graph, a, b);
    case TMGO_OP_SUB:
        return tmgo_graph_sub(graph, a, b);
    case TMGO_OP_MUL:
        return tmgo_graph_mul(graph, a, b);
    case TMGO_OP_DIV:
        return tmgo_graph_div(graph, a, b);
    case TMGO_OP_NEG:
        return tmgo_graph_neg(graph, a);
    case TMGO_OP_FUNCTION:
        return tmgo_graph_function(graph, like.function, a);
    case TMGO_OP_POWN:
        return tmgo_graph_pown(graph, a, like.n);
    case TMGO_OP_POW:
        return tmgo_graph_pow(graph, a, b);
    case TMGO_OP_ATAN2:
        return tmgo_graph_atan2(graph, a, b);
    case TMGO_OP_MIN:
        return tmgo_graph_min(graph, a, b);
    case TMGO_OP_MAX:
        return tmgo_graph_max(graph, a, b);
    default:
        return tmgo_graph_fail(graph, TMGO_BAD_INPUT, "a leaf of the graph was used as an operation");
    }
}
