/* Names in expressions: symbols, sums and calls. A name that the model declares hides a built-in one. */
#include <stdlib.h>

#include "model/minibex/parser.h"

static mbx_value sum(mbx_parser *p)
{
    const char *opening = p->token.start;
    tmgo_mbx_advance(p);
    mbx_value total = mbx_scalar(TMGO_NODE_ZERO);
    mbx_loop loop = tmgo_mbx_open_loop(p, ',');
    for (bool first = true; tmgo_mbx_step_loop(p, &loop); first = false) {
        mbx_value item = tmgo_mbx_expression(p);
        total = first ? item : tmgo_mbx_combine(p, opening, '+', total, item);
    }
    tmgo_mbx_close(p, ')', opening);
    return total;
}

/* Leaves them on the stack, and returns their count. */
static int read_arguments(mbx_parser *p)
{
    const char *opening = p->token.start;
    size_t first = p->stack_count;
    if (!tmgo_mbx_expect(p, '(', "'(' and the function's arguments"))
        return 0;
    do
        tmgo_mbx_push_expression(p);
    while (tmgo_mbx_accept(p, ','));
    tmgo_mbx_close(p, ')', opening);
    return (int)(p->stack_count - first);
}

/* The count of scalars in the arguments, if they fit the function. */
static size_t check_arguments(mbx_parser *p, mbx_token name, const mbx_symbol *function, const mbx_value *arguments,
                              int count)
{
    size_t scalars = 0;
    if (count != function->argument_count)
        tmgo_mbx_fail(p, name.start, TMGO_BAD_INPUT, "'%.*s' takes %d argument%s, not %d", MBX_TEXT(name),
                      function->argument_count, function->argument_count == 1 ? "" : "s", count);
    for (int i = 0; i < count && tmgo_mbx_finite(p, name.start, arguments[i]); i++) {
        mbx_value wanted = function->arguments[i];
        scalars += (size_t)mbx_size(wanted);
        if (!mbx_same_shape(wanted, arguments[i]))
            tmgo_mbx_fail(p, name.start, TMGO_BAD_INPUT, "argument %d of '%.*s' must be %d by %d, not %d by %d", i + 1,
                          MBX_TEXT(name), wanted.rows, wanted.columns, arguments[i].rows, arguments[i].columns);
    }
    return scalars;
}

static mbx_value inline_function(mbx_parser *p, mbx_token name, mbx_symbol function, const mbx_value *arguments,
                                 int count)
{
    size_t scalars = check_arguments(p, name, &function, arguments, count);
    mbx_value result = tmgo_mbx_matrix(p, name.start, function.value.rows, function.value.columns);
    if (!tmgo_mbx_may_copy(p, name.start, function.value, "unrolled, this function"))
        return result;
    int *substitutes = malloc((scalars + 1) * sizeof *substitutes);
    if (!substitutes) {
        tmgo_mbx_fail(p, name.start, TMGO_NO_MEMORY, "out of memory");
        return result;
    }
    for (int i = 0, next = 0; i < count; i++)
        for (int k = 0; k < mbx_size(arguments[i]); k++)
            substitutes[next++] = mbx_cell(arguments[i], k);
    tmgo_graph_copy(p->graph, mbx_cells(&result), p->graph, mbx_cells(&function.value), mbx_size(result), substitutes,
                    &p->walk);
    free(substitutes);
    return result;
}

/* `function` is the index of a symbol, or -1 for a built-in function. */
static mbx_value call(mbx_parser *p, mbx_token name, int function)
{
    size_t first = p->stack_count;
    int count = read_arguments(p);
    mbx_value result = mbx_scalar(TMGO_NODE_ZERO);
    if (p->status == TMGO_OK && function >= 0)
        result = inline_function(p, name, p->symbols[function], &p->stack[first], count);
    else if (p->status == TMGO_OK)
        tmgo_mbx_builtin(&result, p, name, &p->stack[first], count);
    p->stack_count = first;
    tmgo_mbx_check(p, name.start);
    return result;
}

static mbx_value declared(mbx_parser *p, mbx_token name, const mbx_symbol *symbol)
{
    if (symbol->role == MBX_IS_FUNCTION && symbol->value.rows > 0)
        return call(p, name, (int)(symbol - p->symbols));
    bool from_outside = symbol - p->symbols < p->function_scope;
    if (symbol->role == MBX_IS_FUNCTION)
        tmgo_mbx_fail(p, name.start, TMGO_BAD_INPUT, "the function '%.*s' cannot call itself", MBX_TEXT(name));
    else if (from_outside && symbol->role != MBX_IS_CONSTANT)
        tmgo_mbx_fail(p, name.start, TMGO_BAD_INPUT,
                      "a function cannot use the variable '%.*s'; pass it as an argument", MBX_TEXT(name));
    return p->status == TMGO_OK ? symbol->value : mbx_scalar(TMGO_NODE_ZERO);
}

mbx_value tmgo_mbx_named(mbx_parser *p)
{
    mbx_token name = p->token;
    const mbx_symbol *symbol = tmgo_mbx_find(p, name);
    tmgo_mbx_advance(p);
    if (symbol)
        return declared(p, name, symbol);
    if (mbx_is_word(name, "pi") || mbx_is_word(name, "\xcf\x80"))
        return mbx_scalar(tmgo_graph_pi(p->graph));
    if (mbx_is_word(name, "oo"))
        return mbx_scalar(MBX_PLUS_INFINITY);
    bool called = p->token.kind == '(';
    if (called && mbx_is_word(name, "sum"))
        return sum(p);
    if (!called && (mbx_is_word(name, "inf") || mbx_is_word(name, "infinity")))
        return mbx_scalar(MBX_PLUS_INFINITY);
    if (tmgo_mbx_builtin(NULL, p, name, NULL, 0))
        return call(p, name, -1);
    tmgo_mbx_fail(p, name.start, TMGO_BAD_INPUT, "unknown %s '%.*s'", called ? "function or vector" : "name",
                  MBX_TEXT(name));
    return mbx_scalar(TMGO_NODE_ZERO);
}
