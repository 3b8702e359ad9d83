/* Enclosing an operation on constants: exactly if it can be, else in doubles if that is tight, else in MPFR. */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/array.h"
#include "interval/elementary.h"
#include "model/intern.h"
#include "model/precise.h"

enum {
    FINE_PRECISION = 128,
    LAST_PRECISION = 3200,
    WEIGHT_CAP = 1000 /* a heavier recipe is not evaluated afresh, which keeps a long chain of constants linear */
};

static bool is_tight(tmgo_interval x)
{
    return isfinite(x.lo) && isfinite(x.hi) && x.hi - x.lo <= 0x1p-49 * fabs(x.lo);
}

/* Unbounded unless the operation is proved defined. */
static tmgo_interval enclose_in_doubles(tmgo_node operation, tmgo_interval a, tmgo_interval b)
{
    switch (operation.op) {
    case TMGO_OP_ADD:
        return vi_add(a, b);
    case TMGO_OP_SUB:
        return vi_sub(a, b);
    case TMGO_OP_MUL:
        return vi_mul(a, b);
    case TMGO_OP_DIV:
        return vi_has_zero(b) ? vi_entire() : vi_div(a, b);
    case TMGO_OP_NEG:
        return vi_neg(a);
    case TMGO_OP_FUNCTION:
        return vi_defined_on(operation.function, a) ? vi_apply(operation.function, a) : vi_entire();
    case TMGO_OP_POWN:
        return vi_has_zero(a) ? vi_entire() : vi_pown(a, operation.n);
    case TMGO_OP_POW:
        return a.lo > 0 ? vi_pow(a, b) : vi_entire();
    default:
        return vi_entire();
    }
}

static tmgo_constant *constant_at(tmgo_graph *graph, int node)
{
    return &graph->constants[graph->nodes[node].n];
}

static const tmgo_precise *fine_at(tmgo_graph *graph, int node)
{
    return node == TMGO_NO_NODE ? NULL : constant_at(graph, node)->fine;
}

/* The operands of the recipe have their fine enclosures. */
static tmgo_precise *new_fine(tmgo_graph *graph, const tmgo_constant *constant)
{
    tmgo_precise *fine = malloc(sizeof *fine);
    if (fine) {
        bool transcendental = constant->recipe.op == TMGO_OP_FUNCTION || constant->recipe.op >= TMGO_OP_POWN;
        graph->work += transcendental ? TMGO_WORK_MPFR_FUNCTION : TMGO_WORK_MPFR;
        tmgo_precise_init(fine, FINE_PRECISION);
        tmgo_precise_constant(fine, constant, fine_at(graph, constant->recipe.a), fine_at(graph, constant->recipe.b));
    }
    return fine;
}

static int operand_without_fine(tmgo_graph *graph, tmgo_node recipe)
{
    if (recipe.a != TMGO_NO_NODE && !fine_at(graph, recipe.a))
        return recipe.a;
    return recipe.b != TMGO_NO_NODE && !fine_at(graph, recipe.b) ? recipe.b : TMGO_NO_NODE;
}

static bool refine_operands(tmgo_graph *graph, tmgo_node recipe)
{
    int *stack = NULL;
    size_t capacity = 0;
    size_t depth = 0;
    bool ok = true;
    while (ok) {
        tmgo_constant *top = depth > 0 ? constant_at(graph, stack[depth - 1]) : NULL;
        int missing = operand_without_fine(graph, top ? top->recipe : recipe);
        if (missing != TMGO_NO_NODE) {
            ok = TMGO_RESERVE(stack, capacity, depth + 1);
            if (ok)
                stack[depth++] = missing;
        } else if (top) {
            top->fine = new_fine(graph, top);
            ok = top->fine != NULL;
            depth--;
        } else {
            break;
        }
    }
    free(stack);
    return ok;
}

/* Cancellation, or an argument at the edge of a domain, may need more bits. */
static bool wants_more_bits(const tmgo_precise *x)
{
    if (x->regularity < TMGO_DEFINED)
        return x->regularity == TMGO_PERHAPS_DEFINED;
    tmgo_interval value = tmgo_precise_get_interval(x);
    bool overflows = value.lo == DBL_MAX || value.hi == -DBL_MAX;
    return !overflows && !is_tight(value) && value.hi - value.lo > 0x1p-500;
}

