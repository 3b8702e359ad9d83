#include "model/polynomial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/clock.h"
#include "base/random.h"

enum { MOST_TERMS = 1 << 21, FEWEST_SLOTS = 64, FEWEST_ROUGH_TERMS = 8, ROUGH_PAIRS_FOR_ONE = 4 };
enum { TERMS_WORTH_A_CLOCK = 256 };

/* Bounds are sums and products of fewer than 2^30 nonnegative doubles, rounded to nearest. The factor covers their
 * relative errors, and the addend every underflow of one operation on polynomials. */
static double raised(double bound)
{
    return bound * (1 + 0x1p-20) + 0x1p-900;
}

void tmgo_poly_ring_start(tmgo_poly_ring *ring, const double *bounds)
{
    for (int atom = 0; atom < ring->atom_count; atom++) {
        ring->power_bounds[atom][0] = 1;
        for (int n = 1; n < TMGO_POLY_EXPONENTS; n++)
            ring->power_bounds[atom][n] = ring->power_bounds[atom][n - 1] * bounds[atom];
    }
    for (int n = 0; ring->pair_count > 0 && n < 2 * TMGO_POLY_EXPONENTS; n++) {
        double power = n % 2 ? sqrt(n) : 1;
        for (int k = 0; k < n / 2; k++)
            power *= n;
        ring->half_powers[n] = power;
    }
}

void tmgo_poly_ring_clear(tmgo_poly_ring *ring)
{
    free(ring->sum);
    free(ring->slots);
    tmgo_rough_clear(&ring->rough);
}

/* |cos^a sin^b| <= sqrt(a^a b^b / (a+b)^(a+b)). No factor is much above 1, so the floor covers an underflow. */
static double monomial_bound(const tmgo_poly_ring *ring, tmgo_monomial m)
{
    double bound = 1;
    for (int atom = 0; atom < 2 * ring->pair_count; atom += 2) {
        int a = m.exponents[atom], b = m.exponents[atom + 1];
        bound *= ring->half_powers[a] * ring->half_powers[b] / ring->half_powers[a + b];
    }
    for (int atom = 2 * ring->pair_count; atom < ring->atom_count; atom++)
        bound *= ring->power_bounds[atom][m.exponents[atom]];
    return bound > 0x1p-500 ? bound : 0x1p-500;
}

static inline uint32_t *find_slot(const tmgo_poly_ring *ring, tmgo_monomial m)
{
    size_t at = tmgo_mix_bits(m.words[0] + m.words[1] * 0x9e3779b97f4a7c15U);
    for (;; at++) {
        uint32_t *slot = &ring->slots[at & (ring->slot_count - 1)];
        if (*slot == 0)
            return slot;
        const tmgo_monomial *held = &ring->sum[*slot - 1].monomial;
        if (held->words[0] == m.words[0] && held->words[1] == m.words[1])
            return slot;
    }
}

static bool make_room(tmgo_poly_ring *ring, size_t more)
{
    size_t needed = ring->sum_count + more, slot_count = ring->slot_count ? ring->slot_count : FEWEST_SLOTS;
    while (slot_count < 3 * needed)
        slot_count *= 2;
    ring->work_left -= (int64_t)more;
    ring->failed = ring->failed || ring->work_left < 0 || needed > MOST_TERMS ||
                   !TMGO_RESERVE(ring->sum, ring->sum_capacity, needed) ||
                   !TMGO_RESERVE(ring->slots, ring->slot_capacity, slot_count);
    if (!ring->failed && slot_count != ring->slot_count) {
        ring->slot_count = slot_count;
        memset(ring->slots, 0, slot_count * sizeof *ring->slots);
        for (size_t i = 0; i < ring->sum_count; i++)
            *find_slot(ring, ring->sum[i].monomial) = (uint32_t)i + 1;
    }
    return !ring->failed;
}

/* The high parts add without error (TwoSum). Each of the two other additions errs by 2^-53 of its result at most. */
static inline void accumulate(tmgo_poly_ring *ring, tmgo_monomial m, double hi, double lo)
{
    uint32_t *slot = find_slot(ring, m);
    if (*slot == 0) {
        ring->sum[ring->sum_count++] = (tmgo_poly_term){m, hi, lo, 0};
        *slot = (uint32_t)ring->sum_count;
        return;
    }
    tmgo_poly_term *term = &ring->sum[*slot - 1];
    double sum = term->hi + hi, part = sum - term->hi;
    double small = ((term->hi - (sum - part)) + (hi - part)) + lo;
    term->hi = sum;
    term->lo += small;
    term->size += fabs(small) + fabs(term->lo);
}

