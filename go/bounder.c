#include "go/bounder.h"

#include <tmgo/solve.h>

const char *tmgo_bounder_name(int bounder)
{
    static const char *const names[TMGO_BOUNDER_COUNT] = {
        [TMGO_BOUNDER_INTERVAL] = "interval",
        [TMGO_BOUNDER_PROPAGATION] = "propagation",
        [TMGO_BOUNDER_MONOTONICITY] = "monotonicity",
        [TMGO_BOUNDER_MEANVALUE] = "meanvalue",
        [TMGO_BOUNDER_TABLE] = "table",
        [TMGO_BOUNDER_SHAVING] = "shaving",
        [TMGO_BOUNDER_TAYLOR] = "taylor",
        [TMGO_BOUNDER_LDB] = "ldb",
        [TMGO_BOUNDER_QFB] = "qfb",
        [TMGO_BOUNDER_SQUARES] = "squares",
        [TMGO_BOUNDER_GRADIENT] = "gradient",
        [TMGO_BOUNDER_GROWTH] = "growth",
        [TMGO_BOUNDER_RELAXATION] = "relaxation",
        [TMGO_BOUNDER_LAGRANGIAN] = "lagrangian",
        [TMGO_BOUNDER_STRUCTURE] = "structure",
        [TMGO_BOUNDER_CELLS] = "cells",
    };
    return bounder >= 0 && bounder < TMGO_BOUNDER_COUNT ? names[bounder] : NULL;
}

void tmgo_counts_add(tmgo_counts *total, const tmgo_counts *part)
{
    total->boxes += part->boxes;
    total->cost += part->cost;
    for (int i = 0; i < TMGO_BOUNDER_COUNT; i++) {
        total->bounders[i].tried += part->bounders[i].tried;
        total->bounders[i].removed += part->bounders[i].removed;
        total->bounders[i].shrunk += part->bounders[i].shrunk;
        total->bounders[i].cost += part->bounders[i].cost;
    }
}
