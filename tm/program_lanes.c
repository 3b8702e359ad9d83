#include "tm/program_register.h"

#include "interval/elementary.h"

static vmask is_interval(vinterval x)
{
    return m_and(v_le(x.lo, x.hi), m_and(v_lt(x.lo, v_set(INFINITY)), v_gt(x.hi, v_set(-INFINITY))));
}

/* The midpoint, or the point nearest 0 if there is none. */
static vec centre_of(vinterval x)
{
    return v_select(vi_is_bounded(x), vi_mid(x), v_min(v_max(v_zero(), x.lo), x.hi));
}

/* An empty range means that the value exists nowhere on the box, and then any model will do. */
static vinterval best_range(const vtm_machine *machine, const tmgo_tm_op *op, vinterval known)
{
    if (op->slot >= 0 && machine->ranges)
        known = vi_intersect(machine->ranges[op->slot], known);
    return vi_select(is_interval(known), known, vi_entire());
}

static void flatten(vtm_register *out, const tmgo_tm_support *support, vmask lanes, vinterval range)
{
    vec centre = centre_of(range);
    for (int i = 1; i <= support->count + support->degree; i++)
        out->coefficients[i] = v_select(lanes, v_zero(), out->coefficients[i]);
    out->coefficients[0] = v_select(lanes, centre, out->coefficients[0]);
    out->coefficients[support->count] = v_abs(out->coefficients[0]);
    out->remainder = vi_select(lanes, vi_sub(range, vi_point(centre)), out->remainder);
    out->range = vi_select(lanes, range, out->range);
    out->size = v_select(lanes, v_zero(), out->size);
}

/* Whether the range says more than the model. A range that a constraint has narrowed may be thinner than the
 * remainder of a good model; a linear part well above the remainder shows that case. */
static vmask is_useless(vinterval remainder, vec linear_size, vinterval range)
{
    vec width = remainder.hi - remainder.lo;
    vmask useless = m_and(v_gt(width, range.hi - range.lo), v_ge(2 * width, linear_size));
    if (m_all(vi_is_bounded(remainder)))
        return useless;
    vmask open_below = v_eq(remainder.lo, v_set(-INFINITY)), open_above = v_eq(remainder.hi, v_set(INFINITY));
    useless = m_or(useless, m_and(open_below, m_or(open_above, v_isfinite(range.lo))));
    return m_or(useless, m_and(open_above, v_isfinite(range.hi)));
}

void vtm_settle(const vtm_machine *machine, const tmgo_tm_op *op, vinterval known)
{
    const tmgo_tm_support *support = &op->shape->support;
    vtm_register *out = vtm_register_of(machine, op);
    vec *sizes = out->coefficients + support->count;
    out->size = vtm_measure(sizes, out->coefficients, support);
    vinterval range = best_range(machine, op, known);
    vinterval spread = vi_add(vi_point(out->coefficients[0]), vtm_widen(out->remainder, out->size));
    spread = vi_intersect(spread, range);
    out->range = vi_select(vi_is_empty(spread), range, spread);

    vmask sound = m_and(v_isfinite(sizes[0] + out->size), is_interval(out->remainder));
    vmask keep = m_andnot(sound, is_useless(out->remainder, support->degree > 0 ? sizes[1] : v_zero(), range));
    if (!m_all(keep))
        flatten(out, support, m_not(keep), range);
}

void vtm_set_constant(const vtm_machine *machine, const tmgo_tm_op *op, vinterval known)
{
    flatten(vtm_register_of(machine, op), &op->shape->support, m_full(), best_range(machine, op, known));
}

static void set_frame(vec *scratch, const vinterval *box, int count)
{
    for (int v = 0; v < count; v++) {
        scratch[v] = centre_of(box[v]);
        vec radius = vtm_radius_about(box[v], scratch[v]);
        scratch[count + v] = v_select(v_isfinite(radius), radius, v_zero());
    }
}

/* A variable without a radius is all in the remainder. */
static void run_variable(const vtm_machine *machine, const tmgo_tm_op *op, vinterval side)
{
    vtm_register *out = vtm_register_of(machine, op);
    vec centre = machine->scratch[op->variable];
    vec radius = machine->scratch[machine->program->variable_count + op->variable];
    out->coefficients[0] = centre;
    out->coefficients[2] = v_abs(centre);
    out->coefficients[1] = out->coefficients[3] = out->size = radius;
    out->remainder = vi_select(v_eq(radius, v_zero()), vi_sub(side, vi_point(centre)), vi_constant(0, 0));
    out->range = best_range(machine, op, side);
}

static void run_step(const vtm_machine *machine, tmgo_tm_step step, const vinterval *box)
{
    const tmgo_tm_op *op = &machine->program->ops[step.op];
    switch (op->kind) {
    case TMGO_TM_OP_VARIABLE:
        run_variable(machine, op, box[op->variable]);
        break;
    case TMGO_TM_OP_CONSTANT:
        vtm_set_constant(machine, op, vi_set(op->constant));
        break;
    case TMGO_TM_OP_SUM:
        vtm_run_sum(machine, op, step.operand);
        break;
    case TMGO_TM_OP_PRODUCT:
        vtm_run_product(machine, op);
        break;
    case TMGO_TM_OP_SQUARE:
        vtm_run_square(machine, op);
        break;
    case TMGO_TM_OP_SERIES:
        vtm_run_series(machine, op);
        break;
    case TMGO_TM_OP_STAIRS:
        vtm_set_constant(machine, op,
                         vi_apply(op->function.name, vtm_sharp_range(machine, vtm_operand_op(machine, op, 0))));
        break;
    default:
        vtm_run_weighted(machine, op);
    }
}

void vtm_run(const tmgo_tm_program *program, const vinterval *box, const vinterval *ranges, vec *scratch)
{
    vtm_machine machine = {program, ranges, scratch};
    set_frame(scratch, box, program->variable_count);
    for (size_t i = 0; i < program->step_count; i++)
        run_step(&machine, program->steps[i], box);
}

vtm vtm_output(const tmgo_tm_program *program, int output, const vec *scratch)
{
    const tmgo_tm_op *op = &program->ops[program->outputs[output]];
    const vtm_register *result = (const vtm_register *)(scratch + op->offset);
    return (vtm){&op->shape->support, result->coefficients, result->remainder};
}

vtm_frame vtm_run_frame(const tmgo_tm_program *program, const vec *scratch)
{
    return (vtm_frame){scratch, scratch + program->variable_count};
}
