/* AMPL's operators, in terms of the graph's. A truth value is a node that is 0 or 1. */
#include "model/nl/reader.h"
#include "model/notation.h"

enum { CODE_COUNT = 76 };

typedef int builder(nl_reader *r, const int *x);

static int power(nl_reader *r, const int *x)
{
    return tmgo_model_power(r->model, x[0], x[1], false);
}

static int log_ten(nl_reader *r, const int *x)
{
    int scale = tmgo_graph_function(r->graph, TMGO_FN_LN, tmgo_graph_number(r->graph, 10));
    return tmgo_graph_div(r->graph, tmgo_graph_function(r->graph, TMGO_FN_LN, x[0]), scale);
}

static int excess(nl_reader *r, const int *x)
{
    return tmgo_graph_max(r->graph, TMGO_NODE_ZERO, tmgo_graph_sub(r->graph, x[0], x[1]));
}

/* Rounded towards zero. */
static int whole_quotient(nl_reader *r, const int *x)
{
    int quotient = tmgo_graph_div(r->graph, x[0], x[1]);
    int size = tmgo_graph_function(r->graph, TMGO_FN_FLOOR, tmgo_graph_function(r->graph, TMGO_FN_ABS, quotient));
    return tmgo_graph_mul(r->graph, tmgo_graph_function(r->graph, TMGO_FN_SIGN, quotient), size);
}

static int rest(nl_reader *r, const int *x)
{
    return tmgo_graph_sub(r->graph, x[0], tmgo_graph_mul(r->graph, x[1], whole_quotient(r, x)));
}

static int sign_of_difference(nl_reader *r, int a, int b)
{
    return tmgo_graph_function(r->graph, TMGO_FN_SIGN, tmgo_graph_sub(r->graph, a, b));
}

static int opposite(nl_reader *r, int truth)
{
    return tmgo_graph_sub(r->graph, TMGO_NODE_ONE, truth);
}

static int above(nl_reader *r, const int *x)
{
    return tmgo_graph_max(r->graph, TMGO_NODE_ZERO, sign_of_difference(r, x[0], x[1]));
}

static int below(nl_reader *r, const int *x)
{
    return above(r, (const int[]){x[1], x[0]});
}

static int at_most(nl_reader *r, const int *x)
{
    return opposite(r, above(r, x));
}

static int at_least(nl_reader *r, const int *x)
{
    return opposite(r, below(r, x));
}

static int unequal(nl_reader *r, const int *x)
{
    return tmgo_graph_function(r->graph, TMGO_FN_ABS, sign_of_difference(r, x[0], x[1]));
}

static int equal(nl_reader *r, const int *x)
{
    return opposite(r, unequal(r, x));
}

/* Any number but zero is true. */
static int truth_of(nl_reader *r, int node)
{
    return unequal(r, (const int[]){node, TMGO_NODE_ZERO});
}

static int negation(nl_reader *r, const int *x)
{
    return opposite(r, truth_of(r, x[0]));
}

static int conditional(nl_reader *r, const int *x)
{
    return tmgo_nl_choose(r, truth_of(r, x[0]), x[1], x[2]);
}

/* The second operand of `and` and `or` is evaluated only if the first does not settle the matter. */
static int both(nl_reader *r, const int *x)
{
    return conditional(r, (const int[]){x[0], truth_of(r, x[1]), TMGO_NODE_ZERO});
}

static int either(nl_reader *r, const int *x)
{
    return conditional(r, (const int[]){x[0], TMGO_NODE_ONE, truth_of(r, x[1])});
}

/* One that is supported has an arity, and either a builder or an operation of the graph. */
static const struct {
    int arity;
    tmgo_op op;
    tmgo_function function;
    builder *build;
    const char *refused_name;
} operators[CODE_COUNT] = {
    [0] = {2, .op = TMGO_OP_ADD},
    [1] = {2, .op = TMGO_OP_SUB},
    [2] = {2, .op = TMGO_OP_MUL},
    [3] = {2, .op = TMGO_OP_DIV},
    [4] = {2, .build = rest},
    [5] = {2, .build = power},
    [6] = {2, .build = excess},
    [11] = {NL_LIST, .op = TMGO_OP_MIN},
    [12] = {NL_LIST, .op = TMGO_OP_MAX},
    [13] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_FLOOR},
    [14] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_CEIL},
    [15] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_ABS},
    [16] = {1, .op = TMGO_OP_NEG},
    [20] = {2, .build = either},
    [21] = {2, .build = both},
    [22] = {2, .build = below},
    [23] = {2, .build = at_most},
    [24] = {2, .build = equal},
    [28] = {2, .build = at_least},
    [29] = {2, .build = above},
    [30] = {2, .build = unequal},
    [34] = {1, .build = negation},
    [35] = {3, .build = conditional},
    [37] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_TANH},
    [38] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_TAN},
    [39] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_SQRT},
    [40] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_SINH},
    [41] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_SIN},
    [42] = {1, .build = log_ten},
    [43] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_LN},
    [44] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_EXP},
    [45] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_COSH},
    [46] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_COS},
    [47] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_ATANH},
    [48] = {2, .op = TMGO_OP_ATAN2},
    [49] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_ATAN},
    [50] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_ASINH},
    [51] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_ASIN},
    [52] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_ACOSH},
    [53] = {1, TMGO_OP_FUNCTION, .function = TMGO_FN_ACOS},
    [54] = {NL_LIST, .op = TMGO_OP_ADD},
    [55] = {2, .build = whole_quotient},
    [56] = {.refused_name = "precision"},
    [57] = {.refused_name = "round"},
    [58] = {.refused_name = "trunc"},
    [59] = {.refused_name = "count"},
    [60] = {.refused_name = "numberof"},
    [61] = {.refused_name = "numberof"},
    [62] = {.refused_name = "atleast"},
    [63] = {.refused_name = "atmost"},
    [65] = {.refused_name = "if-then-else on strings"},
    [66] = {.refused_name = "exactly"},
    [67] = {.refused_name = "!atleast"},
    [68] = {.refused_name = "!atmost"},
    [69] = {.refused_name = "!exactly"},
    [70] = {NL_LIST, .build = both},
    [71] = {NL_LIST, .build = either},
    [72] = {.refused_name = "==>"},
    [73] = {.refused_name = "<==>"},
    [74] = {.refused_name = "alldiff"},
    [75] = {.refused_name = "!alldiff"},
};

int tmgo_nl_arity(nl_reader *r, int code)
{
    bool listed = code >= 0 && code < CODE_COUNT;
    if (listed && operators[code].arity != 0)
        return operators[code].arity;
    if (listed && operators[code].refused_name)
        tmgo_nl_fail(r, TMGO_UNSUPPORTED, "the operator '%s' is not supported", operators[code].refused_name);
    else
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "there is no operator %d", code);
    return 1;
}

int tmgo_nl_apply(nl_reader *r, int code, const int *operands)
{
    if (operators[code].build)
        return operators[code].build(r, operands);
    tmgo_node like = {.op = operators[code].op, .function = operators[code].function};
    return tmgo_graph_apply(r->graph, like, operands[0], operands[1]);
}
