/* The regions and the optimum to many digits. */
#include "base/error.h"
#include "go/minimizers/digits.h"
#include "go/minimizers/polish.h"
#include "interval/arithmetic.h"
#include "interval/mpfr_scope.h"

#include <stdlib.h>

/* So that the printed ends mostly share all the digits that were asked for. */
enum { EXTRA_DIGITS = 4 };

static const double MOST_DIGITS_IN_ALL = 1e8;

static const char BLURRED[] = "an interval constant, or cancellation, limits the digits";

static void set_doubles(tmgo_precise *x, tmgo_interval value)
{
    mpfr_set_prec(x->lo, DBL_MANT_DIG);
    mpfr_set_prec(x->hi, DBL_MANT_DIG);
    tmgo_precise_set_interval(x, value);
}

static void take_exactly(mpfr_ptr x, mpfr_srcptr value)
{
    mpfr_set_prec(x, mpfr_get_prec(value));
    mpfr_set(x, value, MPFR_RNDN);
}

/* Gives the region its decimals. The infimum is at most value->hi, and at least value->lo if it is approached here. */
static bool refine_region(tmgo_minimizers *self, tmgo_region *region, tmgo_precise *value, tmgo_precise *box,
                          int digits)
{
    double cost = 0;
    const char *failure = region->unique ? tmgo_newton_test(self->newton, region->box, &cost) : region->reason;
    bool polished = region->unique && !failure;
    if (polished && !tmgo_polish(box, value, self, digits + EXTRA_DIGITS))
        return false;
    if (!polished)
        set_doubles(value, (tmgo_interval){region->lower, INFINITY});
    int least = tmgo_digits_proved(value, digits);
    region->digits = TMGO_ARENA_NEW(&self->texts, tmgo_digits, region->n);
    for (int i = 0; region->digits && i < region->n; i++) {
        if (!polished)
            set_doubles(&box[i], region->box[i]);
        region->box[i] = vi_intersect(region->box[i], tmgo_precise_get_interval(&box[i]));
        region->digits[i] = tmgo_digits_of(&self->texts, &box[i], digits);
        least = tmgo_digits_proved(&box[i], least);
    }
    region->reason = failure ? failure : least < digits ? BLURRED : NULL;
    if (!region->reason)
        region->kind = TMGO_REGION_POINT;
    return !self->texts.failed;
}

/* Drops the regions that lie above another, and encloses the optimum. Some region holds a minimizing sequence. */
static void compare_regions(tmgo_minimizers *self, const tmgo_precise *values, int digits)
{
    tmgo_regions *regions = &self->regions;
    tmgo_precise minimum;
    tmgo_precise_init(&minimum, DBL_MANT_DIG);
    mpfr_set_d(minimum.hi, self->minimum.hi, MPFR_RNDU);
    for (size_t k = 0; k < regions->count; k++)
        if (mpfr_less_p(values[k].hi, minimum.hi))
            take_exactly(minimum.hi, values[k].hi);
    size_t kept = 0;
    for (size_t k = 0; k < regions->count; k++) {
        if (mpfr_greater_p(values[k].lo, minimum.hi))
            continue;
        if (kept == 0 || mpfr_less_p(values[k].lo, minimum.lo))
            take_exactly(minimum.lo, values[k].lo);
        regions->items[kept++] = regions->items[k];
    }
    regions->count = kept;
    if (kept == 0 || mpfr_cmp_d(minimum.lo, self->minimum.lo) < 0) {
        mpfr_set_prec(minimum.lo, DBL_MANT_DIG);
        mpfr_set_d(minimum.lo, self->minimum.lo, MPFR_RNDD);
    }
    if (self->maximize) {
        mpfr_swap(minimum.lo, minimum.hi);
        mpfr_neg(minimum.lo, minimum.lo, MPFR_RNDD);
        mpfr_neg(minimum.hi, minimum.hi, MPFR_RNDU);
    }
    self->optimum = tmgo_digits_of(&self->texts, &minimum, digits);
    tmgo_precise_clear(&minimum);
}

static void forget_digits(tmgo_minimizers *self)
{
    tmgo_arena_clear(&self->texts);
    self->texts = (tmgo_arena){0};
    self->optimum = (tmgo_digits){0};
    for (size_t k = 0; k < self->regions.count; k++)
        self->regions.items[k].digits = NULL;
}

__attribute__((noinline)) static tmgo_status refine(tmgo_minimizers *self, int digits, tmgo_error **error)
{
    size_t count = self->regions.count, n = (size_t)self->model->variable_count;
    if (digits < 1 || digits > TMGO_MOST_DIGITS)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the number of digits must be from 1 to %d", TMGO_MOST_DIGITS);
    if ((double)count * (double)n * digits > MOST_DIGITS_IN_ALL)
        return tmgo_fail(error, TMGO_TOO_LARGE, "%zu regions in %zu variables would take more than 10^8 digits in all",
                         count, n);
    forget_digits(self);
    tmgo_precise *values = tmgo_precise_array_new(count), *box = tmgo_precise_array_new(n);
    bool done = values && box;
    for (size_t k = 0; done && k < count; k++)
        done = refine_region(self, &self->regions.items[k], &values[k], box, digits);
    if (done)
        compare_regions(self, values, digits);
    tmgo_precise_array_free(values, count);
    tmgo_precise_array_free(box, n);
    if (done && !self->texts.failed)
        return TMGO_OK;
    forget_digits(self);
    return self->problem && self->problem->graph.status != TMGO_OK ? tmgo_graph_check(&self->problem->graph, error)
                                                                   : tmgo_fail_memory(error);
}

tmgo_status tmgo_minimizers_refine(tmgo_minimizers *minimizers, int digits, tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_mpfr_scope scope = tmgo_mpfr_enter();
    tmgo_status status = refine(minimizers, digits, error);
    tmgo_mpfr_leave(scope);
    tmgo_fp_leave(mode);
    return status;
}
