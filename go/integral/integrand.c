#include "go/integral/integrand.h"

#include "base/error.h"
#include "interval/arithmetic.h"
#include "model/rewrite.h"

/* Halving every side costs 2^dimension pieces, so a high order pays until a product of models grows too dear. */
static int default_order(int dimension)
{
    static const int orders[] = {0, 15, 13, 11, 9, 9, 7, 7, 5, 5, 5, 5, 5};
    if (dimension < (int)(sizeof orders / sizeof *orders))
        return orders[dimension];
    return dimension <= 30 ? 3 : dimension <= 100 ? 2 : 1;
}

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
    integrand->root = tmgo_rewrite_simplify(&integrand->graph, integrand->root, walk);
    integrand->tape =
        tmgo_tape_compile(&integrand->arena, &integrand->graph, &integrand->root, 1, NULL, integrand->dimension, walk);
    return integrand->tape != NULL;
}

static double cost_of(const tmgo_tape *tape, const tmgo_tm_space *space)
{
    double products = 0;
    for (int slot = 0; slot < tape->slot_count; slot++) {
        const tmgo_step *step = &tape->steps[slot];
        if (step->op == TMGO_STEP_MUL || step->op == TMGO_STEP_SQR)
            products += 1;
        else if (step->op > TMGO_STEP_SUM)
            products += 1 + space->order / 3.0;
    }
    return 2 * tape->cost + products * (space->multiplications + 20 * space->order * space->order) +
           (double)space->terms * (tape->slot_count + tape->term_count + space->variables);
}

tmgo_status tmgo_integrand_init(tmgo_integrand *integrand, const tmgo_model *model, int order, tmgo_error **error)
{
    *integrand = (tmgo_integrand){0};
    tmgo_status status = tmgo_graph_check(&model->graph, error);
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
    status = copied ? tmgo_graph_check(&integrand->graph, error) : tmgo_fail_memory(error);
    if (status == TMGO_OK)
        status = tmgo_kernel_choose(&integrand->kernel, error);
    if (status == TMGO_OK)
        status = tmgo_tm_space_new(&integrand->space, integrand->dimension,
                                   order > 0 ? order : default_order(integrand->dimension), error);
    if (status == TMGO_OK)
        integrand->cost = cost_of(integrand->tape, integrand->space);
    return status;
}

void tmgo_integrand_clear(tmgo_integrand *integrand)
{
    tmgo_tm_space_free(integrand->space);
    tmgo_graph_clear(&integrand->graph);
    tmgo_arena_clear(&integrand->arena);
}
