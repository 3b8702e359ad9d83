/* Most pairs of terms in a large product are so small that plain doubles serve. They are summed in a table of their
 * own, whose keys add as monomials multiply, so that a pair costs an integer addition, a comparison and a product. */
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "model/polynomial.h"

enum { FEWEST_BITS = 8, SLOTS_FOR_A_TERM = 4 };

/* A key is a monomial's word times an odd number, modulo 2^64, and so is its own hash. A table's keys are one such
 * step further on, which leaves zero for an empty slot: no exponent reaches 255. */
static const uint64_t key_factor = 0x9e3779b97f4a7c15U, key_factor_inverse = 0xf1de83e19937733dU;

static inline tmgo_rough_term *find_slot(tmgo_rough_term *slots, int bits, uint64_t key)
{
    size_t at = key >> (64 - bits);
    while (slots[at].key != key && slots[at].key != 0)
        at = (at + 1) & (((size_t)1 << bits) - 1);
    return &slots[at];
}

/* Makes room for `more` terms. Every slot that is not listed in `used` is zero. */
static bool make_room(tmgo_rough_sum *sum, size_t more)
{
    int bits = sum->bits > FEWEST_BITS ? sum->bits : FEWEST_BITS;
    while (((size_t)1 << bits) < SLOTS_FOR_A_TERM * sum->count + 2 * more)
        bits++;
    if (bits == sum->bits)
        return true;
    size_t size = (size_t)1 << bits, old_capacity = sum->slot_capacity;
    if (!TMGO_RESERVE(sum->used, sum->used_capacity, size / 2) ||
        !TMGO_RESERVE(sum->moved, sum->moved_capacity, sum->count + 1) ||
        !TMGO_RESERVE(sum->slots, sum->slot_capacity, size))
        return false;
    memset(sum->slots + old_capacity, 0, (sum->slot_capacity - old_capacity) * sizeof *sum->slots);
    for (size_t i = 0; i < sum->count; i++) {
        sum->moved[i] = sum->slots[sum->used[i]];
        sum->slots[sum->used[i]] = (tmgo_rough_term){0, 0};
    }
    for (size_t i = 0; i < sum->count; i++) {
        tmgo_rough_term *slot = find_slot(sum->slots, bits, sum->moved[i].key);
        *slot = sum->moved[i];
        sum->used[i] = (uint32_t)(slot - sum->slots);
    }
    sum->bits = bits;
    return true;
}

bool tmgo_rough_start(tmgo_rough_sum *sum, const tmgo_poly_term *partners, int count)
{
    if (!TMGO_RESERVE(sum->partners, sum->partner_capacity, (size_t)count + 1))
        return false;
    for (int j = 0; j < count; j++)
        sum->partners[j] = (tmgo_rough_term){partners[j].monomial.words[0] * key_factor, partners[j].hi};
    return true;
}

bool tmgo_rough_add(tmgo_rough_sum *sum, tmgo_monomial monomial, double coefficient, int first, int end)
{
    if (!make_room(sum, (size_t)(end - first)))
        return false;
    uint64_t own = (monomial.words[0] + 1) * key_factor;
    tmgo_rough_term *slots = sum->slots;
    uint32_t *used = sum->used + sum->count;
    int bits = sum->bits;
    for (const tmgo_rough_term *b = sum->partners + first, *last = sum->partners + end; b < last; b++) {
        uint64_t key = own + b->key;
        tmgo_rough_term *slot = &slots[key >> (64 - bits)];
        if (slot->key != key) {
            slot = find_slot(slots, bits, key);
            *used = (uint32_t)(slot - slots);
            used += slot->key == 0;
            slot->key = key;
        }
        slot->value += coefficient * b->value;
    }
    sum->count = (size_t)(used - sum->used);
    return true;
}

void tmgo_rough_flush(tmgo_poly_ring *ring)
{
    tmgo_rough_sum *sum = &ring->rough;
    for (size_t i = 0; i < sum->count; i++) {
        tmgo_rough_term *slot = &sum->slots[sum->used[i]];
        tmgo_poly_add_term(ring, (tmgo_monomial){{slot->key * key_factor_inverse - 1, 0}}, slot->value, 0, 0);
        *slot = (tmgo_rough_term){0, 0};
    }
    sum->count = 0;
    sum->bits = 0;
}

void tmgo_rough_clear(tmgo_rough_sum *sum)
{
    free(sum->slots);
    free(sum->moved);
    free(sum->partners);
    free(sum->used);
}
