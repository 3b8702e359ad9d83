/* Declarations of constants, variables and functions. */
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "model/minibex/parser.h"
#include "model/size_limits.h"

typedef struct cell_name {
    char text[TMGO_MAX_NAME_BYTES + 32];
} cell_name;

static void name_cell(cell_name *out, mbx_token name, mbx_value shape, int index)
{
    size_t length = (size_t)(name.end - name.start);
    char *end = (char *)memcpy(out->text, name.start, length) + length;
    *end = '\0';
    if (shape.rows > 1 && shape.columns > 1)
        snprintf(end, sizeof out->text - length, "(%d,%d)", index / shape.columns + 1, index % shape.columns + 1);
    else if (shape.cells)
        snprintf(end, sizeof out->text - length, "(%d)", index + 1);
}

/* Nothing, [rows] or [rows][columns]. */
static mbx_value read_shape(mbx_parser *p, bool of_variables)
{
    const char *place = p->token.start;
    int64_t lengths[2] = {1, 1};
    for (int i = 0; i < 2 && p->token.kind == '['; i++) {
        const char *opening = p->token.start;
        tmgo_mbx_advance(p);
        lengths[i] = tmgo_mbx_integer_expression(p, "a dimension");
        if (lengths[i] < 1)
            tmgo_mbx_fail(p, opening, TMGO_BAD_INPUT, "a dimension must be at least 1");
        tmgo_mbx_close(p, ']', opening);
    }
    if (p->token.kind == '[')
        tmgo_mbx_fail(p, p->token.start, TMGO_UNSUPPORTED, "arrays of more than two dimensions are not supported");
    if (of_variables && lengths[0] * lengths[1] > TMGO_MAX_VARIABLES - p->model->variable_count)
        tmgo_mbx_fail(p, place, TMGO_TOO_LARGE, "the model is past the limit of %d variables", TMGO_MAX_VARIABLES);
    return tmgo_mbx_matrix(p, place, lengths[0], lengths[1]);
}

static mbx_value read_initializer(mbx_parser *p, mbx_token name, mbx_value shape)
{
    const char *place = p->token.start;
    mbx_value value = tmgo_mbx_expression(p);
    if (value.cells && !mbx_same_shape(value, shape))
        tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "'%.*s' is %d by %d, but this is %d by %d%s", MBX_TEXT(name),
                      shape.rows, shape.columns, value.rows, value.columns,
                      value.rows == 1 && shape.columns == 1 ? "; a column is written (a; b)" : "");
    return value;
}

static bool accept_in(mbx_parser *p)
{
    return mbx_is_word(p->token, "in") && tmgo_mbx_accept(p, MBX_NAME);
}

/* One interval given for a whole array means a separate unknown in each cell. */
static int independent_copy(mbx_parser *p, const char *place, int cell)
{
    if (cell < 0 || !tmgo_graph_constant(p->graph, cell)->uncertain)
        return cell;
    int ends[2];
    tmgo_mbx_range(ends, p, place, cell);
    return tmgo_graph_between(p->graph, ends[0], ends[1]);
}

void tmgo_mbx_constant(mbx_parser *p)
{
    tmgo_mbx_accept(p, '*'); /* marks a constant that an Ibex program may change; a file gives it one value */
    mbx_token name = tmgo_mbx_new_name(p);
    mbx_value constant = read_shape(p, false);
    if (!accept_in(p))
        tmgo_mbx_expect(p, '=', "'=' or 'in', and the constant's value");
    const char *place = p->token.start;
    mbx_value value = read_initializer(p, name, constant);
    for (int i = 0; i < mbx_size(constant) && tmgo_mbx_check(p, place); i++) {
        int cell = mbx_cell(value, i);
        if (cell >= 0 && !tmgo_graph_constant(p->graph, cell))
            tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "the constant '%.*s' depends on a variable", MBX_TEXT(name));
        else
            mbx_cells(&constant)[i] = constant.cells && !value.cells ? independent_copy(p, place, cell) : cell;
    }
    tmgo_mbx_define(p, name, MBX_IS_CONSTANT, constant);
}

static void declare_variables(mbx_parser *p, const char *place, mbx_token name, mbx_value variables, mbx_value lower,
                              mbx_value upper)
{
    for (int i = 0; i < mbx_size(variables) && tmgo_mbx_check(p, place); i++) {
        int ends[2] = {mbx_cell(lower, i), mbx_cell(upper, i)};
        cell_name label;
        name_cell(&label, name, variables, i);
        if (ends[0] == ends[1])
            tmgo_mbx_ends(ends, p, place, ends[0]);
        tmgo_mbx_bounds(ends, p, place);
        mbx_cells(&variables)[i] = tmgo_model_push_variable(p->model, label.text, ends[0], ends[1]);
    }
    tmgo_mbx_check(p, place);
    tmgo_mbx_define(p, name, MBX_IS_VARIABLE, variables);
}

static void refuse_integer(mbx_parser *p, mbx_token word)
{
    if (p->token.kind == MBX_NAME &&
        (mbx_is_word(word, "integer") || mbx_is_word(word, "int") || mbx_is_word(word, "binary")))
        tmgo_mbx_fail(p, word.start, TMGO_UNSUPPORTED, "integer variables are not supported");
}

