/* The driver for one process: steps the solver on threads, and minds the clock and the monitor. */
#include "base/clock.h"
#include "base/error.h"
#include "base/fp_mode.h"
#include "go/solver.h"
#include "parallel/threads.h"

static const double MONITOR_INTERVAL = 0.02;

/* The monitor is the caller's code, and runs in the caller's floating-point mode. */
static bool monitor_stops(const tmgo_options *options, const tmgo_result *result, tmgo_fp_mode callers_mode)
{
    tmgo_fp_leave(callers_mode);
    int stop = options->monitor(result, options->monitor_context);
    tmgo_fp_enter();
    return stop != 0;
}

static void drive(tmgo_result *result, tmgo_solver *solver, const tmgo_workers *workers, const tmgo_options *options,
                  double start, tmgo_fp_mode callers_mode)
{
    double deadline = start + options->time_limit, next_monitor = start;
    tmgo_outcome stop = TMGO_RUNNING;
    while (stop == TMGO_RUNNING && tmgo_solver_step(solver, workers, deadline) == TMGO_RUNNING) {
        double now = tmgo_now();
        if (now >= deadline) {
            stop = TMGO_LIMIT;
        } else if (options->monitor && now >= next_monitor) {
            next_monitor = now + MONITOR_INTERVAL;
            tmgo_solver_report(solver, result);
            result->seconds = now - start;
            if (monitor_stops(options, result, callers_mode))
                stop = TMGO_INTERRUPTED;
        }
    }
    tmgo_solver_report(solver, result);
    if (stop != TMGO_RUNNING) {
        result->outcome = stop;
        result->reason = stop == TMGO_LIMIT ? "the time limit was reached" : "the search was interrupted";
    }
    result->seconds = tmgo_now() - start;
}

__attribute__((noinline)) static tmgo_status solve(tmgo_result **result, const tmgo_model *model, bool maximize,
                                                   const tmgo_options *options, tmgo_fp_mode callers_mode,
                                                   tmgo_error **error)
{
    double start = tmgo_now();
    tmgo_problem *problem;
    tmgo_status status = tmgo_problem_new(&problem, model, maximize, options, error);
    if (status != TMGO_OK)
        return status;
    tmgo_workers workers = tmgo_threads(options->threads);
    tmgo_solver *solver = tmgo_solver_new(problem, options, workers.count);
    *result = solver ? tmgo_result_new(problem->variable_count, maximize) : NULL;
    if (*result)
        drive(*result, solver, &workers, options, start, callers_mode);
    else
        status = tmgo_fail_memory(error);
    tmgo_solver_free(solver);
    tmgo_problem_free(problem);
    return status;
}

static tmgo_status solve_in_sense(tmgo_result **result, const tmgo_model *model, bool maximize,
                                  const tmgo_options *options, tmgo_error **error)
{
    *result = NULL;
    tmgo_options settings = options ? *options : tmgo_options_default();
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = solve(result, model, maximize, &settings, mode, error);
    tmgo_fp_leave(mode);
    return status;
}

tmgo_status tmgo_solve(tmgo_result **result, const tmgo_model *model, const tmgo_options *options, tmgo_error **error)
{
    return solve_in_sense(result, model, model->maximize, options, error);
}

tmgo_status tmgo_minimize(tmgo_result **result, const tmgo_model *model, const tmgo_options *options,
                          tmgo_error **error)
{
    return solve_in_sense(result, model, false, options, error);
}

tmgo_status tmgo_maximize(tmgo_result **result, const tmgo_model *model, const tmgo_options *options,
                          tmgo_error **error)
{
    return solve_in_sense(result, model, true, options, error);
}
