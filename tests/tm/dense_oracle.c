#include "tests/tm/dense_oracle.h"

#include <math.h>

#include "tm/dense.h"

#define NEAREST MPFR_RNDN

/* A polynomial is summed as its coefficients times weights[variable][exponent]: powers, or their integrals. */
enum { MOST_POWERS = 16 };

typedef struct oracle {
    const dense_batch *batch;
    const dense_lane *lane;
    tmgo_random *random;
    mpfr_t weights[DENSE_MOST_VARIABLES][MOST_POWERS];
    mpfr_t t[DENSE_MOST_VARIABLES], moved[DENSE_MOST_VARIABLES];
    mpfr_t a, b, value, term, low, high;
} oracle;

double dense_pick(tmgo_interval x, tmgo_random *random)
{
    int choice = tmgo_random_below(random, 3);
    double share = tmgo_random_unit(random);
    return choice == 0 ? x.lo : choice == 1 ? x.hi : fmax(x.lo, fmin(x.hi, (1 - share) * x.lo + share * x.hi));
}

static void weigh_by_powers(oracle *o, const tmgo_tm_space *space, mpfr_t *t)
{
    for (int i = 0; i < space->variables; i++) {
        mpfr_set_ui(o->weights[i][0], 1, NEAREST);
        for (int k = 1; k <= space->order; k++)
            mpfr_mul(o->weights[i][k], o->weights[i][k - 1], t[i], NEAREST);
    }
}

static void weighted_sum(mpfr_t sum, oracle *o, const tmgo_tm_space *space, const dense_sample *model, double extra)
{
    mpfr_set_zero(sum, 1);
    for (int term = -1; term < space->terms; term++) {
        mpfr_set_d(o->term, term < 0 ? extra : model->coefficients[term], NEAREST);
        for (int i = 0; i < space->variables && !mpfr_zero_p(o->term); i++)
            mpfr_mul(o->term, o->term, o->weights[i][term < 0 ? 0 : tmgo_space_exponents(space, term)[i]], NEAREST);
        mpfr_add(sum, sum, o->term, NEAREST);
    }
}

static void value_of(mpfr_t value, oracle *o, const tmgo_tm_space *space, const dense_sample *model)
{
    weighted_sum(value, o, space, model, dense_pick(model->remainder, o->random));
}

static void to_unit(mpfr_t t, double x, tmgo_interval side)
{
    vdense_axis axis = vdense_axis_of(side);
    mpfr_set_d(t, x, NEAREST);
    mpfr_sub_d(t, t, axis.centre, NEAREST);
    if (axis.radius > 0)
        mpfr_div_d(t, t, axis.radius, NEAREST);
}

/* The integrals over x of the powers of t, for t from o->low to o->high. */
static void weigh_by_integrals(oracle *o, int variable)
{
    for (int k = 0; k <= o->batch->space->order; k++) {
        mpfr_ptr weight = o->weights[variable][k];
        mpfr_pow_ui(weight, o->high, (unsigned long)k + 1, NEAREST);
        mpfr_pow_ui(o->term, o->low, (unsigned long)k + 1, NEAREST);
        mpfr_sub(weight, weight, o->term, NEAREST);
        mpfr_div_ui(weight, weight, (unsigned long)k + 1, NEAREST);
        mpfr_mul_d(weight, weight, vdense_axis_of(o->lane->box[variable]).radius, NEAREST);
    }
}

static void weigh_between(oracle *o, int variable, double from, double to)
{
    to_unit(o->low, from, o->lane->box[variable]);
    to_unit(o->high, to, o->lane->box[variable]);
    weigh_by_integrals(o, variable);
}

/* The operations that are linear in the values of `a` at other points. */
static void expect_moved(oracle *o)
{
    const dense_lane *lane = o->lane;
    const tmgo_tm_space *space = o->batch->outer_space;
    int variable = o->batch->variable;
    switch (o->batch->operation) {
    case DENSE_DERIVATIVE:
        for (int k = space->order; k > 0; k--)
            mpfr_mul_ui(o->weights[variable][k], o->weights[variable][k - 1], (unsigned long)k, NEAREST);
        mpfr_set_zero(o->weights[variable][0], 1);
        break;
    case DENSE_ANTIDERIVATIVE:
        mpfr_set_zero(o->low, 1);
        mpfr_set(o->high, o->t[variable], NEAREST);
        weigh_by_integrals(o, variable);
        break;
    case DENSE_INTEGRAL:
        weigh_between(o, variable, lane->from, lane->to);
        break;
    case DENSE_BOX_INTEGRAL:
        for (int i = 0; i < space->variables; i++)
            weigh_between(o, i, lane->box[i].lo, lane->box[i].hi);
        break;
    case DENSE_RESTRICT:
        for (int i = 0; i < space->variables; i++) {
            double x = dense_pick(lane->part[i], o->random);
            to_unit(o->t[i], x, lane->part[i]);
            to_unit(o->moved[i], x, lane->box[i]);
        }
        weigh_by_powers(o, space, o->moved);
        break;
    default:
        for (int i = 0; i < space->variables; i++)
            value_of(o->moved[i], o, o->batch->space, &lane->inner[i]);
        weigh_by_powers(o, space, o->moved);
    }
    value_of(o->value, o, space, &lane->a);
}

static int recip(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding)
{
    return mpfr_ui_div(out, 1, x, rounding);
}

static int xlnx(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding)
{
    mpfr_log(out, x, rounding);
    return mpfr_mul(out, out, x, rounding);
}

