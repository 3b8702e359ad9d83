#include "go/scout.h"

#include "base/random.h"
#include "go/constraints/descent.h"
#include "go/constraints/guide.h"
#include "go/split.h"
#include "interval/arithmetic.h"
#include "local/genetic.h"
#include "local/quasi_newton.h"
#include "model/tape_doubles.h"

#include <stdlib.h>
#include <string.h>

/* The genetic search waits until the search has cost this much, and then takes this share. */
static const double GENETIC_WAIT = 2e7, GENETIC_SHARE = 0.01;

struct tmgo_scout {
    tmgo_step_context *context;
    tmgo_stepper *stepper;
    const tmgo_step_kernel *kernel;
    tmgo_arena arena;
    tmgo_random random;
    tmgo_quasi_newton *quasi_newton;
    tmgo_descent *descent; /* takes its place under constraints */
    tmgo_guide guide;      /* unless the descent has its own */
    tmgo_genetic *genetic;
    double *lower, *upper, *point, *values, *adjoints;
    double local_cost, genetic_cost;
    int failures, generations_left;
};

tmgo_scout *tmgo_scout_new(tmgo_step_context *context, tmgo_stepper *stepper, uint64_t seed)
{
    const tmgo_problem *problem = context->problem;
    tmgo_scout *scout = calloc(1, sizeof *scout);
    if (!scout)
        return NULL;
    *scout = (tmgo_scout){context, stepper, TMGO_FOR_KERNEL(problem->kernel, tmgo_step_kernel), .random = {seed}};
    int n = problem->variable_count;
    scout->lower = TMGO_ARENA_NEW(&scout->arena, double, n);
    scout->upper = TMGO_ARENA_NEW(&scout->arena, double, n);
    scout->point = TMGO_ARENA_NEW(&scout->arena, double, n);
    scout->values = TMGO_ARENA_NEW(&scout->arena, double, problem->tape->slot_count);
    scout->adjoints = TMGO_ARENA_NEW(&scout->arena, double, problem->tape->slot_count);
    scout->guide = (tmgo_guide){INFINITY, context->best_point, .start_bound = INFINITY,
                                .start = TMGO_ARENA_NEW(&scout->arena, double, n)};
    context->guide = &scout->guide;
    if (scout->arena.failed || (problem->constraint_count > 0 && !(scout->descent = tmgo_descent_new(context)))) {
        tmgo_scout_free(scout);
        return NULL;
    }
    for (int i = 0; i < n; i++) {
        tmgo_interval range = vi_is_empty(problem->inner[i]) ? vi_point(problem->outer[i].lo) : problem->inner[i];
        scout->lower[i] = range.lo;
        scout->upper[i] = range.hi;
    }
    return scout;
}

void tmgo_scout_free(tmgo_scout *scout)
{
    if (!scout)
        return;
    tmgo_quasi_newton_free(scout->quasi_newton);
    tmgo_descent_free(scout->descent);
    tmgo_genetic_free(scout->genetic);
    tmgo_arena_clear(&scout->arena);
    free(scout);
}

static bool value_and_gradient(void *context, double *value, double *gradient, const double *x)
{
    tmgo_scout *scout = context;
    const tmgo_tape *tape = scout->context->problem->tape;
    size_t bytes = (size_t)tape->variable_count * sizeof *x;
    memcpy(scout->values, x, bytes);
    if (!tmgo_tape_values(tape, scout->values))
        return false;
    *value = scout->values[tape->outputs[0]];
    tmgo_tape_gradient(tape, scout->values, scout->adjoints, tape->outputs[0]);
    memcpy(gradient, scout->adjoints, bytes);
    return true;
}

static void verify(tmgo_scout *scout, const double *point)
{
    double value;
    scout->kernel->evaluate(scout->stepper, &value, point, 1);
}

static bool descend_with_constraints(tmgo_scout *scout, bool from_best)
{
    tmgo_step_context *context = scout->context;
    double cost = context->counts.cost, before = context->threshold;
    tmgo_descent_run(scout->descent, scout->point, from_best);
    scout->local_cost += context->counts.cost - cost;
    /* Without a feasible point nothing is dropped, so the hunt for one keeps a good share. */
    if (context->threshold == INFINITY && scout->failures > 4)
        scout->failures = 4;
    return tmgo_cutoff_value(context->cutoff) < before;
}