/* Each low part is at most 2^-53 of its high part, so the result errs by less than 2^-102 of the product. */
static inline void accumulate_product(tmgo_poly_ring *ring, tmgo_monomial m, double a_hi, double a_lo,
                                      const tmgo_poly_term *b)
{
    double hi = a_hi * b->hi;
    accumulate(ring, m, hi, fma(a_hi, b->hi, -hi) + (a_hi * b->lo + a_lo * b->hi));
}

void tmgo_poly_add_term(tmgo_poly_ring *ring, tmgo_monomial monomial, double hi, double lo, double remainder)
{
    if (make_room(ring, 1))
        accumulate(ring, monomial, hi, lo);
    ring->sum_remainder += remainder;
}

void tmgo_poly_add_scaled_term(tmgo_poly_ring *ring, tmgo_monomial monomial, const tmgo_poly_term *term, double factor)
{
    if (make_room(ring, 1))
        accumulate_product(ring, monomial, factor, 0, term);
    ring->sum_remainder += 0x1p-102 * fabs(factor * term->hi); /* no monomial exceeds 1 */
}

void tmgo_poly_add(tmgo_poly_ring *ring, double sign, const tmgo_poly *a)
{
    if (ring->failed || !make_room(ring, (size_t)a->count))
        return;
    for (int i = 0; i < a->count; i++)
        accumulate(ring, a->terms[i].monomial, sign * a->terms[i].hi, sign * a->terms[i].lo);
    ring->sum_remainder += a->remainder;
}

static int clamp_level(int level)
{
    return level < 0 ? 0 : level > TMGO_POLY_LEVELS ? TMGO_POLY_LEVELS : level;
}

/* Bounds the products of terms whose levels add up to `cut` or more. */
static double size_beyond(const tmgo_poly *a, const tmgo_poly *b, int cut)
{
    double size = 0;
    for (int level = 0; a->level_start[level] < a->count; level++) {
        if (a->level_start[level + 1] == a->level_start[level])
            continue;
        double own = 0;
        for (int i = a->level_start[level]; i < a->level_start[level + 1]; i++)
            own += a->terms[i].size;
        size += own * b->size_from[clamp_level(cut - level)];
    }
    return size;
}

static int choose_cut(const tmgo_poly *a, const tmgo_poly *b, double allowance)
{
    int low = 0, high = 2 * TMGO_POLY_LEVELS;
    while (low < high) {
        int middle = (low + high) / 2;
        if (size_beyond(a, b, middle) <= allowance)
            high = middle;
        else
            low = middle + 1;
    }
    return high;
}

/* The pairs whose levels add up to less than `cut`. */
static void add_fine_pairs(tmgo_poly_ring *ring, double sign, const tmgo_poly *a, const tmgo_poly *b, int cut)
{
    for (int level = 0; a->level_start[level] < a->count && level < cut; level++) {
        int partners = b->level_start[clamp_level(cut - level)];
        for (int i = a->level_start[level]; i < a->level_start[level + 1] && make_room(ring, (size_t)partners); i++) {
            tmgo_poly_term term = a->terms[i];
            for (int j = 0; j < partners; j++) {
                const uint64_t *words = b->terms[j].monomial.words;
                tmgo_monomial m = {{term.monomial.words[0] + words[0], term.monomial.words[1] + words[1]}};
                accumulate_product(ring, m, sign * term.hi, sign * term.lo, &b->terms[j]);
            }
        }
    }
}

/* The pairs whose levels add up to `first` or more, and to less than `cut`. */
static void add_rough_pairs(tmgo_poly_ring *ring, double sign, const tmgo_poly *a, const tmgo_poly *b, int first,
                            int cut)
{
    ring->failed = ring->failed || !tmgo_rough_start(&ring->rough, b->terms, b->level_start[clamp_level(cut)]);
    for (int level = 0; a->level_start[level] < a->count && level < cut; level++) {
        int from = b->level_start[clamp_level(first - level)], end = b->level_start[clamp_level(cut - level)];
        for (int i = a->level_start[level]; i < a->level_start[level + 1] && from < end && !ring->failed; i++) {
            ring->work_left -= (end - from) / ROUGH_PAIRS_FOR_ONE + 1;
            ring->failed = ring->work_left < 0 || ring->rough.count > MOST_TERMS ||
                           !tmgo_rough_add(&ring->rough, a->terms[i].monomial, sign * a->terms[i].hi, from, end);
        }
    }
    tmgo_rough_flush(ring);
}

