#include "go/minimizers/polish.h"

#include "go/minimizers/digits.h"
#include "model/precise_parts.h"

#include <stdlib.h>

enum { FIRST_PRECISION = 128, GUARD_BITS = 64, MOST_RAISES = 4, MOST_STEPS = 100 };

tmgo_precise *tmgo_precise_array_new(size_t count)
{
    tmgo_precise *array = calloc(count + 1, sizeof *array);
    for (size_t i = 0; array && i < count; i++)
        tmgo_precise_init(&array[i], MPFR_PREC_MIN);
    return array;
}

void tmgo_precise_array_free(tmgo_precise *array, size_t count)
{
    for (size_t i = 0; array && i < count; i++)
        tmgo_precise_clear(&array[i]);
    free(array);
}

typedef struct polisher {
    const tmgo_model *model;
    const tmgo_certificate *certificate;
    tmgo_graph *graph;
    int objective, n, m;
    mpfr_prec_t precision;
    tmgo_walk walk;
    int *roots;           /* the gradient in the free variables, and then the lower triangle of the Hessian by rows */
    tmgo_precise *values; /* of the roots */
    tmgo_precise *centre; /* a point in the free variables; the others enclose their bounds */
    mpfr_t radius, work;
} polisher;

/* Row m would start after the last root. */
static size_t place_of(const polisher *self, int row, int column)
{
    return (size_t)self->m + (size_t)row * (size_t)(row + 1) / 2 + (size_t)column;
}

static mpfr_ptr entry(const polisher *self, int row, int column)
{
    return self->values[place_of(self, row, column)].lo;
}

static bool differentiate(polisher *self, const int *gradient)
{
    int *row = calloc((size_t)self->n + 1, sizeof *row);
    for (int a = 0; row && a < self->m; a++) {
        self->roots[a] = gradient[self->certificate->free[a]];
        tmgo_graph_gradient(self->graph, row, self->n, self->roots[a], &self->walk);
        for (int b = 0; b <= a; b++)
            self->roots[place_of(self, a, b)] = row[self->certificate->free[b]];
    }
    bool done = row && self->graph->status == TMGO_OK;
    free(row);
    return done;
}

static void round_outward(tmgo_precise *x, mpfr_prec_t precision)
{
    mpfr_prec_round(x->lo, precision, MPFR_RNDD);
    mpfr_prec_round(x->hi, precision, MPFR_RNDU);
}

/* The precision only rises, so a point stays a point. */
static bool set_precision(polisher *self, mpfr_prec_t precision)
{
    self->precision = precision;
    mpfr_set_prec(self->work, precision);
    for (size_t k = 0; k < place_of(self, self->m, 0); k++)
        if (self->roots[k] != TMGO_NODE_ZERO || mpfr_regular_p(self->values[k].lo))
            round_outward(&self->values[k], precision);
    for (int i = 0; i < self->n; i++) {
        const tmgo_variable *variable = &self->model->variables[i];
        tmgo_place place = self->certificate->places[i];
        round_outward(&self->centre[i], precision);
        if (place != TMGO_FREE && !tmgo_precise_evaluate(&self->centre[i], &self->model->graph,
                                                         place == TMGO_AT_LOWER ? &variable->lower : &variable->upper,
                                                         1, NULL, precision, &self->walk))
            return false;
    }
    return true;
}

static bool evaluate(polisher *self, size_t first, size_t end)
{
    return tmgo_precise_evaluate(self->values + first, self->graph, self->roots + first, (int)(end - first),
                                 self->centre, self->precision, &self->walk);
}

/* The minimizer is centre - H^-1 g(centre) for a mean Hessian H of the certificate's box, which holds both. So it
 * lies within inverse_norm * max |g| of the centre. */
static bool enclose(polisher *self, tmgo_precise *box, tmgo_precise *value)
{
    if (!evaluate(self, 0, (size_t)self->m))
        return false;
    mpfr_set_zero(self->radius, 1);
    for (int a = 0; a < self->m; a++) {
        const tmgo_precise *slope = &self->values[a];
        mpfr_neg(self->work, slope->lo, MPFR_RNDU);
        mpfr_max(self->work, self->work, slope->hi, MPFR_RNDU);
        mpfr_max(self->radius, self->radius, self->work, MPFR_RNDU);
        if (slope->regularity < TMGO_DEFINED)
            mpfr_set_inf(self->radius, 1);
    }
    if (!mpfr_zero_p(self->radius))
        mpfr_mul_d(self->radius, self->radius, self->certificate->inverse_norm, MPFR_RNDU);
    for (int i = 0; i < self->n; i++) {
        round_outward(&box[i], self->precision);
        tmgo_precise_set(&box[i], &self->centre[i]);
        if (self->certificate->places[i] == TMGO_FREE) {
            mpfr_sub(box[i].lo, box[i].lo, self->radius, MPFR_RNDD);
            mpfr_add(box[i].hi, box[i].hi, self->radius, MPFR_RNDU);
        }
        if (mpfr_cmp_d(box[i].lo, self->certificate->minimizer[i].lo) < 0)
            mpfr_set_d(box[i].lo, self->certificate->minimizer[i].lo, MPFR_RNDD);
        if (mpfr_cmp_d(box[i].hi, self->certificate->minimizer[i].hi) > 0)
            mpfr_set_d(box[i].hi, self->certificate->minimizer[i].hi, MPFR_RNDU);
    }
    round_outward(value, self->precision);
    return tmgo_precise_evaluate(value, self->graph, &self->objective, 1, box, self->precision, &self->walk);
}

