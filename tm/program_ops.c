/* Adding operations to a program: each finds its support and its plans. */
#include "tm/program_parts.h"

#include "base/array.h"
#include "tm/bound_error.h"

static bool is_interval(tmgo_interval x)
{
    return x.lo <= x.hi && x.lo < INFINITY && x.hi > -INFINITY;
}

/* Starts an operation; the cost holds the program's total so far until `append`. Check the program's status next. */
static tmgo_tm_op begin(tmgo_tm_program *program, tmgo_tm_op_kind kind, int count, const int *registers, int slot)
{
    tmgo_tm_op op = {.kind = kind, .slot = slot, .operand_count = count, .cost = program->cost};
    if (!tmgo_tm_program_require(program, count >= 0) ||
        !tmgo_tm_program_charge(program, TMGO_TM_OP_COST + TMGO_TM_OPERAND_COST * (double)count))
        return op;
    op.operands = TMGO_ARENA_NEW(&program->arena, tmgo_tm_operand, count);
    for (int i = 0; i < count && tmgo_tm_program_has(program, registers[i]); i++)
        op.operands[i].op = registers[i];
    tmgo_tm_program_charge(program, 0);
    return op;
}

static bool failed(const tmgo_tm_program *program)
{
    return program->status != TMGO_TM_PROGRAM_OK;
}

static int append(tmgo_tm_program *program, tmgo_tm_op *op)
{
    if (!failed(program) && !TMGO_RESERVE(program->ops, program->op_capacity, program->op_count + 1))
        program->status = TMGO_TM_PROGRAM_NO_MEMORY;
    if (!tmgo_tm_program_charge(program, op->shape ? 2.0 * op->shape->support.count : 0))
        return -1;
    op->cost = program->cost - op->cost;
    program->ops[program->op_count] = *op;
    return (int)program->op_count++;
}

static tmgo_tm_shape *operand_shape(const tmgo_tm_program *program, const tmgo_tm_op *op, int i)
{
    return program->ops[op->operands[i].op].shape;
}

/* The support of the constant and one more monomial. */
static tmgo_tm_shape *simple_shape(tmgo_tm_program *program, int monomial)
{
    if (failed(program))
        return NULL;
    tmgo_tm_table_begin(&program->table);
    tmgo_tm_table_collect(&program->table, monomial);
    return tmgo_tm_table_end(&program->table);
}

int tmgo_tm_program_variable(tmgo_tm_program *program, int variable, int slot)
{
    if (!tmgo_tm_program_require(program, variable >= 0 && variable < program->variable_count))
        return -1;
    tmgo_tm_op op = begin(program, TMGO_TM_OP_VARIABLE, 0, NULL, slot);
    op.variable = variable;
    op.shape = simple_shape(program, 1 + variable);
    return append(program, &op);
}

int tmgo_tm_program_constant(tmgo_tm_program *program, tmgo_interval value, int slot)
{
    tmgo_tm_program_require(program, is_interval(value));
    tmgo_tm_op op = begin(program, TMGO_TM_OP_CONSTANT, 0, NULL, slot);
    op.constant = value;
    op.shape = simple_shape(program, 0);
    return append(program, &op);
}

/* Gives the operation the union of the supports of its first `count` operands, which it adds up. */
static int append_union(tmgo_tm_program *program, tmgo_tm_op *op, int count)
{
    if (failed(program))
        return -1;
    tmgo_tm_table_begin(&program->table);
    const tmgo_tm_shape *last = NULL;
    for (int i = 0; i < count; i++) {
        const tmgo_tm_shape *shape = operand_shape(program, op, i);
        for (int j = 0; shape != last && j < shape->support.count; j++)
            tmgo_tm_table_collect(&program->table, shape->monomials[j]);
        last = shape;
    }
    op->shape = tmgo_tm_table_end(&program->table);
    for (int i = 0; op->shape && i < count; i++) {
        const tmgo_tm_shape *shape = operand_shape(program, op, i);
        const tmgo_tm_plan *plan = tmgo_tm_program_plan(program, TMGO_TM_PLAN_EMBEDDING, shape, op->shape, 0);
        op->operands[i].places = plan && shape != op->shape ? plan->targets : NULL;
    }
    return append(program, op);
}