static int sign(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding)
{
    return mpfr_set_si(out, (mpfr_sgn(x) > 0) - (mpfr_sgn(x) < 0), rounding);
}

static int (*const FUNCTIONS[TMGO_FN_COUNT])(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = {
    mpfr_sqr,   recip,      mpfr_sqrt, mpfr_exp,  mpfr_log,        xlnx,          mpfr_sin,  mpfr_cos,
    mpfr_tan,   mpfr_asin,  mpfr_acos, mpfr_atan, mpfr_sinh,       mpfr_cosh,     mpfr_tanh, mpfr_asinh,
    mpfr_acosh, mpfr_atanh, mpfr_abs,  sign,      mpfr_rint_floor, mpfr_rint_ceil};

/* From DENSE_ADD on. */
static int (*const OPERATORS[])(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t) = {
    mpfr_add, mpfr_sub, mpfr_mul, mpfr_div, mpfr_min, mpfr_max, mpfr_atan2, mpfr_pow};

/* Leaves NaN, or raises MPFR's division flag, where the operation is undefined. */
static void expect_pointwise(oracle *o)
{
    dense_operation operation = o->batch->operation;
    double constant = dense_pick(o->batch->constant, o->random);
    value_of(o->a, o, o->batch->space, &o->lane->a);
    if (operation >= DENSE_FIRST_OTHER)
        value_of(o->b, o, o->batch->space, &o->lane->b);
    if (operation == DENSE_POW_CONSTANT) {
        mpfr_set_d(o->b, constant, NEAREST);
        operation = DENSE_POW;
    }
    if (mpfr_zero_p(o->a))
        mpfr_set_zero(o->a, 1);
    bool no_power = mpfr_sgn(o->a) < 0 || (mpfr_zero_p(o->a) && mpfr_sgn(o->b) <= 0);
    if ((operation == DENSE_POW && no_power) || (operation == DENSE_ATAN2 && mpfr_zero_p(o->a) && mpfr_zero_p(o->b)))
        mpfr_set_nan(o->value);
    else if (operation < DENSE_FIRST_OTHER)
        FUNCTIONS[operation](o->value, o->a, NEAREST);
    else if (operation == DENSE_NEG)
        mpfr_neg(o->value, o->a, NEAREST);
    else if (operation <= DENSE_POW)
        OPERATORS[operation - DENSE_ADD](o->value, o->a, o->b, NEAREST);
    else if (operation == DENSE_POWN)
        mpfr_pow_si(o->value, o->a, o->batch->power, NEAREST);
    else if (operation == DENSE_ADD_CONSTANT)
        mpfr_add_d(o->value, o->a, constant, NEAREST);
    else
        mpfr_mul_d(o->value, operation == DENSE_SCALE ? o->a : o->b, constant, NEAREST);
    if (operation == DENSE_ADD_SCALED)
        mpfr_add(o->value, o->value, o->a, NEAREST);
}

static bool holds(tmgo_interval x, mpfr_t value)
{
    return x.lo <= x.hi && mpfr_cmp_d(value, x.lo) >= 0 && mpfr_cmp_d(value, x.hi) <= 0;
}

static const char *judge(oracle *o)
{
    const tmgo_tm_space *space = o->batch->space;
    const dense_sample *out = &o->lane->out;
    for (int i = 0; i < space->variables; i++)
        mpfr_set_d(o->t[i], round(64 * dense_pick((tmgo_interval){-1, 1}, o->random)) / 64, NEAREST);
    weigh_by_powers(o, space, o->t);
    mpfr_clear_flags();
    if (o->batch->operation >= DENSE_DERIVATIVE)
        expect_moved(o);
    else
        expect_pointwise(o);
    if (mpfr_nan_p(o->value) || mpfr_divby0_p())
        return out->defined ? "said to be defined where it is not" : NULL;
    if (!holds(out->range, o->value))
        return "the bound misses the value";
    weigh_by_powers(o, space, o->t);
    weighted_sum(o->a, o, space, out, 0);
    if (!mpfr_number_p(o->a))
        return "a coefficient is not finite";
    mpfr_sub(o->value, o->value, o->a, NEAREST);
    return holds(out->remainder, o->value) ? NULL : "the remainder misses the value";
}

const char *dense_check_point(const dense_batch *batch, const dense_lane *lane, mpfr_prec_t precision,
                              tmgo_random *random)
{
    oracle o = {.batch = batch, .lane = lane, .random = random};
    int powers = 1 + (batch->space->order > batch->outer_space->order ? batch->space : batch->outer_space)->order;
    mpfr_inits2(precision, o.a, o.b, o.value, o.term, o.low, o.high, (mpfr_ptr)NULL);
    for (int i = 0; i < DENSE_MOST_VARIABLES; i++) {
        mpfr_inits2(precision, o.t[i], o.moved[i], (mpfr_ptr)NULL);
        for (int k = 0; k < powers; k++)
            mpfr_init2(o.weights[i][k], precision);
    }
    const char *fault = judge(&o);
    for (int i = 0; i < DENSE_MOST_VARIABLES; i++) {
        mpfr_clears(o.t[i], o.moved[i], (mpfr_ptr)NULL);
        for (int k = 0; k < powers; k++)
            mpfr_clear(o.weights[i][k]);
    }
    mpfr_clears(o.a, o.b, o.value, o.term, o.low, o.high, (mpfr_ptr)NULL);
    return fault;
}
