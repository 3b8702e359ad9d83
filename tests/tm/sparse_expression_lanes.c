/* Random expressions on random boxes: at sampled points MPFR's value lies in every model and in its bounds. */
#include "tests/tm/sparse.h"

#include <stdlib.h>

#include "interval/elementary.h"
#include "tm/series.h"

/* A doubt at the low precision is settled at the high one. */
enum { VARIABLES = 3, NODES = 12, SAMPLES = 4, LOW_PRECISION = 192, HIGH_PRECISION = 12000 };

typedef enum node_kind { VARIABLE, SUM, MUL, DIV, ATAN2, MIN, MAX, FUNCTION } node_kind;

typedef struct node {
    node_kind kind;
    int a, b;
    tmgo_interval weights[3]; /* of a, b and 1; the oracle takes their upper ends */
    tmgo_series_function function;
} node;

typedef struct trial {
    node nodes[NODES];
    int order, output_count, output_nodes[NODES];
    vinterval box[VARIABLES], ranges[NODES];
    vtm models[NODES + 1]; /* the last is the combination of the last two nodes */
    vinterval bounds[NODES + 1], affine[NODES + 1];
    vec slopes[NODES + 1][VARIABLES], weights[2];
    vtm_frame frame;
} trial;

static tmgo_interval random_weight(tmgo_random *random)
{
    double x = random_number(random);
    int kind = tmgo_random_below(random, 8);
    return (tmgo_interval){kind == 0 ? x - 0.01 : kind < 4 ? nextafter(x, -INFINITY) : x, x};
}

static tmgo_series_function random_function(tmgo_random *random)
{
    int kind = tmgo_random_below(random, 8);
    if (kind == 0)
        return (tmgo_series_function){.kind = TMGO_SERIES_POW, .exponent = random_weight(random)};
    if (kind < 3)
        return (tmgo_series_function){.kind = TMGO_SERIES_POWN, .power = tmgo_random_below(random, 11) - 3};
    return (tmgo_series_function){.kind = TMGO_SERIES_NAMED, .name = tmgo_random_below(random, TMGO_FN_COUNT)};
}

static node random_node(tmgo_random *random, int index)
{
    static const node_kind kinds[] = {SUM, SUM, SUM,   SUM,      MUL,      MUL,      MUL,      DIV,
                                      MIN, MAX, ATAN2, FUNCTION, FUNCTION, FUNCTION, FUNCTION, FUNCTION};
    if (index < VARIABLES)
        return (node){.kind = VARIABLE, .a = index};
    node made = {.kind = kinds[tmgo_random_below(random, 16)]};
    made.a = tmgo_random_below(random, 2) ? index - 1 : tmgo_random_below(random, index);
    made.b = tmgo_random_below(random, index);
    for (int i = 0; i < 3; i++)
        made.weights[i] = random_weight(random);
    made.function = random_function(random);
    return made;
}

static tmgo_interval random_side(tmgo_random *random)
{
    double centre = random_number(random), radius = ldexp(1, 2 - tmgo_random_below(random, 12));
    switch (tmgo_random_below(random, 32)) {
    case 0:
        return (tmgo_interval){centre, INFINITY};
    case 1:
        return (tmgo_interval){-INFINITY, tmgo_random_below(random, 2) ? centre : INFINITY};
    case 2:
        return (tmgo_interval){centre, centre};
    case 3:
        return (tmgo_interval){fmin(centre, 0), fmax(centre, 0)};
    case 4:
    case 5:
    case 6:
        radius = fabs(centre) * ldexp(1, -tmgo_random_below(random, 54));
        break;
    default:
        break;
    }
    return (tmgo_interval){centre - radius, centre + radius};
}

static int add_function(tmgo_tm_program *program, const tmgo_series_function *f, int a, int slot)
{
    if (f->kind == TMGO_SERIES_NAMED)
        return tmgo_tm_program_function(program, f->name, a, slot);
    return f->kind == TMGO_SERIES_POWN ? tmgo_tm_program_pown(program, a, f->power, slot)
                                       : tmgo_tm_program_pow(program, a, f->exponent, slot);
}