int tmgo_tm_program_sum(tmgo_tm_program *program, int count, const int *registers, const tmgo_interval *weights,
                        tmgo_interval constant, int slot)
{
    if (count == 0)
        return tmgo_tm_program_constant(program, constant, slot);
    tmgo_tm_program_require(program, is_interval(constant));
    tmgo_tm_op op = begin(program, TMGO_TM_OP_SUM, count, registers, slot);
    op.constant = constant;
    for (int i = 0; i < count && tmgo_tm_program_require(program, is_interval(weights[i])); i++) {
        tmgo_tm_operand *operand = &op.operands[i];
        operand->weight = weights[i];
        operand->middle = vi_mid(weights[i]);
        operand->slack = v_add_up(vtm_radius_about(weights[i], operand->middle),
                                  vtm_rounding_error(fabs(operand->middle), count + 1));
    }
    return append_union(program, &op, count);
}

int tmgo_tm_program_combination(tmgo_tm_program *program, int count, const int *registers)
{
    tmgo_tm_op op = begin(program, TMGO_TM_OP_COMBINATION, count, registers, -1);
    return tmgo_tm_program_add_output(program, append_union(program, &op, count));
}

int tmgo_tm_program_mul(tmgo_tm_program *program, int a, int b, int slot)
{
    if (!tmgo_tm_program_has(program, a) || !tmgo_tm_program_has(program, b))
        return -1;
    /* The larger support makes the inner loop. */
    bool swap = program->ops[a].shape->support.count > program->ops[b].shape->support.count;
    int factors[] = {swap ? b : a, swap ? a : b};
    tmgo_tm_op op = begin(program, a == b ? TMGO_TM_OP_SQUARE : TMGO_TM_OP_PRODUCT, 2, factors, slot);
    op.plan = tmgo_tm_program_plan(program, a == b ? TMGO_TM_PLAN_SQUARE : TMGO_TM_PLAN_PRODUCT,
                                   program->ops[factors[0]].shape, program->ops[factors[1]].shape, program->order);
    op.shape = op.plan ? op.plan->result : NULL;
    return append(program, &op);
}

/* Step k is multiplied k more times by an operand without a constant, so it needs degree order - k only. */
static void plan_horner(tmgo_tm_program *program, tmgo_tm_op *op, const tmgo_tm_shape *operand)
{
    op->steps = TMGO_ARENA_NEW(&program->arena, const tmgo_tm_plan *, op->last_term);
    op->shape = simple_shape(program, 0);
    for (int k = op->last_term - 1; k >= 0 && op->shape; k--) {
        if ((size_t)op->shape->support.count > program->horner_size)
            program->horner_size = (size_t)op->shape->support.count;
        op->steps[k] = tmgo_tm_program_plan(program, TMGO_TM_PLAN_PRODUCT, op->shape, operand, program->order - k);
        op->shape = op->steps[k] ? op->steps[k]->result : NULL;
    }
}

static int add_series(tmgo_tm_program *program, tmgo_series_function function, int a, int slot)
{
    tmgo_tm_op op = begin(program, TMGO_TM_OP_SERIES, 1, &a, slot);
    op.function = function;
    bool ends_early = function.kind == TMGO_SERIES_POWN && function.power > 0 && function.power < program->order;
    op.last_term = ends_early ? function.power : program->order;
    if (!tmgo_tm_program_charge(program, TMGO_TM_FUNCTION_COST + TMGO_TM_SERIES_TERM_COST * op.last_term))
        return -1;
    const tmgo_tm_shape *operand = operand_shape(program, &op, 0);
    if (operand->support.degree <= 1) {
        op.plan = tmgo_tm_program_plan(program, TMGO_TM_PLAN_POWERS, operand, operand, op.last_term);
        op.shape = op.plan ? op.plan->result : NULL;
    } else {
        plan_horner(program, &op, operand);
    }
    return append(program, &op);
}

