/* The forward pass: the range of each step, and what is proved of the domain. */
#include "interval/elementary.h"
#include "model/range_table.h"
#include "model/tape_intervals.h"

bool vtape_scratch_init(vtape_scratch *scratch, tmgo_arena *arena, int slot_count, int widest_sum)
{
    scratch->values = TMGO_ARENA_NEW(arena, vinterval, slot_count);
    scratch->adjoints = TMGO_ARENA_NEW(arena, vinterval, slot_count);
    scratch->slopes = TMGO_ARENA_NEW(arena, vinterval, slot_count);
    scratch->partial_sums = TMGO_ARENA_NEW(arena, vinterval, widest_sum + 1);
    scratch->marks = TMGO_ARENA_NEW(arena, bool, slot_count);
    return !arena->failed;
}

static inline vinterval sum(const tmgo_term *terms, const tmgo_step *step, const vinterval *values)
{
    vinterval total = vi_set(step->constant);
    for (const tmgo_term *term = terms + step->a, *end = term + step->n; term < end; term++)
        total = vi_add(total, vtape_weigh(term->kind, term->weight, values[term->slot]));
    return total;
}

static inline void restrict_domain(vtape_domain *domain, vinterval value, vmask defined, vmask smooth)
{
    domain->empty = m_or(domain->empty, v_gt(value.lo, value.hi));
    domain->defined = m_and(domain->defined, defined);
    domain->smooth = m_and(domain->smooth, smooth);
}

static inline vinterval away_from_zero(vtape_domain *domain, vinterval value, vinterval divisor)
{
    vmask nonzero = v_gt(vi_mig(divisor), v_zero());
    restrict_domain(domain, value, nonzero, nonzero);
    return value;
}

static inline vinterval function(vtape_domain *domain, tmgo_function f, vinterval x, vinterval *slope)
{
    vinterval value, other;
    switch (f) {
    case TMGO_FN_EXP:
        return vi_exp(x);
    case TMGO_FN_RECIP:
        return away_from_zero(domain, vi_recip(x), x);
    case TMGO_FN_SIN:
        if (!slope)
            return vi_sin(x);
        vi_sincos(&value, slope, x);
        return value;
    case TMGO_FN_COS:
        if (!slope)
            return vi_cos(x);
        vi_sincos(&other, &value, x);
        *slope = vi_neg(other);
        return value;
    default:
        value = vi_apply(f, x);
        restrict_domain(domain, value, vi_defined_on(f, x), vi_smooth_on(f, x));
        return value;
    }
}

static vinterval power(vtape_domain *domain, vinterval base, vinterval exponent)
{
    vinterval value = vi_pow(base, exponent);
    vmask positive = v_gt(base.lo, v_zero());
    restrict_domain(domain, value, m_or(positive, m_and(v_ge(base.lo, v_zero()), v_gt(exponent.lo, v_zero()))),
                    positive);
    return value;
}

/* The angle jumps across the negative x axis. */
static vinterval angle(vtape_domain *domain, vinterval y, vinterval x)
{
    vinterval value = vi_atan2(y, x);
    vmask off_axis = v_gt(vi_mig(y), v_zero());
    restrict_domain(domain, value, m_or(off_axis, v_gt(vi_mig(x), v_zero())), m_or(off_axis, v_gt(x.lo, v_zero())));
    return value;
}

static inline vinterval extreme(vtape_domain *domain, vinterval value, vinterval a, vinterval b)
{
    restrict_domain(domain, value, m_full(), m_or(v_lt(a.hi, b.lo), v_lt(b.hi, a.lo)));
    return value;
}

static inline vinterval tabulated(vtape_domain *domain, const tmgo_range_table *table, vinterval x, vinterval *slope)
{
    vmask smooth;
    vinterval value = vtable_range(table, x, slope, &smooth);
    restrict_domain(domain, value, smooth, smooth);
    return value;
}

vtape_domain vtape_forward(const tmgo_tape *tape, vtape_scratch *scratch, bool for_gradient)
{
    vmask sure = tape->doubtful ? m_none() : m_full();
    vtape_domain domain = {tape->undefined ? m_full() : m_none(), sure, sure};
    vinterval *values = scratch->values;
    for (int slot = tape->variable_count; slot < tape->slot_count; slot++) {
        const tmgo_step *step = &tape->steps[slot];
        vinterval *slope = for_gradient ? &scratch->slopes[slot] : NULL;
        int a = step->a, b = step->b;
        switch (step->op) {
        case TMGO_STEP_SUM:
            values[slot] = sum(tape->terms, step, values);
            break;
        case TMGO_STEP_MUL:
            values[slot] = vi_mul(values[a], values[b]);
            break;
        case TMGO_STEP_SQR:
            values[slot] = vi_sqr(values[a]);
            break;
        case TMGO_STEP_DIV:
            values[slot] = away_from_zero(&domain, vi_div(values[a], values[b]), values[b]);
            break;
        case TMGO_STEP_FUNCTION:
            values[slot] = function(&domain, (tmgo_function)step->function, values[a], slope);
            break;
        case TMGO_STEP_POWN:
            values[slot] = vi_pown(values[a], step->n);
            if (step->n < 0)
                away_from_zero(&domain, values[slot], values[a]);
            break;
        case TMGO_STEP_POW:
            values[slot] = power(&domain, values[a], values[b]);
            break;
        case TMGO_STEP_ATAN2:
            values[slot] = angle(&domain, values[a], values[b]);
            break;
        case TMGO_STEP_MIN:
            values[slot] = extreme(&domain, vi_min(values[a], values[b]), values[a], values[b]);
            break;
        case TMGO_STEP_MAX:
            values[slot] = extreme(&domain, vi_max(values[a], values[b]), values[a], values[b]);
            break;
        case TMGO_STEP_TABLE:
            values[slot] = tabulated(&domain, tape->tables[step->n], values[a], slope);
            break;
        default:
            values[slot] = vi_set(step->constant);
        }
    }
    domain.defined = m_andnot(domain.defined, domain.empty);
    domain.smooth = m_and(domain.smooth, domain.defined);
    return domain;
}
