/* A seeded stream of random numbers (SplitMix64). */
#ifndef TMGO_BASE_RANDOM_H
#define TMGO_BASE_RANDOM_H

#include <stdint.h>

typedef struct tmgo_random {
    uint64_t state; /* any seed will do */
} tmgo_random;

/* A bijection that spreads every input bit over the result; also serves as a hash. */
static inline uint64_t tmgo_mix_bits(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

static inline uint64_t tmgo_random_bits(tmgo_random *random)
{
    random->state += 0x9e3779b97f4a7c15U;
    return tmgo_mix_bits(random->state);
}

/* In [0, 1). */
static inline double tmgo_random_unit(tmgo_random *random)
{
    return (double)(tmgo_random_bits(random) >> 11) * 0x1p-53;
}

/* In [0, count), for a positive count. */
static inline int tmgo_random_below(tmgo_random *random, int count)
{
    return (int)(tmgo_random_bits(random) % (uint64_t)count);
}

#endif
