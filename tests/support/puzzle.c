#include "tests/support/puzzle.h"

#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

tmgo_interval puzzle_range(tmgo_random *random)
{
    double lo = (tmgo_random_below(random, 33) - 20) / 8.0;
    return (tmgo_interval){lo, lo + (1 + tmgo_random_below(random, 32)) / 8.0};
}

tmgo_model *puzzle_model(puzzle *p)
{
    char declarations[FORMULA_MOST_VARIABLES][64];
    const char *list[FORMULA_MOST_VARIABLES];
    for (int i = 0; i < p->n; i++) {
        if (isfinite(p->box[i].hi))
            snprintf(declarations[i], sizeof *declarations, "x%d=%.3f:%.3f", i, p->box[i].lo, p->box[i].hi);
        else
            snprintf(declarations[i], sizeof *declarations, "x%d=%.3f:oo", i, p->box[i].lo);
        list[i] = declarations[i];
    }
    p->text[0] = 0;
    formula_print(p->text, &p->f, p->root);
    tmgo_model *model;
    assert_int_equal(tmgo_model_read_expression(&model, p->text, list, p->n, NULL), TMGO_OK);
    return model;
}

void puzzle_fail(const puzzle *p, const char *what, const double *x, double bound, double value)
{
    for (int i = 0; i < p->n; i++)
        print_error("x%d=%.3f:%.3f at %.17g\n", i, p->box[i].lo, p->box[i].hi, x[i]);
    fail_msg("%s: bound %.17g, value %.17g\n%s", what, bound, value, p->text);
}

bool puzzle_value(mpfr_t value, const puzzle *p, const double *x)
{
    double largest = 1;
    for (int i = 0; i < p->n; i++)
        largest = fmax(fabs(x[i]), largest);
    mpfr_set_prec(value, FORMULA_PRECISION + 8 * ilogb(largest));
    return formula_value(value, &p->f, p->root, x);
}

double puzzle_sample(tmgo_interval range, double near, double reach, tmgo_random *random)
{
    double width = isfinite(range.hi) ? range.hi - range.lo : ldexp(1, tmgo_random_below(random, 12));
    if (reach < 1)
        return fmin(fmax(near + reach * width * (tmgo_random_unit(random) - 0.5), range.lo), range.hi);
    int place = tmgo_random_below(random, 6);
    return range.lo + width * (place < 2 ? place : tmgo_random_unit(random));
}

void puzzle_check_lower(const puzzle *p, double lower, tmgo_random *random)
{
    enum { SAMPLES = 70 };
    double best[FORMULA_MOST_VARIABLES] = {0}, x[FORMULA_MOST_VARIABLES], least = INFINITY;
    mpfr_t value;
    mpfr_init2(value, FORMULA_PRECISION);
    for (int k = 0; k < SAMPLES; k++) {
        for (int i = 0; i < p->n; i++)
            x[i] = puzzle_sample(p->box[i], best[i], 2 * k < SAMPLES ? 1 : pow(0.85, k - 0.5 * SAMPLES + 4), random);
        if (!puzzle_value(value, p, x))
            continue;
        mpfr_add_d(value, value, ORACLE_ERROR, MPFR_RNDN);
        if (mpfr_cmp_d(value, lower) < 0)
            puzzle_fail(p, "a point lies below the lower bound", x, lower, mpfr_get_d(value, MPFR_RNDN));
        if (mpfr_cmp_d(value, least) < 0) {
            least = mpfr_get_d(value, MPFR_RNDU);
            memcpy(best, x, sizeof x);
        }
    }
    mpfr_clear(value);
}

void puzzle_check_upper(const puzzle *p, const tmgo_result *result)
{
    const double *x = tmgo_result_point(result);
    double upper = tmgo_result_upper(result);
    assert_true(x || upper == INFINITY);
    if (!x)
        return;
    for (int i = 0; i < p->n; i++)
        assert_true(p->box[i].lo <= x[i] && x[i] <= p->box[i].hi);
    mpfr_t value;
    mpfr_init2(value, FORMULA_PRECISION);
    bool defined = puzzle_value(value, p, x);
    bool too_large = !defined && (mpfr_inf_p(value) || (mpfr_regular_p(value) && mpfr_get_exp(value) >= 2000));
    mpfr_sub_d(value, value, ORACLE_ERROR, MPFR_RNDN);
    if (defined ? mpfr_cmp_d(value, upper) > 0 : !too_large)
        puzzle_fail(p, "the point does not attain the upper bound", x, upper, mpfr_get_d(value, MPFR_RNDN));
    mpfr_clear(value);
}
