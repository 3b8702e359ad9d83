/* Expressions in prefix form. A long sum may nest as deep as it has terms, so the stack is our own. */
#include <limits.h>

#include "base/array.h"
#include "model/nl/reader.h"

enum { PIECEWISE_LINEAR = 64 };

typedef struct nl_operation {
    int code;
    int missing, count; /* operands */
    int operands[3];
    bool is_list;
} nl_operation;

int tmgo_nl_variable(nl_reader *r)
{
    int index = tmgo_nl_below(r, r->variable_count + r->defined_count, "a variable's index");
    if (index < r->variable_count || r->status != TMGO_OK)
        return tmgo_graph_variable(r->graph, index);
    int node = r->defined[index - r->variable_count];
    if (node != TMGO_NO_NODE)
        return node;
    tmgo_nl_fail(r, TMGO_BAD_INPUT, "the defined variable %d is used before its segment 'V%d'", index, index);
    return TMGO_NODE_ZERO;
}

static int leaf(nl_reader *r, char key)
{
    int node = TMGO_NODE_ZERO;
    if (key == 'v')
        node = tmgo_nl_variable(r);
    else if (key == 'n' || (!r->binary && (key == 's' || key == 'l')))
        node = tmgo_graph_number(r->graph, tmgo_nl_real(r, "a number"));
    else if (key == 's' || key == 'l')
        node = tmgo_graph_number(r->graph, (key == 's' ? tmgo_nl_short : tmgo_nl_integer)(r, "a number"));
    else if (key == 'f' || key == 'h')
        tmgo_nl_fail(r, TMGO_UNSUPPORTED, "%s are not supported", key == 'f' ? "imported functions" : "strings");
    else
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "expected an operator ('o'), a variable ('v') or a number ('n')");
    tmgo_nl_end_line(r);
    return node;
}

static int read_count(nl_reader *r, const char *what)
{
    int count = tmgo_nl_below(r, INT_MAX, what);
    if (count == 0)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "%s must be at least 1", what);
    tmgo_nl_end_line(r);
    return count;
}

static int piece_number(nl_reader *r)
{
    int node = leaf(r, tmgo_nl_key(r, "a slope or a breakpoint"));
    if (!tmgo_graph_constant(r->graph, node))
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "a slope or a breakpoint must be a number");
    return node;
}

/* Slopes and breakpoints in turn, then the variable, which is found by reading ahead. The function is zero at zero, so
 * it is s0 x plus, for each breakpoint b, the change of slope times max(x, b) - max(0, b). */
static int piecewise_linear(nl_reader *r)
{
    tmgo_graph *graph = r->graph;
    int pieces = read_count(r, "the number of slopes");
    const char *numbers = r->next;
    for (int64_t i = 0; i < 2 * (int64_t)pieces - 1 && tmgo_nl_check(r); i++)
        piece_number(r);
    int x = leaf(r, tmgo_nl_key(r, "the variable of a piecewise-linear term"));
    if (!tmgo_nl_check(r))
        return TMGO_NODE_ZERO;
    const char *after = r->next;
    r->next = numbers;
    int slope = piece_number(r);
    int sum = tmgo_graph_mul(graph, slope, x);
    for (int i = 1; i < pieces && tmgo_nl_check(r); i++) {
        int breakpoint = piece_number(r);
        int next_slope = piece_number(r);
        int beyond = tmgo_graph_max(graph, x, breakpoint);
        beyond = tmgo_graph_sub(graph, beyond, tmgo_graph_max(graph, TMGO_NODE_ZERO, breakpoint));
        sum = tmgo_graph_add(graph, sum, tmgo_graph_mul(graph, tmgo_graph_sub(graph, next_slope, slope), beyond));
        slope = next_slope;
    }
    r->next = r->status == TMGO_OK ? after : r->end;
    return sum;
}

/* Gives a node, or pushes an operation and gives TMGO_NO_NODE. */
static int read_item(nl_reader *r, size_t *depth)
{
    char key = tmgo_nl_key(r, "the rest of an expression");
    if (key != 'o')
        return leaf(r, key);
    int code = tmgo_nl_integer(r, "an operator's number");
    int arity = code == PIECEWISE_LINEAR ? 0 : tmgo_nl_arity(r, code);
    tmgo_nl_end_line(r);
    if (code == PIECEWISE_LINEAR)
        return piecewise_linear(r);
    int count = arity == NL_LIST ? read_count(r, "the number of operands") : arity;
    if (TMGO_RESERVE(r->stack, r->stack_capacity, *depth + 1))
        r->stack[(*depth)++] = (nl_operation){.code = code, .missing = count, .is_list = arity == NL_LIST};
    else
        tmgo_nl_fail(r, TMGO_NO_MEMORY, "out of memory");
    return TMGO_NO_NODE;
}

/* Gives the operation's node if that was its last operand, and otherwise TMGO_NO_NODE. */
static int supply(nl_reader *r, nl_operation *operation, int operand)
{
    operation->operands[operation->count++] = operand;
    if (operation->is_list && operation->count == 2) {
        operation->operands[0] = tmgo_nl_apply(r, operation->code, operation->operands);
        operation->count = 1;
    }
    if (--operation->missing > 0)
        return TMGO_NO_NODE;
    return operation->is_list ? operation->operands[0] : tmgo_nl_apply(r, operation->code, operation->operands);
}

int tmgo_nl_expression(nl_reader *r)
{
    for (size_t depth = 0; tmgo_nl_check(r);) {
        int node = read_item(r, &depth);
        while (node != TMGO_NO_NODE && depth > 0 && tmgo_nl_check(r)) {
            node = supply(r, &r->stack[depth - 1], node);
            depth -= node != TMGO_NO_NODE;
        }
        if (depth == 0 && tmgo_nl_check(r))
            return node;
    }
    return TMGO_NODE_ZERO;
}