/* target -= a * b. The zeros of a sparse Hessian take no digits until they are filled in. */
static void subtract_product(polisher *self, mpfr_ptr target, mpfr_srcptr a, mpfr_srcptr b)
{
    if (mpfr_zero_p(a) || mpfr_zero_p(b))
        return;
    mpfr_prec_round(target, self->precision, MPFR_RNDN);
    mpfr_mul(self->work, a, b, MPFR_RNDN);
    mpfr_sub(target, target, self->work, MPFR_RNDN);
}

/* By Cholesky's method, with lower ends standing for the values: the step is a guess, and replaces the gradient. */
static void solve(polisher *self)
{
    int m = self->m;
    for (int k = 0; k < m; k++) {
        mpfr_ptr pivot = entry(self, k, k), step = self->values[k].lo;
        mpfr_sqrt(pivot, pivot, MPFR_RNDN);
        mpfr_div(step, step, pivot, MPFR_RNDN);
        for (int i = k + 1; i < m; i++) {
            if (mpfr_zero_p(entry(self, i, k)))
                continue;
            mpfr_div(entry(self, i, k), entry(self, i, k), pivot, MPFR_RNDN);
            subtract_product(self, self->values[i].lo, entry(self, i, k), step);
            for (int j = k + 1; j <= i; j++)
                subtract_product(self, entry(self, i, j), entry(self, i, k), entry(self, j, k));
        }
    }
    for (int k = m - 1; k >= 0; k--) {
        mpfr_div(self->values[k].lo, self->values[k].lo, entry(self, k, k), MPFR_RNDN);
        for (int i = 0; i < k; i++)
            subtract_product(self, self->values[i].lo, entry(self, k, i), self->values[k].lo);
    }
}

/* The centre stays in the certificate's box, whatever the step. */
static bool move_centre(polisher *self)
{
    if (!evaluate(self, (size_t)self->m, place_of(self, self->m, 0)))
        return false;
    solve(self);
    for (int a = 0; a < self->m; a++) {
        int i = self->certificate->free[a];
        tmgo_interval side = self->certificate->box[i];
        mpfr_ptr x = self->centre[i].lo;
        if (mpfr_number_p(self->values[a].lo))
            mpfr_sub(x, x, self->values[a].lo, MPFR_RNDN);
        if (mpfr_cmp_d(x, side.lo) < 0)
            mpfr_set_d(x, side.lo, MPFR_RNDN);
        if (mpfr_cmp_d(x, side.hi) > 0)
            mpfr_set_d(x, side.hi, MPFR_RNDN);
        mpfr_set(self->centre[i].hi, x, MPFR_RNDN);
    }
    return true;
}

static int least_digits(const tmgo_precise *box, int n, const tmgo_precise *value, int most)
{
    for (int i = 0; i < n; i++)
        most = tmgo_digits_proved(&box[i], most);
    return tmgo_digits_proved(value, most);
}

/* The precision doubles with each step up to what the digits need. It rises further when a step gains nothing. */
static bool iterate(polisher *self, tmgo_precise *box, tmgo_precise *value, int digits)
{
    mpfr_prec_t full = (mpfr_prec_t)(3.33 * digits) + FIRST_PRECISION;
    if (!set_precision(self, FIRST_PRECISION))
        return false;
    for (int a = 0; a < self->m; a++) {
        int i = self->certificate->free[a];
        tmgo_interval start = self->certificate->minimizer[i];
        double x = start.lo <= 0 && start.hi >= 0 ? 0 : start.lo;
        tmgo_precise_set_interval(&self->centre[i], (tmgo_interval){x, x});
    }
    for (int step = 0, raises = 0, best = -1;; step++) {
        if (!enclose(self, box, value))
            return false;
        int reached = least_digits(box, self->n, value, digits);
        if (reached == digits || step == MOST_STEPS)
            return true;
        if (self->precision == full && reached <= best) {
            if (raises++ == MOST_RAISES)
                return true;
            full += full / 2 + GUARD_BITS;
        }
        best = reached;
        mpfr_prec_t next = step == 0 ? self->precision : 2 * self->precision;
        if (!move_centre(self) || !set_precision(self, next < full ? next : full))
            return false;
    }
}

bool tmgo_polish(tmgo_precise *box, tmgo_precise *value, const tmgo_minimizers *minimizers, int digits)
{
    tmgo_problem *problem = minimizers->problem;
    const tmgo_certificate *certificate = tmgo_newton_certificate(minimizers->newton);
    polisher self = {.model = minimizers->model,
                     .certificate = certificate,
                     .graph = &problem->graph,
                     .objective = problem->roots[0],
                     .n = problem->variable_count,
                     .m = certificate->free_count};
    size_t count = place_of(&self, self.m, 0);
    self.roots = calloc(count + 1, sizeof *self.roots);
    self.values = tmgo_precise_array_new(count);
    self.centre = tmgo_precise_array_new((size_t)self.n);
    mpfr_inits2(GUARD_BITS, self.radius, self.work, (mpfr_ptr)NULL);
    bool done = self.roots && self.values && self.centre &&
                differentiate(&self, tmgo_newton_gradient(minimizers->newton)) && iterate(&self, box, value, digits);
    mpfr_clears(self.radius, self.work, (mpfr_ptr)NULL);
    tmgo_precise_array_free(self.centre, (size_t)self.n);
    tmgo_precise_array_free(self.values, count);
    free(self.roots);
    tmgo_walk_clear(&self.walk);
    return done;
}
