/* The best value proved to be attained, shared by the workers. Reading it takes no lock. */
#ifndef TMGO_GO_CUTOFF_H
#define TMGO_GO_CUTOFF_H

#include <stdatomic.h>
#include <stdbool.h>
#include <tmgo/interval.h>

typedef struct tmgo_cutoff {
    _Atomic double value;
    atomic_flag busy;
    bool found; /* a feasible point is known, though its value may have overflowed */
    int variable_count;
    tmgo_interval *witness; /* holds a feasible point whose value is at most `value` */
} tmgo_cutoff;

static inline double tmgo_cutoff_value(const tmgo_cutoff *cutoff)
{
    return atomic_load_explicit(&cutoff->value, memory_order_relaxed);
}

/* The caller has proved that the witness holds a feasible point of at most this value. True if that is a new best. */
bool tmgo_cutoff_improve(tmgo_cutoff *cutoff, double value, const tmgo_interval *witness);

#endif
