/* The answer of a search without proof. It says so, and never has bounds. */
#ifndef TMGO_CLI_UNPROVED_ANSWER_H
#define TMGO_CLI_UNPROVED_ANSWER_H

#include "cli/json.h"
#include "cli/unproved/objective.h"

#include <tmgo/blackbox.h>

typedef struct cli_answer {
    tmgo_blackbox_outcome outcome;
    bool infeasible;     /* the point misses the constraints */
    const double *point; /* or NULL */
    double value;
    const double *outputs; /* those of the fine model: the responses, then the constraints; or NULL */
    int responses, constraints;
} cli_answer;

/* Returns the exit status that goes with it, or else `trouble`. After trouble it prints only if there is a point. */
cli_exit cli_print_answer(const cli_objective *objective, const cli_answer *answer, cli_exit trouble);

#endif
