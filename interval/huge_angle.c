/* Payne and Hanek's reduction: lemma "huge angles". */
#include "interval/huge_angle.h"

#include "interval/estimate.h"

enum { WORDS = 7, FRACTION_BITS = 32 * WORDS - 2, INTEGER_WORDS = 2 };

/* 2/pi, cut off after 1216 binary places, most significant word first. */
static const uint32_t two_over_pi[] = {
    0x00000000, 0x00000000, 0xa2f9836e, 0x4e441529, 0xfc2757d1, 0xf534ddc0, 0xdb629599, 0x3c439041,
    0xfe5163ab, 0xdebbc561, 0xb7246e3a, 0x424dd2e0, 0x06492eea, 0x09d1921c, 0xfe1deb1c, 0xb129a73e,
    0xe88235f5, 0x2ebb4484, 0xe99c7026, 0xb45f7e41, 0x3991d639, 0x835339f4, 0x9c845f8b, 0xbdf9283b,
    0x1ff897ff, 0xde05980f, 0xef2f118b, 0x5a0a6d1f, 0x6d367ecf, 0x27cb09b7, 0x4f463f66, 0x9e5fea2d,
    0x7527bac7, 0xebe5f17b, 0x3d0739f7, 0x8a5292ea, 0x6bfb5fb1, 0x1f8d5d08, 0x56033046, 0xfc7b6bab};

/* floor(2^shift 2/pi) modulo 2^32. */
static uint64_t bits_of_two_over_pi(int shift)
{
    int end = shift + 32 * INTEGER_WORDS, word = end / 32;
    uint64_t pair = (uint64_t)two_over_pi[word - 1] << 32 | two_over_pi[word];
    return (uint32_t)(pair >> (32 - end % 32));
}

/* x 2/pi modulo 4 in fixed point, least significant word first, and too small by less than 2^-169. */
static void count_quarter_turns(uint32_t turns[WORDS], double x)
{
    int exponent;
    uint64_t mantissa = (uint64_t)(frexp(x, &exponent) * 0x1p53);
    uint64_t low = (uint32_t)mantissa, high = mantissa >> 32, carry = 0;
    for (int i = 0; i < WORDS; i++) {
        uint64_t word = bits_of_two_over_pi(exponent - 53 + FRACTION_BITS - 32 * i);
        uint64_t sum = low * word + (uint32_t)carry;
        turns[i] = (uint32_t)sum;
        carry = (carry >> 32) + (sum >> 32) + high * word;
    }
}

tmgo_reduced_angle tmgo_reduce_huge_angle(double x)
{
    uint32_t turns[WORDS];
    count_quarter_turns(turns, fabs(x));
    uint32_t quadrant = (turns[WORDS - 1] + (1U << 29)) >> 30;
    /* Past the half way point, the complement of the fraction is the distance to the next quadrant. */
    bool rounded_up = (turns[WORDS - 1] >> 29) & 1U;
    vestimate fraction = ve_exact(0);
    double weight = ldexp(1, -FRACTION_BITS);
    for (int i = 0; i < WORDS; i++) {
        uint32_t word = rounded_up ? ~turns[i] : turns[i];
        fraction = ve_add(fraction, ve_exact(weight * (i == WORDS - 1 ? word & ((1U << 30) - 1) : word)));
        weight *= 0x1p32;
    }
    double sign = copysign(1, x);
    vestimate r = ve_mul(fraction, ve_quarter_pi_times(rounded_up ? -2 * sign : 2 * sign));
    return (tmgo_reduced_angle){sign * (quadrant + 4), r.head, r.tail};
}
