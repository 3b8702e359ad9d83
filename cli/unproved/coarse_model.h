/* A coarse model in Minibex: its values in doubles, and its subproblems for the global solver. */
#ifndef TMGO_CLI_UNPROVED_COARSE_MODEL_H
#define TMGO_CLI_UNPROVED_COARSE_MODEL_H

#include "cli/unproved/pool.h"
#include "model/model.h"
#include "model/tape.h"

typedef struct cli_coarse_model {
    const cli_pool *pool;
    const tmgo_model *model;
    int responses, constraints, inequalities, equalities;
    int *roots; /* of those four, in that order */
    tmgo_arena arena;
    tmgo_tape *tape;
    double *slots;
    cli_exit outcome; /* of the solves */
} cli_coarse_model;

/* Finds the functions `coarse` and `margins`. The model must outlive the result, which must be cleared either way. */
cli_exit cli_coarse_model_init(cli_coarse_model *coarse, const cli_pool *pool, tmgo_model *model, const char *path);
void cli_coarse_model_clear(cli_coarse_model *coarse);

/* A tmgo_batch_function and a tmgo_surrogate_solver. */
int cli_coarse_model_evaluate(void *coarse, double *results, const double *points, int count);
int cli_coarse_model_solve(void *coarse, double *x, const double *lower, const double *upper, const double *mapping);

#endif
