#include "go/problem.h"

#include "base/error.h"
#include "go/constraints/lifted.h"
#include "go/constraints/presolve.h"
#include "interval/arithmetic.h"
#include "model/rewrite.h"

#include <stdlib.h>
#include <string.h>

static tmgo_problem *allocate(int variable_count, int constraint_count)
{
    tmgo_problem *problem = calloc(1, sizeof *problem);
    if (!problem)
        return NULL;
    problem->variable_count = variable_count;
    problem->constraint_count = constraint_count;
    problem->outer = TMGO_ARENA_NEW(&problem->arena, tmgo_interval, variable_count);
    problem->inner = TMGO_ARENA_NEW(&problem->arena, tmgo_interval, variable_count);
    problem->start = TMGO_ARENA_NEW(&problem->arena, double, variable_count);
    problem->roots = TMGO_ARENA_NEW(&problem->arena, int, 1 + constraint_count);
    problem->allowed = TMGO_ARENA_NEW(&problem->arena, tmgo_interval, 1 + constraint_count);
    problem->assured = TMGO_ARENA_NEW(&problem->arena, tmgo_interval, 1 + constraint_count);
    if (!tmgo_graph_init(&problem->graph) || problem->arena.failed) {
        tmgo_problem_free(problem);
        return NULL;
    }
    problem->allowed[0] = problem->assured[0] = vi_entire();
    return problem;
}

void tmgo_problem_free(tmgo_problem *problem)
{
    if (!problem)
        return;
    tmgo_graph_clear(&problem->graph);
    tmgo_arena_clear(&problem->arena);
    free(problem);
}

/* Sums lose every digit, or meet inf - inf, when a variable is huge. */
static bool reaches_far(const tmgo_problem *problem)
{
    for (int i = 0; i < problem->variable_count; i++)
        if (vi_mag(problem->outer[i]) > 1e5)
            return true;
    return false;
}

static bool compile(tmgo_problem *problem, tmgo_walk *walk)
{
    int count = 1 + problem->constraint_count;
    problem->tape =
        tmgo_tape_compile(&problem->arena, &problem->graph, problem->roots, count, NULL, problem->variable_count, walk);
    problem->lifted_tape = problem->tape;
    if (!problem->tape || !reaches_far(problem))
        return problem->tape && problem->graph.status == TMGO_OK;
    int *far_roots = TMGO_ARENA_NEW(&problem->arena, int, count);
    if (!far_roots)
        return false;
    for (int i = 0; i < count; i++)
        far_roots[i] = tmgo_rewrite_horner(&problem->graph, problem->roots[i], walk);
    if (memcmp(far_roots, problem->roots, (size_t)count * sizeof *far_roots) != 0)
        problem->far_tape =
            tmgo_tape_compile(&problem->arena, &problem->graph, far_roots, count, NULL, problem->variable_count, walk);
    return !problem->arena.failed && problem->graph.status == TMGO_OK;
}

/* The tolerance may stand for a decimal between it and the next double. */
static void read_constraints(tmgo_problem *problem, const tmgo_model *model, double eq_tol)
{
    double reach = eq_tol > 0 ? nextafter(eq_tol, INFINITY) : 0;
    for (int i = 0; i < model->constraint_count; i++) {
        tmgo_relation relation = model->constraints[i].relation;
        problem->roots[1 + i] = model->constraints[i].node;
        if (relation == TMGO_EQUAL) {
            problem->allowed[1 + i] = vi_make(-reach, reach);
            problem->assured[1 + i] = vi_make(-eq_tol, eq_tol);
        } else {
            problem->allowed[1 + i] = relation == TMGO_AT_MOST ? vi_make(-INFINITY, 0) : vi_make(0, INFINITY);
            problem->assured[1 + i] = problem->allowed[1 + i];
        }
    }
}

/* A variable that is fixed at a double becomes that constant, so that what depends on it folds exactly. */
static bool read_variables(tmgo_problem *problem, const tmgo_model *model, tmgo_walk *walk)
{
    int *substitutes = TMGO_ARENA_NEW(&problem->arena, int, model->variable_count);
    if (!substitutes)
        return false;
    for (int i = 0; i < model->variable_count; i++) {
        const tmgo_variable *variable = &model->variables[i];
        problem->outer[i] = variable->outward;
        problem->inner[i] = variable->inward;
        problem->start[i] = variable->start;
        bool fixed = variable->outward.lo == variable->outward.hi;
        substitutes[i] = fixed ? tmgo_graph_number(&problem->graph, variable->outward.lo) : TMGO_NO_NODE;
    }
    tmgo_graph_copy(&problem->graph, problem->roots, &model->graph, problem->roots, 1 + problem->constraint_count,
                    substitutes, walk);
    return true;
}

