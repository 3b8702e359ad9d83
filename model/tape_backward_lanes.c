/* The backward pass: each step's narrowed range narrows its operands. */
#include "interval/reverse.h"
#include "model/range_table.h"
#include "model/tape_intervals.h"

typedef struct pass {
    vinterval *values;
    bool *narrowed;
    vmask live;
} pass;

/* Lanes that are dead keep their old range, so that they stay well formed and start no work further down. */
static inline void narrow(pass *p, int slot, vinterval allowed)
{
    vinterval old = p->values[slot], next = vi_intersect(allowed, old);
    p->live = m_andnot(p->live, v_gt(next.lo, next.hi));
    vmask changed = m_and(p->live, m_or(v_gt(next.lo, old.lo), v_lt(next.hi, old.hi)));
    p->values[slot] = vi_select(changed, next, old);
    p->narrowed[slot] |= m_any(changed);
}

static inline void through_sum(pass *p, const tmgo_term *terms, const tmgo_step *step, vinterval result,
                               vinterval *before)
{
    before[0] = vi_set(step->constant);
    for (int i = 0; i + 1 < step->n; i++)
        before[i + 1] = vi_add(before[i], vtape_weigh(terms[i].kind, terms[i].weight, p->values[terms[i].slot]));
    for (int i = step->n - 1; i >= 0; i--) {
        const tmgo_term *term = &terms[i];
        vinterval operand = p->values[term->slot], allowed = vi_sub(result, before[i]);
        result = vi_sub(result, vtape_weigh(term->kind, term->weight, operand));
        narrow(p, term->slot,
               term->kind == TMGO_WEIGHT_ANY ? vi_mul_rev(vi_set(term->weight), allowed, operand)
                                             : vtape_weigh(term->kind, term->inverse, allowed));
    }
}

/* Both operands are at least the minimum, and one that is the only candidate is the minimum. */
static inline vinterval min_rev(vinterval result, vinterval other)
{
    return vi_make(result.lo, v_select(v_gt(other.lo, result.hi), result.hi, v_set(INFINITY)));
}

static inline vinterval max_rev(vinterval result, vinterval other)
{
    return vi_neg(min_rev(vi_neg(result), vi_neg(other)));
}

static inline void through_step(pass *p, const tmgo_tape *tape, int slot, vinterval *partial_sums)
{
    const tmgo_step *step = &tape->steps[slot];
    const vinterval *values = p->values;
    vinterval result = values[slot];
    int a = step->a, b = step->b;
    switch (step->op) {
    case TMGO_STEP_SUM:
        through_sum(p, tape->terms + a, step, result, partial_sums);
        break;
    case TMGO_STEP_MUL:
        narrow(p, a, vi_mul_rev(values[b], result, values[a]));
        narrow(p, b, vi_mul_rev(values[a], result, values[b]));
        break;
    case TMGO_STEP_SQR:
        narrow(p, a, vi_sqr_rev(result, values[a]));
        break;
    case TMGO_STEP_DIV:
        narrow(p, a, vi_mul(result, values[b]));
        narrow(p, b, vi_mul_rev(result, values[a], values[b]));
        break;
    case TMGO_STEP_FUNCTION:
        narrow(p, a, vi_apply_rev((tmgo_function)step->function, result, values[a]));
        break;
    case TMGO_STEP_POWN:
        narrow(p, a, vi_pown_rev(result, values[a], step->n));
        break;
    case TMGO_STEP_POW:
        narrow(p, a, vi_pow_rev_base(values[b], result, values[a]));
        if (tape->steps[b].op != TMGO_STEP_CONSTANT)
            narrow(p, b, vi_pow_rev_exponent(values[a], result, values[b]));
        break;
    case TMGO_STEP_MIN:
        narrow(p, a, min_rev(result, values[b]));
        narrow(p, b, min_rev(result, values[a]));
        break;
    case TMGO_STEP_MAX:
        narrow(p, a, max_rev(result, values[b]));
        narrow(p, b, max_rev(result, values[a]));
        break;
    case TMGO_STEP_TABLE:
        narrow(p, a, vtable_reverse(tape->tables[step->n], result, values[a]));
        break;
    default:
        break;
    }
}

vmask vtape_backward(const tmgo_tape *tape, vtape_scratch *scratch, const vinterval *targets, vmask live, vmask defined)
{
    pass p = {scratch->values, scratch->marks, live};
    /* A step whose range did not narrow has nothing to say, unless its operands stray from its domain. */
    bool strays = m_any(m_andnot(live, defined));
    for (int slot = 0; slot < tape->slot_count; slot++) {
        uint8_t op = tape->steps[slot].op;
        p.narrowed[slot] = strays && (op == TMGO_STEP_FUNCTION || op == TMGO_STEP_POW);
    }
    for (int i = 0; i < tape->output_count; i++)
        narrow(&p, tape->outputs[i], targets[i]);
    for (int slot = tape->slot_count - 1; slot >= tape->variable_count && m_any(p.live); slot--)
        if (p.narrowed[slot])
            through_step(&p, tape, slot, scratch->partial_sums);
    return p.live;
}
