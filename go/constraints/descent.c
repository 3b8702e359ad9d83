#include "go/constraints/descent.h"

#include "go/constraints/guide.h"
#include "go/constraints/jacobian.h"
#include "go/constraints/witness.h"
#include "local/dense.h"

#include <stdlib.h>
#include <tmgo/sqp.h>

/* The matrices are dense, and a run cannot be interrupted. */
static const double MOST_ITERATION_COST = 2e8, MOST_RUN_COST = 1e9;

struct tmgo_descent {
    tmgo_step_context *context;
    tmgo_arena arena;
    tmgo_guide guide;
    tmgo_jacobian jacobian;
    tmgo_witness_finder *finder;
    tmgo_sqp *sqp; /* NULL if the problem is too large */
    double iteration_cost;
    unsigned runs;
};

static int values(void *context, double *result, const double *x)
{
    tmgo_descent *descent = context;
    const tmgo_tape *tape = descent->jacobian.tape;
    if (!tmgo_jacobian_move(&descent->jacobian, x))
        return 1;
    for (int root = 0; root < tape->output_count; root++)
        result[root] = descent->jacobian.slots[tape->outputs[root]];
    return 0;
}

static int gradients(void *context, double *result, const double *x)
{
    (void)x;
    tmgo_descent *descent = context;
    tmgo_jacobian_rows(&descent->jacobian, result, 0);
    descent->context->counts.cost += descent->iteration_cost;
    return 0;
}

static bool open_sqp(tmgo_descent *descent)
{
    const tmgo_problem *problem = descent->context->problem;
    int n = problem->variable_count, m = problem->constraint_count;
    double *lower = TMGO_ARENA_NEW(&descent->arena, double, n + m);
    double *upper = TMGO_ARENA_NEW(&descent->arena, double, n + m);
    descent->finder = tmgo_witness_finder_new(&descent->arena, problem, &descent->context->counts.cost);
    if (descent->arena.failed || tmgo_sqp_new(&descent->sqp, n, m, 0, NULL) != TMGO_OK)
        return false;
    for (int i = 0; i < n + m; i++) {
        tmgo_interval range = i < n ? tmgo_local_range(problem, i) : problem->assured[1 + i - n];
        lower[i] = range.lo;
        upper[i] = range.hi;
    }
    tmgo_sqp_set_functions(descent->sqp, values, gradients, descent);
    double evaluations = clamped(MOST_RUN_COST / (descent->iteration_cost + problem->tape->cost), 5, 100 + 15 * n);
    return tmgo_sqp_set_bounds(descent->sqp, lower, upper, NULL) == TMGO_OK &&
           tmgo_sqp_set_constraint_bounds(descent->sqp, lower + n, upper + n, NULL) == TMGO_OK &&
           tmgo_sqp_set_budget(descent->sqp, (long)evaluations, NULL) == TMGO_OK;
}

tmgo_descent *tmgo_descent_new(tmgo_step_context *context)
{
    const tmgo_problem *problem = context->problem;
    tmgo_descent *descent = calloc(1, sizeof *descent);
    if (!descent)
        return NULL;
    double n = problem->variable_count, m = problem->constraint_count;
    descent->context = context;
    descent->iteration_cost = 1500 + n * (n + m) * (30 + 2 * n);
    descent->guide = (tmgo_guide){.value = INFINITY,
                                  .point = TMGO_ARENA_NEW(&descent->arena, double, n),
                                  .multipliers = TMGO_ARENA_NEW(&descent->arena, double, m),
                                  .start_bound = INFINITY,
                                  .start = TMGO_ARENA_NEW(&descent->arena, double, n)};
    tmgo_jacobian_init(&descent->jacobian, &descent->arena, problem->tape, &context->counts.cost);
    bool fits = n > 0 && descent->iteration_cost <= MOST_ITERATION_COST;
    if (descent->arena.failed || (fits && !open_sqp(descent))) {
        tmgo_descent_free(descent);
        return NULL;
    }
    context->guide = &descent->guide;
    return descent;
}

void tmgo_descent_free(tmgo_descent *descent)
{
    if (!descent)
        return;
    tmgo_sqp_free(descent->sqp);
    tmgo_arena_clear(&descent->arena);
    free(descent);
}

static void remember_minimum(tmgo_descent *descent, const double *point)
{
    tmgo_guide *guide = &descent->guide;
    const tmgo_problem *problem = descent->context->problem;
    if (!(tmgo_sqp_value(descent->sqp) < guide->value))
        return;
    guide->value = tmgo_sqp_value(descent->sqp);
    dense_copy(problem->variable_count, guide->point, point);
    dense_copy(problem->constraint_count, guide->multipliers, tmgo_sqp_multipliers(descent->sqp));
}

static bool move_cutoff(tmgo_descent *descent, const double *point)
{
    tmgo_step_context *context = descent->context;
    double value;
    const tmgo_interval *witness = tmgo_witness_find(descent->finder, &value, point);
    if (!witness || !(value < INFINITY) || !tmgo_cutoff_improve(context->cutoff, value, witness))
        return false;
    dense_copy(context->problem->variable_count, context->best_point, point);
    tmgo_step_refresh_threshold(context);
    return true;
}

void tmgo_descent_run(tmgo_descent *descent, double *start, bool from_best)
{
    tmgo_step_context *context = descent->context;
    tmgo_guide *guide = &descent->guide;
    context->improved = false;
    if (!from_best && guide->start_bound < INFINITY && ++descent->runs % 3 != 0) {
        dense_copy(context->problem->variable_count, start, guide->start);
        guide->start_bound = INFINITY;
    }
    if (!descent->sqp || tmgo_sqp_minimize(descent->sqp, start, NULL) != TMGO_OK)
        return;
    tmgo_sqp_outcome outcome = tmgo_sqp_result(descent->sqp);
    double cutoff = tmgo_cutoff_value(context->cutoff), value = tmgo_sqp_value(descent->sqp);
    double threshold = context->threshold, worthwhile = isfinite(cutoff) ? 0.99 * cutoff + 0.01 * threshold : INFINITY;
    bool gained = value < worthwhile && tmgo_sqp_violation(descent->sqp) < 1e-3 && move_cutoff(descent, start);
    if (outcome == TMGO_SQP_CONVERGED || gained)
        remember_minimum(descent, start);
    /* A run that its budget ended goes on later. */
    context->improved = gained && value < threshold && outcome == TMGO_SQP_BUDGET;
}
