#include "cli/unproved/coarse_model.h"

#include "cli/memory.h"
#include "cli/message.h"
#include "go/options.h"
#include "local/dense.h"
#include "model/tape_doubles.h"

#include <stdlib.h>

static const double DEFAULT_SECONDS = 5;
/* The solver only has to tell the wells apart: what it finds is polished. */
static const double ABS_TOL = 1e-6, REL_TOL = 1e-2, EQ_TOL = 1e-8;

static int root_count(const cli_coarse_model *coarse)
{
    return coarse->responses + coarse->constraints + coarse->inequalities + coarse->equalities;
}

static cli_exit check_model(const cli_call *call, const tmgo_model *model, const char *path)
{
    if (!tmgo_model_find_function(model, "coarse"))
        return cli_complain(call, CLI_BAD_INPUT, "%s has no function named 'coarse'", path);
    if (model->objective != TMGO_NO_NODE)
        return cli_complain(call, CLI_BAD_INPUT, "%s may have no objective: the distance from --target is minimized",
                            path);
    static const char *const names[] = {"coarse", "margins"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const tmgo_named_function *function = tmgo_model_find_function(model, names[i]);
        if (function && function->argument_count != model->variable_count)
            return cli_complain(call, CLI_BAD_INPUT,
                                "the function '%s' in %s takes %d numbers, but there are %d variables", names[i], path,
                                function->argument_count, model->variable_count);
    }
    return CLI_DONE;
}

static int entries_of(const tmgo_named_function *function)
{
    return function ? function->rows * function->columns : 0;
}

static void gather_roots(cli_coarse_model *coarse, tmgo_model *model)
{
    const tmgo_named_function *responses = tmgo_model_find_function(model, "coarse");
    const tmgo_named_function *margins = tmgo_model_find_function(model, "margins");
    coarse->responses = entries_of(responses);
    coarse->constraints = entries_of(margins);
    int *root = coarse->roots = cli_allocate((size_t)root_count(coarse) + model->constraint_count, sizeof *root);
    for (int i = 0; i < coarse->responses; i++)
        *root++ = responses->results[i];
    for (int i = 0; i < coarse->constraints; i++)
        *root++ = margins->results[i];
    for (int equalities = 0; equalities <= 1; equalities++) {
        for (int i = 0; i < model->constraint_count; i++) {
            tmgo_constraint constraint = model->constraints[i];
            if ((constraint.relation == TMGO_EQUAL) != equalities)
                continue;
            *root++ =
                constraint.relation == TMGO_AT_MOST ? tmgo_graph_neg(&model->graph, constraint.node) : constraint.node;
            ++*(equalities ? &coarse->equalities : &coarse->inequalities);
        }
    }
}

cli_exit cli_coarse_model_init(cli_coarse_model *coarse, const cli_pool *pool, tmgo_model *model, const char *path)
{
    *coarse = (cli_coarse_model){.pool = pool, .model = model};
    cli_exit outcome = check_model(pool->call, model, path);
    if (outcome != CLI_DONE)
        return outcome;
    gather_roots(coarse, model);
    coarse->tape = tmgo_tape_compile(&coarse->arena, &model->graph, coarse->roots, root_count(coarse), NULL,
                                     model->variable_count, NULL);
    if (!coarse->tape)
        cli_out_of_memory();
    coarse->slots = cli_allocate((size_t)coarse->tape->slot_count, sizeof *coarse->slots);
    tmgo_error *error = NULL;
    return cli_check(pool->call, tmgo_model_check(model, &error), &error);
}

void cli_coarse_model_clear(cli_coarse_model *coarse)
{
    free(coarse->roots);
    free(coarse->slots);
    tmgo_arena_clear(&coarse->arena);
}