static bool translate(tmgo_problem *problem, const tmgo_model *model, bool negate, const tmgo_options *options,
                      tmgo_walk *walk)
{
    tmgo_graph *graph = &problem->graph;
    int *roots = problem->roots;
    roots[0] = model->objective;
    read_constraints(problem, model, options->eq_tol);
    if (!read_variables(problem, model, walk))
        return false;
    if (negate)
        roots[0] = tmgo_graph_neg(graph, roots[0]);
    int count = 1 + problem->constraint_count;
    int *written = tmgo_arena_copy(&problem->arena, roots, (size_t)count, sizeof *roots);
    if (!written)
        return false;
    for (int i = 0; i < count; i++)
        roots[i] = tmgo_rewrite_simplify(graph, roots[i], walk);
    int simplified = roots[0];
    if (!options->keep_ties) /* cancelling keeps the bounds, but may move a minimizer */
        roots[0] = tmgo_rewrite_cancel(graph, roots[0], problem->outer, problem->variable_count, options->abs_tol,
                                       options->rel_tol, options->time_limit, walk);
    problem->moves_minimizers = roots[0] != simplified;
    if (problem->moves_minimizers) /* the relaxations must keep the minimizer that the derivative tests keep */
        written[0] = roots[0];
    if (!compile(problem, walk))
        return false;
    if (problem->constraint_count == 0)
        return true;
    problem->lifted_tape = tmgo_lifted_tape(&problem->arena, graph, written, count, problem->variable_count, walk);
    return problem->lifted_tape && tmgo_presolve_equalities(problem, walk) &&
           (options->keep_ties || tmgo_presolve_periods(problem));
}

tmgo_status tmgo_problem_new(tmgo_problem **problem, const tmgo_model *model, bool negate, const tmgo_options *options,
                             tmgo_error **error)
{
    *problem = NULL;
    tmgo_kernel kernel;
    tmgo_status status = tmgo_model_check(model, error);
    if (status != TMGO_OK || (status = tmgo_kernel_choose(&kernel, error)) != TMGO_OK)
        return status;
    if (model->objective == TMGO_NO_NODE)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the model has no objective: add 'minimize' or 'maximize'");
    tmgo_problem *made = allocate(model->variable_count, model->constraint_count);
    if (!made)
        return tmgo_fail_memory(error);
    made->kernel = kernel;
    tmgo_walk walk = {0};
    if (translate(made, model, negate, options, &walk)) {
        *problem = made;
    } else {
        status = made->graph.status == TMGO_OK ? tmgo_fail_memory(error) : tmgo_graph_check(&made->graph, error);
        tmgo_problem_free(made);
    }
    tmgo_walk_clear(&walk);
    return status;
}

tmgo_problem *tmgo_problem_new_part(const tmgo_problem *whole, const tmgo_graph *graph, int root, const int *variables,
                                    int variable_count, tmgo_walk *walk)
{
    tmgo_problem *part = allocate(variable_count, 0);
    /* Only the entries of the part's own variables are ever read, so the others need no value. */
    int *substitutes = malloc(((size_t)whole->variable_count + 1) * sizeof *substitutes);
    bool made = part && substitutes && (part->origins = TMGO_ARENA_NEW(&part->arena, int, variable_count)) != NULL;
    if (made) {
        part->kernel = whole->kernel;
        for (int i = 0; i < variable_count; i++) {
            part->origins[i] = whole->origins ? whole->origins[variables[i]] : variables[i];
            part->outer[i] = whole->outer[variables[i]];
            part->inner[i] = whole->inner[variables[i]];
            part->start[i] = whole->start[variables[i]];
            substitutes[variables[i]] = tmgo_graph_variable(&part->graph, i);
        }
        tmgo_graph_copy(&part->graph, part->roots, graph, &root, 1, substitutes, walk);
        made = compile(part, walk);
    }
    free(substitutes);
    if (made)
        return part;
    tmgo_problem_free(part);
    return NULL;
}

tmgo_problem *tmgo_problem_new_on_box(const tmgo_problem *whole, const tmgo_graph *graph, int root,
                                      const tmgo_interval *box, tmgo_walk *walk)
{
    tmgo_problem *problem = allocate(whole->variable_count, 0);
    if (!problem)
        return NULL;
    problem->kernel = whole->kernel;
    for (int i = 0; i < whole->variable_count; i++) {
        problem->outer[i] = problem->inner[i] = box[i];
        problem->start[i] = NAN;
    }
    tmgo_graph_copy(&problem->graph, problem->roots, graph, &root, 1, NULL, walk);
    if (compile(problem, walk))
        return problem;
    tmgo_problem_free(problem);
    return NULL;
}
