/* A Taylor model program: a list of operations, planned once and then run on many boxes (tm/program_lanes.h).
 *
 * Each operation returns a register. After a failure it returns -1, which later calls accept, so that one check of
 * tmgo_tm_program_finish is enough. A finished program is immutable, and serves any kernel and any number of threads.
 *
 * `slot` is the place in the run's `ranges` of an enclosure of the operation's value, or -1 if there is none. */
#ifndef TMGO_TM_PROGRAM_H
#define TMGO_TM_PROGRAM_H

#include <stddef.h>
#include <tmgo/interval.h>

#include "interval/function.h"
#include "tm/support.h"

enum { TMGO_TM_PROGRAM_MAX_ORDER = 24 };

typedef struct tmgo_tm_program tmgo_tm_program;

typedef enum tmgo_tm_program_status {
    TMGO_TM_PROGRAM_OK,
    TMGO_TM_PROGRAM_TOO_COSTLY,
    TMGO_TM_PROGRAM_NO_MEMORY,
    TMGO_TM_PROGRAM_INVALID /* an order, variable or register out of range, an empty constant, or a late operation */
} tmgo_tm_program_status;

/* The order is 1 .. TMGO_TM_PROGRAM_MAX_ORDER. Building stops before tmgo_tm_program_cost would pass `cost_limit`,
 * and takes time and memory in proportion to that at most. NULL if memory is short. */
tmgo_tm_program *tmgo_tm_program_new(int variable_count, int order, double cost_limit);
void tmgo_tm_program_free(tmgo_tm_program *program);

int tmgo_tm_program_variable(tmgo_tm_program *program, int variable, int slot);
int tmgo_tm_program_constant(tmgo_tm_program *program, tmgo_interval value, int slot);
/* constant + the sum of weights[i] * registers[i] */
int tmgo_tm_program_sum(tmgo_tm_program *program, int count, const int *registers, const tmgo_interval *weights,
                        tmgo_interval constant, int slot);
int tmgo_tm_program_mul(tmgo_tm_program *program, int a, int b, int slot);
int tmgo_tm_program_div(tmgo_tm_program *program, int a, int b, int slot);
int tmgo_tm_program_function(tmgo_tm_program *program, tmgo_function function, int a, int slot);
int tmgo_tm_program_pown(tmgo_tm_program *program, int a, int power, int slot);
int tmgo_tm_program_pow(tmgo_tm_program *program, int a, tmgo_interval exponent, int slot);
int tmgo_tm_program_atan2(tmgo_tm_program *program, int y, int x, int slot);
int tmgo_tm_program_min(tmgo_tm_program *program, int a, int b, int slot);
int tmgo_tm_program_max(tmgo_tm_program *program, int a, int b, int slot);

/* Each returns the number of a new output: 0, 1, ... An operation that no output needs is never run. A combination is
 * a sum of registers whose weights are given after the run, lane by lane, to vtm_combine. */
int tmgo_tm_program_output(tmgo_tm_program *program, int a);
int tmgo_tm_program_combination(tmgo_tm_program *program, int count, const int *registers);

tmgo_tm_program_status tmgo_tm_program_finish(tmgo_tm_program *program);

/* The status so far, for a caller that wants to stop early. */
tmgo_tm_program_status tmgo_tm_program_state(const tmgo_tm_program *program);

/* Of a finished program. The cost counts the vector operations of one run; the scratch size counts vectors. */
double tmgo_tm_program_cost(const tmgo_tm_program *program);
size_t tmgo_tm_program_scratch_size(const tmgo_tm_program *program);
size_t tmgo_tm_program_bytes(const tmgo_tm_program *program);
const tmgo_tm_support *tmgo_tm_program_support(const tmgo_tm_program *program, int output);

#endif
