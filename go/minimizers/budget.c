#include "go/minimizers/budget.h"

#include "base/clock.h"

/* In counted operations. Even after a limit or an interrupt, the first of these buys a rough answer. */
static const double FIRST_LOOK = 3e7, LOOK_INTERVAL = 2e6;

/* Without a time limit the search ends by itself, since the first may have had ways round a vast tree that it lacks. */
static const double LEAST_ALLOWANCE = 2e10, ALLOWANCE_FACTOR = 10;

static const double MONITOR_INTERVAL = 0.02;

tmgo_budget tmgo_budget_make(const tmgo_result *result, const tmgo_options *options, tmgo_fp_mode callers_mode)
{
    tmgo_budget budget = {.options = options,
                          .so_far = *result,
                          .callers_mode = callers_mode,
                          .start = tmgo_now() - result->seconds,
                          .most_cost = LEAST_ALLOWANCE + ALLOWANCE_FACTOR * result->counts.cost,
                          .next_look = FIRST_LOOK};
    budget.so_far.outcome = TMGO_RUNNING;
    budget.so_far.reason = NULL;
    return budget;
}

static bool monitor_stops(tmgo_budget *budget)
{
    tmgo_fp_leave(budget->callers_mode);
    int stop = budget->options->monitor(&budget->so_far, budget->options->monitor_context);
    tmgo_fp_enter();
    return stop != 0;
}

void tmgo_budget_charge(tmgo_budget *budget, double cost)
{
    budget->cost += cost;
    if (budget->spent || budget->cost < budget->next_look)
        return;
    budget->next_look = budget->cost + LOOK_INTERVAL;
    double seconds = budget->so_far.seconds = tmgo_now() - budget->start;
    if (seconds >= budget->options->time_limit) {
        budget->spent = "the time limit was reached";
    } else if (budget->options->time_limit > 1e300 && budget->cost > budget->most_cost) {
        budget->spent = "locating took far more work than bounding; with a time limit it goes on until then";
    } else if (budget->options->monitor && seconds >= budget->next_monitor) {
        budget->next_monitor = seconds + MONITOR_INTERVAL;
        if (monitor_stops(budget))
            budget->spent = "the search was interrupted";
    }
}
