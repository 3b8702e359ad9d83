/* Quotients such as sin(x)/x, which are bounded although intervals cannot show it. */
#ifndef TMGO_GO_INTEGRAL_LIMITS_H
#define TMGO_GO_INTEGRAL_LIMITS_H

#include "model/tape.h"

enum { TMGO_MOST_LIMITS = 8 };

/* The quotients whose operands both vanish wherever one variable has one value (lemma "limits"). */
typedef struct tmgo_limit {
    int variable;
    double point;
    tmgo_tape *operands; /* of those quotients */
    /* The integrand with derivatives in their place. Each takes a further variable, which lies between the point and
     * the value of `variable`. */
    tmgo_tape *replacement;
} tmgo_limit;

typedef struct tmgo_limits {
    tmgo_limit items[TMGO_MOST_LIMITS];
    int count;
    int slots; /* no tape here has more slots, or more terms in a sum */
} tmgo_limits;

/* Looks at 0, at 1 and at the ends of each side. Adds nodes to the graph. False without memory. */
bool tmgo_find_limits(tmgo_limits *limits, tmgo_arena *arena, tmgo_graph *graph, int root, const tmgo_interval *box,
                      int dimension);

#endif