/* Returns whether it gained more than the tolerance. A first, short run weeds out the starts that lead nowhere. */
static bool descend(tmgo_scout *scout, bool from_best)
{
    if (scout->descent)
        return descend_with_constraints(scout, from_best);
    tmgo_step_context *context = scout->context;
    const tmgo_tape *tape = context->problem->tape;
    int n = tape->variable_count;
    if (n == 0 || (!scout->quasi_newton && !(scout->quasi_newton = tmgo_quasi_newton_new(n))))
        return false;
    double cutoff = tmgo_cutoff_value(context->cutoff), before = context->threshold;
    double tolerance = isfinite(cutoff) ? cutoff - context->threshold : 0;
    tmgo_quasi_newton_problem problem = {n,
                                         scout->lower,
                                         scout->upper,
                                         value_and_gradient,
                                         scout,
                                         .budget = 100 + 20 * (n < 100 ? n : 100),
                                         from_best ? 1e-6 * tolerance : 1e-2 * tolerance};
    tmgo_quasi_newton_result found = tmgo_quasi_newton_minimize(scout->quasi_newton, scout->point, &problem);
    double cost = found.evaluations * (0.9 * tape->cost + 300 + 3.0 * n * (n < 40 ? n : 40));
    scout->local_cost += cost;
    context->counts.cost += cost;
    if (found.value < cutoff)
        verify(scout, scout->point);
    scout->guide.value = tmgo_cutoff_value(context->cutoff);
    bool gained = scout->guide.value < before;
    /* A run that its budget ended goes on later. */
    context->improved = gained && (!found.converged || !from_best);
    return gained;
}

void tmgo_scout_try(tmgo_scout *scout, const double *point, bool polish)
{
    verify(scout, point);
    if (polish) {
        memmove(scout->point, point, (size_t)scout->context->problem->variable_count * sizeof *point);
        descend(scout, true);
    }
}

static double point_in(tmgo_interval x, double place)
{
    if (x.hi - x.lo <= 1e4)
        return (1 - place) * x.lo + place * x.hi;
    double near = fmin(fmax(0, x.lo), x.hi), reach = 2 * fmax(1, fabs(near));
    return (1 - place) * fmax(x.lo, fmax(near - reach, -DBL_MAX)) + place * fmin(x.hi, fmin(near + reach, DBL_MAX));
}

void tmgo_scout_start(tmgo_scout *scout)
{
    const tmgo_problem *problem = scout->context->problem;
    for (int i = 0; i < problem->variable_count; i++)
        scout->point[i] = isfinite(problem->start[i]) ? problem->start[i] : point_in(problem->outer[i], 0.5);
    verify(scout, scout->point);
}

void tmgo_scout_try_last(tmgo_scout *scout, const tmgo_interval *box)
{
    for (int i = 0; scout->descent && i < scout->context->problem->variable_count; i++)
        scout->point[i] = point_in(box[i], 0.5);
    if (scout->descent)
        descend(scout, true);
}

static void polish_best(tmgo_scout *scout)
{
    memcpy(scout->point, scout->context->best_point,
           (size_t)scout->context->problem->variable_count * sizeof *scout->point);
    if (descend(scout, true))
        scout->failures = 0;
}

void tmgo_scout_follow(tmgo_scout *scout, const tmgo_interval *promising)
{
    tmgo_step_context *context = scout->context;
    double total = context->counts.cost;
    if (scout->guide.start_bound < INFINITY)
        verify(scout, scout->guide.start);
    scout->guide.start_bound = INFINITY;
    if (context->improved && scout->local_cost <= 0.5 * total + 1e5) {
        polish_best(scout);
        return;
    }
    /* Each start that gains nothing makes the next less likely to. */
    double share = 0.01 + 0.3 / (1 + 0.25 * scout->failures);
    if (promising && scout->local_cost < share * total) {
        for (int i = 0; i < context->problem->variable_count; i++)
            scout->point[i] = point_in(promising[i], 0.1 + 0.8 * tmgo_random_unit(&scout->random));
        scout->failures = descend(scout, false) ? 0 : scout->failures + 1;
    } else if (total > GENETIC_WAIT && scout->genetic_cost < GENETIC_SHARE * (total - GENETIC_WAIT)) {
        tmgo_scout_breed(scout, context->region ? context->region : context->problem->outer);
    }
}

static void evaluate_population(void *context, double *values, const double *points, int count)
{
    tmgo_scout *scout = context;
    scout->kernel->evaluate(scout->stepper, values, points, count);
}

static void start_genetic(tmgo_scout *scout, const tmgo_interval *region)
{
    int n = scout->context->problem->variable_count;
    double *lower = scout->values, *upper = scout->adjoints;
    for (int i = 0; i < n; i++) {
        lower[i] = region[i].lo;
        upper[i] = region[i].hi;
    }
    tmgo_genetic_start(scout->genetic, lower, upper);
    scout->generations_left = 200 + 50 * (n < 200 ? n : 200);
}

void tmgo_scout_breed(tmgo_scout *scout, const tmgo_interval *region)
{
    tmgo_step_context *context = scout->context;
    int n = context->problem->variable_count;
    if (n == 0 || (!scout->genetic && !(scout->genetic = tmgo_genetic_new(n, 0, tmgo_random_bits(&scout->random)))))
        return;
    if (scout->generations_left-- <= 0)
        start_genetic(scout, region);
    double before = context->counts.cost;
    tmgo_genetic_step(scout->genetic, evaluate_population, scout);
    context->counts.cost += tmgo_genetic_population(scout->genetic) * (200 + 30.0 * n);
    scout->genetic_cost += context->counts.cost - before;
    if (context->improved)
        polish_best(scout);
}
