#include "go/cutoff.h"

#include <string.h>

bool tmgo_cutoff_improve(tmgo_cutoff *cutoff, double value, const tmgo_interval *witness)
{
    while (atomic_flag_test_and_set_explicit(&cutoff->busy, memory_order_acquire))
        continue;
    bool better = value < tmgo_cutoff_value(cutoff) || !cutoff->found;
    if (better) {
        memcpy(cutoff->witness, witness, (size_t)cutoff->variable_count * sizeof *witness);
        cutoff->found = true;
        atomic_store_explicit(&cutoff->value, value, memory_order_relaxed);
    }
    atomic_flag_clear_explicit(&cutoff->busy, memory_order_release);
    return better;
}
