/* Which part of a model keeps the bound on a box from being sharp. It is a guess, from interval arithmetic. */
#ifndef TMGO_CLI_ADVICE_BLAME_H
#define TMGO_CLI_ADVICE_BLAME_H

#include "model/model.h"

typedef enum cli_cause {
    CLI_NO_CAUSE,
    CLI_UNDEFINED,  /* not proved defined on the box, and perhaps a pole */
    CLI_UNBOUNDED,  /* its enclosure has no end on the side that matters */
    CLI_CONSTRAINT, /* not proved to hold */
    CLI_UNCERTAIN,  /* an interval constant makes it wide even at a point */
    CLI_ROUNDING,   /* rounding errors do */
    CLI_JUMP,
    CLI_WIDEST /* the term with the widest enclosure */
} cli_cause;

typedef struct cli_blame {
    cli_cause cause;
    int node;
    int constraint; /* its number from 0, for CLI_CONSTRAINT */
    double width;   /* that it gives the objective's enclosure, for the last four */
    bool uncertain; /* it holds an interval constant */
    bool repeats;   /* for CLI_WIDEST: a variable appears in it more than once */
} cli_blame;

typedef struct cli_impasse {
    const tmgo_interval *box; /* with the worst bound */
    bool has_point, has_bound;
    bool stalled;
    double gap;
} cli_impasse;

cli_blame cli_find_blame(const tmgo_model *model, const cli_impasse *impasse);

#endif
