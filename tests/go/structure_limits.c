/* Structured problems through the solver and the driver: limits, interruptions, threads and checkpoints. */
#include "tests/go/structure.h"

#include "go/solver.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tmgo/checkpoint.h>
#include <unistd.h>

typedef struct sample {
    const char *text;
    tmgo_bounder bounder; /* of its method */
} sample;

/* `well` is at least t^2 (1 - 5/6 - 1/7), which intervals cannot see. So each minimum is exactly 1, and beyond the
 * reach of the search over whole boxes. */
#define WELL "function well(t) return t^2 + t*sin(5*t)*cos(3*t)/6 + t^2*sin(4*t)*sin(7*t)/7; end "
#define BOX(n) "variables x[" #n "] in [-3, 4]; minimize "

static const sample SAMPLES[] = {
    {WELL BOX(60) "1 + sum(i=1:30, well(x(2*i) - i/40) + well(x(2*i) - x(2*i-1)));", TMGO_BOUNDER_STRUCTURE},
    {WELL BOX(24) "1 + sum(i=1:23, well(x(i) - 1/3) + well(x(i+1) - x(i)));", TMGO_BOUNDER_CELLS},
    {WELL BOX(16) "sqrt(1 + sum(i=1:15, well(x(i) - 1/3) + well(x(i+1) - x(i))));", TMGO_BOUNDER_CELLS},
};

enum { SAMPLE_COUNT = sizeof SAMPLES / sizeof *SAMPLES, CHAIN_SAMPLE = 1 };

static tmgo_model *model_of(const sample *at)
{
    tmgo_model *model;
    assert_int_equal(tmgo_model_read_buffer(&model, at->text, strlen(at->text), "sample", NULL), TMGO_OK);
    return model;
}

static tmgo_interval solve(const sample *at, const tmgo_options *options, tmgo_outcome expected)
{
    tmgo_model *model = model_of(at);
    tmgo_result *result;
    assert_int_equal(tmgo_solve(&result, model, options, NULL), TMGO_OK);
    tmgo_interval bounds = result->minimum;
    assert_int_equal(tmgo_result_outcome(result), expected);
    assert_true(bounds.lo <= 1 && 1 <= bounds.hi);
    assert_true(expected != TMGO_OPTIMAL || options->checkpoint ||
                tmgo_result_bounder_removed(result, at->bounder) > 0);
    tmgo_result_free(result);
    tmgo_model_free(model);
    return bounds;
}

/* A deadline that has passed ends each step as early as it can end, which is mostly within a pass. */
void bounds_hold_at_every_step(void **state)
{
    (void)state;
    for (const sample *at = SAMPLES; at < SAMPLES + SAMPLE_COUNT; at++) {
        tmgo_model *model = model_of(at);
        tmgo_options options = tmgo_options_default();
        tmgo_problem *problem;
        assert_int_equal(tmgo_problem_new(&problem, model, false, &options, NULL), TMGO_OK);
        tmgo_solver *solver = tmgo_solver_new(problem, &options, 1);
        int steps = 0;
        for (tmgo_outcome outcome = TMGO_RUNNING; outcome != TMGO_OPTIMAL; steps++) {
            assert_int_equal(outcome, TMGO_RUNNING);
            assert_in_range(steps, 0, 20000);
            outcome = tmgo_solver_step(solver, NULL, -INFINITY);
            tmgo_interval bounds = tmgo_search_bounds(tmgo_solver_search(solver));
            assert_true(bounds.lo <= 1 && 1 <= bounds.hi);
        }
        assert_true(steps > 10);
        assert_true(tmgo_solver_counts(solver).bounders[at->bounder].removed > 0);
        tmgo_solver_free(solver);
        tmgo_problem_free(problem);
        tmgo_model_free(model);
    }
}

static int stop_at_once(const tmgo_result *so_far, void *context)
{
    (void)so_far;
    (void)context;
    return 1;
}

void limits_and_interruptions_keep_bounds(void **state)
{
    (void)state;
    for (const sample *at = SAMPLES; at < SAMPLES + SAMPLE_COUNT; at++) {
        tmgo_options hurried = tmgo_options_default(), watched = hurried;
        hurried.time_limit = 0;
        solve(at, &hurried, TMGO_LIMIT);
        watched.monitor = stop_at_once;
        solve(at, &watched, TMGO_INTERRUPTED);
    }
}