static int add_node(tmgo_tm_program *program, const node *n, const int *registers, int slot)
{
    static int (*const binary[])(tmgo_tm_program *, int, int, int) = {[MUL] = tmgo_tm_program_mul,
                                                                      [DIV] = tmgo_tm_program_div,
                                                                      [ATAN2] = tmgo_tm_program_atan2,
                                                                      [MIN] = tmgo_tm_program_min,
                                                                      [MAX] = tmgo_tm_program_max};
    if (n->kind == VARIABLE)
        return tmgo_tm_program_variable(program, n->a, slot);
    int operands[] = {registers[n->a], registers[n->b]};
    if (n->kind == SUM)
        return tmgo_tm_program_sum(program, 2, operands, n->weights, n->weights[2], slot);
    if (n->kind == FUNCTION)
        return add_function(program, &n->function, operands[0], slot);
    return binary[n->kind](program, operands[0], operands[1], slot);
}

static vinterval node_range(const trial *t, const node *n)
{
    if (n->kind == VARIABLE)
        return t->box[n->a];
    vinterval a = t->ranges[n->a], b = t->ranges[n->b];
    switch (n->kind) {
    case SUM:
        return vi_add(vi_add(vi_mul(a, vi_set(n->weights[0])), vi_mul(b, vi_set(n->weights[1]))),
                      vi_set(n->weights[2]));
    case MUL:
        return vi_mul(a, b);
    case DIV:
        return vi_div(a, b);
    case ATAN2:
        return vi_atan2(a, b);
    case MIN:
        return vi_min(a, b);
    case MAX:
        return vi_max(a, b);
    default:
        return vtm_series_value(&n->function, a);
    }
}

static void weigh(mpfr_t result, mpfr_t a, double a_weight, mpfr_t b, double b_weight, double constant)
{
    mpfr_t other;
    mpfr_init2(other, mpfr_get_prec(result));
    mpfr_mul_d(result, a, a_weight, MPFR_RNDN);
    mpfr_mul_d(other, b, b_weight, MPFR_RNDN);
    mpfr_add(result, result, other, MPFR_RNDN);
    mpfr_add_d(result, result, constant, MPFR_RNDN);
    mpfr_clear(other);
}

/* NaN where it is not defined, or too far outside the doubles for the oracle. */
static void node_value(mpfr_t result, const node *n, mpfr_t *values)
{
    static int (*const binary[])(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t) = {
        [MUL] = mpfr_mul, [DIV] = mpfr_div, [ATAN2] = mpfr_atan2, [MIN] = mpfr_min, [MAX] = mpfr_max};
    mpfr_ptr a = values[n->a], b = values[n->kind == FUNCTION ? n->a : n->b];
    mpfr_clear_underflow();
    if (mpfr_nan_p(a) || mpfr_nan_p(b) || (n->kind == ATAN2 && mpfr_zero_p(a) && mpfr_zero_p(b)))
        mpfr_set_nan(result);
    else if (n->kind == SUM)
        weigh(result, a, n->weights[0].hi, b, n->weights[1].hi, n->weights[2].hi);
    else if (n->kind == FUNCTION)
        oracle_function(result, &n->function, a);
    else
        binary[n->kind](result, a, b, MPFR_RNDN);
    if (mpfr_underflow_p() || mpfr_inf_p(result) || (mpfr_regular_p(result) && labs(mpfr_get_exp(result)) > 2400))
        mpfr_set_nan(result);
    else if (mpfr_zero_p(result))
        mpfr_set_zero(result, 1);
}

