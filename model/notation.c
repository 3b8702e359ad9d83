#include "model/notation.h"

#include <math.h>
#include <stdlib.h>

#include "model/precise.h"
#include "model/rational.h"

enum { HEAVIEST_RANGE = 200 };

/* Whether an integer exponent and a real one would mean the same here. */
static bool base_is_harmless(tmgo_model *model, int base, tmgo_interval exponent, bool bounded)
{
    tmgo_graph *graph = &model->graph;
    if (!bounded && !tmgo_graph_constant(graph, base))
        return false;
    tmgo_interval *box = calloc((size_t)model->variable_count + 1, sizeof *box);
    for (int i = 0; box && i < model->variable_count; i++)
        box[i] = model->variables[i].outward;
    tmgo_interval range = {0, 0};
    tmgo_regularity regularity = TMGO_NOWHERE_DEFINED;
    graph->work += 200 * (uint64_t)graph->count;
    if (!box || !tmgo_precise_range(&range, &regularity, graph, base, box, 64))
        tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    free(box);
    return range.lo > 0 || (range.lo == 0 && exponent.lo > 0);
}

/* x^n = |x|^n for even n, and x |x|^(n-1) for odd n. Neither exponent is zero, so the domain is kept. */
static int huge_integer_power(tmgo_graph *graph, int base, int exponent, bool odd)
{
    int magnitude = tmgo_graph_function(graph, TMGO_FN_ABS, base);
    if (!odd)
        return tmgo_graph_pow(graph, magnitude, exponent);
    return tmgo_graph_mul(graph, base,
                          tmgo_graph_pow(graph, magnitude, tmgo_graph_sub(graph, exponent, TMGO_NODE_ONE)));
}

static int rational_power(tmgo_graph *graph, int base, int exponent)
{
    int n = 0;
    if (tmgo_graph_get_int(&n, graph, exponent))
        return tmgo_graph_pown(graph, base, n);
    if (tmgo_graph_constant(graph, exponent)->denominator > 1)
        return tmgo_graph_pow(graph, base, exponent);
    mpq_t value;
    mpq_init(value);
    tmgo_graph_get_rational(value, graph, exponent);
    bool integer = mpz_cmp_ui(mpq_denref(value), 1) == 0;
    bool odd = mpz_odd_p(mpq_numref(value));
    mpq_clear(value);
    return integer ? huge_integer_power(graph, base, exponent, odd) : tmgo_graph_pow(graph, base, exponent);
}

int tmgo_model_power(tmgo_model *model, int base, int exponent, bool bounded)
{
    tmgo_graph *graph = &model->graph;
    const tmgo_constant *constant = tmgo_graph_constant(graph, exponent);
    if (constant && constant->kind == TMGO_CONSTANT_RATIONAL)
        return rational_power(graph, base, exponent);
    bool may_be_integer = constant && ceil(constant->value.lo) <= constant->value.hi;
    if (may_be_integer && !base_is_harmless(model, base, constant->value, bounded))
        return tmgo_graph_fail(graph, TMGO_UNSUPPORTED,
                               "cannot tell whether this exponent is an integer, which matters as the base is not "
                               "known to be positive");
    return tmgo_graph_pow(graph, base, exponent);
}

void tmgo_model_constrain_range(tmgo_model *model, int node, int lower, int upper, const char *name)
{
    tmgo_graph *graph = &model->graph;
    if (lower != TMGO_NO_NODE)
        tmgo_model_push_constraint(model, tmgo_graph_sub(graph, node, lower),
                                   lower == upper ? TMGO_EQUAL : TMGO_AT_LEAST, name);
    if (upper != TMGO_NO_NODE && upper != lower)
        tmgo_model_push_constraint(model, tmgo_graph_sub(graph, node, upper), TMGO_AT_MOST, name);
    /* With no bound at all, the expression must still be defined. */
    if (lower == TMGO_NO_NODE && upper == TMGO_NO_NODE && !graph->nodes[node].total)
        tmgo_model_constrain_range(model, tmgo_graph_mul(graph, TMGO_NODE_ZERO, node), TMGO_NO_NODE, TMGO_NODE_ONE,
                                   name);
}

int tmgo_graph_chi(tmgo_graph *graph, int test, int negative, int positive)
{
    int on = tmgo_graph_max(graph, TMGO_NODE_ZERO, tmgo_graph_function(graph, TMGO_FN_SIGN, test));
    int first = tmgo_graph_mul(graph, tmgo_graph_sub(graph, TMGO_NODE_ONE, on), negative);
    return tmgo_graph_add(graph, first, tmgo_graph_mul(graph, on, positive));
}

int tmgo_graph_saw(tmgo_graph *graph, int x)
{
    int half = tmgo_graph_number(graph, 0.5);
    int raised = tmgo_graph_add(graph, half, tmgo_graph_function(graph, TMGO_FN_ABS, x));
    int steps = tmgo_graph_function(graph, TMGO_FN_FLOOR, raised);
    return tmgo_graph_sub(graph, x, tmgo_graph_mul(graph, tmgo_graph_function(graph, TMGO_FN_SIGN, x), steps));
}

static int apply_to_ends(tmgo_graph *graph, tmgo_node recipe, int a, int b)
{
    bool infinite = a == TMGO_NO_NODE || (b == TMGO_NO_NODE && recipe.op != TMGO_OP_NEG);
    return infinite ? TMGO_NO_NODE : tmgo_graph_apply(graph, recipe, a, b);
}

/* 1 or -1 for a plain number proved to have that sign, and otherwise 0. */
static int plain_sign(const tmgo_graph *graph, int node)
{
    const tmgo_constant *constant = tmgo_graph_constant(graph, node);
    return constant->uncertain ? 0 : (constant->value.lo > 0) - (constant->value.hi < 0);
}

bool tmgo_graph_ends(int ends[2], tmgo_graph *graph, int node)
{
    const tmgo_constant *constant = tmgo_graph_constant(graph, node);
    if (!constant)
        return false;
    tmgo_node recipe = constant->recipe;
    if (!constant->uncertain || constant->kind == TMGO_CONSTANT_INTERVAL) {
        ends[0] = constant->uncertain ? recipe.a : node;
        ends[1] = constant->uncertain ? recipe.b : node;
        return true;
    }
    int a[2];
    int b[2] = {TMGO_NO_NODE, TMGO_NO_NODE};
    if (constant->weight > HEAVIEST_RANGE || !tmgo_graph_ends(a, graph, recipe.a) ||
        (recipe.b != TMGO_NO_NODE && !tmgo_graph_ends(b, graph, recipe.b)))
        return false;
    /* The operation rises or falls in each operand, which tells the end to take. */
    int a_slope = recipe.op == TMGO_OP_NEG ? -1 : recipe.op == TMGO_OP_ADD || recipe.op == TMGO_OP_SUB;
    int b_slope = recipe.op == TMGO_OP_SUB ? -1 : 1;
    if (recipe.op == TMGO_OP_MUL && plain_sign(graph, recipe.a))
        a_slope = b_slope = plain_sign(graph, recipe.a);
    else if (recipe.op == TMGO_OP_MUL || recipe.op == TMGO_OP_DIV)
        a_slope = plain_sign(graph, recipe.b);
    for (int end = 0; a_slope != 0 && end < 2; end++)
        ends[end] = apply_to_ends(graph, recipe, a[a_slope > 0 ? end : !end], b[b_slope > 0 ? end : !end]);
    return a_slope != 0;
}
