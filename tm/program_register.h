/* Registers on lanes, and what the files that run operations share. */
#ifndef TMGO_TM_PROGRAM_REGISTER_H
#define TMGO_TM_PROGRAM_REGISTER_H

#include "tm/bound_error.h"
#include "tm/program_lanes.h"
#include "tm/program_parts.h"

typedef struct vtm_register {
    vinterval remainder;
    vinterval range;    /* of the value that it models */
    vec size;           /* bounds the sum of the magnitudes of the coefficients, the constant aside */
    vec coefficients[]; /* and after them the same bound for each degree */
} vtm_register;

_Static_assert(sizeof(vtm_register) == TMGO_TM_REGISTER_HEADER * sizeof(vec), "the scheduler sizes the registers");

typedef struct vtm_machine {
    const tmgo_tm_program *program;
    const vinterval *ranges;
    vec *scratch;
} vtm_machine;

static inline vtm_register *vtm_register_of(const vtm_machine *machine, const tmgo_tm_op *op)
{
    return (vtm_register *)(machine->scratch + op->offset);
}

static inline const tmgo_tm_op *vtm_operand_op(const vtm_machine *machine, const tmgo_tm_op *op, int i)
{
    return &machine->program->ops[op->operands[i].op];
}

static inline const vtm_register *vtm_operand(const vtm_machine *machine, const tmgo_tm_op *op, int i)
{
    return vtm_register_of(machine, vtm_operand_op(machine, op, i));
}

/* A register's range, narrowed by the plain bound of its model. */
static inline vinterval vtm_sharp_range(const vtm_machine *machine, const tmgo_tm_op *op)
{
    const vtm_register *in = vtm_register_of(machine, op);
    if (op->shape->support.degree <= 1)
        return in->range;
    vinterval range = vi_intersect(vtm_range(&(vtm){&op->shape->support, in->coefficients, in->remainder}), in->range);
    return vi_select(vi_is_empty(range), in->range, range);
}

/* Bounds the sum of the magnitudes of each degree in `sizes`, and returns a bound of their sum from degree 1 on. */
static inline vec vtm_measure(vec *sizes, const vec *coefficients, const tmgo_tm_support *support)
{
    vec total = v_zero();
    sizes[0] = v_abs(coefficients[0]);
    for (int d = 1; d <= support->degree; d++) {
        int first = support->start[d], end = support->start[d + 1];
        vec sum = vtm_magnitude(coefficients, first, end);
        sizes[d] = vtm_cover_sum(sum, end - first);
        total += sum;
    }
    return vtm_cover_sum(total, support->count);
}

/* Ends every operation, once its coefficients and remainder are written: sets the sizes and the range, and puts the
 * constant model of the range in each lane that holds no model or a useless one. `known` encloses the value. */
void vtm_settle(const vtm_machine *machine, const tmgo_tm_op *op, vinterval known) LANE_SYMBOL(vtm_settle);

/* The constant model of `known` in every lane. */
void vtm_set_constant(const vtm_machine *machine, const tmgo_tm_op *op, vinterval known) LANE_SYMBOL(vtm_set_constant);

/* The product of a with b, less b's coefficients before `first` (0 or 1), and a bound of the terms that it drops. */
void vtm_multiply(vec *out, const tmgo_tm_plan *plan, const vec *a, const vec *b, int first) LANE_SYMBOL(vtm_multiply);
vec vtm_truncation(const tmgo_tm_plan *plan, const vec *a_sizes, const vec *b_sizes) LANE_SYMBOL(vtm_truncation);

void vtm_run_product(const vtm_machine *machine, const tmgo_tm_op *op) LANE_SYMBOL(vtm_run_product);
void vtm_run_square(const vtm_machine *machine, const tmgo_tm_op *op) LANE_SYMBOL(vtm_run_square);
void vtm_run_series(const vtm_machine *machine, const tmgo_tm_op *op) LANE_SYMBOL(vtm_run_series);
void vtm_run_sum(const vtm_machine *machine, const tmgo_tm_op *op, int operand) LANE_SYMBOL(vtm_run_sum);

/* The operations that are sums with weights chosen in each lane: from ABS on. */
void vtm_run_weighted(const vtm_machine *machine, const tmgo_tm_op *op) LANE_SYMBOL(vtm_run_weighted);

#endif