/* Whether value - part lies in the interval, to within the oracle's own error. */
static bool differs_by(mpfr_t value, mpfr_t part, tmgo_interval range)
{
    mpfr_sub(part, value, part, MPFR_RNDN);
    if (mpfr_get_prec(part) == HIGH_PRECISION) {
        mpfr_add_d(part, part, 0x1p1023, MPFR_RNDN);
        mpfr_prec_round(part, HIGH_PRECISION / 2, MPFR_RNDN);
        mpfr_sub_d(part, part, 0x1p1023, MPFR_RNDN);
        mpfr_prec_round(part, HIGH_PRECISION, MPFR_RNDN);
    }
    return oracle_inside(part, range);
}

static bool output_holds(const trial *t, int output, int lane, mpfr_t value, mpfr_t *unit, const double *x)
{
    const vtm *model = &t->models[output];
    mpfr_t part, step;
    mpfr_inits2(mpfr_get_prec(value), part, step, NULL);
    lane_polynomial(part, model, lane, unit);
    bool holds = differs_by(value, part, vi_get(model->remainder, lane));
    mpfr_set_zero(part, 1);
    holds &= differs_by(value, part, vi_get(t->bounds[output], lane));
    mpfr_set_zero(part, 1);
    for (int v = 0; v < VARIABLES; v++) {
        mpfr_set_d(step, x[v], MPFR_RNDN);
        mpfr_sub_d(step, step, v_get(t->frame.centre[v], lane), MPFR_RNDN);
        mpfr_mul_d(step, step, v_get(t->slopes[output][v], lane), MPFR_RNDN);
        mpfr_add(part, part, step, MPFR_RNDN);
    }
    holds &= differs_by(value, part, vi_get(t->affine[output], lane));
    mpfr_clears(part, step, NULL);
    return holds;
}

/* Returns the first node whose model misses its value at x, or -1. */
static int first_miss(const trial *t, int lane, const double *x, int precision)
{
    mpfr_t values[NODES + 1], unit[VARIABLES];
    for (int i = 0; i <= NODES; i++)
        mpfr_init2(values[i], precision);
    for (int v = 0; v < VARIABLES; v++) {
        double radius = v_get(t->frame.radius[v], lane);
        mpfr_set_d(values[v], x[v] + 0.0, MPFR_RNDN);
        mpfr_init2(unit[v], precision);
        mpfr_sub_d(unit[v], values[v], v_get(t->frame.centre[v], lane), MPFR_RNDN);
        mpfr_div_d(unit[v], unit[v], radius > 0 ? radius : INFINITY, MPFR_RNDN);
    }
    for (int i = VARIABLES; i < NODES; i++)
        node_value(values[i], &t->nodes[i], values);
    weigh(values[NODES], values[NODES - 2], v_get(t->weights[0], lane), values[NODES - 1], v_get(t->weights[1], lane),
          3);
    int miss = -1;
    for (int output = 0; output <= t->output_count && miss < 0; output++) {
        int i = output < t->output_count ? t->output_nodes[output] : NODES;
        if (!mpfr_nan_p(values[i]) && !output_holds(t, output, lane, values[i], unit, x))
            miss = i;
    }
    for (int i = 0; i <= NODES; i++)
        mpfr_clear(values[i]);
    for (int v = 0; v < VARIABLES; v++)
        mpfr_clear(unit[v]);
    return miss;
}

static void report(const trial *t, int miss, const double *x, int lane)
{
    for (int v = 0; v < VARIABLES; v++)
        print_message("x%d = %a in [%a, %a]\n", v, x[v], v_get(t->box[v].lo, lane), v_get(t->box[v].hi, lane));
    for (int i = VARIABLES; i < NODES; i++) {
        const node *n = &t->nodes[i];
        print_message("%d: kind %d of %d, %d; function %d/%d/%d/%a; weights %a %a %a\n", i, n->kind, n->a, n->b,
                      n->function.kind, n->function.name, n->function.power, n->function.exponent.hi, n->weights[0].hi,
                      n->weights[1].hi, n->weights[2].hi);
    }
    fail_msg("the model of order %d misses node %d", t->order, miss);
}