int tmgo_tm_program_function(tmgo_tm_program *program, tmgo_function function, int a, int slot)
{
    tmgo_series_function named = {.kind = TMGO_SERIES_NAMED, .name = function};
    if (!tmgo_tm_program_require(program, (unsigned)function < TMGO_FN_COUNT))
        return -1;
    if (function == TMGO_FN_SQR)
        return tmgo_tm_program_mul(program, a, a, slot);
    if (function == TMGO_FN_ABS) {
        tmgo_tm_op op = begin(program, TMGO_TM_OP_ABS, 1, &a, slot);
        return append_union(program, &op, 1);
    }
    if (function != TMGO_FN_SIGN && function != TMGO_FN_FLOOR && function != TMGO_FN_CEIL)
        return add_series(program, named, a, slot);
    tmgo_tm_op op = begin(program, TMGO_TM_OP_STAIRS, 1, &a, slot);
    op.function = named;
    op.shape = simple_shape(program, 0);
    return append(program, &op);
}

int tmgo_tm_program_div(tmgo_tm_program *program, int a, int b, int slot)
{
    return tmgo_tm_program_mul(program, a, tmgo_tm_program_function(program, TMGO_FN_RECIP, b, -1), slot);
}

int tmgo_tm_program_pown(tmgo_tm_program *program, int a, int power, int slot)
{
    if (!tmgo_tm_program_has(program, a))
        return -1;
    if (power == 0)
        return tmgo_tm_program_constant(program, vi_constant(1, 1), slot);
    if (power == 1)
        return a;
    if (power == 2 || power == -1)
        return tmgo_tm_program_function(program, power == 2 ? TMGO_FN_SQR : TMGO_FN_RECIP, a, slot);
    return add_series(program, (tmgo_series_function){.kind = TMGO_SERIES_POWN, .power = power}, a, slot);
}

int tmgo_tm_program_pow(tmgo_tm_program *program, int a, tmgo_interval exponent, int slot)
{
    tmgo_tm_program_require(program, is_interval(exponent));
    return add_series(program, (tmgo_series_function){.kind = TMGO_SERIES_POW, .exponent = exponent}, a, slot);
}

int tmgo_tm_program_atan2(tmgo_tm_program *program, int y, int x, int slot)
{
    int point[] = {y, x};
    tmgo_tm_op op = begin(program, TMGO_TM_OP_ALONG, 2, point, -1);
    int along = append_union(program, &op, 2);
    op = begin(program, TMGO_TM_OP_ACROSS, 2, point, -1);
    int slope = tmgo_tm_program_div(program, append_union(program, &op, 2), along, -1);
    int operands[] = {tmgo_tm_program_function(program, TMGO_FN_ATAN, slope, -1), y, x, along};
    op = begin(program, TMGO_TM_OP_ANGLE, 4, operands, slot);
    tmgo_tm_program_charge(program, 2 * TMGO_TM_FUNCTION_COST);
    return append_union(program, &op, 1);
}

static int add_extreme(tmgo_tm_program *program, tmgo_tm_op_kind kind, int a, int b, int slot)
{
    int operands[] = {a, b, -1};
    tmgo_interval signs[] = {{1, 1}, {-1, -1}};
    operands[2] = tmgo_tm_program_sum(program, 2, operands, signs, vi_constant(0, 0), -1);
    tmgo_tm_op op = begin(program, kind, 3, operands, slot);
    return append_union(program, &op, 2);
}

int tmgo_tm_program_min(tmgo_tm_program *program, int a, int b, int slot)
{
    return add_extreme(program, TMGO_TM_OP_MIN, a, b, slot);
}

int tmgo_tm_program_max(tmgo_tm_program *program, int a, int b, int slot)
{
    return add_extreme(program, TMGO_TM_OP_MAX, a, b, slot);
}
