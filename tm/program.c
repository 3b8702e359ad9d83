/* A program's life: making it, charging it, naming its outputs and finishing it. */
#include "tm/program_parts.h"

#include <stdlib.h>

#include "base/array.h"

tmgo_tm_program *tmgo_tm_program_new(int variable_count, int order, double cost_limit)
{
    tmgo_tm_program *program = calloc(1, sizeof *program);
    if (!program)
        return NULL;
    program->variable_count = variable_count;
    program->order = order;
    program->cost_limit = cost_limit;
    if (variable_count < 0 || order < 1 || order > TMGO_TM_PROGRAM_MAX_ORDER)
        program->status = TMGO_TM_PROGRAM_INVALID;
    else if (!tmgo_tm_table_init(&program->table, &program->arena, variable_count))
        program->status = TMGO_TM_PROGRAM_NO_MEMORY;
    tmgo_tm_program_charge(program, TMGO_TM_FRAME_COST * (double)variable_count);
    return program;
}

void tmgo_tm_program_free(tmgo_tm_program *program)
{
    if (!program)
        return;
    tmgo_tm_table_clear(&program->table);
    tmgo_arena_clear(&program->arena);
    free(program->ops);
    free(program->outputs);
    free(program);
}

bool tmgo_tm_program_charge(tmgo_tm_program *program, double cost)
{
    if (program->status != TMGO_TM_PROGRAM_OK)
        return false;
    if (program->finished)
        program->status = TMGO_TM_PROGRAM_INVALID;
    else if (program->arena.failed)
        program->status = TMGO_TM_PROGRAM_NO_MEMORY;
    else if (program->cost + cost > program->cost_limit)
        program->status = TMGO_TM_PROGRAM_TOO_COSTLY;
    else
        program->cost += cost;
    return program->status == TMGO_TM_PROGRAM_OK;
}

bool tmgo_tm_program_require(tmgo_tm_program *program, bool condition)
{
    if (tmgo_tm_program_charge(program, 0) && !condition)
        program->status = TMGO_TM_PROGRAM_INVALID;
    return program->status == TMGO_TM_PROGRAM_OK;
}

bool tmgo_tm_program_has(tmgo_tm_program *program, int a)
{
    return tmgo_tm_program_require(program, a >= 0 && (size_t)a < program->op_count &&
                                                program->ops[a].kind != TMGO_TM_OP_COMBINATION);
}

int tmgo_tm_program_add_output(tmgo_tm_program *program, int op)
{
    if (op < 0)
        return -1;
    if (!tmgo_tm_shape_link(program->ops[op].shape, &program->table) ||
        !TMGO_RESERVE(program->outputs, program->output_capacity, program->output_count + 1)) {
        program->status = TMGO_TM_PROGRAM_NO_MEMORY;
        return -1;
    }
    program->outputs[program->output_count] = op;
    return (int)program->output_count++;
}

int tmgo_tm_program_output(tmgo_tm_program *program, int a)
{
    return tmgo_tm_program_has(program, a) ? tmgo_tm_program_add_output(program, a) : -1;
}

tmgo_tm_program_status tmgo_tm_program_finish(tmgo_tm_program *program)
{
    if (!program->finished && tmgo_tm_program_charge(program, 0) && !tmgo_tm_program_schedule(program))
        program->status = TMGO_TM_PROGRAM_NO_MEMORY;
    program->finished = true;
    tmgo_tm_table_clear(&program->table);
    return program->status;
}

tmgo_tm_program_status tmgo_tm_program_state(const tmgo_tm_program *program)
{
    return program->status;
}

double tmgo_tm_program_cost(const tmgo_tm_program *program)
{
    return program->cost;
}

size_t tmgo_tm_program_scratch_size(const tmgo_tm_program *program)
{
    return program->scratch_size;
}

size_t tmgo_tm_program_bytes(const tmgo_tm_program *program)
{
    return sizeof *program + program->arena.bytes + program->op_capacity * sizeof *program->ops;
}

const tmgo_tm_support *tmgo_tm_program_support(const tmgo_tm_program *program, int output)
{
    return &program->ops[program->outputs[output]].shape->support;
}
