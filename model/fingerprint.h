/* Hashes that tell one problem from another. Checkpoints store them, so they must not change: they rest on names and
 * exact values, never on the numbering of nodes or of operations. */
#ifndef TMGO_MODEL_FINGERPRINT_H
#define TMGO_MODEL_FINGERPRINT_H

#include "base/random.h"
#include "model/graph.h"

#include <string.h>

static inline uint64_t tmgo_hash_word(uint64_t hash, uint64_t word)
{
    return tmgo_mix_bits((hash ^ word) + 0x9e3779b97f4a7c15U);
}

static inline uint64_t tmgo_bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* Adds the expressions to *hash, in order. A root may be TMGO_NO_NODE. False without memory. */
bool tmgo_graph_fingerprint(uint64_t *hash, const tmgo_graph *graph, const int *roots, int root_count);

#endif
