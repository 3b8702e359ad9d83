/* From an .nl file to a model. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/nl/reader.h"
#include "model/notation.h"
#include "model/readers.h"

bool tmgo_nl_recognize(const void *bytes, size_t size, const char *name)
{
    const char *dot = strrchr(name, '.');
    if (dot && tmgo_text_is_word(dot, strlen(dot), ".nl"))
        return true;
    /* The first two ASCII characters, whatever the encoding. */
    char start[2] = {0};
    const unsigned char *byte = bytes;
    for (size_t i = 0, found = 0; i < size && i < 16 && found < 2; i++)
        if (byte[i] > 0 && byte[i] < 0x80)
            start[found++] = (char)byte[i];
    return (start[0] == 'g' || start[0] == 'b') && (tmgo_is_digit(start[1]) || start[1] == '\n');
}

static bool allocate(nl_reader *r)
{
    r->defined = TMGO_ARENA_NEW(&r->arena, int, r->defined_count);
    r->rows = TMGO_ARENA_NEW(&r->arena, nl_row, r->constraint_count + 1);
    r->start = TMGO_ARENA_NEW(&r->arena, double, r->variable_count);
    if (!tmgo_nl_check(r))
        return false;
    for (int i = 0; i < r->defined_count; i++)
        r->defined[i] = TMGO_NO_NODE;
    for (int i = 0; i <= r->constraint_count; i++)
        r->rows[i] = (nl_row){TMGO_NO_NODE, TMGO_NO_NODE};
    for (int i = 0; i < r->variable_count; i++)
        r->start[i] = NAN;
    return true;
}

static int bound_node(tmgo_graph *graph, double bound)
{
    return isinf(bound) ? TMGO_NO_NODE : tmgo_graph_number(graph, bound);
}

static int row_node(tmgo_graph *graph, nl_row row)
{
    return tmgo_graph_add(graph, row.nonlinear, row.linear == TMGO_NO_NODE ? TMGO_NODE_ZERO : row.linear);
}

static void add_constraints(nl_reader *r, const char **names)
{
    for (int i = 0; i < r->constraint_count; i++) {
        int node = row_node(r->graph, r->rows[i]);
        int lower = bound_node(r->graph, r->ranges[i].lower);
        int upper = bound_node(r->graph, r->ranges[i].upper);
        tmgo_model_constrain_range(r->model, node, lower, upper, names ? names[i] : NULL);
    }
}

/* Modelling languages write crossed bounds for a model that is infeasible, so they become a constraint that says so. */
static void add_variables(nl_reader *r, const char **names)
{
    for (int i = 0; i < r->variable_count; i++) {
        char numbered[16];
        snprintf(numbered, sizeof numbered, "x%d", i + 1);
        const char *name = names ? names[i] : numbered;
        int lower = bound_node(r->graph, r->bounds[i].lower);
        int upper = bound_node(r->graph, r->bounds[i].upper);
        bool crossed = r->bounds[i].lower > r->bounds[i].upper;
        int node = tmgo_model_push_variable(r->model, name, lower, crossed ? lower : upper);
        if (!tmgo_nl_check(r))
            return;
        r->model->variables[i].start = r->start[i];
        if (crossed)
            tmgo_model_constrain_range(r->model, node, TMGO_NO_NODE, upper, name);
    }
}

tmgo_status tmgo_nl_read(tmgo_model *model, const void *bytes, size_t size, const char *name, const char *path,
                         tmgo_error **error)
{
    nl_reader r = {.model = model, .graph = &model->graph, .file = name, .error = error};
    tmgo_nl_open(&r, bytes, size);
    if (r.status == TMGO_OK && allocate(&r))
        tmgo_nl_segments(&r);
    if (r.status == TMGO_OK) {
        /* Without an objective, the question is whether there is a feasible point. */
        model->objective = r.objective_count ? row_node(r.graph, r.rows[r.constraint_count]) : TMGO_NODE_ZERO;
        add_constraints(&r, tmgo_nl_names(&r, path, ".row", r.constraint_count + r.objective_count));
        add_variables(&r, tmgo_nl_names(&r, path, ".col", r.variable_count));
        tmgo_nl_check(&r);
    }
    free(r.stack);
    tmgo_walk_clear(&r.walk);
    tmgo_arena_clear(&r.arena);
    tmgo_text_clear(&r.text);
    return r.status;
}
