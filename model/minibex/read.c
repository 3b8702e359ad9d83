/* A Minibex file's sections, and the form that the command line uses. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "model/minibex/parser.h"
#include "model/readers.h"

static mbx_parser new_parser(tmgo_model *model, tmgo_error **error)
{
    return (mbx_parser){.model = model, .graph = &model->graph, .error = error, .function_scope = -1, .iterations = 1};
}

/* Symbols point into the text, so the parser keeps every text that it has read. */
static bool start_text(mbx_parser *p, const void *bytes, size_t size, const char *name)
{
    tmgo_text decoded;
    if (p->status == TMGO_OK)
        p->status = tmgo_text_decode(&decoded, bytes, size, name, p->error);
    if (p->status != TMGO_OK)
        return false;
    p->file = name;
    p->text = (tmgo_text){tmgo_arena_copy(&p->arena, decoded.bytes, decoded.length + 1, 1), decoded.length};
    tmgo_text_clear(&decoded);
    if (!p->text.bytes)
        p->status = tmgo_fail_memory(p->error);
    tmgo_mbx_rewind(p, p->text.bytes);
    return p->status == TMGO_OK;
}

static tmgo_status finish(mbx_parser *p)
{
    if (p->status == TMGO_OK)
        tmgo_mbx_check(p, p->previous_end);
    free(p->symbols);
    free(p->buckets);
    free(p->stack);
    tmgo_arena_clear(&p->arena);
    tmgo_walk_clear(&p->walk);
    return p->status;
}

void tmgo_mbx_end_statement(mbx_parser *p)
{
    if (mbx_at_section_end(p) || tmgo_mbx_accept(p, ';'))
        return;
    if (p->token.kind == ')' || p->token.kind == ']')
        tmgo_mbx_fail(p, p->token.start, TMGO_BAD_INPUT, "this '%c' closes nothing", p->token.kind);
    if (memchr(p->previous_end, '\n', p->status == TMGO_OK ? (size_t)(p->token.start - p->previous_end) : 0))
        tmgo_mbx_fail(p, p->previous_end, TMGO_BAD_INPUT, "missing ';' or an operator before '%.*s' on a later line",
                      MBX_TEXT(p->token));
    tmgo_mbx_fail_expected(p, "';'");
}

static void objective(mbx_parser *p, bool maximize)
{
    const char *place = p->token.start;
    p->model->objective = tmgo_mbx_node(p, place, tmgo_mbx_expression(p), "the objective");
    p->model->maximize = maximize;
    tmgo_mbx_end_statement(p);
}

static void declarations(mbx_parser *p, bool of_variables)
{
    while (!mbx_at_section_end(p)) {
        if (tmgo_mbx_accept(p, ';'))
            continue;
        (of_variables ? tmgo_mbx_variable : tmgo_mbx_constant)(p);
        if (!of_variables || !tmgo_mbx_accept(p, ','))
            tmgo_mbx_end_statement(p);
    }
}

static void section(mbx_parser *p)
{
    mbx_token heading = p->token;
    bool is_objective = heading.kind == MBX_MINIMIZE || heading.kind == MBX_MAXIMIZE;
    if (is_objective && p->model->objective != TMGO_NO_NODE)
        tmgo_mbx_fail(p, heading.start, TMGO_UNSUPPORTED, "a second objective is not supported");
    if (heading.kind < MBX_END && heading.kind != ';')
        tmgo_mbx_fail_expected(p, "'constants', 'variables', 'function', 'minimize', 'maximize' or 'constraints'");
    tmgo_mbx_advance(p);
    if (is_objective)
        objective(p, heading.kind == MBX_MAXIMIZE);
    else if (heading.kind == MBX_CONSTANTS || heading.kind == MBX_VARIABLES)
        declarations(p, heading.kind == MBX_VARIABLES);
    else if (heading.kind == MBX_FUNCTION)
        tmgo_mbx_function(p);
    else if (heading.kind == MBX_CONSTRAINTS)
        tmgo_mbx_constraints(p);
}

tmgo_status tmgo_minibex_read(tmgo_model *model, const void *bytes, size_t size, const char *name, tmgo_error **error)
{
    mbx_parser p = new_parser(model, error);
    if (start_text(&p, bytes, size, name)) {
        while (p.token.kind != MBX_END_OF_TEXT)
            section(&p);
        if (model->variable_count == 0 && model->function_count == 0 && model->objective == TMGO_NO_NODE)
            tmgo_mbx_fail(&p, p.text.bytes, TMGO_BAD_INPUT,
                          "the model is empty: it has no variables, function or objective");
    }
    return finish(&p);
}

tmgo_status tmgo_minibex_read_expression(tmgo_model *model, const char *expression, const char *const *variables,
                                         int variable_count, tmgo_error **error)
{
    mbx_parser p = new_parser(model, error);
    for (int i = 0; i < variable_count && start_text(&p, variables[i], strlen(variables[i]), "<variable>"); i++)
        tmgo_mbx_command_line_variable(&p);
    if (start_text(&p, expression, strlen(expression), "<expression>")) {
        objective(&p, false);
        tmgo_mbx_expect(&p, MBX_END_OF_TEXT, "the end of the expression");
    }
    return finish(&p);
}