int cli_coarse_model_evaluate(void *coarse, double *results, const double *points, int count)
{
    const cli_coarse_model *self = coarse;
    const tmgo_tape *tape = self->tape;
    for (int k = 0; k < count; k++) {
        dense_copy(tape->variable_count, self->slots, points + (size_t)k * tape->variable_count);
        if (tape->undefined || !tmgo_tape_values(tape, self->slots))
            continue;
        for (int i = 0; i < tape->output_count; i++)
            results[(size_t)k * tape->output_count + i] = self->slots[tape->outputs[i]];
    }
    return cli_pool_must_stop(self->pool);
}

static int weighted_sum(tmgo_graph *graph, const double *weights, const int *nodes, int count)
{
    int sum = TMGO_NODE_ZERO;
    for (int i = 0; i < count; i++)
        if (weights[i] != 0)
            sum = tmgo_graph_add(graph, sum, tmgo_graph_mul(graph, tmgo_graph_number(graph, weights[i]), nodes[i]));
    return sum;
}

static tmgo_model *build_subproblem(const cli_coarse_model *coarse, const double *x, const double *lower,
                                    const double *upper, const double *mapping)
{
    tmgo_model *model = tmgo_model_new();
    if (!model)
        cli_out_of_memory();
    tmgo_graph *graph = &model->graph;
    int n = coarse->model->variable_count, roots = root_count(coarse), rows = coarse->responses + coarse->constraints;
    int *nodes = cli_allocate((size_t)roots + n + 1, sizeof *nodes);
    tmgo_graph_copy(graph, nodes, &coarse->model->graph, coarse->roots, roots, NULL, NULL);
    for (int i = rows; i < roots; i++)
        tmgo_model_push_constraint(model, nodes[i], i < roots - coarse->equalities ? TMGO_AT_LEAST : TMGO_EQUAL, NULL);
    for (int i = 0; i < n; i++) {
        tmgo_model_add_variable(model, NULL, lower[i], upper[i]);
        tmgo_model_set_start(model, i, x[i]);
        nodes[rows + i] = tmgo_graph_variable(graph, i);
    }
    nodes[rows + n] = TMGO_NODE_ONE;
    model->objective = TMGO_NODE_ZERO;
    for (int i = 0; i < rows; i++) {
        int row = weighted_sum(graph, mapping + (size_t)i * (rows + n + 1), nodes, rows + n + 1);
        if (i < coarse->responses)
            model->objective = tmgo_graph_add(graph, model->objective, tmgo_graph_pown(graph, row, 2));
        else
            tmgo_model_push_constraint(model, row, TMGO_AT_LEAST, NULL);
    }
    free(nodes);
    return model;
}

static int must_stop(const tmgo_result *so_far, void *coarse)
{
    (void)so_far;
    return cli_pool_must_stop(((cli_coarse_model *)coarse)->pool);
}

int cli_coarse_model_solve(void *coarse, double *x, const double *lower, const double *upper, const double *mapping)
{
    cli_coarse_model *self = coarse;
    const cli_call *call = self->pool->call;
    tmgo_options options = tmgo_options_default();
    options.time_limit = cli_number(call, "--coarse-time-limit", DEFAULT_SECONDS);
    options.abs_tol = ABS_TOL;
    options.rel_tol = REL_TOL;
    options.eq_tol = EQ_TOL;
    options.threads = 1; /* the same point in every run, as a journal needs */
    tmgo_options_set_monitor(&options, must_stop, self);
    tmgo_model *model = build_subproblem(self, x, lower, upper, mapping);
    tmgo_result *result = NULL;
    tmgo_error *error = NULL;
    self->outcome = cli_check(call, tmgo_solve(&result, model, &options, &error), &error);
    const double *point = result ? tmgo_result_point(result) : NULL;
    const tmgo_interval *box = result ? tmgo_result_point_box(result) : NULL;
    for (int i = 0; i < model->variable_count && (point || box); i++)
        x[i] = point ? point[i] : box[i].lo;
    tmgo_result_free(result);
    tmgo_model_free(model);
    return self->outcome != CLI_DONE || cli_pool_must_stop(self->pool);
}
