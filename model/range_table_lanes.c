#include "model/range_table.h"

typedef struct cell_span {
    vec first, last; /* cell numbers; 0 in the lanes that are not inside */
    vmask inside;
} cell_span;

/* The width is a power of two, so only underflow makes the quotients inexact, and they are rounded outward. */
static inline cell_span cells_of(const tmgo_range_table *table, vinterval x)
{
    vec origin = v_set(table->origin), scale = v_set(1 / table->cell_width);
    vec first = v_floor(v_mul_down(v_sub_down(x.lo, origin), scale));
    vec last = v_floor(v_mul_up(v_sub_up(x.hi, origin), scale));
    vmask inside = m_and(m_and(v_ge(first, v_zero()), v_le(first, last)), v_lt(last, v_set(table->cell_count)));
    return (cell_span){v_select(inside, first, v_zero()), v_select(inside, last, v_zero()), inside};
}

/* The largest power of two up to `count`, which is a whole number from 1 on, and its exponent. */
static inline vec power_of_two_below(vec count, vec *exponent)
{
    vbits field = v_bits(count) >> 52;
    *exponent = v_from_bits(field | v_bits(v_set(0x1p52))) - (0x1p52 + 1023);
    return v_from_bits(field << 52);
}

static inline vinterval run_entry(const tmgo_range_table *table, vec index, int entry)
{
    return vi_make(v_gather(table->runs + entry, index), v_gather(table->runs + entry + 1, index));
}

static inline vec run_index(const tmgo_range_table *table, vec row, vec first)
{
    return (row * (double)table->cell_count + first) * (double)TMGO_RUN_ENTRIES;
}

vinterval vtable_range(const tmgo_range_table *table, vinterval x, vinterval *slope, vmask *smooth)
{
    cell_span span = cells_of(table, x);
    vec row, length = power_of_two_below(span.last - span.first + 1, &row);
    vec left = run_index(table, row, span.first), right = run_index(table, row, span.last + 1 - length);
    *smooth = m_none();
    if (slope) {
        *slope = vi_hull(run_entry(table, left, TMGO_RUN_SLOPE_LO), run_entry(table, right, TMGO_RUN_SLOPE_LO));
        *slope = vi_select(span.inside, *slope, vi_entire());
        *smooth = vi_is_bounded(*slope);
    }
    vinterval value = vi_hull(run_entry(table, left, TMGO_RUN_VALUE_LO), run_entry(table, right, TMGO_RUN_VALUE_LO));
    return vi_select(span.inside, value, vi_entire());
}

/* `length` where the run that starts there has no value in c, and 0 elsewhere. */
static inline vec cut_run(const tmgo_range_table *table, vec row, vec start, vec length, vmask lanes, vinterval c)
{
    if (!m_any(lanes))
        return v_zero();
    vinterval value = run_entry(table, run_index(table, row, v_select(lanes, start, v_zero())), TMGO_RUN_VALUE_LO);
    return v_select(m_and(lanes, m_or(v_gt(value.lo, c.hi), v_lt(value.hi, c.lo))), length, v_zero());
}

/* Runs of halving length are taken off each end. The shortest ones would cost as much and gain little. */
vinterval vtable_reverse(const tmgo_range_table *table, vinterval c, vinterval x)
{
    enum { HALVINGS = 4 };
    cell_span span = cells_of(table, x);
    vec row, length = power_of_two_below(span.last - span.first + 1, &row);
    vmask left_open = v_gt(cut_run(table, v_zero(), span.first, v_set(1), span.inside, c), v_zero());
    vmask right_open = v_gt(cut_run(table, v_zero(), span.last, v_set(1), span.inside, c), v_zero());
    for (int halving = 0; halving < HALVINGS && m_any(m_or(left_open, right_open)); halving++) {
        length = v_max(0.5 * length, v_set(1));
        row = v_max(row - 1, v_zero());
        span.first +=
            cut_run(table, row, span.first, length, m_and(left_open, v_le(span.first + length, span.last)), c);
        span.last -= cut_run(table, row, span.last + 1 - length, length,
                             m_and(right_open, v_le(span.first + length, span.last)), c);
    }
    vinterval kept =
        vi_make(table->origin + span.first * table->cell_width, table->origin + (span.last + 1) * table->cell_width);
    return vi_select(span.inside, vi_intersect(kept, x), x);
}
