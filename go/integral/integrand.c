#include "go/integral/integrand.h"

#include "base/error.h"
#include "interval/arithmetic.h"
#include "model/rewrite.h"
#include "model/tape_taylor.h"

/* In operations for one model. A dearer one would hold up the limits and the monitor. */
static const double MOST_COST = 2e8;

static tmgo_interval length_of(const tmgo_variable *variable)
{
    tmgo_interval inward = variable->inward;
    double least = inward.lo < inward.hi ? fmin(v_sub_down(inward.hi, inward.lo), DBL_MAX) : 0;
    return (tmgo_interval){least, vi_width_up(variable->outward)};
}

/* On entry, substitutes[i] is TMGO_NO_NODE unless the objective uses variable i. */
static void take_variables(tmgo_integrand *integrand, int *substitutes, const tmgo_model *model)
{
    integrand->weight = (tmgo_interval){1, 1};
    integrand->outward[0] = integrand->inward[0] = (tmgo_interval){0, 1}; /* for a constant objective */
    int used = 0;
    for (int i = 0; i < model->variable_count; i++) {
        const tmgo_variable *variable = &model->variables[i];
        integrand->unbounded_box |= !vi_is_bounded(variable->outward);
        if (substitutes[i] == TMGO_NO_NODE) {
            integrand->weight = vi_mul(integrand->weight, length_of(variable));
            continue;
        }
        integrand->outward[used] = variable->outward;
        integrand->inward[used] = variable->inward;
        substitutes[i] = tmgo_graph_variable(&integrand->graph, used++);
    }
    integrand->dimension = used > 0 ? used : 1;
}

static bool copy_objective(tmgo_integrand *integrand, const tmgo_model *model, tmgo_walk *walk)
{
    int *substitutes = TMGO_ARENA_NEW(&integrand->arena, int, model->variable_count);
    integrand->outward = TMGO_ARENA_NEW(&integrand->arena, tmgo_interval, model->variable_count + 1);
    integrand->inward = TMGO_ARENA_NEW(&integrand->arena, tmgo_interval, model->variable_count + 1);
    if (integrand->arena.failed || !tmgo_graph_init(&integrand->graph) ||
        !tmgo_walk_from(walk, &model->graph, &model->objective, 1))
        return false;
    for (int i = 0; i < model->variable_count; i++)
        substitutes[i] = TMGO_NO_NODE;
    for (int place = 0; place < walk->count; place++) {
        const tmgo_node *node = &model->graph.nodes[walk->nodes[place]];
        if (node->op == TMGO_OP_VARIABLE)
            substitutes[node->n] = TMGO_NODE_ZERO;
        else if (node->op == TMGO_OP_CONSTANT)
            integrand->uncertain |= model->graph.constants[node->n].uncertain;
    }
    take_variables(integrand, substitutes, model);
    tmgo_graph_copy(&integrand->graph, &integrand->root, &model->graph, &model->objective, 1, substitutes, walk);
    if (!tmgo_find_limits(&integrand->limits, &integrand->arena, &integrand->graph, integrand->root, integrand->outward,
                          integrand->dimension))
        return false;
    integrand->root = tmgo_rewrite_simplify(&integrand->graph, integrand->root, walk);
    integrand->tape =
        tmgo_tape_compile(&integrand->arena, &integrand->graph, &integrand->root, 1, NULL, integrand->dimension, walk);
    return integrand->tape != NULL;
}

/* Keeps the program that there is unless the new one can be built. */
static tmgo_tm_program_status try_order(tmgo_integrand *integrand, int *registers, int order, double cost_limit)
{
    tmgo_tm_program *program = tmgo_tape_taylor(registers, integrand->tape, order, cost_limit);
    if (!program)
        return TMGO_TM_PROGRAM_NO_MEMORY;
    tmgo_tm_program_output(program, registers[integrand->tape->outputs[0]]);
    tmgo_tm_program_status status = tmgo_tm_program_finish(program);
    tmgo_tm_program_free(status == TMGO_TM_PROGRAM_OK ? integrand->program : program);
    if (status == TMGO_TM_PROGRAM_OK) {
        integrand->program = program;
        integrand->order = order;
    }
    return status;
}

