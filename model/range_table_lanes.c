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

static inline vmask run_misses(const tmgo_range_table *table, int row, vec first, vmask lanes, vinterval c)
{
    vec index = run_index(table, v_set(row), v_select(lanes, first, v_zero()));
    vinterval value = run_entry(table, index, TMGO_RUN_VALUE_LO);
    return m_and(lanes, m_or(v_gt(value.lo, c.hi), v_lt(value.hi, c.lo)));
}

/* Runs of halving length are taken off each end. The shortest ones would cost as much and gain little. */
vinterval vtable_reverse(const tmgo_range_table *table, vinterval c, vinterval x)
{
    enum { HALVINGS = 4 };
    cell_span span = cells_of(table, x);
    vec row, length = power_of_two_below(span.last - span.first + 1, &row);
    vmask left_open = run_misses(table, 0, span.first, span.inside, c);
    vmask right_open = run_misses(table, 0, span.last, span.inside, c);
    for (int halving = 0; halving < HALVINGS && m_any(m_or(left_open, right_open)); halving++) {
        length = v_max(0.5 * length, v_set(1));
        row = v_max(row - 1, v_zero());
        for (int side = 0; side < 2; side++) {
            vmask fits = m_and(side ? right_open : left_open, v_le(span.first + length, span.last));
            if (!m_any(fits))
                continue;
            vec start = v_select(fits, side ? span.last + 1 - length : span.first, v_zero());
            vinterval value = run_entry(table, run_index(table, row, start), TMGO_RUN_VALUE_LO);
            vec cut = v_select(m_and(fits, m_or(v_gt(value.lo, c.hi), v_lt(value.hi, c.lo))), length, v_zero());
            span.first += side ? v_zero() : cut;
            span.last -= side ? cut : v_zero();
        }
    }
    vinterval kept = vi_make(table->origin + span.first * table->cell_width,
                             table->origin + (span.last + 1) * table->cell_width);
    return vi_select(span.inside, vi_intersect(kept, x), x);
}