static bool enclose_afresh(tmgo_precise *result, tmgo_graph *graph, const tmgo_constant *constant,
                           mpfr_prec_t precision)
{
    int operands[2] = {constant->recipe.a, constant->recipe.b};
    int count = operands[1] == TMGO_NO_NODE ? 1 : 2;
    tmgo_precise values[3];
    for (int i = 0; i < 3; i++)
        tmgo_precise_init(&values[i], precision);
    graph->work += (uint64_t)(constant->weight * precision * 8 + graph->count / 16);
    bool ok = tmgo_precise_evaluate(values, graph, operands, count, NULL, precision, NULL);
    tmgo_precise_apply(&values[2], constant->recipe, &values[0], count == 2 ? &values[1] : NULL);
    tmgo_precise_set(result, &values[2]);
    for (int i = 0; i < 3; i++)
        tmgo_precise_clear(&values[i]);
    return ok;
}

static int intern_derived(tmgo_graph *graph, const tmgo_constant *constant)
{
    if (constant->value.lo > constant->value.hi)
        return tmgo_graph_undefined(graph);
    if (constant->defined && constant->value.lo == constant->value.hi)
        return tmgo_graph_number(graph, constant->value.lo);
    return tmgo_graph_intern_constant(graph, constant);
}

static int fold_in_mpfr(tmgo_graph *graph, tmgo_constant constant)
{
    tmgo_precise *fine = refine_operands(graph, constant.recipe) ? new_fine(graph, &constant) : NULL;
    if (!fine)
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    bool refinable = !constant.uncertain && constant.weight < WEIGHT_CAP;
    for (mpfr_prec_t bits = 5 * FINE_PRECISION; refinable && bits <= LAST_PRECISION && wants_more_bits(fine); bits *= 5)
        if (!enclose_afresh(fine, graph, &constant, bits))
            tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    constant.value = tmgo_precise_get_interval(fine);
    constant.defined = fine->regularity >= TMGO_DEFINED;
    int node = intern_derived(graph, &constant);
    if (graph->status == TMGO_OK && constant_at(graph, node)->kind == TMGO_CONSTANT_DERIVED) {
        constant_at(graph, node)->fine = fine;
    } else {
        tmgo_precise_clear(fine);
        free(fine);
    }
    return node;
}

int tmgo_graph_fold(tmgo_graph *graph, tmgo_node operation)
{
    tmgo_constant a = *constant_at(graph, operation.a);
    tmgo_constant b = operation.b == TMGO_NO_NODE ? a : *constant_at(graph, operation.b);
    bool rational = a.kind == TMGO_CONSTANT_RATIONAL && b.kind == TMGO_CONSTANT_RATIONAL;
    int node = rational ? tmgo_graph_fold_exactly(graph, operation) : TMGO_NO_NODE;
    int weight = 1 + a.weight + (operation.b == TMGO_NO_NODE ? 0 : b.weight);
    tmgo_constant constant = {.kind = TMGO_CONSTANT_DERIVED,
                              .defined = a.defined && b.defined,
                              .uncertain = a.uncertain || b.uncertain,
                              .weight = weight < WEIGHT_CAP ? weight : WEIGHT_CAP,
                              .recipe = operation};
    if (node == TMGO_NO_NODE)
        node = tmgo_graph_find_constant(graph, &constant);
    if (node != TMGO_NO_NODE)
        return node;
    constant.value = enclose_in_doubles(operation, a.value, b.value);
    return constant.defined && is_tight(constant.value) ? intern_derived(graph, &constant)
                                                        : fold_in_mpfr(graph, constant);
}

tmgo_order tmgo_graph_compare(tmgo_graph *graph, int a, int b)
{
    const tmgo_constant *x = constant_at(graph, a);
    const tmgo_constant *y = constant_at(graph, b);
    if (!x->defined || !y->defined)
        return TMGO_UNORDERED;
    if (a == b)
        return TMGO_SAME;
    if (x->value.hi < y->value.lo || x->value.lo > y->value.hi)
        return x->value.hi < y->value.lo ? TMGO_BELOW : TMGO_ABOVE;
    int sign = tmgo_graph_function(graph, TMGO_FN_SIGN, tmgo_graph_sub(graph, a, b));
    if (sign == TMGO_NODE_ZERO || sign == TMGO_NODE_ONE)
        return sign == TMGO_NODE_ZERO ? TMGO_SAME : TMGO_ABOVE;
    return tmgo_graph_is_number(graph, sign, -1) ? TMGO_BELOW : TMGO_UNORDERED;
}
