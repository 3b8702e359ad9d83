/* The driver for an integral: steps the quadrature on threads, and minds the clock and the monitor. */
#include "base/clock.h"
#include "base/error.h"
#include "base/fp_mode.h"
#include "go/integral/quadrature.h"
#include "parallel/threads.h"

static const double MONITOR_INTERVAL = 0.02;

typedef struct run {
    tmgo_options options;
    tmgo_fp_mode callers_mode;
    double start;
    tmgo_result *result;
    tmgo_coverage coverage;
} run;

static void report(run *self, const tmgo_quadrature *quadrature)
{
    tmgo_quadrature_report(quadrature, self->result, &self->coverage);
    self->result->seconds = tmgo_now() - self->start;
}

/* Returns what stopped the work early, or else TMGO_RUNNING. */
static tmgo_outcome drive(run *self, tmgo_quadrature *quadrature, const tmgo_workers *workers)
{
    double next_monitor = self->start;
    while (tmgo_quadrature_step(quadrature, workers) == TMGO_RUNNING) {
        double now = tmgo_now();
        if (now >= self->start + self->options.time_limit)
            return TMGO_LIMIT;
        if (!self->options.monitor || now < next_monitor)
            continue;
        next_monitor = now + MONITOR_INTERVAL;
        report(self, quadrature);
        tmgo_fp_leave(self->callers_mode);
        int stop = self->options.monitor(self->result, self->options.monitor_context);
        tmgo_fp_enter();
        if (stop)
            return TMGO_INTERRUPTED;
    }
    return TMGO_RUNNING;
}

static tmgo_status integrate(run *self, const tmgo_integrand *integrand, tmgo_error **error)
{
    tmgo_workers workers = tmgo_threads(self->options.threads);
    tmgo_quadrature *quadrature = tmgo_quadrature_new(integrand, &self->options, workers.count);
    self->result = quadrature ? tmgo_result_new(0, false) : NULL;
    if (self->result) {
        tmgo_outcome stop = drive(self, quadrature, &workers);
        if (stop != TMGO_RUNNING)
            tmgo_quadrature_add_up(quadrature);
        report(self, quadrature);
        if (self->result->outcome == TMGO_RUNNING) {
            self->result->outcome = stop;
            self->result->reason = stop == TMGO_LIMIT ? "the time limit was reached" : "the work was interrupted";
        }
    }
    tmgo_quadrature_free(quadrature);
    return self->result ? TMGO_OK : tmgo_fail_memory(error);
}

tmgo_status tmgo_integrate(tmgo_result **result, tmgo_coverage *coverage, const tmgo_model *model,
                           const tmgo_options *options, tmgo_error **error)
{
    run self = {.options = options ? *options : tmgo_options_default(), .coverage = TMGO_COVERS_UNKNOWN};
    self.callers_mode = tmgo_fp_enter();
    self.start = tmgo_now();
    tmgo_integrand integrand;
    tmgo_status status = tmgo_integrand_init(&integrand, model, self.options.order, error);
    if (status == TMGO_OK)
        status = integrate(&self, &integrand, error);
    tmgo_integrand_clear(&integrand);
    tmgo_fp_leave(self.callers_mode);
    *result = self.result;
    if (coverage)
        *coverage = self.coverage;
    return status;
}
