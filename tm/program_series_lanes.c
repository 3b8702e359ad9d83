/* A smooth function of a register (lemma "Composition" in docs/proofs/bounders.md).
 *
 * The operand is c + u + r: its constant, the rest of its polynomial, and its remainder. T is the function's Taylor
 * polynomial about c, less its constant, with a point from each interval coefficient. */
#include "tm/program_register.h"

#include "tm/series.h"

enum { MAX_TERMS = TMGO_TM_PROGRAM_MAX_ORDER + 2 };

/* T(u) for a linear u, by the multinomial theorem. Returns a bound of the error. */
static vec compose_linear(vec *restrict out, const tmgo_tm_plan *plan, const vtm_register *in, const vec *terms)
{
    const tmgo_tm_support *support = &plan->result->support;
    const vec *slopes = in->coefficients + 1;
    for (int v = 0; v < support->variable_count; v++)
        out[1 + v] = slopes[v];
    for (int i = 1 + support->variable_count; i < support->count; i++)
        out[i] = out[support->terms[i].parent] * slopes[support->terms[i].variable] * plan->ratios[i];

    /* `lost` bounds what underflow took from u^d; it stays normal, and so does `error`. */
    vec lost = v_set(VTM_UNDERFLOW), error = lost, growth = v_max(in->size, v_set(1)), power = v_set(1);
    for (int d = 1; d <= support->degree; d++) {
        for (int i = support->start[d]; i < support->start[d + 1]; i++)
            out[i] *= terms[d];
        power *= in->size;
        lost = v_muladd(lost, growth * d, v_set(VTM_UNDERFLOW));
        error = v_muladd(v_abs(terms[d]), v_muladd(power, v_set(vtm_gamma(3 * d - 2)), lost), error);
    }
    return vtm_cover(error, 4 * MAX_TERMS);
}

/* T(u) by Horner's rule, truncating at each step. Returns a bound of the error. */
static vec compose_horner(vec *out, const vtm_machine *machine, const tmgo_tm_op *op, const vec *terms)
{
    const tmgo_tm_program *program = machine->program;
    const vtm_register *in = vtm_operand(machine, op, 0);
    vec *buffers = machine->scratch + 2 * (size_t)program->variable_count;
    const vec *partial = &terms[op->last_term];
    vec error = v_zero(), sizes[MAX_TERMS];
    for (int k = op->last_term - 1; k >= 0; k--) {
        const tmgo_tm_plan *plan = op->steps[k];
        vec *next = k == 0 ? out : buffers + (size_t)(k % 2) * program->horner_size;
        vec size = vtm_measure(sizes, partial, &plan->a->support);
        vtm_multiply(next, plan, partial, in->coefficients, 1);
        next[0] = terms[k];
        vec inherited = error + vtm_rounding_error(size + sizes[0], plan->overlap + 1);
        vec dropped = vtm_truncation(plan, sizes, in->coefficients + plan->b->support.count);
        error = vtm_cover(v_muladd(inherited, in->size, dropped), 3);
        partial = next;
    }
    return error;
}

/* Picks a point from each coefficient, and bounds what that changes where |u + r| <= reach. */
static vec pick_terms(vec *terms, const vinterval *series, int last, vec reach)
{
    vec error = v_zero();
    terms[0] = 0.5 * series[0].lo + 0.5 * series[0].hi;
    for (int k = last; k >= 1; k--) {
        terms[k] = 0.5 * series[k].lo + 0.5 * series[k].hi;
        error = v_muladd(error, reach, vtm_radius_about(series[k], terms[k]) + VTM_UNDERFLOW);
    }
    return vtm_cover(error * reach, 3 * MAX_TERMS);
}

/* Encloses (T(u + r) - T(u)) / r, where |u| <= size and |u + r| <= reach. */
static vinterval divided_difference(const vec *terms, int last, vec size, vec reach)
{
    vec value = v_zero(), slope = v_zero();
    for (int k = last; k >= 1; k--) {
        vec term = k == 1 ? v_zero() : v_abs(terms[k]);
        value = v_muladd(value, reach, term + VTM_UNDERFLOW);
        slope = v_muladd(slope, size, value);
    }
    return vtm_widen(vi_point(terms[1]), vtm_cover(slope, 5 * MAX_TERMS));
}

void vtm_run_series(const vtm_machine *machine, const tmgo_tm_op *op)
{
    const vtm_register *in = vtm_operand(machine, op, 0);
    vtm_register *out = vtm_register_of(machine, op);
    const tmgo_series_function *f = &op->function;
    vinterval range = vtm_sharp_range(machine, vtm_operand_op(machine, op, 0));
    vinterval series[MAX_TERMS], work[MAX_TERMS];
    vec centre = in->coefficients[0], terms[MAX_TERMS];

    vtm_series(series, f, vi_point(centre), op->last_term);
    vinterval remainder = vtm_series_remainder(f, series, op->last_term, centre, range, work);
    vmask bounded = vi_is_bounded(remainder);
    if (!m_any(bounded)) {
        vtm_set_constant(machine, op, vtm_series_value(f, range));
        return;
    }
    vec reach = vtm_radius_about(range, centre);
    vec error = pick_terms(terms, series, op->last_term, reach);
    error = v_add_up(error, op->plan ? compose_linear(out->coefficients, op->plan, in, terms)
                                     : compose_horner(out->coefficients, machine, op, terms));
    out->coefficients[0] = terms[0];
    vinterval slope = divided_difference(terms, op->last_term, in->size, reach);
    remainder = vi_add(remainder, vi_add(vi_sub(series[0], vi_point(terms[0])), vi_mul(in->remainder, slope)));
    out->remainder = vi_select(m_and(bounded, vi_is_bounded(slope)), vtm_widen(remainder, error), vi_entire());

    bool has_range = op->slot >= 0 && machine->ranges && m_all(bounded);
    vtm_settle(machine, op, has_range ? vi_entire() : vtm_series_value(f, range));
}
