/* Weighted sums of registers (lemmas "Sums" and "Kinks and angles" in docs/proofs/bounders.md).
 *
 * While a sum is open, its remainder holds the sum of the operands' constants and remainders, and its size holds the
 * error of its other coefficients. */
#include "tm/program_register.h"

#include "interval/elementary.h"

static void open_sum(vtm_register *out, const tmgo_tm_op *op, vinterval constant)
{
    vtm_clear(out->coefficients, op->shape->support.count);
    out->coefficients[0] = v_select(vi_is_bounded(constant), 0.5 * constant.lo + 0.5 * constant.hi, v_zero());
    out->remainder = constant;
    out->size = v_set(VTM_UNDERFLOW);
}

static vinterval offset_of(const vtm_register *in)
{
    return vi_add(vi_point(in->coefficients[0]), in->remainder);
}

/* `offset` is the weight times the operand's offset; `slack` bounds the error for each unit of the operand's size. */
static inline void add_operand(const vtm_machine *machine, const tmgo_tm_op *op, int i, vec weight, vec slack,
                               vinterval offset)
{
    const tmgo_tm_op *source = vtm_operand_op(machine, op, i);
    const vtm_register *in = vtm_register_of(machine, source);
    vtm_register *out = vtm_register_of(machine, op);
    vec *restrict sum = out->coefficients;
    const int *places = op->operands[i].places;
    int count = source->shape->support.count;
    if (places)
        for (int j = 0; j < count; j++)
            sum[places[j]] = v_muladd(weight, in->coefficients[j], sum[places[j]]);
    else
        for (int j = 0; j < count; j++)
            sum[j] = v_muladd(weight, in->coefficients[j], sum[j]);
    out->remainder = vi_add(out->remainder, offset);
    out->size = v_muladd(slack, in->size, out->size);
}

static void close_sum(const vtm_machine *machine, const tmgo_tm_op *op, vinterval known)
{
    vtm_register *out = vtm_register_of(machine, op);
    vinterval rest = vi_sub(out->remainder, vi_point(out->coefficients[0]));
    out->remainder = vtm_widen(rest, vtm_cover(out->size, op->operand_count + 1));
    vtm_settle(machine, op, known);
}

__attribute__((always_inline)) static inline vinterval times_weight(vinterval x, tmgo_interval weight)
{
    if (weight.lo != weight.hi)
        return vi_mul(vi_set(weight), x);
    if (fabs(weight.lo) == 1)
        return weight.lo > 0 ? x : vi_neg(x);
    return vi_scale(x, v_set(weight.lo));
}

/* Without a given range, the operands' ranges are summed as well. */
void vtm_run_sum(const vtm_machine *machine, const tmgo_tm_op *op, int operand)
{
    vtm_register *out = vtm_register_of(machine, op);
    const vtm_register *in = vtm_operand(machine, op, operand);
    const tmgo_tm_operand *term = &op->operands[operand];
    bool has_range = op->slot >= 0 && machine->ranges;
    if (operand == 0) {
        open_sum(out, op, vi_set(op->constant));
        out->range = has_range ? vi_entire() : vi_set(op->constant);
    }
    add_operand(machine, op, operand, v_set(term->middle), v_set(term->slack),
                times_weight(offset_of(in), term->weight));
    if (!has_range)
        out->range = vi_add(out->range, times_weight(in->range, term->weight));
    if (operand == op->operand_count - 1)
        close_sum(machine, op, out->range);
}

/* A weight that is not finite spoils the constant coefficient, and the lane falls back on `known`. */
static void run_combination(const vtm_machine *machine, const tmgo_tm_op *op, int count, const vec *weights,
                            vinterval constant, vinterval known)
{
    open_sum(vtm_register_of(machine, op), op, constant);
    for (int i = 0; i < count; i++)
        add_operand(machine, op, i, weights[i], vtm_rounding_error(v_abs(weights[i]), count + 1),
                    vi_scale(offset_of(vtm_operand(machine, op, i)), weights[i]));
    close_sum(machine, op, known);
}