static void check_lane(const trial *t, int lane, tmgo_random *random)
{
    for (int sample = 0; sample < SAMPLES; sample++) {
        double x[VARIABLES];
        for (int v = 0; v < VARIABLES; v++) {
            tmgo_interval side = vi_get(t->box[v], lane);
            double lo = fmax(side.lo, fmin(-1e6, side.hi)), hi = fmin(side.hi, fmax(1e6, side.lo));
            int where = tmgo_random_below(random, 3);
            x[v] = where == 0 ? lo : where == 1 ? hi : random_between(random, lo, hi);
            if (where < 2 && isfinite(side.lo) && isfinite(side.hi))
                x[v] = where == 0 ? side.lo : side.hi;
        }
        int miss = first_miss(t, lane, x, LOW_PRECISION) < 0 ? -1 : first_miss(t, lane, x, HIGH_PRECISION);
        if (miss >= 0)
            report(t, miss, x, lane);
    }
}

/* Some nodes are no outputs, so that their registers are reused. */
static tmgo_tm_program *build(trial *t, tmgo_random *random)
{
    tmgo_tm_program *program = tmgo_tm_program_new(VARIABLES, t->order, INFINITY);
    int registers[NODES];
    for (int i = 0; i < NODES; i++) {
        t->nodes[i] = random_node(random, i);
        registers[i] = add_node(program, &t->nodes[i], registers, tmgo_random_below(random, 3) ? i : -1);
        if (i >= VARIABLES && tmgo_random_below(random, 2)) {
            assert_int_equal(tmgo_tm_program_output(program, registers[i]), t->output_count);
            t->output_nodes[t->output_count++] = i;
        }
    }
    assert_int_equal(tmgo_tm_program_combination(program, 2, &registers[NODES - 2]), t->output_count);
    assert_int_equal(tmgo_tm_program_finish(program), TMGO_TM_PROGRAM_OK);
    return program;
}

static void run_trial(trial *t, const tmgo_tm_program *program, vec *scratch, tmgo_random *random)
{
    for (int lane = 0; lane < LANES; lane++) {
        for (int v = 0; v < VARIABLES; v++)
            t->box[v] = vi_put(t->box[v], lane, random_side(random));
        for (int i = 0; i < 2; i++)
            t->weights[i] = v_put(t->weights[i], lane, random_number(random));
    }
    for (int i = 0; i < NODES; i++)
        t->ranges[i] = node_range(t, &t->nodes[i]);
    vtm_run(program, t->box, tmgo_random_below(random, 4) ? t->ranges : NULL, scratch);
    t->frame = vtm_run_frame(program, scratch);
    for (int output = 0; output <= t->output_count; output++) {
        vtm *model = &t->models[output];
        *model = output < t->output_count ? vtm_output(program, output, scratch)
                                          : vtm_combine(program, output, t->weights, vi_constant(3, 3), scratch);
        assert_false(m_any(vi_is_empty(model->remainder)));
        for (int i = 0; i < model->support->count; i++)
            assert_true(m_all(v_isfinite(model->coefficients[i])));
        t->bounds[output] = vtm_range(model);
        t->affine[output] = vtm_affine_in_frame(t->slopes[output], model, t->frame);
    }
}

static void models_enclose_their_expressions(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int round = 0; round < test_rounds(100 + 800 / LANES); round++) {
        trial t = {.order = 1 + tmgo_random_below(&random, round % 8 ? 4 : 8)};
        tmgo_arena arena = {0};
        tmgo_tm_program *program = build(&t, &random);
        run_trial(&t, program, poisoned_vectors(&arena, tmgo_tm_program_scratch_size(program)), &random);
        for (int lane = 0; lane < LANES; lane++)
            check_lane(&t, lane, &random);
        tmgo_tm_program_free(program);
        tmgo_arena_clear(&arena);
    }
}

static int run(void)
{
    const struct CMUnitTest expressions[] = {cmocka_unit_test(models_enclose_their_expressions)};
    return cmocka_run_group_tests(expressions, NULL, NULL);
}

const test_suite TMGO_THIS_KERNEL(expression_suite) = {run};
