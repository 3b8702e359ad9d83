/* AMPL's protocol for solvers, which Pyomo and JuMP speak too: `tmgo STUB -AMPL` reads STUB.nl and writes STUB.sol. */
#ifndef TMGO_CLI_AMPL_H
#define TMGO_CLI_AMPL_H

#include "cli/call.h"

#include <tmgo/solve.h>

bool cli_is_ampl_call(int count, char **arguments);
cli_exit cli_run_ampl(cli_call *call, int count, char **arguments);

/* Prints the message that the modelling language shows its user. */
void cli_ampl_message(FILE *stream, const cli_call *call, const tmgo_model *model, const tmgo_result *result);
/* Prints a whole .sol file for a model that was read from .nl. */
void cli_ampl_solution(FILE *stream, const cli_call *call, const tmgo_model *model, const tmgo_result *result);

#endif
