/* The bounders by name, and what is counted of each. */
#ifndef TMGO_GO_BOUNDER_H
#define TMGO_GO_BOUNDER_H

#include <stdint.h>

typedef enum tmgo_bounder {
    TMGO_BOUNDER_INTERVAL,
    TMGO_BOUNDER_PROPAGATION,
    TMGO_BOUNDER_MONOTONICITY,
    TMGO_BOUNDER_MEANVALUE,
    TMGO_BOUNDER_TABLE,
    TMGO_BOUNDER_SHAVING,
    TMGO_BOUNDER_TAYLOR,
    TMGO_BOUNDER_LDB,
    TMGO_BOUNDER_QFB,
    TMGO_BOUNDER_SQUARES,
    TMGO_BOUNDER_GRADIENT,
    TMGO_BOUNDER_GROWTH,
    TMGO_BOUNDER_RELAXATION,
    TMGO_BOUNDER_LAGRANGIAN,
    TMGO_BOUNDER_STRUCTURE,
    TMGO_BOUNDER_CELLS,
    TMGO_BOUNDER_COUNT
} tmgo_bounder;

enum { TMGO_ALL_BOUNDERS = (1U << TMGO_BOUNDER_COUNT) - 1 };

typedef struct tmgo_bounder_counts {
    uint64_t tried, removed, shrunk;
    double cost;
} tmgo_bounder_counts;

typedef struct tmgo_counts {
    uint64_t boxes;
    double cost; /* counted operations of all kinds; roughly cycles */
    tmgo_bounder_counts bounders[TMGO_BOUNDER_COUNT];
} tmgo_counts;

void tmgo_counts_add(tmgo_counts *total, const tmgo_counts *part);

#endif
