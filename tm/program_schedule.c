/* Orders the operations depth first from the outputs, and gives each register a place that is reused once its last
 * reader has run. So the scratch in use stays small, and warm. */
#include "tm/program_parts.h"

enum { SIZE_CLASSES = 128 };

typedef struct node {
    int readers; /* that have yet to run; an output keeps one for ever */
    int visited; /* operands */
    int caller;  /* the operation that waits for this one, or -1 */
    int next_free;
    bool done;
} node;

typedef struct scheduler {
    tmgo_tm_program *program;
    node *nodes;
    int first_free[SIZE_CLASSES]; /* 1 + an operation whose place is free, or 0 */
} scheduler;

/* Places have 8, 12, 16, 24, 32 ... vectors. */
static size_t class_size(int size_class)
{
    return (size_t)(size_class % 2 ? 12 : 8) << size_class / 2;
}

static int class_of(const tmgo_tm_op *op)
{
    size_t size = TMGO_TM_REGISTER_HEADER + (size_t)op->shape->support.count + (size_t)op->shape->support.degree + 1;
    int size_class = 0;
    while (class_size(size_class) < size)
        size_class++;
    return size_class;
}

static void place(scheduler *s, tmgo_tm_op *op)
{
    int size_class = class_of(op), vacated = s->first_free[size_class] - 1;
    if (vacated >= 0) {
        op->offset = s->program->ops[vacated].offset;
        s->first_free[size_class] = s->nodes[vacated].next_free;
    } else {
        op->offset = s->program->scratch_size;
        s->program->scratch_size += class_size(size_class);
    }
}

static void release(scheduler *s, int index)
{
    if (--s->nodes[index].readers > 0)
        return;
    int size_class = class_of(&s->program->ops[index]);
    s->nodes[index].next_free = s->first_free[size_class];
    s->first_free[size_class] = 1 + index;
}

static void emit(scheduler *s, int index, int operand)
{
    tmgo_tm_program *program = s->program;
    if (operand == 0)
        place(s, &program->ops[index]);
    program->steps[program->step_count++] = (tmgo_tm_step){index, operand};
}

/* A combination runs later, so it never releases its operands. */
static void complete(scheduler *s, int index)
{
    tmgo_tm_op *op = &s->program->ops[index];
    s->nodes[index].done = true;
    s->program->cost += op->cost;
    if (op->kind == TMGO_TM_OP_COMBINATION) {
        place(s, op);
    } else if (op->kind != TMGO_TM_OP_SUM) {
        emit(s, index, 0);
        for (int i = 0; i < op->operand_count; i++)
            release(s, op->operands[i].op);
    }
}

/* No recursion, since an expression may be deeper than the stack. */
static void visit(scheduler *s, int root)
{
    s->nodes[root].caller = -1;
    for (int index = root; index >= 0;) {
        const tmgo_tm_op *op = &s->program->ops[index];
        node *current = &s->nodes[index];
        if (current->visited == op->operand_count) {
            complete(s, index);
            index = current->caller;
            continue;
        }
        int operand = op->operands[current->visited].op;
        if (!s->nodes[operand].done) {
            s->nodes[operand].caller = index;
            index = operand;
            continue;
        }
        if (op->kind == TMGO_TM_OP_SUM) {
            emit(s, index, current->visited);
            release(s, operand);
        }
        current->visited++;
    }
}

/* Returns the number of steps at most. */
static size_t count_readers(scheduler *s)
{
    const tmgo_tm_program *program = s->program;
    size_t steps = 0;
    for (size_t i = 0; i < program->output_count; i++)
        s->nodes[program->outputs[i]].readers++;
    for (size_t i = program->op_count; i-- > 0;) {
        const tmgo_tm_op *op = &program->ops[i];
        if (s->nodes[i].readers == 0)
            continue;
        steps += op->kind == TMGO_TM_OP_SUM ? (size_t)op->operand_count : 1;
        for (int j = 0; j < op->operand_count; j++)
            s->nodes[op->operands[j].op].readers++;
    }
    return steps;
}

bool tmgo_tm_program_schedule(tmgo_tm_program *program)
{
    scheduler s = {.program = program, .nodes = TMGO_ARENA_NEW(&program->arena, node, program->op_count)};
    if (!s.nodes)
        return false;
    program->steps = TMGO_ARENA_NEW(&program->arena, tmgo_tm_step, count_readers(&s));
    if (!program->steps)
        return false;
    program->cost = TMGO_TM_FRAME_COST * (double)program->variable_count;
    program->scratch_size = 2 * ((size_t)program->variable_count + program->horner_size);
    for (size_t i = 0; i < program->output_count; i++)
        if (!s.nodes[program->outputs[i]].done)
            visit(&s, program->outputs[i]);
    return true;
}
