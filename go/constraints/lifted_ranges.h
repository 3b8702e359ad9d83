/* Loads the relaxation of a tape with logarithms (go/constraints/lifted.h). For lane sources only. */
#ifndef TMGO_GO_CONSTRAINTS_LIFTED_RANGES_H
#define TMGO_GO_CONSTRAINTS_LIFTED_RANGES_H

#include "go/constraints/relaxation.h"
#include "model/tape.h"

typedef struct vlifted {
    const tmgo_tape *tape; /* with the logarithms */
    int value_count;       /* the slots before them */
    vrelaxation relaxation;
    vinterval *ranges; /* as loaded */
    vmask *positive;   /* for each logarithm, the lanes where its argument is */
} vlifted;

/* The caller has set the tape and the count. False without memory. */
bool vlifted_init(vlifted *lifted, tmgo_arena *arena) LANE_SYMBOL(vlifted_init);

/* `values` encloses the first slots in the live lanes. The relaxation is closest where they have the values in `touch`,
 * which may be NULL. */
void vlifted_load(vlifted *lifted, const vinterval *values, vmask live, const double *touch) LANE_SYMBOL(vlifted_load);

#endif