/* Returns the most tuples that the chain's method held. */
static uint64_t tuples_within(size_t memory, bool *proved)
{
    tmgo_model *model = model_of(&SAMPLES[CHAIN_SAMPLE]);
    tmgo_options options = tmgo_options_default();
    tmgo_problem *problem;
    tmgo_arena arena = {0};
    assert_int_equal(tmgo_problem_new(&problem, model, false, &options, NULL), TMGO_OK);
    tmgo_shape shape = tmgo_shape_find(&arena, problem->tape, &options);
    tmgo_setting setting = {problem, &options, &shape, tmgo_search_new(problem, &options, 1, 1 << 28), 1, memory, 0};
    tmgo_method *method = tmgo_cells_new(&setting);
    assert_non_null(method);
    uint64_t most = 0;
    tmgo_outcome outcome = TMGO_RUNNING;
    while (outcome == TMGO_RUNNING) {
        most = method->waiting > most ? method->waiting : most;
        outcome = method->step(method, NULL, 1e4, INFINITY);
        outcome = outcome == TMGO_RUNNING ? tmgo_search_outcome(setting.search, NULL) : outcome;
    }
    *proved = outcome == TMGO_OPTIMAL;
    assert_true(*proved || outcome == TMGO_LIMIT);
    tmgo_interval bounds = tmgo_search_bounds(setting.search);
    assert_true(bounds.lo <= 1 && 1 <= bounds.hi);
    method->free(method);
    tmgo_search_free(setting.search);
    tmgo_arena_clear(&arena);
    tmgo_problem_free(problem);
    tmgo_model_free(model);
    return most;
}

void grids_keep_to_their_memory(void **state)
{
    (void)state;
    enum { LEAST_TUPLE_BYTES = 8 * sizeof(double) };
    int stopped_midway = 0;
    bool proved = false;
    for (size_t memory = 1 << 19; !proved; memory += memory / 2) {
        assert_in_range(memory, 0, 1 << 24);
        uint64_t tuples = tuples_within(memory, &proved);
        assert_in_range(tuples * LEAST_TUPLE_BYTES, 0, memory / 2);
        stopped_midway += !proved && tuples > 0;
    }
    assert_true(stopped_midway > 0);
}

/* More pieces than one step cuts out. */
void long_sums_are_proved(void **state)
{
    (void)state;
    tmgo_options options = tmgo_options_default();
    solve(&(sample){WELL BOX(2500) "1 + sum(i=1:2500, well(x(i) - 1/3));", TMGO_BOUNDER_STRUCTURE}, &options,
          TMGO_OPTIMAL);
}

void threads_prove_the_same(void **state)
{
    (void)state;
    for (int i = 0; i < 2 * SAMPLE_COUNT; i++) {
        tmgo_options options = tmgo_options_default();
        options.threads = 1 + i % 2;
        solve(&SAMPLES[i / 2], &options, TMGO_OPTIMAL);
    }
}

void structured_searches_resume(void **state)
{
    (void)state;
    char path[] = "structure-checkpoint-XXXXXX";
    assert_int_equal(close(mkstemp(path)), 0);
    for (const sample *at = SAMPLES; at < SAMPLES + SAMPLE_COUNT; at++) {
        remove(path);
        tmgo_options options = tmgo_options_default();
        options.monitor = stop_at_once;
        options.checkpoint = tmgo_checkpoint_new(path, NULL);
        tmgo_interval first = solve(at, &options, TMGO_INTERRUPTED);
        options.monitor = NULL;
        for (int leg = 0; leg < 2; leg++) {
            tmgo_checkpoint_free(options.checkpoint);
            options.checkpoint = tmgo_checkpoint_new(path, path);
            options.time_limit = leg == 0 ? INFINITY : 0; /* only the saved proof can end the last one */
            tmgo_interval bounds = solve(at, &options, TMGO_OPTIMAL);
            assert_true(first.lo <= bounds.lo && bounds.hi <= first.hi);
        }
        tmgo_checkpoint_free(options.checkpoint);
    }
    remove(path);
}
