/* Products and squares of registers (lemma "Products" in docs/proofs/bounders.md). */
#include "tm/program_register.h"

static inline void add_row(vec *restrict out, const int *targets, vec factor, const vec *b, int first, int end)
{
#pragma GCC unroll 2
    for (int j = first; j < end; j++)
        out[targets[j]] = v_muladd(factor, b[j], out[targets[j]]);
}

static inline void set_row(vec *restrict out, const int *targets, vec factor, const vec *b, int end)
{
    for (int j = 0; j < end; j++)
        out[targets[j]] = factor * b[j];
}

void vtm_multiply(vec *out, const tmgo_tm_plan *plan, const vec *a, const vec *b, int first)
{
    const tmgo_tm_support *rows = &plan->a->support;
    const int *targets = plan->targets;
    bool outer = plan->overlap == 1 && first == 0;
    if (!outer)
        vtm_clear(out, plan->result->support.count);
    for (int d = 0; d <= rows->degree && d <= plan->limit; d++) {
        int width = tmgo_tm_support_up_to(&plan->b->support, plan->limit - d), end = rows->start[d + 1];
        for (int i = rows->start[d]; i < end; i++, targets += width) {
            if (outer)
                set_row(out, targets, a[i], b, width);
            else
                add_row(out, targets, a[i], b, first, width);
        }
    }
}

vec vtm_truncation(const tmgo_tm_plan *plan, const vec *a_sizes, const vec *b_sizes)
{
    int a_degree = plan->a->support.degree, next = plan->b->support.degree;
    vec tail = v_zero(), dropped = v_zero();
    for (int d = plan->limit < next ? 0 : plan->limit - next + 1; d <= a_degree; d++) {
        for (; next > plan->limit - d; next--)
            tail += b_sizes[next];
        dropped = v_muladd(a_sizes[d], tail, dropped);
    }
    return vtm_cover(dropped, 2 * TMGO_TM_PROGRAM_MAX_ORDER + 2);
}

/* The constant coefficient, often the largest, is rounded once. */
static vec product_rounding(const vtm_register *a, const vtm_register *b, int overlap)
{
    vec a0 = v_abs(a->coefficients[0]), b0 = v_abs(b->coefficients[0]);
    vec others = v_muladd(a->size, b0 + b->size, a0 * b->size);
    return vtm_rounding_error(v_muladd(others, v_set(overlap + 1), a0 * b0), 1);
}

/* The polynomial's values, which lie within the remainder of the function's. */
static vinterval polynomial_range(const vtm_register *in)
{
    return vi_intersect(vi_sub(in->range, in->remainder), vtm_widen(vi_point(in->coefficients[0]), in->size));
}

/* a b = P_a P_b + P_a r_b + r_a b */
void vtm_run_product(const vtm_machine *machine, const tmgo_tm_op *op)
{
    const vtm_register *a = vtm_operand(machine, op, 0), *b = vtm_operand(machine, op, 1);
    vtm_register *out = vtm_register_of(machine, op);
    const tmgo_tm_plan *plan = op->plan;
    vtm_multiply(out->coefficients, plan, a->coefficients, b->coefficients, 0);
    vec dropped =
        vtm_truncation(plan, a->coefficients + plan->a->support.count, b->coefficients + plan->b->support.count);
    vinterval carried = vi_add(vi_mul(polynomial_range(a), b->remainder), vi_mul(a->remainder, b->range));
    out->remainder = vtm_widen(carried, v_add_up(dropped, product_rounding(a, b, plan->overlap)));
    vtm_settle(machine, op, op->slot >= 0 && machine->ranges ? vi_entire() : vi_mul(a->range, b->range));
}

static void square(vec *restrict out, const tmgo_tm_plan *plan, const vec *a)
{
    const tmgo_tm_support *support = &plan->a->support;
    const int *targets = plan->targets;
    vtm_clear(out, plan->result->support.count);
    for (int d = 0; d <= support->degree && 2 * d <= plan->limit; d++) {
        int width = tmgo_tm_support_up_to(support, plan->limit - d), end = support->start[d + 1];
        for (int i = support->start[d]; i < end; i++) {
            out[*targets] = v_muladd(a[i], a[i], out[*targets]);
            add_row(out, targets, a[i] + a[i], a + i, 1, width - i);
            targets += width - i;
        }
    }
}

/* With H the terms above half the order, the dropped terms are H^2 >= 0 and some of twice (P - H) H. */
static vinterval square_truncation(const tmgo_tm_plan *plan, const vec *sizes)
{
    int next = plan->a->support.degree;
    vec tail = v_zero(), mixed = v_zero();
    for (int d = plan->limit - next + 1; 2 * d <= plan->limit; d++) {
        tail += sizes[next--];
        mixed = v_muladd(sizes[d], tail, mixed);
    }
    for (; 2 * next > plan->limit; next--)
        tail += sizes[next];
    int depth = 2 * TMGO_TM_PROGRAM_MAX_ORDER + 4;
    return vi_make(-vtm_cover(2 * mixed, depth), vtm_cover(v_muladd(tail, tail, 2 * mixed), depth));
}

/* a^2 = P^2 + 2 P r + r^2 */
void vtm_run_square(const vtm_machine *machine, const tmgo_tm_op *op)
{
    const vtm_register *a = vtm_operand(machine, op, 0);
    vtm_register *out = vtm_register_of(machine, op);
    square(out->coefficients, op->plan, a->coefficients);
    vinterval mixed = vi_mul(polynomial_range(a), a->remainder);
    vinterval carried = vi_add(vi_add(mixed, mixed), vi_sqr(a->remainder));
    vinterval dropped = square_truncation(op->plan, a->coefficients + op->plan->a->support.count);
    out->remainder = vtm_widen(vi_add(carried, dropped), product_rounding(a, a, op->plan->overlap));
    vtm_settle(machine, op, vi_sqr(a->range));
}