/* Halving every side costs 2^dimension pieces, so in more dimensions a dearer model pays. The orders are odd because
 * the terms of odd degree, which integrate to zero, would otherwise be the largest in the remainder. */
static tmgo_status build_program(tmgo_integrand *integrand, int order, tmgo_error **error)
{
    int *registers = TMGO_ARENA_NEW(&integrand->arena, int, integrand->tape->slot_count);
    if (!registers)
        return tmgo_fail_memory(error);
    tmgo_tm_program_status status = try_order(integrand, registers, order > 0 ? order : 1, MOST_COST);
    double budget =
        fmin(ldexp(4e4, integrand->dimension < 5 ? integrand->dimension : 5) + 200 * integrand->tape->cost, MOST_COST);
    for (int next = 3; order == 0 && next <= 15 && status == TMGO_TM_PROGRAM_OK; next += 2)
        status = try_order(integrand, registers, next, budget);
    if (integrand->program)
        return TMGO_OK;
    if (status == TMGO_TM_PROGRAM_NO_MEMORY)
        return tmgo_fail_memory(error);
    return tmgo_fail(error, TMGO_TOO_LARGE, "the integrand's Taylor model of order %d is too large",
                     order > 0 ? order : 1);
}

/* A monomial's parents hold its last variable less and less often, and then the one before. */
static bool list_even_terms(tmgo_integrand *integrand)
{
    const tmgo_tm_support *support = tmgo_tm_program_support(integrand->program, 0);
    integrand->even_terms = TMGO_ARENA_NEW(&integrand->arena, tmgo_even_term, support->count);
    for (int term = 1; integrand->even_terms && term < support->count; term++) {
        double divisor = 1; /* at most 3^12, so exact */
        for (int factor = term; factor > 0 && divisor > 0;) {
            int exponent = support->terms[factor].exponent;
            divisor *= exponent % 2 ? 0 : exponent + 1;
            while (exponent-- > 0)
                factor = support->terms[factor].parent;
        }
        if (divisor > 0)
            integrand->even_terms[integrand->even_count++] = (tmgo_even_term){term, vi_recip(vi_point(divisor))};
    }
    integrand->cost =
        2 * integrand->tape->cost + tmgo_tm_program_cost(integrand->program) + 4.0 * support->count + 1000;
    return integrand->even_terms != NULL;
}

tmgo_status tmgo_integrand_init(tmgo_integrand *integrand, const tmgo_model *model, int order, tmgo_error **error)
{
    *integrand = (tmgo_integrand){0};
    tmgo_status status = tmgo_model_check(model, error);
    if (status != TMGO_OK)
        return status;
    if (model->objective == TMGO_NO_NODE)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the model has no objective to integrate; give one after 'minimize'");
    if (model->constraint_count > 0)
        return tmgo_fail(error, TMGO_UNSUPPORTED,
                         "constraints are not supported in an integral, which is over the box of the variables; to "
                         "keep to where g <= 0, multiply the objective by (1 - sign(g))/2");
    tmgo_walk walk = {0};
    bool copied = copy_objective(integrand, model, &walk);
    tmgo_walk_clear(&walk);
    bool graph_tells = copied || integrand->graph.status != TMGO_OK;
    status = graph_tells ? tmgo_graph_check(&integrand->graph, error) : tmgo_fail_memory(error);
    if (status == TMGO_OK)
        status = tmgo_kernel_choose(&integrand->kernel, error);
    if (status == TMGO_OK)
        status = build_program(integrand, order, error);
    if (status == TMGO_OK && !list_even_terms(integrand))
        status = tmgo_fail_memory(error);
    return status;
}

void tmgo_integrand_clear(tmgo_integrand *integrand)
{
    tmgo_tm_program_free(integrand->program);
    tmgo_graph_clear(&integrand->graph);
    tmgo_arena_clear(&integrand->arena);
}