vtm vtm_combine(const tmgo_tm_program *program, int output, const vec *weights, vinterval constant, vec *scratch)
{
    const tmgo_tm_op *op = &program->ops[program->outputs[output]];
    run_combination(&(vtm_machine){program, NULL, scratch}, op, op->operand_count, weights, constant, vi_entire());
    return vtm_output(program, output, scratch);
}

/* A weight w in [0, 1] such that w d is close to max(d, 0) on the range. It is a multiple of 2^-52, so that 1 - w and
 * 2 w - 1 are exact. max(d, 0) - w d is convex and nonnegative: `excess` receives its bound from the ends. */
static vec chord_weight(vec *excess, vinterval d)
{
    vec zero = v_zero(), one = v_set(1);
    vec weight = v_clamp(v_nan_to_zero(d.hi / (d.hi - d.lo)), 0, 1);
    weight = v_select(v_ge(d.lo, zero), one, v_select(v_le(d.hi, zero), zero, (weight + 1) - 1));
    *excess = v_max(vi_scale(d, one - weight).hi, vi_scale(d, -weight).hi);
    return weight;
}

static void run_abs(const vtm_machine *machine, const tmgo_tm_op *op)
{
    vinterval range = vtm_sharp_range(machine, vtm_operand_op(machine, op, 0));
    vec excess, slope = 2 * chord_weight(&excess, range) - 1;
    run_combination(machine, op, 1, &slope, vi_make(v_zero(), 2 * excess), vi_abs(range));
}

/* With d = a - b: max(a, b) = b + max(d, 0), and min(a, b) = a - max(d, 0). */
static void run_extreme(const vtm_machine *machine, const tmgo_tm_op *op)
{
    vinterval a = vtm_operand(machine, op, 0)->range, b = vtm_operand(machine, op, 1)->range;
    vec excess, weight = chord_weight(&excess, vtm_sharp_range(machine, vtm_operand_op(machine, op, 2)));
    if (op->kind == TMGO_TM_OP_MAX)
        run_combination(machine, op, 2, (vec[]){weight, 1 - weight}, vi_make(v_zero(), excess), vi_max(a, b));
    else
        run_combination(machine, op, 2, (vec[]){1 - weight, weight}, vi_make(-excess, v_zero()), vi_min(a, b));
}

static void run_rotation(const vtm_machine *machine, const tmgo_tm_op *op)
{
    const vtm_register *y = vtm_operand(machine, op, 0), *x = vtm_operand(machine, op, 1);
    bool along = op->kind == TMGO_TM_OP_ALONG;
    vec weights[] = {along ? y->coefficients[0] : x->coefficients[0], along ? x->coefficients[0] : -y->coefficients[0]};
    vinterval known = vi_add(vi_scale(y->range, weights[0]), vi_scale(x->range, weights[1]));
    run_combination(machine, op, 2, weights, vi_constant(0, 0), known);
}

/* atan2(y, x) = atan2(y0, x0) + atan(across / along), if along > 0 and one half plane off the cut holds both points. */
static void run_angle(const vtm_machine *machine, const tmgo_tm_op *op)
{
    const vtm_register *y = vtm_operand(machine, op, 1), *x = vtm_operand(machine, op, 2);
    vinterval y0 = vi_point(y->coefficients[0]), x0 = vi_point(x->coefficients[0]);
    vmask off_cut = m_or(v_gt(v_min(x->range.lo, x0.lo), v_zero()), m_not(vi_has_zero(vi_hull(y->range, y0))));
    vmask holds = m_and(off_cut, v_gt(vtm_operand(machine, op, 3)->range.lo, v_zero()));
    vec one = v_set(1);
    run_combination(machine, op, 1, &one, vi_select(holds, vi_atan2(y0, x0), vi_entire()),
                    vi_atan2(y->range, x->range));
}

void vtm_run_weighted(const vtm_machine *machine, const tmgo_tm_op *op)
{
    if (op->kind == TMGO_TM_OP_ABS)
        run_abs(machine, op);
    else if (op->kind == TMGO_TM_OP_MIN || op->kind == TMGO_TM_OP_MAX)
        run_extreme(machine, op);
    else if (op->kind == TMGO_TM_OP_ANGLE)
        run_angle(machine, op);
    else
        run_rotation(machine, op);
}
