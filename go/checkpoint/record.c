#include "go/checkpoint/record.h"

#include "model/fingerprint.h"

#include <float.h>
#include <limits.h>
#include <math.h>

_Static_assert(sizeof(tmgo_box) <= TMGO_BOX_WORDS * sizeof(uint64_t), "decoded boxes must fit where their words do");

enum { FOUND = 1, AT_NOISE = 2, MOST_VARIABLES = 1 << 24 };

static double number(uint64_t word)
{
    double value;
    memcpy(&value, &word, sizeof value);
    return value;
}

static size_t encode_numbers(uint64_t *words, const double *numbers, size_t count)
{
    memcpy(words, numbers, count * sizeof *words);
    return count;
}

static bool are_numbers(const uint64_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (isnan(number(words[i])))
            return false;
    return true;
}

static size_t encode_intervals(uint64_t *words, const tmgo_interval *x, int count)
{
    for (int i = 0; i < count; i++) {
        *words++ = tmgo_bits_of(x[i].lo);
        *words++ = tmgo_bits_of(x[i].hi);
    }
    return 2 * (size_t)count;
}

static bool decode_intervals(tmgo_interval *x, const uint64_t *words, int count)
{
    for (int i = 0; i < count; i++, words += 2) {
        tmgo_interval range = {number(words[0]), number(words[1])};
        if (!(range.lo <= range.hi) || range.lo == INFINITY || range.hi == -INFINITY)
            return false;
        if (x)
            x[i] = range;
    }
    return true;
}

size_t tmgo_encode_solve(uint64_t *words, const tmgo_solve_record *solve)
{
    words[0] = solve->fingerprint;
    words[1] = (uint64_t)solve->variable_count;
    words[2] = solve->boxes;
    return 3 +
           encode_numbers(words + 3, (double[]){solve->abs_tol, solve->rel_tol, solve->eq_tol, solve->min_width}, 4);
}

bool tmgo_decode_solve(tmgo_solve_record *solve, const uint64_t *words, size_t count)
{
    if (count != TMGO_SOLVE_WORDS || words[1] > MOST_VARIABLES || words[2] > INT64_MAX / 2 ||
        !are_numbers(words + 3, 4))
        return false;
    *solve = (tmgo_solve_record){words[0],         (int)words[1],    number(words[3]), number(words[4]),
                                 number(words[5]), number(words[6]), words[2]};
    return true;
}

size_t tmgo_encode_search(uint64_t *words, const tmgo_search_record *search, const tmgo_interval *witness)
{
    const tmgo_standing *known = &search->standing;
    words[0] = search->key;
    words[1] = (uint64_t)search->variable_count;
    words[2] = (known->found ? FOUND : 0) | (known->aside.at_noise ? AT_NOISE : 0);
    words[3] = known->waiting;
    encode_numbers(words + 4,
                   (double[]){known->lower, known->upper, known->dropped, known->aside.lower, known->aside.stuck_lower},
                   5);
    return TMGO_SEARCH_WORDS +
           encode_intervals(words + TMGO_SEARCH_WORDS, witness, known->found * search->variable_count);
}

bool tmgo_decode_search(tmgo_search_record *search, tmgo_interval *witness, const uint64_t *words, size_t count)
{
    if (count < TMGO_SEARCH_WORDS || words[1] > MOST_VARIABLES || words[2] > (FOUND | AT_NOISE) ||
        !are_numbers(words + 4, 5))
        return false;
    tmgo_standing known = tmgo_standing_of_bounds(number(words[4]), number(words[5]), words[2] & FOUND);
    known.waiting = words[3];
    known.dropped = number(words[6]);
    known.aside = (tmgo_aside){number(words[7]), number(words[8]), .at_noise = words[2] & AT_NOISE};
    *search = (tmgo_search_record){words[0], (int)words[1], known};
    int witnessed = known.found * search->variable_count;
    return known.lower <= known.upper && (known.found || known.upper == INFINITY) &&
           count == TMGO_SEARCH_WORDS + 2 * (size_t)witnessed &&
           decode_intervals(witness, words + TMGO_SEARCH_WORDS, witnessed);
}

size_t tmgo_encode_box(uint64_t *words, const tmgo_box *box, int variable_count)
{
    words[0] = tmgo_bits_of(box->lower);
    words[1] = tmgo_bits_of(isnan(box->promise) ? INFINITY : box->promise);
    words[2] = (uint64_t)box->depth;
    return TMGO_BOX_WORDS + encode_intervals(words + TMGO_BOX_WORDS, box->x, variable_count);
}

bool tmgo_decode_box(tmgo_box *box, const uint64_t *words, int variable_count)
{
    if (!are_numbers(words, 2) || words[2] > INT_MAX)
        return false;
    double promise = number(words[1]);
    if (box)
        *box = (tmgo_box){.lower = number(words[0]),
                          .promise = (float)(fabs(promise) > FLT_MAX ? promise * INFINITY : promise),
                          .depth = (int)words[2]};
    return decode_intervals(box ? box->x : NULL, words + TMGO_BOX_WORDS, variable_count);
}
