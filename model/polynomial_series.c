/* Functions of a polynomial by Taylor's theorem, with coefficients from MPFR intervals. */
#include <math.h>
#include <stdlib.h>

#include "model/polynomial.h"
#include "model/precise.h"

enum { PRECISION = 128, MOST_ORDERS = 64 };

static const tmgo_monomial no_atoms = {{0, 0}};

static void add_precise(tmgo_poly_ring *ring, const tmgo_precise *x)
{
    double hi = mpfr_get_d(x->lo, MPFR_RNDN);
    if (x->regularity < TMGO_DEFINED || !isfinite(hi) || !mpfr_number_p(x->hi)) {
        ring->failed = true;
        return;
    }
    MPFR_DECL_INIT(rest, PRECISION);
    mpfr_sub_d(rest, x->lo, hi, MPFR_RNDD);
    double lo = mpfr_get_d(rest, MPFR_RNDD); /* hi + lo is at or below the interval */
    mpfr_sub_d(rest, x->hi, hi, MPFR_RNDU);
    mpfr_sub_d(rest, rest, lo, MPFR_RNDU);
    tmgo_poly_add_term(ring, no_atoms, hi, lo, mpfr_get_d(rest, MPFR_RNDU));
}

void tmgo_poly_add_constant(tmgo_poly_ring *ring, const tmgo_graph *graph, int constant)
{
    tmgo_interval value = tmgo_graph_constant(graph, constant)->value;
    if (value.lo == value.hi) {
        tmgo_poly_add_term(ring, no_atoms, value.lo, 0, 0);
        return;
    }
    tmgo_precise x;
    tmgo_precise_init(&x, PRECISION);
    if (tmgo_precise_evaluate(&x, graph, &constant, 1, NULL, PRECISION, NULL))
        add_precise(ring, &x);
    else
        ring->failed = true;
    tmgo_precise_clear(&x);
}

/* The Taylor coefficients of one operation at every point of x, found one after another. */
typedef struct series {
    tmgo_node operation;
    tmgo_precise x, c[MOST_ORDERS], t, u, swap, number;
    int count;
} series;

static void start_series(series *s, tmgo_node operation, double centre, double radius)
{
    tmgo_precise *parts[] = {&s->x, &s->t, &s->u, &s->swap, &s->number};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        tmgo_precise_init(parts[i], PRECISION);
    s->operation = operation;
    s->count = 0;
    tmgo_precise_set_interval(&s->x, (tmgo_interval){centre, centre});
    mpfr_sub_d(s->x.lo, s->x.lo, radius, MPFR_RNDD);
    mpfr_add_d(s->x.hi, s->x.hi, radius, MPFR_RNDU);
}

static void clear_series(series *s)
{
    tmgo_precise *parts[] = {&s->x, &s->t, &s->u, &s->swap, &s->number};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        tmgo_precise_clear(parts[i]);
    for (int k = 0; k < s->count; k++)
        tmgo_precise_clear(&s->c[k]);
}

/* result = a op b, where the result may be an operand. */
static void combine(series *s, tmgo_precise *result, tmgo_op op, const tmgo_precise *a, const tmgo_precise *b)
{
    tmgo_precise_apply(&s->swap, (tmgo_node){.op = (uint8_t)op}, a, b);
    tmgo_precise_set(result, &s->swap);
}

static void combine_number(series *s, tmgo_precise *result, tmgo_op op, const tmgo_precise *a, double number)
{
    tmgo_precise_set_interval(&s->number, (tmgo_interval){number, number});
    combine(s, result, op, a, &s->number);
}

/* f'' = sign f, and f' = slope_sign * slope(x). */
static void next_periodic(series *s, int k, double sign, tmgo_function slope, double slope_sign)
{
    if (k == 1) {
        tmgo_precise_function(&s->t, slope, &s->x);
        combine_number(s, &s->c[1], TMGO_OP_MUL, &s->t, slope_sign);
    } else {
        combine_number(s, &s->c[k], TMGO_OP_DIV, &s->c[k - 2], sign * k * (k - 1));
    }
}

