#include "go/structure/twins.h"

#include "base/random.h"
#include "interval/arithmetic.h"

static uint64_t hash_of(const tmgo_problem *problem, tmgo_excerpt excerpt)
{
    uint64_t hash = tmgo_excerpt_hash(excerpt.tape);
    for (int i = 0; problem && i < excerpt.tape->variable_count; i++) {
        tmgo_interval range = problem->outer[excerpt.inputs[i]];
        hash = tmgo_mix_bits(tmgo_mix_bits(hash + v_bits(range.lo)) + v_bits(range.hi));
    }
    return hash;
}

static bool same_range(const tmgo_interval *ranges, int i, int j)
{
    return ranges[i].lo == ranges[j].lo && ranges[i].hi == ranges[j].hi;
}

static bool are_twins(const tmgo_problem *problem, tmgo_excerpt a, tmgo_excerpt b)
{
    bool same = tmgo_excerpts_are_equal(a.tape, b.tape);
    for (int i = 0; same && problem && i < a.tape->variable_count; i++)
        same = same_range(problem->outer, a.inputs[i], b.inputs[i]) &&
               same_range(problem->inner, a.inputs[i], b.inputs[i]);
    return same;
}

tmgo_twins tmgo_twins_of(tmgo_arena *arena, const tmgo_problem *problem, int capacity)
{
    size_t size = 2 * (size_t)capacity + 1;
    return (tmgo_twins){problem, TMGO_ARENA_NEW(arena, tmgo_excerpt, capacity), TMGO_ARENA_NEW(arena, int, size), size,
                        0};
}

static int *place_of(const tmgo_twins *twins, tmgo_excerpt excerpt)
{
    size_t at = hash_of(twins->problem, excerpt) % twins->size;
    while (twins->table[at] && !are_twins(twins->problem, twins->firsts[twins->table[at] - 1], excerpt))
        at = (at + 1) % twins->size;
    return &twins->table[at];
}

int tmgo_twins_find(const tmgo_twins *twins, tmgo_excerpt excerpt)
{
    return *place_of(twins, excerpt) - 1;
}

int tmgo_twins_add(tmgo_twins *twins, tmgo_excerpt excerpt)
{
    int *place = place_of(twins, excerpt);
    if (*place == 0) {
        twins->firsts[twins->count] = excerpt;
        *place = ++twins->count;
    }
    return *place - 1;
}