void tmgo_poly_add_product(tmgo_poly_ring *ring, double sign, const tmgo_poly *a, const tmgo_poly *b, double allowance)
{
    if (ring->failed)
        return;
    if (a->count > b->count) {
        tmgo_poly_add_product(ring, sign, b, a, allowance);
        return;
    }
    int cut = choose_cut(a, b, allowance), fine = cut;
    /* A rough pair lacks two low parts and is rounded once, and a monomial sums a->count pairs at most. */
    double rough_error = (a->count + 3) * 0x1p-52;
    if (ring->atom_count <= TMGO_ROUGH_ATOMS && a->count >= FEWEST_ROUGH_TERMS)
        fine = choose_cut(a, b, allowance / (16 * rough_error));
    add_fine_pairs(ring, sign, a, b, fine < cut ? fine : cut);
    if (fine < cut) {
        add_rough_pairs(ring, sign, a, b, fine, cut);
        ring->sum_remainder += rough_error * size_beyond(a, b, fine);
    }
    double size_a = a->size_from[0], size_b = b->size_from[0];
    ring->sum_remainder += size_beyond(a, b, cut) + 0x1p-102 * (size_a * size_b) + size_a * b->remainder +
                           a->remainder * (size_b + b->remainder);
}

/* Normalises each coefficient, moves its rounding errors to the remainder, and returns the largest size. */
static double settle(tmgo_poly_ring *ring)
{
    double largest = 0;
    for (size_t i = 0; i < ring->sum_count; i++) {
        tmgo_poly_term *term = &ring->sum[i];
        if ((term->monomial.words[0] | term->monomial.words[1]) & 0x8080808080808080U) {
            ring->failed = true;
            break;
        }
        double sum = term->hi + term->lo, part = sum - term->hi, bound = monomial_bound(ring, term->monomial);
        term->lo = (term->hi - (sum - part)) + (term->lo - part);
        term->hi = sum;
        ring->sum_remainder += 0x1p-53 * term->size * bound;
        term->size = sum == 0 ? 0 : raised(fabs(sum) * bound);
        ring->failed |= !(fabs(sum) < 0x1p1000);
        largest = term->size > largest ? term->size : largest;
    }
    ring->failed |= !(ring->sum_remainder < 0x1p1000);
    return largest;
}

static int binary_exponent(double size)
{
    uint64_t bits;
    memcpy(&bits, &size, sizeof bits);
    return (int)(bits >> 52);
}

static int level_of(const tmgo_poly_term *term, int top)
{
    int level = top - binary_exponent(term->size);
    return level < TMGO_POLY_LEVELS ? level : TMGO_POLY_LEVELS - 1;
}

static tmgo_poly *sort_into_levels(tmgo_poly_ring *ring, int top, double allowance)
{
    int counts[TMGO_POLY_LEVELS] = {0}, kept = TMGO_POLY_LEVELS, count = 0;
    double sizes[TMGO_POLY_LEVELS] = {0}, swept = 0;
    for (size_t i = 0; i < ring->sum_count; i++) {
        counts[level_of(&ring->sum[i], top)] += ring->sum[i].size > 0;
        sizes[level_of(&ring->sum[i], top)] += ring->sum[i].size;
    }
    while (kept > 0 && swept + sizes[kept - 1] <= allowance)
        swept += sizes[--kept];
    for (int level = 0; level < kept; level++)
        count += counts[level];
    tmgo_poly *a = malloc(sizeof *a + (size_t)count * sizeof *a->terms);
    if (!a)
        return NULL;
    a->count = a->level_start[TMGO_POLY_LEVELS] = count;
    a->remainder = raised(ring->sum_remainder + swept);
    a->size_from[TMGO_POLY_LEVELS] = 0;
    double size = 0;
    for (int level = TMGO_POLY_LEVELS - 1; level >= 0; level--) {
        size += level < kept ? sizes[level] : 0;
        a->size_from[level] = size > 0 ? raised(size) : 0;
        a->level_start[level] = a->level_start[level + 1] - (level < kept ? counts[level] : 0);
    }
    for (size_t i = 0; i < ring->sum_count; i++) {
        int level = level_of(&ring->sum[i], top);
        if (ring->sum[i].size > 0 && level < kept)
            a->terms[a->level_start[level + 1] - counts[level]--] = ring->sum[i];
    }
    return a;
}

tmgo_poly *tmgo_poly_take(tmgo_poly_ring *ring, double allowance)
{
    if (ring->deadline > 0 && ring->sum_count >= TERMS_WORTH_A_CLOCK && tmgo_now() > ring->deadline)
        ring->failed = true;
    double largest = ring->failed ? 0 : settle(ring);
    tmgo_poly *a = ring->failed ? NULL : sort_into_levels(ring, binary_exponent(largest), allowance);
    ring->failed = !a;
    ring->sum_count = ring->slot_count = 0;
    ring->sum_remainder = 0;
    return a;
}

int tmgo_poly_count_above(const tmgo_poly *a, double allowance)
{
    int level = 0;
    while (level < TMGO_POLY_LEVELS && a->size_from[level] > allowance)
        level++;
    return a->level_start[level];
}

double tmgo_poly_magnitude(const tmgo_poly *a)
{
    return raised(a->size_from[0] + a->remainder);
}
