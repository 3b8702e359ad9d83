/* A tape as a Taylor model program. The program's range slots are the tape's slots, so the values of a forward pass
 * (model/tape_intervals.h) are the ranges of a run. */
#ifndef TMGO_MODEL_TAPE_TAYLOR_H
#define TMGO_MODEL_TAPE_TAYLOR_H

#include "model/tape.h"
#include "tm/program.h"

/* Adds every step to a new program, and writes the register of each slot. The caller then chooses the outputs and
 * finishes the program, which records any failure. NULL without memory. */
tmgo_tm_program *tmgo_tape_taylor(int *registers, const tmgo_tape *tape, int order, double cost_limit);

#endif
