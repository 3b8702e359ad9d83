#include "cli/advice/formula.h"

#include "interval/decimal.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { DEEPEST = 24, CONSTANT_DIGITS = 12 };

typedef enum binding { SUM, PRODUCT, SIGNED, POWER, ATOM } binding;

typedef struct writer {
    const tmgo_model *model;
    cli_formula formula;
    size_t length;
    bool overflowed;
} writer;

static void put(writer *self, const char *text)
{
    size_t length = strlen(text);
    self->overflowed |= self->length + length >= sizeof self->formula.text;
    if (self->overflowed)
        return;
    memcpy(self->formula.text + self->length, text, length + 1);
    self->length += length;
}

/* A constant that may have no value, or no known sign, is shown by its recipe: its digits would tell nothing. */
static tmgo_node shown_node(const tmgo_graph *graph, int index)
{
    const tmgo_constant *constant = tmgo_graph_constant(graph, index);
    bool doubtful =
        constant && constant->kind == TMGO_CONSTANT_DERIVED &&
        (!constant->defined || (!constant->uncertain && constant->value.lo <= 0 && constant->value.hi >= 0));
    return doubtful ? constant->recipe : graph->nodes[index];
}

static binding binding_of(const tmgo_graph *graph, int index)
{
    tmgo_node node = shown_node(graph, index);
    switch (node.op) {
    case TMGO_OP_CONSTANT:
        return tmgo_graph_constant(graph, index)->value.hi < 0 ? SIGNED : ATOM;
    case TMGO_OP_ADD:
    case TMGO_OP_SUB:
        return SUM;
    case TMGO_OP_MUL:
    case TMGO_OP_DIV:
    case TMGO_OP_NEG:
        return PRODUCT;
    case TMGO_OP_POWN:
    case TMGO_OP_POW:
        return POWER;
    case TMGO_OP_FUNCTION:
        if (node.function == TMGO_FN_RECIP || node.function == TMGO_FN_XLNX)
            return PRODUCT;
        return node.function == TMGO_FN_SQR ? POWER : ATOM;
    default:
        return ATOM;
    }
}

static void put_constant(writer *self, const tmgo_constant *constant)
{
    tmgo_interval value = constant->value;
    if (constant->kind == TMGO_CONSTANT_PI || constant->kind == TMGO_CONSTANT_UNDEFINED) {
        put(self, constant->kind == TMGO_CONSTANT_PI ? "pi" : "(a constant without a value)");
    } else if (constant->uncertain || !isfinite(value.hi - value.lo)) {
        put(self, "[");
        put(self, tmgo_decimal_nearest(value.lo, CONSTANT_DIGITS).text);
        put(self, ", ");
        put(self, tmgo_decimal_nearest(value.hi, CONSTANT_DIGITS).text);
        put(self, "]");
    } else {
        put(self, tmgo_decimal_nearest(value.lo, CONSTANT_DIGITS).text);
    }
}

/* In a pattern, A and B stand for the operands and N for the exponent. The digit after an operand is the least binding
 * that needs no parentheses there. */
static const char *pattern_of(tmgo_node node)
{
    static const char *const patterns[] = {
        [TMGO_OP_ADD] = "A0 + B0",     [TMGO_OP_SUB] = "A0 - B1",    [TMGO_OP_MUL] = "A1*B1",
        [TMGO_OP_DIV] = "A1/B3",       [TMGO_OP_NEG] = "-A1",        [TMGO_OP_FUNCTION] = "F(A0)",
        [TMGO_OP_POWN] = "A4^N",       [TMGO_OP_POW] = "A4^B4",      [TMGO_OP_ATAN2] = "atan2(A0, B0)",
        [TMGO_OP_MIN] = "min(A0, B0)", [TMGO_OP_MAX] = "max(A0, B0)"};
    if (node.op == TMGO_OP_FUNCTION && node.function == TMGO_FN_SQR)
        return "A4^2";
    if (node.op == TMGO_OP_FUNCTION && node.function == TMGO_FN_RECIP)
        return "1/A3";
    return node.op == TMGO_OP_FUNCTION && node.function == TMGO_FN_XLNX ? "A1*ln(A0)" : patterns[node.op];
}

static void put_node(writer *self, int index, binding least, int depth);

static void put_operation(writer *self, tmgo_node node, int depth)
{
    for (const char *at = pattern_of(node); *at && !self->overflowed; at++) {
        if (*at == 'A' || *at == 'B') {
            put_node(self, *at == 'A' ? node.a : node.b, (binding)(at[1] - '0'), depth - 1);
            at++;
        } else if (*at == 'F') {
            put(self, tmgo_graph_function_name(node.function));
        } else {
            put(self, *at == 'N' ? tmgo_decimal_round_trip(node.n).text : (char[]){*at, 0});
        }
    }
}

static void put_node(writer *self, int index, binding least, int depth)
{
    const tmgo_graph *graph = &self->model->graph;
    tmgo_node node = shown_node(graph, index);
    bool leaf = node.op == TMGO_OP_CONSTANT || node.op == TMGO_OP_VARIABLE;
    if (depth < 0 || (depth == 0 && !leaf)) {
        put(self, "...");
        return;
    }
    bool enclosed = binding_of(graph, index) < least;
    put(self, enclosed ? "(" : "");
    if (node.op == TMGO_OP_CONSTANT)
        put_constant(self, tmgo_graph_constant(graph, index));
    else if (node.op == TMGO_OP_VARIABLE)
        put(self, tmgo_model_variable_name(self->model, node.n));
    else
        put_operation(self, node, depth);
    put(self, enclosed ? ")" : "");
}

cli_formula cli_formula_of(const tmgo_model *model, int node)
{
    for (int depth = DEEPEST;; depth--) {
        writer self = {.model = model};
        put_node(&self, node, SUM, depth);
        if (!self.overflowed)
            return self.formula;
    }
}