/* x f' = p f */
static void next_power(series *s, int k, double p)
{
    combine_number(s, &s->t, TMGO_OP_MUL, &s->c[k - 1], p - (k - 1));
    combine_number(s, &s->t, TMGO_OP_DIV, &s->t, k);
    combine(s, &s->c[k], TMGO_OP_DIV, &s->t, &s->x);
}

/* f' = 1 + sign f^2 */
static void next_tangent(series *s, int k, double sign)
{
    for (int i = 0; i < k; i++) {
        combine(s, &s->t, TMGO_OP_MUL, &s->c[i], &s->c[k - 1 - i]);
        combine(s, &s->c[k], TMGO_OP_ADD, &s->c[k], &s->t);
    }
    combine_number(s, &s->c[k], TMGO_OP_DIV, &s->c[k], sign * k);
    combine_number(s, &s->c[k], TMGO_OP_ADD, &s->c[k], k == 1);
}

/* f' = slope_sign * w^p with w = 1 + sign x^2, and p = -1/2 or -1, so that w f'' = 2 p sign x f'. */
static void next_inverse(series *s, int k, double sign, double p, double slope_sign)
{
    tmgo_precise *c = &s->c[k];
    tmgo_precise_function(&s->u, TMGO_FN_SQR, &s->x);
    combine_number(s, &s->u, TMGO_OP_MUL, &s->u, sign);
    combine_number(s, &s->u, TMGO_OP_ADD, &s->u, 1);
    if (k == 1) {
        tmgo_precise_function(&s->t, TMGO_FN_SQRT, &s->u);
        tmgo_precise_function(c, TMGO_FN_RECIP, p == -1 ? &s->u : &s->t);
        combine_number(s, c, TMGO_OP_MUL, c, slope_sign);
        return;
    }
    combine(s, c, TMGO_OP_MUL, &s->c[k - 1], &s->x);
    combine_number(s, c, TMGO_OP_MUL, c, (2 * p - 2 * (k - 2)) * (k - 1));
    combine_number(s, &s->t, TMGO_OP_MUL, &s->c[k - 2], (2 * p - (k - 3)) * (k - 2));
    combine(s, c, TMGO_OP_ADD, c, &s->t);
    combine_number(s, c, TMGO_OP_DIV, c, sign * k * (k - 1));
    combine(s, c, TMGO_OP_DIV, c, &s->u);
}

static void next_of_function(series *s, int k)
{
    switch (s->operation.function) {
    case TMGO_FN_EXP:
        next_periodic(s, k, 1, TMGO_FN_EXP, 1);
        break;
    case TMGO_FN_SIN:
        next_periodic(s, k, -1, TMGO_FN_COS, 1);
        break;
    case TMGO_FN_COS:
        next_periodic(s, k, -1, TMGO_FN_SIN, -1);
        break;
    case TMGO_FN_SINH:
        next_periodic(s, k, 1, TMGO_FN_COSH, 1);
        break;
    case TMGO_FN_COSH:
        next_periodic(s, k, 1, TMGO_FN_SINH, 1);
        break;
    case TMGO_FN_SQRT:
    case TMGO_FN_RECIP:
        next_power(s, k, s->operation.function == TMGO_FN_SQRT ? 0.5 : -1);
        break;
    case TMGO_FN_LN:
        if (k == 1)
            tmgo_precise_function(&s->c[1], TMGO_FN_RECIP, &s->x);
        else
            next_power(s, k, 0);
        break;
    case TMGO_FN_TAN:
    case TMGO_FN_TANH:
        next_tangent(s, k, s->operation.function == TMGO_FN_TAN ? 1 : -1);
        break;
    case TMGO_FN_ATAN:
    case TMGO_FN_ATANH:
        next_inverse(s, k, s->operation.function == TMGO_FN_ATAN ? 1 : -1, -1, 1);
        break;
    case TMGO_FN_ASIN:
    case TMGO_FN_ACOS:
        next_inverse(s, k, -1, -0.5, s->operation.function == TMGO_FN_ASIN ? 1 : -1);
        break;
    case TMGO_FN_ASINH:
        next_inverse(s, k, 1, -0.5, 1);
        break;
    case TMGO_FN_ABS:
        if (k == 1)
            combine(s, &s->c[1], TMGO_OP_DIV, &s->c[0], &s->x);
        break;
    default:
        s->c[k].regularity = TMGO_NOWHERE_DEFINED;
    }
}

