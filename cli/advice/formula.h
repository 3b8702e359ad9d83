/* A node of a model as a short formula for people. */
#ifndef TMGO_CLI_ADVICE_FORMULA_H
#define TMGO_CLI_ADVICE_FORMULA_H

#include "model/model.h"

typedef struct cli_formula {
    char text[160];
} cli_formula;

/* The deepest parts of a long formula are written as "...". */
cli_formula cli_formula_of(const tmgo_model *model, int node);

#endif
