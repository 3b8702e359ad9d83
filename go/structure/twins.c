#include "go/structure/twins.h"

#include "base/random.h"
#include "interval/arithmetic.h"

#include <stdlib.h>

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

int tmgo_twins_find(int *kinds, const tmgo_problem *problem, const tmgo_excerpt *excerpts, int count)
{
    size_t size = 2 * (size_t)count + 1;
    int *table = calloc(size, sizeof *table), kind_count = 0; /* the first excerpt of a kind, counting from 1 */
    for (int k = 0; table && k < count; k++) {
        size_t at = hash_of(problem, excerpts[k]) % size;
        while (table[at] && !are_twins(problem, excerpts[table[at] - 1], excerpts[k]))
            at = (at + 1) % size;
        kinds[k] = table[at] ? kinds[table[at] - 1] : kind_count++;
        table[at] = table[at] ? table[at] : k + 1;
    }
    free(table);
    return kind_count;
}
