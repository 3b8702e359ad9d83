#include "go/options.h"

#include "base/error.h"
#include "interval/rounding.h"
#include "tm/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_THREADS = 4096 };

tmgo_options tmgo_options_default(void)
{
    return (tmgo_options){
        .abs_tol = 1e-6, .rel_tol = 1e-6, .time_limit = INFINITY, .bounders = TMGO_ALL_BOUNDERS, .seed = 1};
}

tmgo_options *tmgo_options_new(void)
{
    tmgo_options *options = malloc(sizeof *options);
    if (options)
        *options = tmgo_options_default();
    return options;
}

void tmgo_options_free(tmgo_options *options)
{
    free(options);
}

size_t tmgo_options_memory(const tmgo_options *options)
{
    if (options->memory_limit)
        return options->memory_limit;
    long pages = sysconf(_SC_PHYS_PAGES), page_size = sysconf(_SC_PAGESIZE);
    return pages > 0 && page_size > 0 ? (size_t)pages / 2 * (size_t)page_size : (size_t)1 << 30;
}

bool tmgo_gap_is_closed(const tmgo_options *options, double lower, double upper)
{
    if (!isfinite(lower) || !isfinite(upper))
        return false;
    double relative = v_mul_down(options->rel_tol, fmax(fabs(lower), fabs(upper)));
    return v_sub_up(upper, lower) <= fmax(options->abs_tol, relative);
}

double tmgo_threshold(const tmgo_options *options, double upper)
{
    if (!isfinite(upper))
        return upper;
    double tolerance = fmax(options->abs_tol, v_mul_down(options->rel_tol, fabs(upper)));
    /* Printing rounds both bounds outward, which must not open the gap again. */
    double printing = 0x1p-51 * fabs(upper);
    return v_sub_up(upper, fmax(0, 0.99 * tolerance - printing));
}

static tmgo_status set_size(double *field, double value, const char *what, tmgo_error **error)
{
    if (!(value >= 0 && value <= DBL_MAX))
        return tmgo_fail(error, TMGO_BAD_INPUT, "%s must be a finite number, and not negative", what);
    *field = value;
    return TMGO_OK;
}

tmgo_status tmgo_options_set_abs_tol(tmgo_options *options, double tolerance, tmgo_error **error)
{
    return set_size(&options->abs_tol, tolerance, "the absolute tolerance", error);
}

tmgo_status tmgo_options_set_rel_tol(tmgo_options *options, double tolerance, tmgo_error **error)
{
    return set_size(&options->rel_tol, tolerance, "the relative tolerance", error);
}

tmgo_status tmgo_options_set_eq_tol(tmgo_options *options, double tolerance, tmgo_error **error)
{
    return set_size(&options->eq_tol, tolerance, "the tolerance on equalities", error);
}

tmgo_status tmgo_options_set_min_width(tmgo_options *options, double width, tmgo_error **error)
{
    return set_size(&options->min_width, width, "the least width", error);
}

tmgo_status tmgo_options_set_time_limit(tmgo_options *options, double seconds, tmgo_error **error)
{
    if (!(seconds >= 0))
        return tmgo_fail(error, TMGO_BAD_INPUT, "the time limit must not be negative");
    options->time_limit = seconds;
    return TMGO_OK;
}

tmgo_status tmgo_options_set_meeting_interval(tmgo_options *options, double seconds, tmgo_error **error)
{
    return set_size(&options->meeting_interval, seconds == 0 ? DBL_MIN : seconds, "the meeting interval", error);
}

tmgo_status tmgo_options_set_memory_limit(tmgo_options *options, size_t bytes, tmgo_error **error)
{
    if (bytes == 0)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the memory limit must be positive");
    options->memory_limit = bytes;
    return TMGO_OK;
}

tmgo_status tmgo_options_set_threads(tmgo_options *options, int threads, tmgo_error **error)
{
    if (threads < 1 || threads > MOST_THREADS)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the number of threads must be from 1 to %d", MOST_THREADS);
    options->threads = threads;
    return TMGO_OK;
}

tmgo_status tmgo_options_set_order(tmgo_options *options, int order, tmgo_error **error)
{
    if (order < 1 || order > TMGO_TM_PROGRAM_MAX_ORDER)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the order must be from 1 to %d", TMGO_TM_PROGRAM_MAX_ORDER);
    options->order = order;
    return TMGO_OK;
}

static tmgo_status unknown_bounder(const char *name, size_t length, tmgo_error **error)
{
    char known[512];
    size_t used = 0;
    for (int i = 0; i < TMGO_BOUNDER_COUNT; i++)
        used += (size_t)snprintf(known + used, sizeof known - used, "%s%s", i ? ", " : "", tmgo_bounder_name(i));
    return tmgo_fail(error, TMGO_BAD_INPUT, "there is no bounder '%.*s'; there are %s", (int)length, name, known);
}

tmgo_status tmgo_options_set_bounders(tmgo_options *options, const char *names, tmgo_error **error)
{
    unsigned chosen = 0;
    for (const char *name = names;; name++) {
        size_t length = strcspn(name, ",");
        unsigned found = length == 3 && strncmp(name, "all", 3) == 0 ? TMGO_ALL_BOUNDERS : 0;
        for (int i = 0; i < TMGO_BOUNDER_COUNT; i++)
            if (strlen(tmgo_bounder_name(i)) == length && strncmp(name, tmgo_bounder_name(i), length) == 0)
                found = 1U << i;
        if (!found)
            return unknown_bounder(name, length, error);
        chosen |= found;
        name += length;
        if (!*name)
            break;
    }
    options->bounders = chosen;
    return TMGO_OK;
}

void tmgo_options_set_seed(tmgo_options *options, uint64_t seed)
{
    options->seed = seed;
}

void tmgo_options_set_monitor(tmgo_options *options, tmgo_monitor *monitor, void *context)
{
    options->monitor = monitor;
    options->monitor_context = context;
}
