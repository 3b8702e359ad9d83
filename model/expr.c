/* Building a model by calls. An expression's id is its node plus one, so that a zeroed one is caught. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/fp_mode.h"
#include "model/notation.h"

static const tmgo_expr no_expr = {0};

static tmgo_expr refuse(tmgo_model *model, const char *cause)
{
    tmgo_graph_fail(&model->graph, TMGO_BAD_INPUT, cause);
    return no_expr;
}

static bool is_usable(const tmgo_model *model)
{
    return model && model->graph.status == TMGO_OK;
}

static bool accepts(tmgo_model *model, tmgo_expr a, tmgo_expr b)
{
    if (is_usable(model) && (a.id < 1 || a.id > model->graph.count || b.id < 1 || b.id > model->graph.count))
        refuse(model, "an expression does not belong to this model");
    return is_usable(model);
}

static tmgo_expr leave_with(tmgo_fp_mode mode, int node)
{
    tmgo_fp_leave(mode);
    return (tmgo_expr){node + 1};
}

static tmgo_expr operate(tmgo_model *model, tmgo_node like, tmgo_expr a, tmgo_expr b)
{
    if (!accepts(model, a, b))
        return no_expr;
    tmgo_fp_mode mode = tmgo_fp_enter();
    return leave_with(mode, tmgo_graph_apply(&model->graph, like, a.id - 1, b.id - 1));
}

tmgo_expr tmgo_model_add_variable(tmgo_model *model, const char *name, double lower, double upper)
{
    if (!is_usable(model))
        return no_expr;
    char numbered[16];
    snprintf(numbered, sizeof numbered, "x%d", model->variable_count + 1);
    tmgo_fp_mode mode = tmgo_fp_enter();
    if (!(lower < INFINITY && upper > -INFINITY))
        refuse(model, "a variable's bound is NaN, or infinite on the wrong side");
    int low = lower == -INFINITY ? TMGO_NO_NODE : tmgo_graph_number(&model->graph, lower);
    int high = upper == INFINITY ? TMGO_NO_NODE : tmgo_graph_number(&model->graph, upper);
    return leave_with(mode, tmgo_model_push_variable(model, name ? name : numbered, low, high));
}

static bool has_variable(tmgo_model *model, int variable)
{
    if (is_usable(model) && (variable < 0 || variable >= model->variable_count))
        refuse(model, "the model has no variable with this index");
    return is_usable(model);
}

void tmgo_model_set_start(tmgo_model *model, int variable, double value)
{
    if (has_variable(model, variable))
        model->variables[variable].start = isfinite(value) ? value : NAN;
}

static void set_objective(tmgo_model *model, tmgo_expr objective, bool maximize)
{
    if (accepts(model, objective, objective)) {
        model->objective = objective.id - 1;
        model->maximize = maximize;
    }
}

void tmgo_model_minimize(tmgo_model *model, tmgo_expr objective)
{
    set_objective(model, objective, false);
}

void tmgo_model_maximize(tmgo_model *model, tmgo_expr objective)
{
    set_objective(model, objective, true);
}

void tmgo_model_constrain(tmgo_model *model, tmgo_expr left, tmgo_relation relation, tmgo_expr right)
{
    tmgo_expr difference = tmgo_expr_sub(model, left, right);
    if (is_usable(model) && (unsigned)relation > TMGO_EQUAL)
        refuse(model, "a constraint has an unknown relation");
    if (is_usable(model))
        tmgo_model_push_constraint(model, difference.id - 1, relation, NULL);
}

tmgo_expr tmgo_expr_variable(tmgo_model *model, int variable)
{
    return has_variable(model, variable) ? (tmgo_expr){tmgo_graph_variable(&model->graph, variable) + 1} : no_expr;
}

tmgo_expr tmgo_expr_number(tmgo_model *model, double value)
{
    if (!is_usable(model))
        return no_expr;
    tmgo_fp_mode mode = tmgo_fp_enter();
    return leave_with(mode, tmgo_graph_number(&model->graph, value));
}

tmgo_expr tmgo_expr_decimal(tmgo_model *model, const char *text)
{
    if (!is_usable(model))
        return no_expr;
    text = text ? text : "";
    const char *digits = text + (*text == '-' || *text == '+');
    tmgo_fp_mode mode = tmgo_fp_enter();
    int node = tmgo_graph_decimal(&model->graph, digits, strlen(digits));
    if (node == TMGO_NO_NODE)
        refuse(model, "the text of a decimal is not a number such as -1.5e3");
    else if (*text == '-')
        node = tmgo_graph_neg(&model->graph, node);
    return leave_with(mode, node);
}

tmgo_expr tmgo_expr_pi(tmgo_model *model)
{
    if (!is_usable(model))
        return no_expr;
    tmgo_fp_mode mode = tmgo_fp_enter();
    return leave_with(mode, tmgo_graph_pi(&model->graph));
}

tmgo_expr tmgo_expr_interval(tmgo_model *model, double lower, double upper)
{
    if (!is_usable(model))
        return no_expr;
    tmgo_fp_mode mode = tmgo_fp_enter();
    return leave_with(mode, tmgo_graph_interval(&model->graph, (tmgo_interval){lower, upper}));
}

tmgo_expr tmgo_expr_pow(tmgo_model *model, tmgo_expr base, tmgo_expr exponent)
{
    if (!accepts(model, base, exponent))
        return no_expr;
    tmgo_fp_mode mode = tmgo_fp_enter();
    return leave_with(mode, tmgo_model_power(model, base.id - 1, exponent.id - 1, model->function_count == 0));
}

tmgo_expr tmgo_expr_apply(tmgo_model *model, const char *function, tmgo_expr a)
{
    tmgo_function found = function ? tmgo_graph_function_named(function, strlen(function)) : TMGO_FN_COUNT;
    if (is_usable(model) && found == TMGO_FN_COUNT)
        refuse(model, "tmgo_expr_apply was given the name of no function");
    return operate(model, (tmgo_node){.op = TMGO_OP_FUNCTION, .function = found}, a, a);
}

tmgo_expr tmgo_expr_pown(tmgo_model *model, tmgo_expr base, int exponent)
{
    return tmgo_expr_pow(model, base, tmgo_expr_number(model, exponent));
}

tmgo_expr tmgo_expr_neg(tmgo_model *model, tmgo_expr a)
{
    return operate(model, (tmgo_node){.op = TMGO_OP_NEG}, a, a);
}

tmgo_expr tmgo_expr_add(tmgo_model *model, tmgo_expr a, tmgo_expr b)
{
    return operate(model, (tmgo_node){.op = TMGO_OP_ADD}, a, b);
}

tmgo_expr tmgo_expr_sub(tmgo_model *model, tmgo_expr a, tmgo_expr b)
{
    return operate(model, (tmgo_node){.op = TMGO_OP_SUB}, a, b);
}

tmgo_expr tmgo_expr_mul(tmgo_model *model, tmgo_expr a, tmgo_expr b)
{
    return operate(model, (tmgo_node){.op = TMGO_OP_MUL}, a, b);
}

tmgo_expr tmgo_expr_div(tmgo_model *model, tmgo_expr a, tmgo_expr b)
{
    return operate(model, (tmgo_node){.op = TMGO_OP_DIV}, a, b);
}

tmgo_expr tmgo_expr_min(tmgo_model *model, tmgo_expr a, tmgo_expr b)
{
    return operate(model, (tmgo_node){.op = TMGO_OP_MIN}, a, b);
}

tmgo_expr tmgo_expr_max(tmgo_model *model, tmgo_expr a, tmgo_expr b)
{
    return operate(model, (tmgo_node){.op = TMGO_OP_MAX}, a, b);
}

tmgo_expr tmgo_expr_atan2(tmgo_model *model, tmgo_expr y, tmgo_expr x)
{
    return operate(model, (tmgo_node){.op = TMGO_OP_ATAN2}, y, x);
}