void tmgo_mbx_variable(mbx_parser *p)
{
    mbx_token name = tmgo_mbx_new_name(p);
    if (mbx_is_word(name, "parameters") && p->token.kind == MBX_NAME && !mbx_is_word(p->token, "in"))
        tmgo_mbx_fail(p, name.start, TMGO_UNSUPPORTED, "a 'parameters' section is not supported");
    if (!mbx_is_word(p->token, "in"))
        refuse_integer(p, name);
    mbx_value variables = read_shape(p, true);
    refuse_integer(p, p->token);
    bool bounded = accept_in(p);
    const char *place = p->token.start;
    mbx_value range = bounded ? read_initializer(p, name, variables) : mbx_scalar(MBX_MINUS_INFINITY);
    declare_variables(p, place, name, variables, range, bounded ? range : mbx_scalar(MBX_PLUS_INFINITY));
}

/* x, x=value, or x=lower:upper with either end optional. */
void tmgo_mbx_command_line_variable(mbx_parser *p)
{
    mbx_token name = tmgo_mbx_new_name(p);
    mbx_value variables = read_shape(p, true);
    mbx_value lower = mbx_scalar(MBX_MINUS_INFINITY);
    mbx_value upper = mbx_scalar(MBX_PLUS_INFINITY);
    bool bounded = tmgo_mbx_accept(p, '=');
    const char *place = p->token.start;
    if (bounded && p->token.kind != ':')
        lower = read_initializer(p, name, variables);
    if (bounded && !tmgo_mbx_accept(p, ':'))
        upper = lower;
    else if (bounded && p->token.kind != MBX_END_OF_TEXT)
        upper = read_initializer(p, name, variables);
    tmgo_mbx_expect(p, MBX_END_OF_TEXT, "a variable in the form NAME=LOWER:UPPER");
    declare_variables(p, place, name, variables, lower, upper);
}

/* Defines them as symbols, and returns the count of their scalars. */
static int read_parameters(mbx_parser *p)
{
    const char *opening = p->token.start;
    int scalars = 0;
    tmgo_mbx_expect(p, '(', "'(' and the function's arguments");
    do {
        mbx_token name = tmgo_mbx_new_name(p);
        mbx_value argument = read_shape(p, false);
        if (mbx_size(argument) > TMGO_MAX_VARIABLES - scalars)
            tmgo_mbx_fail(p, name.start, TMGO_TOO_LARGE, "the arguments are past the limit of %d scalars",
                          TMGO_MAX_VARIABLES);
        for (int i = 0; i < mbx_size(argument); i++)
            mbx_cells(&argument)[i] = tmgo_graph_variable(p->graph, scalars++);
        tmgo_mbx_define(p, name, MBX_IS_VARIABLE, argument);
    } while (tmgo_mbx_accept(p, ','));
    tmgo_mbx_close(p, ')', opening);
    return scalars;
}

static mbx_value read_body(mbx_parser *p)
{
    while (p->token.kind == MBX_NAME) {
        mbx_token name = p->token;
        tmgo_mbx_advance(p);
        tmgo_mbx_expect(p, '=', "'=' to assign a local name");
        tmgo_mbx_define(p, name, MBX_IS_LOCAL, tmgo_mbx_expression(p));
        tmgo_mbx_expect(p, ';', "';'");
    }
    tmgo_mbx_expect(p, MBX_RETURN, "an assignment or 'return'");
    const char *place = p->token.start;
    mbx_value result = tmgo_mbx_expression(p);
    tmgo_mbx_finite(p, place, result);
    tmgo_mbx_accept(p, ';');
    if (p->token.kind != MBX_END_OF_TEXT)
        tmgo_mbx_expect(p, MBX_END, "'end' to close the function");
    return result;
}

/* Completes the function's symbol, which its parameters follow, and records it in the model. */
static bool keep_function(mbx_parser *p, mbx_symbol *symbol, int scalars)
{
    tmgo_model *model = p->model;
    mbx_value *shapes = TMGO_ARENA_NEW(&p->arena, mbx_value, symbol->argument_count);
    const char **names = TMGO_ARENA_NEW(&model->arena, const char *, scalars);
    int *results =
        tmgo_arena_copy(&model->arena, mbx_cells(&symbol->value), (size_t)mbx_size(symbol->value), sizeof(int));
    if (!shapes || !names || !results ||
        !TMGO_RESERVE(model->functions, model->function_capacity, model->function_count + 1))
        return false;
    symbol->arguments = shapes;
    for (int i = 0, next = 0; i < symbol->argument_count; i++) {
        shapes[i] = symbol[i + 1].value;
        for (int k = 0; k < mbx_size(shapes[i]); k++) {
            cell_name label;
            name_cell(&label, symbol[i + 1].name, shapes[i], k);
            names[next++] = tmgo_model_keep_text(model, label.text, strlen(label.text));
            p->graph->work += 32 + strlen(label.text);
        }
    }
    const char *name = tmgo_model_keep_text(model, symbol->name.start, (size_t)(symbol->name.end - symbol->name.start));
    model->functions[model->function_count++] =
        (tmgo_named_function){name, scalars, names, symbol->value.rows, symbol->value.columns, results};
    return true;
}

void tmgo_mbx_function(mbx_parser *p)
{
    mbx_token name = tmgo_mbx_new_name(p);
    tmgo_mbx_define(p, name, MBX_IS_FUNCTION, (mbx_value){0});
    p->function_scope = p->symbol_count;
    int scalars = read_parameters(p);
    int argument_count = p->symbol_count - p->function_scope;
    mbx_value result = read_body(p);
    if (p->status == TMGO_OK) {
        mbx_symbol *symbol = &p->symbols[p->function_scope - 1];
        symbol->value = result;
        symbol->argument_count = argument_count;
        if (!keep_function(p, symbol, scalars))
            tmgo_mbx_fail(p, name.start, TMGO_NO_MEMORY, "out of memory");
    }
    tmgo_mbx_drop_symbols(p, p->function_scope);
    p->function_scope = -1;
}
