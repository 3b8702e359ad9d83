/* The model that a command works on. */
#ifndef TMGO_CLI_INPUT_H
#define TMGO_CLI_INPUT_H

#include "cli/call.h"

#include <tmgo/model.h>

/* The `operands` of a command that has cli_model_options. */
#define CLI_MODEL_OPERANDS "FILE [OPTIONS]\n-e FORMULA NAME=LO:HI... [OPTIONS]"

/* Reads the one operand, or --expression with its variables. On failure it has printed why, and *model is NULL. */
cli_exit cli_read_model(const cli_call *call, tmgo_model **model);

#endif
