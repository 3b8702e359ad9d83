/* Taylor model programs of rising order for one stage, each built when the search has grown large enough to afford
 * it. For lane sources only. */
#ifndef TMGO_GO_LADDER_H
#define TMGO_GO_LADDER_H

#include "go/stage.h"
#include "tm/program_lanes.h"

/* Adds the outputs to a program, given the register of each slot. Returns the output that the bounders will take. */
typedef int vladder_outputs(tmgo_tm_program *program, const int *registers, void *context);

typedef struct vladder {
    const tmgo_tape *tape;
    const int *orders;
    int order_count;
    vladder_outputs *add_outputs;
    void *context;
    tmgo_bounder bounder; /* is charged for the building */

    int built;
    tmgo_tm_program *programs[TMGO_MOST_WAYS];
    vec *run_scratch, *bounder_scratch; /* large enough for each program */
    size_t run_size, bounder_size;
} vladder;

/* As a stage's `prepare`: way i is the program of orders[i]. `extra_cost` is added to each estimate. */
double vladder_climb(vladder *ladder, tmgo_stepper *stepper, double *estimates, double budget, double extra_cost)
    LANE_SYMBOL(vladder_climb);

void vladder_clear(vladder *ladder) LANE_SYMBOL(vladder_clear);

/* Counted operations for each vector operation of a program or a bounder. */
#define TMGO_TAYLOR_COST 1.6

#endif
