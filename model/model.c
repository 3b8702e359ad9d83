#include "model/model.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/error.h"
#include "base/fp_mode.h"
#include "model/size_limits.h"

tmgo_model *tmgo_model_new(void)
{
    tmgo_model *model = calloc(1, sizeof *model);
    if (!model)
        return NULL;
    model->objective = TMGO_NO_NODE;
    tmgo_fp_mode mode = tmgo_fp_enter();
    bool ready = tmgo_graph_init(&model->graph);
    tmgo_fp_leave(mode);
    if (ready)
        return model;
    tmgo_model_free(model);
    return NULL;
}

void tmgo_model_free(tmgo_model *model)
{
    if (!model)
        return;
    tmgo_graph_clear(&model->graph);
    tmgo_arena_clear(&model->arena);
    free(model->variables);
    free(model->constraints);
    free(model->functions);
    free(model);
}

const char *tmgo_model_keep_text(tmgo_model *model, const char *text, size_t length)
{
    char *copy = tmgo_arena_alloc(&model->arena, length + 1, 1);
    if (copy)
        return memcpy(copy, text, length);
    tmgo_graph_fail(&model->graph, TMGO_NO_MEMORY, NULL);
    return "";
}

static tmgo_interval enclose_bound(const tmgo_graph *graph, int node, double infinity)
{
    return node == TMGO_NO_NODE ? (tmgo_interval){infinity, infinity} : tmgo_graph_constant(graph, node)->value;
}

int tmgo_model_push_variable(tmgo_model *model, const char *name, int lower, int upper)
{
    tmgo_graph *graph = &model->graph;
    if (tmgo_graph_is_uncertain(graph, lower) || tmgo_graph_is_uncertain(graph, upper))
        return tmgo_graph_fail(graph, TMGO_UNSUPPORTED,
                               "a variable's bound cannot depend on an interval constant; make it a constraint, or "
                               "take one end with inf() or sup()");
    const char *fault = tmgo_graph_range_fault(graph, lower, upper);
    if (fault || graph->status != TMGO_OK)
        return tmgo_graph_fail(graph, TMGO_BAD_INPUT, fault);
    if (model->variable_count >= TMGO_MAX_VARIABLES)
        return tmgo_graph_fail(graph, TMGO_TOO_LARGE, "the model is past the limit of 2000000 variables");
    if (!TMGO_RESERVE(model->variables, model->variable_capacity, model->variable_count + 1))
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    tmgo_interval low = enclose_bound(graph, lower, -INFINITY);
    tmgo_interval high = enclose_bound(graph, upper, INFINITY);
    bool holds_double = low.hi <= high.lo && low.hi <= DBL_MAX && high.lo >= -DBL_MAX;
    model->variables[model->variable_count] = (tmgo_variable){
        .name = tmgo_model_keep_text(model, name, strlen(name)),
        .outward = {low.lo, high.hi},
        .inward = holds_double ? (tmgo_interval){low.hi, high.lo} : (tmgo_interval){INFINITY, -INFINITY},
        .lower = lower,
        .upper = upper,
        .start = NAN};
    return tmgo_graph_variable(graph, model->variable_count++);
}

void tmgo_model_push_constraint(tmgo_model *model, int node, tmgo_relation relation, const char *name)
{
    if (model->constraint_count >= TMGO_MAX_CONSTRAINTS)
        tmgo_graph_fail(&model->graph, TMGO_TOO_LARGE, "the model is past the limit of 4000000 constraints");
    else if (!TMGO_RESERVE(model->constraints, model->constraint_capacity, model->constraint_count + 1))
        tmgo_graph_fail(&model->graph, TMGO_NO_MEMORY, NULL);
    else
        model->constraints[model->constraint_count++] =
            (tmgo_constraint){node, relation, name ? tmgo_model_keep_text(model, name, strlen(name)) : NULL};
}

const tmgo_named_function *tmgo_model_find_function(const tmgo_model *model, const char *name)
{
    for (int i = 0; i < model->function_count; i++)
        if (strcmp(model->functions[i].name, name) == 0)
            return &model->functions[i];
    return NULL;
}

tmgo_status tmgo_model_check(const tmgo_model *model, tmgo_error **error)
{
    return model ? tmgo_graph_check(&model->graph, error) : tmgo_fail_memory(error);
}

int tmgo_model_variable_count(const tmgo_model *model)
{
    return model->variable_count;
}

const char *tmgo_model_variable_name(const tmgo_model *model, int variable)
{
    return variable >= 0 && variable < model->variable_count ? model->variables[variable].name : NULL;
}

tmgo_interval tmgo_model_variable_bounds(const tmgo_model *model, int variable)
{
    bool exists = variable >= 0 && variable < model->variable_count;
    return exists ? model->variables[variable].outward : (tmgo_interval){INFINITY, -INFINITY};
}

int tmgo_model_constraint_count(const tmgo_model *model)
{
    return model->constraint_count;
}

int tmgo_model_is_maximized(const tmgo_model *model)
{
    return model->maximize;
}