/* Finds one more coefficient, and returns a bound on its magnitude. */
static double extend(series *s)
{
    int k = s->count++;
    tmgo_precise_init(&s->c[k], PRECISION);
    if (k == 0)
        tmgo_precise_apply(&s->c[0], s->operation, &s->x, NULL);
    else if (s->operation.op == TMGO_OP_POWN)
        next_power(s, k, s->operation.n);
    else
        next_of_function(s, k);
    tmgo_interval range = tmgo_precise_get_interval(&s->c[k]);
    return s->c[k].regularity == TMGO_SMOOTH ? fmax(-range.lo, range.hi) : INFINITY;
}

double tmgo_poly_series_reach(tmgo_node operation, double centre)
{
    if (operation.op == TMGO_OP_POW)
        return centre;
    if (operation.op == TMGO_OP_POWN)
        return operation.n < 0 ? fabs(centre) : 0;
    switch (operation.op == TMGO_OP_FUNCTION ? operation.function : TMGO_FN_COUNT) {
    case TMGO_FN_EXP:
    case TMGO_FN_SIN:
    case TMGO_FN_COS:
    case TMGO_FN_SINH:
    case TMGO_FN_COSH:
        return 3;
    case TMGO_FN_SQRT:
    case TMGO_FN_LN:
        return centre;
    case TMGO_FN_RECIP:
    case TMGO_FN_ABS:
        return fabs(centre);
    case TMGO_FN_TAN:
        return 1.5 - fabs(centre);
    case TMGO_FN_TANH:
    case TMGO_FN_ATAN:
    case TMGO_FN_ASINH:
        return 1;
    case TMGO_FN_ASIN:
    case TMGO_FN_ACOS:
    case TMGO_FN_ATANH:
        return 1 - fabs(centre);
    default:
        return 0;
    }
}

static double constant_term(const tmgo_poly *a)
{
    for (int i = 0; i < a->count; i++)
        if (!a->terms[i].monomial.words[0] && !a->terms[i].monomial.words[1])
            return a->terms[i].hi;
    return 0;
}

/* The first order whose Lagrange term is within the allowance, or else the last, and a bound on that term. */
static int choose_order(double *lagrange, tmgo_node operation, double centre, double radius, double allowance)
{
    series wide;
    start_series(&wide, operation, centre, radius);
    *lagrange = extend(&wide);
    for (double power = 1; isfinite(*lagrange) && *lagrange > allowance && wide.count < MOST_ORDERS;) {
        power = nextafter(power * radius, INFINITY);
        *lagrange = extend(&wide) * power;
    }
    int order = wide.count - 1;
    clear_series(&wide);
    return order;
}

tmgo_poly *tmgo_poly_series(tmgo_poly_ring *ring, tmgo_node operation, const tmgo_poly *a, double allowance)
{
    if (ring->failed)
        return NULL;
    double centre = constant_term(a), lagrange;
    tmgo_poly_add(ring, 1, a);
    tmgo_poly_add_term(ring, no_atoms, -centre, 0, 0);
    tmgo_poly *step = tmgo_poly_take(ring, 0);
    if (!step)
        return NULL;
    double radius = tmgo_poly_magnitude(step);
    int order = choose_order(&lagrange, operation, centre, radius, allowance / 2);

    series at_centre;
    start_series(&at_centre, operation, centre, 0);
    while (at_centre.count < order)
        extend(&at_centre);
    tmgo_poly *sum = tmgo_poly_take(ring, 0);
    for (int k = order - 1; k >= 0 && sum; k--) {
        double share = allowance / (4 * order * fmax(pow(radius, k), 0x1p-200));
        tmgo_poly_add_product(ring, 1, sum, step, share);
        add_precise(ring, &at_centre.c[k]);
        free(sum);
        sum = tmgo_poly_take(ring, share);
    }
    tmgo_poly_add(ring, 1, sum);
    tmgo_poly_add_term(ring, no_atoms, 0, 0, lagrange);
    clear_series(&at_centre);
    free(step);
    free(sum);
    return tmgo_poly_take(ring, 0);
}
