#include "go/ladder.h"

#include "model/tape_taylor.h"

#include <stdlib.h>

/* Building a program costs as much as this many runs of it. */
static const double BUILDING_RUNS = 12;

/* Most searches end before they could use a second order. */
static const double LEAST_FOR_SECOND = 2.1e5;

/* Beyond this one run would hold up the limits and the monitor. */
static const double MOST_COST = 2e8;

static tmgo_tm_program *build(const vladder *ladder, int *output, double cost_limit)
{
    int *registers = malloc(((size_t)ladder->tape->slot_count + 1) * sizeof *registers);
    tmgo_tm_program *program =
        registers ? tmgo_tape_taylor(registers, ladder->tape, ladder->orders[ladder->built], cost_limit) : NULL;
    if (program) {
        *output = ladder->add_outputs(program, registers, ladder->context);
        if (tmgo_tm_program_finish(program) != TMGO_TM_PROGRAM_OK) {
            tmgo_tm_program_free(program);
            program = NULL;
        }
    }
    free(registers);
    return program;
}

static bool reserve(vec **scratch, size_t *size, size_t needed)
{
    if (needed <= *size)
        return true;
    vec *larger = aligned_alloc(64, (needed * sizeof(vec) + 63) / 64 * 64);
    if (!larger)
        return false;
    free(*scratch);
    *scratch = larger;
    *size = needed;
    return true;
}

double vladder_climb(vladder *ladder, tmgo_stepper *stepper, double *estimates, double budget, double extra_cost)
{
    double memory_limit = (double)tmgo_options_memory(stepper->context->options) / (8.0 * sizeof(vec));
    double most = fmin(MOST_COST, memory_limit), cost_limit = fmin(budget / BUILDING_RUNS, most);
    double least = ladder->tape->cost * 0.5;
    if (cost_limit < least)
        return least > most ? INFINITY : BUILDING_RUNS * least;
    int output = 0;
    tmgo_tm_program *program = build(ladder, &output, cost_limit);
    if (!program) {
        vstep_charge(stepper, ladder->bounder, m_none(), 0.5 * BUILDING_RUNS * cost_limit);
        return cost_limit >= most ? INFINITY : 3 * budget;
    }
    const tmgo_tm_support *support = tmgo_tm_program_support(program, output);
    if (!reserve(&ladder->run_scratch, &ladder->run_size, tmgo_tm_program_scratch_size(program) + 1) ||
        !reserve(&ladder->bounder_scratch, &ladder->bounder_size, tmgo_tm_bounder_scratch_size(support) + 1)) {
        tmgo_tm_program_free(program);
        return INFINITY;
    }
    double cost = tmgo_tm_program_cost(program);
    vstep_charge(stepper, ladder->bounder, m_none(), BUILDING_RUNS * cost);
    estimates[ladder->built] = extra_cost + ladder->tape->cost +
                               TMGO_TAYLOR_COST * (cost + tmgo_tm_ldb_cost(support) + tmgo_tm_qfb_cost(support));
    ladder->programs[ladder->built++] = program;
    return ladder->built == ladder->order_count ? INFINITY : fmax(3 * BUILDING_RUNS * cost, LEAST_FOR_SECOND);
}

void vladder_clear(vladder *ladder)
{
    for (int i = 0; i < ladder->built; i++)
        tmgo_tm_program_free(ladder->programs[i]);
    free(ladder->run_scratch);
    free(ladder->bounder_scratch);
}
